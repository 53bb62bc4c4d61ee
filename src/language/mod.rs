//! The language: its syntax, its interpreter, and how its values are shown.

pub mod derivation;
pub mod formula;
pub mod prose;
pub mod syntax;

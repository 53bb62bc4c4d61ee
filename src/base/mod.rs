//! What every stage needs: errors, source text, limits, files and wording.

pub mod budget;
pub mod error;
pub mod escape;
pub mod files;
pub mod limits;
pub mod named;
pub mod source;
pub mod wording;

//! The command line, and the commands that have no folder of their own.

pub mod build;
mod derive;
mod eval;
mod precision;
mod saved_input;
mod terminal;

//! The command line, and the commands that have no folder of their own.

pub mod build;
mod build_order;
mod derive;
mod eval;
mod list;
mod precision;
mod saved_input;
mod terminal;

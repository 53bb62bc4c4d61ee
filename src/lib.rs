//! Derives projection matrices from their boundary conditions.

mod algebra;
mod cli;
mod convention;
mod derivation;
mod document;
mod emit;
mod error;
mod eval;
mod files;
mod formula;
mod kernel;
mod limits;
mod source;
mod syntax;
mod verify;
mod wording;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use error::Error;

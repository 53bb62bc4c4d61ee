//! Derives projection matrices from their boundary conditions, and generates code for them.
//!
//! [`Derive`] gives one derivation as a string, for a snapshot test. [`Build`] does what
//! `frusta build` does, for a build script:
//!
//! ```no_run
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let report = frusta::Build::new("frusta.toml").out_dir(std::env::var("OUT_DIR")?).write()?;
//!     for input in report.inputs() {
//!         println!("cargo::rerun-if-changed={}", input.display());
//!     }
//!     Ok(())
//! }
//! ```
//!
//! With this `frusta.toml`, the crate can then `include!(concat!(env!("OUT_DIR"), "/camera.rs"))`:
//!
//! ```toml
//! [conventions.renderer]
//! api = "vulkan"
//! reverse-z = true
//!
//! [[output]]
//! source = "perspective"
//! convention = "renderer"
//! path = "camera.rs"
//! ```

// The library alone leaves some of each stage unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
// This lint is for public types, and `internals` makes the stages look like those.
#![allow(clippy::len_without_is_empty)]

mod algebra;
mod base;
mod camera;
#[cfg(feature = "cli")]
mod cli;
mod document;
#[cfg(all(feature = "cli", not(test)))]
mod fuzz;
mod kernel;
mod language;
mod project;
mod target;
mod tools;

pub use base::error::Error;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use project::{Build, Derive, Report};

/// The stages, for frusta's own tests, examples and fuzzers. Any release may change them.
// Clippy also checks the crate with `cfg(test)`, where this module is absent and cannot hide dead
// code.
#[cfg(all(feature = "cli", not(test)))]
#[doc(hidden)]
pub mod internals {
    macro_rules! expose {
        ($($stage:ident),*) => {
            $(pub mod $stage {
                pub use crate::$stage::*;
            })*
        };
    }
    expose!(algebra, base, camera, document, fuzz, kernel, language, target, tools);
}

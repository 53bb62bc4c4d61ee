//! The public library: `frusta.toml`, the site, and one derivation as a string.

mod artifact;
mod build;
mod derive;
pub mod emit;
mod manifest;
#[cfg(feature = "html")]
mod site;
mod workers;

pub(crate) use build::write_images;
pub use build::{Build, Report};
pub use derive::Derive;

//! What the commands other than `derive` and `build` do. Each makes one report.

#[cfg(feature = "cli")]
pub mod audit;
#[cfg(feature = "cli")]
pub mod eval;
#[cfg(feature = "cli")]
pub mod identify;
#[cfg(feature = "cli")]
mod inversion;
#[cfg(feature = "cli")]
pub mod precision;
pub mod verify;

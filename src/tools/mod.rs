//! What the commands other than `derive` and `build` do. Each makes one report.

pub mod audit;
pub mod eval;
pub mod identify;
pub mod precision;
pub mod verify;

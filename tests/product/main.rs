//! Tests of the real binary, each in a temporary folder. They share one executable, which links once.

mod audit;
mod build;
mod conventions;
mod documents;
mod drivers;
mod eval;
#[path = "../generated/mod.rs"]
mod generated;
mod glam_oracle;
mod identify;
mod language;
mod languages;
mod rust_code;
mod snapshots;
mod support;
mod verify;

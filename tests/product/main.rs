//! Every test, grouped by subject. They share one executable, which links once.

mod audit;
mod cameras;
mod code;
mod commands;
mod documents;
mod drivers;
mod examples;
#[path = "../generated/mod.rs"]
mod generated;
mod identify;
mod install;
mod internals;
mod language;
mod layers;
mod library;
mod manual;
mod release;
mod snapshots;
mod support;
mod verify;

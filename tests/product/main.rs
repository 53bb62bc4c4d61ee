//! Tests of the real binary, each in a temporary folder. They share one executable, which links
//! once.

mod angles;
mod audit;
mod audit_code;
mod build;
mod conventions;
mod cpp;
mod documents;
mod drivers;
mod eval;
mod figures;
mod findings;
#[path = "../generated/mod.rs"]
mod generated;
mod github;
mod glam_oracle;
mod identify;
mod injection;
mod install;
#[cfg(unix)]
mod javascript;
mod language;
mod languages;
mod layers;
mod library;
mod limits;
mod manual;
mod names;
mod pastes;
mod poses;
mod precision;
mod proofs;
mod release;
mod rust_code;
mod saved_input;
#[cfg(unix)]
mod settings;
mod sign_proofs;
mod site;
mod snapshots;
mod solving;
mod support;
mod tensors;
mod terminal;
mod test_vectors;
mod uniforms;
mod vectors;
mod verdicts;
mod verify;
mod writing;
mod written_forms;

//! What the statements of a `.frusta` file mean.

mod angles;
mod calls;
mod claims;
mod differential;
mod evidence;
mod functions;
mod limits;
mod names;
mod premises;
mod proofs;
mod sign_proofs;
mod solving;
mod statements;
pub mod vectors;

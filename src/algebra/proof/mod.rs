//! The proof checker: a type of proved fact, and the rules that make one fact from others.
//!
//! A [`Fact`] has private fields, so the only way to get one is through a rule in this folder, and
//! each rule checks its own conditions. The search may be as clever and as wrong as it likes.
//!
//! "Proved" rests on more than this folder. A fact trusts the arithmetic of polynomials, signs and
//! intervals, and each function's `Laws`, enclosure and simplification. And the checker sees only
//! the claim and the domain that it is handed, so the interpreter must reduce each side correctly,
//! and give each value its premises. `tests/differential` judges all of that from outside.

mod fact;
mod hypotheses;
mod laws;

pub use fact::Fact;
pub use laws::{Law, curve_points, exponent_and_power, power_law, same_signs};

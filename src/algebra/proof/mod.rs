//! The proof checker: a type of proved fact, and the rules that make one fact from others.
//!
//! A [`Fact`] has private fields, so the only way to get one is through a rule in this folder, and
//! each rule checks its own conditions. The search may be as clever and as wrong as it likes.
//! Beside this folder, a fact rests on the arithmetic of polynomials and of signs, and on each
//! function's `Laws`.

mod fact;
mod hypotheses;
mod laws;

pub use fact::Fact;
pub use laws::{Law, curve_points, same_signs};

//! Exact rational functions, and proofs about them. Nothing here knows of cameras, spans or printing.

pub mod budget;
mod calculus;
mod chart;
mod domain;
mod evaluate;
mod factor;
mod field;
mod gcd;
mod identity;
pub mod linear;
mod matrix;
mod modular;
mod monomial;
mod poly;
mod ratio;
mod sample;
mod signs;
mod symbols;
#[cfg(test)]
mod tests;

pub use calculus::LimitError;
pub use domain::{Constraint, Domain, Verdict};
pub use evaluate::{Point, exact, nearest_f64};
pub use factor::{Factored, common_factor, factor};
pub use matrix::Value;
pub use monomial::{Monomial, Var};
pub use numerica::domains::{integer::Integer, rational::Rational};
pub use poly::Poly;
pub use ratio::Ratio;
pub use sample::{Sampler, Spread};
pub use signs::Signs;
pub use symbols::{Function, Substitution, Symbol, Symbols};

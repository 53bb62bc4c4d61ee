//! Exact rational functions, and proofs about them. Nothing here knows of cameras, spans or
//! printing.

mod calculus;
mod constraint;
mod domain;
mod eliminate;
mod evaluate;
mod evidence;
mod factor;
mod field;
mod function;
pub mod gcd;
pub mod linear;
mod matrix;
mod minors;
mod modular;
mod monomial;
mod newton;
pub mod numeric;
mod orthogonal;
mod poly;
mod premises;
pub mod proof;
mod quantity;
mod ratio;
mod sample;
pub mod search;
mod signs;
mod simplify;
mod symbols;
pub mod written;

pub use crate::base::budget;
pub use constraint::Constraint;
pub use domain::Domain;
pub use evaluate::{
    Algebra, Arithmetic, Estimate, FloatType, Floats, Interval, Model, Point, UNCERTAIN, exact,
    is_power_of_two, nearest_f64,
};
pub use evidence::{Found, Vanishing};
pub use factor::{Factored, common_factor};
pub use function::{Function, Kind};
pub use matrix::Value;
pub use monomial::{Monomial, Var};
pub use numerica::domains::{integer::Integer, rational::Rational};
pub use orthogonal::Orthogonalised;
pub use poly::Poly;
pub use premises::{Premise, Premises, Reliance};
pub use quantity::{Quantity, Scalar};
pub use ratio::Ratio;
pub use sample::{Sampler, Spread};
pub use signs::Signs;
pub use symbols::{Substitution, Symbol, Symbols, replace};

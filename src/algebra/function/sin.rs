//! The sine.

use super::{Function, Kind, Laws, Rules};
use crate::algebra::Signs;
use crate::algebra::evaluate::of_angle;
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "sin",
    kind: Kind::Wave,
    undefined: "its argument is undefined here",
    apply: |angle, symbols| Some(symbols.intern(Function::Sin, angle)),
    guesses: |_| Vec::new(),
    derivative: |sine, symbols| symbols.intern(Function::Cos, sine.argument),
    written_derivative: |sine, inner| sine.argument.apply(Function::Cos).times(&inner),
    evaluate: |angle| of_angle(angle, |angle| angle.sin()),
    float: f64::sin,
    float_slope: f64::cos,
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: |_, _| None },
};

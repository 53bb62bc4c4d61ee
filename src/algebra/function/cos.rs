//! The cosine.

use super::angle::waves;
use super::{Function, Kind, Laws, Rules};
use crate::algebra::Signs;
use crate::algebra::evaluate::of_angle;
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "cos",
    kind: Kind::Wave,
    undefined: "its argument is undefined here",
    apply: |angle, symbols| Some(waves(angle, symbols)[0].clone()),
    guesses: |_| Vec::new(),
    derivative: |cosine, symbols| -&symbols.intern(Function::Sin, cosine.argument),
    written_derivative: |cosine, inner| {
        cosine.argument.apply(Function::Sin).times(&inner).negated()
    },
    evaluate: |angle| of_angle(angle, |angle| angle.cos()),
    float: f64::cos,
    float_slope: |angle| -angle.sin(),
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: |_, _| None },
};

//! The cosine.

use super::angle::{at_angle, cos_and_sin, sinusoid_accuracy};
use super::{Function, Kind, Laws, Rules};
use crate::algebra::Signs;
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "cos",
    kind: Kind::Sinusoid,
    undefined: "its argument is undefined here",
    apply: |angle, symbols| Some(cos_and_sin(angle, symbols)[0].clone()),
    guesses: |_| Vec::new(),
    derivative: |cosine, symbols| -&symbols.intern(Function::Sin, cosine.argument),
    written_derivative: |cosine, inner| {
        cosine.argument.apply(Function::Sin).times(&inner).negated()
    },
    enclose: |angle| at_angle(angle, Real::cos).map(|(angle, value)| angle.image(value, 0.0)),
    float: f64::cos,
    accuracy: |angle, model| sinusoid_accuracy(angle, angle.value.sin(), model),
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: |_, _| None },
};

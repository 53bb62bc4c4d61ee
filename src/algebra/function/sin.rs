//! The sine.

use super::angle::{at_angle, cos_and_sin, sinusoid_accuracy};
use super::{Applied, Function, Kind, Laws, Rules};
use crate::algebra::{Ratio, Signs, Symbols};
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "sin",
    kind: Kind::Sinusoid,
    undefined: "its argument is undefined here",
    apply: |angle, symbols| Some(cos_and_sin(angle, symbols)[1].clone()),
    guesses: |_| Vec::new(),
    derivative: |sine, symbols| symbols.intern(Function::Cos, sine.argument),
    written_derivative: |sine, inner| sine.argument.apply(Function::Cos).times(&inner),
    enclose: |angle| at_angle(angle, Real::sin).map(|(angle, value)| angle.image(value, 0.0)),
    float: f64::sin,
    accuracy: |angle, model| sinusoid_accuracy(angle, angle.value.cos(), model),
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: pythagoras },
};

fn pythagoras(sine: Applied<'_, Ratio>, symbols: &Symbols) -> Option<Ratio> {
    let cosine = Ratio::var(symbols.cos_and_sin(sine.argument)?[0]);
    Some(&(&sine.value.pow(2)? + &cosine.pow(2)?) - &Ratio::one())
}

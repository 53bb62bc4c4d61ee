//! The sine.

use super::angle::waves;
use super::{Applied, Function, Kind, Laws, Rules};
use crate::algebra::evaluate::of_angle;
use crate::algebra::{Ratio, Signs, Symbols};
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "sin",
    kind: Kind::Wave,
    undefined: "its argument is undefined here",
    apply: |angle, symbols| Some(waves(angle, symbols)[1].clone()),
    guesses: |_| Vec::new(),
    derivative: |sine, symbols| symbols.intern(Function::Cos, sine.argument),
    written_derivative: |sine, inner| sine.argument.apply(Function::Cos).times(&inner),
    evaluate: |angle| of_angle(angle, |angle| angle.sin()),
    float: f64::sin,
    float_slope: f64::cos,
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: pythagoras },
};

fn pythagoras(sine: Applied<'_, Ratio>, symbols: &Symbols) -> Option<Ratio> {
    let cosine = Ratio::var(symbols.waves(sine.argument)?[0]);
    Some(&(&sine.value.pow(2)? + &cosine.pow(2)?) - &Ratio::one())
}

//! The sine.

use super::angle::{
    at_angle, cos_and_sin, sine_points, sine_signs, sinusoid_accuracy, within_a_quarter_turn,
};
use super::{
    Applied, DEFAULT, Function, Kind, Laws, Meaning, Monotonic, Primitive, Rules, SameSign,
};
use crate::algebra::{Ratio, Rational, Signs, Symbols};
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "sin",
    kind: Kind::Sinusoid,
    derivative: |_, x, slopes| x[0].apply(Function::Cos).times(&slopes[0]),
    float: |x| x[0].sin(),
    accuracy: |x, model| sinusoid_accuracy(x[0], x[0].value.cos(), model),
    meaning: Meaning::Primitive(Primitive {
        apply: |angle, symbols| Some(cos_and_sin(angle, symbols)[1].clone()),
        guesses: |_| Vec::new(),
        enclose: |angle| at_angle(angle, Real::sin).map(|(angle, value)| angle.image(value, 0.0)),
        laws: Laws {
            argument: Signs::ANY,
            equation: pythagoras,
            same_signs,
            monotonic: Some(Monotonic {
                curve: Function::Sin,
                margins: within_a_quarter_turn,
                points: |sine| sine_points(sine.argument, sine.value),
            }),
        },
    }),
    ..DEFAULT
};

/// The sine is smaller in size than its angle, and lies beyond `x - x^3/6`.
fn same_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let cubic = &(&(x * x) * x) * &(&Rational::new(1, 6)).into();
    let gaps = [x - value, x + value, &(value - x) + &cubic];
    let mut laws = sine_signs(x, value);
    laws.extend(gaps.map(|gap| SameSign::everywhere(gap, x.clone())));
    laws
}

fn pythagoras(sine: Applied<'_, Ratio>, symbols: &Symbols) -> Option<Ratio> {
    let cosine = Ratio::var(symbols.cos_and_sin(sine.argument)?[0]);
    Some(&(&sine.value.pow(2)? + &cosine.pow(2)?) - &Ratio::one())
}

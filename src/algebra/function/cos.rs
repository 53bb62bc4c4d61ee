//! The cosine.

use super::angle::{
    at_angle, cos_and_sin, sine_points, sine_signs, sinusoid_accuracy, turned_back,
    within_a_quarter_turn,
};
use super::{
    Applied, DEFAULT, Function, Kind, Laws, Meaning, Monotonic, Primitive, Rules, SameSign,
};
use crate::algebra::{Ratio, Rational, Signs};
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "cos",
    kind: Kind::Sinusoid,
    derivative: |_, x, slopes| x[0].apply(Function::Sin).times(&slopes[0]).negated(),
    float: |x| x[0].cos(),
    accuracy: |x, model| sinusoid_accuracy(x[0], x[0].value.sin(), model),
    meaning: Meaning::Primitive(Primitive {
        apply: |angle, symbols| Some(cos_and_sin(angle, symbols)[0].clone()),
        guesses: |_| Vec::new(),
        enclose: |angle| at_angle(angle, Real::cos).map(|(angle, value)| angle.image(value, 0.0)),
        laws: Laws {
            argument: Signs::ANY,
            equation: |_, _| None,
            same_signs,
            monotonic: Some(Monotonic {
                curve: Function::Sin,
                margins: within_a_quarter_turn,
                points: |cosine| sine_points(&turned_back(cosine.argument, -1), cosine.value),
            }),
        },
    }),
    ..DEFAULT
};

/// Except at 0, the cosine lies above `1 - x^2/2`, and by less than `x^4/24`.
fn same_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let square: Ratio = x * x;
    let gap = &(value - &Ratio::one()) + &(&square * &(&Rational::new(1, 2)).into());
    let quartic = &(&square * &square) * &(&Rational::new(1, 24)).into();
    let mut laws = sine_signs(&turned_back(x, -1), value);
    laws.extend([&quartic - &gap, gap].map(|gap| SameSign::everywhere(gap, square.clone())));
    laws
}

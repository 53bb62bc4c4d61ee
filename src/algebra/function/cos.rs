//! The cosine.

use super::angle::{
    at_angle, cos_and_sin, sine_points, sine_signs, sinusoid_accuracy, turned_back,
    within_a_quarter_turn,
};
use super::{Applied, Function, Kind, Laws, Monotonic, Rules, SameSign};
use crate::algebra::{Ratio, Rational, Signs};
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

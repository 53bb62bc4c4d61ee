//! The tangent.

use super::angle::{
    at_angle, mirrored, of_pi, sinusoid_accuracy, split, turned_back, within_a_quarter_turn,
};
use super::arc::direction;
use super::{
    Applied, DEFAULT, Function, Kind, Laws, Meaning, Monotonic, Primitive, Rules, SameSign,
};
use crate::algebra::evaluate::{Accuracy, Interval, log2};
use crate::algebra::written::Written;
use crate::algebra::{Estimate, Model, Ratio, Rational, Signs, Symbols, UNCERTAIN};
use numerica::domains::float::Real;

/// A settled cosine may be 1/64 smaller than it seems, and the slope is then this much steeper.
const SLOPE_GROWTH: f64 = 1.04;

pub static RULES: Rules = Rules {
    name: "tan",
    kind: Kind::Tangent,
    undefined: "`tan` has a pole here",
    derivative: |tangent, _, slopes| Written::number(1).plus(&tangent.pow(2)).times(&slopes[0]),
    float: |x| x[0].tan(),
    accuracy: |x, model| accuracy(x[0], model),
    meaning: Meaning::Primitive(Primitive {
        apply,
        guesses: |_| Vec::new(),
        enclose,
        laws: Laws {
            argument: Signs::ANY,
            equation: |_, _| None,
            same_signs,
            monotonic: Some(Monotonic {
                curve: Function::Tan,
                margins: within_a_quarter_turn,
                points,
            }),
        },
    }),
    ..DEFAULT
};

/// The angles near this one that have the same tangent.
fn periods(angle: &Ratio) -> [Ratio; 3] {
    [0, 2, -2].map(|quarter_turns| turned_back(angle, quarter_turns))
}

fn points(tangent: Applied<'_, Ratio>) -> Vec<[Ratio; 2]> {
    let own = periods(tangent.argument).map(|angle| [angle, tangent.value.clone()]);
    mirrored(own.into_iter().chain([[of_pi(&Rational::new(1, 4)), Ratio::one()]]))
}

/// Between its poles, the tangent has the sign of its angle, and is the larger in size.
fn same_signs(Applied { value, argument }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let own = periods(argument).map(|angle| (value.clone(), angle));
    let law = |(value, angle): (Ratio, Ratio)| SameSign {
        value,
        margins: within_a_quarter_turn(&angle),
        factors: vec![angle],
    };
    own.into_iter().chain([(value - argument, argument.clone())]).map(law).collect()
}

/// Drops whole multiples of pi from the angle, and knows the tangents of sixths and quarters of pi.
/// A quarter turn beside other terms stays: `-1/tan(x)` has a pole where `tan(x + pi/2)` has none.
fn apply(angle: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    let (share, rest) = split(angle);
    // The tangent is odd, so one spelling of the angle serves both signs.
    if rest.numerator().leads_negative() {
        return Some(-&apply(&-angle, symbols)?);
    }

    let mut share = &share - &Rational::from(share.floor());
    if share.is_negative() {
        share += Rational::one();
    }
    if share.is_zero()
        && let Some([cos, sin]) = direction(&rest, symbols)
    {
        return sin.over(&cos);
    }
    if !rest.is_zero() {
        return Some(symbols.intern(Function::Tan, &(&rest + &of_pi(&share))));
    }

    let twelfths = &share * &Rational::from(12);
    let whole: Option<i64> =
        if twelfths.is_integer() { twelfths.numerator_ref().to_i64() } else { None };
    match whole {
        Some(0) => Some(Ratio::zero()),
        Some(2) => symbols.apply(Function::Sqrt, &Ratio::integer(3))?.over(&Ratio::integer(3)),
        Some(3) => Some(Ratio::one()),
        Some(4) => symbols.apply(Function::Sqrt, &Ratio::integer(3)),
        Some(6) => None,
        _ if twelfths > 6 => Some(-&apply(&-angle, symbols)?),
        _ => Some(symbols.intern(Function::Tan, &of_pi(&share))),
    }
}

fn enclose(angle: &Interval) -> Option<Interval> {
    let (angle, tangent) = at_angle(angle, Real::tan)?;
    // Within a quarter of the cosine's size, the cosine keeps over half of it.
    let log_secant = log2(&(tangent.centre.pow(2) + Rational::one())) / 2.0;
    angle.is_narrower_than(-log_secant - 2.0).then(|| angle.image(tangent, 2.0 * log_secant + 2.0))
}

/// A GPU's tangent is its sine over its cosine.
fn accuracy(angle: Estimate, model: &Model) -> Option<Accuracy> {
    let sinusoid = sinusoid_accuracy(angle, 0.0, model)?;
    let (tangent, cosine) = (angle.value.tan().abs(), angle.value.cos().abs());
    (angle.error + model.drift <= UNCERTAIN * cosine).then_some(Accuracy {
        slopes: [SLOPE_GROWTH * (1.0 + tangent.powi(2)), 0.0, 0.0],
        roundings: 2.0 * sinusoid.roundings + model.division,
        absolute_error: model.drift * (1.0 + tangent) / (cosine - model.drift),
    })
}

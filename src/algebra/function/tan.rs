//! The tangent.

use super::angle::{of_pi, split};
use super::{Function, Kind, Laws, Rules};
use crate::algebra::evaluate::of_angle;
use crate::algebra::written::Written;
use crate::algebra::{Ratio, Rational, Signs, Symbols};
use numerica::domains::float::Real;

pub static RULES: Rules = Rules {
    name: "tan",
    kind: Kind::Tangent,
    undefined: "`tan` has a pole here",
    apply,
    guesses: |_| Vec::new(),
    derivative: |tangent, _| &Ratio::one() + &(tangent.value * tangent.value),
    written_derivative: |tangent, inner| {
        Written::number(1).plus(&tangent.value.pow(2)).times(&inner)
    },
    evaluate: |angle| of_angle(angle, |angle| angle.tan()),
    float: f64::tan,
    float_slope: |angle| 1.0 + angle.tan().powi(2),
    laws: Laws { argument: Signs::ANY, keeps_sign: false, equation: |_, _| None },
};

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

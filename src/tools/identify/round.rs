//! Chooses the number that a person most likely typed, from a range that the digits allow.

use crate::base::wording::{figures, number};

/// A value, and its text for `frusta eval`.
pub type Typed = (f64, String);

/// The rounding of `value` with the fewest digits that stays in the range.
pub fn roundest(value: f64, [low, high]: [f64; 2]) -> f64 {
    if low == high {
        return value + 0.0;
    }
    let roundings = (1..17).filter_map(|digits| figures(value, digits).parse::<f64>().ok());
    (low < 0.0 && 0.0 < high)
        .then_some(0.0)
        .into_iter()
        .chain(roundings)
        .find(|rounded| (low..=high).contains(rounded))
        .unwrap_or(value)
}

pub fn plain(value: f64) -> Typed {
    (value, number(value))
}

/// In degrees, unless it is rounder in radians.
pub fn angle(value: f64, range: [f64; 2]) -> Typed {
    let (radians, degrees) = (
        plain(roundest(value, range)),
        plain(roundest(value.to_degrees(), range.map(f64::to_degrees))),
    );
    if radians.1.len() + 1 < degrees.1.len() {
        radians
    } else {
        (degrees.0.to_radians(), degrees.1 + "deg")
    }
}

/// As a fraction such as 16/9, where that is shorter than the decimal.
pub fn ratio(value: f64, range: [f64; 2]) -> Typed {
    let decimal: Typed = plain(roundest(value, range));
    let fractions = (2..=16).map(f64::from).map(|below| ((value * below).round(), below));
    let fitting = fractions
        .map(|(above, below)| (above / below, format!("{above}/{below}")))
        .find(|fraction| (range[0]..=range[1]).contains(&fraction.0));
    fitting.filter(|fraction| fraction.1.len() < decimal.1.len()).unwrap_or(decimal)
}

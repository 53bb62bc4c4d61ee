//! Decimal numbers, read exactly.

use crate::algebra::{Integer, Rational};
use crate::base::error::Error;
use crate::base::limits;

/// `text` is a number as the grammar defines it.
pub fn parse_number(text: &str) -> Result<Rational, Error> {
    let too_large = || {
        let what = format!(
            "a number may have {0} digits, and an exponent up to {0}",
            limits::NUMBER_DIGITS
        );
        limits::passed(what, "round it, or make it a `param`")
    };

    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let size: usize = exponent
        .trim_start_matches(|sign: char| !sign.is_ascii_digit())
        .parse()
        .map_err(|_| too_large())?;
    if size > limits::NUMBER_DIGITS || whole.len() + fraction.len() > limits::NUMBER_DIGITS {
        return Err(too_large());
    }

    let positive = exponent.starts_with(|first: char| first == '+' || first.is_ascii_digit());
    let shift = if positive { size as i64 } else { -(size as i64) } - fraction.len() as i64;
    let digits: Integer = format!("{whole}{fraction}").parse().map_err(|_| too_large())?;
    let scale = Integer::from(10).pow(shift.unsigned_abs());
    Ok(if shift < 0 { Rational::new(digits, scale) } else { (digits * scale).into() })
}

//! Numbers and values in decimals.

use super::{Connective, Context, EQUALS, Formula};
use crate::algebra::{Point, Poly, Ratio, Rational, Value, nearest_f64};
use crate::language::syntax::parse_number;

/// Nearly all that a 32-bit float holds.
const USUAL_DIGITS: usize = 6;
/// A longer number is written with a power of ten.
const LONGEST_DECIMAL: usize = 20;

impl Formula {
    /// A number that is not negative, as its author wrote it: a decimal, where a short one is exact.
    pub fn decimal(value: &Rational) -> Self {
        if value.is_integer() && value.numerator_ref().to_i64().is_some() {
            return Self::integer(value.numerator_ref());
        }
        let float = nearest_f64(value);
        match format!("{float:e}").split_once('e') {
            Some((digits, exponent)) if is_short(value) => match float.to_string() {
                plain if plain.len() <= LONGEST_DECIMAL => Self::Number(plain),
                _ => Self::Number(digits.to_owned())
                    .times(Self::power(Self::integer(10), Self::integer(exponent))),
            },
            _ => {
                Self::quotient(Self::integer(value.numerator()), Self::integer(value.denominator()))
            }
        }
    }
}

/// Whether the shortest decimal that names its float is the number itself.
fn is_short(size: &Rational) -> bool {
    parse_number(&format!("{:e}", nearest_f64(size))).is_ok_and(|read| read == *size)
}

impl Context {
    /// The value with decimals for coefficients, after `=` or, if any was rounded, `≈`. Without
    /// `digits`, whole numbers and short decimals stay exact.
    pub fn in_decimals(&self, value: &Value, digits: Option<usize>) -> (Connective, Formula) {
        let mut connective = EQUALS;
        let mut number = |constant: Ratio| -> Option<Formula> {
            let signed = Point::default().evaluate(&constant, &self.symbols)?;
            let (size, is_rational) = (signed.abs(), constant.as_constant().is_some());
            let places = digits.unwrap_or(USUAL_DIGITS) - 1;
            let rounded = match nearest_f64(&size) {
                _ if digits.is_none() && is_rational && is_short(&size) => size.clone(),
                float if float.is_normal() => parse_number(&format!("{float:.places$e}")).ok()?,
                _ => return None,
            };
            if !is_rational || rounded != size {
                connective = Connective::Approximates;
            }
            Some(Formula::decimal(&rounded).negated_if(signed.is_negative()))
        };

        let varies = |var| !self.symbols.beneath(var).is_empty();
        let mut entry = |entry: &Ratio| -> Option<Formula> {
            let mut below = Ratio::from(entry.denominator().clone());
            below = match below.vars().into_iter().any(varies) {
                true => &below * &Ratio::from(&self.oriented(&below.reciprocal()?).constant),
                false => Ratio::one(),
            };
            let above = entry * &below;
            if entry.is_zero() || digits.is_none() && above.denominator().is_one() {
                return None;
            }
            let terms =
                above.numerator().collect(varies).into_iter().rev().map(|(powers, scale)| {
                    let powers = self.formula(&Poly::term(powers, 1.into()).into());
                    Some(number(Ratio::new(&scale, above.denominator())?)?.times(powers))
                });
            Some(Formula::quotient(
                Formula::sum(terms.collect::<Option<_>>()?),
                self.formula(&below),
            ))
        };
        let formula =
            self.laid_out(value, |each| entry(each).unwrap_or_else(|| self.formula(each)));
        (connective, formula)
    }
}

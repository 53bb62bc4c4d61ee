//! Values at a point: exact, except that roots, trigonometry and pi are taken to 256 bits.

use super::{Function, Integer, Kind, Poly, Ratio, Rational, Symbol, Symbols, Var, budget};
use numerica::domains::float::{Float, Real};
use std::collections::BTreeMap;
use std::sync::LazyLock;

pub const PRECISION: u32 = 256;
/// A sum of approximate terms that is this many bits smaller than they are may really be zero.
const TRUSTED_BITS: i64 = 180;

static PI: LazyLock<Rational> = LazyLock::new(|| Float::with_val(PRECISION, 1).pi().to_rational());

/// The number that a finite float stands for.
pub fn exact(value: f64) -> Rational {
    Rational::try_from(value).expect("the float is finite")
}

/// numerica's own `to_f64` rounds the numerator and denominator first, and can be 1.5 ULP out.
pub fn nearest_f64(value: &Rational) -> f64 {
    if value.numerator_ref().significant_bits().max(value.denominator_ref().significant_bits())
        <= 53
    {
        return value.to_f64();
    }

    let shift: i64 = 66 - binary_order(value);
    let power = Integer::from(2).pow(shift.unsigned_abs());
    let (above, below) = (value.numerator_ref().abs(), value.denominator());
    let (quotient, remainder) =
        if shift < 0 { above.quot_rem(&(below * power)) } else { (above * power).quot_rem(&below) };
    let bits: i128 = match quotient {
        Integer::Double(bits) => bits.get(),
        _ => unreachable!("the quotient has 66 or 67 bits"),
    };

    // The lowest bit records that something was cut off, which settles ties.
    let rounded = (bits | i128::from(!remainder.is_zero())) as f64;
    let half = (-shift / 2).clamp(-1000, 1000) as i32;
    let size =
        rounded * 2f64.powi(half) * 2f64.powi((-shift - i64::from(half)).clamp(-1000, 1000) as i32);
    if value.is_negative() { -size } else { size }
}

pub fn binary_order(value: &Rational) -> i64 {
    value.numerator_ref().significant_bits() as i64
        - value.denominator_ref().significant_bits() as i64
}

#[derive(Clone, Debug)]
struct Known {
    value: Rational,
    approximate: bool,
}

/// Values for free variables, and the functions of them that have been asked for.
#[derive(Clone, Debug, Default)]
pub struct Point {
    known: BTreeMap<Var, Known>,
}

impl FromIterator<(Var, Rational)> for Point {
    fn from_iter<I: IntoIterator<Item = (Var, Rational)>>(values: I) -> Self {
        Self {
            known: values
                .into_iter()
                .map(|(var, value)| (var, Known { value, approximate: false }))
                .collect(),
        }
    }
}

impl Point {
    /// With values that stand for irrational ones, as a root's does.
    pub fn approximate(values: impl Iterator<Item = (Var, Rational)>) -> Self {
        Self {
            known: values.map(|(var, value)| (var, Known { value, approximate: true })).collect(),
        }
    }

    /// Gives a value to a variable that had none.
    pub fn assign(&mut self, var: Var, value: Rational) {
        self.known.insert(var, Known { value, approximate: false });
    }

    pub fn get(&self, var: Var) -> Option<&Rational> {
        self.known.get(&var).map(|known| &known.value)
    }

    /// `None` where the value is undefined, or a variable has no value.
    pub fn evaluate(&mut self, value: &Ratio, symbols: &Symbols) -> Option<Rational> {
        self.ratio(value, symbols).map(|known| known.value)
    }

    fn ratio(&mut self, value: &Ratio, symbols: &Symbols) -> Option<Known> {
        let above: Known = self.poly(value.numerator(), symbols)?;
        let below: Known = self.poly(value.denominator(), symbols)?;
        let approximate = above.approximate || below.approximate;
        (!below.value.is_zero()).then(|| Known { value: above.value / below.value, approximate })
    }

    fn poly(&mut self, poly: &Poly, symbols: &Symbols) -> Option<Known> {
        let mut sum = Rational::zero();
        let mut largest_approximate: Option<i64> = None;
        for (monomial, coefficient) in poly.terms() {
            let (mut above, mut below, mut approximate) =
                (coefficient.clone(), Integer::one(), false);
            for (var, exponent) in monomial.powers() {
                let known = self.var(var, symbols)?;
                approximate |= known.approximate;
                let words: u64 = (known.value.numerator_ref().significant_bits()
                    + known.value.denominator_ref().significant_bits())
                    / 64;
                budget::spend((words * u64::from(exponent)).pow(2) as usize / 16);
                above *= known.value.numerator_ref().pow(exponent.into());
                below *= known.value.denominator_ref().pow(exponent.into());
            }

            budget::spend(4 + (above.significant_bits() + below.significant_bits()) as usize / 32);
            let term = Rational::new(above, below);
            if approximate && !term.is_zero() {
                largest_approximate = largest_approximate.max(Some(binary_order(&term)));
            }
            sum += term;
        }

        if largest_approximate.is_some_and(|order| binary_order(&sum) < order - TRUSTED_BITS) {
            sum = Rational::zero();
        }
        Some(Known { value: sum, approximate: largest_approximate.is_some() })
    }

    fn var(&mut self, var: Var, symbols: &Symbols) -> Option<&Known> {
        if !self.known.contains_key(&var) {
            let known = match symbols.get(var) {
                Symbol::Free => return None,
                Symbol::Pi => Known { value: PI.clone(), approximate: true },
                Symbol::Apply(function, argument) => {
                    apply(*function, self.ratio(argument, symbols)?)?
                }
            };
            self.known.insert(var, known);
        }
        self.known.get(&var)
    }
}

fn apply(function: Function, argument: Known) -> Option<Known> {
    let approximate = match function.rules().kind {
        Kind::Identity => argument.approximate,
        Kind::Step => false,
        Kind::Root | Kind::Wave | Kind::Tangent => true,
    };
    Some(Known { value: (function.rules().evaluate)(&argument.value)?, approximate })
}

/// A trigonometric function's value. `None` at a pole.
pub fn of_angle(angle: &Rational, function: fn(Float) -> Float) -> Option<Rational> {
    // Past this size, too few bits of the angle lie within one turn.
    if binary_order(angle) > 40 {
        return None;
    }
    budget::spend(2_000);
    let value: Rational = function(angle.to_multi_prec_float(PRECISION)).try_to_rational()?;
    if binary_order(&value) > TRUSTED_BITS {
        return None;
    }
    let is_at_a_zero = binary_order(&value) < binary_order(angle) - TRUSTED_BITS;
    Some(if is_at_a_zero { Rational::zero() } else { value })
}

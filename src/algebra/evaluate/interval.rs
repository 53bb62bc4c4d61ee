//! Interval arithmetic with exact centres. Rational values stay exact, and pi and the functions
//! get a radius that covers their rounding.

use super::Arithmetic;
use crate::algebra::{Function, Integer, Rational, Signs, budget};
use numerica::domains::float::{Float, Real};
use std::sync::LazyLock;

/// The bits to which pi and the functions are computed.
pub const PRECISION: u32 = 256;
/// The last bits of a computed function are not relied on.
const GUARD_BITS: u32 = 8;
/// Each operation adds this to the logarithm of its radius, to cover the logarithm's own rounding.
const LOG_MARGIN: f64 = 1e-6;

static PI: LazyLock<Rational> = LazyLock::new(|| Float::with_val(PRECISION, 1).pi().to_rational());

/// The numbers within a radius of a centre.
#[derive(Clone, Debug)]
pub struct Interval {
    pub centre: Rational,
    /// The radius as a power of two, which cannot overflow. It is -inf for an exact number.
    log_radius: f64,
    /// A value too small to tell from zero was taken to be zero, so this is no proof of anything.
    pub is_guess: bool,
}

/// The binary logarithm of the number's size.
pub fn log2(value: &Rational) -> f64 {
    let of = |part: &Integer| {
        let dropped = part.significant_bits().saturating_sub(60);
        let leading = (part >> dropped as usize).to_i64().expect("60 bits fit a word");
        (leading.unsigned_abs() as f64).log2() + dropped as f64
    };
    of(value.numerator_ref()) - of(value.denominator_ref())
}

/// The logarithm of a sum, from those of its terms.
fn log_sum(a: f64, b: f64) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    if small.is_infinite() { large } else { large + (1.0 + (small - large).exp2()).log2() }
}

impl From<Rational> for Interval {
    fn from(centre: Rational) -> Self {
        Self { centre, log_radius: f64::NEG_INFINITY, is_guess: false }
    }
}

impl Interval {
    /// A number that is right to so many bits.
    pub fn to_bits(centre: Rational, bits: u32) -> Self {
        Self { log_radius: log2(&centre) - f64::from(bits), ..centre.into() }
    }

    /// The fraction of pi that the centre is, to nearly all its bits, if it is a simple one.
    pub fn multiple_of_pi(centre: &Rational) -> Option<Rational> {
        // Every whole number of degrees, and of halves and quarters of one.
        let steps = Rational::from(720);
        let count = centre / &*PI * &steps;
        let whole = Rational::from(Integer::from(super::nearest_f64(&count).round() as i64));
        (!whole.is_zero() && log2(&(count - &whole)) < -f64::from(PRECISION / 2))
            .then(|| whole / steps)
    }

    pub fn guessed(self) -> Self {
        Self { is_guess: true, ..self }
    }

    pub fn is_exact(&self) -> bool {
        self.log_radius == f64::NEG_INFINITY
    }

    /// The sign of every number in it. `None` if it comes close to zero without being zero.
    pub fn sign(&self) -> Option<Signs> {
        let is_clear = self.is_exact() || self.log_radius < log2(&self.centre) - 1.0;
        is_clear.then(|| Signs::of(&self.centre))
    }

    /// Itself if its sign is clear, and otherwise zero as a guess.
    pub fn settled(&self) -> Self {
        if self.sign().is_some() { self.clone() } else { Self::from(Rational::zero()).guessed() }
    }

    /// Whether the radius is below this power of two.
    pub fn is_narrower_than(&self, log_radius: f64) -> bool {
        self.log_radius < log_radius
    }

    /// The image under a function, given its value at the centre and the logarithm of a bound on
    /// its slope over the interval.
    pub fn image(&self, at_centre: Self, log_slope: f64) -> Self {
        let carried = if self.is_exact() { self.log_radius } else { self.log_radius + log_slope };
        let log_radius = log_sum(carried, at_centre.log_radius) + LOG_MARGIN;
        Self { log_radius, is_guess: self.is_guess, ..at_centre }
    }

    /// The interval widened to have a float for its centre, and the value there of one of the
    /// multiple-precision library's functions.
    pub fn computed(&self, function: fn(&Float) -> Float) -> Option<(Self, Self)> {
        // About this many operations on terms take as long.
        budget::spend(2_000);
        let float = self.centre.to_multi_prec_float(PRECISION);
        let centre = float.try_to_rational()?;
        let log_radius = log_sum(self.log_radius, log2(&(&centre - &self.centre))) + LOG_MARGIN;
        let value = function(&float).try_to_rational()?;
        // Where one of these functions is a whole number at zero, it is so exactly.
        let value = match centre.is_zero() && value.is_integer() {
            true => value.into(),
            false => Self::to_bits(value, PRECISION - GUARD_BITS),
        };
        Some((Self { centre, log_radius, is_guess: self.is_guess }, value))
    }

    fn joined(&self, other: &Self, centre: Rational, log_radius: f64) -> Self {
        let bits =
            centre.numerator_ref().significant_bits() + centre.denominator_ref().significant_bits();
        // Reducing a fraction takes time in the square of its length.
        budget::spend((1 + bits / 64 + (bits / 512).pow(2)) as usize);
        Self {
            centre,
            log_radius: log_radius + LOG_MARGIN,
            is_guess: self.is_guess || other.is_guess,
        }
    }

    fn times(&self, other: &Self) -> Self {
        let carried = |from: &Self, by: &Self| {
            if from.is_exact() {
                return from.log_radius;
            }
            from.log_radius + log_sum(log2(&by.centre), by.log_radius)
        };
        let log_radius = log_sum(carried(self, other), carried(other, self));
        self.joined(other, &self.centre * &other.centre, log_radius)
    }

    fn reciprocal(&self) -> Option<Self> {
        self.sign().filter(|&sign| sign != Signs::ZERO)?;
        // A clear sign means that every number in it is at least half the centre.
        let log_slope = if self.is_exact() { 0.0 } else { 2.0 - 2.0 * log2(&self.centre) };
        Some(self.image(self.centre.inv().into(), log_slope))
    }
}

/// A number is `None` where it is undefined, or too close to a pole to tell.
pub struct Intervals;

impl Arithmetic for Intervals {
    type Number = Option<Interval>;

    /// An expansion would bury a small minimum in the radius of the larger argument.
    fn expands(function: Function) -> bool {
        !matches!(function, Function::Min | Function::Max | Function::Clamp)
    }

    fn constant(&mut self, value: &Rational) -> Self::Number {
        Some(value.clone().into())
    }
    fn pi(&mut self) -> Self::Number {
        Some(Interval::to_bits(PI.clone(), PRECISION - GUARD_BITS))
    }
    fn negate(&mut self, a: &Self::Number) -> Self::Number {
        a.clone().map(|a| Interval { centre: -a.centre, ..a })
    }
    fn add(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        Some(a.joined(b, &a.centre + &b.centre, log_sum(a.log_radius, b.log_radius)))
    }
    fn multiply(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        Some(a.as_ref()?.times(b.as_ref()?))
    }
    fn divide(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        Some(a.as_ref()?.times(&b.as_ref()?.reciprocal()?))
    }
    fn apply(&mut self, function: Function, arguments: &[Self::Number]) -> Self::Number {
        match (function, arguments) {
            (Function::Min | Function::Max, [a, b]) => {
                let gap = self.add(a, &Self.negate(b))?.settled();
                let is_first = gap.centre.is_negative() == (function == Function::Min);
                let chosen = if is_first { a } else { b };
                Some(Interval { is_guess: gap.is_guess, ..chosen.clone()? })
            }
            (Function::Clamp, [x, low, high]) => {
                let room = self.add(high, &Self.negate(low))?.settled();
                let raised = self.apply(Function::Max, &[x.clone(), low.clone()]);
                let value = self.apply(Function::Min, &[raised, high.clone()])?;
                (!room.centre.is_negative())
                    .then_some(Interval { is_guess: value.is_guess || room.is_guess, ..value })
            }
            _ => (function.primitive().enclose)(arguments[0].as_ref()?),
        }
    }
}

//! The error model: how far rounding may take a computed value from the exact one.
//!
//! Each value carries a bound on its absolute error, and a *size*. The size is the value itself,
//! except after a difference of rounded terms, where it is theirs. A function near one of its zeros
//! or poles, such as `log` near 1, takes such a difference too.

use super::{Arithmetic, FloatType, is_power_of_two, nearest_f64};
use crate::algebra::{Function, Kind, Rational, Signs};

/// A divisor, a radicand or a sign is unsettled once rounding could move it by this fraction.
pub const UNCERTAIN: f64 = 1.0 / 64.0;
/// The bounds are of first order, so a value must be this many times its error to have a sign.
const SIGN_MARGIN: f64 = 1_024.0;

/// What a processor's arithmetic promises. An operation that need not round correctly counts as
/// several roundings.
#[derive(Clone, Copy)]
pub struct Model {
    pub scalar: FloatType,
    /// Beyond this, and below its reciprocal, a value is out of range.
    pub range: f64,
    /// The roundings in a division.
    pub division: f64,
    /// The roundings in a square root.
    pub root: f64,
    /// The roundings in a sine or a cosine, and on a CPU in their inverses.
    pub trigonometry: f64,
    /// The roundings in an exponential or a logarithm.
    pub exponential: f64,
    /// The absolute error of a GPU's sine or cosine on -pi..pi.
    pub drift: f64,
    /// The terms of a sum may be added in any order, as the shader specifications allow.
    pub regroups: bool,
}

/// The error is infinite where the floats overflow, underflow or cannot settle a sign.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub value: f64,
    pub size: f64,
    pub error: f64,
    /// For a sum, or a constant multiple of one, the total size of its terms. Otherwise zero.
    terms: f64,
    is_constant: bool,
    /// It is a power of two or a sign, so multiplying by it rounds nothing.
    scales_exactly: bool,
}

/// How accurate a function is, over the range that its arguments' errors span.
#[derive(Default)]
pub struct Accuracy {
    /// A bound on the size of its slope by each argument.
    pub slopes: [f64; 3],
    pub roundings: f64,
    /// An error that it may have however small its value is.
    pub absolute_error: f64,
}

impl Accuracy {
    /// For a function of one argument.
    pub fn new(slope: f64, roundings: f64, absolute_error: f64) -> Self {
        Self { slopes: [slope, 0.0, 0.0], roundings, absolute_error }
    }
}

impl Estimate {
    fn new(value: f64, size: f64, error: f64) -> Self {
        Self { value, size, error, ..Self::default() }
    }

    /// The part of the size that rounding has touched.
    fn rounded_size(self) -> f64 {
        if self.error == 0.0 { 0.0 } else { self.size }
    }

    pub fn is_settled(self) -> bool {
        self.error <= UNCERTAIN * self.value.abs()
    }

    /// Whether rounding leaves no doubt about how the two compare.
    pub fn is_settled_beside(self, other: Self) -> bool {
        Self::new(self.value - other.value, 0.0, self.error + other.error).is_settled()
    }

    /// `None` if rounding could have decided it.
    pub fn sign(self) -> Option<Signs> {
        Signs::of_float(self.value).filter(|_| self.value.abs() >= SIGN_MARGIN * self.error)
    }
}

impl Model {
    /// IEEE 754's f32, with a good maths library.
    pub const SINGLE: Self = Self {
        scalar: FloatType::F32,
        range: 1e37,
        division: 1.0,
        root: 1.0,
        trigonometry: 1.0,
        exponential: 1.0,
        drift: 0.0,
        regroups: false,
    };

    /// This machine's f64. No product of two values in its range underflows to zero.
    pub const DOUBLE: Self = Self {
        scalar: FloatType::F64,
        range: 1e150,
        trigonometry: 4.0,
        exponential: 4.0,
        ..Self::SINGLE
    };

    pub fn is_gpu(&self) -> bool {
        self.drift > 0.0
    }

    /// The relative error of one rounding.
    pub fn rounding(&self) -> f64 {
        self.scalar.epsilon() / 2.0
    }

    pub fn argument(&self, value: f64, error: f64) -> Estimate {
        self.rounded(Estimate::new(value, 0.0, error), 0.0)
    }

    fn rounded(&self, mut exact: Estimate, roundings: f64) -> Estimate {
        let magnitude = exact.value.abs();
        exact.error += roundings * self.rounding() * magnitude;
        exact.size = exact.size.max(magnitude);

        let in_range =
            exact.size <= self.range && (magnitude == 0.0 || magnitude * self.range >= 1.0);
        if !in_range || exact.error.is_nan() {
            exact.error = f64::INFINITY;
        }
        exact
    }
}

impl Arithmetic for Model {
    type Number = Estimate;

    fn constant(&mut self, number: &Rational) -> Estimate {
        let value = nearest_f64(number);
        let is_exact = is_power_of_two(&number.denominator().into())
            && number.numerator_ref().significant_bits() <= u64::from(f64::MANTISSA_DIGITS)
            && self.scalar.round(value) == value;
        let scales_exactly = is_power_of_two(number);
        let exact = Estimate { value, is_constant: true, scales_exactly, ..Estimate::default() };
        self.rounded(exact, f64::from(!is_exact))
    }

    fn pi(&mut self) -> Estimate {
        self.rounded(Estimate::new(std::f64::consts::PI, 0.0, 0.0), 1.0)
    }

    fn negate(&mut self, a: &Estimate) -> Estimate {
        Estimate { terms: a.terms, ..Estimate::new(-a.value, a.size, a.error) }
    }

    fn add(&mut self, a: &Estimate, b: &Estimate) -> Estimate {
        let size = a.rounded_size() + b.rounded_size();
        let mut sum = Estimate::new(a.value + b.value, size, a.error + b.error);
        if self.regroups {
            // In another order, a partial sum can be as large as all the terms.
            sum.terms = a.terms.max(a.value.abs()) + b.terms.max(b.value.abs());
            if a.terms + b.terms > 0.0 {
                sum.size = sum.size.max(sum.terms);
                sum.error += self.rounding() * sum.terms;
            }
        }
        self.rounded(sum, 1.0)
    }

    fn multiply(&mut self, a: &Estimate, b: &Estimate) -> Estimate {
        let size = (a.size * b.value.abs()).max(a.value.abs() * b.size).max(a.size * b.error);
        let error = a.error * (b.value.abs() + b.error) + a.value.abs() * b.error;
        let terms = match (a.is_constant, b.is_constant) {
            (true, _) => b.terms * a.value.abs(),
            (_, true) => a.terms * b.value.abs(),
            _ => 0.0,
        };
        let product = Estimate { terms, ..Estimate::new(a.value * b.value, size, error) };
        self.rounded(product, f64::from(!a.scales_exactly && !b.scales_exactly))
    }

    fn divide(&mut self, a: &Estimate, b: &Estimate) -> Estimate {
        let value = a.value / b.value;
        let size = a.size.max(value.abs() * b.size) / b.value.abs();
        let error = (a.error + value.abs() * b.error) / (b.value.abs() - b.error);
        let error = if b.is_settled() { error } else { f64::INFINITY };
        // A GPU may divide by way of an inexact reciprocal.
        let is_exact = !self.is_gpu() && b.scales_exactly;
        self.rounded(Estimate::new(value, size, error), if is_exact { 0.0 } else { self.division })
    }

    fn apply(&mut self, function: Function, arguments: &[Estimate]) -> Estimate {
        let values = [0, 1, 2].map(|place| arguments.get(place).map_or(0.0, |each| each.value));
        let (rules, value) = (function.rules(), function.of(&values));
        let Some(accuracy) = (rules.accuracy)(arguments, self) else {
            return self.argument(value, f64::INFINITY);
        };
        let carried = |part: fn(Estimate) -> f64| -> f64 {
            arguments.iter().zip(accuracy.slopes).map(|(each, slope)| part(*each) * slope).sum()
        };
        let error = carried(|each| each.error) + accuracy.absolute_error;
        let size: f64 = if rules.only_magnifies {
            value.abs() + carried(|each| each.size - each.value.abs())
        } else {
            carried(Estimate::rounded_size)
        };
        let scales_exactly: bool = rules.kind == Kind::Step;
        let result = Estimate { scales_exactly, ..Estimate::new(value, size, error) };
        self.rounded(result, accuracy.roundings)
    }
}

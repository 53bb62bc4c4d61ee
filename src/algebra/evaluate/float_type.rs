//! The float types of generated code, and conversions between floats and exact numbers.

use super::Arithmetic;
use crate::algebra::{Function, Integer, Rational};
use crate::base::named::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum FloatType {
        #[default]
        F32 = "f32",
        F64 = "f64",
    }
}

impl FloatType {
    /// The gap between 1 and the next float.
    pub fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }

    /// The gap between floats in the binade of `magnitude`.
    pub fn ulp(self, magnitude: f64) -> f64 {
        f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits()) * self.epsilon()
    }

    pub fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}

/// One f64 operation on f32 operands, rounded again to f32, equals the f32 operation. So this
/// gives what generated code gives.
impl Arithmetic for FloatType {
    type Number = f64;

    fn constant(&mut self, value: &Rational) -> f64 {
        self.round(nearest_f64(value))
    }
    fn pi(&mut self) -> f64 {
        self.round(std::f64::consts::PI)
    }
    fn negate(&mut self, a: &f64) -> f64 {
        -a
    }
    fn add(&mut self, a: &f64, b: &f64) -> f64 {
        self.round(a + b)
    }
    fn multiply(&mut self, a: &f64, b: &f64) -> f64 {
        self.round(a * b)
    }
    fn divide(&mut self, a: &f64, b: &f64) -> f64 {
        self.round(a / b)
    }
    fn apply(&mut self, function: Function, arguments: &[f64]) -> f64 {
        self.round(function.of(arguments))
    }
}

/// The number that a finite float stands for.
pub fn exact(value: f64) -> Rational {
    Rational::try_from(value).expect("the float is finite")
}

/// numerica's own `to_f64` rounds the numerator and denominator first, and can be 1.5 ULP out.
pub fn nearest_f64(value: &Rational) -> f64 {
    let (above, below) = (value.numerator_ref(), value.denominator_ref());
    let is_exact = |part: &i64| part.unsigned_abs() < 1 << f64::MANTISSA_DIGITS;
    if let (Some(above), Some(below)) =
        (above.to_i64().filter(is_exact), below.to_i64().filter(is_exact))
    {
        return above as f64 / below as f64;
    }

    let shift = 66 - above.significant_bits() as i64 + below.significant_bits() as i64;
    let power = Integer::from(2).pow(shift.unsigned_abs());
    let (quotient, remainder) = if shift < 0 {
        above.abs().quot_rem(&(below * &power))
    } else {
        (above.abs() * power).quot_rem(below)
    };
    let bits: i128 = match quotient {
        Integer::Double(bits) => bits.get(),
        _ => unreachable!("the quotient has 66 or 67 bits"),
    };

    // The lowest bit records that something was cut off, which settles ties.
    let rounded = (bits | i128::from(!remainder.is_zero())) as f64;
    // The power of two is applied in halves, since it may be out of range where the result is not.
    let half = (-shift / 2).clamp(-1000, 1000) as i32;
    let size =
        rounded * 2f64.powi(half) * 2f64.powi((-shift - i64::from(half)).clamp(-1000, 1000) as i32);
    if value.is_negative() { -size } else { size }
}

/// Whether the number is plus or minus a power of two, so that scaling a float by it is exact.
pub fn is_power_of_two(value: &Rational) -> bool {
    let single_bit =
        |part: &Integer| part.to_i64().is_some_and(|part| part.unsigned_abs().is_power_of_two());
    single_bit(value.numerator_ref()) && single_bit(value.denominator_ref())
}

//! The set of signs that a value may take.

use super::Rational;
use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const NOT_POSITIVE: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NOT_ZERO: Self = Self(5);
    pub const NOT_NEGATIVE: Self = Self(6);
    pub const ANY: Self = Self(7);
    pub const EACH: [Self; 3] = [Self::NEGATIVE, Self::ZERO, Self::POSITIVE];

    pub fn of(value: &Rational) -> Self {
        match (value.is_zero(), value.is_negative()) {
            (true, _) => Self::ZERO,
            (_, true) => Self::NEGATIVE,
            _ => Self::POSITIVE,
        }
    }

    /// `None` for NaN.
    pub fn of_float(value: f64) -> Option<Self> {
        Some(Self::EACH[(value.partial_cmp(&0.0)? as i32 + 1) as usize])
    }

    pub fn within(self, allowed: Self) -> bool {
        self & allowed == self
    }

    pub fn allows(self, any_of: Self) -> bool {
        self & any_of != Self::NONE
    }

    /// A negative power is taken only where it is defined.
    pub fn pow(self, exponent: i32) -> Self {
        let base = if exponent < 0 && self != Self::ZERO { self & Self::NOT_ZERO } else { self };
        if exponent % 2 == 0 { (base | -base) & Self::NOT_NEGATIVE } else { base }
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}

impl Neg for Signs {
    type Output = Self;
    fn neg(self) -> Self {
        Self::POSITIVE.when(self.allows(Self::NEGATIVE))
            | (self & Self::ZERO)
            | Self::NEGATIVE.when(self.allows(Self::POSITIVE))
    }
}

impl Mul for Signs {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        other.when(self.allows(Self::POSITIVE))
            | (-other).when(self.allows(Self::NEGATIVE))
            | (self & Self::ZERO)
    }
}

impl Add for Signs {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        ((self | other) & Self::NOT_ZERO) | Self::ZERO.when(self.allows(-other))
    }
}

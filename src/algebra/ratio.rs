//! The canonical form of a value: a reduced quotient of polynomials.

use super::gcd::gcd;
use super::{Integer, Poly, Rational, Var};
use std::ops::{Add, Mul, Neg, Sub};

/// The parts are coprime and the denominator's lead is positive, so equal values are `==`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio {
    numerator: Poly,
    denominator: Poly,
}

impl Ratio {
    /// `None` if the denominator is zero.
    pub fn new(numerator: &Poly, denominator: &Poly) -> Option<Self> {
        if denominator.is_zero() {
            return None;
        }
        let common: Poly = gcd(numerator, denominator);
        Some(Self::coprime(numerator.without(&common), denominator.without(&common)))
    }

    fn coprime(numerator: Poly, denominator: Poly) -> Self {
        if denominator.leads_negative() {
            return Self { numerator: -&numerator, denominator: -&denominator };
        }
        Self { numerator, denominator }
    }

    pub fn integer(value: impl Into<Integer>) -> Self {
        Poly::constant(value).into()
    }

    pub fn zero() -> Self {
        Self::integer(0)
    }

    pub fn one() -> Self {
        Self::integer(1)
    }

    pub fn var(var: Var) -> Self {
        Poly::var(var).into()
    }

    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    pub fn denominator(&self) -> &Poly {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.denominator.is_one()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        Some(Rational::from_unchecked(
            self.numerator.as_constant()?,
            self.denominator.as_constant()?,
        ))
    }

    pub fn as_var(&self) -> Option<Var> {
        if self.denominator.is_one() { self.numerator.as_var() } else { None }
    }

    pub fn vars(&self) -> Vec<Var> {
        let mut vars = self.numerator.vars();
        vars.extend(self.denominator.vars());
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    pub fn term_count(&self) -> usize {
        self.numerator.terms().len() + self.denominator.terms().len()
    }

    pub fn reciprocal(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self::coprime(self.denominator.clone(), self.numerator.clone()))
    }

    pub fn over(&self, divisor: &Self) -> Option<Self> {
        Some(self * &divisor.reciprocal()?)
    }

    /// `None` for a negative power of zero.
    pub fn pow(&self, exponent: i32) -> Option<Self> {
        let size: u32 = exponent.unsigned_abs();
        let raised = Self::coprime(self.numerator.pow(size), self.denominator.pow(size));
        if exponent < 0 { raised.reciprocal() } else { Some(raised) }
    }

    /// Adds in pairs, so that a long sum takes n log n work and not n^2.
    pub fn sum(terms: &[Self]) -> Self {
        match terms {
            [] => Self::zero(),
            [only] => only.clone(),
            _ => &Self::sum(&terms[..terms.len() / 2]) + &Self::sum(&terms[terms.len() / 2..]),
        }
    }
}

impl From<Poly> for Ratio {
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: Poly::constant(1) }
    }
}

impl From<&Rational> for Ratio {
    fn from(value: &Rational) -> Self {
        Self::coprime(Poly::constant(value.numerator()), Poly::constant(value.denominator()))
    }
}

impl Add for &Ratio {
    type Output = Ratio;
    fn add(self, other: &Ratio) -> Ratio {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator + &other.numerator).into();
        }
        let shared: Poly = gcd(&self.denominator, &other.denominator);
        let (left, right) = (self.denominator.without(&shared), other.denominator.without(&shared));
        let sum = &(&self.numerator * &right) + &(&other.numerator * &left);
        if sum.is_zero() {
            return Ratio::zero();
        }
        // Only a factor that both denominators share can cancel.
        let common: Poly = gcd(&sum, &shared);
        Ratio::coprime(sum.without(&common), &left * &other.denominator.without(&common))
    }
}

impl Sub for &Ratio {
    type Output = Ratio;
    fn sub(self, other: &Ratio) -> Ratio {
        if self == other { Ratio::zero() } else { self + &-other }
    }
}

impl Neg for &Ratio {
    type Output = Ratio;
    fn neg(self) -> Ratio {
        Ratio { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Mul for &Ratio {
    type Output = Ratio;
    fn mul(self, other: &Ratio) -> Ratio {
        if self.is_zero() || other.is_one() {
            return self.clone();
        }
        if other.is_zero() || self.is_one() {
            return other.clone();
        }
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator * &other.numerator).into();
        }
        let first: Poly = gcd(&self.numerator, &other.denominator);
        let second: Poly = gcd(&other.numerator, &self.denominator);
        Ratio::coprime(
            &self.numerator.without(&first) * &other.numerator.without(&second),
            &self.denominator.without(&second) * &other.denominator.without(&first),
        )
    }
}

//! Presents [`Ratio`] to numerica as a field, so that its `Matrix` does the linear algebra.

use super::{Integer, Ratio, budget};
use numerica::domains::{EuclideanDomain, Field, InternalOrdering, Ring, RingOps, Set};
use numerica::printer::{PrintOptions, PrintState};
use std::borrow::Borrow;
use std::{cmp::Ordering, fmt};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratios;

impl fmt::Display for Ratios {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("rational functions")
    }
}

impl InternalOrdering for Ratio {
    fn internal_cmp(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
}

impl Set for Ratios {
    type Element = Ratio;
    fn size(&self) -> Option<Integer> {
        None
    }
}

impl<T: Borrow<Ratio>> RingOps<T> for Ratios {
    fn add(&self, a: T, b: T) -> Ratio {
        a.borrow() + b.borrow()
    }
    fn sub(&self, a: T, b: T) -> Ratio {
        a.borrow() - b.borrow()
    }
    fn mul(&self, a: T, b: T) -> Ratio {
        a.borrow() * b.borrow()
    }
    fn neg(&self, a: T) -> Ratio {
        -a.borrow()
    }
    fn add_assign(&self, a: &mut Ratio, b: T) {
        *a = &*a + b.borrow();
    }
    fn sub_assign(&self, a: &mut Ratio, b: T) {
        *a = &*a - b.borrow();
    }
    fn mul_assign(&self, a: &mut Ratio, b: T) {
        *a = &*a * b.borrow();
    }
    fn add_mul_assign(&self, a: &mut Ratio, b: T, c: T) {
        if let Some(product) = nonzero_product(b.borrow(), c.borrow()) {
            *a = &*a + &product;
        }
    }
    fn sub_mul_assign(&self, a: &mut Ratio, b: T, c: T) {
        if let Some(product) = nonzero_product(b.borrow(), c.borrow()) {
            *a = &*a - &product;
        }
    }
}

fn nonzero_product(a: &Ratio, b: &Ratio) -> Option<Ratio> {
    budget::spend(1);
    (!a.is_zero() && !b.is_zero()).then(|| a * b)
}

impl Ring for Ratios {
    fn zero(&self) -> Ratio {
        Ratio::zero()
    }
    fn one(&self) -> Ratio {
        Ratio::one()
    }
    fn nth(&self, n: Integer) -> Ratio {
        Ratio::integer(n)
    }
    fn pow(&self, base: &Ratio, exponent: u64) -> Ratio {
        (0..exponent).fold(Ratio::one(), |product, _| &product * base)
    }
    fn is_zero(&self, a: &Ratio) -> bool {
        a.is_zero()
    }
    fn is_one(&self, a: &Ratio) -> bool {
        a.is_one()
    }
    fn one_is_gcd_unit() -> bool {
        true
    }
    fn characteristic(&self) -> Integer {
        Integer::zero()
    }
    fn try_inv(&self, a: &Ratio) -> Option<Ratio> {
        a.reciprocal()
    }
    fn try_div(&self, a: &Ratio, b: &Ratio) -> Option<Ratio> {
        a.over(b)
    }
    fn format<W: fmt::Write>(
        &self,
        element: &Ratio,
        _: &PrintOptions,
        _: PrintState,
        out: &mut W,
    ) -> Result<bool, fmt::Error> {
        write!(out, "{element:?}").map(|()| false)
    }
}

impl EuclideanDomain for Ratios {
    fn rem(&self, _: &Ratio, _: &Ratio) -> Ratio {
        Ratio::zero()
    }
    fn quot_rem(&self, a: &Ratio, b: &Ratio) -> (Ratio, Ratio) {
        (self.div(a, b), Ratio::zero())
    }
    fn gcd(&self, _: &Ratio, _: &Ratio) -> Ratio {
        Ratio::one()
    }
}

impl Field for Ratios {
    fn div(&self, a: &Ratio, b: &Ratio) -> Ratio {
        a * &self.inv(b)
    }
    fn div_assign(&self, a: &mut Ratio, b: &Ratio) {
        *a = self.div(a, b);
    }
    fn inv(&self, a: &Ratio) -> Ratio {
        a.reciprocal().expect("numerica divides only by non-zero pivots")
    }
}

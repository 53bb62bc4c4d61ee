//! Products of powers of variables, in lexicographic order.

use super::budget::{self, Exceeded};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u16);

/// Each word holds the complemented variable above its exponent, in descending order, so the
/// derived comparison is the lexicographic monomial order.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[u32; 6]>);

impl Clone for Monomial {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

fn pack(var: Var, exponent: u32) -> u32 {
    budget::ensure(exponent <= budget::MAX_DEGREE, Exceeded::Degree);
    u32::from(!var.0) << 16 | exponent
}

fn unpack(word: u32) -> (Var, u32) {
    (Var(!((word >> 16) as u16)), word & 0xffff)
}

impl Monomial {
    pub fn power(var: Var, exponent: u32) -> Self {
        Self::from_sorted([(var, exponent)])
    }

    fn from_sorted(powers: impl IntoIterator<Item = (Var, u32)>) -> Self {
        let present = powers.into_iter().filter(|&(_, exponent)| exponent > 0);
        Self(present.map(|(var, exponent)| pack(var, exponent)).collect())
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn powers(&self) -> impl ExactSizeIterator<Item = (Var, u32)> + '_ {
        self.0.iter().copied().map(unpack)
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.powers().find(|power| power.0 == var).map_or(0, |power| power.1)
    }

    pub fn total_degree(&self) -> u32 {
        self.powers().map(|power| power.1).sum()
    }

    pub fn keep(&self, wanted: impl Fn(Var) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|&word| wanted(unpack(word).0)).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut words: SmallVec<[u32; 6]> = SmallVec::new();
        let (mut left, mut right): (&[u32], &[u32]) = (&self.0, &other.0);
        while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
            if a >> 16 == b >> 16 {
                words.push(pack(unpack(a).0, unpack(a).1 + unpack(b).1));
                (left, right) = (&left[1..], &right[1..]);
            } else if a > b {
                words.push(a);
                left = &left[1..];
            } else {
                words.push(b);
                right = &right[1..];
            }
        }

        words.extend_from_slice(left);
        words.extend_from_slice(right);
        Self(words)
    }

    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.powers().all(|(var, exponent)| self.degree(var) >= exponent);
        let lowered = self.powers().map(|(var, exponent)| (var, exponent - divisor.degree(var)));
        divides.then(|| Self::from_sorted(lowered))
    }

    pub fn square_root(&self) -> Option<Self> {
        let halves = self.powers().map(|(var, exponent)| (var, exponent / 2));
        self.powers().all(|power| power.1 % 2 == 0).then(|| Self::from_sorted(halves))
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.times(&other.divide(&self.gcd(other)).expect("a common divisor divides"))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_sorted(
            self.powers().map(|(var, exponent)| (var, exponent.min(other.degree(var)))),
        )
    }
}

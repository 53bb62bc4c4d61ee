//! Steps that the search takes often, each made of the checker's rules.

use super::Fact;
use crate::algebra::{Poly, Signs};

impl Fact {
    /// Adds in pairs, so that a long sum takes n log n work and not n^2.
    pub fn sum(terms: &[Self]) -> Self {
        match terms {
            [] => Self::any(&Poly::default()),
            [only] => only.clone(),
            _ => Self::sum(&terms[..terms.len() / 2]).plus(&Self::sum(&terms[terms.len() / 2..])),
        }
    }

    pub fn scaled(&self, by: &Poly) -> Self {
        if by.is_one() { self.clone() } else { self.times(&Self::any(by)) }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Poly::constant(-1))
    }

    /// Itself or its negation, whichever is not negative. `None` if it can have both signs.
    pub fn upward(&self) -> Option<Self> {
        match (self.signs().allows(Signs::NEGATIVE), self.signs().allows(Signs::POSITIVE)) {
            (true, true) => None,
            (true, false) => Some(self.negated()),
            (false, _) => Some(self.clone()),
        }
    }

    /// Without the signs under which `consequence` contradicts `known`, a fact about the same
    /// value.
    pub fn consistent_with(&self, known: &Self, consequence: impl Fn(&Self) -> Self) -> Self {
        let narrowed = self.cases(|case| {
            let clash = consequence(&case).and(known.clone());
            Some(if clash.is_absurd() { clash } else { case })
        });
        narrowed.expect("every case has a result about this value")
    }
}

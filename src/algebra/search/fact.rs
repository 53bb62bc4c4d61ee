//! A value with its known signs, and the proof of them.

use crate::algebra::proof::{Proof, Step};
use crate::algebra::{Poly, Ratio, Signs};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Fact {
    pub value: Ratio,
    pub signs: Signs,
    pub proof: Proof,
}

impl Fact {
    pub fn new(value: Ratio, signs: Signs, step: Step) -> Self {
        let own = value.as_constant().map_or(Signs::ANY, |number| Signs::of(&number));
        Self { value, signs: signs & own, proof: Rc::new(step) }
    }

    pub fn given(value: &Ratio, signs: Signs) -> Self {
        Self::new(value.clone(), signs, Step::Given(value.clone()))
    }

    pub fn any(poly: &Poly) -> Self {
        Self::new(poly.clone().into(), Signs::ANY, Step::Any(poly.clone()))
    }

    /// Most facts are about polynomials.
    pub fn poly(&self) -> &Poly {
        self.value.numerator()
    }

    pub fn is_absurd(&self) -> bool {
        self.signs == Signs::NONE
    }

    pub fn denominator(&self) -> Self {
        let value: Ratio = self.value.denominator().clone().into();
        Self::new(value, Signs::NOT_ZERO, Step::Denominator(self.proof.clone()))
    }

    pub fn sum(terms: Vec<Self>) -> Self {
        let signs = terms.iter().fold(Signs::ZERO, |sum, term| sum + term.signs);
        let (values, proofs): (Vec<Ratio>, Vec<Proof>) =
            terms.into_iter().map(|term| (term.value, term.proof)).unzip();
        Self::new(Ratio::sum(&values), signs, Step::Sum(proofs))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::sum(vec![self.clone(), other.clone()])
    }

    pub fn times(&self, other: &Self) -> Self {
        if self.value.is_one() && !self.is_absurd() {
            return other.clone();
        }
        if other.value.is_one() && !other.is_absurd() {
            return self.clone();
        }
        let step = Step::Product(vec![self.proof.clone(), other.proof.clone()]);
        Self::new(&self.value * &other.value, self.signs * other.signs, step)
    }

    pub fn scaled(&self, by: &Poly) -> Self {
        self.times(&Self::any(by))
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Poly::constant(-1))
    }

    /// Itself or its negation, whichever is not negative. `None` if it can have both signs.
    pub fn upward(&self) -> Option<Self> {
        match (self.signs.allows(Signs::NEGATIVE), self.signs.allows(Signs::POSITIVE)) {
            (true, true) => None,
            (true, false) => Some(self.negated()),
            (false, _) => Some(self.clone()),
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::any(&Poly::constant(1)),
            1 => self.clone(),
            _ => Self::new(
                self.value.pow(exponent as i32).expect("the exponent is positive"),
                self.signs.pow(exponent as i32),
                Step::Power(self.proof.clone(), exponent),
            ),
        }
    }

    /// `None` if the divisor may be zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        if divisor.value.is_one() {
            return Some(self.clone());
        }
        if divisor.signs.allows(Signs::ZERO) {
            return None;
        }
        let step = Step::Quotient(self.proof.clone(), divisor.proof.clone());
        Some(Self::new(self.value.over(&divisor.value)?, self.signs * divisor.signs, step))
    }

    /// With what `other` shows of the same value.
    pub fn and(self, other: Self) -> Self {
        if self.signs.within(other.signs) {
            return self;
        }
        if other.signs.within(self.signs) {
            return other;
        }
        Self::new(self.value, self.signs & other.signs, Step::Both(self.proof, other.proof))
    }

    /// Joins what `branch` shows for each sign of this value.
    pub fn cases(&self, mut branch: impl FnMut(Self) -> Option<Self>) -> Option<Self> {
        let (mut value, mut signs) = (Ratio::zero(), Signs::NONE);
        let mut proofs: [Option<Proof>; 3] = Default::default();
        for (sign, proof) in Signs::EACH.into_iter().zip(&mut proofs) {
            if !self.signs.allows(sign) {
                continue;
            }
            let shown = branch(Self::given(&self.value, sign))?;
            if !shown.is_absurd() {
                (value, signs) = (shown.value, signs | shown.signs);
            }
            *proof = Some(shown.proof);
        }
        Some(Self::new(value, signs, Step::Cases(self.proof.clone(), proofs)))
    }

    /// Without the signs under which `consequence` contradicts `known`, a fact about the same
    /// value.
    pub fn consistent_with(&self, known: &Self, consequence: impl Fn(&Self) -> Self) -> Self {
        let narrowed = self.cases(|case| {
            let clash: Self = consequence(&case).and(known.clone());
            Some(if clash.is_absurd() { clash } else { case })
        });
        narrowed.expect("every case has a result")
    }
}

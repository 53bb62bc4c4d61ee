//! A proved fact, and the rules of arithmetic and logic that make one.

use super::Law;
use super::hypotheses::Hypotheses;
use crate::algebra::{Constraint, Poly, Ratio, Signs, Symbols, Var};
use std::cell::LazyCell;
use std::collections::BTreeSet;

/// Wherever its hypotheses hold, the value's denominator is not zero, and the value has one of
/// these signs. With no signs at all, the hypotheses hold nowhere.
///
/// Where a function is undefined, its variable stands for an arbitrary number. So every polynomial
/// has a value everywhere, and a law about a function has the hypothesis that it is defined.
///
/// For example, `Fact::any(x).pow(2).plus(&Fact::any(1))` shows that `x^2 + 1` is positive, and has
/// no hypothesis.
#[derive(Clone, Debug)]
pub struct Fact {
    value: Ratio,
    signs: Signs,
    hypotheses: Hypotheses,
}

impl Fact {
    fn new(value: Ratio, signs: Signs, hypotheses: Hypotheses) -> Self {
        let own = value.as_constant().map_or(Signs::ANY, |number| Signs::of(&number));
        Self { value, signs: signs & own, hypotheses }
    }

    /// A fact that is its own hypothesis.
    pub fn supposing(value: &Ratio, signs: Signs) -> Self {
        Self::new(value.clone(), signs, Hypotheses::one(Constraint::new(value.clone(), signs)))
    }

    /// A polynomial has some sign, and a number has its own.
    pub fn any(poly: &Poly) -> Self {
        Self::new(poly.clone().into(), Signs::ANY, Hypotheses::default())
    }

    /// What a law says, given this evidence. `None` if the law does not apply.
    pub fn by_law(law: &Law, evidence: &[Self], symbols: &Symbols) -> Option<Self> {
        let Constraint { value, allowed } = law.conclusion(evidence, symbols)?;
        let defined = law
            .functions()
            .into_iter()
            .map(|var| Hypotheses::one(Constraint::new(Ratio::var(var), Signs::ANY)));
        let all = defined.chain(evidence.iter().map(|fact| fact.hypotheses.clone()));
        Some(Self::new(value, allowed, all.fold(Hypotheses::default(), |a, b| a.union(&b))))
    }

    /// The signs that this shows `value` to have, wherever that is defined and the assumptions
    /// hold. `None` if it is about another value, or has a hypothesis that those do not give.
    pub fn shows(
        &self,
        value: &Ratio,
        assumptions: &[Constraint],
        symbols: &Symbols,
    ) -> Option<Signs> {
        let values = || assumptions.iter().map(|each| &each.value).chain([value]);
        let defined: LazyCell<BTreeSet<Var>, _> = LazyCell::new(|| symbols.defined_with(values()));
        let is_given = |Constraint { value: supposed, allowed }: &Constraint| match *allowed {
            Signs::ANY if let Some(var) = supposed.as_var() => defined.contains(&var),
            Signs::ANY => values().any(|given| given == supposed),
            _ => assumptions
                .iter()
                .any(|each| each.value == *supposed && each.allowed.within(*allowed)),
        };
        let is_relevant = self.value == *value || self.is_absurd();
        (is_relevant && self.hypotheses.iter().all(|each| is_given(each))).then_some(self.signs)
    }

    pub fn value(&self) -> &Ratio {
        &self.value
    }

    pub fn signs(&self) -> Signs {
        self.signs
    }

    /// The numerator, which is the whole value of most facts.
    pub fn poly(&self) -> &Poly {
        self.value.numerator()
    }

    pub fn is_absurd(&self) -> bool {
        self.signs == Signs::NONE
    }

    fn with(&self, other: &Self, value: Ratio, signs: Signs) -> Self {
        Self::new(value, signs, self.hypotheses.union(&other.hypotheses))
    }

    pub fn denominator(&self) -> Self {
        Self::new(self.value.denominator().clone().into(), Signs::NOT_ZERO, self.hypotheses.clone())
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.with(other, &self.value + &other.value, self.signs + other.signs)
    }

    pub fn times(&self, other: &Self) -> Self {
        self.with(other, &self.value * &other.value, self.signs * other.signs)
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match i32::try_from(exponent) {
            Ok(exponent @ 1..) if let Some(power) = self.value.pow(exponent) => {
                Self::new(power, self.signs.pow(exponent), self.hypotheses.clone())
            }
            _ => Self::any(&Poly::constant(1)),
        }
    }

    /// `None` if the divisor may be zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        if divisor.signs.allows(Signs::ZERO) {
            return None;
        }
        Some(self.with(divisor, self.value.over(&divisor.value)?, self.signs * divisor.signs))
    }

    /// With what `other` shows, if that is about the same value or is a contradiction.
    pub fn and(self, other: Self) -> Self {
        if self.signs.within(other.signs) || self.value != other.value && !other.is_absurd() {
            return self;
        }
        if other.signs.within(self.signs) {
            return other;
        }
        self.with(&other, self.value.clone(), self.signs & other.signs)
    }

    /// Joins what `branch` shows in each case of this value's sign. `None` if a case has no result,
    /// or if two cases are about different values.
    pub fn cases(&self, mut branch: impl FnMut(Self) -> Option<Self>) -> Option<Self> {
        let mut joined = Self { signs: Signs::NONE, ..self.clone() };
        for sign in Signs::EACH.into_iter().filter(|&sign| self.signs.allows(sign)) {
            let case = Self::supposing(&self.value, sign);
            let shown = branch(case.clone())?;
            joined.hypotheses =
                joined.hypotheses.union(&shown.hypotheses.without(&case.hypotheses));

            // A case that ends in a contradiction never happens.
            if !shown.is_absurd() {
                if !joined.is_absurd() && joined.value != shown.value {
                    return None;
                }
                (joined.value, joined.signs) = (shown.value, joined.signs | shown.signs);
            }
        }
        Some(joined)
    }
}

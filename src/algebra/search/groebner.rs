//! A Groebner basis of some equations, by Buchberger's algorithm.
//!
//! Each element is a fact, built from the equations by the checker's rules. So the multipliers that
//! a division finds are its certificate.

use super::Fact;
use super::learn::{Rewriting, primitive};
use crate::algebra::poly::Term;
use crate::algebra::{Integer, Monomial, Poly, Rational, budget};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A monomial's place in the graded reverse lexicographic order. Later variables rank higher, so a
/// function is written in terms of what it is made from.
type Rank = (u32, Reverse<Monomial>);

fn rank(monomial: Monomial) -> Rank {
    (monomial.total_degree(), Reverse(monomial))
}

fn lead(poly: &Poly) -> Option<&Term> {
    poly.terms().iter().max_by_key(|term| (term.0.total_degree(), Reverse(&term.0)))
}

#[derive(Debug)]
struct Element {
    zero: Fact,
    lead: Term,
}

/// Two elements, after the degree of their leads' least common multiple.
type Pair = (u32, usize, usize);

/// It is complete once no pair is left. Until then a division is still right, but may leave a
/// remainder of a polynomial that the equations make zero.
#[derive(Debug, Default)]
pub struct Basis {
    elements: Vec<Element>,
    pairs: BTreeSet<Pair>,
}

impl Basis {
    pub fn of(mut equations: Vec<Fact>) -> Self {
        equations.sort_by_key(|zero| lead(zero.poly()).map(|lead| rank(lead.0.clone())));
        let mut basis = Self::default();
        equations.iter().for_each(|zero| basis.add(zero));
        basis
    }

    /// The number that the equations make zero, if there is one.
    pub fn contradiction(&self) -> Option<Fact> {
        self.elements.iter().map(|each| &each.zero).find(|zero| zero.is_absurd()).cloned()
    }

    pub fn leads(&self) -> impl Iterator<Item = &Monomial> {
        self.elements.iter().map(|each| &each.lead.0)
    }

    fn add(&mut self, zero: &Fact) {
        let rewriting = self.divide(zero.poly());
        if rewriting.remainder.is_zero() {
            return;
        }
        let zero = rewriting.forward(zero);
        let zero = zero.over(&Fact::any(&primitive(zero.poly()).0)).unwrap_or(zero);
        let Some(lead) = lead(zero.poly()).cloned() else { return };

        // Buchberger's first criterion: leads that share no variable give nothing new.
        let new = self.elements.len();
        self.elements.push(Element { zero, lead });
        for old in 0..new {
            if !self.elements[old].lead.0.gcd(&self.elements[new].lead.0).is_one() {
                self.pairs.insert(self.pair(old, new));
            }
        }
    }

    fn common_multiple(&self, first: usize, second: usize) -> Monomial {
        self.elements[first].lead.0.lcm(&self.elements[second].lead.0)
    }

    fn pair(&self, first: usize, second: usize) -> Pair {
        (self.common_multiple(first, second).total_degree(), first.min(second), first.max(second))
    }

    /// Works off the pairs of the lowest degree, until `deadline`. False if it took up none.
    pub fn grow(&mut self, deadline: u64) -> bool {
        let Some(&(degree, ..)) = self.pairs.first().filter(|_| budget::spent() < deadline) else {
            return false;
        };
        while budget::spent() < deadline
            && let Some(&pair) = self.pairs.first().filter(|pair| pair.0 <= degree)
        {
            self.pairs.remove(&pair);
            self.cancel_leads(pair.1, pair.2);
        }
        true
    }

    fn cancel_leads(&mut self, first: usize, second: usize) {
        budget::spend(self.elements.len());
        let multiple: Monomial = self.common_multiple(first, second);

        // The second criterion: nor does a pair that two finished ones link by a divisor of this.
        let links = |(third, lead): (usize, &Monomial)| {
            let is_done = |end: usize| end != third && !self.pairs.contains(&self.pair(end, third));
            multiple.divide(lead).is_some() && is_done(first) && is_done(second)
        };
        if self.leads().enumerate().any(links) {
            return;
        }

        let raised = |own: &Element, by: Integer| {
            let rest = multiple.divide(&own.lead.0).expect("a lead divides its multiple");
            own.zero.scaled(&Poly::term(rest, by))
        };
        let (first, second) = (&self.elements[first], &self.elements[second]);
        self.add(&raised(first, second.lead.1.clone()).plus(&raised(second, -&first.lead.1)));
    }

    /// Takes multiples of the elements from `poly`, until no lead divides a term of what is left.
    pub fn divide(&self, poly: &Poly) -> Rewriting {
        let mut left: BTreeMap<Rank, Rational> =
            poly.terms().iter().map(|term| (rank(term.0.clone()), term.1.clone().into())).collect();
        let mut quotients: BTreeMap<usize, Vec<(Monomial, Rational)>> = BTreeMap::new();
        let mut scale = Integer::one();
        while let Some(((_, Reverse(monomial)), coefficient)) = left.pop_last() {
            budget::spend(1 + self.elements.len() / 8);
            let by_lead = |(index, lead): (usize, &Monomial)| Some((index, monomial.divide(lead)?));
            let divisor = self.leads().enumerate().find_map(by_lead);
            let Some((index, shift)) = divisor.filter(|_| !coefficient.is_zero()) else { continue };

            let Element { zero, lead } = &self.elements[index];
            let share = coefficient / Rational::from(lead.1.clone());
            scale = scale.lcm(share.denominator_ref());
            let words = (share.numerator_ref().significant_bits() + scale.significant_bits()) / 32;
            budget::spend(zero.poly().terms().len() * (2 + words as usize));
            for term in zero.poly().terms().iter().filter(|term| term.0 != lead.0) {
                *left.entry(rank(term.0.times(&shift))).or_insert_with(Rational::zero) -=
                    &share * &Rational::from(term.1.clone());
            }
            quotients.entry(index).or_default().push((shift, share));
        }

        let whole = |(shift, share): (Monomial, Rational)| {
            (shift, (share * Rational::from(scale.clone())).numerator())
        };
        let multiples = quotients.into_iter().map(|(index, terms)| {
            self.elements[index]
                .zero
                .scaled(&Poly::from_terms(terms.into_iter().map(whole).collect()))
        });
        let zero = Fact::sum(&Vec::from_iter(multiples));
        let scale = Poly::constant(scale);
        Rewriting { remainder: &(poly * &scale) - zero.poly(), zero, scale: Fact::any(&scale) }
    }
}

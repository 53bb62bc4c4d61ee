//! Looks for a contradiction among the facts, by cases where need be.

use super::{Fact, Search, Want};
use crate::algebra::{Poly, Signs, Var};
use std::collections::BTreeSet;
use std::mem::take;

const MOST_NESTED_CASES: usize = 12;

impl Search<'_> {
    pub fn refute(mut self) -> Option<Fact> {
        self.refute_within(MOST_NESTED_CASES)
    }

    fn refute_within(&mut self, cases: usize) -> Option<Fact> {
        if self.known.contradiction.is_none() {
            self.with_every_bound(Self::learn_transitive_bounds);
        }
        if let Some(contradiction) = self.known.contradiction.clone() {
            return Some(contradiction);
        }
        if self.is_spent() || self.guide.has_a_point(self.symbols) {
            return None;
        }

        self.complete_basis();
        let found = self.with_every_bound(Self::fact_against_the_rest);
        if let Some(contradiction) = found.or_else(|| self.by_combination()) {
            return Some(contradiction);
        }

        let cases = cases.checked_sub(1)?;
        self.next_case()?.cases(|case| self.supposing(&case).refute_within(cases))
    }

    /// A fact whose polynomial the others give a different sign.
    fn fact_against_the_rest(&mut self) -> Option<Fact> {
        let facts: Vec<Fact> = self.known.facts.values().cloned().collect();
        facts.into_iter().find_map(|fact| {
            let own: Fact = self.known.facts.remove(fact.poly())?;
            let basis = (own.signs() == Signs::ZERO).then(|| take(&mut self.known.basis));
            self.found.clear();
            let want = if fact.signs().allows(Signs::ZERO) { Want::Sign } else { Want::Side };
            let clash = self.signs(fact.poly(), want).and(fact);
            self.known.facts.insert(own.poly().clone(), own);
            self.known.basis = basis.unwrap_or_else(|| take(&mut self.known.basis));
            self.known.contradiction.clone().or(clash.is_absurd().then_some(clash))
        })
    }

    /// The value whose sign is likeliest to help: a factor, a hint, or the slope of a bound.
    fn next_case(&mut self) -> Option<Fact> {
        let facts: Vec<Fact> = self.known.facts.values().cloned().collect();
        let vars: BTreeSet<Var> = facts.iter().flat_map(|fact| fact.poly().vars()).collect();

        let mut candidates: Vec<Poly> = Vec::new();
        for fact in &facts {
            let factors: Vec<(Poly, u32)> = self.factors(fact.poly()).1;
            if factors.len() > 1 {
                candidates.extend(factors.into_iter().map(|factor| factor.0));
            }
        }

        candidates.extend(self.hints.iter().cloned());

        let mut slopes: Vec<Poly> = Vec::new();
        for &var in &vars {
            let linear = facts.iter().filter(|fact| fact.poly().degree(var) == 1);
            slopes.extend(linear.map(|fact| fact.poly().coefficient(var, 1)));
        }

        slopes.sort_by_key(|slope| (slope.vars().len(), slope.terms().len()));
        candidates.extend(slopes);
        candidates.extend(vars.into_iter().map(Poly::var));
        candidates.extend(
            facts
                .iter()
                .filter(|fact| fact.signs() == Signs::NOT_ZERO)
                .map(|fact| fact.poly().clone()),
        );

        self.in_part_of_the_work(|search| {
            let mut each = candidates.iter().map(|poly| search.signs(poly, Want::Sign));
            each.find(|fact| !Want::Sign.is_met_by(fact.signs()))
        })
    }
}

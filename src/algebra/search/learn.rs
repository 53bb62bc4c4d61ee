//! Adds facts to what the search knows, each in its simplest form.

use super::direct::DEEPEST;
use super::{Fact, Search, Want, is_linear};
use crate::algebra::{Function, Integer, Monomial, Poly, Ratio, Signs, Var, budget};
use std::rc::Rc;

/// A polynomial as a number times one that is primitive and has a positive lead.
pub fn primitive(poly: &Poly) -> (Poly, Poly) {
    let size: Integer = poly.common_term().1;
    let number = Poly::constant(if poly.leads_negative() { -size } else { size });
    let rest: Poly = poly.without(&number);
    (number, rest)
}

impl Search<'_> {
    /// Learns a fact about a quotient, and that all of it is defined.
    pub(super) fn admit(&mut self, fact: &Fact) {
        self.meet_functions(fact.value());

        let below: Fact = fact.denominator();
        self.learn(below.clone());
        if fact.signs() == Signs::ANY {
            return;
        }

        let below = self.signs_cheaply(below.poly()).and(below);
        self.learn(fact.times(&below));
        if Signs::NOT_ZERO.within(below.signs()) && !Signs::NOT_ZERO.within(fact.signs()) {
            self.learn(fact.times(&below.pow(2)));
        }
    }

    /// Learns a fact about a polynomial.
    pub(super) fn learn(&mut self, fact: Fact) {
        if self.known.contradiction.is_some() || fact.signs() == Signs::ANY {
            return;
        }
        if fact.is_absurd() {
            self.known.contradiction = Some(fact);
            return;
        }
        // Each equation that rewrites the fact leads back here. It is safe to forget one.
        if fact.value().as_constant().is_none() && self.learning <= DEEPEST {
            self.learning += 1;
            self.learn_factors(fact);
            self.learning -= 1;
        }
    }

    fn learn_factors(&mut self, fact: Fact) {
        let mut fact = fact.over(&Fact::any(&primitive(fact.poly()).0)).unwrap_or(fact);
        let mut open: Vec<(Fact, u32)> = Vec::new();
        let (number, factors) = self.factors(fact.poly());
        if !matches!(factors[..], [(_, 1)]) && number.is_one() {
            for (factor, power) in factors {
                let factor = self.signs_cheaply(&factor);
                match Want::Sign.is_met_by(factor.signs()).then(|| fact.over(&factor.pow(power))) {
                    Some(Some(rest)) => fact = rest,
                    _ => open.push((factor, power)),
                }
            }
        }

        for (factor, power) in &open {
            let others = fact.poly().without(&factor.poly().pow(*power));
            self.learn(factor.consistent_with(&fact, |case| case.pow(*power).scaled(&others)));
        }

        // That a product is not zero says no more than that its factors are not.
        if open.is_empty() || open.len() > 1 && fact.signs() != Signs::NOT_ZERO {
            self.store(fact);
        }
    }

    fn store(&mut self, fact: Fact) {
        if let Some(rewriting) = self.by_solved_variable(fact.poly()) {
            return self.learn(rewriting.forward(&fact));
        }

        let fact = match self.known.facts.get(fact.poly()) {
            Some(earlier) if earlier.signs().within(fact.signs()) => return,
            Some(earlier) => earlier.clone().and(fact),
            None => fact,
        };
        if fact.is_absurd() || fact.value().as_constant().is_some() {
            return self.learn(fact);
        }

        self.found.clear();
        self.known.facts.insert(fact.poly().clone(), fact.clone());
        if fact.signs() == Signs::ZERO {
            self.known.basis = Rc::default();
        }

        // Both forms are kept, since writing a held value out can hide what is plain with it whole.
        if let Some(rewriting) = self.by_held_value(fact.poly()) {
            self.learn(rewriting.forward(&fact));
        } else if fact.signs() == Signs::ZERO
            && let Some((var, equation)) = self.solved_for_a_variable(&fact)
        {
            self.known.solved.insert(var, equation);
            let stale = self.known.facts.extract_if(.., |poly, _| poly.degree(var) > 0);
            let stale: Vec<(Poly, Fact)> = stale.collect();
            self.known.basis = Rc::default();
            for (_, fact) in stale {
                self.learn(fact);
            }
        }
    }

    /// The equation as a variable minus a value that does not depend on it.
    fn solved_for_a_variable(&mut self, equation: &Fact) -> Option<(Var, Fact)> {
        let vars = equation.poly().vars();
        // The square of a root is written out, which would undo this.
        let is_square = |&var: &Var| {
            self.function(var) == Some(Function::Sqrt) && equation.poly().degree(var) > 1
        };
        if vars.iter().any(is_square) {
            return None;
        }

        let inner = self.symbols.inside(vars.iter().copied());
        let mut slopes: Vec<(Var, Poly)> = vars
            .into_iter()
            .rev()
            .filter(|var| equation.poly().degree(*var) == 1 && !inner.contains(var))
            .filter(|var| !self.known.solved.contains_key(var))
            .map(|var| (var, equation.poly().coefficient(var, 1)))
            .collect();
        slopes.sort_by_key(|(_, slope)| slope.vars().len());

        slopes.into_iter().find_map(|(var, slope)| {
            let slope = self.signs(&slope, Want::Sign);
            Some((var, equation.over(&slope)?))
        })
    }

    /// Goes over the facts again, since a later one may simplify an earlier.
    pub(super) fn review(&mut self) {
        for var in self.known.functions.clone() {
            self.learn_function_sign(var);
        }

        let facts = self.known.facts.values().filter(|fact| !is_linear(fact.poly()));
        for fact in facts.cloned().collect::<Vec<Fact>>() {
            self.learn(fact);
        }
    }

    fn by_solved_variable(&mut self, poly: &Poly) -> Option<Rewriting> {
        if self.known.solved.is_empty() {
            return None;
        }
        let var = poly.vars().into_iter().rev().find(|var| self.known.solved.contains_key(var))?;
        self.rewriting(poly, var, &self.known.solved[&var].clone())
    }

    /// That `poly` is zero, if nothing is left of it once solved variables, held values and the
    /// squares of roots are written out.
    pub(super) fn as_identity(&mut self, poly: &Poly) -> Option<Fact> {
        let (mut rest, mut steps): (Poly, Vec<(Rewriting, Poly)>) = (poly.clone(), Vec::new());
        while !self.is_spent()
            && let Some(step) =
                self.by_solved_variable(&rest).or_else(|| self.by_outermost_definition(&rest))
        {
            // Clearing a denominator leaves powers of it in every term, and writing those out would
            // swell.
            let (monomial, number) = step.remainder.common_term();
            let common: Poly =
                if number.is_zero() { Poly::constant(1) } else { Poly::term(monomial, number) };
            rest = step.remainder.without(&common);
            steps.push((step, common));
        }

        let zero = if rest.is_zero() { Fact::any(&rest) } else { self.as_consequence(&rest)? };
        steps.iter().rev().try_fold(zero, |zero, (step, common)| step.back(&zero.scaled(common)))
    }

    /// The signs of `poly`, through the first equation that eliminates one of its variables.
    pub(super) fn by_equation(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        let rewriting = self.by_solved_variable(poly).or_else(|| self.by_held_value(poly))?;
        rewriting.back(&self.signs(&rewriting.remainder, want))
    }

    /// Divides `poly` by an equation, as polynomials in `var`. The equation's numerator must lead
    /// with a number times its denominator.
    pub(super) fn rewriting(
        &mut self,
        poly: &Poly,
        var: Var,
        equation: &Fact,
    ) -> Option<Rewriting> {
        let below: Fact = equation.denominator();
        let below = self.signs(below.poly(), Want::Sign).and(below);

        // A square keeps the sign of what it multiplies.
        let lead = if Want::Sign.is_met_by(below.signs()) { below } else { below.pow(2) };
        let divisor = equation.times(&lead);
        let degree: u32 = divisor.poly().degree(var);
        if divisor.poly().coefficient(var, degree) != *lead.poly() {
            return None;
        }

        let divide = || {
            let (mut remainder, mut quotient, mut steps) = (poly.clone(), Poly::default(), 0);
            while let Some(excess) = remainder.degree(var).checked_sub(degree) {
                let shift = Poly::term(Monomial::power(var, excess), Integer::one());
                let next = &remainder.coefficient(var, excess + degree) * &shift;
                remainder = &(&remainder * lead.poly()) - &(&next * divisor.poly());
                quotient = &(&quotient * lead.poly()) + &next;
                steps += 1;
            }
            Rewriting { scale: lead.pow(steps), zero: divisor.scaled(&quotient), remainder }
        };
        budget::within(self.deadline.saturating_sub(budget::spent()), divide).ok()
    }

    /// The signs of a defined quotient.
    pub(super) fn quotient_signs(&mut self, defined: &Fact, want: Want) -> Fact {
        let value: &Ratio = defined.value();
        let above = self.signs(value.numerator(), want);
        let below = self.signs(value.denominator(), Want::Side).and(defined.denominator());
        if let Some(absurd) =
            self.known.contradiction.as_ref().or(below.is_absurd().then_some(&below))
        {
            return absurd.clone();
        }
        above.over(&below).expect("a denominator is not zero").and(defined.clone())
    }
}

/// A polynomial times `scale` is `zero` plus `remainder`.
pub struct Rewriting {
    pub scale: Fact,
    pub zero: Fact,
    pub remainder: Poly,
}

impl Rewriting {
    /// From a fact about the polynomial to one about the remainder.
    pub fn forward(&self, fact: &Fact) -> Fact {
        fact.times(&self.scale).plus(&self.zero.negated())
    }

    /// From a fact about the remainder to one about the polynomial.
    pub fn back(&self, remainder: &Fact) -> Option<Fact> {
        remainder.plus(&self.zero).over(&self.scale)
    }
}

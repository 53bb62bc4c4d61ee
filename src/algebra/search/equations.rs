//! Reduces a polynomial by the equations that eliminate no variable, such as `sin^2 + cos^2 = 1`.

use super::learn::{Rewriting, primitive};
use super::{Fact, Search, Want};
use crate::algebra::poly::Term;
use crate::algebra::{Function, Monomial, Poly, Signs, Var, budget};

/// Completing the equations stops at this many.
const MOST_EQUATIONS: usize = 40;

/// The term of the highest degree. Replacing it by the others always comes to an end.
fn lead(equation: &Fact) -> &Term {
    let terms = equation.poly().terms().iter();
    terms.max_by_key(|term| (term.0.total_degree(), &term.0)).expect("an equation has terms")
}

impl Search<'_> {
    /// Roots, signs and held values have methods of their own.
    fn equations(&self) -> Vec<Fact> {
        let is_plain = |var: Var| {
            !matches!(self.function(var), Some(Function::Sqrt | Function::Sign | Function::Hold))
        };
        let zeros = self.known.facts.values().filter(|fact| fact.signs() == Signs::ZERO);
        zeros.filter(|fact| fact.poly().vars().into_iter().all(is_plain)).cloned().collect()
    }

    fn reduced(&self, poly: &Poly, equations: &[Fact]) -> Rewriting {
        let mut state = Rewriting {
            scale: Fact::any(&Poly::constant(1)),
            zero: Fact::any(&Poly::default()),
            remainder: poly.clone(),
        };
        while !self.is_spent() {
            budget::spend(state.remainder.terms().len() * equations.len());
            let step = equations.iter().find_map(|equation| {
                let (monomial, coefficient) = lead(equation);
                let terms = state
                    .remainder
                    .terms()
                    .iter()
                    .filter_map(|term| Some((term.0.divide(monomial)?, term.1.clone())));
                let quotient = Poly::from_terms(terms.collect());
                (!quotient.is_zero())
                    .then(|| (equation.scaled(&quotient), Poly::constant(coefficient.clone())))
            });
            let Some((multiple, scale)) = step else { break };

            state = Rewriting {
                remainder: &(&state.remainder * &scale) - multiple.poly(),
                zero: state.zero.scaled(&scale).plus(&multiple),
                scale: state.scale.scaled(&scale),
            };
        }

        state
    }

    /// Buchberger's completion, as far as the limits allow: where two leads overlap, what is left
    /// once they cancel is one more equation.
    fn completed(&self, mut equations: Vec<Fact>) -> Vec<Fact> {
        let mut next: usize = 1;
        while next < equations.len() && equations.len() < MOST_EQUATIONS && !self.is_spent() {
            for earlier in 0..next {
                let (first, second) = (&equations[earlier], &equations[next]);
                let shared: Monomial = lead(first).0.gcd(&lead(second).0);
                if shared.is_one() {
                    continue;
                }

                let rest = |(monomial, coefficient): &Term| {
                    Poly::term(
                        monomial.divide(&shared).expect("it is a common factor"),
                        coefficient.clone(),
                    )
                };
                let overlap =
                    first.scaled(&rest(lead(second))).plus(&second.scaled(&-&rest(lead(first))));
                let left: Fact = self.reduced(overlap.poly(), &equations).forward(&overlap);
                if left.value().as_constant().is_none() {
                    equations.extend(left.over(&Fact::any(&primitive(left.poly()).0)));
                }
            }

            next += 1;
        }

        equations
    }

    /// That `poly` is zero, if it is a sum of multiples of the equations.
    pub(super) fn as_consequence(&self, poly: &Poly) -> Option<Fact> {
        let equations: Vec<Fact> = self.equations();
        if equations.is_empty() || self.signs_seen(poly).allows(Signs::NOT_ZERO) {
            return None;
        }

        let mut rewriting = self.reduced(poly, &equations);
        if !rewriting.remainder.is_zero() {
            rewriting = self.reduced(poly, &self.completed(equations));
        }

        if rewriting.remainder.is_zero() {
            rewriting.back(&Fact::any(&rewriting.remainder))
        } else {
            None
        }
    }

    pub(super) fn by_reduction(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        let rewriting = self.reduced(poly, &self.equations());
        if rewriting.remainder == *poly {
            return None;
        }
        rewriting.back(&self.signs(&rewriting.remainder, want))
    }
}

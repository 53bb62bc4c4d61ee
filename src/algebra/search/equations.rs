//! Uses the equations that eliminate no variable, such as `sin^2 + cos^2 = 1`.

use super::groebner::Basis;
use super::{Fact, Search, Want};
use crate::algebra::{Function, Poly, Signs};
use std::cell::{RefCell, RefMut};

impl Search<'_> {
    /// The basis, as far as any search with these equations has completed it.
    pub(super) fn basis(&self) -> RefMut<'_, Basis> {
        self.known.basis.get_or_init(|| RefCell::new(Basis::of(self.equations()))).borrow_mut()
    }

    fn equations(&self) -> Vec<Fact> {
        let zeros = self.known.facts.values().filter(|fact| fact.signs() == Signs::ZERO);
        let mut equations: Vec<&Fact> = zeros.collect();
        for &var in self.known.functions.iter().rev() {
            let holds = |zero: &&Fact| zero.poly().degree(var) > 0;
            let is_idle = match self.function(var) {
                // Each such equation is also known with the value written out.
                Some(Function::Hold) => true,
                // A definition ties nothing together unless a second equation uses it.
                Some(Function::Sqrt | Function::Sign) => {
                    equations.iter().copied().filter(holds).count() == 1
                }
                _ => false,
            };
            equations.retain(|zero| !is_idle || !holds(zero));
        }
        equations.into_iter().cloned().collect()
    }

    /// Completes the basis as far as a part of the work allows.
    pub(super) fn complete_basis(&mut self) {
        self.in_part_of_the_work(|search| while search.basis().grow(search.deadline) {});
        let contradiction = self.basis().contradiction();
        contradiction.into_iter().for_each(|absurd| self.learn(absurd));
    }

    /// That `poly` is zero, if it is a sum of multiples of the equations.
    pub(super) fn as_consequence(&self, poly: &Poly) -> Option<Fact> {
        let mut basis = self.basis();
        if basis.leads().next().is_none() || self.signs_seen(poly).allows(Signs::NOT_ZERO) {
            return None;
        }
        loop {
            let rewriting = basis.divide(poly);
            if rewriting.remainder.is_zero() {
                return rewriting.back(&Fact::any(&rewriting.remainder));
            }
            if !basis.grow(self.deadline) {
                return None;
            }
        }
    }

    pub(super) fn by_reduction(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        self.basis().leads().next()?;
        let rewriting = Some(self.basis().divide(poly)).filter(|each| each.remainder != *poly)?;
        rewriting.back(&self.signs(&rewriting.remainder, want))
    }
}

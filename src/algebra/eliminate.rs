//! What a domain says of some of its symbols alone, by Fourier-Motzkin elimination of the others.

use super::{Constraint, Domain, Ratio, Signs, Symbols, Var};
use std::collections::BTreeSet;

/// Each elimination can square the number of constraints, so no more than this are kept.
const MOST_IMPLIED: usize = 64;

impl Domain {
    /// Constraints on the `kept` symbols alone that follow from those on other symbols. From
    /// `0 < x` and `x < p`, with `p` kept, it gives `p > 0`. It misses what is not linear in the
    /// other symbols.
    pub fn implied_on(&self, kept: &BTreeSet<Var>, symbols: &Symbols) -> Vec<Constraint> {
        let mut others = kept.clone();
        let tied = Constraint::tied_to(self.constraints(), &mut others, symbols);
        let mut pool =
            Vec::from_iter(tied.into_iter().map(|index| self.constraints()[index].clone()));
        pool.retain(|each| !symbols.free_in([&each.value]).is_subset(kept));

        for &var in others.difference(kept) {
            let mentions = |each: &mut Constraint| symbols.free_in([&each.value]).contains(&var);
            let mentioning = Vec::from_iter(pool.extract_if(.., mentions));
            let bounds =
                Vec::from_iter(mentioning.iter().filter_map(|each| self.bound(each, var, symbols)));
            for (index, first) in bounds.iter().enumerate() {
                let gaps = bounds[..index].iter().map(|second| {
                    Constraint::new(&first.value - &second.value, first.allowed + -second.allowed)
                });
                let is_telling = |gap: &Constraint| {
                    gap.allowed != Signs::ANY && gap.value.as_constant().is_none()
                };
                pool.extend(gaps.filter(is_telling).take(MOST_IMPLIED.saturating_sub(pool.len())));
            }
        }
        pool
    }

    /// The constraint as one on `var` minus a value that is free of it.
    fn bound(&self, constraint: &Constraint, var: Var, symbols: &Symbols) -> Option<Constraint> {
        let value =
            symbols.release(&constraint.value, |held| symbols.beneath(held).contains(&var))?;
        let (above, below) = (value.numerator(), value.denominator());
        if above.degree(var) != 1 || below.degree(var) != 0 || symbols.hides(&value, var) {
            return None;
        }
        let slope = Ratio::new(&above.coefficient(var, 1), below)?;
        let signs = Some(self.signs(&slope, symbols)).filter(|signs| !signs.allows(Signs::ZERO))?;
        Some(Constraint::new(value.over(&slope)?, constraint.allowed * signs))
    }
}

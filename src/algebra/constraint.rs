//! A statement about the sign of one value.

use super::{Point, Ratio, Signs, Symbols, Var};
use std::collections::BTreeSet;

/// `value` is defined, and takes only the `allowed` signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub value: Ratio,
    pub allowed: Signs,
}

impl Constraint {
    pub fn new(value: Ratio, allowed: Signs) -> Self {
        Self { value, allowed }
    }

    /// `None` where the value is undefined.
    pub fn holds_at(&self, point: &mut Point, symbols: &Symbols) -> Option<bool> {
        Some(self.allowed.allows(Signs::of(&point.evaluate(&self.value, symbols)?)))
    }

    /// Whether exact or interval arithmetic shows that it holds at the point.
    pub fn is_certain_at(&self, point: &mut Point, symbols: &Symbols) -> bool {
        let value = point.enclose(&self.value, symbols).filter(|value| !value.is_guess);
        value.is_some_and(|value| value.sign().unwrap_or(Signs::ANY).within(self.allowed))
    }

    /// The places of the constraints that bear on `vars`, however indirectly. `vars` gains theirs.
    pub fn tied_to(all: &[Self], vars: &mut BTreeSet<Var>, symbols: &Symbols) -> Vec<usize> {
        let mut apart: Vec<(usize, BTreeSet<Var>)> =
            all.iter().map(|each| symbols.free_in([&each.value])).enumerate().collect();
        let mut tied: Vec<usize> = Vec::new();
        while let Some(place) =
            apart.iter().position(|each| each.1.is_empty() || !each.1.is_disjoint(vars))
        {
            let (index, mentioned) = apart.swap_remove(place);
            tied.push(index);
            vars.extend(mentioned);
        }
        tied.sort_unstable();
        tied
    }
}

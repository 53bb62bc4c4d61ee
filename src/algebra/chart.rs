//! A change of variables under which the domain is simply "these variables are positive".
//!
//! `0 < n < f` becomes `n = g1`, `f = g1 + g2`, after which a polynomial's coefficients show its
//! sign. A chart may cover more than the domain, which loses proofs but never makes a false one.

use super::symbols::{replace, replace_in_poly};
use super::{Constraint, Poly, Ratio, Signs, Substitution, Var};
use std::collections::BTreeMap;

/// What is known of a variable that the chart has not constrained.
pub type Prior<'a> = &'a dyn Fn(Var) -> Signs;

#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// Applied in order. A gap takes over the index of the variable that it replaces.
    changes: Vec<(Var, Ratio)>,
    gaps: BTreeMap<Var, Signs>,
}

impl Chart {
    pub fn signs(&self, poly: &Poly, prior: Prior) -> Signs {
        let (mut poly, mut scale): (Poly, Signs) = (poly.clone(), Signs::POSITIVE);
        for (var, new) in &self.changes {
            if poly.degree(*var) > 0 {
                let degree: i32 = poly.degree(*var) as i32;
                poly = replace_in_poly(&poly, &[(*var, new.clone())].into()).0;
                scale = scale * self.read(new.denominator(), prior).pow(-degree);
            }
        }
        scale * self.read(&poly, prior)
    }

    fn signs_of_var(&self, var: Var, prior: Prior) -> Signs {
        self.gaps.get(&var).copied().unwrap_or_else(|| prior(var))
    }

    /// Reads the sign off the coefficients of a polynomial in the chart's own variables.
    fn read(&self, poly: &Poly, prior: Prior) -> Signs {
        poly.terms().iter().fold(Signs::ZERO, |sum, (monomial, coefficient)| {
            let lead: Signs = if coefficient.is_negative() { Signs::NEGATIVE } else { Signs::POSITIVE };
            sum + monomial
                .powers()
                .fold(lead, |product, (var, exponent)| product * self.signs_of_var(var, prior).pow(exponent as i32))
        })
    }

    fn read_ratio(&self, value: &Ratio, prior: Prior) -> Signs {
        self.read(value.numerator(), prior) * self.read(value.denominator(), prior).pow(-1)
    }

    /// Charts that together cover the part of this one where the constraint holds.
    pub fn restrict(&self, constraint: &Constraint, prior: Prior) -> Vec<Chart> {
        let charted: Option<Ratio> = self.changes.iter().try_fold(constraint.value.clone(), |value, (var, new)| {
            let present: bool = value.numerator().degree(*var) + value.denominator().degree(*var) > 0;
            if present { replace(&value, &Substitution::from([(*var, new.clone())])) } else { Some(value) }
        });
        let Some(value) = charted else { return vec![self.clone()] };
        let already: Signs = self.read_ratio(&value, prior);
        if !already.allows(constraint.allowed) {
            return Vec::new();
        }
        let allowed: Signs = constraint.allowed * self.read(value.denominator(), prior).pow(-1);
        if already.within(constraint.allowed) || allowed.allows(Signs::NEGATIVE) && allowed.allows(Signs::POSITIVE) {
            return vec![self.clone()];
        }
        let flipped: bool = allowed.allows(Signs::NEGATIVE);
        let (poly, allowed) =
            if flipped { (-value.numerator(), -allowed) } else { (value.numerator().clone(), allowed) };
        self.open_gap(&poly, allowed, prior).unwrap_or_else(|| vec![self.clone()])
    }

    /// Solves `poly >= 0` (or `> 0`, or `= 0`) for a variable in which it is linear.
    fn open_gap(&self, poly: &Poly, allowed: Signs, prior: Prior) -> Option<Vec<Chart>> {
        let linear = poly.vars().into_iter().filter(|&var| poly.degree(var) == 1);
        let candidates = linear.filter_map(|var| {
            let slope: Poly = poly.coefficient(var, 1);
            let direction: Signs = self.read(&slope, prior);
            let bound: Ratio = Ratio::new(&-&poly.coefficient(var, 0), &slope)?;
            let current: Signs = self.signs_of_var(var, prior);
            let rising: bool = direction == Signs::POSITIVE;
            let keeps_what_is_known: bool = !rising || self.read_ratio(&bound, prior).within(Signs::NOT_NEGATIVE);
            let rank: (bool, bool, bool, Var) = (current == Signs::ANY, keeps_what_is_known, rising, var);
            (rising || direction == Signs::NEGATIVE).then_some((rank, bound, current))
        });
        let ((_, _, rising, var), bound, current) = candidates.max_by_key(|candidate| candidate.0)?;
        let gap: Ratio = Ratio::var(var);
        let changed = |new: Ratio, signs: Signs| -> Chart {
            let mut chart: Chart = self.clone();
            if new != gap {
                chart.changes.push((var, new));
            }
            chart.gaps.insert(var, signs);
            chart
        };
        if allowed == Signs::ZERO {
            return Some(vec![changed(bound, Signs::ANY)]);
        }
        if rising || !current.within(Signs::NOT_NEGATIVE) {
            return Some(vec![changed(if rising { &bound + &gap } else { &bound - &gap }, allowed)]);
        }
        // Between 0 and the bound: g/(1 + g) covers all but the upper end, which gets its own chart.
        let mut charts: Vec<Chart> = vec![changed(&bound * &gap.over(&(&Ratio::one() + &gap))?, current)];
        if allowed.allows(Signs::ZERO) {
            charts.push(changed(bound.clone(), Signs::ANY));
        }
        // The bound is itself above zero, which the new variables no longer say.
        let floor: Signs = current + allowed;
        let implied = |chart: Chart| -> Vec<Chart> {
            let known: bool = chart.read_ratio(&bound, prior).within(floor);
            let simple: bool = chart.read(bound.denominator(), prior) == Signs::POSITIVE;
            let narrowed = (!known && simple).then(|| chart.open_gap(bound.numerator(), floor, prior));
            narrowed.flatten().unwrap_or_else(|| vec![chart])
        };
        Some(charts.into_iter().flat_map(implied).collect())
    }
}

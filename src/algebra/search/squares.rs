//! Writes a polynomial as a sum of squares and of known inequalities, modulo the equations.
//!
//! For unit vectors, `2 - 2 dot(a, b)` is the sum of the squares of `a[i] - b[i]`.

use super::combination::{cancelling, degree};
use super::{Fact, Search, Want};
use crate::algebra::{Monomial, Poly, Signs, Var};
use std::collections::{BTreeMap, BTreeSet};

/// A longer polynomial, or one of a higher degree, has too many ways to halve its terms.
const MOST_TERMS: usize = 64;
const HIGHEST_DEGREE: u32 = 4;

/// The monomial's divisors of half its degree, rounded down.
fn halves(monomial: &Monomial) -> BTreeSet<Monomial> {
    (0..monomial.total_degree() / 2).fold([Monomial::default()].into(), |divisors, _| {
        let raised = divisors.iter().flat_map(|divisor| {
            monomial.powers().map(|(var, _)| divisor.times(&Monomial::power(var, 1)))
        });
        raised.filter(|divisor| monomial.divide(divisor).is_some()).collect()
    })
}

/// Sums whose squares have the terms of `poly` for cross terms, and monomials whose squares can fill
/// up an equation in the `tied` variables.
fn bases(poly: &Poly, tied: &BTreeSet<Var>) -> BTreeSet<Poly> {
    let (mut bases, highest) = (BTreeSet::new(), degree(poly).div_ceil(2));
    // Each half with all its partners: the signs of a row of the Gram matrix.
    let mut rows: BTreeMap<Poly, Poly> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        for half in halves(monomial) {
            let rest = monomial.divide(&half).expect("a half divides the whole");
            let [half, rest] = [half, rest].map(|part| Poly::term(part, 1.into()));
            let partner = if coefficient.is_negative() { -&rest } else { rest.clone() };
            if half != rest {
                let row = rows.entry(half.clone()).or_insert_with(|| half.clone());
                *row = &*row + &partner;
                bases.insert((&half + &partner).with_positive_lead());
            }
            bases.extend([half, rest]);
        }
    }

    bases.extend(rows.into_values().map(Poly::with_positive_lead));
    bases.insert(Poly::constant(1));
    let mut low: BTreeSet<Poly> = poly.vars().into_iter().map(Poly::var).collect();
    low.insert(Poly::constant(1));
    low.retain(|factor| degree(factor) < highest);
    bases.extend(low.iter().flat_map(|low| tied.iter().map(move |&var| low * &Poly::var(var))));
    bases
}

impl Search<'_> {
    pub(super) fn by_squares(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        // Without a known curved surface, completing a square does better.
        let is_plain = |var: &Var| self.function(*var).is_none() || self.takes_an_angle(*var);
        let vars = poly.vars();
        let known = self.known.facts.values().filter(|fact| Want::Side.is_met_by(fact.signs()));
        let curved = known.clone().filter(|fact| vars.iter().any(|&v| fact.poly().degree(v) == 2));
        let tied = curved.map(|fact| fact.poly().vars()).filter(|vars| vars.iter().all(is_plain));
        let tied: BTreeSet<Var> = tied.flatten().collect();
        let is_small = poly.terms().len() <= MOST_TERMS && degree(poly) <= HIGHEST_DEGREE;
        if tied.is_empty() || !is_small || !vars.iter().all(is_plain) {
            return None;
        }

        let is_near = |var: &Var| tied.contains(var) || vars.contains(var);
        let near = known.filter(|fact| fact.poly().vars().iter().all(is_near));
        let inequalities = Vec::from_iter(near.filter_map(Fact::upward));

        let seen: Signs = self.signs_seen(poly);
        let sides = [(1, Signs::NOT_NEGATIVE), (-1, Signs::NOT_POSITIVE)];
        sides.into_iter().filter(|side| seen.within(side.1)).find_map(|(side, _)| {
            let side = Poly::constant(side);
            Some(self.as_sum(&(poly * &side), &tied, &inequalities, want)?.scaled(&side))
        })
    }

    /// That `poly` is not negative.
    fn as_sum(
        &self,
        poly: &Poly,
        tied: &BTreeSet<Var>,
        known: &[Fact],
        want: Want,
    ) -> Option<Fact> {
        let basis = self.basis();
        let squares = bases(poly, tied).into_iter().map(|base| Fact::any(&base).pow(2));
        let parts = squares.chain(known.iter().cloned());
        let mut parts = Vec::from_iter(parts.map(|part| basis.divide(part.poly()).forward(&part)));
        parts.retain(|part| !part.poly().is_zero());

        let rewriting = basis.divide(poly);
        let opposite: Poly = -&rewriting.remainder;
        let weigh = |is_strict: bool| {
            let is_needed = |part: &Fact| is_strict && part.signs() == Signs::POSITIVE;
            let columns = parts.iter().map(|part| (part.poly(), is_needed(part)));
            let mut weights =
                cancelling(&Vec::from_iter(columns.chain([(&opposite, !is_strict)])))?;
            let own = Fact::any(&weights.remove(&parts.len())?);
            let terms = weights.iter().map(|(&index, weight)| parts[index].scaled(weight));
            rewriting.back(&Fact::sum(&Vec::from_iter(terms)).over(&own)?)
        };
        let weak: Fact = weigh(false)?;
        if want.is_met_by(weak.signs()) { Some(weak) } else { weigh(true).or(Some(weak)) }
    }
}

//! Looks for products of facts and squares that add up to zero although one of them is positive.
//!
//! The weights are found in floats, and then worked out exactly for the products that have any.

use super::least_squares::{Column, nonnegative_support};
use super::{Fact, Search};
use crate::algebra::{Integer, Monomial, Poly, Rational, Signs, Var, budget, nearest_f64};
use numerica::domains::rational::Q;
use numerica::tensors::matrix::Matrix;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MOST_PRODUCTS: usize = 1_500;
const MOST_MONOMIALS: usize = 250;
const MOST_VARIABLES_TO_PAIR: usize = 4;

/// A product that is not negative, and the places of its factors in a list.
#[derive(Clone)]
struct Product {
    poly: Poly,
    is_positive: bool,
    factors: Vec<usize>,
}

fn degree(poly: &Poly) -> u32 {
    poly.terms().iter().map(|term| term.0.total_degree()).max().unwrap_or(0)
}

/// Each of `starts` times any number of the factors in `range`, up to a degree. `None` if there
/// are too many.
fn products(
    starts: Vec<Product>,
    factors: &[Fact],
    range: Range<usize>,
    highest: u32,
) -> Option<Vec<Product>> {
    let mut all: Vec<Product> = starts;
    for index in range {
        let (factor, mut next) = (&factors[index], 0);
        while let Some(product) = all.get(next) {
            next += 1;
            if degree(&product.poly) + degree(factor.poly()) <= highest {
                all.push(product.times(factor, index));
            }
            if all.len() > MOST_PRODUCTS {
                return None;
            }
        }
    }
    Some(all)
}

impl Product {
    fn times(&self, factor: &Fact, index: usize) -> Self {
        Self {
            poly: &self.poly * factor.poly(),
            is_positive: self.is_positive && factor.signs() == Signs::POSITIVE,
            factors: [&self.factors[..], &[index]].concat(),
        }
    }
}

impl Search<'_> {
    /// Tries products of the facts' own highest degree plus each of `extra`.
    pub(super) fn by_combination(&self, extra: Range<u32>) -> Option<Fact> {
        let facts = || self.known.facts.values();
        let vars: BTreeSet<Var> = facts().flat_map(|fact| fact.poly().vars()).collect();
        let (equations, inequalities): (Vec<Fact>, Vec<Fact>) =
            facts().filter_map(Fact::upward).partition(|fact| fact.signs() == Signs::ZERO);

        // The list runs: inequalities, variables, squares, and each equation with both signs.
        let mut factors: Vec<Fact> = inequalities;
        let inequalities: Range<usize> = 0..factors.len();
        factors.extend(vars.iter().map(|&var| Fact::any(&Poly::var(var))));
        let variables: Range<usize> = inequalities.end..factors.len();
        factors.extend(self.squares(&vars));
        let squares: Range<usize> = variables.end..factors.len();
        factors
            .extend(equations.iter().flat_map(|equation| [equation.clone(), equation.negated()]));

        let least: u32 = facts().map(|fact| degree(fact.poly())).max()?;
        let one = Product { poly: Poly::constant(1), is_positive: true, factors: Vec::new() };
        for highest in extra.map(|extra| least + extra) {
            if self.is_spent() {
                break;
            }

            let starts = |range: Range<usize>| {
                let fitting = range.filter(|&index| degree(factors[index].poly()) <= highest);
                Vec::from_iter(fitting.map(|index| one.times(&factors[index], index)))
            };
            let unsigned = [vec![one.clone()], starts(squares.clone())].concat();

            let mut all: Vec<Product> =
                products(unsigned, &factors, inequalities.clone(), highest)?;
            all.extend(products(
                starts(squares.end..factors.len()),
                &factors,
                variables.clone(),
                highest,
            )?);

            if let Some(weighted) = cancelling(&all) {
                let term = |(product, weight): (&Product, Integer)| {
                    let start = Fact::any(&Poly::constant(weight));
                    product.factors.iter().fold(start, |term, &index| term.times(&factors[index]))
                };
                return Some(Fact::sum(&Vec::from_iter(weighted.into_iter().map(term))))
                    .filter(Fact::is_absurd);
            }
        }

        None
    }

    fn squares(&self, vars: &BTreeSet<Var>) -> Vec<Fact> {
        let mut bases: BTreeSet<Poly> = vars.iter().map(|&var| Poly::var(var)).collect();
        if vars.len() <= MOST_VARIABLES_TO_PAIR {
            let simple: Vec<Poly> = bases.iter().cloned().chain([Poly::constant(1)]).collect();
            for (index, first) in simple.iter().enumerate() {
                bases.extend(
                    simple[..index].iter().flat_map(|second| [second + first, second - first]),
                );
            }
        }

        let is_current = |hint: &&Poly| hint.vars().iter().all(|var| vars.contains(var));
        bases.extend(self.hints.iter().filter(is_current).cloned());

        // The square of an inequality is among the products already.
        bases.retain(|base| !self.known.facts.contains_key(base));

        let nonzero = self.known.facts.values().filter(|fact| fact.signs() == Signs::NOT_ZERO);
        bases.iter().map(Fact::any).chain(nonzero.cloned()).map(|base| base.pow(2)).collect()
    }
}

/// Whole positive weights under which some of the products, a positive one among them, cancel.
fn cancelling(products: &[Product]) -> Option<Vec<(&Product, Integer)>> {
    // Row 0 asks that the positive products have weight. Each other row is one monomial.
    let mut rows: BTreeMap<&Monomial, usize> = BTreeMap::new();
    let mut exact: Vec<Vec<(usize, Integer)>> = Vec::new();
    for product in products {
        let mut column: Vec<(usize, Integer)> = Vec::new();
        for (monomial, coefficient) in product.poly.terms() {
            let next = rows.len() + 1;
            column.push((*rows.entry(monomial).or_insert(next), coefficient.clone()));
        }
        if product.is_positive {
            column.push((0, column.iter().map(|entry| entry.1.abs()).max()?));
        }
        exact.push(column);
    }

    let height = rows.len() + 1;
    if height > MOST_MONOMIALS {
        return None;
    }

    let in_floats = |column: &Vec<(usize, Integer)>| -> Column {
        column.iter().map(|(row, entry)| (*row, nearest_f64(&entry.clone().into()))).collect()
    };
    let support: Vec<usize> = nonnegative_support(exact.iter().map(in_floats).collect(), height)?;

    budget::spend(height * support.len() * support.len() / 4);
    let mut system = Matrix::new(height as u32, support.len() as u32, Q);
    for (place, &index) in support.iter().enumerate() {
        for (row, entry) in &exact[index] {
            system[(*row as u32, place as u32)] = entry.clone().into();
        }
    }

    let target = (0..height).map(|row| Rational::from(i64::from(row == 0)));
    let weights = system.solve_any(&Matrix::new_vec(target.collect(), Q)).ok()?;

    let scale =
        weights.iter().fold(Integer::one(), |scale, weight| scale.lcm(weight.denominator_ref()));
    let whole = weights.iter().map(|weight| (weight * &Rational::from(scale.clone())).numerator());
    Some(support.iter().map(|&index| &products[index]).zip(whole).collect())
}

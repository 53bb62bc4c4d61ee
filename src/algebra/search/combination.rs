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

pub fn degree(poly: &Poly) -> u32 {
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
    /// Tries products of the facts' own highest degree, and then of one more.
    pub(super) fn by_combination(&self) -> Option<Fact> {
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
        for highest in [least, least + 1] {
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

            let columns = all.iter().map(|product| (&product.poly, product.is_positive));
            if let Some(weights) = cancelling(&Vec::from_iter(columns)) {
                let term = |(&product, weight): (&usize, &Poly)| {
                    let own = all[product].factors.iter();
                    own.fold(Fact::any(weight), |term, &index| term.times(&factors[index]))
                };
                return Some(Fact::sum(&Vec::from_iter(weights.iter().map(term))))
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

/// Whole positive weights, by place, under which some of the polynomials cancel. One that is marked
/// as needed is among them.
pub fn cancelling(polys: &[(&Poly, bool)]) -> Option<BTreeMap<usize, Poly>> {
    // Row 0 asks that the needed ones have weight. Each other row is one monomial.
    let mut rows: BTreeMap<&Monomial, usize> = BTreeMap::new();
    let mut columns: Vec<Column> = Vec::new();
    for (poly, is_needed) in polys {
        let mut column = Column::new();
        for (monomial, coefficient) in poly.terms() {
            let next = rows.len() + 1;
            let row: usize = *rows.entry(monomial).or_insert(next);
            column.push((row, nearest_f64(&coefficient.clone().into())));
        }
        if *is_needed {
            column.push((0, column.iter().map(|entry| entry.1.abs()).reduce(f64::max)?));
        }
        columns.push(column);
    }

    let height = Some(rows.len() + 1).filter(|&height| height <= MOST_MONOMIALS)?;
    let mut support: Vec<usize> = nonnegative_support(columns, height)?;
    support.sort_by_key(|&index| polys[index].1);
    let weights = combination(&Vec::from_iter(support.iter().map(|&index| polys[index].0)))?;
    Some(support.into_iter().zip(weights.into_iter().map(Poly::constant)).collect())
}

/// Whole weights under which the polynomials cancel. That of the last is positive.
pub fn combination(polys: &[&Poly]) -> Option<Vec<Integer>> {
    let (last, others) = polys.split_last().filter(|split| !split.1.is_empty())?;
    let monomials: BTreeSet<&Monomial> =
        polys.iter().flat_map(|poly| poly.terms()).map(|term| &term.0).collect();
    let rows: BTreeMap<&Monomial, u32> = monomials.into_iter().zip(0..).collect();
    budget::spend(rows.len() * others.len() * others.len() / 4);

    let matrix = |polys: &[&Poly]| {
        let mut matrix = Matrix::new(rows.len().max(others.len()) as u32, polys.len() as u32, Q);
        for (poly, column) in polys.iter().zip(0..) {
            for (monomial, coefficient) in poly.terms() {
                matrix[(rows[monomial], column)] = coefficient.clone().into();
            }
        }
        matrix
    };
    let weights = matrix(others).solve_any(&matrix(&[last])).ok()?;

    let scale =
        weights.iter().fold(Integer::one(), |scale, weight| scale.lcm(weight.denominator_ref()));
    let whole = weights.iter().map(|weight| -(weight * &Rational::from(scale.clone())).numerator());
    Some(whole.chain([scale.clone()]).collect())
}

//! Determinants by expansion in minors, each worked out once.
//!
//! It never divides, so nothing grows larger than a minor. Elimination multiplies two of them
//! before it divides, and with many symbols that is what swells.

use super::gcd::gcd;
use super::{Poly, Ratio, Value, budget};
use std::collections::BTreeMap;

/// The minors of n columns number 2^n.
pub const MOST_COLUMNS: usize = 12;

/// The row as polynomials, and what it was multiplied by.
pub fn cleared(row: &[Ratio]) -> (Vec<Poly>, Poly) {
    let scale = row
        .iter()
        .map(Ratio::denominator)
        .fold(Poly::constant(1), |multiple, next| &multiple * &next.without(&gcd(&multiple, next)));
    (
        row.iter().map(|entry| entry.numerator() * &scale.without(entry.denominator())).collect(),
        scale,
    )
}

/// For rows that are one fewer than their columns, the minor without each column, with alternating
/// signs. So each row's product with the result is zero.
pub fn cofactors<'a>(rows: impl Iterator<Item = &'a [Poly]>, columns: usize) -> Vec<Poly> {
    // By the set of their columns, for the rows so far.
    let mut minors: BTreeMap<u32, Poly> = [(0, Poly::constant(1))].into();
    for row in rows {
        let mut next: BTreeMap<u32, Vec<super::poly::Term>> = BTreeMap::new();
        for (&used, minor) in &minors {
            budget::spend(columns);
            for (column, entry) in row
                .iter()
                .enumerate()
                .filter(|(column, entry)| used >> column & 1 == 0 && !entry.is_zero())
            {
                let is_odd = (used >> column).count_ones() % 2 == 1;
                let product: Poly = if is_odd { &-entry * minor } else { entry * minor };
                next.entry(used | 1 << column).or_default().extend(product.into_terms());
            }
        }

        minors = next
            .into_iter()
            .map(|(used, terms)| (used, Poly::from_terms(terms)))
            .filter(|each| !each.1.is_zero())
            .collect();
    }

    let all: u32 = (1 << columns) - 1;
    let without = |column: usize| {
        let minor: Poly = minors.remove(&(all ^ 1 << column)).unwrap_or_default();
        if column % 2 == 1 { -&minor } else { minor }
    };
    (0..columns).map(without).collect()
}

/// A square matrix of polynomials, from which the original comes back by dividing each row.
pub struct Square {
    rows: Vec<Vec<Poly>>,
    scales: Vec<Poly>,
}

impl Square {
    /// `None` where elimination does better: for numbers, a large matrix, or many denominators.
    pub fn new(value: &Value) -> Option<Self> {
        let size = value.rows();
        let has_symbols = value.entries().iter().any(|entry| entry.as_constant().is_none());
        let is_polynomial =
            value.entries().iter().all(|entry| entry.denominator().terms().len() == 1);
        if size != value.columns() || size > MOST_COLUMNS || !has_symbols || !is_polynomial {
            return None;
        }
        let (rows, scales) = value.entries().chunks(size).map(cleared).unzip();
        Some(Self { rows, scales })
    }

    fn cofactors_of(&self, row: usize) -> Vec<Poly> {
        let others =
            self.rows.iter().enumerate().filter(|each| each.0 != row).map(|each| &each.1[..]);
        let cofactors: Vec<Poly> = cofactors(others, self.rows.len());
        if row % 2 == 1 { cofactors.iter().map(|each| -each).collect() } else { cofactors }
    }

    fn along_first_row(&self, cofactors: &[Poly]) -> Poly {
        Poly::from_terms(
            self.rows[0]
                .iter()
                .zip(cofactors)
                .flat_map(|(entry, cofactor)| (entry * cofactor).into_terms())
                .collect(),
        )
    }

    pub fn determinant(&self) -> Ratio {
        let scale = self.scales.iter().fold(Poly::constant(1), |product, scale| &product * scale);
        Ratio::new(&self.along_first_row(&self.cofactors_of(0)), &scale)
            .expect("a denominator is not zero")
    }

    /// `None` if it is singular.
    pub fn inverse(&self) -> Option<Value> {
        let size = self.rows.len();
        let cofactors: Vec<Vec<Poly>> = (0..size).map(|row| self.cofactors_of(row)).collect();
        let determinant: Poly = self.along_first_row(&cofactors[0]);
        let entry = |index: usize| {
            Ratio::new(
                &(&cofactors[index % size][index / size] * &self.scales[index % size]),
                &determinant,
            )
        };
        Some(Value::new(size, (0..size * size).map(entry).collect::<Option<_>>()?))
    }
}

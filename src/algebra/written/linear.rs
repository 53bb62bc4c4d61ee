//! Linear algebra on written forms: cofactors, and solutions by elimination or by Cramer's rule.

use super::{Form, Memo, Written};
use crate::algebra::linear::{Elimination, Equation};
use crate::algebra::{Symbols, Var};
use std::collections::{BTreeMap, BTreeSet};

/// Cofactors of a larger matrix take too many operations to be worth keeping.
pub const LARGEST_BY_COFACTORS: usize = 4;

/// By expansion along the first row. `entries` runs row by row.
pub fn determinant(entries: &[Written], size: usize) -> Written {
    if size == 0 {
        return Written::number(1);
    }
    let columns = (0..size).filter(|&column| !entries[column].is_zero());
    Written::sum(
        columns.map(|column| {
            (column % 2 == 1, entries[column].times(&minor(entries, size, 0, column)))
        }),
    )
}

fn minor(entries: &[Written], size: usize, row: usize, column: usize) -> Written {
    let others = (0..size * size).filter(|index| index / size != row && index % size != column);
    determinant(&Vec::from_iter(others.map(|index| entries[index].clone())), size - 1)
}

/// The entry of the inverse times the determinant.
pub fn adjugate(entries: &[Written], size: usize, row: usize, column: usize) -> Written {
    Written::sum([((row + column) % 2 == 1, minor(entries, size, column, row))])
}

/// The size and the determinant of some rows.
pub type Block = (usize, Written);

/// The coefficient of each unknown, and under `None` the rest.
#[derive(Clone, Debug, Default)]
pub struct Affine(BTreeMap<Option<Var>, Written>);

impl Affine {
    /// `None` if the form is not plainly linear in the unknowns.
    pub fn of(
        written: &Written,
        unknowns: &[Var],
        symbols: &Symbols,
        memo: &mut Memo<Option<Self>>,
    ) -> Option<Self> {
        if let Some(done) = memo.get(written) {
            return done;
        }
        let affine: Option<Self> = Self::anew(written, unknowns, symbols, memo);
        memo.keep(written, affine)
    }

    fn anew(
        written: &Written,
        unknowns: &[Var],
        symbols: &Symbols,
        memo: &mut Memo<Option<Self>>,
    ) -> Option<Self> {
        let is_fixed = |part: &Written| !part.mentions(unknowns, symbols);
        let mut inner = |part: &Written| Self::of(part, unknowns, symbols, memo);
        match written.form() {
            _ if is_fixed(written) => Some(Self([(None, written.clone())].into())),
            Form::Symbol(var) => Some(Self([(Some(*var), Written::number(1))].into())),
            Form::Sum(terms) => {
                let mut sums: BTreeMap<Option<Var>, Vec<(bool, Written)>> = BTreeMap::new();
                for (negative, term) in terms {
                    for (key, part) in inner(term)?.0 {
                        sums.entry(key).or_default().push((*negative, part));
                    }
                }
                Some(Self(
                    sums.into_iter().map(|(key, terms)| (key, Written::sum(terms))).collect(),
                ))
            }
            Form::Product(a, b) if is_fixed(a) => Some(inner(b)?.map(|part| a.times(part))),
            Form::Product(a, b) if is_fixed(b) => Some(inner(a)?.map(|part| part.times(b))),
            Form::Quotient(a, b) if is_fixed(b) => Some(inner(a)?.map(|part| part.over(b))),
            Form::Solved(_, route) => inner(route),
            _ => None,
        }
    }

    fn map(&self, change: impl Fn(&Written) -> Written) -> Self {
        Self(self.0.iter().map(|(key, part)| (*key, change(part))).collect())
    }

    fn get(&self, key: Option<Var>) -> Written {
        self.0.get(&key).cloned().unwrap_or_else(|| Written::number(0))
    }

    /// The parts that `equation`, its canonical form, does not show to be zero.
    fn like(equation: &Equation, part: impl Fn(Option<Var>) -> Written) -> Self {
        let rest = (!equation.constant.is_zero()).then_some(None);
        Self(
            equation
                .coefficients
                .keys()
                .copied()
                .map(Some)
                .chain(rest)
                .map(|key| (key, part(key)))
                .collect(),
        )
    }

    /// The same row, without the parts that its canonical form shows to be zero.
    pub fn trimmed(&self, equation: &Equation) -> Self {
        Self::like(equation, |key| self.get(key))
    }

    fn unknowns(&self) -> impl Iterator<Item = Var> + '_ {
        self.0.keys().flatten().copied()
    }

    /// Solves independent rows by Cramer's rule, in blocks that share no unknown, and also gives
    /// each block's size and determinant. `None` if a block is too large, or is not square.
    pub fn by_cramer(mut rows: Vec<Self>) -> Option<(BTreeMap<Var, Written>, Vec<Block>)> {
        let (mut values, mut determinants) = (BTreeMap::new(), Vec::new());
        while !rows.is_empty() {
            let mut block: Vec<Self> = vec![rows.remove(0)];
            let mut unknowns: BTreeSet<Var> = block[0].unknowns().collect();
            while let Some(next) =
                rows.iter().position(|row| row.unknowns().any(|var| unknowns.contains(&var)))
            {
                unknowns.extend(rows[next].unknowns());
                block.push(rows.remove(next));
            }
            if block.len() != unknowns.len() || block.len() > LARGEST_BY_COFACTORS {
                return None;
            }

            let with_rest_for = |replaced: Option<Var>| {
                let keys = unknowns.iter().map(|&var| Some(var).filter(|_| Some(var) != replaced));
                let entries = block.iter().flat_map(|row| keys.clone().map(|key| row.get(key)));
                determinant(&Vec::from_iter(entries), block.len())
            };
            let divisor: Written = with_rest_for(None);
            for &var in &unknowns {
                values.insert(var, with_rest_for(Some(var)).negated().over(&divisor));
            }
            determinants.push((block.len(), divisor));
        }
        Some((values, determinants))
    }

    /// Repeats the eliminations on `rows`, which are the equations as written, each equal to zero.
    /// `None` if one that is needed has no written form.
    pub fn by_elimination(
        mut rows: Vec<Option<Self>>,
        steps: &[Elimination],
    ) -> Option<BTreeMap<Var, Written>> {
        for step in steps {
            let (pivot_row, key): (Self, Option<Var>) =
                (rows[step.equation].clone()?, Some(step.unknown));
            for (index, equation) in &step.rewritten {
                rows[*index] = rows[*index].take().map(|row| {
                    let multiple: Written = row.get(key).over(&pivot_row.get(key));
                    Self::like(equation, |key| {
                        row.get(key).minus(&multiple.times(&pivot_row.get(key)))
                    })
                });
            }
        }

        let mut values: BTreeMap<Var, Written> = BTreeMap::new();
        for step in steps.iter().rev() {
            let row: &Self = rows[step.equation].as_ref()?;
            let mut terms = vec![(true, row.get(None))];
            for var in step.rest.coefficients.keys() {
                terms.push((true, row.get(Some(*var)).times(values.get(var)?)));
            }
            values.insert(step.unknown, Written::sum(terms).over(&row.get(Some(step.unknown))));
        }
        Some(values)
    }
}

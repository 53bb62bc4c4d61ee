//! Solves a linear system by substitution, and keeps the working as data.
//!
//! numerica's `Matrix::solve` gives the answer but not the route, nor which equations conflict.

use super::{Domain, Ratio, Signs, Symbols, Var};
use std::collections::{BTreeMap, BTreeSet};

/// The sum of each coefficient times its unknown equals `constant`. No coefficient is zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub coefficients: BTreeMap<Var, Ratio>,
    pub constant: Ratio,
}

/// One equation solved for one unknown, which is then put into the others.
#[derive(Clone, Debug)]
pub struct Elimination {
    pub equation: usize,
    pub unknown: Var,
    pub pivot: Ratio,
    /// `unknown` equals the constant minus these terms.
    pub rest: Equation,
    pub rewritten: Vec<(usize, Equation)>,
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub eliminations: Vec<Elimination>,
    pub values: BTreeMap<Var, Ratio>,
}

#[derive(Debug)]
pub enum Failure {
    /// No proper subset of these equations conflicts. Together they need `residue` to be zero.
    Conflict { equations: BTreeSet<usize>, residue: Ratio },
    /// `free` may be chosen at will, and `dependent` would follow from the choice.
    Undetermined { free: Vec<Var>, dependent: Vec<Var> },
}

struct Row {
    index: usize,
    equation: Equation,
    /// The multiples of the original equations that add up to this one.
    origin: BTreeMap<usize, Ratio>,
}

pub fn solve(
    equations: &[Equation],
    unknowns: &[Var],
    domain: &Domain,
    symbols: &Symbols,
) -> Result<Solution, Failure> {
    let is_zero = |value: &Ratio| domain.is_zero(value, symbols);
    let row = |(index, equation): (usize, &Equation)| Row {
        index,
        equation: equation.clone(),
        origin: [(index, Ratio::one())].into(),
    };

    let mut rows: Vec<Row> = equations.iter().enumerate().map(row).collect();
    let mut eliminations: Vec<Elimination> = Vec::new();
    loop {
        let impossible = rows
            .iter()
            .filter(|row| row.equation.coefficients.is_empty() && !is_zero(&row.equation.constant));
        if let Some(row) = impossible.min_by_key(|row| row.origin.len()) {
            return Err(Failure::Conflict {
                equations: row.origin.keys().copied().collect(),
                residue: row.equation.constant.clone(),
            });
        }

        rows.retain(|row| !row.equation.coefficients.is_empty());
        let Some((position, unknown)) = choose_pivot(&rows, domain, symbols) else { break };
        let Row { index, mut equation, origin } = rows.remove(position);
        let pivot: Ratio = equation.coefficients.remove(&unknown).expect("the pivot is in its row");
        let scale: Ratio = pivot.reciprocal().expect("no coefficient is zero");

        let mut rewritten: Vec<(usize, Equation)> = Vec::new();
        for row in &mut rows {
            let Some(coefficient) = row.equation.coefficients.remove(&unknown) else { continue };
            let multiple = &coefficient * &scale;
            subtract(&mut row.equation.coefficients, &multiple, &equation.coefficients, &is_zero);
            subtract(&mut row.origin, &multiple, &origin, &is_zero);
            row.equation.constant = &row.equation.constant - &(&multiple * &equation.constant);
            // The working is kept, so its memory counts as work.
            super::budget::spend(12 * (row.equation.coefficients.len() + origin.len()));
            rewritten.push((row.index, row.equation.clone()));
        }

        let coefficients =
            equation.coefficients.iter().map(|(&var, value)| (var, value * &scale)).collect();
        let rest = Equation { coefficients, constant: &equation.constant * &scale };
        eliminations.push(Elimination { equation: index, unknown, pivot, rest, rewritten });
    }

    let values: BTreeMap<Var, Ratio> = substitute_back(&eliminations);
    let free: Vec<Var> = unknowns.iter().copied().filter(|var| !values.contains_key(var)).collect();
    if free.is_empty() {
        return Ok(Solution { eliminations, values });
    }

    let loose =
        values.iter().filter(|(_, value)| value.vars().iter().any(|var| free.contains(var)));
    Err(Failure::Undetermined { dependent: loose.map(|(&var, _)| var).collect(), free })
}

/// Prefers a pivot that cannot vanish, then the shortest equation, then the simplest pivot.
fn choose_pivot(rows: &[Row], domain: &Domain, symbols: &Symbols) -> Option<(usize, Var)> {
    let mut candidates: Vec<(usize, Var, &Ratio)> = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        candidates
            .extend(row.equation.coefficients.iter().map(|(&var, pivot)| (position, var, pivot)));
    }
    super::budget::spend(candidates.len());
    candidates.sort_by_cached_key(|&(position, _, pivot)| {
        (rows[position].equation.coefficients.len(), pivot.term_count(), pivot.vars().len())
    });
    let safe = candidates
        .iter()
        .find(|candidate| domain.signs(candidate.2, symbols).within(Signs::NOT_ZERO));
    safe.or(candidates.first()).map(|&(position, var, _)| (position, var))
}

fn subtract<K: Ord + Copy>(
    from: &mut BTreeMap<K, Ratio>,
    multiple: &Ratio,
    of: &BTreeMap<K, Ratio>,
    is_zero: &impl Fn(&Ratio) -> bool,
) {
    for (&key, value) in of {
        let difference = &from.remove(&key).unwrap_or_else(Ratio::zero) - &(multiple * value);
        if !is_zero(&difference) {
            from.insert(key, difference);
        }
    }
}

fn substitute_back(eliminations: &[Elimination]) -> BTreeMap<Var, Ratio> {
    let mut values: BTreeMap<Var, Ratio> = BTreeMap::new();
    for step in eliminations.iter().rev() {
        let value = step.rest.coefficients.iter().fold(
            step.rest.constant.clone(),
            |value, (var, coefficient)| {
                &value - &(coefficient * values.get(var).unwrap_or(&Ratio::var(*var)))
            },
        );
        values.insert(step.unknown, value);
    }
    values
}

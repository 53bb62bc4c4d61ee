//! Solves a linear system by substitution, and keeps the working as data.
//!
//! numerica's `Matrix::solve` gives the answer but not the route, nor which equations conflict.

use super::proof::Fact;
use super::{Domain, Poly, Ratio, Signs, Symbols, Var, budget, minors};
use std::collections::BTreeMap;

/// Once a coefficient is longer than this, the working is no use to a reader, and is about to
/// swell.
const MOST_TERMS_IN_A_STEP: usize = 40;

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
    /// There are none if it was found by Cramer's rule.
    pub eliminations: Vec<Elimination>,
    /// The solution is the only one wherever this is not zero.
    pub determinant: Ratio,
    pub values: BTreeMap<Var, Ratio>,
}

#[derive(Debug)]
pub enum Failure {
    /// No proper subset of these equations conflicts. Times these multipliers, they add up to
    /// one without unknowns that is not shown to hold.
    Conflict { multipliers: BTreeMap<usize, Ratio> },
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
    let mut has_swollen = false;
    loop {
        let mut coefficients = rows.iter().flat_map(|row| row.equation.coefficients.values());
        if !has_swollen
            && rows.len() > 1
            && coefficients.any(|each| each.term_count() > MOST_TERMS_IN_A_STEP)
        {
            has_swollen = true;
            if let Ok(Some(solution)) = budget::within(budget::MAX_WORK / 2, || {
                by_cramers_rule(equations, unknowns, &is_zero)
            }) {
                return Ok(solution);
            }
        }

        let impossible = rows
            .iter()
            .filter(|row| row.equation.coefficients.is_empty() && !is_zero(&row.equation.constant));
        if let Some(row) = impossible.min_by_key(|row| row.origin.len()) {
            return Err(Failure::Conflict { multipliers: row.origin.clone() });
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
            budget::spend(12 * (row.equation.coefficients.len() + origin.len()));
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
        // The pivots' product is the determinant, so the solution needs only what does not cancel
        // in it.
        let determinant =
            eliminations.iter().fold(Ratio::one(), |product, step| &product * &step.pivot);
        return Ok(Solution { eliminations, determinant, values });
    }

    let loose =
        values.iter().filter(|(_, value)| value.vars().iter().any(|var| free.contains(var)));
    Err(Failure::Undetermined { dependent: loose.map(|(&var, _)| var).collect(), free })
}

/// The sum of the equations times these multipliers, with the multipliers' denominators cleared, as
/// the fact that a value is zero.
pub fn consequence(equations: &[Equation], multipliers: &BTreeMap<usize, Ratio>) -> Fact {
    let cleared = minors::cleared(&Vec::from_iter(multipliers.values().cloned())).0;
    let multiples = multipliers.keys().zip(cleared).map(|(&index, multiplier)| {
        let Equation { coefficients, constant } = &equations[index];
        let terms = coefficients.iter().map(|(&var, coefficient)| coefficient * &Ratio::var(var));
        let difference = &Ratio::sum(&Vec::from_iter(terms)) - constant;
        Fact::supposing(&difference, Signs::ZERO).scaled(&multiplier)
    });
    Fact::sum(&Vec::from_iter(multiples))
}

/// `None` unless the system is square and has one solution.
fn by_cramers_rule(
    equations: &[Equation],
    unknowns: &[Var],
    is_zero: &impl Fn(&Ratio) -> bool,
) -> Option<Solution> {
    if equations.len() != unknowns.len() || unknowns.len() >= minors::MOST_COLUMNS {
        return None;
    }
    let row = |equation: &Equation| {
        let coefficients = unknowns
            .iter()
            .map(|var| equation.coefficients.get(var).cloned().unwrap_or_else(Ratio::zero));
        minors::cleared(&Vec::from_iter(coefficients.chain([-&equation.constant]))).0
    };
    let rows: Vec<Vec<Poly>> = equations.iter().map(row).collect();

    // Each row is perpendicular to the cofactors, and to the solution with a 1 after it.
    let mut cofactors: Vec<Poly> =
        minors::cofactors(rows.iter().map(Vec::as_slice), unknowns.len() + 1);
    let determinant =
        Some(Ratio::from(cofactors.pop()?)).filter(|determinant| !is_zero(determinant))?;
    let values = unknowns
        .iter()
        .zip(&cofactors)
        .map(|(&var, cofactor)| Some((var, Ratio::new(cofactor, determinant.numerator())?)));
    Some(Solution { eliminations: Vec::new(), values: values.collect::<Option<_>>()?, determinant })
}

/// Prefers a pivot that cannot vanish, then the shortest equation, then the simplest pivot.
fn choose_pivot(rows: &[Row], domain: &Domain, symbols: &Symbols) -> Option<(usize, Var)> {
    let mut candidates: Vec<(usize, Var, &Ratio)> = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        candidates
            .extend(row.equation.coefficients.iter().map(|(&var, pivot)| (position, var, pivot)));
    }
    budget::spend(candidates.len());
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

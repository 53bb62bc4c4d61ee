//! Non-negative least squares, by Lawson and Hanson's method.
//!
//! The systems here are very degenerate, which stalls a simplex and does not trouble this. It uses
//! only operations that IEEE 754 rounds exactly, so every machine finds the same proof.

use crate::algebra::numeric::dot;
use crate::algebra::{Orthogonalised, budget};

const NEGLIGIBLE: f64 = 1e-10;
/// About this many float operations take as long as one operation on terms.
const FLOPS_PER_WORK: usize = 64;

/// The rows that are not zero, and their entries.
pub type Column = Vec<(usize, f64)>;

/// False if the column depends on the others.
fn push(chosen: &mut Orthogonalised, column: &Column, height: usize) -> bool {
    budget::spend(4 * height * chosen.basis.len() / FLOPS_PER_WORK);
    let mut dense = vec![0.0; height];
    column.iter().for_each(|&(row, entry)| dense[row] = entry);
    chosen.push(&dense, NEGLIGIBLE).is_ok()
}

/// Columns of which a positive combination is, to rounding, the first unit vector.
pub fn nonnegative_support(mut columns: Vec<Column>, height: usize) -> Option<Vec<usize>> {
    for column in &mut columns {
        let length = column.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        column.iter_mut().for_each(|entry| entry.1 /= length);
    }

    let entries: usize = columns.iter().map(Vec::len).sum();

    let mut chosen: Vec<(usize, f64)> = Vec::new();
    let mut factorisation = Orthogonalised::default();
    for _ in 0..6 * height {
        let mut residual: Vec<f64> = vec![0.0; height];
        residual[0] = 1.0;
        for &(index, weight) in &chosen {
            columns[index].iter().for_each(|&(row, entry)| residual[row] -= weight * entry);
        }

        let distance = dot(&residual, &residual).sqrt();
        if distance < NEGLIGIBLE {
            return Some(
                chosen.iter().filter(|each| each.1 > NEGLIGIBLE).map(|each| each.0).collect(),
            );
        }

        budget::spend(1 + 2 * entries / FLOPS_PER_WORK);
        let gain =
            |column: &Column| column.iter().map(|&(row, entry)| entry * residual[row]).sum::<f64>();
        let (best, gain) =
            columns.iter().map(gain).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
        if gain.is_nan()
            || gain < NEGLIGIBLE * distance
            || !push(&mut factorisation, &columns[best], height)
        {
            return None;
        }

        chosen.push((best, 0.0));

        // Move toward the unconstrained optimum, and drop each column whose weight reaches zero.
        loop {
            let target = factorisation.basis.iter().map(|direction| direction[0]);
            let optimum = factorisation.weights(target.collect());
            let limits =
                chosen.iter().zip(&optimum).enumerate().filter(|(_, (_, goal))| **goal <= 0.0);
            let blocked = limits
                .map(|(place, (now, goal))| (place, now.1 / (now.1 - goal).max(f64::MIN_POSITIVE)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let step = blocked.map_or(1.0, |blocked| blocked.1);
            chosen.iter_mut().zip(&optimum).for_each(|(now, goal)| now.1 += step * (goal - now.1));

            let Some((place, _)) = blocked else { break };
            chosen.remove(place);
            factorisation.truncate(place);
            if !chosen[place..]
                .iter()
                .all(|each| push(&mut factorisation, &columns[each.0], height))
            {
                return None;
            }
        }
    }

    None
}

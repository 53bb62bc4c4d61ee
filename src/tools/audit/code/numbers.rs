//! Compares the code's numbers with the family's, where no formula was found for them.

use super::Storage;
use super::recover::Observations;
use crate::algebra::{Floats, Ratio};
use crate::base::error::Error;
use crate::camera::{Convention, Definitions};
use crate::language::derivation::Export;
use crate::tools::audit::pairing::{Position, rarity};
use indexmap::IndexMap;
use serde::Serialize;

/// The family is evaluated at this many points in each convention, so more would be slow.
const POINTS: usize = 120;
/// A convention whose domain holds fewer of the points is not judged.
const LEAST_POINTS: usize = 10;
/// The relative error that rounding may have left in the arguments, and in the result.
const ROUNDING: f64 = 1e-5;
/// The arguments are given this relative error, about that of f32, to see how an entry magnifies it.
const PERTURBATION: f64 = 1e-7;
/// An entry near zero is judged as one of this size, since it may be a difference of larger terms.
const LEAST_SIZE: f64 = 0.1;

pub struct Comparison {
    /// The convention that was asked for, or else the closest.
    pub convention: Option<Convention>,
    pub searched: bool,
    pub fits: Vec<Convention>,
    pub differences: Vec<Difference>,
}

/// Where one entry is farthest off.
#[derive(Clone, Serialize)]
pub struct Difference {
    #[serde(rename = "entry")]
    pub position: Position,
    pub input: IndexMap<String, f64>,
    pub expected: f64,
    pub found: f64,
}

pub fn compare(
    observations: &Observations,
    references: &[Definitions],
    export: Option<&str>,
    storages: &[Storage],
    searched: bool,
) -> Result<(Storage, Comparison), Error> {
    let mut outcomes: Vec<(Storage, &Definitions, Vec<Difference>)> = Vec::new();
    for reference in references {
        let export = reference.export_or_main(export)?;
        let judged = storages.iter().filter_map(|&storage| {
            Some((storage, reference, differences(observations, export, reference, storage)?))
        });
        outcomes.extend(judged);
    }

    let distance =
        |(_, reference, differences): &&(Storage, &Definitions, Vec<Difference>)| match differences
            .len()
        {
            0 => 0,
            count => count + reference.convention.as_ref().map_or(0, rarity),
        };
    let Some((storage, reference, differences)) = outcomes.iter().min_by_key(distance) else {
        return Err(Error::input(
            "no formula fits the code, and its numbers cannot be compared with the family's",
        )
        .hint("pass each argument that the export depends on; `frusta list` names them"));
    };

    let fitting = outcomes.iter().filter(|outcome| outcome.0 == *storage && outcome.2.is_empty());
    let fits: Vec<Convention> =
        fitting.filter_map(|outcome| outcome.1.convention.clone()).collect();
    Ok((
        *storage,
        Comparison {
            convention: reference.convention.clone(),
            searched,
            fits,
            differences: differences.clone(),
        },
    ))
}

/// `None` if too few of the points can be judged.
fn differences(
    observations: &Observations,
    export: &Export,
    reference: &Definitions,
    storage: Storage,
) -> Option<Vec<Difference>> {
    let (context, symbols) = (&reference.context, &reference.context.symbols);
    let mut worst: Vec<Option<(f64, Difference)>> = vec![None; export.value.entries().len()];
    let mut judged: usize = 0;
    for (input, numbers) in observations.points.iter().take(POINTS) {
        let named = || observations.names.iter().cloned().zip(input.iter().copied());
        let var =
            |name: &str| export.arguments.iter().copied().find(|&var| context.alias(var) == name);
        let mut point: Floats =
            named().filter_map(|(name, value)| Some((var(&name)?, value))).collect();
        let mut constraints = export.preconditions.iter().map(|each| each.constraint());
        if constraints.any(|each| {
            point
                .evaluate(&each.value, symbols)
                .sign()
                .is_some_and(|sign| !sign.within(each.allowed))
        }) {
            continue;
        }

        let mut blurred = point.clone().blurred(
            point.assigned().map(|(var, value)| (var, PERTURBATION * value.abs())).collect(),
        );
        let expected = Vec::from_iter(
            export.value.entries().iter().map(|entry: &Ratio| blurred.evaluate(entry, symbols)),
        );
        if expected.iter().any(|each| !each.value.is_finite()) {
            continue;
        }

        judged += 1;

        for ((position, expected), worst) in export.value.positions().zip(expected).zip(&mut worst)
        {
            let found: f64 = numbers[storage.index(position, export.value.shape())];
            let tolerance =
                ROUNDING * (expected.value.abs().max(LEAST_SIZE) + expected.error / PERTURBATION);
            let excess: f64 = if found.is_nan() {
                f64::INFINITY
            } else {
                (found - expected.value).abs() / tolerance
            };
            if excess > worst.as_ref().map_or(1.0, |each| each.0) {
                *worst = Some((
                    excess,
                    Difference {
                        position,
                        input: named().collect(),
                        expected: expected.value,
                        found,
                    },
                ));
            }
        }
    }

    (judged >= LEAST_POINTS).then(|| worst.into_iter().flatten().map(|each| each.1).collect())
}

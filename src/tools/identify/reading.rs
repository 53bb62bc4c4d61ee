//! Reads a printed matrix as one family in one convention.

use super::arguments::{self, Argument, Preferences};
use super::families::Families;
use super::intrinsics::Intrinsics;
use super::printed::Printed;
use super::round::roundest;
use super::split::Extras;
use super::volume::{self, Volume};
use super::{Known, Order};
use crate::algebra::nearest_f64;
use crate::algebra::numeric::{self, Matrix, dot};
use crate::camera::{self, Convention, Flags};
use std::cell::Cell;

/// Some engines stop the horizon this far short of the far depth, so that rounding cannot clip it.
const LARGEST_EPSILON: f64 = 1e-5;
/// A distance that the user gives may itself be rounded.
const GIVEN_WITHIN: f64 = 0.005;

#[derive(Clone, Debug)]
pub struct Reading {
    /// As `frusta eval` takes it.
    pub family: String,
    pub order: Order,
    pub convention: Convention,
    pub arguments: Vec<Argument>,
    /// The far distances that the digits allow.
    pub far_range: [f64; 2],
    /// The angles from the left edge to the right and from the bottom to the top, for a
    /// perspective.
    pub field_of_view: Option<[f64; 2]>,
    pub intrinsics: Option<Intrinsics>,
    /// How many of the image's two axes are mirrored.
    pub mirrorings: usize,
    /// Its near plane is not square to the view.
    pub is_tilted: bool,
    pub agrees_with_known: bool,
    /// How far the horizon stops short of the far depth.
    pub epsilon: Option<f64>,
    pub extras: Extras,
}

/// What may be a projection, and what was taken out of the paste to leave it.
pub struct Candidate {
    printed: Printed,
    order: Order,
    extras: Extras,
    inverse: Matrix,
    nudged: Vec<Matrix>,
    /// A family that is too simple for the matrix in one convention is so in the others.
    simplest: Cell<usize>,
}

/// What a candidate sees in one convention, and how sure the digits make that.
struct Measured {
    parallel: bool,
    tilted: bool,
    best: Volume,
    nudged: Vec<Volume>,
    plane: [f64; 4],
}

impl Candidate {
    /// `None` if the matrix is singular or not finite.
    pub fn new(printed: Printed, order: Order, extras: Extras) -> Option<Self> {
        let (inverse, nudged) = (numeric::inverse(&printed.entries)?, printed.nudged_inverses());
        Some(Self { printed, order, extras, inverse, nudged, simplest: Cell::new(0) })
    }

    /// The least mirrored readings. Every upright view is also the mirror image of one in the
    /// convention with y the other way. The conventions have a far plane, which a reading may drop.
    pub fn readings(
        &self,
        conventions: &[Convention],
        families: &Families,
        known: &Known,
    ) -> Vec<Reading> {
        let with = |mirrorings: usize| {
            let read = |finite: &Convention| {
                self.read(finite, mirrorings, families, known).or_else(|| {
                    let (plain, epsilon) = self.without_epsilon(finite)?;
                    Some(Reading {
                        epsilon: Some(epsilon),
                        ..plain.read(finite, mirrorings, families, known)?
                    })
                })
            };
            Vec::from_iter(conventions.iter().filter_map(read))
        };
        (0..=2).map(with).find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn without_epsilon(&self, finite: &Convention) -> Option<(Self, f64)> {
        let (mut printed, ahead) = (self.printed.clone(), finite.axis_vectors()[2]);
        let epsilon = nearest_f64(&finite.ndc_far) - dot(&printed.entries[2], &ahead);
        let stops_short = epsilon != 0.0 && (epsilon < 0.0) == finite.is_reversed();
        if volume::is_parallel(&printed.entries) || !stops_short || epsilon.abs() > LARGEST_EPSILON
        {
            return None;
        }

        (0..3).for_each(|column| printed.entries[2][column] += epsilon * ahead[column]);
        printed.slack[2][3] += (epsilon * printed.entries[2][3]).abs();
        Some((Self::new(printed, self.order, self.extras.clone())?, epsilon.abs()))
    }

    fn read(
        &self,
        finite: &Convention,
        mirrorings: usize,
        families: &Families,
        known: &Known,
    ) -> Option<Reading> {
        let entries: &Matrix = &self.printed.entries;
        let parallel = volume::is_parallel(entries);
        // Deriving is the slow part, so what is plainly impossible stops before it.
        let weight: [f64; 4] = if parallel {
            [0.0, 0.0, 0.0, 1.0]
        } else {
            let [x, y, z] = finite.axis_vectors()[2];
            [x, y, z, 0.0]
        };
        if !families.is_chosen
            && !self.printed.allows(&[&entries.as_flattened()[..12], &weight].concat())
        {
            return None;
        }
        let measured = Measured {
            parallel,
            tilted: volume::is_tilted(entries, finite),
            best: volume::measure(&self.inverse, parallel, finite),
            nudged: self
                .nudged
                .iter()
                .map(|inverse| volume::measure(inverse, parallel, finite))
                .collect(),
            plane: volume::near_plane(entries, finite),
        };
        if measured.mirrorings() != mirrorings || !families.is_chosen && !measured.is_a_view() {
            return None;
        }

        let is_infinite = measured.far(known).is_infinite();
        let fars: &[bool] =
            if families.is_chosen { &[is_infinite, !is_infinite] } else { &[is_infinite] };
        let preferences: Preferences = measured.preferences(known);
        let (index, convention, arguments) = fars.iter().find_map(|&infinite_far| {
            let convention =
                camera::convention(&Flags { infinite_far, ..finite.flags.clone() }).ok()?;
            let looser =
                (measured.tilted && infinite_far).then(|| self.printed.with_looser_depth_row());
            (self.simplest.get()..families.sources.len()).find_map(|index| {
                let family = families.get(index, &convention)?;
                let mut printings = [&self.printed].into_iter().chain(&looser);
                let arguments = printings
                    .find_map(|printed| arguments::solve(&family, printed, &preferences))?;
                Some((index, convention.clone(), arguments))
            })
        })?;
        self.simplest.set(index);

        let (source, [left, right, bottom, top]) =
            (&families.sources[index], measured.best.edges.map(f64::atan));
        let near_range: [f64; 2] = measured.range(&|volume| volume.near, 1.0);
        Some(Reading {
            family: if source.is_built_in { source.stem() } else { source.name.clone() },
            order: self.order,
            arguments,
            far_range: measured.far_range(1.0),
            field_of_view: (!parallel).then(|| [right - left, top - bottom].map(f64::abs)),
            intrinsics: if parallel {
                None
            } else {
                known.viewport.map(|size| Intrinsics::of_projection(&self.printed, finite, size))
            },
            mirrorings,
            is_tilted: measured.tilted,
            agrees_with_known: nearly_within(known.far, measured.far_range(1.0))
                && (measured.tilted || nearly_within(known.near, near_range)),
            convention,
            epsilon: None,
            extras: self.extras.clone(),
        })
    }
}

fn nearly_within(given: Option<f64>, [low, high]: [f64; 2]) -> bool {
    given.is_none_or(|given| {
        let (smaller, larger) = (given * (1.0 - GIVEN_WITHIN), given * (1.0 + GIVEN_WITHIN));
        low <= smaller.max(larger) && smaller.min(larger) <= high
    })
}

fn if_within(given: Option<f64>, [low, high]: [f64; 2]) -> Option<f64> {
    given.filter(|given| (low..=high).contains(given))
}

impl Measured {
    /// What the digits allow of a quantity, narrowed to the fraction `share`.
    fn range(&self, of: &dyn Fn(&Volume) -> f64, share: f64) -> [f64; 2] {
        let best: f64 = of(&self.best);
        let spread: f64 = self.nudged.iter().map(|other| (of(other) - best).abs()).sum();
        [best - share * spread, best + share * spread]
    }

    fn far_range(&self, share: f64) -> [f64; 2] {
        let [low, high] = self.range(&|volume| volume.far, share);
        if self.parallel {
            [low, high]
        } else {
            [high, low]
                .map(|reciprocal| if reciprocal > 0.0 { 1.0 / reciprocal } else { f64::INFINITY })
        }
    }

    /// Infinite, unless the digits point to a distance, or the user gives one that they allow.
    fn far(&self, known: &Known) -> f64 {
        match if_within(known.far, self.far_range(1.0)) {
            Some(given) => given,
            None if self.parallel => self.best.far,
            None if self.far_range(if self.tilted { 1.0 } else { 1e-6 })[1].is_infinite() => {
                f64::INFINITY
            }
            None => 1.0 / self.best.far,
        }
    }

    fn preferences(&self, known: &Known) -> Preferences {
        let near = if self.tilted {
            known.near
        } else {
            if_within(known.near, self.range(&|volume| volume.near, 1.0))
        };
        let given = [("near", near), ("far", if_within(known.far, self.far_range(1.0)))];
        let mut defaults = Vec::from_iter(
            ["width", "height"].into_iter().zip(known.viewport.into_iter().flatten()),
        );
        if self.tilted {
            // Any near distance below far serves, and the plane's offset is that of a unit normal.
            let (far, offset) = (self.far(known), self.plane[3]);
            defaults.push(("near", roundest((far / 10.0).min(1.0), [0.0, far])));
            defaults.push((
                "",
                roundest(offset, [1.0 + 1e-7, 1.0 - 1e-7].map(|factor| factor * offset)),
            ));
        }
        Preferences {
            given: given.into_iter().filter_map(|(name, value)| Some((name, value?))).collect(),
            defaults,
            far_is_reciprocal: !self.parallel,
        }
    }

    /// Whether the near plane is ahead of the eye, and the far plane beyond it.
    fn is_a_view(&self) -> bool {
        let Volume { near, far, .. } = self.best;
        let far_is_ahead = self.range(&|volume| volume.far, 1.0)[1] >= 0.0;
        match (self.parallel, self.tilted) {
            (true, _) => near < far,
            (_, true) => far_is_ahead && self.plane[3] < 0.0,
            _ => near > 0.0 && far_is_ahead && near * far < 1.0,
        }
    }

    /// Pixels that count down from a top of 0 are too usual to count as mirrored.
    fn mirrorings(&self) -> usize {
        let [left, right, bottom, top] = self.best.edges;
        let counts_down = self.parallel && top.abs() < 1e-3 * bottom;
        usize::from(left > right) + usize::from(bottom > top && !counts_down)
    }
}

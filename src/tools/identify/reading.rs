//! Reads a printed matrix as one family in one convention, and confirms that with the derived
//! formula.

use super::Known;
use super::printed::Printed;
use super::round::{Typed, angle, plain, ratio, roundest};
use super::volume::{self, Volume};
use crate::algebra::nearest_f64;
use crate::algebra::numeric::{self, Matrix, dot};
use crate::camera;
use crate::kernel::{self, FloatType};
use crate::language::convention::{Convention, Flags};
use crate::language::derivation::{Extent, derive, library};

/// How much of its range a value may use to become a rounder number, tried in turn.
const RANGE_SHARES: [f64; 9] = [1.0, 0.5, 0.25, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 0.0];
/// Some engines stop the horizon this far short of the far depth, so that rounding cannot clip it.
const LARGEST_EPSILON: f64 = 1e-5;
/// A distance that the user gives may itself be rounded.
const GIVEN_WITHIN: f64 = 0.005;

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: String,
    pub value: f64,
    /// As `frusta eval` takes it.
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub family: &'static str,
    pub convention: Convention,
    pub arguments: Vec<Argument>,
    /// The far distances that the digits allow.
    pub far_range: [f64; 2],
    /// The angles from the left edge to the right and from the bottom to the top, for a
    /// perspective.
    pub field_of_view: Option<[f64; 2]>,
    pub agrees_with_known: bool,
    /// How far the horizon stops short of the far depth.
    pub epsilon: Option<f64>,
}

/// A printed matrix in one storage order.
pub struct Candidate {
    printed: Printed,
    inverse: Matrix,
    nudged: Vec<Matrix>,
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
    pub fn new(printed: Printed) -> Option<Self> {
        Some(Self {
            inverse: numeric::inverse(&printed.entries)?,
            nudged: printed.nudged_inverses(),
            printed,
        })
    }

    /// `finite` has a far plane. The reading drops it if the matrix has none.
    pub fn read(&self, finite: &Convention, known: &Known) -> Option<Reading> {
        self.read_as_printed(finite, known).or_else(|| self.read_without_epsilon(finite, known))
    }

    fn read_without_epsilon(&self, finite: &Convention, known: &Known) -> Option<Reading> {
        let (mut printed, ahead): (Printed, [f64; 3]) =
            (self.printed.clone(), finite.axis_vectors()[2]);
        let epsilon = nearest_f64(&finite.ndc_far) - dot(&printed.entries[2], &ahead);
        if volume::is_parallel(&printed.entries)
            || epsilon == 0.0
            || epsilon.abs() > LARGEST_EPSILON
            || (epsilon < 0.0) != finite.is_reversed()
        {
            return None;
        }

        (0..3).for_each(|column| printed.entries[2][column] += epsilon * ahead[column]);
        printed.slack[2][3] += (epsilon * printed.entries[2][3]).abs();
        Some(Reading {
            epsilon: Some(epsilon.abs()),
            ..Self::new(printed)?.read_as_printed(finite, known)?
        })
    }

    fn read_as_printed(&self, finite: &Convention, known: &Known) -> Option<Reading> {
        let entries: &Matrix = &self.printed.entries;
        let parallel = volume::is_parallel(entries);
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

        // Deriving is the slow part, so what is plainly impossible stops here.
        if !parallel && entries[3][3] != 0.0 {
            return None;
        }

        let family: &'static str = measured.family()?;
        let infinite_far = measured.far(known, 1.0).is_infinite();
        let convention =
            camera::convention(&Flags { infinite_far, ..finite.flags.clone() }).ok()?;
        let derivation = derive(library::built_in(family)?, &convention, Extent::Matrix).ok()?;
        let kernel = kernel::canonical(&derivation, derivation.main_export().ok()?);

        let arguments_with = |shares: [f64; 2]| -> Vec<Argument> {
            let argument = |name: &str| {
                let (value, text): Typed = measured.argument(name, known, shares);
                Argument { name: name.to_owned(), value, text }
            };
            kernel.arguments.iter().map(|each| argument(&each.name)).collect()
        };

        let printed: &Printed = if measured.tilted && infinite_far {
            &self.printed.with_looser_depth_row()
        } else {
            &self.printed
        };
        let reproduces = |arguments: &Vec<Argument>| {
            let values: Vec<f64> = arguments.iter().map(|argument| argument.value).collect();
            let computed = kernel.program(FloatType::F64).compute(&values);
            computed.meets_preconditions && printed.allows(&computed.entries)
        };

        let [left, right, bottom, top] = measured.best.edges.map(f64::atan);
        Some(Reading {
            arguments: RANGE_SHARES
                .into_iter()
                .flat_map(|depth| RANGE_SHARES.map(|edges| [depth, edges]))
                .map(arguments_with)
                .find(reproduces)?,
            far_range: measured.far_range(1.0),
            field_of_view: (!parallel).then(|| [right - left, top - bottom].map(f64::abs)),
            agrees_with_known: nearly_within(known.far, measured.far_range(1.0))
                && (measured.tilted
                    || nearly_within(known.near, measured.range(&|volume| volume.near, 1.0))),
            family,
            convention,
            epsilon: None,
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

    /// Infinite, unless the digits themselves point to a distance or the user gives one that they
    /// allow.
    fn far(&self, known: &Known, share: f64) -> f64 {
        if let Some(given) = if_within(known.far, self.far_range(1.0)) {
            return given;
        }
        if self.parallel {
            roundest(self.best.far, self.far_range(share))
        } else if self.far_range(if self.tilted { 1.0 } else { 1e-6 })[1].is_infinite() {
            f64::INFINITY
        } else {
            roundest(1.0 / self.best.far, self.far_range(share))
        }
    }

    fn near(&self, known: &Known, share: f64) -> f64 {
        if self.tilted {
            // An oblique matrix keeps no trace of the near distance, so any below far serves.
            let far: f64 = self.far(known, share);
            return known.near.unwrap_or_else(|| roundest((far / 10.0).min(1.0), [0.0, far]));
        }
        let range: [f64; 2] = self.range(&|volume| volume.near, share);
        if_within(known.near, range).unwrap_or_else(|| roundest(self.best.near, range))
    }

    /// The simplest family that could see this volume.
    fn family(&self) -> Option<&'static str> {
        let Volume { edges: [left, right, bottom, top], near, far } = self.best;
        let upright = left < right && bottom < top;
        let far_is_ahead = self.range(&|volume| volume.far, 1.0)[1] >= 0.0;
        match (self.parallel, self.tilted) {
            (true, _) => (upright && near < far).then_some("orthographic"),
            (_, true) => (upright && far_is_ahead && self.plane[3] < 0.0).then_some("oblique"),
            _ if !(near > 0.0 && far_is_ahead && near * far < 1.0) => None,
            _ if !upright => Some("xr_fov"),
            _ if left == -right && bottom == -top => Some("perspective"),
            _ => Some("frustum"),
        }
    }

    fn argument(&self, name: &str, known: &Known, [depth_share, share]: [f64; 2]) -> Typed {
        let near: f64 = self.near(known, depth_share);
        let of = |volume: &Volume| {
            from_edges(name, volume.edges, if self.parallel { 1.0 } else { near })
        };
        let (value, range): (f64, [f64; 2]) = (of(&self.best), self.range(&of, share));
        match name {
            "near" => plain(near),
            "far" => plain(self.far(known, depth_share)),
            "a" | "b" | "c" | "d" => {
                let component = self.plane[usize::from(name.as_bytes()[0] - b'a')];
                plain(roundest(
                    component,
                    [-1e-7, 1e-7].map(|step| component + step * share * component.abs()),
                ))
            }
            "aspect" => ratio(value, range),
            _ if name.starts_with("fov") || name.starts_with("angle") => angle(value, range),
            _ => plain(roundest(value, range)),
        }
    }
}

/// What the argument of that name says of the edges, which lie `scale` times their slopes out.
fn from_edges(name: &str, [left, right, bottom, top]: [f64; 4], scale: f64) -> f64 {
    match name {
        "left" => left * scale,
        "right" => right * scale,
        "bottom" => bottom * scale,
        "top" => top * scale,
        "angle_left" => left.atan(),
        "angle_right" => right.atan(),
        "angle_down" => bottom.atan(),
        "angle_up" => top.atan(),
        "fov_y" => top.atan() - bottom.atan(),
        _ => (right - left) / (top - bottom),
    }
}

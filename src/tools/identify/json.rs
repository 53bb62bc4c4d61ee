//! What `identify` found, as JSON.

use super::intrinsics::Intrinsics;
use super::reading::Reading;
use super::split::Pose;
use super::{Found, Identified, Order, Outcome};
use crate::camera::Convention;
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

/// The keys beside `matrices` sum them up, so that a paste of one matrix needs no more.
#[derive(Serialize)]
pub struct Report<'a> {
    readings: Vec<Camera<'a>>,
    notes: IndexSet<&'static str>,
    pub reason: Option<String>,
    matrices: Vec<Matrix<'a>>,
}

#[derive(Serialize)]
struct Matrix<'a> {
    lines: &'a [usize],
    readings: Vec<Camera<'a>>,
    notes: Vec<&'static str>,
    reason: Option<String>,
}

#[derive(Clone, Serialize)]
struct Camera<'a> {
    family: &'a str,
    storage: Order,
    #[serde(skip_serializing_if = "Option::is_none")]
    convention: Option<&'a Convention>,
    arguments: IndexMap<&'a str, f64>,
    /// A calibration matrix has none.
    #[serde(flatten)]
    projection: Option<Projection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intrinsics: Option<Intrinsics>,
    line: usize,
}

#[derive(Clone, Serialize)]
struct Projection {
    field_of_view: Option<[f64; 2]>,
    near: Option<f64>,
    far: Option<f64>,
    far_range: [f64; 2],
    far_is_fixed: bool,
    epsilon: Option<f64>,
    scale: f64,
    quarter_turns: usize,
    stray_corner: bool,
    command: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pose: Option<Pose>,
}

fn camera(reading: &Reading, line: usize) -> Camera<'_> {
    Camera {
        family: &reading.family,
        storage: reading.order,
        convention: Some(&reading.convention),
        arguments: reading.arguments.iter().map(|each| (&*each.name, each.value)).collect(),
        projection: Some(Projection {
            field_of_view: reading.field_of_view,
            near: reading.argument("near"),
            far: reading.argument("far"),
            far_range: reading.far_range,
            far_is_fixed: reading.is_far_fixed(),
            epsilon: reading.epsilon,
            scale: reading.extras.scale.unwrap_or(1.0),
            quarter_turns: reading.extras.quarter_turns,
            stray_corner: reading.extras.has_stray_corner,
            command: reading.command(),
            pose: reading.extras.pose,
        }),
        intrinsics: reading.intrinsics,
        line,
    }
}

fn matrix(found: &Found) -> Matrix<'_> {
    let (line, mut readings, mut reason) = (found.lines[0], Vec::new(), None);
    match &found.outcome {
        Outcome::Readings(all) => readings.extend(all.iter().map(|each| camera(each, line))),
        &Outcome::Calibration(storage, intrinsics) => readings.push(Camera {
            family: intrinsics.family(),
            storage,
            convention: None,
            arguments: intrinsics.arguments().into_iter().collect(),
            projection: None,
            intrinsics: Some(intrinsics),
            line,
        }),
        Outcome::None(why, others) => {
            reason = Some([std::slice::from_ref(why), others].concat().join("\n  "));
        }
    }
    Matrix { lines: &found.lines, readings, notes: found.notes(), reason }
}

impl Identified {
    pub fn report(&self) -> Report<'_> {
        let matrices = Vec::from_iter(self.matrices.iter().map(matrix));
        Report {
            readings: matrices.iter().flat_map(|each| each.readings.clone()).collect(),
            notes: matrices.iter().flat_map(|each| each.notes.clone()).collect(),
            reason: if self.is_projection() { None } else { matrices[0].reason.clone() },
            matrices,
        }
    }
}

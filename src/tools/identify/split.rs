//! What else a matrix may hold beside a projection: a scale, a turn of the image, or a view.

use super::Order;
use super::printed::Printed;
use super::reading::Candidate;
use super::round::roundest;
use super::volume::is_parallel;
use crate::algebra::numeric::{self, Matrix, apply, dot, matrix};
use crate::camera::Convention;

type Vector = [f64; 3];

/// A product of f32 matrices is off by this much of its terms, however small its entry.
const PRODUCT_ROUNDING: f64 = 4e-7;

#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// The matrix is this many times the projection.
    pub scale: Option<f64>,
    /// After the projection, NDC (x, y) goes to (-y, x) this many times.
    pub quarter_turns: usize,
    /// Entry [3, 3] was left at the identity's 1.
    pub has_stray_corner: bool,
    pub pose: Option<Pose>,
}

/// In the space that the matrix takes.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Pose {
    pub eye: Vector,
    pub right: Vector,
    pub up: Vector,
    pub ahead: Vector,
}

/// Each matrix that this one is a multiple of, with a w that is the distance ahead, or 1.
pub fn unscaled(printed: &Printed, order: Order) -> Vec<Candidate> {
    let row = printed.entries[3];
    let column: usize = if is_parallel(&printed.entries) {
        3
    } else {
        (0..3).max_by(|&a, &b| row[a].abs().total_cmp(&row[b].abs())).unwrap_or(2)
    };
    let (size, slack) = (row[column].abs(), printed.slack[3][column]);

    let by = |sign: f64| {
        let entry = |row: usize, column: usize| printed.entries[row][column] / (sign * size);
        let loosened = matrix(|row, column| {
            (printed.slack[row][column] + entry(row, column).abs() * slack) / size
        });
        let scale = sign * roundest(size, [size - slack, size + slack]);
        let extras = Extras { scale: Some(scale), ..Extras::default() };
        if scale == 1.0 {
            None
        } else {
            Candidate::new(Printed { entries: matrix(entry), slack: loosened }, order, extras)
        }
    };
    [1.0, -1.0].into_iter().filter_map(by).collect()
}

pub fn unturned(printed: &Printed, order: Order, quarter_turns: usize) -> Option<Candidate> {
    let Printed { mut entries, mut slack } = *printed;
    for _ in 0..quarter_turns {
        (entries[0], entries[1]) = (entries[1], entries[0].map(|entry| 0.0 - entry));
        slack.swap(0, 1);
    }
    Candidate::new(Printed { entries, slack }, order, Extras { quarter_turns, ..Extras::default() })
}

pub fn without_stray_corner(printed: &Printed, order: Order) -> Option<Candidate> {
    let mut printed = printed.clone();
    if is_parallel(&printed.entries) || std::mem::take(&mut printed.entries[3][3]) != 1.0 {
        return None;
    }
    Candidate::new(printed, order, Extras { has_stray_corner: true, ..Extras::default() })
}

fn head(row: [f64; 4]) -> Vector {
    [row[0], row[1], row[2]]
}

/// The part of a vector that is square to some unit vectors, with length 1.
fn direction(mut vector: Vector, others: &[Vector]) -> Vector {
    for other in others {
        let along = dot(&vector, other);
        vector = std::array::from_fn(|axis| vector[axis] - along * other[axis]);
    }
    vector.map(|component| component / dot(&vector, &vector).sqrt())
}

fn handedness([a, b, c]: [Vector; 3]) -> f64 {
    dot(&a, &[b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]])
        .signum()
}

/// The projection's 16 entries, then the eye, right, up and ahead, and last the scale.
///
/// The row for w gives the direction ahead, and what is left of the rows for y and x gives up and
/// right. A parallel projection has no eye, so it gets the centre of its near face.
fn factors(entries: &Matrix, parallel: bool, convention: &Convention) -> Option<[f64; 29]> {
    let ([near, far, top], axes) = (convention.ndc_floats(), convention.axis_vectors());
    let forward: Vector =
        if parallel { head(entries[2]).map(|each| each * (far - near)) } else { head(entries[3]) };
    let scale: f64 = if parallel { entries[3][3] } else { dot(&forward, &forward).sqrt() };
    let ahead: Vector = direction(forward, &[]);
    let up: Vector = direction(head(entries[1]).map(|each| each * top), &[ahead]);
    let right: Vector =
        direction(head(entries[0]).map(|each| each * convention.right_float()), &[ahead, up]);
    if handedness([right, up, ahead]) != handedness(axes) {
        return None;
    }

    let eye: [f64; 4] = apply(
        &numeric::inverse(entries)?,
        if parallel { [0.0, 0.0, near, 1.0] } else { [0.0, 0.0, 1.0, 0.0] },
    );
    let eye: Vector = head(eye).map(|coordinate| coordinate / eye[3]);
    let to_world = |view: usize| -> [f64; 4] {
        let along = |axis: usize| {
            right[axis] * axes[0][view] + up[axis] * axes[1][view] + ahead[axis] * axes[2][view]
        };
        [along(0), along(1), along(2), 0.0]
    };
    let columns: Matrix = [to_world(0), to_world(1), to_world(2), [eye[0], eye[1], eye[2], 1.0]];
    let projection: Matrix = matrix(|row, column| dot(&entries[row], &columns[column]) / scale);
    let all: Vec<f64> = [projection.as_flattened(), &eye, &right, &up, &ahead, &[scale]].concat();
    all.iter().all(|number| number.is_finite()).then(|| all.try_into().ok())?
}

/// The projection that is left once a rigid view is taken out, in this convention's axes.
pub fn without_view(printed: &Printed, order: Order, convention: &Convention) -> Option<Candidate> {
    let (parallel, entries) = (is_parallel(&printed.entries), &printed.entries);
    let lengths: [f64; 4] = entries.map(|row| dot(&head(row), &head(row)).sqrt());

    // A rotation and a translation are far likelier a view matrix alone.
    if parallel && lengths[..3].iter().all(|length| (length - lengths[0]).abs() < 1e-3 * length) {
        return None;
    }

    let distance: f64 =
        factors(entries, parallel, convention)?[16..19].iter().map(|each| each.abs()).sum();
    let rounding = |row: usize, column: usize| {
        PRODUCT_ROUNDING * lengths[row] * if column == 3 { distance } else { 1.0 }
    };
    let loosened = Printed {
        entries: *entries,
        slack: matrix(|row, column| printed.slack[row][column] + rounding(row, column)),
    };
    let [best, spread] = loosened.carried(|entries| factors(entries, parallel, convention))?;
    let slack = |index: usize| spread[index] + 1e-12 * (1.0 + best[index].abs());

    let round = |index: usize| {
        roundest(best[index], [best[index] - slack(index), best[index] + slack(index)])
    };

    // The last row is exact by construction, and so is whatever the digits cannot tell from zero.
    let entry = |index: usize| {
        if index >= 12 || best[index].abs() <= slack(index) { round(index) } else { best[index] }
    };
    let projection = Printed {
        entries: matrix(|row, column| entry(4 * row + column)),
        slack: matrix(|row, column| slack(4 * row + column)),
    };

    let unit = |index: usize| if round(index).fract() == 0.0 { round(index) } else { best[index] };
    let [right, up, ahead] = [19, 22, 25].map(|first| [first, first + 1, first + 2].map(unit));
    let pose = Pose { eye: [16, 17, 18].map(round), right, up, ahead };
    let scale = (round(28) != 1.0).then(|| round(28));
    Candidate::new(projection, order, Extras { scale, pose: Some(pose), ..Extras::default() })
}

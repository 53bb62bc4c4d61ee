//! A camera's focal lengths and principal point, in pixels from the top left.

use super::Order;
use super::paste::Number;
use super::printed::Printed;
use super::round::roundest;
use crate::algebra::numeric::dot;
use crate::camera::Convention;

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Intrinsics {
    pub fx: f64,
    pub fy: f64,
    pub cx: f64,
    pub cy: f64,
    pub skew: f64,
}

impl Intrinsics {
    /// `None` unless the nine numbers are a K: triangular, with positive focal lengths, and no
    /// identity.
    pub fn of_calibration(numbers: &[Number]) -> Option<(Order, Self)> {
        let read = |order: Order| {
            let entry = |row: usize, column: usize| {
                numbers[if order == Order::Rows { 3 * row + column } else { 3 * column + row }]
                    .value
                    / numbers[8].value
            };
            let found = Self {
                fx: entry(0, 0),
                fy: entry(1, 1),
                cx: entry(0, 2),
                cy: entry(1, 2),
                skew: entry(0, 1),
            };
            let is_triangular = [entry(1, 0), entry(2, 0), entry(2, 1)] == [0.0; 3];
            let is_a_camera =
                found.fx > 0.0 && found.fy > 0.0 && (found.fx, found.fy) != (1.0, 1.0);
            (is_triangular && is_a_camera && found.named().iter().all(|each| each.1.is_finite()))
                .then_some(found)
        };

        match (read(Order::Rows), read(Order::Columns)) {
            (Some(found), Some(_)) => Some((Order::Either, found)),
            (Some(found), None) => Some((Order::Rows, found)),
            (None, found) => Some((Order::Columns, found?)),
        }
    }

    /// Those of a perspective matrix, for an image that spans 0..width and 0..height.
    pub fn of_projection(
        printed: &Printed,
        convention: &Convention,
        [width, height]: [f64; 2],
    ) -> Self {
        let ([right, up, ahead], top) = (convention.axis_vectors(), convention.ndc_floats()[2]);
        let pixels = |row: usize, axis: [f64; 3], scale: f64, offset: f64| {
            let value = offset + scale * dot(&printed.entries[row], &axis);
            let slack = scale.abs() * dot(&printed.slack[row], &axis.map(f64::abs));
            // An entry that is printed as zero is taken at its word.
            if value == offset { offset } else { roundest(value, [value - slack, value + slack]) }
        };

        let (across, down) = (convention.right_float() * width / 2.0, height / 2.0);
        Self {
            fx: pixels(0, right, across, 0.0),
            fy: pixels(1, up, top * down, 0.0),
            cx: pixels(0, ahead, across, across.abs()),
            cy: pixels(1, ahead, -top * down, down),
            skew: pixels(0, up, -across, 0.0),
        }
    }

    pub fn named(self) -> [(&'static str, f64); 5] {
        [("fx", self.fx), ("fy", self.fy), ("cx", self.cx), ("cy", self.cy), ("skew", self.skew)]
    }
}

//! Measures the volume that a matrix sees, by taking the corners of the NDC box back through it.

use crate::algebra::nearest_f64;
use crate::algebra::numeric::{Matrix, apply, dot};
use crate::camera::Convention;

/// Along the camera's right, up and ahead.
#[derive(Clone, Copy, Debug)]
pub struct Volume {
    /// Left, right, bottom and top: slopes for a perspective, and extents for a parallel
    /// projection.
    pub edges: [f64; 4],
    /// Where the view axis crosses the near plane, or the near distance if that plane is not
    /// tilted.
    pub near: f64,
    /// The reciprocal of the far distance for a perspective, which is zero at infinity. Otherwise
    /// the distance.
    pub far: f64,
}

pub fn is_parallel(entries: &Matrix) -> bool {
    entries[3][..3] == [0.0; 3]
}

pub fn is_tilted(entries: &Matrix, convention: &Convention) -> bool {
    let axes = convention.axis_vectors();
    dot(&entries[2], &axes[0]) != 0.0 || dot(&entries[2], &axes[1]) != 0.0
}

pub fn measure(inverse: &Matrix, parallel: bool, convention: &Convention) -> Volume {
    let [near, far, top] = convention.ndc_floats();
    let axes = convention.axis_vectors();

    // Right, up, ahead and the homogeneous weight.
    let back = |x: f64, y: f64, z: f64| -> [f64; 4] {
        let view: [f64; 4] = apply(inverse, [x * convention.right_float(), y * top, z, 1.0]);
        [dot(&view, &axes[0]), dot(&view, &axes[1]), dot(&view, &axes[2]), view[3]]
    };
    let (low, high, divisor) =
        (back(-1.0, -1.0, near), back(1.0, 1.0, near), if parallel { 3 } else { 2 });

    // A tilted far plane passes through the nearest of its corners.
    let far_corners =
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| back(x, y, far));
    let centre: [f64; 4] = back(0.0, 0.0, near);
    Volume {
        edges: [
            low[0] / low[divisor],
            high[0] / high[divisor],
            low[1] / low[divisor],
            high[1] / high[divisor],
        ],
        near: centre[2] / centre[3],
        far: far_corners
            .iter()
            .map(|corner| corner[5 - divisor] / corner[divisor])
            .fold(f64::MIN, f64::max),
    }
}

/// The view-space plane that lands at the near depth, with a unit normal that points inward.
pub fn near_plane(entries: &Matrix, convention: &Convention) -> [f64; 4] {
    let plane: [f64; 4] = std::array::from_fn(|column| {
        entries[2][column] - nearest_f64(&convention.ndc_near) * entries[3][column]
    });
    let length = dot(&plane[..3], &plane[..3]).sqrt();
    plane.map(|component| component / if convention.is_reversed() { -length } else { length })
}

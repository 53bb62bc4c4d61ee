//! A convention: the few values that a derivation reads, and the flags that chose them.

mod describe;
mod flags;

pub use flags::{Api, Depth, Flags, NdcY, View};

use crate::algebra::{Ratio, Rational, Value};
use crate::base::error::Error;

pub const AXES: [&str; 3] = ["view_right", "view_up", "view_ahead"];
pub const NAMES: [&str; 6] =
    ["view_right", "view_up", "view_ahead", "ndc_near", "ndc_far", "ndc_top"];
/// Files that are older than these may use them for something else, and keep them.
pub const LATER_NAMES: [&str; 2] = ["ndc_right", "uv_top"];

#[derive(Clone, Debug)]
pub struct Convention {
    /// Rows: the camera's right, up and ahead, in view coordinates.
    pub axes: Value,
    pub ndc_near: Rational,
    pub ndc_far: Rational,
    pub ndc_top: Rational,
    pub ndc_right: Rational,
    /// The texture coordinate v at the top of the image.
    pub uv_top: Rational,
    pub infinite_far: bool,
    pub flags: Flags,
    /// About the user's own file.
    pub warnings: Vec<Error>,
}

impl Convention {
    /// What `use convention` defines.
    pub fn bindings(&self) -> Vec<(&'static str, Value)> {
        let axes = (0..3).map(|axis| self.axes.transpose().column(axis));
        let scalars = [&self.ndc_near, &self.ndc_far, &self.ndc_top, &self.ndc_right, &self.uv_top]
            .map(|number| Ratio::from(number).into());
        let infinite: Value = Ratio::integer(i32::from(self.infinite_far)).into();
        NAMES
            .into_iter()
            .chain(LATER_NAMES)
            .zip(axes.chain(scalars))
            .chain([("infinite_far", infinite)])
            .collect()
    }

    /// Whether the two agree in all but the far plane and the texture coordinates.
    pub fn projects_like(&self, other: &Self) -> bool {
        let ranges = |each: &Self| {
            [&each.ndc_near, &each.ndc_far, &each.ndc_top, &each.ndc_right].map(Rational::clone)
        };
        self.axes == other.axes && ranges(self) == ranges(other)
    }

    pub fn is_reversed(&self) -> bool {
        self.ndc_near > self.ndc_far
    }

    /// The lowest and highest NDC depth that survive clipping.
    pub fn depth_range(&self) -> (&Rational, &Rational) {
        if self.is_reversed() {
            (&self.ndc_far, &self.ndc_near)
        } else {
            (&self.ndc_near, &self.ndc_far)
        }
    }
}

//! A convention: the few values that a derivation reads, and the flags that chose them.

mod describe;
mod flags;
mod gather;

pub use describe::with_flags;
pub use flags::{Api, Depth, Flags, NdcY, View};
pub use gather::{convention, conventions_with};

use crate::algebra::{Ratio, Rational, Value};
use crate::base::error::Error;
use crate::language::derivation::{FIRST_RELEASE, Given, Setting};

pub const AXES: [&str; 3] = ["view_right", "view_up", "view_ahead"];
const NAMES: [&str; 6] = ["view_right", "view_up", "view_ahead", "ndc_near", "ndc_far", "ndc_top"];
/// The second release added these names, so an older file may use them for something else.
const LATER_NAMES: [&str; 2] = ["ndc_right", "uv_top"];
/// The `as` name of the far distance.
pub const FAR: &str = "far";

/// The view axes and NDC ranges of a renderer. For `--api vulkan --reverse-z`, the camera looks
/// down -z, `ndc_near` is 1, `ndc_far` is 0 and `ndc_top` is -1.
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
    /// The warnings about the user's convention file.
    pub warnings: Vec<Error>,
}

impl Setting for Convention {
    fn bindings(&self) -> Vec<Given> {
        let axes = (0..3).map(|axis| self.axes.transpose().column(axis));
        let scalars = [&self.ndc_near, &self.ndc_far, &self.ndc_top, &self.ndc_right, &self.uv_top]
            .map(|number| Ratio::from(number).into());
        let infinite: Value = Ratio::integer(i32::from(self.infinite_far)).into();
        let release = |name| if LATER_NAMES.contains(&name) { 2 } else { FIRST_RELEASE };
        NAMES
            .into_iter()
            .chain(LATER_NAMES)
            .zip(axes.chain(scalars))
            .chain([("infinite_far", infinite)])
            .map(|(name, value)| Given { name, value, release: release(name) })
            .collect()
    }

    fn infinite_argument(&self) -> Option<&str> {
        self.infinite_far.then_some(FAR)
    }
}

impl Convention {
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

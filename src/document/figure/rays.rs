//! The lines of sight of a projection, found by taking the middle slice of the NDC box back through
//! it.

use crate::algebra::numeric::{self, Matrix, apply, dot};
use crate::camera::Convention;
use crate::language::derivation::Illustration;

/// With no far plane, a picture stops at this many times the near distance.
const HORIZON: f64 = 4.0;

pub type Position = [f64; 3];

pub struct Rays<'a> {
    pub illustration: &'a Illustration,
    pub convention: &'a Convention,
    inverses: Vec<Matrix>,
}

fn divided([x, y, z, w]: [f64; 4]) -> Option<Position> {
    Some([x / w, y / w, z / w])
        .filter(|position| position.iter().all(|coordinate| coordinate.abs() < 1e30))
}

impl<'a> Rays<'a> {
    pub fn through(illustration: &'a Illustration, convention: &'a Convention) -> Option<Self> {
        let inverses = illustration.factors.iter().rev().map(|factor| numeric::inverse(&factor.1));
        Some(Self { illustration, convention, inverses: inverses.collect::<Option<_>>()? })
    }

    fn back(&self, ndc: [f64; 4]) -> [f64; 4] {
        self.inverses.iter().fold(ndc, |point, inverse| apply(inverse, point))
    }

    /// Where a view-space point is once the first `stage` factors have acted.
    pub fn forward(&self, [x, y, z]: Position, stage: usize) -> Option<Position> {
        divided(
            self.illustration.factors[..stage]
                .iter()
                .fold([x, y, z, 1.0], |point, factor| apply(&factor.1, point)),
        )
    }

    pub fn ahead(&self, position: Position) -> f64 {
        dot(&position, &self.convention.axis_vectors()[2])
    }

    /// Where the rays meet, unless they are parallel.
    pub fn eye(&self) -> Option<Position> {
        divided(self.back([0.0, 0.0, 1.0, 0.0]))
    }

    /// The ends of the ray at `height`, from -1 at the bottom of the image to 1 at the top, and
    /// whether it meets a far plane.
    pub fn ends(&self, height: f64) -> Option<([Position; 2], bool)> {
        let [near, far, top] = self.convention.ndc_floats();
        let (start, end) =
            (self.back([0.0, height * top, near, 1.0]), self.back([0.0, height * top, far, 1.0]));
        match divided(end) {
            Some(far) if end[3] / start[3] > 1e-9 => Some(([divided(start)?, far], true)),
            _ => Some(([divided(start)?, between([self.eye()?, divided(start)?], HORIZON)], false)),
        }
    }
}

pub fn between([from, to]: [Position; 2], fraction: f64) -> Position {
    std::array::from_fn(|axis| from[axis] + fraction * (to[axis] - from[axis]))
}

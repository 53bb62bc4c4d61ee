//! A convention in words, and in floats.

use super::Convention;
use crate::algebra::{Ratio, Rational, nearest_f64};
use crate::base::wording::{direction, number};

fn decimal(value: &Rational) -> String {
    number(nearest_f64(value))
}

/// A source with the flags of its convention, as they are typed: `frustum --api vulkan`.
pub fn with_flags(source: &str, convention: Option<&Convention>) -> String {
    let flags = convention.map(|convention| convention.flags.words()).unwrap_or_default();
    [vec![source.to_owned()], flags].concat().join(" ")
}

impl Convention {
    /// The camera's right, up and ahead, in view coordinates.
    pub fn axis_vectors(&self) -> [[f64; 3]; 3] {
        let component = |axis: usize, along: usize| {
            self.axes[(axis, along)].as_constant().map_or(0.0, |number| nearest_f64(&number))
        };
        std::array::from_fn(|axis| std::array::from_fn(|along| component(axis, along)))
    }

    /// NDC depth at near and at far, and NDC y at the top.
    pub fn ndc_floats(&self) -> [f64; 3] {
        [&self.ndc_near, &self.ndc_far, &self.ndc_top].map(nearest_f64)
    }

    /// NDC x at the right edge.
    pub fn right_float(&self) -> f64 {
        nearest_f64(&self.ndc_right)
    }

    pub fn depth_range_floats(&self) -> [f64; 2] {
        <[&Rational; 2]>::from(self.depth_range()).map(nearest_f64)
    }

    fn axis(&self, axis: usize) -> String {
        direction(self.axis_vectors()[axis], number)
    }

    /// Right, up and ahead make a left-handed triple, so their determinant is -1 in right-handed
    /// coordinates.
    pub fn is_right_handed(&self) -> bool {
        self.axes.determinant() == Some(Ratio::integer(-1))
    }

    pub fn view_in_words(&self) -> String {
        let hand = if self.is_right_handed() { "right" } else { "left" };
        format!(
            "{hand}-handed, {} right, {} up, {} ahead",
            self.axis(0),
            self.axis(1),
            self.axis(2)
        )
    }

    pub fn ndc_in_words(&self) -> String {
        let far = if self.infinite_far { "infinity" } else { "far" };
        let (y, reversed) = (
            if self.ndc_top.is_negative() { "down" } else { "up" },
            if self.is_reversed() { " (reverse-Z)" } else { "" },
        );
        format!(
            "+x {}, +y {y}, depth {} at near and {} at {far}{reversed}",
            if self.ndc_right.is_negative() { "left" } else { "right" },
            decimal(&self.ndc_near),
            decimal(&self.ndc_far)
        )
    }

    pub fn depth_in_words(&self) -> String {
        let (low, high) = self.depth_range();
        format!("{}..{} depth", decimal(low), decimal(high))
    }

    /// The depth range, NDC y, the view space and the direction of depth.
    pub fn choices(&self) -> [String; 4] {
        [
            self.depth_in_words(),
            format!(
                "NDC {}y {}",
                if self.ndc_right.is_negative() { "x left and " } else { "" },
                if self.ndc_top.is_negative() { "down" } else { "up" }
            ),
            format!(
                "{}-handed axes with {} up and {} ahead",
                if self.is_right_handed() { "right" } else { "left" },
                self.axis(1),
                self.axis(2)
            ),
            if self.is_reversed() { "reverse-Z" } else { "forward depth" }.to_owned(),
        ]
    }

    pub fn differences_from(&self, other: &Self) -> Vec<String> {
        let far = (self.infinite_far != other.infinite_far)
            .then(|| if self.infinite_far { "no far plane" } else { "a far plane" }.to_owned());
        self.choices()
            .into_iter()
            .zip(other.choices())
            .filter(|(ours, theirs)| ours != theirs)
            .map(|pair| pair.0)
            .chain(far)
            .collect()
    }

    /// The spaces on either side of the matrix, a sentence each.
    pub fn spaces(&self) -> [String; 2] {
        [format!("View space: {}.", self.view_in_words()), format!("NDC: {}.", self.ndc_in_words())]
    }
}

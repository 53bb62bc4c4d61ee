//! A convention in words, and the render state that goes with it.

use super::Convention;
use crate::algebra::{Ratio, Rational, nearest_f64};
use crate::wording::number;

fn decimal(value: &Rational) -> String {
    number(nearest_f64(value))
}

impl Convention {
    fn axis(&self, axis: usize) -> String {
        let components: Vec<Rational> =
            self.axes.entries()[3 * axis..][..3].iter().filter_map(Ratio::as_constant).collect();
        match components.iter().position(|component| component.abs().is_one()) {
            Some(along) => {
                format!("{}{}", if components[along].is_negative() { '-' } else { '+' }, ['x', 'y', 'z'][along])
            }
            None => format!("({})", components.iter().map(decimal).collect::<Vec<String>>().join(", ")),
        }
    }

    /// Right, up and ahead make a left-handed triple, so their determinant is -1 in right-handed coordinates.
    pub fn is_right_handed(&self) -> bool {
        self.axes.determinant() == Some(Ratio::integer(-1))
    }

    pub fn view_in_words(&self) -> String {
        let hand: &str = if self.is_right_handed() { "right" } else { "left" };
        format!("{hand}-handed, {} right, {} up, {} ahead", self.axis(0), self.axis(1), self.axis(2))
    }

    pub fn ndc_in_words(&self) -> String {
        let far: &str = if self.infinite_far { "infinity" } else { "far" };
        let (y, reversed) = (
            if self.ndc_top.is_negative() { "down" } else { "up" },
            if self.is_reversed() { " (reverse-Z)" } else { "" },
        );
        format!(
            "+x right, +y {y}, depth {} at near and {} at {far}{reversed}",
            decimal(&self.ndc_near),
            decimal(&self.ndc_far)
        )
    }

    /// The spaces on either side of the matrix, a sentence each.
    pub fn spaces(&self) -> [String; 2] {
        [format!("View space: {}.", self.view_in_words()), format!("NDC: {}.", self.ndc_in_words())]
    }

    /// What the renderer must set, a sentence each.
    pub fn render_state(&self) -> [String; 2] {
        let (clear, test) = if self.is_reversed() { (0, "greater") } else { (1, "less") };
        let front: &str = if self.is_right_handed() { "counter-clockwise" } else { "clockwise" };
        let y: &str = if self.ndc_top.is_negative() { "top" } else { "bottom" };
        [
            format!("Depth buffer: clear to {clear}, and keep the fragment whose depth is {test}."),
            format!(
                "Winding: a triangle whose normal (b - a) x (c - a) faces the camera is {front} on screen, \
                 when the viewport shows NDC y = -1 at the {y}. The opposite viewport turns the image over and reverses the winding."
            ),
        ]
    }
}

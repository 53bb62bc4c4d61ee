//! What `identify` found, as text.

use super::intrinsics::Intrinsics;
use super::reading::Reading;
use super::split::Pose;
use super::{Found, Identified, Order, Outcome};
use crate::base::wording::{count, direction, figures, labelled, tuple, wrap};
use crate::camera;

const WIDTH: usize = 96;
/// Far counts as fixed when its range is narrower than this fraction of it.
const FIXED_WITHIN: f64 = 0.02;

impl Order {
    fn in_words(self) -> String {
        match self {
            Self::Rows => "row-major: the numbers run along the rows of M in M * v",
            Self::Columns => "column-major: the numbers run down the columns of M in M * v",
            Self::Either => "either order: the matrix is its own transpose",
        }
        .to_owned()
    }
}

fn quoted_for_a_shell(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), |quoted| quoted.into_owned())
}

impl Intrinsics {
    pub(super) fn family(self) -> &'static str {
        if self.skew == 0.0 { "intrinsics_opencv" } else { "intrinsics_skew" }
    }

    /// Without a skew of zero.
    pub(super) fn arguments(self) -> Vec<(&'static str, f64)> {
        self.named().into_iter().filter(|each| each.0 != "skew" || each.1 != 0.0).collect()
    }

    fn spelt(self, between: &str, after: &str) -> String {
        Vec::from_iter(
            self.arguments()
                .iter()
                .map(|(name, value)| format!("{name}{between}{}", figures(*value, 9))),
        )
        .join(after)
    }

    fn text(self, order: Order) -> String {
        let command = format!(
            "frusta eval {} --view opencv {} width=W height=H near=N far=F",
            self.family(),
            self.spelt("=", " ")
        );
        let facts = vec![
            ("storage", order.in_words()),
            ("intrinsics", self.spelt(" ", ", ")),
            ("project with", command),
        ];
        format!(
            "This is a 3x3 calibration matrix K. It holds no image size, near or far.\n\n{}",
            labelled(facts, "   ")
        )
    }
}

impl Pose {
    fn rows(&self) -> Vec<(&'static str, String)> {
        let rounded = |number: f64| figures(number, 6);
        let spell = |vector: [f64; 3]| direction(vector, rounded);
        let axes = format!(
            "{} ahead, {} right, {} up",
            spell(self.ahead),
            spell(self.right),
            spell(self.up)
        );
        if self.eye == [0.0; 3] {
            return vec![("axes", format!("{axes}, in the space that the matrix takes"))];
        }
        vec![
            (
                "view",
                format!(
                    "it is the projection times a view matrix, with the eye at {}",
                    tuple(&self.eye, rounded)
                ),
            ),
            ("axes", axes),
        ]
    }
}

impl Reading {
    pub(super) fn argument(&self, name: &str) -> Option<f64> {
        self.arguments.iter().find(|argument| argument.name == name).map(|argument| argument.value)
    }

    pub(super) fn is_far_fixed(&self) -> bool {
        let [low, high] = self.far_range;
        high - low <= FIXED_WITHIN * (low - self.argument("near").unwrap_or(0.0).min(0.0)).abs()
    }

    pub(super) fn in_brief(&self) -> String {
        let show = |name: &str| {
            self.argument(name).map_or("infinite".to_owned(), |value| figures(value, 7))
        };
        format!(
            "{}: near {}, far {} with {}",
            self.family,
            show("near"),
            show("far"),
            self.convention.flags.words().join(" ")
        )
    }

    pub(super) fn command(&self) -> String {
        let values =
            self.arguments.iter().map(|argument| format!("{}={}", argument.name, argument.text));
        let mut words: Vec<String> = self.convention.flags.words();
        // The command must find the user's file from where they ran this one.
        if let (Some(index), Some(path)) = (
            words.iter().position(|word| word == "--convention"),
            &self.convention.flags.convention,
        ) {
            words[index + 1] = quoted_for_a_shell(&path.to_string_lossy());
        }
        format!(
            "frusta eval {} {}",
            quoted_for_a_shell(&self.family),
            Vec::from_iter(words.into_iter().chain(values)).join(" ")
        )
    }

    fn far_in_words(&self) -> String {
        let [low, high] = self.far_range.map(|far| figures(far, 3));
        if let Some(epsilon) = self.epsilon {
            return format!(
                "infinite, with the horizon {} short of the far depth; the command leaves that out",
                figures(epsilon, 2)
            );
        }

        match self.argument("far") {
            None if self.far_range[0].is_infinite() => "infinite".to_owned(),
            None => {
                format!("infinite, or beyond {low}: the digits are too few to fix far more closely")
            }
            Some(far) if self.is_far_fixed() => figures(far, 9),
            Some(far) if self.far_range[1].is_infinite() => {
                format!(
                    "{}, but the digits are too few to fix far: it is anywhere beyond {low}",
                    figures(far, 9)
                )
            }
            Some(far) => {
                format!(
                    "{}, but the digits are too few to fix far: it is between {low} and {high}",
                    figures(far, 9)
                )
            }
        }
    }

    /// What the matrix holds beside the projection.
    fn extra_rows(&self) -> Vec<(&'static str, String)> {
        let mut rows: Vec<(&str, String)> = self.extras.pose.iter().flat_map(Pose::rows).collect();
        if self.extras.has_stray_corner {
            rows.push((
                "fault",
                "[3, 3] is 1 and should be 0: it was probably left from the identity".to_owned(),
            ));
        }
        if let turns @ 1.. = self.extras.quarter_turns {
            let (size, image) =
                [("a quarter", "(-y, x)"), ("a half", "(-x, -y)"), ("a quarter", "(y, -x)")]
                    [turns - 1];
            rows.push((
                "turned",
                format!(
                    "the image is given {size} turn, as in pre-rotation: NDC (x, y) goes to {image}"
                ),
            ));
        }
        if let Some(scale) = self.extras.scale {
            let effect = if scale < 0.0 {
                "w is negative, so every point is clipped"
            } else {
                "the divide cancels that"
            };
            rows.push((
                "scale",
                format!("it is {} times the projection; {effect}", figures(scale, 12)),
            ));
        }
        rows
    }

    fn text(&self) -> String {
        let others = self
            .arguments
            .iter()
            .filter(|argument| argument.name != "near" && argument.name != "far");
        let shape =
            Vec::from_iter(others.map(|argument| format!("{} {}", argument.name, argument.text)))
                .join(", ");
        let is_mirrored = self.mirrorings > 0;

        let mut facts = vec![
            ("convention", camera::in_brief(&self.convention)),
            ("storage", self.order.in_words()),
        ];
        facts.extend(self.extra_rows());
        facts.push(("shape", shape + if is_mirrored { " (mirrored)" } else { "" }));
        if let Some([x, y]) =
            self.field_of_view.map(|angles| angles.map(|angle| figures(angle.to_degrees(), 4)))
        {
            facts.push(("field of view", format!("{x} by {y} degrees")));
        }
        facts.extend(self.intrinsics.map(|each| ("intrinsics", each.spelt(" ", ", "))));
        if let Some(near) = self.argument("near") {
            let tilted = "the near plane is tilted, and the near distance leaves no trace";
            facts.push(("near", if self.is_tilted { tilted.to_owned() } else { figures(near, 9) }));
            facts.push(("far", self.far_in_words()));
        }
        facts.push((
            if self.extra_rows().is_empty() { "reproduce" } else { "projection" },
            self.command(),
        ));
        labelled(facts, "   ")
    }
}

impl Found {
    pub(super) fn notes(&self) -> Vec<&'static str> {
        let Outcome::Readings(readings) = &self.outcome else { return Vec::new() };
        let varies = |of: &dyn Fn(&Reading) -> String| {
            readings.iter().any(|reading| of(reading) != of(&readings[0]))
        };
        let is_parallel = |reading: &Reading| reading.field_of_view.is_none();
        let notes = [
            (
                varies(&|reading| reading.convention.depth_in_words()),
                "The numbers alone cannot settle the depth range. Pass --near or --far if you \
                 know one, or --api.",
            ),
            (
                varies(&|reading| reading.convention.view_in_words()),
                "The numbers fit more than one view space. Pass --view if you know it.",
            ),
            (
                readings.iter().any(is_parallel),
                "2D code often passes an orthographic bottom and top swapped, which gives the \
                 matrix of the other --ndc-y.",
            ),
            (
                readings
                    .iter()
                    .any(|reading| is_parallel(reading) && reading.extras.pose.is_some()),
                "A parallel projection has no eye of its own, so the centre of its near face \
                 stands for it.",
            ),
            (
                readings.iter().any(|reading| reading.family == "frustum"),
                "Several families make off-centre frusta, and the matrix does not show which \
                 was used. --against names one, and --viewport gives fx, fy, cx and cy.",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1).collect()
    }

    fn text(&self) -> String {
        let readings: &[Reading] = match &self.outcome {
            Outcome::Readings(readings) => readings,
            Outcome::Calibration(order, intrinsics) => return intrinsics.text(*order),
            Outcome::None(reason, others) => {
                let lines = wrap(reason, WIDTH)
                    .into_iter()
                    .chain(others.iter().map(|other| format!("  {other}")));
                return lines.map(|line| line + "\n").collect();
            }
        };

        let verb = if readings.len() == 1 { "fits" } else { "fit, the likeliest first" };
        let mut text = format!("{} {verb}.\n", count(readings.len(), "reading"));
        for (index, reading) in readings.iter().enumerate() {
            text += &format!("\n{}. {}\n{}", index + 1, reading.family, reading.text());
        }
        text.extend(
            self.notes().into_iter().map(|note| format!("\n{}\n", wrap(note, WIDTH).join("\n"))),
        );
        text
    }
}

impl Identified {
    pub fn text(&self) -> String {
        if let [only] = &self.matrices[..] {
            return only.text();
        }
        let section = |(index, found): (usize, &Found)| {
            let again = if found.lines.len() > 1 {
                format!(", and {} more", count(found.lines.len() - 1, "time"))
            } else {
                String::new()
            };
            format!(
                "Matrix {} of {}, on line {}{again}: {}",
                index + 1,
                self.matrices.len(),
                found.lines[0],
                found.text()
            )
        };
        let mut sections: Vec<String> = self.matrices.iter().enumerate().map(section).collect();
        if self.left_out > 0 {
            sections.push(format!("The paste has {} more, which were not read.\n", self.left_out));
        }
        sections.join("\n")
    }
}

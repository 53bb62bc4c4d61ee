//! What `identify` found, as text and as JSON.

use super::reading::Reading;
use super::{Identified, Order};
use crate::base::wording::{count, figures, table, wrap};
use crate::camera;
use crate::document;
use serde_json::{Map, Value as Json, json};

const WIDTH: usize = 96;
/// Far counts as fixed when its range is narrower than this fraction of it.
const FIXED_WITHIN: f64 = 0.02;

impl Order {
    fn name(self) -> &'static str {
        match self {
            Self::Rows => "row-major",
            Self::Columns => "column-major",
            Self::Either => "either",
        }
    }
}

impl Reading {
    fn argument(&self, name: &str) -> Option<f64> {
        self.arguments.iter().find(|argument| argument.name == name).map(|argument| argument.value)
    }

    /// How many of the image's two axes are mirrored.
    pub(super) fn mirrorings(&self) -> usize {
        let pairs = [("angle_left", "angle_right"), ("angle_down", "angle_up")];
        pairs.into_iter().filter(|(low, high)| self.argument(low) > self.argument(high)).count()
    }

    fn is_far_fixed(&self) -> bool {
        let [low, high] = self.far_range;
        high - low <= FIXED_WITHIN * (low - self.argument("near").unwrap_or(0.0).min(0.0)).abs()
    }

    pub(super) fn distances(&self) -> String {
        let show = |name: &str| {
            self.argument(name).map_or("infinite".to_owned(), |value| figures(value, 7))
        };
        format!(
            "near {}, far {} with {}",
            show("near"),
            show("far"),
            self.convention.flags.words().join(" ")
        )
    }

    fn command(&self) -> String {
        let values =
            self.arguments.iter().map(|argument| format!("{}={}", argument.name, argument.text));
        let mut words: Vec<String> = self.convention.flags.words();

        // The command must find the user's file from where they ran this one.
        if let (Some(index), Some(path)) = (
            words.iter().position(|word| word == "--convention"),
            &self.convention.flags.convention,
        ) {
            words[index + 1] = format!("'{}'", path.display().to_string().replace('\'', r"'\''"));
        }

        format!(
            "frusta eval {} {}",
            self.family,
            words.into_iter().chain(values).collect::<Vec<String>>().join(" ")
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

    fn text(&self, order: Order) -> String {
        let listed = |wanted: &dyn Fn(&str) -> bool| {
            let chosen = self.arguments.iter().filter(|argument| wanted(&argument.name));
            chosen
                .map(|argument| format!("{} {}", argument.name, argument.text))
                .collect::<Vec<String>>()
                .join(", ")
        };

        let degrees = |angle: f64| figures(angle.to_degrees(), 4);
        let near = match (self.family, self.argument("near")) {
            ("oblique", _) => {
                format!(
                    "the plane {}; the near distance leaves no trace",
                    listed(&|name| name.len() == 1)
                )
            }
            (_, near) => figures(near.unwrap_or_default(), 9),
        };

        let storage = match order {
            Order::Rows => "row-major: the numbers run along the rows of M in M * v",
            Order::Columns => "column-major: the numbers run down the columns of M in M * v",
            Order::Either => "either order: the matrix is its own transpose",
        };
        let mirrored = if self.mirrorings() > 0 { " (mirrored)" } else { "" };
        let rows = [
            ("convention", Some(camera::in_brief(&self.convention))),
            ("storage", Some(storage.to_owned())),
            (
                "shape",
                Some(listed(&|name| name.len() > 1 && name != "near" && name != "far") + mirrored),
            ),
            (
                "field of view",
                self.field_of_view
                    .map(|[x, y]| format!("{} by {} degrees", degrees(x), degrees(y))),
            ),
            ("near", Some(near)),
            ("far", Some(self.far_in_words())),
            ("reproduce", Some(self.command())),
        ];

        table(
            &rows
                .into_iter()
                .filter_map(|(name, text)| Some(vec![name.to_owned(), text?]))
                .collect::<Vec<Vec<String>>>(),
            "   ",
        )
    }

    fn json(&self, order: Order) -> Json {
        json!({
            "family": self.family,
            "storage": order.name(),
            "convention": document::json::convention(&self.convention),
            "arguments": self.arguments.iter().map(|argument| (argument.name.clone(), argument.value.into())).collect::<Map<String, Json>>(),
            "field_of_view": self.field_of_view,
            "near": self.argument("near"),
            "far": self.argument("far"),
            "far_range": self.far_range,
            "far_is_fixed": self.is_far_fixed(),
            "epsilon": self.epsilon,
            "command": self.command(),
        })
    }
}

impl Identified {
    fn notes(&self) -> Vec<&'static str> {
        let varies = |of: &dyn Fn(&Reading) -> String| {
            self.readings.iter().any(|(_, reading)| of(reading) != of(&self.readings[0].1))
        };
        let has = |family: &str| self.readings.iter().any(|(_, reading)| reading.family == family);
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
                has("orthographic"),
                "2D code often passes an orthographic bottom and top swapped, which gives the \
                 matrix of the other --ndc-y.",
            ),
            (
                has("frustum"),
                "xr_fov, intrinsics_colmap, intrinsics_opencv and jittered make off-centre \
                 frusta too, and the matrix does not show which was used.",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1).collect()
    }

    pub fn text(&self) -> String {
        if let Some(reason) = &self.reason {
            let (first, rest) = reason.split_at(reason.find('\n').unwrap_or(reason.len()));
            return format!("{}{rest}\n", wrap(first, WIDTH).join("\n"));
        }

        let verb = if self.readings.len() == 1 { "fits" } else { "fit" };
        let readings = self.readings.iter().enumerate().map(|(index, (order, reading))| {
            format!("\n{}. {}\n{}", index + 1, reading.family, reading.text(*order))
        });
        let notes =
            self.notes().into_iter().map(|note| format!("\n{}\n", wrap(note, WIDTH).join("\n")));
        [format!("{} {verb}.\n", count(self.readings.len(), "reading"))]
            .into_iter()
            .chain(readings)
            .chain(notes)
            .collect()
    }

    pub fn json(&self) -> Json {
        json!({
            "format": 1,
            "readings": self.readings.iter().map(|(order, reading)| reading.json(*order)).collect::<Json>(),
            "notes": self.notes(),
            "reason": self.reason,
        })
    }
}

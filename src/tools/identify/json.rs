//! What `identify` found, as JSON.

use super::intrinsics::Intrinsics;
use super::reading::Reading;
use super::split::Pose;
use super::{Found, Identified, Order, Outcome};
use crate::document;
use serde_json::{Map, Value as Json, json};

impl Order {
    fn name(self) -> &'static str {
        match self {
            Self::Rows => "row-major",
            Self::Columns => "column-major",
            Self::Either => "either",
        }
    }
}

fn object<'a>(pairs: impl IntoIterator<Item = (&'a str, f64)>) -> Json {
    Map::from_iter(pairs.into_iter().map(|(name, value)| (name.to_owned(), value.into()))).into()
}

fn reading(reading: &Reading) -> Json {
    let arguments =
        object(reading.arguments.iter().map(|argument| (&*argument.name, argument.value)));
    let mut report = json!({
        "family": reading.family,
        "storage": reading.order.name(),
        "convention": document::json::convention(&reading.convention),
        "arguments": arguments,
        "field_of_view": reading.field_of_view,
        "near": reading.argument("near"),
        "far": reading.argument("far"),
        "far_range": reading.far_range,
        "far_is_fixed": reading.is_far_fixed(),
        "epsilon": reading.epsilon,
        "scale": reading.extras.scale.unwrap_or(1.0),
        "quarter_turns": reading.extras.quarter_turns,
        "stray_corner": reading.extras.has_stray_corner,
        "command": reading.command(),
    });
    if let Some(Pose { eye, right, up, ahead }) = reading.extras.pose {
        report["pose"] = json!({"eye": eye, "right": right, "up": up, "ahead": ahead});
    }
    if let Some(intrinsics) = reading.intrinsics {
        report["intrinsics"] = object(intrinsics.named());
    }
    report
}

fn calibration(order: Order, intrinsics: Intrinsics) -> Json {
    json!({
        "family": intrinsics.family(),
        "storage": order.name(),
        "arguments": object(intrinsics.arguments()),
        "intrinsics": object(intrinsics.named()),
    })
}

impl Found {
    fn json(&self) -> Json {
        let (mut readings, reason): (Vec<Json>, Option<String>) = match &self.outcome {
            Outcome::Readings(readings) => (readings.iter().map(reading).collect(), None),
            Outcome::Calibration(order, intrinsics) => {
                (vec![calibration(*order, *intrinsics)], None)
            }
            Outcome::None(reason, others) => {
                (Vec::new(), Some([std::slice::from_ref(reason), others].concat().join("\n  ")))
            }
        };
        readings.iter_mut().for_each(|reading| reading["line"] = self.lines[0].into());
        json!({"lines": self.lines, "readings": readings, "notes": self.notes(), "reason": reason})
    }
}

impl Identified {
    /// The keys beside `matrices` sum them up, so that a paste of one needs no more.
    pub fn json(&self) -> Json {
        let matrices: Vec<Json> = self.matrices.iter().map(Found::json).collect();
        let readings = matrices.iter().filter_map(|matrix| matrix["readings"].as_array()).flatten();
        let mut notes: Vec<&str> = Vec::new();
        for note in self.matrices.iter().flat_map(Found::notes) {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }

        json!({
            "format": 1,
            "readings": Vec::from_iter(readings),
            "notes": notes,
            "reason": if self.is_projection() { &Json::Null } else { &matrices[0]["reason"] },
            "matrices": matrices,
        })
    }
}

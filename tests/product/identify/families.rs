//! `identify` recovers each family in each convention from its printed numbers.

use super::matrices::identify;
use crate::support::in_process::evaluated;
use crate::support::*;
use serde_json::Value as Json;

/// A camera with random distances, printed in a random order and style.
struct Printed {
    convention: Convention,
    family: &'static str,
    near: f64,
    far: f64,
    entries: Vec<f64>,
    by_columns: bool,
    text: String,
}

impl Printed {
    fn new(
        convention: Convention,
        family: &'static str,
        random: &mut fastrand::Rng,
    ) -> Option<Self> {
        let camera = convention.camera(family)?;
        let (near, far) = (0.05 + random.f64(), 5.0 + 100.0 * random.f64());
        let entries = evaluated(
            &camera
                .replace("near=0.5", &format!("near={near}"))
                .replace("far=40", &format!("far={far}")),
        );
        let (by_columns, style) = (random.bool(), random.usize(..4));
        let print = |index: usize| {
            let entry = entries[if by_columns { index % 4 * 4 + index / 4 } else { index }];
            match style {
                0 => format!("{:?}", entry as f32),
                1 => format!("{entry}"),
                2 => format!("{entry:.6}"),
                _ => format!("{entry:.6e}"),
            }
        };
        let text = (0..16).map(print).collect::<Vec<_>>().join(" ");
        Some(Self { convention, family, near, far, entries, by_columns, text })
    }

    fn has_its_convention(&self, reading: &Json) -> bool {
        let (convention, found) = (self.convention, &reading["convention"]);
        reading["storage"] == if self.by_columns { "column-major" } else { "row-major" }
            && [&found["ndc_near"], &found["ndc_far"]].map(|depth| numbers(depth)[0])
                == convention.depths()
            && (found["ndc_top"] == -1.0, found["infinite_far"] == true)
                == (convention.y_down, convention.infinite)
            && numbers(&found["view_up"]) == convention.point([0.0, 1.0, 0.0])
            && numbers(&found["view_ahead"]) == convention.point([0.0, 0.0, 1.0])
    }

    fn assert_is_among(&self, readings: &[Json]) {
        let Self { convention, family, text, .. } = self;
        let reading = readings
            .iter()
            .find(|reading| self.has_its_convention(reading))
            .unwrap_or_else(|| panic!("{family} {}: {text}", convention.flags()));
        assert!(
            *family == "oblique" || close(&numbers(&reading["near"]), &[self.near], 1e-3),
            "{reading}"
        );
        assert!(
            convention.infinite || close(&numbers(&reading["far"]), &[self.far], 1e-2),
            "{reading}"
        );
        let again =
            evaluated(reading["command"].as_str().unwrap().strip_prefix("frusta eval").unwrap());
        assert!(close(&again, &self.entries, 2e-6), "{reading}");
    }
}

#[test]
fn every_family_in_every_convention_survives_printing() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut cameras: Vec<Printed> = Convention::every()
        .flat_map(|each| FAMILIES.map(|family| (each, family)))
        .filter_map(|(convention, family)| Printed::new(convention, family, &mut random))
        .collect();

    // One run derives a family once for all the matrices of a log, and reports at most this many.
    const PER_LOG: usize = 32;
    cameras.sort_by_key(|camera| camera.family);
    for batch in cameras.chunks(PER_LOG) {
        let log: String = batch.iter().map(|camera| format!("[{}]\n\n", camera.text)).collect();
        let report = identify(&log, "--json").exits(0).json();
        let matrices = report["matrices"].as_array().unwrap();
        assert_eq!(matrices.len(), batch.len(), "{log}");
        for (camera, found) in batch.iter().zip(matrices) {
            camera.assert_is_among(found["readings"].as_array().unwrap());
        }
    }
}

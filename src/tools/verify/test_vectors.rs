//! Inputs, exact results and tolerances, for a user's own test suite.

use super::samples::{Expected, Sample, draw};
use super::{Settings, input_json};
use crate::base::error::Error;
use crate::base::named::Named;
use crate::camera::Derivation;
use crate::kernel::Kernel;
use crate::language::derivation::Export;
use crate::target::Style;
use crate::{document, kernel};
use serde_json::{Map, Value as Json, json};

const SAMPLES: usize = 32;
/// Some are dropped, since a suite can make nothing of a pole or an unsettled entry.
const DRAWN: usize = 4 * SAMPLES;

pub fn test_vectors(derivation: &Derivation, style: Style) -> Result<Json, Error> {
    let exports: Vec<Export> = derivation.chosen_exports(&style.exports)?;
    let settings = Settings { style, samples: DRAWN, seed: 0, own_code: None };
    let mut all: Map<String, Json> = Map::new();
    for (export, kernel) in exports.iter().zip(kernel::lower(derivation, &exports, false)?) {
        let drawn: Vec<Sample> = draw(export, &kernel, &settings)?;
        let samples = drawn
            .iter()
            .filter_map(|sample| sample_json(sample, &kernel, &settings.style))
            .take(SAMPLES);
        let names = Vec::from_iter(kernel.parameters.iter().map(|parameter| &parameter.name));
        all.insert(
            export.name.clone(),
            json!({"names": names, "samples": Vec::from_iter(samples)}),
        );
    }

    Ok(json!({
        "format": 1,
        "source": derivation.name(),
        "convention": derivation.convention.as_ref().map(document::json::convention),
        "scalar": settings.style.scalar.name(),
        "exports": all,
    }))
}

fn sample_json(sample: &Sample, kernel: &Kernel, style: &Style) -> Option<Json> {
    let entry = |expected: &Expected| match *expected {
        Expected::Finite { high, low, allowance } if !sample.may_fail => {
            Some([high, allowance.tolerance_ulp * style.scalar.ulp(allowance.scale) + low.abs()])
        }
        _ => None,
    };
    let entries: Vec<[f64; 2]> = sample.expected.iter().map(entry).collect::<Option<_>>()?;
    let rows = |part: usize| {
        Vec::from_iter((0..kernel.rows).map(|row| {
            Vec::from_iter(entries.iter().skip(row).step_by(kernel.rows).map(|entry| entry[part]))
        }))
    };
    Some(
        json!({"input": input_json(kernel, &sample.inputs), "rows": rows(0), "tolerances": rows(1)}),
    )
}

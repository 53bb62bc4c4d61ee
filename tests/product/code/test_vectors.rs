//! `--emit samples`.

use crate::support::*;
use glam::Mat4;
use glam::camera::rh::proj::{directx, opengl};

/// How many of the samples for OpenGL's frustum a function fails.
fn failures(frustum: fn(f32, f32, f32, f32, f32, f32) -> Mat4) -> usize {
    let report = frusta("derive frustum --emit samples --export matrix").exits(0).json();
    let samples = report["exports"]["matrix"]["samples"].as_array().unwrap();
    assert_eq!((samples.len(), report["exports"].as_object().unwrap().len()), (32, 1));

    let fails = |sample: &&serde_json::Value| {
        let [l, r, b, t, n, f] = ["left", "right", "bottom", "top", "near", "far"]
            .map(|name| sample["input"][name].as_f64().unwrap() as f32);
        let found = frustum(l, r, b, t, n, f).transpose().to_cols_array();
        let expected = numbers(&sample["rows"]).into_iter().zip(numbers(&sample["tolerances"]));
        expected
            .zip(found)
            .any(|((exact, tolerance), found)| (f64::from(found) - exact).abs() > tolerance)
    };
    samples.iter().filter(fails).count()
}

#[test]
fn glams_frustum_passes_and_its_other_depth_range_fails() {
    assert_eq!(failures(opengl::frustum), 0);
    assert_eq!(failures(directx::frustum), 32);
}

#[test]
fn columns_and_poles_give_plain_numbers() {
    for source in ["look_at", "perspective --reverse-z --infinite-far --scalar f64"] {
        let report = frusta(&format!("derive {source} --emit samples")).exits(0).json();
        for export in report["exports"].as_object().unwrap().values() {
            let samples = export["samples"].as_array().unwrap();
            assert!(samples.len() >= 16, "{source}");
            assert!(
                samples
                    .iter()
                    .all(|each| numbers(&each["rows"]).len() == numbers(&each["tolerances"]).len())
            );
        }
    }
}

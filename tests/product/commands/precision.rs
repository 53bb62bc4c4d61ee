use crate::support::*;
use serde_json::Value as Json;

fn precision(arguments: &str) -> Json {
    frusta(&format!("precision {arguments} --json")).exits(0).json()
}

fn gap(report: &Json, buffer: &str, reversed: bool, distance: f64) -> f64 {
    let row = numbers(&report["distances"]).iter().position(|&each| each == distance).unwrap();
    let series = report["series"]
        .as_array()
        .unwrap()
        .iter()
        .find(|series| series["buffer"] == buffer && series["reverse_z"] == reversed);
    series.unwrap()["gaps"][row].as_f64().unwrap_or(f64::INFINITY)
}

/// Tries every f32 within a tenth of `distance`. For each stored value, it keeps the nearest and
/// the farthest surface that gave it.
fn brute_force(
    matrix: glam::Mat4,
    zero_to_one: bool,
    bits: Option<u32>,
    reversed: bool,
    distance: f32,
) -> f64 {
    let mut spans = std::collections::BTreeMap::<i64, (f32, f32)>::new();
    for ahead in ((0.9 * distance).to_bits()..(1.1 * distance).to_bits()).map(f32::from_bits) {
        let clip = matrix * glam::vec4(0.0, 0.0, -ahead, 1.0);
        let depth = if zero_to_one { clip.z / clip.w } else { 0.5 * (clip.z / clip.w) + 0.5 };
        let stored = bits.map_or(depth.to_bits().into(), |bits| {
            (f64::from(depth) * f64::from((1u32 << bits) - 1)).round() as i64
        });
        spans.entry(if reversed { -stored } else { stored }).or_insert((ahead, ahead)).1 = ahead;
    }

    let (mut widest, mut farthest) = (0.0f32, 0.0f32);
    for (nearest, last) in spans.into_values() {
        // Every surface so far stores a value that beats this one or ties with it.
        farthest = farthest.max(last);
        if nearest <= 1.01 * distance && farthest >= 0.99 * distance {
            widest = widest.max(farthest.next_up() - nearest);
        }
    }
    widest.into()
}

#[test]
fn the_gaps_agree_with_brute_force() {
    for (api, zero_to_one) in [("opengl", false), ("d3d", true)] {
        let report = precision(&format!("perspective near=0.1 far=1000 --api {api}"));
        for reversed in [false, true] {
            let (start, end) = if reversed { (1000.0, 0.1) } else { (0.1f32, 1000.0f32) };
            let [scale, offset] =
                if zero_to_one { [end, start * end] } else { [start + end, 2.0 * start * end] }
                    .map(|above| above / (start - end));
            let matrix = glam::Mat4::from_cols(
                glam::Vec4::X,
                glam::Vec4::Y,
                glam::vec4(0.0, 0.0, scale, -1.0),
                glam::Vec4::Z * offset,
            );

            for (buffer, bits) in [("16-bit", Some(16)), ("24-bit", Some(24)), ("float", None)] {
                for distance in [2.0, 100.0] {
                    let (found, expected) = (
                        gap(&report, buffer, reversed, distance),
                        brute_force(matrix, zero_to_one, bits, reversed, distance as f32),
                    );
                    assert!(
                        close(&[found / expected], &[1.0], 0.03),
                        "{api} {buffer} {reversed} {distance}: {found} against {expected}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_coarse_buffer_follows_the_textbook_and_only_float_reverse_z_gains() {
    let (vulkan, opengl) = (
        precision("frustum near=0.1 far=1000 --api vulkan"),
        precision("frustum near=0.1 far=1000"),
    );
    assert!(close(&[gap(&vulkan, "16-bit", false, 10.0) / (100.0 / 0.1 / 65535.0)], &[1.0], 0.03));
    let gain = |report: &Json, buffer: &str| {
        gap(report, buffer, false, 100.0) / gap(report, buffer, true, 100.0)
    };
    assert!(
        gain(&vulkan, "float") > 100.0
            && gain(&vulkan, "24-bit") < 4.0
            && gain(&opengl, "float") < 4.0
    );

    let flat = precision("orthographic near=-10 far=10");
    assert!(close(
        &[-5.0, 0.0, 5.0].map(|distance| gap(&flat, "16-bit", false, distance) * 65535.0 / 20.0),
        &[1.0; 3],
        0.02
    ));
}

#[test]
fn it_warns_only_where_rounding_loses_the_far_plane() {
    frusta("precision perspective near=0.01 far=1e6 --api d3d")
        .exits(0)
        .says("loses the far plane of the forward")
        .never_says("reverse-Z matrix");
    frusta("precision perspective near=0.1 far=3e5 --api d3d").exits(0).says("moves the far plane");
    assert_eq!(frusta("precision perspective near=0.1 far=100").exits(0).err, "");
}

#[test]
fn with_no_far_plane_the_horizon_swallows_forward_depth() {
    let report = precision("perspective near=0.1 --api d3d --infinite-far");
    assert!(
        gap(&report, "16-bit", false, 1e5).is_infinite() && gap(&report, "float", true, 1e5) < 0.1
    );
}

#[test]
fn the_plot_has_a_curve_for_each_series() {
    let folder = Folder::new();
    folder.frusta("precision opengl_factored near=1 far=50 --plot plot.svg").exits(0);
    assert_eq!(
        ["forward</text>", "reverse-Z</text>"]
            .map(|key| folder.read("plot.svg").matches(key).count()),
        [3, 0]
    );
}

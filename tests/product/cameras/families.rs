//! Each family against the geometry that defines it, in every convention.

use crate::support::in_process::{derived, evaluated, every_form, matrix};
use crate::support::*;
use glam::{DVec3, DVec4};

/// The left, right, bottom and top of what `Convention::camera` sees at the distance `ahead`.
fn extents(family: &str, ahead: f64) -> [f64; 4] {
    let (half, plain) = (0.6f64.tan(), [-0.3, 0.5, -0.1, 0.4]);
    let pixels = |edge: f64| {
        [
            (edge - 300.0) / 500.0,
            (edge + 340.0) / 500.0,
            -(edge + 230.0) / 520.0,
            (250.0 - edge) / 520.0,
        ]
    };
    let slopes = match family {
        "orthographic" => return plain,
        "perspective" => [-1.5 * half, 1.5 * half, -half, half],
        "perspective_x" => [-half, half, -half / 1.5, half / 1.5],
        "xr_fov" => [-0.7, 0.6, -0.9, 0.5].map(f64::tan),
        "intrinsics_colmap" => pixels(0.0),
        "intrinsics_opencv" => pixels(-0.5),
        "intrinsics_skew" => {
            // These two are the slopes at the bottom left and at the top right.
            let [left, right, bottom, top] = pixels(-0.5);
            [left + 7.0 * bottom / 500.0, right + 7.0 * top / 500.0, bottom, top]
        }
        "jittered" => {
            // The image moves right and up, so the window moves left and down.
            let (across, upward) = (0.8 * 0.25 / 640.0, 0.5 * 0.4 / 480.0);
            [-0.3 - across, 0.5 - across, -0.1 - upward, 0.4 - upward].map(|extent| extent / 0.5)
        }
        _ => plain.map(|extent| extent / 0.5),
    };
    slopes.map(|slope| slope * ahead)
}

/// `audit` and `identify` rest on this, since they take the built-ins' checks as proved.
#[test]
fn every_family_proves_its_checks_and_draws_in_every_convention() {
    let mut count = 0;
    for (family, flags) in every_form() {
        let page = derived(&format!("{family} {flags}"), "text");
        // A skew does not show from the side.
        let has_figure = FAMILIES.contains(&family) && family != "intrinsics_skew";
        assert!(!has_figure || page.contains("[Figure 1 "), "{family} {flags}");
        count += 1;
    }
    assert!(count >= 600, "{count}");
}

#[test]
fn every_family_takes_its_corners_to_those_of_the_box() {
    for (convention, family) in
        Convention::every().flat_map(|each| FAMILIES.map(|family| (each, family)))
    {
        let Some(camera) = convention.camera(family) else { continue };
        let (projection, up) = (matrix(&camera), if convention.y_down { -1.0 } else { 1.0 });
        let project =
            |point: [f64; 3]| projection.project_point3(convention.point(point).into()).to_array();
        let distances = [0.5, if convention.infinite { 1e15 } else { 40.0 }];
        for (ahead, depth) in distances.into_iter().zip(convention.depths()) {
            let [left, right, bottom, top] = extents(family, ahead);
            let compared = if family == "oblique" { 2 } else { 3 };
            assert_close(
                &project([left, bottom, ahead])[..compared],
                &[-1.0, -up, depth][..compared],
            );
            assert_close(&project([right, top, ahead])[..compared], &[1.0, up, depth][..compared]);
        }
        if family == "oblique" {
            // Three points of the plane 0.002 right - 0.003 up + ahead = 2, and the corner farthest
            // from it.
            let [_, right, bottom, _] = extents(family, distances[1]);
            let depths = [
                [0.0, 0.0, 2.0],
                [1.0, 0.0, 1.998],
                [0.0, 1.0, 2.003],
                [right, bottom, distances[1]],
            ]
            .map(|point| project(point)[2]);
            assert_close(&depths, &[0, 0, 0, 1].map(|end| convention.depths()[end]));
        }
    }
}

#[test]
fn the_companions_agree_with_the_geometry() {
    for convention in Convention::every() {
        let camera = convention.camera("frustum").unwrap();
        let (projection, point) = (matrix(&camera), DVec3::from(convention.point([0.4, 0.2, 7.0])));
        let ndc = projection.project_point3(point);
        let export =
            |name: &str, more: String| evaluated(&format!("{camera} {more} --export {name}"));
        let at = |point: DVec3| format!("x={} y={} z={}", point.x, point.y, point.z);
        let stored = if convention.zero_to_one { ndc.z } else { (ndc.z + 1.0) / 2.0 };

        assert_close(
            &export("inverse", String::new()),
            &projection.inverse().transpose().to_cols_array(),
        );
        assert_close(&export("project", at(point)), &ndc.to_array());
        assert_close(&export("unproject", at(ndc)), &point.to_array());
        assert_close(&export("view_depth", format!("depth={stored}")), &[7.0]);

        let planes = export("planes", String::new());
        let distance = |plane: usize| {
            DVec4::from_array([0, 1, 2, 3].map(|row| planes[6 * row + plane]))
                .dot(point.extend(1.0))
        };
        let from_edge = |offset: f64, slope: f64| (offset - 7.0 * slope).abs() / slope.hypot(1.0);
        let sides =
            [from_edge(0.4, -0.6), from_edge(0.4, 1.0), from_edge(0.2, -0.2), from_edge(0.2, 0.8)];
        assert_close(&[0, 1, 2, 3].map(distance), &sides);
        assert_close(&[4, 5].map(distance), &[6.5, if convention.infinite { 1.0 } else { 33.0 }]);

        if !convention.infinite {
            let corners = export("corners", String::new());
            assert_close(&[0, 8, 16].map(|row| corners[row]), &convention.point([-0.3, -0.1, 0.5]));
            assert_close(
                &[0, 8, 16].map(|row| corners[row + 6]),
                &convention.point([40.0, 32.0, 40.0]),
            );
        }
    }
}

#[test]
fn a_mirrored_headset_view_is_legal() {
    let projection =
        matrix("xr_fov angle_left=0.6 angle_right=-0.7 angle_up=0.5 angle_down=-0.9 near=2 far=9");
    assert_close(&[projection.project_point3(DVec3::new(0.6f64.tan(), 0.0, -1.0)).x], &[-1.0]);
}

#[test]
fn factored_proves_itself_equal_to_frustum_in_every_convention() {
    for convention in Convention::every() {
        let report = derived(&format!("factored {}", convention.flags()), "json");
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        assert!(
            report["checks"]
                .as_array()
                .unwrap()
                .iter()
                .any(|check| check["label"] == "equals_frustum")
        );

        let b = if convention.view == "rh" { "n*f" } else { "-n*f" };
        assert_eq!(
            (&report["solutions"]["A"], &report["solutions"]["B"]),
            (&"n + f".into(), &b.into())
        );
    }

    let tilted = "let view_right = (3/5, 4/5, 0)\nlet view_up = (0, 0, 1)\nlet view_ahead = (-4/5, \
         3/5, 0)\nlet ndc_far = 2";
    Folder::with("own.frusta", tilted)
        .frusta("derive factored --convention own.frusta")
        .exits(0)
        .says("equals frustum");
}

#[test]
fn view_position_recovers_the_point_behind_a_texel() {
    for (api, top_is_zero) in
        [("opengl", false), ("vulkan", true), ("d3d", true), ("vulkan --ndc-y up", true)]
    {
        for family in FAMILIES {
            let usual = Convention::every().next().unwrap();
            let camera = usual
                .camera(family)
                .unwrap()
                .replace(&usual.flags(), &format!("--api {api} --reverse-z"));
            let trace = &frusta(&format!("eval {camera} --point 0.2,0.3,-7 --viewport 1x1 --json"))
                .exits(0)
                .json()["point"];
            assert_eq!(trace["window_origin"] == "upper left", top_is_zero);

            let (window, depth) = (numbers(&trace["window"]), &trace["depth"]);
            let found = evaluated(&format!(
                "{camera} u={} v={} depth={depth} --export view_position",
                window[0], window[1]
            ));
            assert!(close(&found, &[0.2, 0.3, -7.0], 1e-9), "{camera}: {found:?}");
        }
    }
}

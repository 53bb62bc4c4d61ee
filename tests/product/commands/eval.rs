use crate::support::*;
use serde_json::json;

const CAMERA: &str = "eval frustum l=-1 r=3 b=-1 t=1 near=2 far=10 --viewport 800x600 --json";

#[test]
fn a_point_goes_from_view_space_to_its_pixel() {
    // At twice the near distance, (4, 1) is over (2, 0.5): three quarters across and up.
    let point = &frusta(&format!("{CAMERA} --point 4,1,-4")).exits(0).json()["point"];
    assert_eq!(point["clip"], json!([2.0, 2.0, 1.0, 4.0]));
    assert_eq!(
        (&point["window"], &point["depth"], &point["clipped"]),
        (&json!([600.0, 450.0]), &json!(0.625), &json!(false))
    );
    for api in ["vulkan", "d3d", "metal", "webgpu"] {
        let point =
            &frusta(&format!("{CAMERA} --point 4,1,-4 --api {api}")).exits(0).json()["point"];
        assert_eq!((&point["window"], &point["depth"]), (&json!([600.0, 150.0]), &json!(0.625)));
    }
}

#[test]
fn a_clipped_point_names_its_plane() {
    for flags in ["", "--api vulkan --reverse-z"] {
        for (point, plane) in
            [("-3,0,-4", "left"), ("0,3,-4", "top"), ("0,0,-1", "near"), ("0,0,-11", "far")]
        {
            assert_eq!(
                frusta(&format!("{CAMERA} --point {point} {flags}")).exits(0).json()["point"]["clipped_by"],
                json!([plane])
            );
        }
    }
}

#[test]
fn values_may_be_degrees_or_expressions() {
    assert_close(
        &evaluated("perspective fov=90deg aspect=16/9 near=1e-1 far=100")[..6],
        &[0.5625, 0.0, 0.0, 0.0, 0.0, 1.0],
    );
}

#[test]
fn list_names_every_built_in() {
    FAMILIES
        .into_iter()
        .chain(TUTORIALS)
        .fold(frusta("list").exits(0), |run, name| run.says(&format!("  {name} ")));
}

#[test]
fn a_point_on_the_edge_of_a_right_angle_is_kept() {
    frusta("eval perspective fov=90deg aspect=1 near=1 far=10 --point 5,5,-5")
        .exits(0)
        .says("kept");
    frusta("eval perspective fov=90deg aspect=1 near=1 far=10 --point 5,5.0000000001,-5")
        .exits(0)
        .says("outside top");
}

#[test]
fn a_zero_divisor_is_named() {
    let text = "param a, b\nexport f(a, b) = (a^3 + 5)/(a - b)";
    on_text(text, "eval a=2 b=2").exits(1).says("the divisor `a - b` is zero");
}

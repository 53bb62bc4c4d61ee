//! `look_at`, `off_axis`, `factored` and `view_position`, against geometry and glam.

use crate::support::*;
use glam::{DMat4, DQuat, DVec3, Mat4, Vec3};

fn matrix(arguments: &str) -> DMat4 {
    DMat4::from_cols_slice(&evaluated(arguments)).transpose()
}

fn given(name: &str, point: DVec3) -> String {
    format!("{name}={},{},{}", point.x, point.y, point.z)
}

#[test]
fn look_at_is_glams_in_both_handednesses() {
    let (eye, target, up) =
        (DVec3::new(3.0, 1.5, -2.0), DVec3::new(-1.0, 0.25, 4.0), DVec3::new(0.6, 0.8, 0.0));
    let pose = [given("eye", eye), given("target", target), given("up", up)].join(" ");
    let right_handed = glam::dcamera::rh::view::look_at_mat4(eye, target, up);
    for (view, expected) in [
        ("rh", right_handed),
        ("lh", glam::dcamera::lh::view::look_at_mat4(eye, target, up)),
        ("opencv", DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0)) * right_handed),
    ] {
        assert_close(
            &matrix(&format!("look_at {pose} --view {view}")).to_cols_array(),
            &expected.to_cols_array(),
        );
        assert_close(
            &matrix(&format!("look_at {pose} --view {view} --export inverse")).to_cols_array(),
            &expected.inverse().to_cols_array(),
        );
    }

    frusta("eval look_at eye=0,0,0 target=0,2,0 up=0,1,0").exits(2).says("breaks the assumption");
}

#[test]
fn look_at_is_as_accurate_as_glams_however_far_the_eye() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut vector = |size: f32| Vec3::from([(); 3].map(|()| size * (2.0 * random.f32() - 1.0)));
    for distance in [1.0, 1e5] {
        let mut worst = [0f64; 3];
        for _ in 0..5_000 {
            let (eye, up) = (vector(distance), vector(1.0).normalize());
            let target = eye + vector(10.0);
            let exact = glam::dcamera::rh::view::look_at_mat4(
                eye.as_dvec3(),
                target.as_dvec3(),
                up.as_dvec3(),
            );

            let found = [
                glam::camera::rh::view::look_at_mat4(eye, target, up),
                crate::generated::look_at::matrix(eye, target, up),
                Mat4::from_cols_array_2d(&crate::generated::look_at_array::matrix(
                    eye.into(),
                    target.into(),
                    up.into(),
                )),
            ];
            for (worst, found) in worst.iter_mut().zip(found) {
                *worst = (found.as_dmat4() - exact)
                    .to_cols_array()
                    .into_iter()
                    .map(f64::abs)
                    .fold(*worst, f64::max);
            }
        }

        assert!(worst[1] <= worst[0] && worst[2] <= worst[0], "{worst:?}");
    }
}

#[test]
fn off_axis_is_a_frustum_behind_a_view() {
    let (turn, eye) =
        (DQuat::from_axis_angle(DVec3::new(2.0, 3.0, 6.0) / 7.0, 0.9), DVec3::new(5.0, -1.0, 2.0));
    for convention in Convention::every().step_by(5) {
        // The screen is the window of `Convention::camera`, four times as far out.
        let world = |point: [f64; 3]| eye + turn * DVec3::from(convention.point(point));
        let corners = [
            ("lower_left", [-1.2, -0.4, 2.0]),
            ("lower_right", [2.0, -0.4, 2.0]),
            ("upper_left", [-1.2, 1.6, 2.0]),
        ];
        let corners = corners.map(|(name, corner)| given(name, world(corner))).join(" ");
        let far = if convention.infinite { "" } else { "far=40" };
        let camera = format!(
            "off_axis {} {corners} {} near=0.5 {far}",
            convention.flags(),
            given("eye", eye)
        );

        let frustum = convention.camera("frustum").unwrap();
        let expected = matrix(&frustum) * DMat4::from_rotation_translation(turn, eye).inverse();
        assert_close(&matrix(&camera).to_cols_array(), &expected.to_cols_array());

        let texel = "u=0.3 v=0.8 depth=0.6 --export";
        let in_view = evaluated(&format!("{frustum} {texel} view_position"));
        assert_close(&evaluated(&format!("{camera} {texel} view_position")), &in_view);
        assert_close(
            &evaluated(&format!("{camera} {texel} world_position")),
            &(eye + turn * DVec3::from_slice(&in_view)).to_array(),
        );
    }

    frusta(
        "eval off_axis lower_left=0,0,0 lower_right=1,0,0 upper_left=0,1,0 eye=0,0,-1 near=1 far=2",
    )
    .exits(2)
    .says("breaks the assumption");
}

#[test]
fn factored_proves_itself_equal_to_frustum_in_every_convention() {
    for convention in Convention::every() {
        let report =
            frusta(&format!("derive factored {} --emit json", convention.flags())).exits(0).json();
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

#[test]
fn ndc_x_may_point_left() {
    let folder = Folder::with("pytorch3d.frusta", case("language/x_left_convention.frusta"));
    let run = |arguments: &str| {
        folder.frusta(&format!("{arguments} --convention pytorch3d.frusta --json")).exits(0).json()
    };
    let report =
        run("eval perspective fov=90deg aspect=1 near=1 far=9 --point -2,0,2 --viewport 10x10");
    assert_close(&numbers(&report["rows"])[..1], &[1.0]);

    assert_close(
        &[numbers(&report["point"]["ndc"])[0], numbers(&report["point"]["window"])[0]],
        &[-1.0, 10.0],
    );

    let usual = Convention::every().next().unwrap();
    for family in FAMILIES.into_iter().filter(|&family| family != "oblique") {
        let camera = usual.camera(family).unwrap().replace(&usual.flags(), "");
        let (ours, theirs) = (
            run(&format!("eval {camera} --point -0.2,0.3,7")),
            frusta(&format!("eval {camera} --point 0.2,0.3,-7 --json")).json(),
        );
        let [x, y, z] = numbers(&theirs["point"]["ndc"])[..] else { panic!() };
        assert_close(&numbers(&ours["point"]["ndc"]), &[-x, y, z]);
    }
}

#[test]
fn a_look_at_is_audited_as_a_formula_and_as_code() {
    let formula = "param eye[3], target[3], up[3]\nlet f = normalize(target - eye)\nlet s = normalize(cross(f, up))
let Q = transpose([s, cross(s, f), -f])\nexport matrix(eye, target, up) = [Q, -Q*eye; 0, 0, 0, 1]";
    on_text(formula, "audit --against look_at").exits(0).says("1 convention");
    on_text(formula, "audit --against look_at --view lh").exits(1).says("another convention");
    on_text(&formula.replace("-Q*eye", "-eye"), "audit --against look_at").exits(1).says("[2, 3]");

    let folder = Folder::new();
    folder.frusta("derive look_at --view lh -o view.rs").exits(0);
    let audit = |call: &str| {
        Run::of(folder.command(FRUSTA, "audit view.rs --against look_at --call").arg(call))
    };
    audit("matrix(eye, target, up)").exits(0).says("--view lh");
    audit("inverse(eye, target, up)").exits(1);
}

#[test]
fn both_are_verified() {
    frusta("verify look_at --all-conventions --samples 100").exits(0);
    for flags in ["", "--api vulkan --view lh --reverse-z --infinite-far"] {
        frusta(&format!("verify off_axis {flags} --samples 100")).exits(0);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn each_new_page_has_at_most_three_sheets() {
    let folder = Folder::new();
    for source in [
        "look_at",
        "look_at --view lh",
        "off_axis",
        "off_axis --api vulkan --reverse-z --infinite-far",
        "intrinsics_skew",
    ] {
        crate::documents::typeset(&folder, source);
        let log = folder.read("page.log");
        assert!(
            ["(1 page", "(2 pages", "(3 pages"].iter().any(|count| log.contains(count)),
            "{source}"
        );
    }
}

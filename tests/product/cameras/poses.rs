//! `look_at` and `off_axis`, against geometry and glam.

use crate::support::in_process::{evaluated, matrix};
use crate::support::*;
use glam::{DMat4, DQuat, DVec3, Mat4, Vec3};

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
fn on_a_sheared_screen_the_view_is_still_rigid() {
    // The lower edge runs along x and the eye is at the origin, so view space is the world.
    for (view, ahead) in [("rh", -2), ("lh", 2)] {
        let texel = format!(
            "off_axis --view {view} lower_left=-1,-1,{ahead} lower_right=2,-1,{ahead} \
             upper_left=0,1,{ahead} eye=0,0,0 near=1 far=9 u=0.3 v=0.8 depth=0.6 --export"
        );
        let in_world = evaluated(&format!("{texel} world_position"));
        assert_close(&evaluated(&format!("{texel} view_position")), &in_world);
    }
}

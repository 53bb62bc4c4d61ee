//! The manual's examples, against glam, OpenCV and the standard library.

use crate::support::*;
use glam::dcamera::rh::{proj::directx, view::look_at_mat4};
use glam::{DMat3, DMat4, DVec3};

/// An example's source, and whether it reads a convention.
fn examples() -> impl Iterator<Item = (std::path::PathBuf, bool)> {
    let files = files_in(&repository("docs/examples")).into_iter();
    files.filter(|path| path.extension().is_some_and(|each| each == "frusta")).map(|path| {
        let uses_a_camera = std::fs::read_to_string(&path).unwrap().contains("\nuse ");
        (path, uses_a_camera)
    })
}

fn entries(example: &str, arguments: &str) -> Vec<f64> {
    let text = std::fs::read(repository(&format!("docs/examples/{example}.frusta"))).unwrap();
    let result =
        Folder::with("a.frusta", text).frusta(&format!("eval a.frusta {arguments} --json"));
    numbers(&result.exits(0).json()["rows"])
}

fn matrix(example: &str, arguments: &str) -> DMat4 {
    DMat4::from_cols_slice(&entries(example, arguments)).transpose()
}

#[track_caller]
fn assert_same(found: DMat4, expected: DMat4) {
    assert_close(&found.to_cols_array(), &expected.to_cols_array());
}

const CAMERA: &str = "--api d3d fov_y=1.1 aspect=1.5 near=0.5 far=40";

fn camera() -> DMat4 {
    directx::perspective(1.1, 1.5, 0.5, 40.0)
}

/// Half the height and the width of that camera's near face.
fn half_extents() -> [f64; 2] {
    [1.0, 1.5].map(|aspect| aspect * 0.5 * 0.55f64.tan())
}

#[test]
fn cascade_splits_blend_equal_ratios_and_equal_steps() {
    let expected = 0.75 * 0.5 * 160f64.powf(0.25) + 0.25 * (0.5 + 79.5 / 4.0);
    assert_close(
        &entries("cascade_splits", "near=0.5 reach=80 blend=0.75 index=1 count=4"),
        &[expected],
    );
}

#[test]
fn depth_slices_count_equal_ratios() {
    let expected = 24.0 * (7.0f64 / 0.5).log(160.0);
    assert_close(&entries("depth_slices", "near=0.5 reach=80 slices=24 distance=7"), &[expected]);
}

#[test]
fn a_light_box_is_glams_box_round_the_sphere() {
    let (centre, direction) = (DVec3::new(4.0, -1.0, 2.0), DVec3::new(0.6, -0.8, 0.0));
    let view = look_at_mat4(centre - 3.0 * direction, centre, DVec3::Z);
    let found =
        matrix("light_box", "--api d3d centre=4,-1,2 direction=0.6,-0.8,0 top=0,0,1 radius=3");
    assert_same(found, directx::orthographic(-3.0, 3.0, -3.0, 3.0, 0.0, 6.0) * view);
}

#[test]
fn each_cube_face_is_glams_square_camera() {
    let probe = DVec3::new(1.0, 2.0, 3.0);
    let square = directx::perspective(std::f64::consts::FRAC_PI_2, 1.0, 0.5, 40.0);
    for (face, ahead, top) in [
        ("pos_x", DVec3::X, -DVec3::Y),
        ("neg_x", -DVec3::X, -DVec3::Y),
        ("pos_y", DVec3::Y, DVec3::Z),
        ("neg_y", -DVec3::Y, -DVec3::Z),
        ("pos_z", DVec3::Z, -DVec3::Y),
        ("neg_z", -DVec3::Z, -DVec3::Y),
    ] {
        let found =
            matrix("cube_faces", &format!("--api d3d --export {face} probe=1,2,3 near=0.5 far=40"));
        assert_same(found, square * look_at_mat4(probe, probe + ahead, top));
    }
}

#[test]
fn reprojection_follows_glams_inverse_and_projection() {
    let turn = DMat3::from_rotation_y(0.1) * DMat3::from_rotation_x(-0.05);
    let rows = turn.transpose().to_cols_array().map(|entry| entry.to_string()).join(",");
    // Direct3D's v runs down the image.
    let now = camera().inverse().project_point3(DVec3::new(2.0 * 0.3 - 1.0, 1.0 - 2.0 * 0.8, 0.9));
    let then = camera().project_point3(turn * now + DVec3::new(0.2, 0.0, -0.1));
    let found = entries(
        "reprojection",
        &format!("{CAMERA} turn={rows} shift=0.2,0,-0.1 u=0.3 v=0.8 depth=0.9"),
    );
    assert_close(&found, &[(1.0 + then.x) / 2.0, (1.0 - then.y) / 2.0]);
}

#[test]
fn a_mirror_is_glams_reflection_about_a_point_of_the_plane() {
    let (normal, point) = (DVec3::new(0.6, 0.0, 0.8), DVec3::new(1.0, -2.0, 5.0));
    let expected = (point - 2.0 * normal).reflect(normal) + 2.0 * normal;
    let found = matrix("mirror", "normal=0.6,0,0.8 offset=2").transform_point3(point);
    assert_close(&found.to_array(), &expected.to_array());
}

#[test]
fn a_stereo_eye_is_glams_off_centre_frustum() {
    let ([top, right], shift) = (half_extents(), 0.03 * 0.5 / 2.0);
    let frustum = directx::frustum(-right - shift, right - shift, -top, top, 0.5, 40.0);
    let found = matrix("stereo", &format!("{CAMERA} eye_offset=0.03 convergence=2"));
    assert_same(found, frustum * DMat4::from_translation(-0.03 * DVec3::X));
}

#[test]
fn a_tile_is_glams_frustum_of_that_part_of_the_near_face() {
    let [top, right] = half_extents();
    let found = matrix("tiles", &format!("{CAMERA} column=3 row=0 columns=4 rows=3"));
    assert_same(found, directx::frustum(right / 2.0, right, top / 3.0, top, 0.5, 40.0));
}

#[test]
fn a_physical_lens_is_glams_perspective_moved_by_its_shift() {
    let fov_y = entries("physical_lens", "--export fov_y focal_length=50 height=24")[0];
    let lens = "--api d3d focal_length=50 width=36 height=24 shift_x=9 shift_y=-3 near=0.5 far=40";
    let shift = DMat4::from_translation(DVec3::new(-0.5, 0.25, 0.0));
    assert_same(matrix("physical_lens", lens), shift * directx::perspective(fov_y, 1.5, 0.5, 40.0));
}

#[test]
#[ignore = "needs OpenCV"]
fn distortion_and_its_jacobians_are_opencvs() {
    let folder = Folder::with(
        "main.py",
        "import cv2, numpy as np\n\
         K = np.array([[500., 0, 320], [0, 510, 240], [0, 0, 1]])\n\
         point, terms = np.array([[0.4, -0.3, 1.5]]), np.array([-0.2, 0.05, 0.001, -0.002, 0.01])\n\
         pixel, J = cv2.projectPoints(point, np.zeros(3), np.zeros(3), K, terms)\n\
         print([pixel.ravel().tolist(), J[:, 3:6].tolist(), J[:, 10:15].tolist()])",
    );
    let theirs = folder.run(&peer("python/bin/python"), "main.py").exits(0).json();
    let (lens, terms) =
        ("f_x=500 f_y=510 point=0.4,-0.3,1.5", "k_1=-0.2 k_2=0.05 p_1=0.001 p_2=-0.002 k_3=0.01");
    for (index, arguments) in [
        format!("project {lens} {terms} c_x=320 c_y=240"),
        format!("by_point {lens} {terms}"),
        format!("by_coefficients {lens}"),
    ]
    .iter()
    .enumerate()
    {
        assert_close(
            &entries("distortion", &format!("--export {arguments}")),
            &numbers(&theirs[index]),
        );
    }
}

#[test]
#[ignore = "takes a minute"]
fn each_example_derives_in_every_convention_and_verifies() {
    assert_eq!(examples().count(), 10);
    for (path, uses_a_camera) in examples() {
        let folder = Folder::with("a.frusta", std::fs::read(path).unwrap());
        for convention in Convention::every().take(if uses_a_camera { 48 } else { 0 }) {
            let result =
                folder.frusta(&format!("derive a.frusta --emit json {}", convention.flags()));
            assert_eq!(result.exits(0).err, "");
        }
        folder.frusta("verify a.frusta --samples 100").exits(0);
    }
}

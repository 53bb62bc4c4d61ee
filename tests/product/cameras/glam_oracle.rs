//! All 26 of glam's projection constructors, as an outside oracle.

use crate::generated::{frustum, frustum_nalgebra};
use crate::support::*;

#[test]
fn every_constructor_agrees() {
    let mut compared = 0;
    let mut compare = |arguments: String, theirs: glam::DMat4| {
        println!("{arguments}");
        assert_close(&evaluated(&arguments), &theirs.transpose().to_cols_array());
        compared += 1;
    };
    macro_rules! finite {
        ($($view:ident $module:ident $api:literal),+) => {$({
            use glam::dcamera::$view::proj::$module as peer;
            let flags = format!("--view {} --api {} near=0.3 far=70", stringify!($view), $api);
            compare(format!("frustum {flags} l=-1 r=2 b=-0.5 t=3"), peer::frustum(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0));
            compare(format!("orthographic {flags} l=-1 r=2 b=-0.5 t=3"), peer::orthographic(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0));
            compare(format!("perspective {flags} fov=1.1 aspect=1.7"), peer::perspective(1.1, 1.7, 0.3, 70.0));
        })+};
    }

    macro_rules! infinite {
        ($($view:ident $module:ident $api:literal),+) => {$({
            use glam::dcamera::$view::proj::$module as peer;
            let camera = format!("perspective --view {} --api {} --infinite-far fov=1.1 aspect=1.7 near=0.3", stringify!($view), $api);
            compare(format!("{camera} --reverse-z"), peer::perspective_infinite_reverse(1.1, 1.7, 0.3));
            compare(camera, peer::perspective_infinite(1.1, 1.7, 0.3));
        })+};
    }

    finite!(rh opengl "opengl", lh opengl "opengl", rh vulkan "vulkan", lh vulkan "vulkan", rh directx "d3d", lh directx "d3d");
    infinite!(rh vulkan "vulkan", lh vulkan "vulkan", rh directx "d3d", lh directx "d3d");
    assert_eq!(compared, 26);
}

#[test]
fn the_flavors_build_the_libraries_own_types_the_right_way_round() {
    let theirs = glam::camera::rh::proj::opengl::frustum(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0);
    assert!(frustum::matrix(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0).abs_diff_eq(theirs, 1e-6));
    assert!(frustum::inverse(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0).abs_diff_eq(theirs.inverse(), 1e-5));
    let corner = frustum_nalgebra::matrix(-1.0, 2.0, -0.5, 3.0, 0.3, 70.0)
        .transform_point(&nalgebra::Point3::new(2.0, 3.0, -0.3));
    assert_close(corner.coords.as_slice(), &[1.0, 1.0, -1.0]);
}

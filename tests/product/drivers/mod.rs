//! The table of conventions against real drivers: a scene is drawn with the generated shader and
//! the generated header's render state, and compared with rays cast in the camera's own frame.
#![allow(unsafe_code)]

#[allow(dead_code)]
#[path = "../../../src/target/shader/vulkan/gpu.rs"]
mod gpu;
mod opengl;
mod scene;
mod vulkan;

use crate::support::*;
use scene::{Frame, Setup};

/// `flags` name the convention that the driver is set up for. Each of `wrong` names another.
fn confirm(flags: &str, wrong: [&str; 2], draw: impl Fn(&Setup) -> Frame) {
    for convention in Convention::every().filter(|each| !each.zero_to_one && !each.y_down) {
        let rest = convention.flags().replace("--depth minus-one-to-one --ndc-y up", "");
        let outcome = |flags: String| {
            let setup = Setup::new(&flags, convention);
            scene::compare(&draw(&setup), &setup)
        };
        assert_eq!(outcome(format!("{flags} {rest}")), Ok(()), "{flags} {rest}");

        if convention.view == "rh" {
            for other in wrong
                .map(|wrong| format!("{wrong} {rest}"))
                .into_iter()
                .chain([format!("{flags} {}", rest.replace("rh", "lh"))])
            {
                assert!(outcome(other.clone()).is_err(), "{other} passes for {flags}");
            }
        }
    }
}

#[test]
#[ignore = "needs EGL and OpenGL 4.5, such as Mesa's llvmpipe"]
fn opengl_agrees() {
    let context = opengl::Context::open();
    confirm("--api opengl", ["--api d3d", "--ndc-y down"], |setup| context.draw(setup, false));
    confirm("--api opengl --depth zero-to-one", ["--api opengl", "--api vulkan"], |setup| {
        context.draw(setup, true)
    });
}

#[test]
#[ignore = "needs glslangValidator and a Vulkan device, such as Mesa's lavapipe"]
fn vulkan_agrees() {
    let gpu = gpu::Gpu::open().unwrap();
    let draw = |setup: &Setup, flipped: bool| vulkan::draw(&gpu, setup, flipped).unwrap();
    confirm("--api vulkan", ["--api d3d", "--api vulkan --depth minus-one-to-one"], |setup| {
        draw(setup, false)
    });
    confirm("--api vulkan --ndc-y up", ["--api vulkan", "--api opengl"], |setup| draw(setup, true));
}

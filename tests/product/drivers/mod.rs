//! The table of conventions against real drivers: a scene is drawn with the generated shader and
//! the generated header's render state, and compared with rays cast in the camera's own frame.
#![allow(unsafe_code)]

#[allow(dead_code)]
#[path = "../../../src/target/shader/vulkan/gpu.rs"]
mod gpu;
mod opengl;
mod scene;
mod vulkan;
mod webgpu;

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
    let context = opengl::Context::open(false);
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

#[test]
#[ignore = "needs chromium"]
fn webgpu_agrees_in_a_browser() {
    let (mut setups, mut faults) = (Vec::new(), Vec::new());
    for convention in Convention::every().filter(|each| !each.zero_to_one && !each.y_down) {
        let rest = convention.flags().replace("--depth minus-one-to-one --ndc-y up", "");
        let mut cases = vec![(format!("--api webgpu {rest}"), None)];
        if convention.view == "rh" {
            cases.extend([
                (format!("--api webgpu --depth minus-one-to-one {rest}"), Some("")),
                (format!("--api vulkan {rest}"), Some("pixel")),
                (format!("--api webgpu {}", rest.replace("rh", "lh")), Some("pixel")),
                // The same matrix, with v = 0 at the bottom.
                (format!("--api opengl --depth zero-to-one {rest}"), Some("view_position")),
            ]);
        }
        for (flags, fault) in cases {
            setups.push(Setup::new(&flags, convention));
            faults.push(fault);
        }
    }

    for (((frame, positions), setup), fault) in
        webgpu::draw(&setups).iter().zip(&setups).zip(faults)
    {
        let outcome = scene::compare(frame, setup)
            .and_then(|()| scene::compare_positions(frame, positions, setup));
        match fault {
            None => assert_eq!(outcome, Ok(()), "{}", setup.flags),
            Some(start) => {
                assert!(outcome.is_err_and(|error| error.starts_with(start)), "{}", setup.flags)
            }
        }
    }
}

#[test]
#[ignore = "needs EGL and an OpenGL ES 3 driver with 16-bit floats, such as Mesa's llvmpipe"]
fn a_default_of_mediump_costs_no_digits() {
    let (context, code) =
        (opengl::Context::open(true), frusta("derive perspective --emit glsl").exits(0).out);
    let clip = glam::camera::rh::proj::directx::perspective(1.0, 1.0, 0.1, 1000.0);
    let distance = |code: &str| {
        let main =
            "void main() { colour = perspective_view_depth(1.0, 1.0, given.x, given.y, given.z); }";
        let shader = format!(
            "#version 300 es\nprecision mediump float;\n{code}uniform highp vec3 given;\nout \
             highp float colour;\n{main}"
        );
        context.shade(&shader, [0.1, 1000.0, clip.project_point3(glam::Vec3::NEG_Z * 300.0).z])
    };
    assert!((distance(&code) - 300.0).abs() < 0.5);
    assert!((distance(&code.replace("highp ", "")) - 300.0).abs() > 100.0);
}

//! Snapshots show a change in wording or layout. The other tests say whether the results are right.

use crate::support::*;
use std::process::Command;

pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_output() {
    for format in [
        "text",
        "latex",
        "markdown",
        "html",
        "json",
        "rust",
        "c",
        "python",
        "glsl",
        "wgsl",
        "hlsl",
        "cpp",
        "typescript",
        "javascript",
    ] {
        let text = frusta(&format!("derive opengl_factored --emit {format}")).exits(0).out;
        let without_font: Vec<&str> =
            text.lines().filter(|line| !line.contains("data:font/otf")).collect();
        snapshot(&format!("derive_{format}"), &without_font.join("\n"));
    }

    for (name, arguments) in [
        (
            "derive_rust_glam",
            "derive perspective --api vulkan --reverse-z --infinite-far --emit rust --flavor glam",
        ),
        ("derive_cpp_glm", "derive look_at --emit cpp --flavor glm"),
        ("derive_cpp_eigen", "derive look_at --emit cpp --flavor eigen"),
        ("derive_numpy", "derive look_at --emit python --flavor numpy"),
        ("derive_torch", "derive intrinsics_opencv --emit python --flavor torch --export matrix"),
        ("derive_uniforms", "derive perspective --emit wgsl --uniforms --export view_position"),
        ("verify", "verify opengl_factored"),
        (
            "eval",
            "eval perspective fov=60deg aspect=16/9 near=0.1 far=100 --point 1,0.5,-4 \
             --viewport 1920x1080",
        ),
        ("precision", "precision perspective near=0.1 far=1000 --api vulkan"),
        ("list", "list"),
        ("help", "--help"),
    ] {
        snapshot(name, &frusta(arguments).exits(0).out);
    }
}

fn diagnostics(runs: impl Iterator<Item = (String, Run)>) -> String {
    let show = |(title, run): (String, Run)| {
        assert!(
            matches!(run.code, 1 | 2) && run.out.is_empty() && run.err.contains("hint: "),
            "{title}: {run:?}"
        );
        format!("### {title}: exit {}\n{}\n", run.code, run.err)
    };
    runs.map(show).collect()
}

#[test]
fn each_bad_file() {
    for stage in files_in(&repository("tests/bad")) {
        let run = |path: std::path::PathBuf| {
            let name = path.file_name().unwrap().to_str().unwrap();
            let command: &[&str] = if name.ends_with(".toml") {
                &["build", "--check", "--manifest"]
            } else {
                &["derive"]
            };
            (
                name.to_owned(),
                Run::of(Command::new(FRUSTA).args(command).arg(name).current_dir(&stage))
                    .says(&format!("--> {name}:")),
            )
        };

        snapshot(
            &format!("bad_{}", stage.file_name().unwrap().display()),
            &diagnostics(files_in(&stage).into_iter().map(run)),
        );
    }
}

#[test]
fn each_bad_call() {
    let calls = [
        "derive frustrum",
        "derive frustum --emit rust --precise --scalar f64",
        "derive orthographic --infinite-far",
        "eval perspective fov=60 aspect=1 near=1 far=2",
        "eval perspective fov=1 aspect=16:9 near=1 far=2",
        "eval perspective fov=1 aspect=1 near=0,1 far=2",
        "eval perspective fov=1 aspect=1 near=3 far=2",
        "eval perspective fov=1 aspect=1 near=1 far=inf",
        "eval perspective fov=1 aspct=1",
        "eval perspective fov=1",
        "eval perspective fov=1 aspect=1 near=1 far=2 --point 1,2",
        "eval perspective fov=1 aspect=1 near=1 far=2 --point 1,2,3 --viewport 0x0",
        "precision perspective near=0.1",
        "precision perspective near=1e-30 far=1",
        "build",
    ];

    snapshot(
        "bad_calls",
        &diagnostics(calls.into_iter().map(|call| (call.to_owned(), frusta(call)))),
    );
}

//! Generated Rust passes clippy, and rustfmt leaves it alone.

use super::{AWKWARD, SHAPES};
use crate::support::*;

fn emit(folder: &Folder, sources: &[&str], styles: &[&str]) -> Vec<String> {
    let each = sources.iter().flat_map(|source| styles.iter().map(move |style| (source, style)));
    let name = |(index, (source, style))| {
        folder.frusta(&format!("derive {source} {style} -o kernel{index}.rs")).exits(0);
        format!("kernel{index}")
    };
    each.enumerate().map(name).collect()
}

#[test]
#[ignore = "needs rustfmt and clippy"]
fn it_needs_no_formatting_and_trips_no_lint() {
    let folder = Folder::with("awkward.frusta", AWKWARD);
    let near = "param near_pi\nexport near(near_pi) = (3.14*near_pi, 0.7071, near_pi - 6.283185)";
    folder.write("shapes.frusta", format!("{SHAPES}\n{near}"));
    let sources =
        [&FAMILIES[..], &POSED, &CALIBRATIONS, &["awkward.frusta", "shapes.frusta"]].concat();
    let mut styles = vec!["", "--precise", "--scalar f64"];
    let as_module = |name: &String| format!("pub mod {name};\n");
    let library: String = emit(&folder, &sources, &styles).iter().map(as_module).collect();
    folder.write("lib.rs", library);

    folder
        .run("clippy-driver", "--edition 2024 --crate-type lib --emit metadata -D warnings lib.rs")
        .exits(0);

    folder.write("rustfmt.toml", "max_width = 60");
    styles.extend(["--flavor glam", "--flavor nalgebra", "--flavor glam --precise"]);
    for flags in
        ["", "--api vulkan --view opencv --reverse-z", "--api d3d --view lh --infinite-far"]
    {
        let has_form = |source: &&&str| **source != "orthographic" || !flags.contains("infinite");
        let with_flags = |source: &&str| {
            if source.ends_with(".frusta") || CALIBRATIONS.contains(source) {
                source.to_string()
            } else {
                format!("{source} {flags}")
            }
        };
        let usable: Vec<String> = sources.iter().filter(has_form).map(with_flags).collect();
        let names = emit(&folder, &usable.iter().map(String::as_str).collect::<Vec<_>>(), &styles);
        folder
            .run("rustfmt", &format!("--edition 2024 --check {}.rs", names.join(".rs ")))
            .exits(0);
    }
}

#[test]
fn it_works_under_include_and_without_std() {
    let folder = Folder::new();
    folder.frusta("derive opengl_factored -o matrix.rs").exits(0);
    folder.frusta("derive opengl_factored --precise -o precise.rs").exits(0);
    folder.write("lib.rs", "#![no_std]\npub mod precise;\ninclude!(\"matrix.rs\");");
    folder
        .run("rustc", "--edition 2021 --crate-type lib --emit metadata -D warnings lib.rs")
        .exits(0);
}

#[test]
fn a_broken_precondition_panics_in_a_debug_build() {
    let folder = Folder::with(
        "main.rs",
        "include!(\"matrix.rs\");\nfn main() { let _ = matrix(-1.0, 1.0, -1.0, 1.0, 5.0, 2.0); }",
    );
    folder.frusta("derive opengl_factored -o matrix.rs").exits(0);
    folder.run("rustc", "main.rs -o program").exits(0);
    folder.run(folder.path("program").to_str().unwrap(), "").exits(101).says("near < far");
}

#[test]
fn awkward_names_and_shapes_verify() {
    Folder::with("awkward.frusta", AWKWARD).frusta("verify awkward.frusta --samples 50").exits(0);
}

#[test]
fn a_binary_crate_may_use_just_one_function() {
    let main = "#![deny(warnings)]\nmod camera;\nfn main() \
         { let _ = camera::matrix(1.0, 1.5, 0.1, 9.0); }";
    let folder = Folder::with("main.rs", main);
    folder.frusta("derive perspective -o camera.rs").exits(0);
    folder.run("rustc", "--edition 2024 --emit metadata main.rs").exits(0);
}

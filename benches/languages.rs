//! Generated C++ beside GLM, and generated JavaScript beside gl-matrix.
//!
//! It needs c++, GLM and node, and the gl-matrix that `.ci/run` installs.

use std::path::Path;
use std::process::Command;

fn run(folder: &Path, program: &str, arguments: &[&str]) {
    let status = Command::new(program).args(arguments).current_dir(folder).status();
    assert!(status.is_ok_and(|status| status.success()), "{program} {arguments:?} failed");
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    let (folder, repository) = (folder.path(), env!("CARGO_MANIFEST_DIR"));
    let derive = |arguments: String| {
        run(folder, env!("CARGO_BIN_EXE_frusta"), &Vec::from_iter(arguments.split(' ')))
    };
    for family in ["frustum", "orthographic", "perspective", "look_at"] {
        derive(format!("derive {family} -o {family}.mjs"));
        for flavor in ["array", "glm"] {
            derive(format!(
                "derive {family} --emit cpp --flavor {flavor} --name {family}_{flavor} -o \
                 {family}_{flavor}.hpp"
            ));
        }
    }

    println!(
        "{:24} {:>9} {:>9} {:>6} {:>9} {:>9}",
        "", "frusta ns", "peer ns", "ratio", "frusta ULP", "peer ULP"
    );
    run(
        folder,
        "c++",
        &[
            "-std=c++17",
            "-O2",
            "-DNDEBUG",
            "-I.",
            &format!("{repository}/benches/peers/glm.cpp"),
            "-o",
            "glm",
        ],
    );
    run(folder, &folder.join("glm").to_string_lossy(), &[]);
    run(folder, "node", &[&format!("{repository}/benches/peers/gl_matrix.mjs")]);
}

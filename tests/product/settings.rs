//! Generated code and `verify` in the settings that people have: release builds, other systems'
//! programs, wrong extensions.

use crate::support::*;
use std::os::unix::fs::PermissionsExt;

#[test]
fn a_binary_crate_may_use_just_one_function() {
    let main = "#![deny(warnings)]\nmod camera;\nfn main() \
         { let _ = camera::matrix(1.0, 1.5, 0.1, 9.0); }";
    let folder = Folder::with("main.rs", main);
    folder.frusta("derive perspective -o camera.rs").exits(0);
    folder.run("rustc", "--edition 2024 --emit metadata main.rs").exits(0);
}

#[test]
fn an_extension_of_another_format_leaves_the_file_alone() {
    for name in ["camera.cs", "camera.PDF", "camera.metal", "camera.frusta"] {
        let folder = Folder::with(name, "mine");
        folder.frusta(&format!("derive perspective -o {name}")).exits(2).says("no format");
        folder
            .frusta(&format!("verify perspective --kernel {name}"))
            .exits(2)
            .says("--run")
            .never_says("rustc");
        assert_eq!(folder.read(name), "mine");
    }
    frusta("derive perspective -o camera.cs --emit text").exits(0);
    frusta("derive perspective -o camera.log").exits(0).says("gets text");
}

#[test]
fn a_constant_that_overflows_is_refused() {
    for value in ["3e38*pi", "x*(3e38*pi)", "x + sqrt(2)*3e38"] {
        let text = format!("param x\nexport f(x) = {value}");
        on_text(&text, "derive --emit rust").exits(2).says("too large");
        on_text(&text, "derive --emit rust --scalar f64").exits(0);
    }
}

#[test]
fn webgl_keeps_its_prefix() {
    on_text("param webgl_x\nexport f(webgl_x) = 2*webgl_x", "derive --emit glsl --name webgl")
        .exits(0)
        .says("webglf(highp float webglx)");
}

/// A folder whose `bin` holds these shell scripts.
fn with_programs(programs: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    for (name, script) in programs {
        folder.write(
            &format!("bin/{name}"),
            format!("#!/bin/sh\nPATH='{}'\n{script}\n", std::env::var("PATH").unwrap()),
        );
        std::fs::set_permissions(
            folder.path(&format!("bin/{name}")),
            PermissionsExt::from_mode(0o755),
        )
        .unwrap();
    }
    folder
}

fn verify_with(folder: &Folder, language: &str) -> Run {
    Run::of(
        folder
            .command(FRUSTA, &format!("verify perspective --samples 20 --lang {language}"))
            .env("PATH", folder.path("bin")),
    )
}

#[test]
#[ignore = "needs python3"]
fn the_stores_python_stub_is_passed_over() {
    let stub =
        ("python3", "echo 'Python was not found; install it from the Microsoft Store'; exit 49");
    verify_with(&with_programs(&[stub, ("python", "exec python3 \"$@\"")]), "python").exits(0);
    verify_with(&with_programs(&[stub]), "python").exits(2).says("Microsoft Store");
}

/// It takes only options that Microsoft's compiler has, and like that one, no array of variable
/// length.
const CL: &str = r#"for each; do shift; case $each in
    -nologo|-std:c11|-std:c++17|-EHsc|-we4028|-we4113) ;;
    -Fe*) set -- "$@" -o "${each#-Fe}" -lm;;
    -I*|-c|*.c) set -- "$@" "$each";;
    *) echo "unknown option $each"; exit 2;;
esac; done; exec gcc -Werror=vla "$@""#;

#[test]
#[ignore = "needs gcc"]
fn microsofts_compiler_gets_its_own_options() {
    verify_with(&with_programs(&[("cl", CL)]), "c").exits(0);
}

#[test]
#[ignore = "needs glslangValidator and a Vulkan device"]
fn dxc_is_used_where_it_is_installed() {
    let dxc = r#"[ "$1 $2 $3 $4 $5 $6" = "-spirv -T cs_6_0 -E main -Fo" ] && exec glslangValidator -V -D -S comp -e main -o "$7" "$8""#;
    verify_with(&with_programs(&[("dxc", dxc), ("glslangValidator", "exit 1")]), "hlsl").exits(0);
}

#[test]
#[ignore = "needs glslangValidator and Mesa's lavapipe"]
fn a_portability_driver_is_seen() {
    let manifest = r#"{"file_format_version": "1.0.1", "ICD": {"api_version": "1.1.230", "library_path": "libvulkan_lvp.so", "is_portability_driver": true}}"#;
    let folder = Folder::with("driver.json", manifest);
    let mut command = folder.command(FRUSTA, "verify opengl_factored --lang glsl --samples 20");
    Run::of(command.env("VK_ICD_FILENAMES", folder.path("driver.json"))).exits(0).says("llvmpipe");
}

//! `--uniforms` and `--export`.

use crate::support::*;

const CAMERA: &str = "perspective --api vulkan --reverse-z";

#[test]
fn the_half_for_each_point_is_a_few_operations() {
    let code =
        frusta(&format!("derive {CAMERA} --emit glsl --uniforms --export unproject")).exits(0).out;
    let (constants, rest) = code.rsplit_once("perspective_unproject_with(").unwrap();
    assert!(constants.contains("sin(") && !code.contains("perspective_matrix"));
    assert!(!rest.contains("sin(") && !rest.contains("cos(") && !rest.contains("fov_y"));
    assert!(rest.matches(['*', '/', '+', '-']).count() <= 12, "{rest}");
    frusta(&format!("verify {CAMERA} --uniforms --samples 100"))
        .exits(0)
        .says("view_position_with");
}

#[test]
fn a_fault_in_either_half_is_caught() {
    let text = "param a, b\nvar x\nassume a > 0, b > 0, x > 0\nexport f(a, b, x) = a*b*x";
    let code = on_text(text, "derive --emit rust --uniforms").exits(0).out;
    for (right, wrong) in [("[a * b", "[a + b"), ("uniforms[0] * x", "uniforms[1] * x")] {
        let folder = Folder::with("a.frusta", text);
        assert!(code.contains(right), "{code}");
        folder.write("k.rs", code.replace(right, wrong));
        folder
            .frusta("verify a.frusta --kernel k.rs --uniforms --samples 50")
            .exits(1)
            .says("f_with");
    }
}

#[test]
fn only_the_named_exports_are_written() {
    let run = frusta("derive frustum --emit rust --export inverse --export planes").exits(0);
    assert_eq!(run.out.matches("pub fn ").count(), 2);
    frusta("derive frustum --emit rust --export invert").exits(2).says("inverse");
    frusta("derive frustum --export matrix").exits(0).says("has no effect");

    let manifest =
        "[[output]]\nsource = 'frustum'\npath = 'a.wgsl'\nexport = ['view_depth']\nuniforms = true";
    let folder = Folder::with("frusta.toml", manifest);
    folder.frusta("build").exits(0);
    assert_eq!(folder.read("a.wgsl").matches("\nfn ").count(), 3);
}

#[test]
#[ignore = "needs python3, node and cc"]
fn one_language_fills_the_uniforms_and_another_reads_them() {
    let folder = Folder::new();
    for file in ["camera.py", "camera.mjs", "camera.h"] {
        folder.frusta(&format!("derive {CAMERA} --uniforms -o {file}")).exits(0);
    }

    folder.write(
        "fill.py",
        "import camera\nprint(*camera.unproject_uniforms(1.2, 1.5, 0.5, 40), sep=',')",
    );
    folder.write(
        "fill.mjs",
        "import * as camera from './camera.mjs';\nconsole.log(camera.unprojectUniforms(1.2, \
         1.5, 0.5, 40).join());",
    );

    let point = glam::DVec3::new(1.0, -2.0, -7.0);
    let ndc =
        glam::dcamera::rh::proj::directx::perspective(1.2, 1.5, 0.5, 40.0).project_point3(point);
    for uniforms in [folder.run("python3", "fill.py"), folder.run("node", "fill.mjs")] {
        let (uniforms, x, y, z) = (uniforms.exits(0).out, ndc.x, -ndc.y, 1.0 - ndc.z);
        folder.write(
            "main.c",
            format!(
                "#include <stdio.h>\n#include \"camera.h\"\nint main(void) {{\nfloat p[3], \
                 uniforms[] = {{{uniforms}}};\nperspective_unproject_with(p, uniforms, {x}, \
                 {y}, {z});\nprintf(\"[%f, %f, %f]\", p[0], p[1], p[2]);\n}}"
            ),
        );
        folder.run("cc", "main.c -o main -lm").exits(0);
        assert!(close(&numbers(&folder.run("./main", "").json()), &point.to_array(), 1e-5));
    }
}

#[test]
fn a_vector_may_mix_params_and_vars() {
    for value in ["length((x, f))", "normalize((x, f) + (f, 2*f))"] {
        let text = format!("param f\nvar x\nassume f > 0\nexport r(f, x) = {value}");
        for language in ["glsl", "wgsl", "hlsl", "rust --flavor glam", "python --flavor numpy"] {
            on_text(&text, &format!("derive --uniforms --emit {language}")).exits(0).says("r_with");
        }
        on_text(&text, "verify --uniforms --samples 50").exits(0).says("r_with");
    }
}

#[test]
fn there_may_be_more_uniforms_than_a_matrix_has_rows() {
    let terms = Vec::from_iter((1..=70).map(|index| format!("sqrt(a + {index})*x")));
    let text = format!("param a\nvar x\nassume a > 0\nexport f(a, x) = {}", terms.join(" + "));
    on_text(&text, "verify --uniforms --samples 5").exits(0).says("f_with");
}

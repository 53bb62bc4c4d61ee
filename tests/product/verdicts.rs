//! `verify` cannot be talked into a pass, and tells a wrong formula from an imprecise one.

use crate::support::*;

const VIEW_DEPTH: &str = "static inline float perspective_view_depth(float fov, float aspect, \
     float n, float f, float d)";
const RIGHT_DEPTH: &str = "n * f / (f * (1 - d) + n * d)";

fn depth_kernel(body: &str) -> Folder {
    Folder::with("own.h", format!("#include <math.h>\n{VIEW_DEPTH} {{ {body} }}\n"))
}

#[track_caller]
fn verdict(folder: &Folder, arguments: &str) -> String {
    let run = folder.frusta(&format!("verify {arguments} --json"));
    let report = run.json();
    let verdict = report["verdict"].as_str().unwrap();
    run.exits(i32::from(verdict != "right"));
    assert!(
        report["exports"].as_object().unwrap().values().any(|export| export["verdict"] == verdict)
    );
    verdict.to_owned()
}

#[test]
#[ignore = "needs cc"]
fn a_fault_anywhere_in_the_domain_is_wrong() {
    let of = |body: &str| verdict(&depth_kernel(body), "perspective --kernel own.h");
    assert_eq!(of(&format!("return {RIGHT_DEPTH};")), "right");
    for condition in ["d <= 0", "d >= 1", "f > 1e7f", "n < 1e-5f", "f < n * 1.0001f"] {
        assert_eq!(of(&format!("return {condition} ? 0 : {RIGHT_DEPTH};")), "wrong", "{condition}");
    }

    let clamped = depth_kernel("if (d < 2e-4f) d = 2e-4f; return n * f / (f * d + n * (1 - d));");
    assert_eq!(verdict(&clamped, "perspective --api vulkan --reverse-z --kernel own.h"), "wrong");
}

#[test]
#[ignore = "needs cc"]
fn one_sample_is_enough_to_reach_the_closed_ends() {
    let folder = depth_kernel(&format!("return d >= 1 ? 0 : {RIGHT_DEPTH};"));
    assert_eq!(verdict(&folder, "perspective --kernel own.h --samples 1"), "wrong");
}

#[test]
#[ignore = "needs cc"]
fn the_textbook_depth_is_right_but_imprecise() {
    let folder = depth_kernel("return 2 * n * f / (f + n - (2 * d - 1) * (f - n));");
    assert_eq!(verdict(&folder, "perspective --kernel own.h"), "imprecise");
    folder
        .frusta("verify perspective --kernel own.h")
        .exits(1)
        .says("the formula is right, but loses");
}

#[test]
fn a_narrow_domain_loosens_no_tolerance() {
    let folder = Folder::with(
        "loose.frusta",
        "param a, b, c, d\nassume 1000 < a < 1001, 1000 < b < 1001, 1000 < c < 1001, 1000 < d < \
         1001\nexport d2(a, b, c, d) = (a - b)^2 + (c - d)^2",
    );
    let of = |body: &str| {
        folder.write(
            "own.rs",
            format!("pub fn d2(a: f32, b: f32, c: f32, d: f32) -> f32 {{ {body} }}"),
        );
        verdict(&folder, "loose.frusta --kernel own.rs")
    };
    assert_eq!(of("(a - b) * (a - b) + (c - d) * (c - d)"), "right");
    assert_eq!(of("0.0"), "wrong");
    assert_ne!(of("a * a - 2.0 * a * b + b * b + (c - d) * (c - d)"), "right");
}

#[test]
fn a_product_that_is_multiplied_out_is_imprecise() {
    let folder = Folder::with("a.frusta", "param a, b\nexport d(a, b) = (a - b)*(a + b)");
    folder.write("own.rs", "pub fn d(a: f32, b: f32) -> f32 { a * a - b * b }");
    assert_eq!(verdict(&folder, "a.frusta --kernel own.rs"), "imprecise");
}

#[test]
#[ignore = "needs cc, python3, glslangValidator, naga and a Vulkan device"]
fn the_compiler_decides_what_a_file_defines() {
    let floats = "float fov, float aspect, float n, float f";
    let wgsl = "fov: f32, aspect: f32, n: f32, f: f32";

    // Each has a wrong matrix that a search would miss, and a mention of `inverse` that defines
    // nothing.
    let files = [
        (
            "h",
            format!(
                "// void perspective_inverse(\nstatic void\nperspective_matrix\n(float out[16], \
             {floats}) {{ out[0] = 1; }}"
            ),
        ),
        (
            "rs",
            "// pub fn inverse(\nmod m { pub fn p(_: f32, _: f32, _: f32, _: f32) -> [[f32; \
             4]; 4] { [[1.0; 4]; 4] } }\npub use m::p as matrix;"
                .into(),
        ),
        ("py", "'''\ndef inverse(\n'''\nmatrix = lambda *four: [[1] * 4] * 4".into()),
        (
            "glsl",
            format!(
                "/* mat4 perspective_inverse( */ mat4\nperspective_matrix ({floats}) \
             {{ return mat4(1.0); }}"
            ),
        ),
        (
            "hlsl",
            format!(
                "/* float4x4 perspective_inverse( */ float4x4\nperspective_matrix ({floats}) \
             {{ return (float4x4)1; }}"
            ),
        ),
        (
            "wgsl",
            format!(
                "// fn perspective_inverse(\nfn\nperspective_matrix ({wgsl}) -> mat4x4f \
             {{ return mat4x4f(); }}"
            ),
        ),
    ];

    for (extension, code) in files {
        let name = format!("own.{extension}");
        let report = Folder::with(&name, code)
            .frusta(&format!("verify perspective --kernel {name} --samples 20 --json"))
            .exits(1)
            .json();
        assert_eq!(report["exports"]["matrix"]["verdict"], "wrong", "{extension}");
        assert!(report["not_checked"][0].as_str().unwrap().ends_with("inverse"), "{extension}");
    }
}

#[test]
fn a_file_with_no_export_gets_the_signatures() {
    Folder::with("own.rs", "pub fn projection() {}")
        .frusta("verify perspective --kernel own.rs")
        .exits(2)
        .says("pub fn matrix(fov_y: f32, aspect: f32, near: f32, far: f32) -> [[f32; 4]; 4]");
}

#[test]
fn the_last_line_names_what_was_not_checked() {
    let code = "pub fn view_depth(_: f32, _: f32, n: f32, f: f32, d: f32) -> f32 \
         { n * f / (f * (1.0 - d) + n * d) }";
    let run = Folder::with("own.rs", code).frusta("verify perspective --kernel own.rs").exits(0);
    let last = run.out.lines().last().unwrap();
    assert!(last.contains("Not checked") && last.contains("`matrix`"), "{last}");
}

#[test]
#[ignore = "has Cargo fetch and build glam"]
fn a_flavor_runs_against_its_crate_or_says_that_it_did_not() {
    let arguments = "verify frustum --flavor glam --samples 20";
    let library = frusta(&format!("{arguments} --json")).exits(0).json()["library"].take();
    assert!(library.as_str().unwrap().starts_with("glam 0.34"));

    let without_cargo =
        Run::of(Folder::new().command(FRUSTA, arguments).env("CARGO", "./missing")).exits(0);
    assert!(without_cargo.out.lines().last().unwrap().contains("stand-ins for glam"));

    // Only the real crate has this constructor.
    let own = "pub fn matrix(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> glam::Mat4 {
        glam::camera::rh::proj::opengl::frustum(l, r, b, t, n, f) }";
    Folder::with("own.rs", own).frusta(&format!("{arguments} --kernel own.rs")).exits(0);
}

#[test]
#[ignore = "needs cc and python3"]
fn the_horizon_is_infinitely_far_ahead_in_every_cpu_language() {
    for (flags, horizon) in [("", "1.0"), ("--api vulkan --reverse-z", "0.0")] {
        let folder = Folder::new();
        for file in ["camera.rs", "camera.h", "camera.py"] {
            folder.frusta(&format!("derive perspective --infinite-far {flags} -o {file}")).exits(0);
        }

        let call = format!("view_depth(1.0, 1.0, 0.1, {horizon})");
        folder.write(
            "main.rs",
            format!("mod camera;\nfn main() {{ print!(\"{{}}\", camera::{call}); }}"),
        );
        folder.write(
            "main.c",
            format!(
                "#include <stdio.h>\n#include \"camera.h\"\nint main(void) {{ printf(\"%f\", \
                 perspective_{call}); }}"
            ),
        );

        folder.write("main.py", format!("import camera\nprint(camera.{call}, end='')"));

        for (compiler, arguments) in
            [("rustc", "main.rs -o program"), ("cc", "main.c -o program -lm")]
        {
            folder.run(compiler, arguments).exits(0);
            assert_eq!(
                folder.run(folder.path("program").to_str().unwrap(), "").exits(0).out,
                "inf"
            );
        }

        assert_eq!(folder.run("python3", "main.py").exits(0).out, "inf");
        frusta(&format!("derive perspective --infinite-far {flags} --emit glsl"))
            .exits(0)
            .says(&format!("Test for `depth == {}` first", &horizon[..1]));
    }
}

#[test]
fn an_infinity_of_the_wrong_sign_is_wrong() {
    let of = |body: &str| {
        let code = format!("pub fn view_depth(_: f32, _: f32, n: f32, d: f32) -> f32 {{ {body} }}");
        verdict(&Folder::with("own.rs", code), "perspective --infinite-far --kernel own.rs")
    };
    assert_eq!(of("n / (1.0 - d)"), "right");
    assert_eq!(of("-n / (d - 1.0)"), "wrong");
}

#[test]
fn a_pole_has_no_sign_where_its_numerator_is_lost_to_rounding() {
    let text = "param a, b, c\nvar x\nexport f(a, b, c, x) = (a*b + c)/x where x >= 0";
    on_text(text, "verify").exits(0);
    frusta("verify frustum --infinite-far --export view_position").exits(0).says("unsettled");

    let wrong = "pub fn f(a: f32, b: f32, c: f32, x: f32) -> f32 { (a * b + c) / if x == 0.0 { -0.0 } else { x } }";
    let folder = Folder::with("a.frusta", text);
    folder.write("k.rs", wrong);
    folder.frusta("verify a.frusta --kernel k.rs").exits(1).says("inf");
}

#[test]
fn a_pole_that_only_crosses_a_closed_end_has_no_sign() {
    frusta("verify oblique --infinite-far --export view_position --samples 100")
        .exits(0)
        .says("unsettled");
}

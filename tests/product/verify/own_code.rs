//! `verify --kernel` cannot be talked into a pass, and tells a wrong formula from an imprecise one.

use super::{failed_entries, verdict};
use crate::support::*;

const VIEW_DEPTH: &str = "static inline float perspective_view_depth(float fov, float aspect, \
     float n, float f, float d)";
const RIGHT_DEPTH: &str = "n * f / (f * (1 - d) + n * d)";

fn depth_kernel(body: &str) -> Folder {
    Folder::with("own.h", format!("#include <math.h>\n{VIEW_DEPTH} {{ {body} }}\n"))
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

/// glFrustum, as somebody would type it.
const OWN: &str = "pub fn matrix(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> [[f32; 4]; 4] {
    let m = [
        [2.0 * n / (r - l), 0.0, 0.0, 0.0],
        [0.0, 2.0 * n / (t - b), 0.0, 0.0],
        [(r + l) / (r - l), (t + b) / (t - b), -(f + n) / (f - n), -1.0],
        [0.0, 0.0, -2.0 * f * n / (f - n), 0.0],
    ];
    m
}";

fn verify_own(code: &str) -> Run {
    Folder::with("own.rs", code).frusta("verify frustum --kernel own.rs --samples 100 --json")
}

#[test]
fn a_correct_kernel_of_ones_own_passes() {
    assert_eq!(verify_own(OWN).exits(0).json()["not_checked"][0], "inverse");
}

#[test]
fn each_fault_is_caught_at_its_entries() {
    let transposed = "std::array::from_fn(|i| std::array::from_fn(|j| m[j][i]))\n}";
    let faults: [(&str, &str, &[[u64; 2]]); 7] = [
        ("[(r + l)", "[-(r + l)", &[[0, 2]]),
        ("m\n}", transposed, &[[0, 2], [1, 2], [2, 0], [2, 1], [2, 3], [3, 2]]),
        ("(t + b) / (t - b)", "t + b / (t - b)", &[[1, 2]]),
        ("-2.0 * f", "-2.0001 * f", &[[2, 3]]),
        ("(r - l), 0.0", "(r - l), 1e-30", &[[1, 0]]),
        ("2.0 * n / (t - b)", "if n > 100.0 { f32::NAN } else { 2.0 * n / (t - b) }", &[[1, 1]]),
        ("2.0 * n / (r - l)", "2.0 / (r - l)", &[[0, 0]]),
    ];

    for (right, wrong, entries) in faults {
        assert_eq!(
            failed_entries(&verify_own(&OWN.replace(right, wrong)).exits(1).json()),
            entries,
            "{wrong}"
        );
    }
}

#[test]
fn a_form_that_cancels_is_caught() {
    let code =
        OWN.replace("-(f + n) / (f - n)", "-f / (n - f) - 1.0").replace("-2.0 * f * n", "f * n");
    let verify = |code: &str| {
        Folder::with("own.rs", code)
            .frusta("verify frustum --api d3d --reverse-z --kernel own.rs --json")
    };
    assert_eq!(failed_entries(&verify(&code).exits(1).json()), [[2, 2]]);
    verify(&code.replace("-f / (n - f) - 1.0", "n / (f - n)")).exits(0);
}

#[test]
fn code_that_does_not_compile_and_a_missing_compiler_are_exit_2() {
    verify_own("pub fn matrix() {}").exits(2).says("did not accept the code");
    Run::of(Folder::new().command(FRUSTA, "verify frustum").env("RUSTC", "no-such-rustc"))
        .exits(2)
        .says("install Rust");
}

use crate::support::*;
use serde_json::Value as Json;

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

pub fn failed_entries(report: &Json) -> Vec<[u64; 2]> {
    let entries = report["exports"]["matrix"]["entries"].as_array().unwrap().iter();
    entries
        .filter(|entry| entry["passed"] == false)
        .map(|entry| ["row", "column"].map(|key| entry[key].as_u64().unwrap()))
        .collect()
}

fn verify_own(code: &str) -> Run {
    Folder::with("own.rs", code).frusta("verify frustum --kernel own.rs --samples 100 --json")
}

#[test]
fn the_main_job_shows_the_solution_and_verifies_it() {
    frusta("verify opengl_factored")
        .exits(0)
        .says("A = n + f")
        .says("-(f + n)/(f - n)")
        .says("equals the result")
        .says("Verified");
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
fn a_difference_of_rounded_terms_is_judged_against_them() {
    Folder::with("a.frusta", "param a, b, c, d\nexport cross(a, b, c, d) = a*d - b*c")
        .frusta("verify a.frusta")
        .exits(0)
        .says("terms' size");
    frusta("verify opengl_factored").exits(0).never_says("terms' size");
}

#[test]
fn code_that_does_not_compile_and_a_missing_compiler_are_exit_2() {
    verify_own("pub fn matrix() {}").exits(2).says("did not accept the code");
    Run::of(Folder::new().command(FRUSTA, "verify frustum").env("RUSTC", "no-such-rustc"))
        .exits(2)
        .says("install Rust");
}

#[test]
fn the_seed_alone_decides_the_report() {
    let report = |seed: u32| {
        frusta(&format!("verify opengl_direct --samples 30 --seed {seed} --json")).exits(0).json()["exports"].take()
    };
    assert_eq!(report(1), report(1));
    assert_ne!(report(1), report(2));
}

#[test]
#[ignore = "takes minutes"]
fn every_family_passes_all_three_layers_in_every_convention() {
    for family in FAMILIES {
        let reports = frusta(&format!("verify {family} --all-conventions --samples 12 --json"))
            .exits(0)
            .json();
        assert_eq!(
            reports.as_array().unwrap().len(),
            if family == "orthographic" { 24 } else { 48 }
        );
    }
}

fn verify_styles(styles: [&str; 2]) {
    for style in styles {
        for family in ["frustum", "xr_fov", "oblique"] {
            frusta(&format!("verify {family} --api vulkan --reverse-z --samples 50 {style}"))
                .exits(0)
                .never_says("stand-ins");
        }
    }
}

#[test]
fn both_kinds_of_double_pass() {
    verify_styles(["--scalar f64", "--precise"]);
}

#[test]
#[ignore = "has Cargo fetch and build glam and nalgebra"]
fn both_flavors_pass() {
    verify_styles(["--flavor glam", "--flavor nalgebra --scalar f64"]);
}

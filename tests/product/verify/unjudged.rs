//! The verdict says what it does not cover, and the samples reach the points where things vanish.

use super::verdict;
use crate::support::*;

#[test]
fn the_last_line_counts_the_samples_that_were_not_judged() {
    let text = "param a, b, c\nexport f(a, b, c) = 1/(a*b + c)";
    let report = on_text(text, "verify --json").exits(0).json();
    let (unsettled, samples) = (&report["unsettled"], &report["samples"]);
    assert!(unsettled.as_u64().unwrap() > 0);
    let out = on_text(text, "verify").exits(0).out;
    let sentence = format!(" {unsettled} of {samples} samples could not be judged.");
    assert!(out.lines().last().unwrap().contains(&sentence), "{out}");

    on_text("param a\nexport f(a) = 2*a", "verify").exits(0).says(" 0 of ").never_says("FINITE");
}

#[test]
fn a_nan_at_an_unsettled_sample_is_named_with_its_input() {
    let text = "param x\nassume x > 0\nexport f(x) = x/(sqrt(x + 1) - sqrt(x))";
    let folder = Folder::with("a.frusta", text);
    let code = "pub fn f(x: f32) -> f32 { if x > 2e7 { f32::NAN } else { x * ((x + 1.0).sqrt() + \
         x.sqrt()) } }";
    folder.write("own.rs", code);
    let out = folder.frusta("verify a.frusta --kernel own.rs").out;
    assert!(
        out.lines().last().unwrap().contains("NO FINITE NUMBER where there is one: f("),
        "{out}"
    );

    let report = folder.frusta("verify a.frusta --kernel own.rs --json").json();
    let first = &report["exports"]["f"]["first_not_finite"];
    let x = first["input"]["x"].as_f64().unwrap();
    let exact = x * ((x + 1.0).sqrt() + x.sqrt());
    assert!(x > 2e7 && first["found"] == "NaN" && report["not_finite"].as_u64().unwrap() > 0);
    assert!((first["expected"].as_f64().unwrap() / exact - 1.0).abs() < 1e-12);
}

#[test]
fn a_fault_where_things_vanish_is_found_with_one_sample() {
    let folder = Folder::with(
        "a.frusta",
        "param a[4], b[4], s, t\nexport f(a, b, s, t) = a[0]*b[1] + sqrt((s - 3)^2 + (t - 5)^2)",
    );
    let of = |condition: &str| {
        let code = format!(
            "pub fn f(a: [f32; 4], b: [f32; 4], s: f32, t: f32) -> f32 {{ if {condition} {{ \
             f32::NAN }} else {{ a[0] * b[1] + (s - 3.0).hypot(t - 5.0) }} }}"
        );
        folder.write("own.rs", code);
        verdict(&folder, "a.frusta --kernel own.rs --samples 1")
    };
    assert_eq!(of("false"), "right");
    for condition in ["b == [0.0; 4]", "a == b", "a == b.map(|x| -x)", "s == 3.0 && t == 5.0"] {
        assert_ne!(of(condition), "right", "{condition}");
    }
}

#[test]
fn a_formula_that_cancels_is_said_to_lose_digits() {
    let solved = "param a[2], b[2], c[2], p[2]\nunknown u, v, w\nrequire u + v + w = 1\n\
         require p = u*a + v*b + w*c\nsolve u, v, w\nexport weights(a, b, c, p) = (u, v)";
    let expanded = "param a, b\nexport square(a, b) = simplify(a^2 - 2*a*b + b^2 + 1e-30*a)";
    let from_a_corner = "param a[2], b[2], c[2], p[2]\nunknown u, v\n\
         require p = a + u*(b - a) + v*(c - a)\nsolve u, v\nexport weights(a, b, c, p) = (u, v)";
    on_text(from_a_corner, "verify --precise --samples 50").exits(0).never_says("LOSES");
    for text in [solved, from_a_corner, expanded] {
        on_text(text, "verify").exits(0).says("LOSES").never_says("Verified:");
    }

    let report = on_text(expanded, "verify --json").json();
    let loss = &report["exports"]["square"]["lost_digits"];
    let [a, b] = ["a", "b"].map(|name| loss["input"][name].as_f64().unwrap());
    let exact = (a - b).powi(2) + 1e-30 * a;
    assert!((loss["expected"].as_f64().unwrap() / exact - 1.0).abs() < 1e-6);
    assert!((loss["found"].as_f64().unwrap() / exact - 1.0).abs() > 1e-3);

    // These cancel too, but only as far as their arguments leave the value open.
    for value in ["(a - b)^2", "a*b - c"] {
        on_text(&format!("param a, b, c\nexport f(a, b, c) = {value}"), "verify")
            .exits(0)
            .says("Verified:");
    }
}

#[test]
fn an_infinity_is_no_alarm_where_the_arguments_last_bit_reaches_a_pole() {
    let at_a_pole = frusta("verify perspective --api vulkan --reverse-z --export unproject");
    at_a_pole.exits(0).says("unsettled").never_says("FINITE");
    // This value is about 2*x^1.5 and has no pole, although its divisor rounds to zero.
    let text = "param x\nassume x > 0\nexport f(x) = x/(sqrt(x + 1) - sqrt(x))";
    on_text(text, "verify").says("NO FINITE NUMBER").says("and is inf");
}

#[test]
fn the_error_of_a_steep_power_is_in_ulp_of_its_value() {
    for value in ["(x/3 + 0.6)^78.84", "exp(237*x/3)"] {
        let text = format!("param x\nassume 1/2 <= x <= 0.8\nexport f(x) = {value}");
        on_text(&text, "verify").exits(0).never_says("terms");
    }
    // Half an ULP of the base is 39 of the power, or at least half that across a power of two.
    let text = "param x\nassume 1/2 <= x <= 1\nexport f(x) = (x/3 + 0.6)^78.84";
    let report = on_text(text, "verify --json").exits(0).json();
    assert!(report["exports"]["f"]["entries"][0]["worst_ulp"].as_f64().unwrap() > 19.0, "{report}");
}

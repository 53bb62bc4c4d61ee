//! Samples meet an assumed equation, so code may use it in any way.

use super::verdict;
use crate::support::*;
use frusta::internals::algebra::{Rational, exact, nearest_f64};

/// The entries of each input, row by row. serde_json can read a number one ULP off.
fn inputs(report: &str) -> Vec<Vec<f64>> {
    let entries = |rest: &str| {
        let words = rest.split('}').next().unwrap().split(['[', ']', ',']);
        words.filter_map(|word| word.trim().parse().ok()).collect()
    };
    report.split("\"R\":").skip(1).map(entries).collect()
}

#[test]
fn samples_are_one_rounding_from_the_equations() {
    for (size, equations, length) in [
        ("3", "dot(R, R) = 1", 3),
        ("4", "dot(R, R) = 1", 4),
        ("3, 3", "transpose(R)*R = identity(3), det(R) = 1", 3),
    ] {
        for (scalar, epsilon) in [("f32", f64::from(f32::EPSILON)), ("f64", f64::EPSILON)] {
            let text = format!("param R[{size}]\nexport f(R) = 2*R where {equations}");
            let arguments = format!("derive --emit samples --scalar {scalar}");
            let inputs = inputs(&on_text(&text, &arguments).exits(0).out);
            assert_eq!(inputs.len(), 32);
            for entries in inputs {
                let width = entries.len() / length;
                for (a, b) in (0..width).flat_map(|a| (a..width).map(move |b| (a, b))) {
                    let (mut gap, mut size) = (Rational::from(-i32::from(a == b)), 0.0);
                    for row in entries.chunks(width) {
                        gap += exact(row[a]) * exact(row[b]);
                        size += (row[a] * row[b]).abs();
                    }
                    // Each factor of a term is rounded once, by half of epsilon at most.
                    assert!(nearest_f64(&gap).abs() <= epsilon * size, "{scalar}: {entries:?}");
                }
            }
        }
    }
}

#[test]
fn code_may_use_a_unit_axis_in_another_way() {
    let folder = Folder::with(
        "a.frusta",
        "param k[3], theta\nassume dot(k, k) = 1\nlet K = [0, -k[2], k[1]; k[2], 0, -k[0]; -k[1], \
         k[0], 0]\nexport diagonal(k, theta) = (identity(3) + (1 - cos(theta))*K*K)[0, 0]\nexport \
         height(k) = k[2]^2",
    );
    for scalar in ["f32", "f64"] {
        let of = |code: &str| {
            folder.write("own.rs", code.replace('T', scalar));
            verdict(&folder, &format!("a.frusta --kernel own.rs --scalar {scalar}"))
        };
        let diagonal =
            "pub fn diagonal(k: [T; 3], t: T) -> T { t.cos() + k[0] * k[0] * (1.0 - t.cos()) }";
        assert_eq!(of(diagonal), "right");
        assert_eq!(of(&diagonal.replace("k[0]", "k[1]")), "wrong");
        // This is the same function on the sphere, but it cancels near the equator.
        let height = "pub fn height(k: [T; 3]) -> T { 1.0 - k[0] * k[0] - k[1] * k[1] }";
        assert_eq!(of(height), "imprecise");
        assert_eq!(of(&height.replace("1.0", "1.0001")), "wrong");
    }
}

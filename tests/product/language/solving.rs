//! Conditions with denominators or functions, and systems too large for substitution.

use crate::support::*;
use glam::{DMat3, DVec3};
use serde_json::json;

#[test]
fn an_unknown_may_stand_in_a_denominator() {
    let text = case("language/depth_solve.frusta") + "check z = n*f/(f - d*(f - n))";
    on_text(&text, "derive").exits(0).says("holds only where");
    on_text("unknown x\nrequire 1/x = 0\nsolve x", "derive").exits(1).says("no solution");
    on_text("param a\nunknown x, y\nrequire x/y = a\nrequire x = 0\nsolve x, y", "derive")
        .exits(1)
        .says("no solution");
    on_text("param a\nunknown x\nrequire 1/x = x + a\nsolve x", "derive")
        .exits(2)
        .says("not linear");
}

#[test]
fn the_general_homography_takes_four_points_to_four() {
    let text = case("language/homography.frusta")
        + "export matrix(x0,y0,u0,v0,x1,y1,u1,v1,x2,y2,u2,v2,x3,y3,u3,v3) = H";
    let known = DMat3::from_cols_array(&[2.0, 0.5, 0.125, -1.0, 3.0, 0.25, 4.0, 1.0, 1.0]);
    let pair = |(index, [x, y]): (usize, [f64; 2])| {
        let image = known * DVec3::new(x, y, 1.0);
        format!(
            "x{index}={x} y{index}={y} u{index}={0}/{2} v{index}={1}/{2} ",
            image.x, image.y, image.z
        )
    };

    let pairs: String = [[0.0, 1.0], [3.0, 0.5], [2.0, 5.0], [-1.0, 2.0]]
        .into_iter()
        .enumerate()
        .map(pair)
        .collect();
    let found = on_text(&text, &format!("eval {pairs} --json")).exits(0).json();
    assert_close(&numbers(&found["rows"]), &known.transpose().to_cols_array());
    on_text(&case("language/homography.frusta"), "derive").exits(0).says("Cramer's rule");
}

#[test]
fn a_dense_inverse_is_nalgebras() {
    let entries: Vec<f64> =
        (0..25).map(|index| f64::from(index * index * index % 17) - 6.0).collect();
    let given = entries.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
    let found =
        on_text("param M[5, 5]\nexport inverse(M) = inverse(M)", &format!("eval M={given} --json"))
            .exits(0)
            .json();
    let expected =
        nalgebra::DMatrix::from_row_slice(5, 5, &entries).try_inverse().unwrap().transpose();
    assert_close(&numbers(&found["rows"]), expected.as_slice());
}

#[test]
fn only_independent_functions_of_a_var_are_matched() {
    let with = |rest: &str| derive(&format!("var x\nunknown U, V\n{rest}"));
    assert_eq!(
        with("require U*sqrt(x^2 + 1)^2 = x^2 + 1\nsolve U").exits(0).json()["solutions"]["U"],
        "1"
    );
    assert_eq!(
        with("require U*x + V*abs(x) = 2*x\nsolve U, V").exits(0).json()["solutions"],
        json!({"U": "2", "V": "0"})
    );

    for same in ["abs(x)", "sqrt(x^2)"] {
        with(&format!("assume x > 0\nrequire U*x + V*{same} = 2*x\nsolve U, V"))
            .exits(1)
            .says("no unique solution");
    }

    for dependent in [
        "require U*tan(2*x)*(1 - tan(x)^2) + V*tan(x) = tan(x)",
        "assume 1 <= x <= 1\nrequire U*x + V = 2*x",
    ] {
        with(&format!("{dependent}\nsolve U, V")).exits(1).says("cannot be matched");
    }
}

#[test]
fn an_input_without_a_solution_is_one_that_the_calls_take() {
    let text = "param a\nassume 7 < a < 8\nexport twice(a) = 2*a";
    let folder = Folder::with("used.frusta", text);
    folder.write(
        "a.frusta",
        "use \"used.frusta\"\nparam b\nvar x\nunknown s
require s = x*used.twice(b + 100)\nsolve s",
    );
    let run = folder.frusta("derive a.frusta").exits(1).says("make that a `param`");
    let after = run.err.split("b = ").nth(1).expect(&run.err);
    let parts = after.split(['\n', ',']).next().unwrap().split('/');
    let b = parts.map(|part| part.parse::<f64>().unwrap()).reduce(|a, b| a / b).unwrap();
    assert!(-93.0 < b && b < -92.0, "{}", run.err);
}

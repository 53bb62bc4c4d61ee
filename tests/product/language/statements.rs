use crate::support::*;
use serde_json::json;

#[test]
fn both_tutorials_reach_the_matrix_of_the_opengl_specification() {
    let expected = json!([
        ["2*n/(r - l)", "0", "(r + l)/(r - l)", "0"],
        ["0", "2*n/(t - b)", "(t + b)/(t - b)", "0"],
        ["0", "0", "-(f + n)/(f - n)", "-2*f*n/(f - n)"],
        ["0", "0", "-1", "0"]
    ]);
    for source in TUTORIALS.into_iter().chain(["frustum"]) {
        let result = frusta(&format!("derive {source} --emit json")).exits(0).json();
        assert_eq!(result["format"], 1);
        assert_eq!(result["exports"]["matrix"]["params"], json!(["l", "r", "b", "t", "n", "f"]));
        assert_eq!(result["exports"]["matrix"]["rows"], expected);
    }

    assert_eq!(
        frusta("derive opengl_factored --emit json").json()["solutions"],
        json!({"A": "n + f", "B": "n*f"})
    );
}

#[test]
fn eight_corners_fix_fifteen_unknowns() {
    let unknowns: Vec<String> =
        (0..16).filter(|&index| index != 14).map(|index| format!("m{index}")).collect();
    let mut text = format!(
        "use frustum\nunknown {}\nlet M = [m0, m1, m2, m3; m4, m5, m6, m7; m8, m9, m10, m11; \
         m12, m13, -1, m15]\n",
        unknowns.join(", ")
    );
    for corner in 0..8 {
        let [(x, u), (y, v), (d, w)] = [("l", "r", 1), ("b", "t", 2), ("n", "f", 4)]
            .map(|(low, high, bit)| if corner & bit == 0 { (low, -1) } else { (high, 1) });
        text += &format!("require M maps ({x}*{d}/n, {y}*{d}/n, -{d}) to ({u}, {v}, {w})\n");
    }

    let result =
        derive(&format!("{text}solve {}\ncheck M = frustum.P", unknowns.join(", "))).exits(0);
    assert_eq!(
        (result.err.as_str(), &result.json()["solutions"]["m11"]),
        ("", &json!("-2*f*n/(f - n)"))
    );
}

#[test]
fn a_cubic_fit_gives_smoothstep() {
    let text = "var x\nunknown a, b, c, d\nlet p = a*x^3 + b*x^2 + c*x + d\nrequire subst(p, x = \
         0) = 0\nrequire subst(p, x = 1) = 1\nrequire subst(diff(p, x), x = 0) = 0\nrequire \
         subst(diff(p, x), x = 1) = 0\nsolve a, b, c, d";
    assert_eq!(
        derive(text).exits(0).json()["solutions"],
        json!({"a": "-2", "b": "3", "c": "0", "d": "0"})
    );
}

#[test]
fn coefficients_of_a_free_variable_are_matched() {
    let text = "param p\nvar x\nunknown A, B\nrequire A*(x - 1) + B*(x + 1) = p\nsolve A, B";
    assert_eq!(derive(text).exits(0).json()["solutions"], json!({"A": "-p/2", "B": "p/2"}));
}

#[test]
fn a_pivot_that_may_vanish_is_reported_unless_it_is_assumed_away() {
    let text = "param n, f\nunknown A\nrequire A*(f - n) = 1\nsolve A";
    let open = derive(text).exits(0).says("holds only where f - n != 0");
    assert_eq!(open.json()["nonzero"], json!(["f - n"]));
    assert_eq!(derive(&text.replace("unknown", "assume n < f\nunknown")).exits(0).err, "");
}

#[test]
fn operators_and_functions_mean_what_the_manual_says() {
    for claim in [
        "-2^2 = -4",
        "2^3^2 = 512",
        "8/2/2 = 2",
        "1 - 2 - 3 = -4",
        "0.1 + 0.2 = 0.3",
        "1e-4 = 1/10000",
        "x^-2 = 1/(x*x)",
        "[1, 2; 3, 4][1, 0] = 3",
        "[1, 2; 3, 4][_, 1] = (2, 4)",
        "det([1, 2; 3, 4]) = -2",
        "inverse([1, 2; 3, 4]) = [-2, 1; 3/2, -1/2]",
        "transpose([1, 2]) = [1; 2]",
        "scale(2, 3) * translate(1, x) maps (1, 1) to (4, 3 + 3*x)",
        "image([1, 0; 1, 1], 1) = 1/2",
        "diff(tan(x), x) = 1 + tan(x)^2",
        "subst(x - y, x = y, y = x) = y - x",
        "limit((2*x + 1)/(x - y), x -> inf) = 2",
        "sqrt(y)^2 = y",
        "sign(y) = 1",
        "abs(-y) = y",
        "tan(pi/4) = 1",
        "unit_planes((3*y, 4*y, y)) = (3/5, 4/5, 1/5)",
    ] {
        derive(&format!("param x, y\nassume y > 0\ncheck {claim}")).exits(0);
    }

    for claim in ["sqrt(x^2) = x", "sign(x) = 1", "x^2 > 0", "tan(x) = x", "y > 1e-9"] {
        derive(&format!("param x, y\nassume y > 0\ncheck {claim}")).exits(1);
    }
}

#[test]
fn a_file_builds_on_one_beside_it() {
    let folder = Folder::with("parts/base.frusta", "use \"inner.frusta\"\nlet twice = 2*n");
    folder.write("parts/inner.frusta", "param n as near");
    folder.write("top.frusta", "use \"parts/base.frusta\"\nexport depth(n) = twice + 1");
    assert_eq!(
        folder.frusta("eval top.frusta near=4 --json").exits(0).json()["rows"],
        json!([[9.0]])
    );
}

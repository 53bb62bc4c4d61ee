//! "Proved" holds for files unlike the built-ins.

use crate::support::*;
use serde_json::json;

fn permutations<'a>(items: &[&'a str]) -> Vec<Vec<&'a str>> {
    let after = |index: usize| {
        let rest = [&items[..index], &items[index + 1..]].concat();
        permutations(&rest).into_iter().map(move |rest| [vec![items[index]], rest].concat())
    };
    if items.is_empty() { vec![vec![]] } else { (0..items.len()).flat_map(after).collect() }
}

#[test]
fn a_bound_with_a_negative_slope_keeps_its_direction_in_any_order() {
    for order in permutations(&["y < 0", "x*y > 1", "y < -1"]) {
        let with = |rest: &str| format!("param x, y\nassume {}\n{rest}", order.join(", "));
        derive(&with("check x > 0")).exits(1).says("is false");
        derive(&with("check abs(x) = x")).exits(1).says("is false");
        derive(&with("check x < 0\ncheck abs(x) = -x")).exits(0);

        let folder = Folder::with("a.frusta", with("export plane(x, y) = unit_planes((x, y))"));
        assert_eq!(
            folder.frusta("eval a.frusta x=-1 y=-2 --json").exits(0).json()["rows"],
            json!([[-1.0], [-2.0]])
        );
    }

    for order in permutations(&["0 < n", "n <= z", "z <= f", "n < f"]) {
        derive(&format!(
            "param n, f, z\nassume {}\ncheck 0 <= f*(z - n)/(z*(f - n)) <= 1",
            order.join(", ")
        ))
        .exits(0);
    }
}

#[test]
fn a_domain_is_called_empty_only_if_it_is() {
    derive("param a, b\nassume b < 0, a*b <= 1, a >= -1, a > -1").exits(0);
    derive("param a\nassume a >= 0, a <= 0\ncheck a = 0").exits(0);
    for assumptions in ["a*b > 1, a < 0, b > 0", "a^2 + b^2 < 1, a + b > 2", "sqrt(a) < 0", "1 > 2"]
    {
        derive(&format!("param a, b\nassume {assumptions}")).exits(1).says("no values satisfy");
    }
}

#[test]
fn everyday_claims_are_proved() {
    for claim in [
        "(a - c)^2 + (b - d)^2 >= 0",
        "a^2 - a*b + b^2 >= 0",
        "(a^2 + b^2)*(c^2 + d^2) >= (a*c + b*d)^2",
        "sqrt(a^2) = abs(a)",
        "abs(a + b) <= abs(a) + abs(b)",
        "a/sqrt(a^2 + b^2) <= 1",
        "sqrt(2) > 1",
        "sqrt(2)*sqrt(3) = sqrt(6)",
        "sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)",
        "3.14159 < pi < 3.1416",
        "tan(pi/6) = 1/sqrt(3)",
        "tan(pi/2 - a) = 1/tan(a)",
        "tan(a + pi) = tan(a)",
        "tan(a + b)*(1 - tan(a)*tan(b)) = tan(a) + tan(b)",
        "tan(3*a) = (3*tan(a) - tan(a)^3)/(1 - 3*tan(a)^2)",
    ] {
        assert_eq!(derive(&format!("param a, b, c, d\ncheck {claim}")).exits(0).err, "", "{claim}");
    }

    derive("param a, b\nassume 0 < a < b < pi/2\ncheck tan(a) < tan(b)\ncheck tan(a/2) < 1")
        .exits(0);
}

#[test]
fn their_near_misses_are_not() {
    for claim in [
        "(a - c)^2 + (b - d)^2 > 0",
        "a^2 - 3*a*b + b^2 >= 0",
        "a/sqrt(a^2 + b^2) < 1",
        "sqrt(a)*sqrt(a) = a + 1e-30",
        "sqrt(2) > 1.4142135623730951",
        "pi < 3.14159265358979",
        "tan(pi/3) = 1/sqrt(3)",
        "tan(a + pi/2) = 1/tan(a)",
        "sign(a)^2 = 1",
    ] {
        derive(&format!("param a, b, c, d\ncheck {claim}")).exits(1);
    }
    derive("param a, b\nassume 0 < a < b < pi\ncheck tan(a) < tan(b)").exits(1).says("is false");
}

#[test]
fn a_quarter_turn_adds_no_pole() {
    derive("param x\nassume 0 < x < pi\ncheck tan(pi/2 - x) != 0").exits(1).says("is false");
    let folder = Folder::with("a.frusta", "param x\nexport cot(x) = tan(pi/2 - x)");
    assert_eq!(
        folder.frusta("eval a.frusta x=pi/2 --json").exits(0).json()["rows"],
        json!([[0.0]])
    );
    derive("param x\ncheck subst(tan(x + pi/4), x = pi/2) = -1").exits(0);
}

#[test]
fn a_zero_in_disguise_divides_nothing() {
    for zero in [
        "sqrt(8) - 2*sqrt(2)",
        "tan(pi/8) + 1 - sqrt(2)",
        "abs(y) - y",
        "sqrt(x^2) - abs(x)",
        "4*cos(pi/12) - sqrt(6) - sqrt(2)",
    ] {
        let with = |rest: &str| {
            derive(&format!("param x, y, f\nassume y > 0\nlet Z = {zero}\n{rest}")).exits(1)
        };
        // The search cannot show that this one is zero.
        let or_unsure = |proved| if zero.contains("pi/12") { "cannot tell" } else { proved };
        with("check Z/Z = 1").says(or_unsure("division by zero"));
        with("export g(x, y) = Z^-1").says(or_unsure("division by zero"));
        with("let M = inverse([Z, 0; 0, 1])").says(or_unsure("singular"));
        with("let v = subst(1/f, f = Z)").says(or_unsure("undefined"));
        with("let v = limit(f/(Z*f + 1), f -> inf)");
        with("let v = unit_planes((Z, 1))");
        with("unknown A\nrequire A*Z = 1\nsolve A");
    }
}

#[test]
fn a_claim_about_no_values_is_not_proved() {
    derive("param x\ncheck sqrt(x - 1) + sqrt(-x) < 0").exits(1).says("about no values");
}

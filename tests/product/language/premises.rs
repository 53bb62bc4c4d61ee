//! What a result relied on travels with it: pivots, and the signs that chose a branch.

use crate::support::*;
use serde_json::json;

#[test]
fn a_proviso_travels_into_a_later_solve() {
    let staged = derive(
        "param p, c\nunknown A, B\nrequire A*B = c\nsolve A\nrequire B = p\nsolve B\nexport \
         g(p, c) = A",
    );
    let result = staged.exits(0).says("assume p != 0").never_says("B != 0").json();
    assert_eq!(
        (&result["nonzero"], &result["exports"]["g"]["preconditions"]),
        (&json!(["p"]), &json!(["p != 0"]))
    );

    for first in ["A*B = c*B", "A/B = c"] {
        derive(&format!("param c\nunknown A, B\nrequire {first}\nsolve A\nrequire B = 0\nsolve B"))
            .exits(1)
            .says("no solution");
    }
}

#[test]
fn a_substitution_may_not_break_what_its_value_relied_on() {
    let with = |rest: &str| {
        derive(&format!(
            "param a, b, f\nassume a > 0\nunknown A, B\nrequire A*a = a\nsolve A\n{rest}"
        ))
    };
    let limit = "limit(a*f/(a*f + 1), f -> inf)";
    for broken in [
        &format!("check subst({limit}, a = 0) = 1"),
        &format!("let L = 2*{limit}\ncheck subst(subst(L, a = b), b = 0) = 2"),
        "check subst(A, a = 0) = 1",
        "check subst(unit_planes((a, 1)), a = -1) = (1, -1)",
        "check subst(diff(abs(b), b), b = 0) = 0",
        "require B = a\nrequire B = abs(a)\nsolve B\ncheck subst(B, a = -1) = -1",
    ] {
        with(broken).exits(1).says("relies on");
    }

    with(&format!("check subst({limit}, a = b) = 1"))
        .exits(1)
        .says("not proved")
        .says("assume b != 0");
    assert_eq!(
        with(&format!("check subst({limit}, a = -1) = 1\ncheck subst(A, a = 1 + b^2) = 1"))
            .exits(0)
            .err,
        ""
    );

    // What was assumed of `a` goes over to `b`, which is no surprise and needs no warning.
    let open =
        with("export plane(b) = subst(unit_planes((a, 1)), a = b)").exits(0).never_says("warning");
    assert_eq!(open.json()["exports"]["plane"]["preconditions"], json!(["b > 0"]));
}

#[test]
fn a_limit_may_not_leave_what_its_value_relied_on() {
    derive("param x\ncheck limit((abs(x) - x)/(abs(x) - x), x -> inf) = 1")
        .exits(1)
        .says("relies on");
    derive("param x\ncheck limit(sqrt(x)/sqrt(x), x -> inf) = 1").exits(0);
    derive("param f\nassume 0 < f < 10\nlet v = limit(unit_planes((10 - f, 1)), f -> inf)")
        .exits(1)
        .says("relies on");
    derive("param f\nassume f > 0\nlet v = limit(unit_planes((f, 1)), f -> -inf)")
        .exits(1)
        .says("relies on");
    derive("param f\nassume f > 0\ncheck limit(unit_planes((f, 1)), f -> inf) = (1, 0)").exits(0);
}

#[test]
fn what_is_implied_through_another_symbol_is_a_precondition() {
    let folder = Folder::with(
        "a.frusta",
        "param n, f\nassume 0 < n < f\nexport plane(f) = unit_planes((f, 1))",
    );
    folder.frusta("eval a.frusta f=-2").exits(2).says("f > 0");
    folder.frusta("derive a.frusta --emit rust").exits(0).says("debug_assert!(f > 0.0)");
}

#[test]
fn each_printed_step_states_what_it_divides_by() {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].iter().enumerate();
    let conditions: String = corners
        .map(|(i, (u, v))| format!("require H maps ({u}, {v}) to (x_{i}, y_{i})\n"))
        .collect();
    let text = format!(
        "param x_0, y_0, x_1, y_1, x_2, y_2, x_3, y_3\nunknown a, b, c, d, e, f, g, h\n\
         let H = [a, b, c; d, e, f; g, h, 1]\n{conditions}solve a, b, c, d, e, f, g, h"
    );
    let page = on_text(&text, "derive").exits(0).says("cancels").out;
    let (supposed, divided) =
        (page.find("suppose x_2 - x_1 != 0").unwrap(), page.find("/(x_2 - x_1)").unwrap());
    assert!(supposed < divided, "{page}");
}

#[test]
fn a_page_states_the_assumptions_and_provisos_of_a_file_that_it_cites() {
    let folder = Folder::with(
        "b.frusta",
        "/// # B\nparam p, q\nassume q > 2\nunknown A\nrequire A*p = p\nsolve A",
    );
    folder.write("a.frusta", "use \"b.frusta\"\ncheck A*q > 2");
    let page = folder.frusta("derive a.frusta").exits(0).out;
    assert!(page.contains("assumes q > 2") && page.contains("p != 0"), "{page}");
}

#[test]
fn a_limit_that_changes_where_a_coefficient_is_zero_is_not_proved() {
    let derive = |text: &str| on_text(&format!("param a, b\nvar x\n{text}"), "derive");
    derive("check limit(a*x/(a*x + 1), x -> inf) = 1").exits(1).says("assume a != 0");
    derive("check limit(1/(a*x + 1), x -> inf) = 0").exits(1);
    derive("assume a > 0\ncheck limit(a*x/(a*x + 1), x -> inf) = 1").exits(0);
    derive("check limit(a*x/(b*x + 1), x -> inf) = a/b\ncheck limit(1/(a*x + a), x -> inf) = 0")
        .exits(0);
}

fn preconditions(text: &str) -> serde_json::Value {
    derive(text).exits(0).json()["exports"]["g"]["preconditions"].clone()
}

#[test]
fn a_check_covers_every_point_where_its_claim_has_a_value() {
    for claim in [
        "1/(1/a + 1/b) != 0",
        "a/a*a != 0",
        "0*sqrt(a) + a >= 0",
        "det(inverse([a, 0; 0, 1]))*a^2 != 0",
    ] {
        let result = derive(&format!("param a, b\ncheck {claim}")).exits(0);
        assert_eq!(
            (result.err.as_str(), &result.json()["checks"][0]["provided"]),
            ("", &json!([]))
        );
    }

    // Each entry has its own premises.
    for claim in ["(1/x, x)[1] != 0", "diff((abs(x), x^3), x)[1] > 0"] {
        derive(&format!("var x\ncheck {claim}")).exits(1).says("is false").says("at x = 0");
    }
}

#[test]
fn a_proof_that_leaves_out_more_says_so_on_the_page_in_the_json_and_in_a_warning() {
    for (text, proviso) in [
        // The derivative is 2|x|, which is 0 at 0.
        ("var x\ncheck diff(x*abs(x), x) > 0", "x != 0"),
        // At a = 0 the limit is 1/2.
        ("param a\nvar f\ncheck a*limit((a*f + 1)/(a^2*f + 2), f -> inf) = 1", "a != 0"),
        (
            "param a\nvar f\nassume 0 <= a < 1\ncheck limit((a*f + 1)/(a^2*f + 2), f -> inf) > 1",
            "a != 0",
        ),
        ("param a\nvar f\ncheck sqrt(limit(a*f/(a^2*f + 2), f -> inf)) > 0", "a != 0"),
        ("param x, y\nassume x > 0\ncheck subst(x^3, x = y) > 0", "y > 0"),
    ] {
        let result = derive(text).exits(0).says(&format!("proved only where {proviso}"));
        assert_eq!(result.json()["checks"][0]["provided"], json!([proviso]));
        let page = on_text(text, "derive").out;
        assert!(page.contains(&format!("only where {proviso}.")), "{page}");
    }
}

#[test]
fn what_the_code_needs_is_a_precondition_in_terms_of_its_arguments() {
    for (text, expected) in [
        ("param x\nexport g(x) = (x^2 - 1)/(x - 1)", json!(["x - 1 != 0"])),
        ("param x\nexport g(x) = sqrt(x) - sqrt(x) + x", json!(["x >= 0"])),
        ("param x\nexport g(x) = diff(abs(x), x)", json!(["x != 0"])),
        (
            "param a\nvar f\nexport g(a) = a*limit((a*f + 1)/(a^2*f + 2), f -> inf)",
            json!(["a != 0"]),
        ),
        ("param n, m, f\nassume n < m < f\nexport g(n, f) = 1/(f - n)", json!(["f - n != 0"])),
        (
            "param p\nvar x\nassume 0 < x < p\nunknown a\nrequire a*x = abs(p*x)\nsolve a\nexport g(p) = a",
            json!(["p > 0"]),
        ),
        ("param x, b\nunknown A\nrequire b*A = 1\nsolve A\nexport g(x, b) = x", json!([])),
        ("param x\nexport g(x) = sqrt(x - 1)", json!(["x - 1 >= 0"])),
        ("param x\nexport g(x) = sign(1/x)", json!(["x != 0"])),
        ("param x\nexport g(x) = 1/(1 + sqrt(x))", json!(["x >= 0"])),
        (
            "param a, b\nvar x\nexport g(a, b) = limit((a*x + b)/(a*x + b), x -> inf)",
            json!(["a^2 + b^2 != 0"]),
        ),
        ("param a, b\nexport g(b) = subst(a*b/(a*(a + b)), a = 0)", json!(["b != 0"])),
        ("param a, b\nexport g(b) = subst(a*sign(a^2 + b)/a, a = 0)", json!(["b != 0"])),
        ("param x\nexport g(x) = diff(cos(1/x), x)", json!(["x != 0"])),
        ("param x\nexport g(x) = sqrt(1/x)", json!(["x != 0", "1/x >= 0"])),
        // A pole is infinite in the code too.
        ("param x\nexport g(x) = 1/x", json!([])),
    ] {
        assert_eq!(preconditions(text), expected, "{text}");
    }
}

#[test]
fn a_substitution_brings_the_assumptions_on_what_it_replaces() {
    let with =
        |rest: &str| format!("param n, f, a, b\nassume 0 < n < f\nlet e = n/(f - n)\n{rest}");
    assert_eq!(
        preconditions(&with("export g(a, f) = subst(e, n = 2*a)")),
        json!(["0 < 2*a", "2*a < f"])
    );
    assert_eq!(preconditions(&with("export g(a) = subst(f^2, f = a)")), json!(["a > 0"]));
    assert_eq!(
        preconditions(&with("assume a > 1\nexport g(a) = subst(e, n = 1, f = a)")),
        json!(["a > 1"])
    );
    assert_eq!(
        preconditions(&with("assume a > 0, a != b\nexport g(a, b) = subst(e, n = a, f = b)")),
        json!(["a > 0", "a != b"])
    );
    derive(&with("let swapped = subst(e, n = f, f = n)"))
        .exits(0)
        .says("breaks the assumption n < f");

    let folder = Folder::with(
        "a.frusta",
        "use look_at\nparam d[3]\nexport m(eye, d, up) = subst(M, target = eye + d)",
    );
    folder.frusta("eval a.frusta eye=1,2,3 d=0,2,0 up=0,1,0").exits(2);
    folder.frusta("eval a.frusta eye=1,2,3 d=0,0,-1 up=0,1,0").exits(0);
}

#[test]
fn a_substitution_that_makes_a_cancelled_divisor_zero_gives_the_limit() {
    let folder = Folder::with(
        "a.frusta",
        "param a[3], b[3]\nvar h\nexport slope(a, b) = subst((dot(a + h*b, a + h*b) - dot(a, a))/h, h = 0)",
    );
    assert_eq!(
        numbers(&folder.frusta("eval a.frusta a=1,2,3 b=4,5,6 --json").json()["rows"]),
        [64.0]
    );
    folder.frusta("verify a.frusta --samples 50").exits(0);
}

#[test]
fn columns_differ_where_some_entry_does() {
    let text = "param a[3], b[3]\nassume a != b\ncheck length(a - b) > 0\nexport g(a, b) = normalize(b - a)";
    let folder = Folder::with("a.frusta", text);
    folder.frusta("eval a.frusta a=0,0,5 b=0,0,0").exits(0);
    folder.frusta("eval a.frusta a=1,2,3 b=1,2,3").exits(2);
    derive("param x\ncheck (x, 1) != (x, 2)\ncheck [1, x; 0, 0] != 0").exits(0);
    derive("param x\ncheck (x, 1) != (0, 1)").exits(1).says("at x = 0, the two sides are equal");
    derive("param a[2]\nassume a != 0\ncheck a[0] != 0").exits(1).says("is false");
}

#[test]
fn a_substitution_gives_no_value_where_there_is_no_limit_to_read_off() {
    for value in [
        "subst(sqrt(x)/sqrt(x), x = -1)",
        "subst(diff(sqrt(x)^2, x), x = -1 - y^2)",
        "subst(0*tan(x), x = pi/2)",
        "subst(abs(x)/x, x = 0)",
        "subst((abs(x) - x)/(abs(x) - x), x = 1)",
        "subst((abs(y)^2 - y^2)/(x + abs(y)^2 - y^2), x = 0)",
        "subst(abs(x)^2/x^2, x = 0)",
    ] {
        derive(&format!("param x, y\nlet v = {value}")).exits(1).says("undefined");
    }
}

#[test]
fn eval_refuses_a_point_where_an_assumption_has_no_value() {
    let folder = Folder::with("a.frusta", "param a\nassume sqrt(a) < 2\nexport f(a) = a");
    folder.frusta("eval a.frusta a=-3").exits(2);
    folder.frusta("eval a.frusta a=3").exits(0);
}

#[test]
fn a_solution_does_not_divide_by_the_var_that_it_was_matched_in() {
    let text = "param a, b\nvar x\nassume b > 0\nunknown A\nrequire b*A*x = a*x\nsolve A\nexport g(a, b, x) = (A, x)";
    on_text(text, "derive --emit rust").exits(0).says("a / b").never_says("b * x");
}

#[test]
fn a_check_whose_provisos_leave_nothing_is_not_proved() {
    derive("param b\nassume b = 0\ncheck diff(b*abs(b), b) > 0")
        .exits(1)
        .says("not proved")
        .says("b != 0");
}

#[test]
fn a_precondition_that_cuts_off_an_assumed_end_gets_a_warning() {
    let of = |assumption: &str, value: &str| {
        derive(&format!("param x\nassume {assumption}\nexport f(x) = {value}")).exits(0)
    };
    for value in ["x^2.2", "log(x)"] {
        of("0 <= x <= 1", value).says("`f` needs x > 0");
        of("0 < x <= 1", value).never_says("warning");
    }
    of("x < 1", "max(x, 0)^2.2").says("do not rule out max(");
    for value in ["max(x, 1e-10)^2.2", "sqrt(x)", "1/x"] {
        of("0 <= x <= 1", value).never_says("warning");
    }
}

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

    let open = with("export plane(b) = subst(unit_planes((a, 1)), a = b)")
        .exits(0)
        .says("holds only where b > 0");
    assert_eq!(open.json()["exports"]["plane"]["preconditions"], json!(["b > 0"]));
}

#[test]
fn a_limit_may_not_leave_what_its_value_relied_on() {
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

//! "Proved" holds for files unlike the built-ins, and what a result relied on travels with it.

use crate::support::*;
use serde_json::json;

fn derive(text: &str) -> Run {
    Folder::with("a.frusta", text).frusta("derive a.frusta --emit json")
}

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
    for zero in
        ["sqrt(8) - 2*sqrt(2)", "tan(pi/8) + 1 - sqrt(2)", "abs(y) - y", "sqrt(x^2) - abs(x)"]
    {
        let with = |rest: &str| {
            derive(&format!("param x, y, f\nassume y > 0\nlet Z = {zero}\n{rest}")).exits(1)
        };
        with("check Z/Z = 1").says("division by zero");
        with("export g(x, y) = Z^-1").says("division by zero");
        with("let M = inverse([Z, 0; 0, 1])").says("singular");
        with("let v = subst(1/f, f = Z)").says("undefined");
        with("let v = limit(f/(Z*f + 1), f -> inf)");
        with("let v = unit_planes((Z, 1))");
        with("unknown A\nrequire A*Z = 1\nsolve A");
    }
}

#[test]
fn a_claim_about_no_values_is_not_proved() {
    derive("param x\ncheck sqrt(x - 1) + sqrt(-x) < 0").exits(1).says("about no values");
}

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
fn each_printed_step_states_what_it_divides_by() {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].iter().enumerate();
    let conditions: String = corners
        .map(|(i, (u, v))| format!("require H maps ({u}, {v}) to (x_{i}, y_{i})\n"))
        .collect();
    let text = format!(
        "param x_0, y_0, x_1, y_1, x_2, y_2, x_3, y_3\nunknown a, b, c, d, e, f, g, h\n\
         let H = [a, b, c; d, e, f; g, h, 1]\n{conditions}solve a, b, c, d, e, f, g, h"
    );
    let page =
        Folder::with("a.frusta", text).frusta("derive a.frusta").exits(0).says("cancels").out;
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
fn an_operator_that_reaches_over_its_neighbours_is_bracketed() {
    let folder = Folder::with(
        "a.frusta",
        "var x\ncheck diff(x^2, x)*x = 2*x^2\ncheck x*subst(x, x = 1) = x",
    );
    let run = folder.frusta("derive a.frusta --emit latex").exits(0);
    run.says(r"\left(\frac{\partial}{\partial x}\,x^{2}\right)x")
        .says(r"x(\left.x\right\rvert_{x = 1})");
}

#[test]
fn a_kept_name_gives_way_to_an_argument() {
    let folder = Folder::with("a.frusta", "param a, b\nlet K as a = a + b\nexport g(a, b) = K*a");
    folder
        .frusta("derive a.frusta --emit rust")
        .exits(0)
        .says("/// a_2 = a + b")
        .says("let a_2 = a + b;")
        .never_says("a*a\n");
}

#[test]
fn a_name_that_nothing_reads_in_a_convention_gets_a_warning() {
    let folder = Folder::with(
        "own.frusta",
        "let one = 1\nlet view_right = (one, 0, 0)\nlet view_up = (0, 1, 0)\nlet view_forward = \
         (0, 0, 1)",
    );
    let run = folder.frusta("derive frustum --convention own.frusta --emit json").exits(0);
    run.says("nothing reads `view_forward`").says("is `view_ahead`").never_says("reads `one`");
}

#[test]
fn a_limit_that_is_passed_outside_a_statement_is_named() {
    let folder = Folder::with("a.frusta", "var x\nexport e(x) = x where x^600 > 1/x^600");
    folder.frusta("verify a.frusta").exits(2).says("limit passed");
    folder.write("own.frusta", "let view_up = (0, 1e1000*1e1000*1e1000, 0)");
    folder
        .frusta("derive frustum --convention own.frusta")
        .exits(2)
        .says("limit passed")
        .says("own.frusta:1");
}

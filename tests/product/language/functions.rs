//! The functions of scalars, `roots`, `diag` and `trace`.

use crate::support::*;

fn check(domain: &str, claim: &str) -> Run {
    let assumed = if domain.is_empty() { String::new() } else { format!("assume {domain}") };
    on_text(&format!("param a, b, c, d\nvar x\n{assumed}\ncheck {claim}"), "derive")
}

#[test]
fn their_everyday_laws_are_proved() {
    let claims = [
        ("", "tan(atan(a)) = a"),
        ("", "sin(asin(a)) = cos(acos(a))"),
        ("", "cos(atan(a)) = 1/sqrt(1 + a^2)"),
        ("", "sin(2*atan(a)) = 2*a/(1 + a^2)"),
        ("", "asin(a) + acos(a) = pi/2"),
        ("", "0 <= acos(a) <= pi"),
        ("", "-pi < atan2(a, b) <= pi"),
        ("", "length((a, b))*cos(atan2(a, b)) = b"),
        ("", "(atan(sqrt(3)), acos(-1), atan2(-1, -1)) = (pi/3, pi, -3*pi/4)"),
        ("", "abs(atan(1/2) + atan(1/3) - pi/4) < 1e-60"),
        ("b > 0", "atan2(a, b) = atan(a/b)"),
        ("-pi/2 < a < pi/2", "atan(tan(a)) = a"),
        ("0 < a < pi", "2*atan(tan(a/2)) = a"),
        ("0 <= a <= pi", "acos(cos(a)) = a"),
        ("0 < a < pi, b > 0", "0 < 2*atan(b*tan(a/2)) < pi"),
        ("a < b", "atan(a) < atan(b)"),
        ("a < b", "acos(a) > acos(b)"),
        ("", "exp(log(a)) = log(exp(a))"),
        ("", "exp(a + b) = exp(a)*exp(b)"),
        ("", "exp(-2*a) = 1/exp(a)^2"),
        ("", "log(a*b) = log(a) + log(b)"),
        ("", "log(sqrt(a)/12) = log(a)/2 - 2*log(2) - log(3)"),
        ("", "log(a^b) = b*log(a)"),
        ("", "a^b*a^c = a^(b + c)"),
        ("", "(a*b)^c = a^c*b^c"),
        ("", "(a^b)^c = a^(b*c)"),
        ("", "(2^log2(a), log2(1024), 8^(1/3)) = (a, 10, 2)"),
        ("", "a^(1/2) = sqrt(a)"),
        ("", "exp(a) >= 1 + a"),
        ("", "log(a) <= a - 1"),
        ("", "abs(log(exp(4000) + 1) - 4000) < 1e-55"),
        ("0 < a < b", "log(a) < log(b)"),
        ("0 < a < b, c > 0", "a^c < b^c"),
        ("0 < a < b, 0 <= c <= 1", "a <= a*(b/a)^c <= b"),
        ("0 < a < b, 0 <= c <= 1, 0 <= d <= 1", "a <= d*a*(b/a)^c + (1 - d)*(a + c*(b - a)) <= b"),
        ("", "min(a, b) <= a <= max(a, b)"),
        ("", "min(a, b) + max(b, a) = a + b"),
        ("", "min(a, b, c) <= b"),
        ("", "b <= clamp(a, b, c) <= c"),
        ("", "clamp(a, 0, 1) = min(max(a, 0), 1)"),
        ("", "diff(a^b, (a, b)) = [b*a^(b - 1), a^b*log(a)]"),
        ("", "diff(atan2(a, b), (a, b)) = [b, -a]/(a^2 + b^2)"),
        ("", "diff(asin(a), a) = 1/sqrt(1 - a^2)"),
        ("a < b", "diff(min(a, b), (a, b)) = [1, 0]"),
        ("", "trace(diag(a, b, c)*diag((c, b, a))) = 2*a*c + b^2"),
        ("", "roots(x^2 - 3*x + 2, x) = (1, 2)"),
        ("", "roots(-(x - a)*(x - b), x) = (min(a, b), max(a, b))"),
        ("a != 0", "roots(a*x^2 + b*x + c, x)[0] <= roots(a*x^2 + b*x + c, x)[1]"),
        ("a != 0", "subst(a*x^2 + b*x + c, x = roots(a*x^2 + b*x + c, x)[0]) = 0"),
    ];
    let open = claims.into_iter().filter(|(domain, claim)| check(domain, claim).code != 0);
    assert_eq!(Vec::from_iter(open), []);
}

#[test]
fn their_near_misses_are_false() {
    for claim in [
        "atan(tan(a)) = a",
        "asin(sin(a)) = a",
        "atan2(a, b) = atan(a/b)",
        "atan2(a, b) < pi",
        "acos(a) > 0",
        "log(a*b) = log(a)*log(b)",
        "log(a) < a - 1",
        "exp(a) > 1 + a",
        "(a^2)^(1/2) = a",
        "a^b >= 1",
        "min(a, b) < a",
        "clamp(a, b, c) = a",
    ] {
        check("", claim).exits(1).says("is false");
    }
}

const EVERY: &str = "param a, b, c, u, min, exp
assume -1 <= u <= 1, c > 0
export arcs(a, b, u) = (asin(u), acos(u), atan(a), atan2(a, b))
export powers(a, c) = (exp(a), log(c), log2(c), c^a)
export order(a, b, c) = (min(a, b), max(a, b), clamp(a, -c, c), abs(b))
export constants(a, c) = (2^a, c^(1/3), atan2(1, a), clamp(a, 0, 1))
export numbers(a) = (a*log(3), a*min(pi, 3), max(1, a), a*atan2(1, 2))
export names(min, exp) = min(min, exp(exp))
";

#[test]
fn their_values_are_the_standard_librarys() {
    for [a, b, c, u] in [[0.3, -2.0, 0.2, -0.9], [-7.5, 1e-3, 40.0, 1.0], [2.0, 0.0, 1.0, 1e-9]] {
        let [a, b, c, u]: [f64; 4] = [a, b, c, u];
        let expected = [
            (format!("arcs a={a} b={b} u={u}"), [u.asin(), u.acos(), a.atan(), a.atan2(b)]),
            (format!("powers a={a} c={c}"), [a.exp(), c.ln(), c.log2(), c.powf(a)]),
            (format!("order a={a} b={b} c={c}"), [a.min(b), a.max(b), a.clamp(-c, c), b.abs()]),
        ];
        for (call, values) in expected {
            let run = on_text(EVERY, &format!("eval --json --export {call}")).exits(0);
            assert_close(&numbers(&run.json()["rows"]), &values);
        }
    }
}

#[test]
fn pages_and_code_show_the_function_that_was_written() {
    let page = on_text(EVERY, "derive --emit latex").exits(0).never_says("sign");
    page.says(r"\arccos(u)").says(r"\log_{2}(c)").says("c^{1/3}").says(r"\operatorname{clamp}");
    let rust = on_text(EVERY, "derive --emit rust").exits(0).never_says("sign(");
    rust.says("a.atan2(b)").says("c.powf(a)").says("a.clamp(-c, c)").says("b.abs()");
    on_text(EVERY, "derive --emit glsl").says("atan(a, b)");
    on_text(EVERY, "derive --emit python").says("min(min_, ");
    on_text("param min\nexport f(min) = 2*min", "derive --emit python").says("(min: float)");
}

const ROOTS: &str = "param a, b, c, z, r
var x
assume a != 0, 0 < r < z
export any(a, b, c) = roots(a*x^2 + b*x + c, x)
export sphere(b, z, r) = roots((b - x*z)^2 - r^2*(1 + x^2), x)
";

#[test]
fn their_code_is_right() {
    for file in [EVERY, ROOTS] {
        on_text(file, "verify --samples 100").exits(0);
    }
}

#[test]
#[ignore = "needs every language's toolchain, NumPy, PyTorch and a Vulkan device"]
fn their_code_is_right_in_every_language() {
    let flavors = ["python --flavor numpy", "python --flavor torch", "c --precise"];
    for language in "c cpp python javascript glsl hlsl wgsl".split(' ').chain(flavors) {
        for file in [EVERY, ROOTS] {
            let folder = Folder::with("a.frusta", file);
            let line = format!("verify a.frusta --samples 200 --lang {language}");
            let mut command = folder.command(env!("CARGO_BIN_EXE_frusta"), &line);
            Run::of(command.env("PYTHON", peer("python/bin/python"))).exits(0);
        }
    }
}

#[test]
#[ignore = "needs python3"]
fn roots_neither_cancel_nor_divide_zero_by_zero() {
    let folder = Folder::with("a.frusta", ROOTS);
    folder.frusta("derive a.frusta -o a.py").exits(0);
    let cases = "from a import any
assert any(1, 0, 0) == [0, 0] and any(-1, 0, 4) == [-2, 2] and any(2, 2, 0) == [-1, 0]
assert any(1, -1e12, 1) == [1e-12, 1e12] and any(-1, -1e12, -1) == [-1e12, -1e-12]";
    folder.write("main.py", cases);
    folder.run("python3", "main.py").exits(0);
}

#[test]
fn a_value_needs_its_arguments_in_range_and_a_derivative_no_kink() {
    for value in ["log(-a^2)", "asin(2 + a^2)", "(-2)^a", "atan2(0, 0)", "clamp(a, 1, 0)"] {
        check("", &format!("{value} = 0")).says("this value is undefined");
    }
    check("", "subst(exp(log(a)), a = -1) = -1").says("undefined");
    check("", "diff(max(a, b), a) >= 0").exits(0).says("b - a != 0");
    check("b > 0", "diff(atan2(a, b), a) > 0").exits(0).never_says("!= 0");
    check("", "roots(x^2 + a^2 + 1, x) = 0").says("no real roots");
    check("", "roots(x^3 - a, x) = 0").says("its degree in `x` is 3");
    check("", "roots(x^2 - sin(x), x) = 0").says("not a quadratic");
    derive("unknown A\nrequire A^2 = 2\nsolve A").says("roots(a - b, A)");
}

#[test]
fn a_hint_never_names_another_function() {
    for (typed, hint) in [
        ("ln", "write `log(x)`"),
        ("arctan", "write `atan(x)`"),
        ("pow", "write `x^y`"),
        ("log10", "write `log(x)/log(10)`"),
        ("sqr", "write `x^2`"),
        ("asinh", "the functions are"),
        ("fract", "the functions are"),
        ("sqtr", "sqrt(a)"),
    ] {
        check("", &format!("{typed}(a) = 0")).exits(2).says(hint);
    }
}

#[test]
fn the_code_for_a_ray_and_a_sphere_is_not_called_different_without_evidence() {
    let text =
        "param o[3], d[3], r\nvar t\nexport hits(o, d, r) = roots(dot(o + t*d, o + t*d) - r^2, t)";
    on_text(text, "verify --samples 60").exits(0).never_says("DIFFERS");
}

#[test]
fn the_eigenvalues_of_a_nearly_round_matrix_take_no_root_of_a_cancelling_sum() {
    let folder = Folder::with(
        "a.frusta",
        "param a, b, c\nvar l\nexport e(a, b, c) = roots((a - l)*(c - l) - b^2, l)",
    );
    folder.frusta("derive a.frusta -o e.rs").exits(0);
    folder.write(
        "main.rs",
        "include!(\"e.rs\");\nfn main() { println!(\"{:?}\", e(0.999_994, 0.0, 0.999_999)); }",
    );
    folder.run("rustc", "main.rs").exits(0);
    let found = numbers(&folder.run(&folder.path("main").display().to_string(), "").json());
    assert!(close(&found, &[0.999_994, 0.999_999], 3e-7), "{found:?}");
}

#[test]
fn a_jacobian_may_be_by_stacked_columns() {
    derive("var t[2], w[2]\ncheck diff(t + 3*w, [t; w]) = [1, 0, 3, 0; 0, 1, 0, 3]").exits(0);
}

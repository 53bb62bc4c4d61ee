//! A "no" has evidence, and anything else is worded as what frusta could not tell.

use crate::support::*;

/// The numbers of a counterexample, each as a numerator and a denominator.
fn counterexample(text: &str) -> Vec<[i64; 2]> {
    let message = derive(text).exits(1).says("is false").err;
    let place = message.split("counterexample: at ").nth(1).unwrap().split(", the left").next();
    let words = place.unwrap().split([' ', ',', ';', '(', ')', '[', ']']);
    let fraction = |word: &str| {
        let (above, below) = word.split_once('/').unwrap_or((word, "1"));
        Some([above.parse().ok()?, below.parse().ok()?])
    };
    words.filter_map(fraction).collect()
}

#[test]
fn a_counterexample_meets_the_equations_exactly() {
    // The numbers are small fractions, so 900 times each is whole.
    let whole = |text: &str| {
        let numbers = counterexample(text);
        assert!(numbers.iter().all(|[_, below]| 900 % below == 0), "{numbers:?}");
        Vec::from_iter(numbers.iter().map(|[above, below]| above * 900 / below))
    };
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i64>();

    let k = whole("param k[3]\nassume dot(k, k) = 1\ncheck k[0]*k[1] <= 0");
    assert!(dot(&k, &k) == 900 * 900 && k[0] * k[1] > 0, "{k:?}");

    let r = whole("param R[3, 3]\nassume transpose(R)*R = identity(3)\ncheck R = transpose(R)");
    for (i, j) in (0..9).map(|index| (index / 3, index % 3)) {
        assert_eq!(dot(&r[3 * i..][..3], &r[3 * j..][..3]), i64::from(i == j) * 900 * 900, "{r:?}");
    }
}

#[test]
fn a_claim_that_fails_only_at_irrational_points_is_not_called_false() {
    derive("param x\nassume x^2 = 2\ncheck x > 0")
        .exits(1)
        .says("not proved")
        .says("seems to fail");
}

#[test]
fn sides_that_are_too_close_to_tell_apart_are_no_counterexample() {
    let result = derive(
        "param x\nassume 0 < x < 1\ncheck sin(x) < x - x^3/6 + x^5/120 - x^7/5040 + x^9/362880",
    );
    result.never_says("is false");
    derive("param b\nassume 0 < b < 1\ncheck b + 1 + 1e-30 = b + 1").exits(1).says("differ by");
    derive("check sqrt(2) = sqrt(2) + 1e-30").exits(1).says("is false");
    derive("param x\nassume x > 0\ncheck sqrt(x) = sqrt(x) + 1e-30").exits(1).says("differ by");
}

#[test]
fn no_solution_needs_a_proof() {
    let with = |conditions: &str| derive(&format!("param p\nunknown u\n{conditions}\nsolve u"));
    with("require u/(u - 2) - 2/(u - 2) + u = 3").exits(1).says("no solution: ").says("u - 2 != 0");
    with("require u = p\nrequire u = p + 1").exits(1).says("no solution: ");
    // At p = 1 there is one.
    with("require u = p\nrequire u = 1")
        .exits(1)
        .says("no solution in general")
        .never_says("at p = 1\n");
    with("assume p^2 = p\nrequire p*u = p\nrequire (1 - p)*u = 0").never_says("no solution");
    with("require u = tan(pi/8)\nrequire u = sqrt(2) - 1").never_says("no solution");
}

#[test]
fn no_finite_limit_needs_a_proof() {
    let with = |rest: &str| derive(&format!("param o[3], d[3], a\nvar t\n{rest}"));
    let limit = "limit((dot(o + t*d, o + t*d) - t^2)/t, t -> inf)";
    with(&format!("assume dot(d, d) = 1\ncheck {limit} = 2*dot(o, d)")).exits(0);
    with(&format!("assume dot(d, d) = 1\nlet L = subst({limit}, d = (1, 1, 0))"))
        .exits(1)
        .says("relies on");
    with("let L = limit(a*t, t -> inf)").exits(1).says("where a != 0, `a*t` has no finite limit");
    with("let L = limit((a^2 + 1)*t, t -> inf)")
        .exits(1)
        .says("no finite limit")
        .never_says("where");
}

#[test]
fn singular_needs_a_proof() {
    derive("param x\nlet M = inverse([abs(x - 1e9) + x - 1e9, 0; 0, 1])").exits(0);
    derive("param x\nassume x < 0\nlet M = inverse([abs(x) + x, 0; 0, 1])")
        .exits(1)
        .says("singular");
    // The divisor is sin(pi)/sin(pi/5) in disguise.
    let disguised = derive("let a = 1/(16*cos(pi/5)^4 - 12*cos(pi/5)^2 + 1)").exits(1);
    assert!(disguised.err.contains("cannot tell") || disguised.err.contains("division by zero"));
}

#[test]
fn a_counterexample_may_be_a_fraction_of_pi() {
    derive("param x\nassume 0 < x <= pi\ncheck sin(x) > 0")
        .exits(1)
        .says("at x = pi, the left side is 0 ");
    let folder = Folder::with("a.frusta", "param x\nexport s(x) = sin(x)\nexport t(x) = tan(x)");
    assert_eq!(numbers(&folder.frusta("eval a.frusta x=pi --json").json()["rows"]), [0.0]);
    folder.frusta("eval a.frusta x=90deg --export t").exits(1).says("no finite value");
}

#[test]
fn matching_coefficients_says_no_only_where_they_are_independent() {
    let with = |rest: &str| derive(&format!("param a\nvar x\nunknown u\n{rest}\nsolve u"));
    // Each has a solution: wherever it has a value, or for some values of `a`.
    for conditions in [
        "require u*sqrt(x)^2 = abs(x)",
        "require u*x/x = sign(x)^2",
        "require u*a/a = 1\nrequire u = sign(a)^2",
        "assume 0 < x < 1\nrequire u = sign(x - a)",
        "assume a < x < 1\nrequire u = sign(x)",
        "require u = cos(a*x)",
        "assume 0 <= x <= a\nrequire u = x",
        "assume x^2 + a^2 = 1\nrequire u*x = 0\nrequire u = 1",
    ] {
        with(conditions).never_says("no solution");
    }
    with("assume a > 0, 0 <= x <= a\nrequire u = x").exits(1).says("no solution: ");
    with("require u = cos(x)").exits(1).says("no solution: ");
    with("require u*sin(a*x) + u = sin(a*x) + 1").exits(0).says("special values of `a`");
}

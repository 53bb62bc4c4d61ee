//! What a page shows of a value.

use crate::support::*;

fn page(text: &str, flags: &str) -> Run {
    Folder::with("a.frusta", text).frusta(&format!("derive a.frusta {flags}"))
}

#[test]
fn show_writes_a_value_out_exactly_or_in_decimals() {
    let text = "param x\nlet show = x/3 + sqrt(2)\nshow 3*show\nshow show to 4 digits\n\
                show 1/8 to 3 digits\nshow 2/(3*(x - 1)) to 2 digits\nshow 2e-30/3 to 1 digit";
    page(text, "")
        .exits(0)
        .says("3*show = x + 3*sqrt(2)")
        .says("show ≈ 0.3333*x + 1.414")
        .says("1/8 = 0.125")
        .says("≈ 0.67/(x - 1)")
        .says("≈ 7*10^(-31)");
    page("show 1 to 0 digits", "").exits(2).says("between 1 and 15 digits");
    page("show 1 to", "").exits(2).says("show P to 4 digits");
}

#[test]
fn numbers_that_were_typed_as_decimals_stay_so() {
    let text = "param r, g\nlet Y = 0.299*r + 0.587*g\nexport half(r, g) = Y/2\n\
                export third() = subst(Y, r = 1/3, g = 0)";
    page(text, "").exits(0).says("0.1495*r + 0.2935*g").says("≈ 0.0996667").never_says("299/");
}

#[test]
fn an_export_shows_its_value_once() {
    let face = "use look_at\nexport face(eye) = look_at.matrix(eye, eye + (1, 0, 0), (0, 1, 0))";
    page(face, "").exits(0).says("-eye[2] ]").says("look_at.matrix(eye, target, up) = M");
    frusta("derive factored --api vulkan --reverse-z").says("= d_s = ").says("Why reverse-Z helps");

    let solved = "param a, b\nvar v[2]\nunknown R[2, 2]\nrequire R*v = (a*v[0], a*b*v[1])\n\
                  solve R\nexport m(a, b) = R";
    assert_eq!(page(solved, "").exits(0).out.matches("a*b ]").count(), 1);
}

#[test]
fn a_check_keeps_the_sides_that_its_author_wrote() {
    let text =
        "param s, x\nlet T = translate(s, 0)\ncheck image(T, (x, 1))[1] = image(T, (0, 1))[1]";
    page(text, "").exits(0).says("image(T, (x, 1))[1] = image(T, (0, 1))[1]").says("appends 1");
}

#[test]
fn a_condition_that_a_call_brings_reads_as_its_author_wrote_it() {
    let text = "use look_at\nparam d[3]\nexport m(eye, d, up) = subst(M, target = eye + d)";
    page(text, "").exits(0).says("|s'| > 0").says("s' = w' × up").never_says("sqrt");
    page(text, "--emit c").exits(0).says("`length(cross(d/length(d), up)) > 0`");
}

#[test]
fn a_sum_has_one_abbreviation_in_any_order_and_with_either_sign() {
    let text = "param a, b, c, d, e\nlet s = a*b + b*c + c*d + d*e + e*a + a*c\n\
                show [s/(a - b), s/(b - e), -s/c; s/(d - a), s/e, s/d; 1, 1, 1]";
    page(text, "").exits(0).says("S_1 = ").never_says("S_2");
}

#[test]
fn a_derivative_keeps_its_brackets_where_a_product_is_broken() {
    let long = "(x + alpha_one + alpha_two + alpha_three + alpha_four)";
    let text = format!(
        "var x\nparam alpha_one, alpha_two, alpha_three, alpha_four\n\
         let g = diff(x^2, x)*{long}*{long}*{long}"
    );
    page(&text, "--emit markdown").says(r"\left(\frac{\partial}{\partial x}\,x^{2}\right) \cdot");
}

#[test]
fn the_step_after_displayed_provisos_is_not_one_of_them() {
    let text = "param alpha, beta, gamma, delta\nunknown s
require s*((alpha + beta)^5 + gamma*delta) = 1\nsolve s\nlet p = 2*gamma";
    page(text, "").exits(0).says("Next,\n\n    p = ");
}

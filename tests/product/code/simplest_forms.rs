//! Code has no needless operation, and its variables have the author's names.

use crate::support::*;

/// The GLSL of a file, without its comments.
fn glsl(text: &str) -> String {
    let code = on_text(text, "derive --emit glsl").exits(0).out.replace("highp ", "");
    code.lines().filter(|line| !line.starts_with("//")).collect::<Vec<&str>>().join("\n")
}

#[test]
fn identities_hold_after_a_substitution() {
    for (value, expected) in [
        ("subst(sin(x - a), x = a + b*c)", "sin(b * c)"),
        ("subst(a - x, x = -b)", "a + b"),
        ("subst(sin(a*x - b*y), x = 1, y = 0)", "sin(a)"),
        ("subst(a*tan(x/2) + b*sqrt(y), x = pi/2, y = 1)", "a + b"),
        ("sin((a + b)*(a - b) + b^2 - a^2 + c)", "sin(c)"),
        ("subst(a*x/(b*x), x = c^2 + 1)", "a / b"),
        ("a/2", "0.5 * a"),
        ("sqrt(3)/2*a", "0.8660254 * a"),
    ] {
        let code = glsl(&format!("param a, b, c, x, y\nexport f(a, b, c) = {value}"));
        assert!(code.contains(&format!(" {expected};")), "{value} gives {code}");
    }
}

#[test]
fn a_cube_face_takes_no_root() {
    let code = glsl(include_str!("../../../benches/jobs/cameras.frusta"));
    let face: &str = code.split("view_projection").next().unwrap();
    assert!(face.contains("vec4(eye.z, eye.y, ") && !face.contains("sqrt"), "{face}");
}

#[test]
fn variables_take_the_names_of_lets() {
    let code = glsl(include_str!("../../../benches/jobs/distortion.frusta"));
    assert!(code.contains("float r2 = ") && code.contains("float radial = "), "{code}");
}

#[test]
fn vectors_and_their_names_survive_a_substitution() {
    let code = glsl(include_str!("../../../benches/jobs/light_box.frusta"));
    assert!(code.contains("vec3 side = cross(ahead, up);") && code.contains("dot("), "{code}");
}

#[test]
fn a_constant_that_rust_has_goes_by_its_name() {
    on_text("param x\nexport f(x) = sqrt(2)*x", "derive --emit rust")
        .exits(0)
        .says("core::f32::consts::SQRT_2");
}

#[test]
fn python_divides_plainly_only_by_what_cannot_be_zero() {
    let pole = "param a, b\nlet K as k = a*b - 1\n\
                export g(a, b) = (sin(sin(a)), diff(b/K, a)/cos(sin(b)))";
    let code = on_text(pole, "derive --emit python").exits(0).out;
    assert!(
        !code.split("def g").last().unwrap().lines().any(|line| line.contains(" / ")),
        "{code}"
    );

    let none = "param n, f\nassume 0 < n < f\nexport g(n, f) = 1/(n*(f - n))";
    assert!(!on_text(none, "derive --emit python").exits(0).out.contains("_divide"));
}

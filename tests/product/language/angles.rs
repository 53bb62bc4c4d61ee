//! `sin`, `cos`, and equations in the domain.

use crate::support::*;
use glam::{DMat3, DMat4, DVec3};

fn check(domain: &str, claim: &str) -> Run {
    on_text(&format!("param a, b, c, u[3], v[3], w[3]\n{domain}\ncheck {claim}"), "derive")
}

#[test]
fn the_identities_of_a_first_course_are_proved() {
    for claim in [
        "sin(a)^2 + cos(a)^2 = 1",
        "sin(a + b) = sin(a)*cos(b) + cos(a)*sin(b)",
        "cos(a - b) = cos(a)*cos(b) + sin(a)*sin(b)",
        "cos(2*a) = 1 - 2*sin(a)^2",
        "sin(3*a) = 3*sin(a) - 4*sin(a)^3",
        "sin(a + b + c) = sin(a + b)*cos(c) + cos(a + b)*sin(c)",
        "cos(2*a + b) = (cos(a)^2 - sin(a)^2)*cos(b) - 2*sin(a)*cos(a)*sin(b)",
        "tan(a) = sin(a)/cos(a)",
        "1 + tan(a)^2 = 1/cos(a)^2",
        "sin(a) = 2*tan(a/2)/(1 + tan(a/2)^2)",
        "sin(pi/2 - a) = cos(a)",
        "cos(a + 7*pi) = -cos(-a)",
        "2*sin(a - pi/3) = sin(a) - sqrt(3)*cos(a)",
        "(sin(pi/6), cos(3*pi/4)^2) = (1/2, 1/2)",
        "diff(sin(a^2)*cos(a), a) = 2*a*cos(a^2)*cos(a) - sin(a^2)*sin(a)",
        "-1 <= sin(a) <= 1",
        "2 + cos(a) > 0",
    ] {
        check("", claim).exits(0);
    }

    check("assume 0 < a < pi", "sin(a) > 0").exits(0);
    check("assume 0 < a < pi", "cos(a/2) > 0").exits(0);
    check("assume pi/2 <= a <= pi", "cos(a) <= 0").exits(0);
}

#[test]
fn their_near_misses_are_false() {
    for (domain, claim) in [
        ("", "sin(a + b) = sin(a)*cos(b) - cos(a)*sin(b)"),
        ("", "sin(a + pi/2) = -cos(a)"),
        ("", "sin(a) = 2*tan(a)/(1 + tan(a)^2)"),
        ("", "sin(a) = sqrt(1 - cos(a)^2)"),
        ("", "cos(a) = 1/sqrt(1 + tan(a)^2)"),
        ("", "cos(a) < 1"),
        ("assume 0 <= a < pi", "sin(a) > 0"),
        ("assume 0 < a < pi", "cos(a) > 0"),
        ("assume 0 < a < 4", "sin(a) > 0"),
        ("assume dot(u, u) = 1", "u[0]^2 + u[1]^2 = 1"),
        ("assume dot(u, u) = 1, dot(v, v) = 1", "length(cross(u, v)) = 1"),
        ("assume a*b = 0", "a = 0"),
    ] {
        check(domain, claim).exits(1).says("is false").says("counterexample: at");
    }
}

#[test]
fn an_equation_narrows_the_domain() {
    check("assume a = 2*b, b > 0", "a > b").exits(0);
    check("assume length(u) = 1", "u[0]^2 <= 1").exits(0);
    let frame = "assume dot(u, u) = 1, dot(v, v) = 1, dot(u, v) = 0";
    check(frame, "length(cross(u, v)) = 1").exits(0);
    check(frame, "cross(cross(u, v), u) = v").exits(0);
    check("assume a^2 + b^2 = -1", "a = 5").exits(1).says("no values");
    on_text("param u[2]\nassume dot(u, u) = 1\nlet q = 1/(dot(u, u) - 1)", "derive")
        .exits(1)
        .says("division by zero");
}

#[test]
fn a_rotation_about_a_unit_axis_is_glams() {
    let (text, axis) = (case("language/rotation.frusta"), DVec3::new(2.0, -3.0, 6.0) / 7.0);
    on_text(&text, "derive").exits(0).says("proved 3 checks");
    let rows = &on_text(&text, "eval axis=2/7,-3/7,6/7 angle=0.8 --json").exits(0).json()["rows"];
    assert_close(&numbers(rows), &DMat3::from_axis_angle(axis, 0.8).transpose().to_cols_array());

    on_text(&text, "eval axis=0.57735,0.57735,0.57735 angle=1").exits(0);
    on_text(&text, "eval axis=1,1,0 angle=1").exits(2).says("breaks the assumption");
    on_text(&text, "verify --samples 200").exits(0);
    on_text(&text.replace("assume dot(k, k) = 1", ""), "derive").exits(1).says("is false");
}

#[test]
fn a_pre_rotation_is_a_rotation_times_the_projection() {
    let text = case("language/pre_rotation.frusta");
    let expected = DMat4::from_rotation_z(0.5)
        * glam::dcamera::rh::proj::opengl::perspective(1.0, 1.5, 0.1, 50.0);
    let run = on_text(&text, "eval fov=1 aspect=1.5 near=0.1 far=50 rotation=0.5 --json");
    assert_close(&numbers(&run.exits(0).json()["rows"]), &expected.transpose().to_cols_array());
    on_text(&text, "verify --samples 200").exits(0);
}

//! Inputs that once hung, crashed or misled.

use crate::support::*;

#[test]
fn long_statements_and_long_files_finish() {
    let unknowns: String =
        (0..10_000).map(|index| format!("unknown A{index}\nlet v{index} = A{index}\n")).collect();
    let solves: String =
        (0..10_000).map(|index| format!("require A{index} = 1\nsolve A{index}\n")).collect();
    for (text, code) in [
        (format!("param x\nlet a = x{}", "*x".repeat(120_000)), 2),
        (format!("param x\nlet a = 1{}", "/(x+1)".repeat(40_000)), 2),
        (unknowns + &solves, 0),
    ] {
        Folder::with("a.frusta", text).frusta("derive a.frusta --emit json").exits(code);
    }
}

#[test]
fn two_families_in_one_file_keep_their_own_companions() {
    let volume = "l=-1 r=1 b=-1 t=1 n=1 f=10";
    for first in FAMILIES {
        let folder = Folder::with("a.frusta", format!("use {first}\nuse orthographic"));
        for export in ["matrix", "inverse", "planes"] {
            let rows = folder
                .frusta(&format!("eval a.frusta {volume} --export {export} --json"))
                .exits(0)
                .json()["rows"]
                .take();
            assert_eq!(
                numbers(&rows),
                evaluated(&format!("orthographic {volume} --export {export}")),
                "{first}"
            );
        }
    }

    let folder = Folder::with("a.frusta", "use perspective\nuse perspective_x");
    assert_eq!(
        folder.frusta("eval a.frusta fov_x=90deg aspect=2 n=1 f=10 --json").exits(0).json()["rows"]
            [1][1],
        2.0
    );
}

#[test]
fn a_file_reads_the_names_of_what_it_uses_whatever_ran_in_between() {
    let folder = Folder::with("b.frusta", "/// # B\nuse frustum\ncheck P[3, 2] = -1");
    folder.write("a.frusta", "use frustum\nuse orthographic\nuse \"b.frusta\"");
    folder.frusta("derive a.frusta").exits(0);
}

#[test]
fn a_limit_that_changes_where_a_coefficient_is_zero_is_not_proved() {
    let derive = |text: &str| {
        Folder::with("a.frusta", format!("param a, b\nvar x\n{text}")).frusta("derive a.frusta")
    };
    derive("check limit(a*x/(a*x + 1), x -> inf) = 1").exits(1).says("assume a != 0");
    derive("check limit(1/(a*x + 1), x -> inf) = 0").exits(1);
    derive("assume a > 0\ncheck limit(a*x/(a*x + 1), x -> inf) = 1").exits(0);
    derive("check limit(a*x/(b*x + 1), x -> inf) = a/b\ncheck limit(1/(a*x + a), x -> inf) = 0")
        .exits(0);
}

#[test]
fn a_point_on_the_edge_of_a_right_angle_is_kept() {
    frusta("eval perspective fov=90deg aspect=1 near=1 far=10 --point 5,5,-5")
        .exits(0)
        .says("kept");
    frusta("eval perspective fov=90deg aspect=1 near=1 far=10 --point 5,5.0000000001,-5")
        .exits(0)
        .says("outside top");
}

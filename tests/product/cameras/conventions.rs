//! The convention flags, and conventions that users write.

use crate::support::*;

#[test]
fn each_api_has_the_ranges_of_its_specification() {
    for (api, near, top) in
        [("opengl", -1, 1), ("vulkan", 0, -1), ("d3d", 0, 1), ("metal", 0, 1), ("webgpu", 0, 1)]
    {
        let convention = &frusta(&format!("derive frustum --api {api} --emit json"))
            .exits(0)
            .json()["convention"];
        assert_close(
            &["ndc_near", "ndc_far", "ndc_top"].map(|key| numbers(&convention[key])[0]),
            &[near, 1, top].map(f64::from),
        );
    }
}

#[test]
fn the_manuals_own_convention_looks_along_x_with_z_up() {
    let folder = Folder::with(
        "z_up.frusta",
        &crate::manual::blocks(&repository("docs/conventions.md"), "frusta")[0],
    );
    let run = folder.frusta(
        "eval frustum --convention z_up.frusta --api d3d l=-1 r=2 b=-1 t=3 n=2 f=9 \
             --point 2,-2,3 --json",
    );
    assert_close(&numbers(&run.exits(0).json()["point"]["ndc"]), &[1.0, 1.0, 0.0]);
    folder.frusta("verify oblique --convention z_up.frusta --reverse-z --samples 20").exits(0);
}

#[test]
fn a_combination_with_no_meaning_says_why() {
    frusta("derive orthographic --infinite-far").exits(2).says("no infinite form");
    frusta("derive opengl_factored --api vulkan").exits(2).says("reads no convention");
    frusta("eval frustum --infinite-far --export corners").exits(2).says("exports no `corners`");
    Folder::with("skew.frusta", "let view_up = (1, 0, 0)")
        .frusta("derive frustum --convention skew.frusta")
        .exits(2)
        .says("perpendicular");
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
fn ndc_x_may_point_left() {
    let folder = Folder::with("pytorch3d.frusta", case("language/x_left_convention.frusta"));
    let run = |arguments: &str| {
        folder.frusta(&format!("{arguments} --convention pytorch3d.frusta --json")).exits(0).json()
    };
    let report =
        run("eval perspective fov=90deg aspect=1 near=1 far=9 --point -2,0,2 --viewport 10x10");
    assert_close(&numbers(&report["rows"])[..1], &[1.0]);

    assert_close(
        &[numbers(&report["point"]["ndc"])[0], numbers(&report["point"]["window"])[0]],
        &[-1.0, 10.0],
    );

    let usual = Convention::every().next().unwrap();
    for family in FAMILIES.into_iter().filter(|&family| family != "oblique") {
        let camera = usual.camera(family).unwrap().replace(&usual.flags(), "");
        let (ours, theirs) = (
            run(&format!("eval {camera} --point -0.2,0.3,7")),
            frusta(&format!("eval {camera} --point 0.2,0.3,-7 --json")).json(),
        );
        let [x, y, z] = numbers(&theirs["point"]["ndc"])[..] else { panic!() };
        assert_close(&numbers(&ours["point"]["ndc"]), &[-x, y, z]);
    }
}

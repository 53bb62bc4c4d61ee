//! Where the domain ends in a pole, code must give the infinity of the right sign.

use super::verdict;
use crate::support::*;

#[test]
#[ignore = "needs cc and python3"]
fn the_horizon_is_infinitely_far_ahead_in_every_cpu_language() {
    for (flags, horizon) in [("", "1.0"), ("--api vulkan --reverse-z", "0.0")] {
        let folder = Folder::new();
        for file in ["camera.rs", "camera.h", "camera.py"] {
            folder.frusta(&format!("derive perspective --infinite-far {flags} -o {file}")).exits(0);
        }

        let call = format!("view_depth(1.0, 1.0, 0.1, {horizon})");
        folder.write(
            "main.rs",
            format!("mod camera;\nfn main() {{ print!(\"{{}}\", camera::{call}); }}"),
        );
        folder.write(
            "main.c",
            format!(
                "#include <stdio.h>\n#include \"camera.h\"\nint main(void) {{ printf(\"%f\", \
                 perspective_{call}); }}"
            ),
        );

        folder.write("main.py", format!("import camera\nprint(camera.{call}, end='')"));

        for (compiler, arguments) in
            [("rustc", "main.rs -o program"), ("cc", "main.c -o program -lm")]
        {
            folder.run(compiler, arguments).exits(0);
            assert_eq!(
                folder.run(folder.path("program").to_str().unwrap(), "").exits(0).out,
                "inf"
            );
        }

        assert_eq!(folder.run("python3", "main.py").exits(0).out, "inf");
        frusta(&format!("derive perspective --infinite-far {flags} --emit glsl"))
            .exits(0)
            .says(&format!("Test for `depth == {}` first", &horizon[..1]));
    }
}

#[test]
fn an_infinity_of_the_wrong_sign_is_wrong() {
    let of = |body: &str| {
        let code = format!("pub fn view_depth(_: f32, _: f32, n: f32, d: f32) -> f32 {{ {body} }}");
        verdict(&Folder::with("own.rs", code), "perspective --infinite-far --kernel own.rs")
    };
    assert_eq!(of("n / (1.0 - d)"), "right");
    assert_eq!(of("-n / (d - 1.0)"), "wrong");
}

#[test]
fn a_pole_has_no_sign_where_its_numerator_is_lost_to_rounding() {
    let text = "param a, b, c\nvar x\nexport f(a, b, c, x) = (a*b + c)/x where x >= 0";
    on_text(text, "verify").exits(0);
    frusta("verify frustum --infinite-far --export view_position").exits(0).says("unsettled");

    let wrong = "pub fn f(a: f32, b: f32, c: f32, x: f32) -> f32 { (a * b + c) / if x == 0.0 { -0.0 } else { x } }";
    let folder = Folder::with("a.frusta", text);
    folder.write("k.rs", wrong);
    folder.frusta("verify a.frusta --kernel k.rs").exits(1).says("inf");
}

#[test]
fn a_pole_that_only_crosses_a_closed_end_has_no_sign() {
    frusta("verify oblique --infinite-far --export view_position --samples 100")
        .exits(0)
        .says("unsettled");
}

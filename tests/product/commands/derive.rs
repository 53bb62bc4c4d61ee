//! Where `derive` reads from and writes to, and the options that it refuses.

use crate::support::*;

#[test]
fn a_built_in_is_printed_and_comes_back_through_stdin() {
    for name in ["perspective", "look_at"] {
        let folder = Folder::with("copy.frusta", frusta(&format!("source {name}")).exits(0).out);
        let piped = |arguments: &str| {
            Run::of(
                folder
                    .command(FRUSTA, arguments)
                    .stdin(std::fs::File::open(folder.path("copy.frusta")).unwrap()),
            )
        };

        let exports = |run: Run| run.exits(0).json()["exports"].take();
        assert_eq!(
            exports(piped("derive - --api vulkan --emit json")),
            exports(frusta(&format!("derive {name} --api vulkan --emit json")))
        );
        piped(&format!("audit - --against {name} --view lh")).exits(0);
    }

    frusta("source perspectiv").exits(2).says("write `perspective`");
}

#[test]
fn an_extension_of_another_format_leaves_the_file_alone() {
    for name in ["camera.cs", "camera.PDF", "camera.metal", "camera.frusta"] {
        let folder = Folder::with(name, "mine");
        folder.frusta(&format!("derive perspective -o {name}")).exits(2).says("no format");
        folder
            .frusta(&format!("verify perspective --kernel {name}"))
            .exits(2)
            .says("--run")
            .never_says("rustc");
        assert_eq!(folder.read(name), "mine");
    }
    frusta("derive perspective -o camera.cs --emit text").exits(0);
    frusta("derive perspective -o camera.log").exits(0).says("gets text");
}

#[test]
fn a_constant_that_overflows_is_refused() {
    for value in ["3e38*pi", "x*(3e38*pi)", "x + sqrt(2)*3e38"] {
        let text = format!("param x\nexport f(x) = {value}");
        on_text(&text, "derive --emit rust").exits(2).says("too large");
        on_text(&text, "derive --emit rust --scalar f64").exits(0);
    }
}

#[test]
fn options_that_a_language_cannot_meet_are_refused_or_named() {
    frusta("derive frustum --emit wgsl --scalar f64").exits(2).says("f32 only");
    frusta("derive frustum --emit python --precise").exits(0).says("`--precise` has no effect");
}

//! A build runs on several threads, and reports as if it ran on one.

use crate::support::*;

/// The first source is much the slowest, so the others finish before it.
fn build(statement: &str) -> Run {
    let folder = Folder::new();
    let mut manifest = String::new();
    for index in 0..6 {
        let slow = if index == 0 { "use oblique\n" } else { "" };
        folder.write(&format!("s{index}.frusta"), format!("{slow}{statement}"));
        manifest += &format!("[[output]]\nsource = 's{index}.frusta'\npath = 's{index}.json'\n");
    }
    folder.write("frusta.toml", manifest);
    folder.frusta("build")
}

#[test]
fn the_first_error_is_that_of_the_first_output() {
    build("check 1 = 2").exits(1).says("s0.frusta").never_says("s1.frusta");
}

#[test]
fn files_and_warnings_come_in_the_order_of_the_outputs() {
    let run = build("param slope\nunknown root\nrequire slope*root = 1\nsolve root").exits(0);
    for (text, extension) in [(&run.out, "json"), (&run.err, "frusta")] {
        let place = |index| text.find(&format!("s{index}.{extension}")).unwrap();
        assert!((0..6).map(place).is_sorted(), "{text}");
    }
}

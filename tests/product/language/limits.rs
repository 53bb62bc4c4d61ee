//! Each stated limit refuses by name. `cargo bench --bench commands` times the slowest refusals.

use crate::support::*;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn names(count: usize) -> String {
    (0..count).map(|index| format!("p{index}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_is_named_when_passed() {
    let cases = [
        ("//\n".repeat(1 << 20), "a file may have 2 MiB"),
        ("end\n".repeat(100_001), "100000 statements"),
        (format!("let a = 1{}", " + 1".repeat(70_000)), "a statement may have 256 KiB"),
        (
            format!(
                "param {}\n{}",
                names(257),
                lines(257, |index| format!("assume p{index} != 0"))
            ),
            "256 assumptions",
        ),
        (format!("param {0}\nexport e({0}) = 1", names(257)), "256 arguments"),
        (lines(50_001, |index| format!("param p{index}")), "50000 symbols"),
        (format!("param a\nlet b = {}a{}", "tan(".repeat(33), ")".repeat(33)), "nested 32 deep"),
        (lines(200, |index| format!("let M{index} = identity(64)")), "300000 terms in all"),
        ("let M = identity(64)^1000".to_owned(), "one step may take 6000000 operations"),
        (
            lines(20, |index| format!("let a{index} = (identity(64)^5)[0, 0]")),
            "12000000 operations on terms in all",
        ),
        ("figure depth(identity(4))\n".repeat(101), "100 figures"),
    ];

    for (text, limit) in cases {
        on_text(&text, "derive").exits(2).says("limit passed").says(limit);
    }
}

#[test]
fn use_may_nest_32_deep_and_never_in_a_cycle() {
    let folder = Folder::with("33.frusta", "param n");
    (0..33).for_each(|level| {
        folder.write(&format!("{level}.frusta"), format!("use \"{}.frusta\"", level + 1))
    });
    folder.frusta("derive 1.frusta").exits(0);
    folder.frusta("derive 0.frusta").exits(2).says("nested 32 deep");
    folder.write("33.frusta", "use \"./31.frusta\"");
    folder
        .frusta("derive 31.frusta")
        .exits(2)
        .says("31.frusta -> 32.frusta -> 33.frusta -> 31.frusta");
}

#[test]
fn the_deepest_nesting_allowed_works_in_every_format() {
    let folder = Folder::with(
        "a.frusta",
        format!("param x\nexport e(x) = {}x{}", "1/(x + ".repeat(64), ")".repeat(64)),
    );
    for format in ["text", "latex", "markdown", "html", "json"] {
        folder.frusta(&format!("derive a.frusta --emit {format}")).exits(0);
    }
}

#[test]
fn a_huge_paste_or_manifest_is_refused() {
    Folder::with("big.txt", "1 ".repeat(1 << 21)).frusta("identify big.txt").exits(2).says("2 MiB");
    Folder::with("frusta.toml", "#\n".repeat(1 << 21)).frusta("build").exits(2).says("2 MiB");
}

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
        on_text(&text, "derive --emit json").exits(code);
    }
}

#[test]
fn a_limit_that_is_passed_outside_a_statement_is_named() {
    let folder = Folder::with("a.frusta", "var x\nexport e(x) = x where x^600 > 1/x^600");
    folder.frusta("verify a.frusta").exits(2).says("limit passed");
    folder.write("own.frusta", "let view_up = (0, 1e1000*1e1000*1e1000, 0)");
    folder
        .frusta("derive frustum --convention own.frusta")
        .exits(2)
        .says("limit passed")
        .says("own.frusta:1");
}

#[test]
fn the_library_needs_little_of_its_callers_stack() {
    let text = format!(
        "param x\nassume x > 0\nlet a0 = {}x{}\n{}export e(x) = a300",
        "1/(x + ".repeat(64),
        ")".repeat(64),
        lines(300, |index| format!("let a{} = 1 - a{index}", index + 1))
    );
    let small = std::thread::Builder::new().stack_size(64 << 10);
    let emit = move || {
        for format in ["html", "c"] {
            frusta::Derive::text("a.frusta", &text).emit(format).unwrap();
        }
    };
    small.spawn(emit).unwrap().join().unwrap();
}

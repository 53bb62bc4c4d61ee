//! Inputs that once hung, crashed or misled. Each must end in the given exit code.

use crate::support::*;

#[test]
fn long_statements_and_long_files_finish() {
    let unknowns: String = (0..10_000).map(|index| format!("unknown A{index}\nlet v{index} = A{index}\n")).collect();
    let solves: String = (0..10_000).map(|index| format!("require A{index} = 1\nsolve A{index}\n")).collect();
    for (text, code) in [
        (format!("param x\nlet a = x{}", "*x".repeat(120_000)), 2),
        (format!("param x\nlet a = 1{}", "/(x+1)".repeat(40_000)), 2),
        (unknowns + &solves, 0),
    ] {
        Folder::with("a.frusta", text).frusta("derive a.frusta --emit json").exits(code);
    }
}

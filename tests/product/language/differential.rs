//! Random files, on which mpmath judges all that frusta says. The judge is in `tests/differential`.

use crate::support::*;
use std::process::Command;

#[test]
#[ignore = "needs python3-mpmath"]
fn every_statement_about_random_files_is_true() {
    let mut judge = Command::new("/usr/bin/python3");
    judge.arg("-B").arg(repository("tests/differential/main.py"));
    let run = Run::of(judge.args([FRUSTA, "--seed", "1", "--count", "130"])).exits(0);
    print!("{}", run.out);
}

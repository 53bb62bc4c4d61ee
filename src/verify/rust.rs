//! Compiles Rust with rustc, preconditions on, and runs it.

use super::process::{Tool, Workshop};
use super::{Call, Unit};
use crate::convention::spelling;
use crate::error::Error;
use crate::kernel::{Style, rust_type};
use std::process::Command;

const RUSTC: Tool = Tool { program: "rustc", variable: "RUSTC", install: "Rust with rustup" };
const HARNESS: &str = include_str!("harness/rust.txt");

pub fn run(units: &[Unit<'_>], style: &Style, workshop: &Workshop) -> Result<Vec<f64>, Error> {
    let (mut modules, mut calls): (String, String) = (String::new(), String::new());
    for (index, unit) in units.iter().enumerate() {
        workshop.write(&format!("kernel{index}.rs"), &unit.code)?;
        modules += &format!("mod kernel{index};\n");
        calls.extend(unit.calls.iter().map(|each| call(each, index, style)));
    }
    workshop.write("main.rs", HARNESS.replace("MODULES\n", &modules).replace("CALLS\n", &calls))?;
    let program: String = format!("harness{}", std::env::consts::EXE_SUFFIX);
    workshop.compile(
        &RUSTC,
        &["--edition=2021", "--cap-lints=allow", "--color=never", "-Cdebug-assertions=on", "main.rs", "-o", &program],
    )?;
    workshop.measure(units, &mut Command::new(workshop.path(&program)), None)
}

fn call(call: &Call<'_>, unit: usize, style: &Style) -> String {
    let (arity, shape) = (call.kernel.export.arguments.len(), call.kernel.shape());
    let arguments: Vec<String> = (0..arity).map(|index| format!("x[{index}] as {}", spelling(&style.scalar))).collect();
    format!(
        "    run.each({}, {arity}, {}, |x| {{\n        let result: {} = kernel{unit}::{}({});\n        result.flat()\n    }});\n",
        call.samples.len(),
        call.kernel.entries.len(),
        rust_type(shape, style),
        call.name,
        arguments.join(", "),
    )
}

//! Compiles Rust with rustc, preconditions on, and runs it.

use super::crates::Crate;
use super::process::{Tool, Workshop, each_found};
use super::{Call, Unit};
use crate::base::error::Error;
use crate::kernel::{Style, rust_type};
use crate::language::convention::spelling;
use std::process::Command;

const RUSTC: Tool = Tool { program: "rustc", variable: "RUSTC", install: "Rust with rustup" };
const HARNESS: &str = include_str!("harness/rust.txt");

/// Writes the harness around the modules and calls, and returns rustc's arguments for it.
fn write_harness(
    modules: &str,
    calls: &str,
    library: Option<&Crate>,
    workshop: &Workshop,
) -> Result<Vec<String>, Error> {
    let types: &str = match library.map(|library| library.name) {
        Some("glam") => include_str!("harness/glam.txt"),
        Some(_) => include_str!("harness/nalgebra.txt"),
        None => include_str!("harness/stand_ins.txt"),
    };
    workshop.write("main.rs", HARNESS.replace("MODULES\n", modules).replace("CALLS\n", calls) + types)?;

    let mut arguments: Vec<String> =
        ["--edition=2021", "--cap-lints=allow", "--color=never", "-Cdebug-assertions=on", "main.rs"]
            .map(String::from)
            .into();
    if let Some(Crate { name, library, .. }) = library {
        arguments.push(format!("--extern={name}={}", library.display()));
        arguments.extend(library.parent().map(|folder| format!("-Ldependency={}", folder.display())));
    }
    Ok(arguments)
}

pub fn defined(code: &str, names: &[String], library: Option<&Crate>, workshop: &Workshop) -> Result<Vec<bool>, Error> {
    let arguments: Vec<String> = write_harness("mod kernel0;\n", "", library, workshop)?;
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).chain(["--emit=metadata"]).collect();
    workshop.write("kernel0.rs", code)?;
    workshop.compile(&RUSTC, &arguments)?;

    // From inside the module, a function that lacks its `pub` is found too.
    each_found(names, |names| {
        let uses: String = names.iter().map(|name| format!("\nuse self::{name} as _;")).collect();
        workshop.write("kernel0.rs", format!("{code}{uses}"))?;
        workshop.accepts(&RUSTC, &arguments)
    })
}

pub fn run(units: &[Unit<'_>], style: &Style, library: Option<&Crate>, workshop: &Workshop) -> Result<Vec<f64>, Error> {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, unit) in units.iter().enumerate() {
        workshop.write(&format!("kernel{index}.rs"), &unit.code)?;
        modules += &format!("mod kernel{index};\n");
        calls.extend(unit.calls.iter().map(|each| call(each, index, style)));
    }

    let program = format!("harness{}", std::env::consts::EXE_SUFFIX);
    let arguments: Vec<String> = write_harness(&modules, &calls, library, workshop)?;
    workshop.compile(&RUSTC, &Vec::from_iter(arguments.iter().map(String::as_str).chain(["-o", &program])))?;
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

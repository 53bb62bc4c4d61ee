//! Compiles Rust with rustc, preconditions on, and runs it.

use super::crates::{self, Crate};
use super::flavor::returned;
use crate::base::error::Error;
use crate::base::named::Named;
use crate::kernel::Shape;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Tool, Unit, each_found};
use crate::target::{Flavor, Style};

pub const RUSTC: Tool =
    Tool { program: "rustc", others: &[], variable: "RUSTC", install: "Rust with rustup" };
const HARNESS: &str = include_str!("harness.txt");

/// Writes the harness around the modules and calls, and returns rustc's arguments for it.
fn write_harness(
    modules: &str,
    calls: &str,
    library: Option<&Crate>,
    build_dir: &BuildDir,
) -> Result<Vec<String>, Error> {
    let types = match library.map(|library| library.name) {
        Some("glam") => include_str!("glam.txt"),
        Some(_) => include_str!("nalgebra.txt"),
        None => include_str!("stand_ins.txt"),
    };
    build_dir.write(
        "main.rs",
        HARNESS.replace("MODULES\n", modules).replace("CALLS\n", calls) + types,
    )?;

    let mut arguments: Vec<String> = [
        "--edition=2021",
        "--cap-lints=allow",
        "--color=never",
        "-Cdebug-assertions=on",
        "main.rs",
    ]
    .map(String::from)
    .into();
    if let Some(Crate { name, library, .. }) = library {
        arguments.push(format!("--extern={name}={}", library.display()));
        arguments
            .extend(library.parent().map(|folder| format!("-Ldependency={}", folder.display())));
    }
    Ok(arguments)
}

pub struct Rustc<'a> {
    style: &'a Style,
    build_dir: BuildDir,
    library: Option<Crate>,
}

impl<'a> Rustc<'a> {
    pub fn new(style: &'a Style, build_dir: BuildDir) -> Self {
        Self { style, library: crates::build(style.flavor, &build_dir), build_dir }
    }
}

impl Runner for Rustc<'_> {
    fn library(&self) -> Option<String> {
        self.library.as_ref().map(|library| format!("{} {}", library.name, library.version))
    }

    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        let Self { build_dir, library, .. } = self;
        let arguments: Vec<String> =
            write_harness("mod kernel0;\n", "", library.as_ref(), build_dir)?;
        let arguments: Vec<&str> =
            arguments.iter().map(String::as_str).chain(["--emit=metadata"]).collect();
        build_dir.write("kernel0.rs", code)?;
        build_dir.compile(&RUSTC, &arguments)?;

        // From inside the module, a function that lacks its `pub` is found too.
        each_found(names, |names| {
            let uses: String =
                names.iter().map(|name| format!("\nuse self::{name} as _;")).collect();
            build_dir.write("kernel0.rs", format!("{code}{uses}"))?;
            build_dir.accepts(&RUSTC, &arguments)
        })
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let Self { style, build_dir, library } = self;
        let (mut modules, mut calls) = (String::new(), String::new());
        for (index, unit) in units.iter().enumerate() {
            build_dir.write(&format!("kernel{index}.rs"), &unit.code)?;
            modules += &format!("mod kernel{index};\n");
            calls.extend(unit.calls.iter().map(|each| call(each, index, style)));
        }

        let program = format!("harness{}", std::env::consts::EXE_SUFFIX);
        let arguments: Vec<String> = write_harness(&modules, &calls, library.as_ref(), build_dir)?;
        let has_stand_ins = library.is_none() && style.flavor != Flavor::ARRAY;
        build_dir.compile(&RUSTC, &Vec::from_iter(arguments.iter().map(String::as_str).chain(["-o", &program]))).map_err(|error| {
            if has_stand_ins { error.note(format!("Cargo could not supply {}, and the stand-ins for it have no vector arithmetic", style.flavor.name())) } else { error }
        })?;
        build_dir.measure(units, &mut build_dir.program(&program), None)
    }
}

fn call(call: &Call, unit: usize, style: &Style) -> String {
    let (arity, shape) = (call.arity(), call.shape);
    let argument = |(shape, entries): (Shape, Vec<String>)| {
        let list = |items: &[String]| format!("[{}]", items.join(", "));
        let (local, array): (&str, String) = match shape {
            Shape::Scalar => return entries.concat(),
            Shape::Vector(_) | Shape::Packed(_) => ("components", list(&entries)),
            Shape::Matrix { rows, .. } => {
                ("columns", list(&Vec::from_iter(entries.chunks(rows).map(list))))
            }
        };
        format!(
            "{{ let {local} = {array}; {} }}",
            returned(shape, style).constructor.as_deref().unwrap_or(local)
        )
    };
    let entries = call.arguments(|place| format!("x[{place}] as {}", style.scalar.name()));
    let arguments: Vec<String> = entries.into_iter().map(argument).collect();
    format!(
        "    run.each({}, {arity}, {}, |x| {{\n        let result: {} = \
         kernel{unit}::{}({});\n        result.flat()\n    }});\n",
        call.samples.len(),
        call.shape.len(),
        returned(shape, style).type_name,
        call.name,
        arguments.join(", "),
    )
}

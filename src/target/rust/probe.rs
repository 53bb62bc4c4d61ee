//! Calls a function in a Rust file, or in a Cargo project.

use super::crates::CARGO;
use super::run::RUSTC;
use crate::base::error::Error;
use crate::base::named::Named;
use crate::base::source::Source;
use crate::kernel::FloatType;
use crate::target::probe::{Harness, Probe, Prober, Request};
use crate::target::run::BuildDir;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

pub const PROBER: Prober = Prober { extensions: &["rs", "toml"], build };

fn build(request: &Request<'_>, build_dir: BuildDir) -> Result<Box<dyn Probe>, Error> {
    let is_project = request.file.extension().is_some_and(|extension| extension == "toml");
    let (code, mut options): (String, Vec<String>) = if is_project {
        (String::new(), libraries(request, &build_dir)?)
    } else {
        (Source::open(&request.file)?.text.clone(), request.compiler_arguments.to_vec())
    };

    if !options.iter().any(|option| option.starts_with("--edition")) {
        options.push("--edition=2021".to_owned());
    }

    let program = format!("probe{}", std::env::consts::EXE_SUFFIX);
    let compile = |scalar: FloatType| {
        // The harness joins the file's own text, so that it sees private items. From stdin, `mod`
        // then looks in the working folder.
        build_dir.write("probe.rs", format!("#![no_main] {code}\n{}", harness(request, scalar)))?;
        let mut command = build_dir.command(&RUSTC);
        command.current_dir(request.folder()).args([
            "-",
            "--crate-type=bin",
            "--cap-lints=allow",
            "--color=never",
        ]);
        if let Ok(source) = File::open(build_dir.path("probe.rs")) {
            command.stdin(source);
        }
        request
            .compile(
                command.args(&options).arg("-o").arg(build_dir.path(&program)),
                &RUSTC,
                &build_dir,
            )
            .map(|()| scalar)
    };

    // Rust converts no float by itself, so the other type gets a try.
    let scalar = match request.scalar {
        Some(scalar) => compile(scalar)?,
        None => {
            compile(FloatType::F32).or_else(|first| compile(FloatType::F64).map_err(|_| first))?
        }
    };
    Ok(Harness::boxed(build_dir, &RUSTC, scalar, move |build_dir| build_dir.program(&program)))
}

fn harness(request: &Request<'_>, scalar: FloatType) -> String {
    let declare = |(name, entries): (&String, Vec<String>)| match &entries[..] {
        [only] => format!("let r#{name} = {only}; "),
        _ => format!("let r#{name} = [{}]; ", entries.join(", ")),
    };
    let arguments: String = request
        .entries(|place| format!("frusta_inputs[{place}] as {}", scalar.name()))
        .map(declare)
        .collect();
    include_str!("probe.txt")
        .replace("COUNT", &request.shape.len().to_string())
        .replace("FLOAT", scalar.name())
        .replace("HAS_OUT", &request.has_out().to_string())
        .replace("ARGUMENTS", &arguments)
        .replace("CALL", request.call)
}

/// Builds the project, and returns the options that give rustc its library and their dependencies.
fn libraries(request: &Request<'_>, build_dir: &BuildDir) -> Result<Vec<String>, Error> {
    let mut command = build_dir.command(&CARGO);
    command.current_dir(request.folder()).args([
        "build",
        "--quiet",
        "--message-format=json-render-diagnostics",
    ]);

    command.arg("--manifest-path").arg(&request.file).args(request.compiler_arguments);
    let Some(messages) = build_dir.output_apart(&mut command, &CARGO)? else {
        return Err(request.rejected(&CARGO, build_dir));
    };

    let mut messages: Vec<Json> =
        messages.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();

    // Of two versions of a crate, the later then takes the name.
    messages.sort_by_key(|message| message["package_id"].to_string());
    let strings = |list: &Json| {
        Vec::from_iter(
            list.as_array()
                .into_iter()
                .flatten()
                .filter_map(|item| Some(item.as_str()?.to_owned())),
        )
    };

    let (mut options, mut crates): (Vec<String>, BTreeMap<String, String>) = Default::default();
    for message in &messages {
        options.extend(strings(&message["linked_paths"]).iter().map(|path| format!("-L{path}")));
        let library =
            strings(&message["filenames"]).into_iter().find(|file| file.ends_with(".rlib"));
        if let (Some(name), Some(library)) = (message["target"]["name"].as_str(), library) {
            let folder = Path::new(&library).parent().unwrap_or(Path::new(""));
            options.extend(
                [folder, &folder.join("deps")]
                    .map(|each| format!("-Ldependency={}", each.display())),
            );
            crates.insert(name.replace('-', "_"), library);
        }
    }

    options.sort();
    options.dedup();
    options.extend(crates.iter().map(|(name, library)| format!("--extern={name}={library}")));
    Ok(options)
}

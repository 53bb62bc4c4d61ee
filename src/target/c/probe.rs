//! Calls a function in a C file. C++ shares the harness.

use super::compiler::linking;
use super::run::CC;
use super::type_name;
use crate::base::error::Error;
use crate::target::cpp::run::CXX;
use crate::target::probe::{Harness, Probe, Prober, Request};
use crate::target::run::{BuildDir, Tool};

pub const PROBER: Prober = Prober { extensions: &["h", "c"], build };

/// A `.h` file may hold either language, so C++ gets a try where C fails.
fn build(request: &Request<'_>, build_dir: BuildDir) -> Result<Box<dyn Probe>, Error> {
    let is_header =
        request.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("h"));
    if is_header && request.call.contains("::") {
        return compiled(request, &CXX, "probe.cpp", build_dir);
    }
    match compiled(request, &CC, "probe.c", build_dir) {
        Err(as_c) if is_header => {
            compiled(request, &CXX, "probe.cpp", BuildDir::new()?).map_err(|_| as_c)
        }
        outcome => outcome,
    }
}

pub fn compiled(
    request: &Request<'_>,
    tool: &'static Tool,
    source: &str,
    build_dir: BuildDir,
) -> Result<Box<dyn Probe>, Error> {
    let scalar = request.scalar.unwrap_or_default();
    let float = type_name(scalar);
    let declare = |(name, entries): (&String, Vec<String>)| match &entries[..] {
        [only] => format!("#undef {name}\n    {float} {name} = {only};\n"),
        _ => format!("#undef {name}\n    {float} {name}[] = {{{}}};\n", entries.join(", ")),
    };
    let arguments: String =
        request.entries(|place| format!("({float})frusta_inputs[{place}]")).map(declare).collect();
    let text = include_str!("probe.txt")
        .replace(
            "ARITY",
            &request.shapes.iter().map(|shape| shape.len()).sum::<usize>().to_string(),
        )
        .replace("COUNT", &request.shape.len().to_string())
        .replace("HAS_OUT", if request.has_out() { "1" } else { "0" })
        .replace("ARGUMENTS\n", &arguments)
        .replace("CALL", request.call);
    build_dir.write(source, text)?;

    let program = format!("probe{}", std::env::consts::EXE_SUFFIX);
    let mut command = build_dir.command(tool);

    // The file's own `main` must not be the program's.
    command.current_dir(".").args(["-w", "-Dmain=frusta_own_main", "-I"]).arg(request.folder());
    let linking: Vec<String> = linking(&command, &build_dir.path(&program).to_string_lossy());
    command.arg(build_dir.path(source));
    build_dir.write("frusta_file.h", format!("#include \"{}\"\n", request.file.display()))?;
    request.compile(command.args(request.compiler_arguments).args(linking), tool, &build_dir)?;
    Ok(Harness::boxed(build_dir, tool, scalar, move |build_dir| build_dir.program(&program)))
}

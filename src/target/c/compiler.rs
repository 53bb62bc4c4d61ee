//! The options of a C or C++ compiler, in GCC's spelling or in Microsoft's.

use crate::base::error::Error;
use crate::target::run::{BuildDir, Results, Tool, Unit, each_found};
use std::path::Path;
use std::process::Command;

/// Takes the place of the standard header, so that a failed assertion spoils only its own call.
const ASSERT: &str = "#undef assert\n#define assert(holds) ((holds) ? (void)0 : frusta_fail())\n\
    #ifdef __cplusplus\nextern \"C\"\n#endif\nvoid frusta_fail(void);\n";

pub fn is_microsofts(compiler: &Command) -> bool {
    let stem = Path::new(compiler.get_program()).file_stem().unwrap_or_default();
    ["cl", "clang-cl"].iter().any(|name| stem.eq_ignore_ascii_case(name))
}

/// What makes a program of the sources before it. Microsoft's C library holds the maths too.
pub fn linking(compiler: &Command, program: &str) -> Vec<String> {
    if is_microsofts(compiler) {
        vec![format!("-Fe{program}")]
    } else {
        ["-o", program, "-lm"].map(String::from).into()
    }
}

pub struct Compiler {
    pub tool: &'static Tool,
    /// For GCC, and for Microsoft's.
    pub options: [&'static [&'static str]; 2],
    /// The folders of libraries' headers.
    pub includes: &'static [&'static str],
}

impl Compiler {
    /// With no program, the sources are only checked.
    fn arguments(
        &self,
        sources: &[String],
        program: Option<&str>,
        build_dir: &BuildDir,
    ) -> Vec<String> {
        let command = build_dir.command(self.tool);
        let options = self.options[usize::from(is_microsofts(&command))]
            .iter()
            .map(|&option| option.to_owned());
        let includes = ["."]
            .iter()
            .chain(self.includes)
            .filter(|folder| Path::new(folder).is_dir())
            .map(|folder| format!("-I{folder}"));
        let ending: Vec<String> =
            program.map_or(vec!["-c".to_owned()], |program| linking(&command, program));
        options.chain(includes).chain(sources.iter().cloned()).chain(ending).collect()
    }

    /// Which names `kernel0.h` defines. `uses` spells a source file that needs each name that it is
    /// given.
    pub fn defined(
        &self,
        source: &str,
        names: &[String],
        uses: impl Fn(&[String]) -> String,
        build_dir: &BuildDir,
    ) -> Result<Vec<bool>, Error> {
        let arguments: Vec<String> = self.arguments(&[source.to_owned()], None, build_dir);
        let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
        let write = |names: &[String]| {
            build_dir.write(source, format!("#include \"kernel0.h\"\n{}", uses(names)))
        };

        write(&[])?;
        build_dir.compile(self.tool, &arguments)?;
        each_found(names, |names| {
            write(names).and_then(|()| build_dir.accepts(self.tool, &arguments))
        })
    }

    /// Builds the sources and the harness, whose name is `main`, and runs each unit's calls through
    /// their [`adapter`].
    pub fn run(
        &self,
        main: &str,
        mut sources: Vec<String>,
        units: &[Unit],
        build_dir: &BuildDir,
    ) -> Result<Results, Error> {
        let mut calls = String::new();
        for (index, unit) in units.iter().enumerate() {
            for (number, each) in unit.calls.iter().enumerate() {
                let (name, samples, arity, entries) =
                    (adapter(index, number), each.samples.len(), each.arity(), each.shape.len());
                calls += &format!(
                    "    Call {name};\n    each({samples}, {arity}, {entries}, {name});\n"
                );
            }
        }

        build_dir.write(main, include_str!("harness.txt").replace("CALLS\n", &calls))?;
        build_dir.write("assert.h", ASSERT)?;
        sources.push(main.to_owned());

        let program = format!("harness{}", std::env::consts::EXE_SUFFIX);
        let arguments: Vec<String> = self.arguments(&sources, Some(&program), build_dir);
        build_dir.compile(self.tool, &Vec::from_iter(arguments.iter().map(String::as_str)))?;
        build_dir.measure(units, &mut build_dir.program(&program), None)
    }
}

/// The name of the function that makes one of a unit's calls, from doubles to doubles.
pub fn adapter(unit: usize, call: usize) -> String {
    format!("frusta_call_{unit}_{call}")
}

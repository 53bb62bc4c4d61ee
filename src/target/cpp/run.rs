//! Compiles C++ with c++, assertions on, and runs it.

use super::flavor::{EIGEN, GLM, Type};
use super::namespace;
use crate::base::error::Error;
use crate::kernel::Shape;
use crate::target::Style;
use crate::target::c::compiler::{Compiler, adapter};
use crate::target::c::probe::compiled;
use crate::target::probe::Prober;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Tool, Unit};

pub const CXX: Tool = Tool {
    program: "c++",
    others: &["g++", "clang++", "cl"],
    variable: "CXX",
    install: "a C++ compiler (Debian: g++)",
};

pub const PROBER: Prober = Prober {
    extensions: &["hpp", "cpp", "hh", "cc", "hxx", "cxx", "inl"],
    build: |request, build_dir| compiled(request, &CXX, "probe.cpp", build_dir),
};

const COMPILER: Compiler = Compiler {
    tool: &CXX,
    options: [&["-std=c++17"], &["-nologo", "-std:c++17", "-EHsc"]],
    includes: &[
        "/usr/include/eigen3",
        "/usr/local/include/eigen3",
        "/opt/homebrew/include",
        "/opt/homebrew/include/eigen3",
    ],
};

pub struct Cxx<'a> {
    pub style: &'a Style,
    pub build_dir: BuildDir,
}

impl Cxx<'_> {
    fn with_library_hint(&self, error: Error) -> Error {
        match self.style.flavor {
            GLM => error.note(
                "it needs GLM (Debian: libglm-dev); name another folder with CXX=\"c++ -I \
                 FOLDER\"",
            ),
            EIGEN => error.note(
                "it needs Eigen (Debian: libeigen3-dev); name another folder with CXX=\"c++ \
                 -I FOLDER\"",
            ),
            _ => error,
        }
    }
}

impl Runner for Cxx<'_> {
    fn library(&self) -> Option<String> {
        [(GLM, "GLM"), (EIGEN, "Eigen")]
            .into_iter()
            .find(|each| each.0 == self.style.flavor)
            .map(|each| each.1.to_owned())
    }

    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        let uses = |names: &[String]| {
            let each: String = names
                .iter()
                .map(|name| format!("using {}::{name};\n", namespace(self.style)))
                .collect();
            format!("namespace frusta_probe {{\n{each}}}\n")
        };
        self.build_dir.write("kernel0.h", code)?;
        COMPILER
            .defined("probe.cpp", names, uses, &self.build_dir)
            .map_err(|error| self.with_library_hint(error))
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let Self { style, build_dir } = self;
        let library = match style.flavor {
            GLM => "#include <glm/glm.hpp>\n",
            EIGEN => "#include <Eigen/Geometry>\n",
            _ => "",
        };

        let mut source =
            format!("#include <array>\n#include <cassert>\n#include <cmath>\n{library}");

        // The libraries are slow to compile, so the units share one file, each in a namespace of
        // its own.
        for (index, unit) in units.iter().enumerate() {
            build_dir.write(&format!("kernel{index}.h"), &unit.code)?;
            let (include, mut scope) =
                (format!("#include \"kernel{index}.h\"\n"), namespace(style));
            if units.len() > 1 {
                source += &format!("namespace unit{index} {{\n{include}}}\n");
                scope = format!("unit{index}::{scope}");
            } else {
                source += &include;
            }
            source.extend(
                unit.calls
                    .iter()
                    .enumerate()
                    .map(|(number, call)| adapt(call, &scope, &adapter(index, number), style)),
            );
        }

        build_dir.write("units.cpp", source)?;
        COMPILER
            .run("main.cpp", vec!["units.cpp".to_owned()], units, build_dir)
            .map_err(|error| self.with_library_hint(error))
    }
}

/// Entries are read by row and column, as a user would, so that storage cannot hide a transpose.
fn adapt(call: &Call, scope: &str, adapter: &str, style: &Style) -> String {
    let argument = |(shape, entries): (Shape, Vec<String>)| {
        let kind = Type::of(shape, style);
        let (name, items) =
            (kind.name(style), kind.groups(&entries, entries.len(), style).concat().join(", "));
        if kind.is_streamed(style) {
            format!("({name}() << {items}).finished()")
        } else {
            format!("{name}{{{items}}}")
        }
    };

    let entries =
        call.arguments(|place| format!("static_cast<{}>(x[{place}])", Type::Scalar.name(style)));
    let arguments = Vec::from_iter(entries.into_iter().map(argument)).join(", ");

    let kind = Type::of(call.shape, style);
    let stores: String = (0..call.shape.len())
        .map(|place| format!("    y[{place}] = {};\n", kind.entry("result", place, style)))
        .collect();
    format!(
        "void {adapter}(const double *x, double *y) {{\n    const {} result = \
         {scope}::{}({arguments});\n{stores}}}\n",
        kind.name(style),
        call.name
    )
}

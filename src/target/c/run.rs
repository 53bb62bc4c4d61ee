//! Compiles C with cc, assertions on, and runs it.

use super::compiler::{Compiler, adapter};
use super::type_name;
use crate::base::error::Error;
use crate::kernel::Shape;
use crate::target::Style;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Tool, Unit};

pub const CC: Tool = Tool {
    program: "cc",
    others: &["gcc", "clang", "cl"],
    variable: "CC",
    install: "a C compiler (Debian: gcc)",
};
const COMPILER: Compiler = Compiler {
    tool: &CC,
    options: [
        &["-std=c99", "-Werror=incompatible-pointer-types"],
        &["-nologo", "-std:c11", "-we4028", "-we4113"],
    ],
    includes: &[],
};

pub struct Cc<'a> {
    pub style: &'a Style,
    pub build_dir: BuildDir,
}

impl Runner for Cc<'_> {
    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        // A macro with arguments is not a value, but it is the author's definition all the same.
        let uses = |names: &[String]| {
            let each: String = names
                .iter()
                .map(|name| format!("#ifndef {name}\n(void){name};\n#endif\n"))
                .collect();
            format!("void frusta_probe(void) {{\n{each}}}\n")
        };
        self.build_dir.write("kernel0.h", code)?;
        COMPILER.defined("probe.c", names, uses, &self.build_dir)
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let Self { style, build_dir } = self;
        // Each header gets a file of its own, because their functions share names.
        let mut files: Vec<String> = Vec::new();
        for (index, unit) in units.iter().enumerate() {
            let adapters: String = unit
                .calls
                .iter()
                .enumerate()
                .map(|(number, each)| adapt(each, &adapter(index, number), style))
                .collect();
            files.push(format!("unit{index}.c"));
            build_dir.write(&format!("kernel{index}.h"), &unit.code)?;
            build_dir.write(&files[index], format!("#include \"kernel{index}.h\"\n{adapters}"))?;
        }
        COMPILER.run("main.c", files, units, build_dir)
    }
}

/// Calls through a pointer, so that the compiler checks the signature. An entry left unwritten
/// stays NaN.
fn adapt(call: &Call, adapter: &str, style: &Style) -> String {
    let (scalar, entries): (&str, usize) = (type_name(style.scalar), call.shape.len());
    let inputs = call.arguments(|place| format!("({scalar})x[{place}]")).into_iter().map(
        |(shape, entries)| match shape {
            Shape::Scalar => (scalar.to_owned(), entries.concat()),
            _ => (format!("const {scalar} *"), format!("({scalar}[]){{{}}}", entries.join(", "))),
        },
    );
    let is_scalar = call.shape == Shape::Scalar;
    let out = (!is_scalar).then(|| (format!("{scalar} *"), "out".to_owned()));
    let (types, arguments): (Vec<String>, Vec<String>) = out.into_iter().chain(inputs).unzip();
    let (returns, keep): (&str, &str) =
        if is_scalar { (scalar, "out[0] = ") } else { ("void", "") };

    format!(
        "void {adapter}(const double *x, double *y) {{
    {returns} (*kernel)({}) = {};
    {scalar} out[{entries}];
    for (int i = 0; i < {entries}; i++) out[i] = ({scalar})y[i];
    {keep}kernel({});

    for (int i = 0; i < {entries}; i++) y[i] = out[i];
}}
",
        if types.is_empty() { "void".to_owned() } else { types.join(", ") },
        call.name,
        arguments.join(", "),
    )
}

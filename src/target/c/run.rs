//! Compiles C with cc, assertions on, and runs it.

use super::type_name;
use crate::base::error::Error;
use crate::kernel::Shape;
use crate::target::Style;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Tool, Unit, each_found};

pub const CC: Tool = Tool { program: "cc", variable: "CC", install: "a C compiler (Debian: gcc)" };
const HARNESS: &str = include_str!("harness.txt");
/// Takes the place of the standard header, so that a failed assertion spoils only its own call.
const ASSERT: &str = "#undef assert\n#define assert(holds) ((holds) ? (void)0 : frusta_fail())\n\
     void frusta_fail(void);\n";

pub struct Cc<'a> {
    pub style: &'a Style,
    pub build_dir: BuildDir,
}

impl Runner for Cc<'_> {
    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        let build_dir = &self.build_dir;
        let arguments = ["-std=c99", "-c", "probe.c", "-o", "probe.o"];
        let write_probe = |names: &[String]| {
            // A macro with arguments is not a value, but it is the author's definition all the
            // same.
            let uses: String = names
                .iter()
                .map(|name| format!("#ifndef {name}\n(void){name};\n#endif\n"))
                .collect();
            build_dir.write(
                "probe.c",
                format!("#include \"kernel0.h\"\nvoid frusta_probe(void) {{\n{uses}}}\n"),
            )
        };

        build_dir.write("kernel0.h", code)?;
        write_probe(&[])?;
        build_dir.compile(&CC, &arguments)?;
        each_found(names, |names| {
            write_probe(names).and_then(|()| build_dir.accepts(&CC, &arguments))
        })
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let Self { style, build_dir } = self;
        // Each header gets a file of its own, because their functions share names.
        let (mut files, mut calls): (Vec<String>, String) =
            (vec!["main.c".to_owned()], String::new());
        for (index, unit) in units.iter().enumerate() {
            let mut source = format!("#include \"kernel{index}.h\"\n");
            for (number, each) in unit.calls.iter().enumerate() {
                let adapter = format!("frusta_call_{index}_{number}");
                source += &adapt(each, &adapter, style);
                let (samples, arity, entries) =
                    (each.samples.len(), each.arity(), each.shape.len());
                calls += &format!(
                    "    Call {adapter};\n    each({samples}, {arity}, {entries}, {adapter});\n"
                );
            }
            build_dir.write(&format!("kernel{index}.h"), &unit.code)?;
            files.push(format!("unit{index}.c"));
            build_dir.write(&files[index + 1], source)?;
        }

        build_dir.write("main.c", HARNESS.replace("CALLS\n", &calls))?;
        build_dir.write("assert.h", ASSERT)?;
        let program = format!("harness{}", std::env::consts::EXE_SUFFIX);
        let options = ["-std=c99", "-I.", "-Werror=incompatible-pointer-types", "-o", &program];
        build_dir.compile(
            &CC,
            &options
                .into_iter()
                .chain(files.iter().map(String::as_str))
                .chain(["-lm"])
                .collect::<Vec<&str>>(),
        )?;
        build_dir.measure(units, &mut build_dir.program(&program), None)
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

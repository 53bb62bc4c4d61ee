//! Compiles C with cc, assertions on, and runs it.

use super::process::{Tool, Workshop, each_found};
use super::{Call, Unit};
use crate::base::error::Error;
use crate::kernel::{Shape, Style, c_type};
use std::process::Command;

const CC: Tool = Tool { program: "cc", variable: "CC", install: "a C compiler (Debian: gcc)" };
const HARNESS: &str = include_str!("harness/c.txt");
/// Takes the place of the standard header, so that a failed assertion spoils only its own call.
const ASSERT: &str =
    "#undef assert\n#define assert(holds) ((holds) ? (void)0 : frusta_fail())\nvoid frusta_fail(void);\n";

pub fn defined(code: &str, names: &[String], workshop: &Workshop) -> Result<Vec<bool>, Error> {
    let arguments = ["-std=c99", "-c", "probe.c", "-o", "probe.o"];
    let write_probe = |names: &[String]| {
        // A macro with arguments is not a value, but it is the author's definition all the same.
        let uses: String = names.iter().map(|name| format!("#ifndef {name}\n(void){name};\n#endif\n")).collect();
        workshop.write("probe.c", format!("#include \"kernel0.h\"\nvoid frusta_probe(void) {{\n{uses}}}\n"))
    };
    workshop.write("kernel0.h", code)?;
    write_probe(&[])?;
    workshop.compile(&CC, &arguments)?;
    each_found(names, |names| write_probe(names).and_then(|()| workshop.accepts(&CC, &arguments)))
}

pub fn run(units: &[Unit<'_>], style: &Style, workshop: &Workshop) -> Result<Vec<f64>, Error> {
    // Each header gets a file of its own, because their functions share names.
    let (mut files, mut calls): (Vec<String>, String) = (vec!["main.c".to_owned()], String::new());
    for (index, unit) in units.iter().enumerate() {
        let mut source: String = format!("#include \"kernel{index}.h\"\n");
        for (number, each) in unit.calls.iter().enumerate() {
            let adapter: String = format!("frusta_call_{index}_{number}");
            source += &adapt(each, &adapter, style);
            let (samples, arity, entries) =
                (each.samples.len(), each.kernel.export.arguments.len(), each.kernel.entries.len());
            calls += &format!("    Call {adapter};\n    each({samples}, {arity}, {entries}, {adapter});\n");
        }
        workshop.write(&format!("kernel{index}.h"), &unit.code)?;
        files.push(format!("unit{index}.c"));
        workshop.write(&files[index + 1], source)?;
    }
    workshop.write("main.c", HARNESS.replace("CALLS\n", &calls))?;
    workshop.write("assert.h", ASSERT)?;
    let program: String = format!("harness{}", std::env::consts::EXE_SUFFIX);
    let options = ["-std=c99", "-I.", "-Werror=incompatible-pointer-types", "-o", &program];
    workshop.compile(
        &CC,
        &options.into_iter().chain(files.iter().map(String::as_str)).chain(["-lm"]).collect::<Vec<&str>>(),
    )?;
    workshop.measure(units, &mut Command::new(workshop.path(&program)), None)
}

/// Calls through a pointer, so that the compiler checks the signature. An entry left unwritten stays NaN.
fn adapt(call: &Call<'_>, adapter: &str, style: &Style) -> String {
    let (scalar, entries): (&str, usize) = (c_type(style.scalar), call.kernel.entries.len());
    let inputs =
        (0..call.kernel.export.arguments.len()).map(|index| (scalar.to_owned(), format!("({scalar})x[{index}]")));
    let is_scalar: bool = call.kernel.shape() == Shape::Scalar;
    let out = (!is_scalar).then(|| (format!("{scalar} *"), "out".to_owned()));
    let (types, arguments): (Vec<String>, Vec<String>) = out.into_iter().chain(inputs).unzip();
    let (returns, keep): (&str, &str) = if is_scalar { (scalar, "out[0] = ") } else { ("void", "") };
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

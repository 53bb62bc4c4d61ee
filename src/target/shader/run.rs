//! Wraps shader functions in a compute shader, compiles that to SPIR-V, and runs it on a Vulkan
//! device.
//!
//! One buffer holds every input and then every result. Invocation `i` takes sample `i` of each
//! function.

use super::vulkan::{self, Gpu};
use super::{Shader, ShaderSyntax, ShaderType};
use crate::base::error::Error;
use crate::kernel::Shape;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Tool, Unit};
use std::marker::PhantomData;

pub const GLSLANG: Tool = Tool {
    program: "glslangValidator",
    others: &["glslang"],
    variable: "GLSLANG",
    install: "glslang (Debian: glslang-tools)",
};
pub const NAGA: Tool = Tool {
    program: "naga",
    others: &[],
    variable: "NAGA",
    install: "naga with `cargo install naga-cli`",
};
pub const GROUP: usize = 64;

/// A source file, and the call that turns it into `kernel.spv`.
pub struct Compilation {
    pub source: String,
    pub file: &'static str,
    pub tool: &'static Tool,
    pub arguments: &'static [&'static str],
}

pub struct Compute<S> {
    pub build_dir: BuildDir,
    syntax: PhantomData<S>,
}

impl<S: ShaderSyntax> Runner for Compute<S> {
    /// No shader can refer to a function without calling it. But a name that is taken cannot be
    /// declared again.
    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        self.compile(code, "")?;
        let is_taken = |name: &String| {
            let Compilation { tool, arguments, .. } =
                self.write(&format!("{code}\n{}", S::constant(name)), "")?;
            Ok(!self.build_dir.accepts(tool, arguments)?)
        };
        names.iter().map(is_taken).collect()
    }

    fn run(&self, units: &[Unit], progress: Progress<'_>) -> Result<Results, Error> {
        let gpu = Gpu::open().map_err(|cause| {
            Error::input(format!("there is no Vulkan device to run shaders on: {cause}")).hint(
                "install a Vulkan driver; Mesa's software one serves (Debian: \
                 mesa-vulkan-drivers and libvulkan1)",
            )
        })?;

        let mut results: Vec<f64> = Vec::new();
        for (index, unit) in units.iter().enumerate() {
            progress(&format!("[{}/{}] running on {}", index + 1, units.len(), gpu.name));
            let samples = unit.calls.iter().flat_map(|call| &call.samples);
            let mut data: Vec<f32> = samples.flatten().map(|&input| input as f32).collect();
            let (input_count, mut next_input, mut body): (usize, usize, String) =
                (data.len(), 0, String::new());
            for call in &unit.calls {
                body += &Shader::<S>::invoke(call, next_input, data.len());
                next_input += call.samples.len() * call.arity();
                data.resize(data.len() + call.result_count(), f32::NAN);
            }

            let groups =
                unit.calls.iter().map(|call| call.samples.len().div_ceil(GROUP)).max().unwrap_or(0);
            vulkan::dispatch(&gpu, &self.compile(&unit.code, &body)?, &mut data, groups as u32)
                .map_err(|cause| {
                    Error::input(format!("{} could not run the shader: {cause}", gpu.name))
                        .hint("try fewer `--samples`, or another Vulkan driver")
                })?;
            results.extend(data[input_count..].iter().copied().map(f64::from));
        }

        Ok(Results { values: results, device: Some(gpu.name.clone()) })
    }
}

impl<S: ShaderSyntax> Compute<S> {
    pub fn new(build_dir: BuildDir) -> Self {
        Self { build_dir, syntax: PhantomData }
    }

    pub fn write(&self, code: &str, body: &str) -> Result<Compilation, Error> {
        let compilation = S::compute_shader(&code.replace("#version", "// version"), body);
        self.build_dir.write(compilation.file, &compilation.source)?;
        Ok(compilation)
    }

    fn compile(&self, code: &str, body: &str) -> Result<Vec<u8>, Error> {
        let Compilation { tool, arguments, .. } = self.write(code, body)?;
        self.build_dir.compile(tool, arguments)?;
        self.build_dir.read("kernel.spv")
    }
}

impl<S: ShaderSyntax> Shader<S> {
    fn definition(name: &str, shape: Shape, entries: &[String]) -> String {
        let vectors: String = Self::vectors(entries, shape.into()).join(", ");
        let value: String = match (shape.into(), Self::type_of(shape.into())) {
            (ShaderType::Vector { .. }, _) => vectors,
            (_, Some(whole)) => format!("{whole}({vectors})"),
            (_, None) => format!("{{{vectors}}}"),
        };
        format!("{} = {value};\n", Self::declared(name, shape, S::local))
    }

    /// A matrix is read by multiplying each unit vector, as its user would, so a transpose cannot
    /// hide.
    fn invoke(call: &Call, first_input: usize, first_result: usize) -> String {
        let (arity, result_type): (usize, ShaderType) = (call.arity(), call.shape.into());
        let entries =
            call.arguments(|place| format!("frusta_data[{}u + {arity}u * i]", first_input + place));
        let (arguments, definitions): (Vec<String>, String) = entries
            .iter()
            .enumerate()
            .map(|(index, (shape, entries))| {
                let name = format!("frusta_argument_{index}");
                let definition: String = Self::definition(&name, *shape, entries);
                (name, definition)
            })
            .unzip();
        let called = |first: Option<&str>| {
            format!(
                "{}({})",
                call.name,
                Vec::from_iter(first.into_iter().chain(arguments.iter().map(String::as_str)))
                    .join(", ")
            )
        };

        let (width, vectors): (usize, Vec<String>) = match result_type {
            ShaderType::Vector { width } => (width, vec!["result".to_owned()]),
            ShaderType::Array { width, length } => {
                (width, (0..length).map(|index| format!("result[{index}]")).collect())
            }
            ShaderType::Matrix { rows, columns } => {
                let unit = |column: usize| {
                    Self::gathered(&Vec::from_iter(
                        (0..columns).map(|row| format!("{}.0", u8::from(row == column))),
                    ))
                };
                (
                    rows,
                    (0..columns)
                        .map(|column| format!("({})", S::product("result", &unit(column))))
                        .collect(),
                )
            }
        };

        let declaration = match Self::type_of(result_type) {
            Some(whole) => format!("{} = {};", S::local("result", &whole), called(None)),
            None => format!(
                "{} result[{}];\n{};",
                S::vector_type(width),
                vectors.len(),
                called(Some("result"))
            ),
        };

        let components: &[&str] =
            if width == 1 { &[""] } else { &[".x", ".y", ".z", ".w"][..width] };
        let entries = vectors.iter().flat_map(|vector| {
            components.iter().map(move |component| format!("{vector}{component}"))
        });
        let store = |(index, entry): (usize, String)| {
            format!(
                "frusta_data[{}u + {}u * i] = {entry};\n",
                first_result + index,
                call.shape.len()
            )
        };

        format!(
            "if (i < {}u) {{\n{definitions}{declaration}\n{}}}\n",
            call.samples.len(),
            entries.enumerate().map(store).collect::<String>()
        )
    }
}

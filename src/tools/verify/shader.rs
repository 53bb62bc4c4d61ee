//! Wraps shader functions in a compute shader, compiles that to SPIR-V, and runs it on a Vulkan device.
//!
//! One buffer holds every input and then every result. Invocation `i` takes sample `i` of each function.

use super::process::{Tool, Workshop};
use super::vulkan::{self, Gpu};
use super::{Call, Unit};
use crate::base::error::Error;
use crate::kernel::{Held, Shader};

const GLSLANG: Tool =
    Tool { program: "glslangValidator", variable: "GLSLANG", install: "glslang (Debian: glslang-tools)" };
const NAGA: Tool = Tool { program: "naga", variable: "NAGA", install: "naga with `cargo install naga-cli`" };
const GROUP: usize = 64;

/// No shader can refer to a function without calling it. But a name that is taken cannot be declared again.
pub fn defined(code: &str, names: &[String], shader: Shader, workshop: &Workshop) -> Result<Vec<bool>, Error> {
    compile(code, "", shader, workshop)?;
    let is_taken = |name: &String| {
        let again: String = match shader {
            Shader::Glsl => format!("const float {name} = 0.0;"),
            Shader::Hlsl => format!("static const float {name} = 0.0;"),
            Shader::Wgsl => format!("const {name} = 0.0;"),
        };
        let (tool, arguments) = wrap(&format!("{code}\n{again}"), "", shader, workshop)?;
        Ok(!workshop.accepts(tool, &arguments)?)
    };
    names.iter().map(is_taken).collect()
}

/// Also returns the device's name.
pub fn run(
    units: &[Unit<'_>],
    shader: Shader,
    workshop: &Workshop,
    progress: &dyn Fn(&str),
) -> Result<(Vec<f64>, String), Error> {
    let gpu: Gpu = Gpu::open().map_err(|cause| {
        Error::input(format!("there is no Vulkan device to run shaders on: {cause}"))
            .hint("install a Vulkan driver; Mesa's software one serves (Debian: mesa-vulkan-drivers and libvulkan1)")
    })?;
    let mut results: Vec<f64> = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        progress(&format!("[{}/{}] running on {}", index + 1, units.len(), gpu.name));
        let samples = unit.calls.iter().flat_map(|call| &call.samples);
        let mut data: Vec<f32> = samples.flat_map(|sample| &sample.inputs).map(|&input| input as f32).collect();
        let (input_count, mut next_input, mut body): (usize, usize, String) = (data.len(), 0, String::new());
        for call in &unit.calls {
            body += &invoke(call, shader, next_input, data.len());
            next_input += call.samples.len() * call.kernel.export.arguments.len();
            data.resize(data.len() + call.result_count(), f32::NAN);
        }
        let groups: usize = unit.calls.iter().map(|call| call.samples.len().div_ceil(GROUP)).max().unwrap_or(0);
        vulkan::dispatch(&gpu, &compile(&unit.code, &body, shader, workshop)?, &mut data, groups as u32).map_err(
            |cause| {
                Error::input(format!("{} could not run the shader: {cause}", gpu.name))
                    .hint("try fewer `--samples`, or another Vulkan driver")
            },
        )?;
        results.extend(data[input_count..].iter().copied().map(f64::from));
    }
    Ok((results, gpu.name.clone()))
}

fn compile(code: &str, body: &str, shader: Shader, workshop: &Workshop) -> Result<Vec<u8>, Error> {
    let (tool, arguments) = wrap(code, body, shader, workshop)?;
    workshop.compile(tool, &arguments)?;
    workshop.read("kernel.spv")
}

/// Writes a compute shader around the code, and returns the call that compiles it.
fn wrap(
    code: &str,
    body: &str,
    shader: Shader,
    workshop: &Workshop,
) -> Result<(&'static Tool, Vec<&'static str>), Error> {
    // The code comes first, so that a compiler's line numbers are the file's own.
    let code: String = code.replace("#version", "// version");
    let (file, source): (&str, String) = match shader {
        Shader::Glsl => (
            "kernel.comp",
            format!(
                "#version 450\n#line 1\n{code}\nlayout(local_size_x = {GROUP}) in;\nlayout(binding = 0) buffer FrustaData {{ float frusta_data[]; }};\n\
             void main() {{\nuint i = gl_GlobalInvocationID.x;\n{body}}}\n"
            ),
        ),
        Shader::Hlsl => (
            "kernel.hlsl",
            format!(
                "{code}\nRWStructuredBuffer<float> frusta_data : register(u0);\n[numthreads({GROUP}, 1, 1)]\n\
             void main(uint3 id : SV_DispatchThreadID) {{\nuint i = id.x;\n{body}}}\n"
            ),
        ),
        Shader::Wgsl => (
            "kernel.wgsl",
            format!(
                "{code}\n@group(0) @binding(0) var<storage, read_write> frusta_data: array<f32>;\n@compute @workgroup_size({GROUP})\n\
             fn main(@builtin(global_invocation_id) id: vec3<u32>) {{\nlet i = id.x;\n{body}}}\n"
            ),
        ),
    };
    workshop.write(file, source)?;
    Ok(match shader {
        Shader::Glsl => (&GLSLANG, vec!["-V", file, "-o", "kernel.spv"]),
        Shader::Hlsl => (&GLSLANG, vec!["-V", "-D", "-S", "comp", "-e", "main", file, "-o", "kernel.spv"]),
        Shader::Wgsl => (&NAGA, vec![file, "kernel.spv"]),
    })
}

/// A matrix is read by multiplying each unit vector, as its user would, so a transpose cannot hide.
fn invoke(call: &Call<'_>, shader: Shader, first_input: usize, first_result: usize) -> String {
    let (arity, held): (usize, Held) = (call.kernel.export.arguments.len(), call.kernel.shape().into());
    let arguments = (0..arity).map(|index| format!("frusta_data[{}u + {arity}u * i]", first_input + index));
    let called = |first: Option<&str>| {
        format!(
            "{}({})",
            call.name,
            first.map(str::to_owned).into_iter().chain(arguments.clone()).collect::<Vec<String>>().join(", ")
        )
    };
    let (width, vectors): (usize, Vec<String>) = match held {
        Held::Vector { width } => (width, vec!["result".to_owned()]),
        Held::Array { width, length } => (width, (0..length).map(|index| format!("result[{index}]")).collect()),
        Held::Matrix { rows, columns } => {
            let unit = |column: usize| {
                shader
                    .vector(&(0..columns).map(|row| format!("{}.0", u8::from(row == column))).collect::<Vec<String>>())
            };
            let product = |vector: String| {
                if shader == Shader::Hlsl { format!("mul(result, {vector})") } else { format!("(result * {vector})") }
            };
            (rows, (0..columns).map(unit).map(product).collect())
        }
    };
    let declaration: String = match (shader, shader.type_of(held)) {
        (Shader::Wgsl, Some(whole)) => format!("let result: {whole} = {};", called(None)),
        (_, Some(whole)) => format!("{whole} result = {};", called(None)),
        (_, None) => format!("{} result[{}];\n{};", shader.vector_type(width), vectors.len(), called(Some("result"))),
    };
    let components: &[&str] = if width == 1 { &[""] } else { &[".x", ".y", ".z", ".w"][..width] };
    let entries =
        vectors.iter().flat_map(|vector| components.iter().map(move |component| format!("{vector}{component}")));
    let store = |(index, entry): (usize, String)| {
        format!("frusta_data[{}u + {}u * i] = {entry};\n", first_result + index, call.kernel.entries.len())
    };
    format!(
        "if (i < {}u) {{\n{declaration}\n{}}}\n",
        call.samples.len(),
        entries.enumerate().map(store).collect::<String>()
    )
}

//! What the interpreted languages share: a fixed harness, which reads its functions from a plan.
//!
//! The plan is `plan.json`, beside the harness. With `--load`, a harness only loads the plan's
//! files and functions, and writes the names that the files define to `names.json`.

use super::{BuildDir, Job, Process, Request, Signature, Tool};
use crate::base::error::Error;
use crate::kernel::{FloatType, Shape};
use serde::Serialize;
use serde_json::json;
use std::path::PathBuf;
use std::process::Command;

pub struct Interpreter {
    pub tool: &'static Tool,
    pub harness: &'static str,
    pub extension: &'static str,
    /// The interpreter's options for kernels. A call gets the user's options instead.
    pub kernel_options: &'static [&'static str],
}

/// One function of a plan.
#[derive(Serialize)]
pub struct Planned {
    /// An index into the plan's files.
    pub file: usize,
    /// An expression over the arguments, in the scope of that file.
    pub call: String,
    /// Each argument's name and [`dimensions`].
    pub arguments: Vec<(String, Vec<usize>)>,
    /// The length of the list `out`, or 0 if the value of the call is the result.
    pub out: usize,
    /// Set where the result must be nested as a kernel's is.
    pub kernel: Option<PlannedKernel>,
}

#[derive(Serialize)]
pub struct PlannedKernel {
    name: String,
    dimensions: Vec<usize>,
    /// The module whose arrays the kernel takes, with a whole batch in each.
    library: Option<&'static str>,
}

/// The lengths that a script nests a value of this shape in, rows first.
fn dimensions(shape: Shape) -> Vec<usize> {
    match shape {
        Shape::Scalar => Vec::new(),
        Shape::Vector(length) | Shape::Packed(length) => vec![length],
        Shape::Matrix { rows, columns } => vec![rows, columns],
    }
}

impl Planned {
    pub fn kernel(file: usize, signature: &Signature, library: Option<&'static str>) -> Self {
        let Signature { name, parameters, result } = signature;
        let names = Vec::from_iter((0..parameters.len()).map(|index| format!("frusta_{index}")));
        Self {
            file,
            call: format!("{name}({})", names.join(", ")),
            arguments: names.into_iter().zip(parameters.iter().copied().map(dimensions)).collect(),
            out: 0,
            kernel: Some(PlannedKernel {
                name: name.clone(),
                dimensions: dimensions(*result),
                library,
            }),
        }
    }

    fn call(request: &Request<'_>) -> Self {
        let Signature { parameters, result, .. } = &request.signature;
        let flat = parameters.iter().map(|shape| dimensions(Shape::of(shape.len(), 1)));
        Self {
            file: 0,
            call: request.call.to_owned(),
            arguments: request.arguments.iter().cloned().zip(flat).collect(),
            out: if request.has_out() { result.len() } else { 0 },
            kernel: None,
        }
    }
}

impl Interpreter {
    /// Writes the harness and its plan, and gives the command that runs them.
    fn command(
        &self,
        options: &[impl AsRef<std::ffi::OsStr>],
        files: &[PathBuf],
        functions: &[Planned],
        build_dir: &BuildDir,
    ) -> Result<Command, Error> {
        let files = Vec::from_iter(files.iter().map(|file| file.to_string_lossy()));
        build_dir
            .write("plan.json", json!({"files": files, "functions": functions}).to_string())?;
        let harness =
            build_dir.write(&format!("frusta_harness.{}", self.extension), self.harness)?;
        let mut command = build_dir.command(self.tool);
        command.args(options).arg(harness);
        Ok(command)
    }

    /// Checks that the files and the functions load, and gives the names that the files define.
    pub fn load(
        &self,
        files: &[PathBuf],
        functions: &[Planned],
        build_dir: &BuildDir,
    ) -> Result<Vec<String>, Error> {
        let mut command = self.command(self.kernel_options, files, functions, build_dir)?;
        // A file may end the program as it loads, and then it defines nothing.
        build_dir.write("names.json", "[]")?;
        build_dir.compile(command.arg("--load"), self.tool)?;
        Ok(serde_json::from_slice(&build_dir.read("names.json")?).unwrap_or_default())
    }

    pub fn for_kernels(
        &self,
        job: Job<'_>,
        files: &[PathBuf],
        functions: &[Planned],
        build_dir: &BuildDir,
    ) -> Result<Process, Error> {
        let command = self.command(self.kernel_options, files, functions, build_dir)?;
        Ok(Process::new(command, Some(self.tool), job, FloatType::F64, build_dir))
    }

    pub fn for_call(&self, request: &Request<'_>, build_dir: &BuildDir) -> Result<Process, Error> {
        let (files, functions) = ([request.file.clone()], [Planned::call(request)]);
        let command = self.command(request.compiler_arguments, &files, &functions, build_dir)?;
        let scalar = request.scalar.unwrap_or(FloatType::F64);
        Ok(Process::new(command, Some(self.tool), Job::Call(request), scalar, build_dir))
    }
}

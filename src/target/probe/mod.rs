//! Calls a function in a user's own file, whatever its name and its signature.

mod harness;

pub use harness::Harness;

use super::build_dir::BuildDir;
use super::run::entries_of;
use super::{Language, Processor};
use crate::base::error::Error;
use crate::base::named::Named;
use crate::base::wording::quoted_list;
use crate::kernel::{FloatType, Shape};
use crate::target::run::Tool;
use crate::target::tool::command_line;
use serde_json::json;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A call to make in a file.
pub struct Request<'a> {
    /// As an absolute path.
    pub file: PathBuf,
    /// An expression in the file's language.
    pub call: &'a str,
    /// The names that it may use, in the order that their values come.
    pub arguments: Vec<String>,
    /// That of each argument. Outside a shader, a column or a matrix is a flat list.
    pub shapes: Vec<Shape>,
    pub shape: Shape,
    /// The type of the arguments, where the language has a choice.
    pub scalar: Option<FloatType>,
    pub compiler_arguments: &'a [String],
}

/// The result's numbers in the order that they lie, or else why the call failed.
pub type Reply = Result<Vec<f64>, String>;

pub trait Probe {
    /// A reply for each list of arguments.
    fn call(&self, inputs: &[Vec<f64>]) -> Result<Vec<Reply>, Error>;

    /// The type that the arguments are rounded to.
    fn scalar(&self) -> FloatType;

    fn processor(&self) -> Processor {
        Processor::Cpu
    }

    /// What the code printed, beside its results.
    fn stray_output(&self) -> Option<String> {
        None
    }
}

/// How to call into one kind of file.
pub struct Prober {
    pub extensions: &'static [&'static str],
    pub build: Builder,
}

type Builder = fn(&Request<'_>, BuildDir) -> Result<Box<dyn Probe>, Error>;

fn probers() -> impl Iterator<Item = &'static Prober> {
    Language::all().into_iter().map(|language| language.prober())
}

pub fn prober(file: &Path) -> Option<&'static Prober> {
    let extension = file.extension()?.to_string_lossy().to_lowercase();
    probers().find(|prober| prober.extensions.contains(&&*extension))
}

impl Request<'_> {
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new("/"))
    }

    /// Each argument's name and entries, where `input` spells the number at a place in a line.
    pub fn entries(
        &self,
        input: impl Fn(usize) -> String,
    ) -> impl Iterator<Item = (&String, Vec<String>)> {
        self.arguments.iter().zip(entries_of(&self.shapes, input).into_iter().map(|each| each.1))
    }

    /// The call writes its result through `out`.
    pub fn has_out(&self) -> bool {
        names(self.call, "out") && !self.arguments.iter().any(|name| name == "out")
    }

    pub fn build(&self) -> Result<Box<dyn Probe>, Error> {
        let Some(prober) = prober(&self.file) else {
            let known: BTreeSet<String> = probers()
                .flat_map(|prober| prober.extensions)
                .map(|each| format!(".{each}"))
                .collect();
            return Err(Error::input("frusta cannot call code in a file of this kind")
                .note(format!("it knows {}", quoted_list(known)))
                .hint("write a small program around the function, and pass it with `--run`"));
        };
        (prober.build)(self, BuildDir::new()?)
    }

    /// Runs a compiler, and blames a failure on the file or the call.
    pub fn compile(
        &self,
        command: &mut Command,
        tool: &Tool,
        build_dir: &BuildDir,
    ) -> Result<(), Error> {
        match build_dir.output(command, tool)? {
            Some(_) => Ok(()),
            None => Err(self.rejected(tool, build_dir)),
        }
    }

    pub fn rejected(&self, tool: &Tool, build_dir: &BuildDir) -> Error {
        Error::input(format!("{} did not accept the file or the call", tool.program))
            .note(build_dir.log())
            .hint(
                "the call uses the argument names that `frusta list` prints; options for \
                 the compiler go after `--`",
            )
    }
}

/// Runs a script that finds the request as JSON in `request.json`, beside itself.
pub fn interpreted(
    request: &Request<'_>,
    build_dir: BuildDir,
    tool: &'static Tool,
    [name, script]: [&'static str; 2],
) -> Result<Box<dyn Probe>, Error> {
    let out = if request.has_out() { request.shape.len() } else { 0 };
    let sizes = Vec::from_iter(request.shapes.iter().map(|shape| shape.len()));
    let plan = json!({"sizes": sizes, "file": request.file.to_string_lossy(), "call": request.call, "arguments": request.arguments, "out": out});
    build_dir.write("request.json", plan.to_string())?;
    build_dir.write(name, script)?;

    let options = request.compiler_arguments.to_vec();
    Ok(Harness::boxed(
        build_dir,
        tool,
        request.scalar.unwrap_or(FloatType::F64),
        move |build_dir| {
            let mut command = build_dir.command(tool);
            command.args(&options).arg(build_dir.path(name));
            command
        },
    ))
}

/// The identifiers in some code, without those that follow a dot or `::`.
pub fn identifiers(code: &str) -> impl Iterator<Item = &str> {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    code.split(move |character| !is_letter(character) && !".:".contains(character)).flat_map(
        |path| {
            let heads = path.split("::").next().unwrap_or("").split(':');
            heads.filter_map(|head| head.split('.').next()).filter(|name| !name.is_empty())
        },
    )
}

pub fn names(code: &str, name: &str) -> bool {
    identifiers(code).any(|each| each == name)
}

/// A command that reads one call from each line of its input, and prints one line for each.
pub fn command(line: &str) -> Result<Box<dyn Probe>, Error> {
    let needs_shell = line.contains(['|', '&', ';', '<', '>', '$', '*'])
        || line.split(' ').next().is_some_and(|first| first.contains('='));
    let line = line.to_owned();
    let start = move |_: &BuildDir| {
        if !needs_shell {
            return command_line(&line);
        }
        let [shell, option] = if cfg!(windows) { ["cmd", "/C"] } else { ["sh", "-c"] };
        let mut command = Command::new(shell);
        command.args([option, &line]);
        command
    };
    Ok(Box::new(Harness::of_the_user(BuildDir::new()?, start)))
}

//! A temporary folder in which compilers and their programs run, each with a time limit.

use super::run::{Results, Unit};
use crate::base::error::Error;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use tempfile::TempDir;
use wait_timeout::ChildExt;

const COMPILE_TIME: Duration = Duration::from_secs(600);
const RUN_TIME: Duration = Duration::from_secs(20);
const LOG_BYTES: u64 = 3_000;

pub struct BuildDir(TempDir);

/// A program outside frusta.
pub struct Tool {
    pub program: &'static str,
    /// The environment variable that names another.
    pub variable: &'static str,
    pub install: &'static str,
}

fn unusable(cause: std::io::Error) -> Error {
    Error::input(format!("cannot use a temporary folder: {cause}"))
        .hint("point TMPDIR at a folder that you may write to and run programs from")
}

impl BuildDir {
    pub fn new() -> Result<Self, Error> {
        tempfile::Builder::new().prefix("frusta-").tempdir().map(Self).map_err(unusable)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<(), Error> {
        fs::write(self.path(name), content).map_err(unusable)
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>, Error> {
        fs::read(self.path(name)).map_err(unusable)
    }

    /// Runs a compiler. A failure is the code's fault, and is shown with the compiler's own words.
    pub fn compile(&self, tool: &Tool, arguments: &[&str]) -> Result<(), Error> {
        if self.accepts(tool, arguments)? {
            return Ok(());
        }
        Err(Error::input(format!("{} did not accept the code", tool.program))
            .note(self.log())
            .hint(
                "a kernel needs the public functions and signatures that `frusta derive` emits, \
             under the same `--name`, and no other library",
            ))
    }

    /// Whether a compiler succeeds. Running out of time is no answer, so it is an error.
    pub fn accepts(&self, tool: &Tool, arguments: &[&str]) -> Result<bool, Error> {
        let status: Option<ExitStatus> =
            self.finish(self.command(tool).args(arguments), Some(tool), COMPILE_TIME)?;
        status.map(|status| status.success()).ok_or_else(|| {
            Error::input(format!("{} did not finish in {} s", tool.program, COMPILE_TIME.as_secs()))
                .hint("check that the code does no endless work when it is loaded")
        })
    }

    /// All that a program prints, if it succeeds.
    pub fn output(&self, command: &mut Command, tool: &Tool) -> Result<Option<String>, Error> {
        let succeeded =
            self.finish(command, Some(tool), COMPILE_TIME)?.is_some_and(|status| status.success());
        Ok(if succeeded {
            Some(String::from_utf8_lossy(&self.read("log")?).into_owned())
        } else {
            None
        })
    }

    pub fn command(&self, tool: &Tool) -> Command {
        Command::new(
            std::env::var_os(tool.variable)
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| tool.program.into()),
        )
    }

    /// Runs a harness, which reads doubles from the file `inputs` and writes doubles to `results`.
    pub fn measure(
        &self,
        units: &[Unit],
        harness: &mut Command,
        tool: Option<&Tool>,
    ) -> Result<Results, Error> {
        let samples = || units.iter().flat_map(|unit| &unit.calls).flat_map(|call| &call.samples);
        self.write(
            "inputs",
            samples().flatten().flat_map(|input| input.to_ne_bytes()).collect::<Vec<u8>>(),
        )?;
        self.write("results", [])?;
        let allowed = RUN_TIME + Duration::from_micros(100) * samples().count() as u32;
        match self.finish(harness, tool, allowed)? {
            Some(status) if status.success() => {
                let bytes: Vec<u8> = self.read("results")?;
                let values = bytes.as_chunks().0.iter().map(|bytes| f64::from_ne_bytes(*bytes));
                Ok(Results { values: values.collect(), device: None })
            }
            Some(status) => Err(Error::refuted(format!("the code crashed ({status})"))
                .note(self.log())
                .hint("a kernel must return for every input in its domain")),
            None => {
                Err(Error::refuted(format!("the code did not finish in {} s", allowed.as_secs()))
                    .hint("a kernel must return for every input in its domain"))
            }
        }
    }

    /// `None` if the time ran out.
    fn finish(
        &self,
        command: &mut Command,
        tool: Option<&Tool>,
        allowed: Duration,
    ) -> Result<Option<ExitStatus>, Error> {
        let log = File::create(self.path("log")).map_err(unusable)?;
        command
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .stdout(log.try_clone().map_err(unusable)?)
            .stderr(log);

        let mut child = command.spawn().map_err(|cause| match tool {
            Some(tool) => {
                let reason = if cause.kind() == ErrorKind::NotFound {
                    "it is not installed, or not on the PATH".to_owned()
                } else {
                    cause.to_string()
                };
                Error::input(format!("cannot run `{}`: {reason}", command.get_program().display()))
                    .hint(format!(
                        "install {}, or name the program in {}",
                        tool.install, tool.variable
                    ))
            }
            None => unusable(cause),
        })?;
        let status: Option<ExitStatus> = child.wait_timeout(allowed).map_err(unusable)?;
        if status.is_none() {
            child.kill().and_then(|()| child.wait()).map_err(unusable)?;
        }
        Ok(status)
    }

    fn log(&self) -> String {
        let mut bytes: Vec<u8> = Vec::new();
        match File::open(self.path("log"))
            .and_then(|log| log.take(LOG_BYTES).read_to_end(&mut bytes))
        {
            Ok(1..) => String::from_utf8_lossy(&bytes)
                .replace(&self.path("").display().to_string(), "")
                .replace('\t', "    ")
                .trim()
                .to_owned(),
            _ => "it printed nothing".to_owned(),
        }
    }
}

/// Which names a compiler finds. `finds` compiles the code with a use of each name that it is
/// given.
pub fn each_found(
    names: &[String],
    finds: impl Fn(&[String]) -> Result<bool, Error>,
) -> Result<Vec<bool>, Error> {
    if finds(names)? {
        return Ok(vec![true; names.len()]);
    }
    names.chunks(1).map(finds).collect()
}

//! A temporary folder in which compilers and their programs run, each with a time limit.

use super::run::{Results, Unit};
use super::tool::Tool;
use crate::base::error::Error;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;
use wait_timeout::ChildExt;

const COMPILE_TIME: Duration = Duration::from_secs(600);
pub const RUN_TIME: Duration = Duration::from_secs(20);
const POLL: Duration = Duration::from_millis(50);
const MOST_OUTPUT_BYTES: u64 = 64 << 20;
const LOG_BYTES: u64 = 3_000;

pub struct BuildDir(TempDir);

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

    /// Its output alone, if it succeeds. Its errors are in the log.
    pub fn output_apart(
        &self,
        command: &mut Command,
        tool: &Tool,
    ) -> Result<Option<String>, Error> {
        match self.finish_into("output", command, Some(tool), COMPILE_TIME)? {
            Some(status) if status.success() => {
                Ok(Some(String::from_utf8_lossy(&self.read("output")?).into_owned()))
            }
            _ => Ok(None),
        }
    }

    /// The tool's program, to run in this folder.
    pub fn command(&self, tool: &Tool) -> Command {
        self.inside(tool.command())
    }

    /// A program that was built here, to run here.
    pub fn program(&self, name: &str) -> Command {
        self.inside(Command::new(self.path(name)))
    }

    fn inside(&self, mut command: Command) -> Command {
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command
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

    /// Sends both its streams to the log. `None` if it had to be stopped.
    fn finish(
        &self,
        command: &mut Command,
        tool: Option<&Tool>,
        allowed: Duration,
    ) -> Result<Option<ExitStatus>, Error> {
        self.finish_into("log", command, tool, allowed)
    }

    /// Sends its output to the file `stdout`, and its errors to the log. `None` if it had to be
    /// stopped, for running too long or printing too much.
    pub fn finish_into(
        &self,
        stdout: &str,
        command: &mut Command,
        tool: Option<&Tool>,
        allowed: Duration,
    ) -> Result<Option<ExitStatus>, Error> {
        let log = File::create(self.path("log")).map_err(unusable)?;
        let output =
            if stdout == "log" { log.try_clone() } else { File::create(self.path(stdout)) };
        command.stdout(output.map_err(unusable)?).stderr(log);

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

        let size = |name: &str| fs::metadata(self.path(name)).map_or(0, |file| file.len());
        let started = Instant::now();
        while started.elapsed() < allowed && size("log").max(size(stdout)) < MOST_OUTPUT_BYTES {
            if let Some(status) = child.wait_timeout(POLL).map_err(unusable)? {
                return Ok(Some(status));
            }
        }
        child.kill().and_then(|()| child.wait()).map_err(unusable)?;
        Ok(None)
    }

    pub fn log(&self) -> String {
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

//! A program that answers each line of arguments with a line of numbers.

use super::{Probe, Reply};
use crate::base::error::Error;
use crate::base::source;
use crate::base::wording::count;
use crate::kernel::FloatType;
use crate::target::build_dir::{BuildDir, RUN_TIME};
use crate::target::run::Tool;
use std::fs::File;
use std::process::Command;

const USERS: Tool =
    Tool { program: "the command", others: &[], variable: "`--run`", install: "it" };
const PROTOCOL: &str = "the command reads the arguments of one call from each line of its \
     input, and prints the result's numbers on one line; send anything else to stderr";

pub struct Harness {
    build_dir: BuildDir,
    start: Box<dyn Fn(&BuildDir) -> Command>,
    tool: &'static Tool,
    scalar: FloatType,
    /// One of frusta's own writes to the file that `FRUSTA_RESULTS` names, so that the code in it
    /// may print what it likes. There, a line that starts with `!` says why a call failed.
    is_own: bool,
}

impl Harness {
    pub fn boxed(
        build_dir: BuildDir,
        tool: &'static Tool,
        scalar: FloatType,
        start: impl Fn(&BuildDir) -> Command + 'static,
    ) -> Box<dyn Probe> {
        Box::new(Self { build_dir, start: Box::new(start), tool, scalar, is_own: true })
    }

    pub(super) fn of_the_user(
        build_dir: BuildDir,
        start: impl Fn(&BuildDir) -> Command + 'static,
    ) -> Self {
        Self {
            build_dir,
            start: Box::new(start),
            tool: &USERS,
            scalar: FloatType::F64,
            is_own: false,
        }
    }

    /// The lines that it wrote, and the error to give if they are too few.
    fn run(&self, inputs: &[String]) -> Result<(String, Option<Error>), Error> {
        let build_dir = &self.build_dir;
        build_dir
            .write("inputs", inputs.iter().map(|line| format!("{line}\n")).collect::<String>())?;
        build_dir.write("results", "")?;

        let mut command = (self.start)(build_dir);
        // The user's code may open files by relative paths.
        command.current_dir(".").env("FRUSTA_RESULTS", build_dir.path("results"));
        if let Ok(file) = File::open(build_dir.path("inputs")) {
            command.stdin(file);
        }

        let stdout = if self.is_own { "log" } else { "results" };
        let failure: Option<Error> =
            match build_dir.finish_into(stdout, &mut command, Some(self.tool), RUN_TIME)? {
                Some(status) if status.success() => None,
                Some(status) if status.code().is_some() => {
                    Some(Error::input(format!("the code failed ({status})")))
                }
                Some(status) => Some(Error::input(format!("the code crashed ({status})"))),
                None => Some(Error::input(format!(
                    "the code did not finish in {} s, or printed without end",
                    RUN_TIME.as_secs()
                ))),
            };
        let text = source::read("the output", &build_dir.read("results")?[..]);
        Ok((if failure.is_some() { text.unwrap_or_default() } else { text? }, failure))
    }

    fn reply(&self, line: &str) -> Result<Reply, Error> {
        if self.is_own
            && let Some(reason) = line.strip_prefix('!')
        {
            return Ok(Err(reason.trim().to_owned()));
        }

        let words = line
            .split(|character: char| character.is_whitespace() || ",;[](){}".contains(character));
        let numbers = words
            .filter(|word| !word.is_empty())
            .map(|word| word.replace('∞', "inf").replace('−', "-").parse());
        numbers.collect::<Result<Vec<f64>, _>>().map(Ok).map_err(|_| {
            Error::input("the command printed a line that is not all numbers")
                .note(line)
                .hint(PROTOCOL)
        })
    }
}

impl Probe for Harness {
    fn call(&self, inputs: &[Vec<f64>]) -> Result<Vec<Reply>, Error> {
        let line =
            |numbers: &Vec<f64>| Vec::from_iter(numbers.iter().map(f64::to_string)).join(" ");
        let inputs: Vec<String> = inputs.iter().map(line).collect();
        let (text, failure) = self.run(&inputs)?;
        let lines: Vec<&str> =
            text.lines().filter(|line| self.is_own || !line.trim().is_empty()).collect();

        if let Some(mut error) = failure {
            if self.is_own
                && (!lines.is_empty() || self.stray_output().is_none())
                && let Some(input) = inputs.get(lines.len())
            {
                error = error.note(format!("its arguments were ({})", input.replace(' ', ", ")));
            }
            let hint = if self.is_own {
                "the file must load, and the call must return; check the call's arguments, and \
                 the size of `out`"
            } else {
                PROTOCOL
            };
            return Err(error.note(self.build_dir.log()).hint(hint));
        }

        let replies: Vec<Reply> =
            lines.iter().map(|line| self.reply(line)).collect::<Result<_, Error>>()?;
        if replies.len() != inputs.len() {
            let (answers, calls) = (count(replies.len(), "line"), count(inputs.len(), "call"));
            let hint = if self.is_own {
                "the call must return, and not end the program"
            } else {
                PROTOCOL
            };
            return Err(
                Error::input(format!("the code gave {answers} of results for {calls}")).hint(hint)
            );
        }
        Ok(replies)
    }

    fn scalar(&self) -> FloatType {
        self.scalar
    }

    fn stray_output(&self) -> Option<String> {
        let log: Vec<u8> = self.build_dir.read("log").ok()?;
        Some(
            String::from_utf8_lossy(&log)
                .lines()
                .find(|line| !line.trim().is_empty())?
                .chars()
                .take(200)
                .collect(),
        )
    }
}

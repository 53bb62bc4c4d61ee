//! The command of `audit --run`, which answers each line of arguments with a line of numbers.

use super::process::failure_of;
use super::request::CALL;
use super::tool::command_line;
use super::{Batch, Blame, BuildDir, Program, Progress, Reply, Tool};
use crate::base::error::Error;
use crate::base::source;
use crate::base::wording::count;
use crate::kernel::FloatType;
use std::process::Command;

const TOOL: Tool = Tool { program: "the command", others: &[], variable: "`--run`", install: "it" };
const PROTOCOL: &str = "the command reads the arguments of one call from each line of its \
     input, and prints the result's numbers on one line; send anything else to stderr";

pub struct UsersCommand {
    line: String,
    build_dir: BuildDir,
}

impl UsersCommand {
    pub fn new(line: &str) -> Result<Self, Error> {
        let build_dir = BuildDir::new(&Blame { run_hint: PROTOCOL, ..CALL })?;
        Ok(Self { line: line.to_owned(), build_dir })
    }

    fn command(&self) -> Command {
        let needs_shell = self.line.contains(['|', '&', ';', '<', '>', '$', '*'])
            || self.line.split(' ').next().is_some_and(|first| first.contains('='));
        if !needs_shell {
            return command_line(&self.line);
        }
        let [shell, option] = if cfg!(windows) { ["cmd", "/C"] } else { ["sh", "-c"] };
        let mut command = Command::new(shell);
        command.args([option, &self.line]);
        command
    }
}

fn reply(line: &str) -> Result<Reply, Error> {
    let numbers = line
        .split(|character: char| character.is_whitespace() || ",;[](){}".contains(character))
        .filter(|word| !word.is_empty())
        .map(|word| word.replace('∞', "inf").replace('−', "-").parse());
    numbers.collect::<Result<Vec<f64>, _>>().map(Ok).map_err(|_| {
        Error::input("the command printed a line that is not all numbers").note(line).hint(PROTOCOL)
    })
}

impl Program for UsersCommand {
    fn call(&self, batches: &[Batch<'_>], _: Progress<'_>) -> Result<Vec<Reply>, Error> {
        let (build_dir, mut command) = (&self.build_dir, self.command());
        let samples = batches.iter().flat_map(|batch| batch.samples);
        let inputs: Vec<String> = samples
            .map(|sample| Vec::from_iter(sample.iter().map(f64::to_string)).join(" ") + "\n")
            .collect();
        build_dir.write("inputs", inputs.concat())?;
        command.stdin(build_dir.open("inputs")?);
        let failure = failure_of(&mut command, Some(&TOOL), "results", inputs.len(), build_dir)?;
        if let Some(error) = failure {
            return Err(error.note(build_dir.log()));
        }

        let text: String = source::read("the output", &build_dir.read("results")?[..])?;
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let replies: Vec<Reply> = lines.map(reply).collect::<Result<_, Error>>()?;
        if replies.len() != inputs.len() {
            let (answers, calls) = (count(replies.len(), "line"), count(inputs.len(), "call"));
            let message = format!("the code gave {answers} of results for {calls}");
            return Err(Error::input(message).hint(PROTOCOL));
        }
        Ok(replies)
    }

    fn scalar(&self) -> FloatType {
        FloatType::F64
    }

    fn stray_output(&self) -> Option<String> {
        self.build_dir.first_line_printed()
    }
}

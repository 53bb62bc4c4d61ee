//! The programs outside frusta, and how each is found.

use crate::base::error::Error;
use std::env;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, Stdio};

pub struct Tool {
    pub program: &'static str,
    /// Its other names, which are tried in turn.
    pub others: &'static [&'static str],
    /// The environment variable that names another.
    pub variable: &'static str,
    pub install: &'static str,
}

fn is_on_the_path(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&file).symlink_metadata().is_ok())
}

/// Windows has a `python3` that only offers to install one.
fn is_a_stub(program: &str) -> bool {
    let fails = || {
        !Command::new(program)
            .arg("--version")
            .stdin(Stdio::null())
            .output()
            .is_ok_and(|output| output.status.success())
    };
    program.starts_with("python") && fails()
}

impl Tool {
    fn named(&self) -> Option<String> {
        env::var(self.variable).ok().filter(|line| !line.trim().is_empty())
    }

    pub fn is_available(&self) -> bool {
        self.named().is_some() || is_on_the_path(self.program)
    }

    pub fn command(&self) -> Command {
        if let Some(line) = self.named() {
            return command_line(&line);
        }
        let found: Vec<&str> = [self.program]
            .into_iter()
            .chain(self.others.iter().copied())
            .filter(|name| is_on_the_path(name))
            .collect();
        let Some((&last, earlier)) = found.split_last() else { return Command::new(self.program) };
        Command::new(earlier.iter().copied().find(|name| !is_a_stub(name)).unwrap_or(last))
    }

    pub(super) fn cannot_run(&self, command: &Command, cause: &io::Error) -> Error {
        let reason = match cause.kind() {
            ErrorKind::NotFound => "it is not installed, or not on the PATH".to_owned(),
            _ => cause.to_string(),
        };
        Error::input(format!("cannot run `{}`: {reason}", command.get_program().display()))
            .hint(format!("install {}, or name the program in {}", self.install, self.variable))
    }
}

/// A program and its arguments, as a shell would split them. A relative path is taken from the
/// working folder, wherever the command then runs.
pub fn command_line(line: &str) -> Command {
    // A path may have spaces in it, and on Windows it has backslashes.
    let escaped = if cfg!(windows) { line.replace('\\', "/") } else { line.to_owned() };
    let words: Vec<String> = match shlex::split(&escaped) {
        Some(words) if !words.is_empty() && !Path::new(line).is_file() => words,
        _ => vec![line.to_owned()],
    };

    // Following links would take a virtual environment's Python out of its environment.
    let program = Path::new(&words[0]);
    let mut command = match std::path::absolute(program) {
        Ok(absolute) if program.components().count() > 1 => Command::new(absolute),
        _ => Command::new(program),
    };
    command.args(&words[1..]);
    command
}

//! The standard streams: colour and progress only on a terminal, and no panic on a closed pipe.

use crate::base::error::{Error, Severity};
use crate::base::source::{self, Source};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write the result: {cause}"))
                .hint("check where the output is sent"))
        }
        _ => Ok(()),
    }
}

/// There is nowhere left to report a failure to write to stderr.
fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn is_capable_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub fn report(error: &Error, severity: Severity) {
    let colour =
        is_capable_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    to_stderr(&(error.render(severity, colour) + "\n"));
}

pub fn warn(warnings: &[Error]) {
    warnings.iter().for_each(|warning| report(warning, Severity::Warning));
}

/// One line that says what a long job is doing, and is wiped when the job ends.
pub struct Progress {
    started: Instant,
    shown: bool,
}

impl Progress {
    /// A job that is over sooner needs no commentary.
    const QUIET_FOR: Duration = Duration::from_millis(20);
    const WIPE: &str = "\r\x1b[K";
    /// A line that wraps cannot be wiped.
    const WIDTH: usize = 70;

    pub fn start() -> Self {
        Self { started: Instant::now(), shown: is_capable_terminal() }
    }

    pub fn show(&self, status: &str) {
        if self.shown && self.started.elapsed() > Self::QUIET_FOR {
            to_stderr(&format!(
                "{}{}",
                Self::WIPE,
                status
                    .chars()
                    .filter(|character| !character.is_control())
                    .take(Self::WIDTH)
                    .collect::<String>()
            ));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.show("");
    }
}

/// All of the standard input. A command may derive it more than once.
pub fn input() -> Result<Arc<Source>, Error> {
    static INPUT: OnceLock<Result<Arc<Source>, Error>> = OnceLock::new();
    INPUT
        .get_or_init(|| Ok(Source::new("stdin", &source::read("stdin", io::stdin().lock())?)))
        .clone()
}

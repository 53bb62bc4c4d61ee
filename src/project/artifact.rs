//! A generated file: its label, and how it compares with what is on disk.

use crate::emit::Format;
use crate::error::Error;
use crate::kernel::LABEL;
use similar::TextDiff;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::time::Duration;

/// The label is within this many lines of the top.
const LABEL_LINES: usize = 2;
const MOST_DIFFERENCE_LINES: usize = 80;
const LONGEST_DIFFERENCE_LINE: usize = 200;

pub struct Artifact {
    pub path: PathBuf,
    pub content: Vec<u8>,
}

pub enum State {
    Current,
    Missing,
    Stale(Vec<u8>),
    /// Somebody else's file is in the way.
    Foreign(Vec<u8>),
}

/// Generated code carries its label already. `label` is safe inside any comment.
pub fn labelled(text: String, format: Format, label: &str) -> String {
    let in_markup: String = format!("<!-- {} -->", label.replace(['<', '>'], "_"));
    match format {
        Format::Text => format!("{label}\n\n{text}"),
        Format::Latex => format!("% {}\n{text}", label.replace('^', "_")),
        Format::Markdown => format!("{in_markup}\n\n{text}"),
        Format::Html => text.replacen('\n', &format!("\n{in_markup}\n"), 1),
        Format::Json => text.replacen('\n', &format!("\n  \"generated\": \"{label}\",\n"), 1),
        _ => text,
    }
}

fn is_labelled(content: &str) -> bool {
    let opens_with_label = |line: &str| {
        line.trim_start_matches(|character: char| "\u{feff}/%#<!-* \"".contains(character))
            .trim_start_matches("generated\": \"")
            .starts_with(LABEL)
    };
    content.lines().take(LABEL_LINES).any(opens_with_label)
}

/// git may check text out with CRLF, which is no reason to call it stale.
fn as_text(content: &[u8]) -> String {
    String::from_utf8_lossy(content).replace("\r\n", "\n")
}

impl Artifact {
    pub fn state(&self) -> Result<State, Error> {
        let unreadable = |reason: &dyn std::fmt::Display| {
            Error::input(format!("cannot read `{}`: {reason}", self.path.display()))
                .hint("an output's path must name a file")
        };
        if std::fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(unreadable(&"it is not a file"));
        }
        match std::fs::read(&self.path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(State::Missing),
            Err(cause) => Err(unreadable(&cause)),
            Ok(found) if found == self.content || as_text(&found).as_bytes() == self.content => Ok(State::Current),
            Ok(found) if is_labelled(&as_text(&found)) => Ok(State::Stale(found)),
            Ok(found) => Ok(State::Foreign(found)),
        }
    }

    pub fn difference(&self, found: &[u8]) -> String {
        let (old, new, name) = (as_text(found), as_text(&self.content), self.path.display());
        let lines = TextDiff::configure().timeout(Duration::from_secs(5)).diff_lines(&old, &new);
        let unified: String = lines
            .unified_diff()
            .context_radius(2)
            .header(&format!("{name} (on disk)"), &format!("{name} (generated)"))
            .to_string();
        let printable = |line: &str| {
            line.chars()
                .filter(|character| !character.is_control())
                .take(LONGEST_DIFFERENCE_LINE)
                .chain(['\n'])
                .collect::<String>()
        };
        let mut shown: String = unified.lines().take(MOST_DIFFERENCE_LINES).map(printable).collect();
        if let Some(more @ 1..) = unified.lines().count().checked_sub(MOST_DIFFERENCE_LINES) {
            shown += &format!("... and {more} more lines\n");
        }
        shown
    }
}

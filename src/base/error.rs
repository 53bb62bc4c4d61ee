//! The one error type: what is wrong, where, and what to do about it.

use crate::base::source::Place;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;
use std::path::PathBuf;

/// Why a derivation or a build failed. Its `Display` form shows the source line and a hint.
#[derive(Clone)]
pub struct Error(Box<Report>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    Input,
    Shape,
    Refusal,
    Limit,
    Mathematics,
}

#[derive(Clone)]
struct Report {
    fault: Fault,
    message: String,
    /// The first is the primary one.
    places: Vec<(Place, String)>,
    notes: Vec<String>,
    hint: Option<String>,
}

impl Error {
    /// The input or the call could not be used.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            fault: Fault::Input,
            message: message.into(),
            places: Vec::new(),
            notes: Vec::new(),
            hint: None,
        }))
    }

    /// The mathematics says no.
    pub(crate) fn refuted(message: impl Into<String>) -> Self {
        Self::input(message).blame(Fault::Mathematics)
    }

    /// Input whose matrices or points do not fit together.
    pub(crate) fn shape(message: impl Into<String>) -> Self {
        Self::input(message).blame(Fault::Shape)
    }

    /// A derivation's own word that a convention has no meaning for it.
    pub(crate) fn refusal(message: impl Into<String>) -> Self {
        Self::input(message).blame(Fault::Refusal)
    }

    /// Input that passes a stated limit.
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::input(message).blame(Fault::Limit)
    }

    pub(crate) fn is_limit(&self) -> bool {
        self.0.fault == Fault::Limit
    }

    pub(crate) fn is_refusal(&self) -> bool {
        self.0.fault == Fault::Refusal
    }

    fn blame(mut self, fault: Fault) -> Self {
        self.0.fault = fault;
        self
    }

    pub(crate) fn is_about_shape(&self) -> bool {
        self.0.fault == Fault::Shape
    }

    /// Gives the error a place, unless a more exact one was attached first.
    pub(crate) fn at(self, place: Place) -> Self {
        if self.0.places.is_empty() { self.label(place, "") } else { self }
    }

    pub(crate) fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.0.places.push((place, text.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The files on disk that it points into.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> + '_ {
        self.0.places.iter().filter_map(|(place, _)| place.source.path.clone())
    }

    pub(crate) fn exit_code(&self) -> u8 {
        if self.0.fault == Fault::Mathematics { 1 } else { 2 }
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn render(&self, severity: Severity, colour: bool) -> String {
        let report = &self.0;
        let level = if severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(shorten(&report.message)));
        let mut kind = AnnotationKind::Primary;
        for run in report.places.chunk_by(|a, b| a.0.source.name == b.0.source.name) {
            let source = &run[0].0.source;
            let mut snippet = Snippet::source(&source.text).path(&source.name);
            for (place, text) in run {
                snippet = snippet.annotation(
                    kind.span(place.span.clone()).label((!text.is_empty()).then_some(text)),
                );
                kind = AnnotationKind::Context;
            }
            group = group.element(snippet);
        }

        group = group.elements(report.notes.iter().map(|note| Level::NOTE.message(shorten(note))));
        group = group.elements(
            report.hint.iter().map(|hint| Level::HELP.with_name("hint").message(shorten(hint))),
        );
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// Keeps a huge expression from burying the message, and users' text from steering the terminal.
fn shorten(text: &str) -> String {
    const LONGEST: usize = 4_000;
    let printable = |character: char| {
        if character.is_control() && character != '\n' { '\u{fffd}' } else { character }
    };
    let cut = if text.chars().nth(LONGEST).is_some() { " ..." } else { "" };
    text.chars().take(LONGEST).map(printable).chain(cut.chars()).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(Severity::Error, false))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in a build script show the source line.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Error {}

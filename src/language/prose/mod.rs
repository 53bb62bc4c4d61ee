//! An author's prose, which pages and the comments in generated code both show.

mod parse;
mod plain;
mod safe_math;

pub use parse::{inline, parse};
pub use plain::plain;
pub use safe_math::{UNICODE, for_web};

use super::formula::Formula;

#[derive(Clone, Debug)]
pub enum Prose {
    Heading(usize, Vec<Inline>),
    Paragraph(Vec<Inline>),
    List {
        numbered: bool,
        items: Vec<Vec<Prose>>,
    },
    Quote(Vec<Prose>),
    Code(String),
    /// Rows of cells. The first row is the header.
    Table(Vec<Vec<Vec<Inline>>>),
    /// An author's display math, already found safe.
    Tex(String),
}

#[derive(Clone, Debug)]
pub enum Inline {
    Text(String),
    Code(String),
    Emphasis(Vec<Inline>),
    Strong(Vec<Inline>),
    Link(String, Vec<Inline>),
    Math(Formula),
    /// An author's math, already found safe.
    Tex(String),
}

impl From<&str> for Inline {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Inline {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Formula> for Inline {
    fn from(formula: Formula) -> Self {
        Self::Math(formula)
    }
}

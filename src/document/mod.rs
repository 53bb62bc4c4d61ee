//! A derivation as a document: one model, and a small writer for each format.

mod compose;
pub mod figure;
mod fit;
pub mod html;
mod illustrating;
pub mod json;
pub mod latex;
pub mod markdown;
pub mod prose;
mod safe_math;
mod solving;
pub mod text;

pub use compose::compose;

use crate::document::figure::Panel;
use crate::language::formula::Formula;

#[derive(Clone, Debug)]
pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(usize, Vec<Inline>),
    Paragraph(Vec<Inline>),
    List {
        numbered: bool,
        items: Vec<Vec<Block>>,
    },
    Quote(Vec<Block>),
    Code(String),
    /// Rows of cells. The first row is the header.
    Table(Vec<Vec<Vec<Inline>>>),
    Equations(Vec<Equation>),
    Figure {
        number: usize,
        panels: Vec<Panel>,
        caption: Vec<Inline>,
    },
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

#[derive(Clone, Debug)]
pub struct Equation {
    pub formula: Formula,
    pub tag: Tag,
}

#[derive(Clone, Debug)]
pub enum Tag {
    None,
    Number(usize),
    /// A check, with its label or an empty string.
    Proved(String),
}

impl From<Formula> for Equation {
    fn from(formula: Formula) -> Self {
        Self { formula, tag: Tag::None }
    }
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

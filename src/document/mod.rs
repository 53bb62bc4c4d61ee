//! A derivation as a document: one model, and a small writer for each format.

mod citing;
mod compose;
pub mod figure;
mod fit;
#[cfg(feature = "html")]
pub mod html;
mod illustrating;
pub mod json;
pub mod latex;
pub mod markdown;
mod names;
mod solving;
mod stating;
pub mod text;

pub use compose::compose;

use crate::document::figure::Panel;
use crate::language::formula::Formula;
use crate::language::prose::{Inline, Prose};

#[derive(Clone, Debug)]
pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub enum Block {
    Prose(Prose),
    Equations(Vec<Equation>),
    Figure { number: usize, panels: Vec<Panel>, caption: Vec<Inline> },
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

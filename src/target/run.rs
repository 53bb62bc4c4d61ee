//! What it takes to compile a language and run its functions.

pub use super::build_dir::{BuildDir, each_found};
pub use super::tool::Tool;

use crate::base::error::Error;
use crate::kernel::Shape;

/// Hears what is under way.
pub type Progress<'a> = &'a dyn Fn(&str);

/// One source file, and the calls to make to it.
pub struct Unit {
    pub code: String,
    pub calls: Vec<Call>,
}

/// The calls to one function.
#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub shape: Shape,
    pub parameters: Vec<Shape>,
    /// Each has every entry of every argument, column by column.
    pub samples: Vec<Vec<f64>>,
}

impl Call {
    /// The count of numbers in a sample.
    pub fn arity(&self) -> usize {
        self.parameters.iter().map(|shape| shape.len()).sum()
    }

    /// Each argument's shape and entries, where `input` spells the number at a place in the sample.
    pub fn arguments(&self, input: impl Fn(usize) -> String) -> Vec<(Shape, Vec<String>)> {
        entries_of(&self.parameters, input)
    }

    pub fn result_count(&self) -> usize {
        self.samples.len() * self.shape.len()
    }
}

pub struct Results {
    /// Call by call, sample by sample, and column by column.
    pub values: Vec<f64>,
    /// Where a shader ran.
    pub device: Option<String>,
}

pub trait Runner {
    /// The library that a flavor is compiled against, and its version. `None` for stand-ins.
    fn library(&self) -> Option<String> {
        None
    }

    /// Asks the compiler which of the names some code defines.
    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error>;

    fn run(&self, units: &[Unit], progress: Progress<'_>) -> Result<Results, Error>;
}

/// Deals out the places of a flat list to values of these shapes.
pub fn entries_of(shapes: &[Shape], entry: impl Fn(usize) -> String) -> Vec<(Shape, Vec<String>)> {
    let mut places = 0..;
    shapes
        .iter()
        .map(|&shape| (shape, places.by_ref().take(shape.len()).map(&entry).collect()))
        .collect()
}

/// The lengths that a script nests a value of this shape in, rows first.
pub fn dimensions(shape: Shape) -> Vec<usize> {
    match shape {
        Shape::Scalar => Vec::new(),
        Shape::Vector(length) | Shape::Packed(length) => vec![length],
        Shape::Matrix { rows, columns } => vec![rows, columns],
    }
}

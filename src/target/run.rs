//! What it takes to compile a language and run its functions.

pub use super::build_dir::{BuildDir, Tool, each_found};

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
pub struct Call {
    pub name: String,
    pub shape: Shape,
    pub arity: usize,
    pub samples: Vec<Vec<f64>>,
}

impl Call {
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

//! All that a writer needs for one source file.

use super::Style;
use super::comment::{self, Comment};
use crate::base::error::Error;
use crate::kernel::{self, FloatType, Kernel};
use crate::language::derivation::{Derivation, Export};

pub struct Module {
    pub style: Style,
    pub header: Vec<String>,
    pub functions: Vec<Definition>,
}

pub struct Definition {
    pub name: String,
    pub kernel: Kernel,
    pub comment: Comment,
}

impl Module {
    /// With a function for each export, in their order.
    pub fn new(derivation: &Derivation, style: &Style) -> Result<Self, Error> {
        let exports: &[Export] = derivation.require_exports()?;
        let mut kernels = kernel::lower(derivation, exports, style.language.has_lanes(style))?;
        kernels.iter_mut().for_each(|kernel| style.language.adapt(kernel));
        let names: Vec<String> = style.language.function_names(&kernels, style);

        let mut functions: Vec<Definition> = Vec::new();
        for ((kernel, name), export) in kernels.into_iter().zip(names).zip(exports) {
            require_constants_in_range(&kernel, style.scalar)
                .map_err(|error| error.at(export.place.clone()))?;
            functions.push(Definition { name, kernel, comment: Comment::new(derivation, export) });
        }
        Ok(Self { style: style.clone(), header: comment::header(derivation, style), functions })
    }

    pub fn text(&self) -> String {
        self.style.language.write(self)
    }

    pub fn kernels(&self) -> impl Iterator<Item = &Kernel> {
        self.functions.iter().map(|function| &function.kernel)
    }
}

fn require_constants_in_range(kernel: &Kernel, scalar: FloatType) -> Result<(), Error> {
    // With no arguments, all that depends on one is NaN, and only a constant can be infinite.
    let mut values: Vec<f64> = Vec::new();
    kernel.graph.run(&kernel.graph.needed_by(kernel.roots()), |_| None, scalar, &mut values);
    if !values.iter().any(|value| value.is_infinite()) {
        return Ok(());
    }
    Err(Error::input(format!(
        "`{}` needs a constant that is too large for its float type",
        kernel.name
    ))
    .hint("use `--scalar f64`, round the numbers, or make the constant a `param`"))
}

//! All that a writer needs for one source file.

use super::Style;
use super::comment::{self, Comment};
use crate::base::error::Error;
use crate::camera::Derivation;
use crate::kernel::{self, FloatType, Kernel};
use crate::language::derivation::Export;

pub struct Module {
    pub style: Style,
    pub header: Vec<String>,
    pub functions: Vec<Definition>,
}

pub struct Definition {
    pub name: String,
    pub kernel: Kernel,
    pub comment: Comment,
    /// The export that it computes, or a part of which.
    pub export: Export,
}

impl Module {
    /// With a function for each chosen export, in their order. One that is split is followed by its
    /// two parts.
    pub fn new(derivation: &Derivation, style: &Style) -> Result<Self, Error> {
        let exports: Vec<Export> = derivation.chosen_exports(&style.exports)?;
        let mut wholes = kernel::lower(derivation, &exports, style.language.has_lanes(style))?;
        wholes.iter_mut().for_each(|kernel| style.language.adapt(kernel));
        let parts: Vec<Option<[Kernel; 2]>> = wholes
            .iter()
            .map(|kernel| if style.uniforms { kernel.split() } else { None })
            .collect();

        // The exports choose first, so that no part can take the name of one.
        let all: Vec<Kernel> =
            wholes.iter().chain(parts.iter().flatten().flatten()).cloned().collect();
        let mut names: Vec<String> = style.language.function_names(&all, style);
        let mut part_names = names.split_off(wholes.len()).into_iter();

        let mut functions: Vec<Definition> = Vec::new();
        for (((kernel, name), parts), export) in
            wholes.into_iter().zip(names).zip(parts).zip(exports)
        {
            require_constants_in_range(&kernel, style.scalar)
                .map_err(|error| error.at(export.place.clone()))?;
            let comment = Comment::new(derivation, &export, &kernel, style);
            let own: Vec<String> =
                part_names.by_ref().take(if parts.is_some() { 2 } else { 0 }).collect();
            let comments = parts.is_some().then(|| comment.split([&name, &own[0], &own[1]]));

            functions.push(Definition { name, kernel, comment, export: export.clone() });
            let parts = parts.into_iter().flatten().zip(own).zip(comments.into_iter().flatten());
            functions.extend(parts.map(|((kernel, name), comment)| Definition {
                name,
                kernel,
                comment,
                export: export.clone(),
            }));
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
    let order = kernel.graph.needed_by(kernel.roots());
    kernel.graph.run(&order, &mut { scalar }, |_| f64::NAN, &mut values);
    if !values.iter().any(|value| value.is_infinite()) {
        return Ok(());
    }
    Err(Error::input(format!(
        "`{}` needs a constant that is too large for its float type",
        kernel.name
    ))
    .hint("use `--scalar f64`, round the numbers, or make the constant a `param`"))
}

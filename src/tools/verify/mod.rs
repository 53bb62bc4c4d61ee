//! Checks generated code against the mathematics.
//!
//! A derivation has already proved its conditions and checks. Here its kernels are turned back into
//! algebra, and then their text is compiled, run, and compared with exact values.

mod accuracy;
#[cfg(feature = "cli")]
mod compiled;
#[cfg(feature = "cli")]
pub mod json;
mod loss;
pub mod measure;
#[cfg(feature = "cli")]
pub mod report;
pub mod round_trip;
pub mod samples;
mod test_vectors;

#[cfg(feature = "cli")]
pub use compiled::{Outcome, verify};
pub use measure::{Measured, NotFinite, Verdict, Worst};
pub use test_vectors::test_vectors;

use crate::base::error::Error;
use crate::base::source::Source;
use crate::camera::{Definitions, Derivation};
use crate::document::json::{Numbers, rows_of};
use crate::kernel::{self, FloatType, Kernel, Shape};
use crate::language::derivation::Export;
use crate::target::{CodeOptions, Language, Style};
use indexmap::IndexMap;
use samples::Sample;
use std::sync::Arc;

pub struct Settings {
    pub style: Style,
    pub samples: usize,
    pub seed: u64,
    /// A user's own code, to run in place of the generated text.
    pub own_code: Option<Arc<Source>>,
}

pub struct Checked {
    pub kernel: Kernel,
    pub equals_algebra: Option<bool>,
    pub measured: Measured,
    /// Where it loses digits that a better formula would keep.
    pub loss: Option<Worst>,
}

impl Checked {
    pub fn verdict(&self) -> Verdict {
        let measured = self.measured.entries.iter().map(|worst| worst.verdict).max();
        if self.equals_algebra == Some(false) {
            Verdict::Wrong
        } else {
            measured.unwrap_or_default()
        }
    }

    pub fn holds(&self) -> bool {
        self.verdict() == Verdict::Right
    }
}

/// An export's kernel, and the samples that it is to be judged on.
struct Trial {
    export: Export,
    kernel: Kernel,
    samples: Vec<Sample>,
    /// Where the kernel itself loses digits. A user's own code has other operations.
    far_out: Vec<Worst>,
}

impl Trial {
    fn new(export: &Export, kernel: Kernel, settings: &Settings) -> Result<Self, Error> {
        let mut samples: Vec<Sample> = samples::draw(export, &kernel, settings)?;
        samples.extend(samples::degenerate(export, &kernel, settings)?);
        let far_out: Vec<Worst> = match settings.own_code {
            None => loss::suspects_far_out(export, &kernel, &settings.style),
            Some(_) => Vec::new(),
        };
        Ok(Self { samples, far_out, export: export.clone(), kernel })
    }

    /// What the kernel's operations give when they are run here, in f32.
    fn results(&self) -> Vec<f64> {
        let program = self.kernel.program(FloatType::F32);
        self.samples.iter().flat_map(|sample| program.by_columns(&sample.inputs)).collect()
    }

    fn judged(self, results: &[f64], scalar: FloatType) -> Result<Checked, Error> {
        let mut suspects = loss::suspects(&self.kernel, &self.samples, results, scalar);
        suspects.extend(self.far_out);
        let mut measured = measure::compare(&self.kernel, &self.samples, results, scalar);
        measured
            .not_finite
            .retain(|at| !loss::is_at_a_pole(&self.export, &self.kernel, at, scalar));
        Ok(Checked {
            equals_algebra: round_trip::equals_algebra(&self.export, &self.kernel)?,
            measured,
            loss: loss::worst(&self.export, &self.kernel, suspects, scalar),
            kernel: self.kernel,
        })
    }
}

/// Measures the default f32 kernels by running their operations here. It needs no compiler, and so
/// proves nothing of the text.
pub fn without_compiling(derivation: &Derivation, samples: usize) -> Result<Vec<Checked>, Error> {
    let style = CodeOptions::default().style(Language::RUST, "")?;
    let settings = Settings { style, samples, seed: 0, own_code: None };
    let check = |(export, kernel): (&Export, Kernel)| {
        let trial = Trial::new(export, kernel, &settings)?;
        let results: Vec<f64> = trial.results();
        trial.judged(&results, FloatType::F32)
    };

    let exports: &[Export] = derivation.require_exports()?;
    exports.iter().zip(kernel::lower(derivation, exports, false)?).map(check).collect()
}

/// Measures any function against an export. `run` gives its entries column by column, or `None`
/// where it refuses the arguments. Also returns the arguments that it refused.
pub fn measure_function(
    derivation: &Definitions,
    export: &Export,
    settings: &Settings,
    run: impl FnOnce(&[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, Error>,
) -> Result<(Measured, Vec<Vec<f64>>), Error> {
    let kernel: Kernel = kernel::lower(derivation, std::slice::from_ref(export), false)?.remove(0);
    let samples: Vec<Sample> = samples::draw(export, &kernel, settings)?;
    let replies = run(&Vec::from_iter(samples.iter().map(|sample| sample.inputs.clone())))?;

    let (mut answered, mut results, mut refused): (Vec<Sample>, Vec<f64>, Vec<Vec<f64>>) =
        Default::default();
    for (sample, reply) in samples.into_iter().zip(replies) {
        match reply {
            Some(entries) => {
                results.extend(entries);
                answered.push(sample);
            }
            None => refused.push(sample.inputs),
        }
    }
    Ok((measure::compare(&kernel, &answered, &results, settings.style.scalar), refused))
}

/// A sample's arguments by name.
fn named_inputs(kernel: &Kernel, inputs: &[f64]) -> IndexMap<String, Numbers> {
    let value = |shape: Shape, entries: &[f64]| match shape {
        Shape::Scalar => Numbers::Scalar(entries[0]),
        Shape::Vector(_) | Shape::Packed(_) => Numbers::Vector(entries.to_vec()),
        Shape::Matrix { rows, .. } => Numbers::Matrix(rows_of(entries, rows)),
    };
    kernel
        .arguments(inputs)
        .map(|(parameter, entries)| (parameter.name.clone(), value(parameter.shape, entries)))
        .collect()
}

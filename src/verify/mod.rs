//! Checks generated code against the mathematics.
//!
//! A derivation has already proved its conditions and checks. Here its kernels are turned back into
//! algebra, and then their text is compiled, run, and compared with exact values.

mod accuracy;
mod c;
mod measure;
mod process;
mod python;
pub mod report;
mod round_trip;
mod rust;
mod shader;
mod vulkan;

pub use measure::{Measured, Worst};

use crate::derivation::Derivation;
use crate::emit::CodeOptions;
use crate::error::Error;
use crate::kernel::{self, Backend, Kernel, Language, Scalar, Style};
use crate::source::Source;
use measure::Sample;
use std::sync::Arc;

pub struct Settings {
    pub style: Style,
    pub samples: usize,
    pub seed: u64,
    /// A user's own code, to run in place of the generated text.
    pub own_code: Option<Arc<Source>>,
}

pub struct Outcome<'a> {
    pub derivation: &'a Derivation,
    pub functions: Vec<Checked<'a>>,
    /// Exports that the user's own code does not define.
    pub absent: Vec<String>,
    /// Where a shader ran.
    pub device: Option<String>,
}

pub struct Checked<'a> {
    pub kernel: Kernel<'a>,
    pub equals_algebra: bool,
    pub measured: Measured,
}

impl Checked<'_> {
    pub fn holds(&self) -> bool {
        self.equals_algebra && self.measured.entries.iter().all(Worst::holds)
    }
}

impl Outcome<'_> {
    fn entries(&self) -> impl Iterator<Item = &Worst> {
        self.functions.iter().flat_map(|checked| &checked.measured.entries)
    }

    fn has_cancellation(&self) -> bool {
        self.entries().any(|worst| worst.against_terms)
    }

    pub fn holds(&self) -> bool {
        self.functions.iter().all(Checked::holds)
    }
}

/// One source file, and the calls to make to it.
struct Unit<'a> {
    code: String,
    calls: Vec<Call<'a>>,
}

struct Call<'a> {
    name: String,
    kernel: Kernel<'a>,
    samples: Vec<Sample>,
}

impl<'a> Call<'a> {
    fn judged(self, results: &[f64], style: &Style) -> Result<Checked<'a>, Error> {
        let measured: Measured = measure::compare(&self.kernel, &self.samples, results, style);
        Ok(Checked { equals_algebra: round_trip::equals_algebra(&self.kernel)?, kernel: self.kernel, measured })
    }

    fn result_count(&self) -> usize {
        self.samples.len() * self.kernel.entries.len()
    }
}

/// All the derivations are compiled as one program. `progress` hears what is under way.
pub fn verify<'a>(
    derivations: &'a [Derivation],
    settings: &Settings,
    progress: &dyn Fn(&str),
) -> Result<Vec<Outcome<'a>>, Error> {
    let (mut units, mut outcomes): (Vec<Unit<'a>>, Vec<Outcome<'a>>) = (Vec::new(), Vec::new());
    for (index, derivation) in derivations.iter().enumerate() {
        let (unit, absent) = prepare(derivation, settings, &|name| {
            progress(&format!("[{}/{}] exact values of {name}", index + 1, derivations.len()))
        })?;
        units.push(unit);
        outcomes.push(Outcome { derivation, functions: Vec::new(), absent, device: None });
    }
    progress("compiling and running");
    let workshop = process::Workshop::new()?;
    let results: Vec<f64> = match settings.style.language.backend() {
        Backend::Rust => rust::run(&units, &settings.style, &workshop)?,
        Backend::C => c::run(&units, &settings.style, &workshop)?,
        Backend::Python => python::run(&units, &workshop)?,
        Backend::Shader(language) => {
            let (results, device) = shader::run(&units, language, &workshop, progress)?;
            outcomes.iter_mut().for_each(|outcome| outcome.device = Some(device.clone()));
            results
        }
    };
    if results.len() != units.iter().flat_map(|unit| &unit.calls).map(Call::result_count).sum::<usize>() {
        return Err(Error::refuted("the code stopped before it gave every result")
            .hint("a kernel must return for every input in its domain"));
    }
    let mut rest: &[f64] = &results;
    for (unit, outcome) in units.into_iter().zip(&mut outcomes) {
        for call in unit.calls {
            let own: &[f64] = rest.split_off(..call.result_count()).expect("the results were counted");
            outcome.functions.push(call.judged(own, &settings.style)?);
        }
    }
    Ok(outcomes)
}

/// Measures the default f32 kernels by running their operations here. It needs no compiler, and so
/// proves nothing of the text.
pub fn without_compiling<'a>(derivation: &'a Derivation, samples: usize) -> Result<Vec<Checked<'a>>, Error> {
    let style: Style = CodeOptions::default().style(Language::Rust, "")?;
    let settings: Settings = Settings { style, samples, seed: 0, own_code: None };
    let (unit, _) = prepare(derivation, &settings, &|_| {})?;
    let check = |call: Call<'a>| {
        let (kernel, columns): (&Kernel<'_>, usize) = (&call.kernel, call.kernel.export.value.columns());
        let by_columns = |sample: &Sample| {
            let rows: Vec<f64> = kernel.compute(&sample.inputs, Scalar::F32).entries;
            (0..rows.len()).map(|index| kernel.position(index)).map(move |(row, column)| rows[row * columns + column])
        };
        let results: Vec<f64> = call.samples.iter().flat_map(by_columns).collect();
        call.judged(&results, &settings.style)
    };
    unit.calls.into_iter().map(check).collect()
}

fn prepare<'a>(
    derivation: &'a Derivation,
    settings: &Settings,
    progress: &dyn Fn(&str),
) -> Result<(Unit<'a>, Vec<String>), Error> {
    let kernels: Vec<Kernel<'a>> = kernel::kernels(derivation, &settings.style)?;
    let names: Vec<String> = kernel::function_names(&kernels, &settings.style);
    let code: String = match &settings.own_code {
        Some(source) => source.text.clone(),
        None => kernel::write(&kernels, &settings.style)?,
    };
    let (mut calls, mut absent): (Vec<Call<'a>>, Vec<String>) = (Vec::new(), Vec::new());
    for (kernel, name) in kernels.into_iter().zip(&names) {
        // The first export is the main one. The compiler says best why it is missing.
        if calls.is_empty() && !names.iter().any(|name| defines(&code, name)) || defines(&code, name) {
            progress(name);
            calls.push(Call { name: name.clone(), samples: measure::draw(&kernel, settings)?, kernel });
        } else {
            absent.push(name.clone());
        }
    }
    Ok((Unit { code, calls }, absent))
}

/// Whether a line outside a comment has the name before a bracket, and not as a method or a path's end.
fn defines(code: &str, name: &str) -> bool {
    code.lines()
        .map(|line| line.split("//").next().unwrap_or(""))
        .filter(|line| !line.trim_start().starts_with('#') || line.contains("fn "))
        .any(|line| {
            line.match_indices(name).any(|(start, _)| {
                line[..start].ends_with([' ', '\t']) && line[start + name.len()..].trim_start().starts_with(['(', '<'])
            })
        })
}

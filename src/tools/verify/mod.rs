//! Checks generated code against the mathematics.
//!
//! A derivation has already proved its conditions and checks. Here its kernels are turned back into
//! algebra, and then their text is compiled, run, and compared with exact values.

mod accuracy;
mod c;
mod crates;
mod measure;
#[cfg(test)]
mod mutation;
mod process;
mod python;
pub mod report;
mod round_trip;
mod rust;
mod samples;
mod shader;
mod vulkan;

pub use measure::{Measured, Verdict, Worst};

use crate::base::error::Error;
use crate::base::source::Source;
use crate::kernel::{self, Backend, Kernel, Language, Scalar, Style};
use crate::language::derivation::Derivation;
use crate::project::emit::CodeOptions;
use process::Workshop;
use samples::Sample;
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
    /// The crate whose types a Rust flavor returned, and its version. `None` for stand-ins.
    pub library: Option<String>,
}

pub struct Checked<'a> {
    pub kernel: Kernel<'a>,
    pub equals_algebra: bool,
    pub measured: Measured,
}

impl Checked<'_> {
    pub fn verdict(&self) -> Verdict {
        let measured = self.measured.entries.iter().map(|worst| worst.verdict).max();
        if self.equals_algebra { measured.unwrap_or_default() } else { Verdict::Wrong }
    }

    pub fn holds(&self) -> bool {
        self.verdict() == Verdict::Right
    }
}

impl Outcome<'_> {
    fn entries(&self) -> impl Iterator<Item = &Worst> {
        self.functions.iter().flat_map(|checked| &checked.measured.entries)
    }

    fn has_cancellation(&self) -> bool {
        self.entries().any(|worst| worst.against_terms)
    }

    pub fn verdict(&self) -> Verdict {
        self.functions.iter().map(Checked::verdict).max().unwrap_or_default()
    }

    pub fn holds(&self) -> bool {
        self.verdict() == Verdict::Right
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
        let measured: Measured = measure::compare(&self.kernel, &self.samples, results, style.scalar);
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
    let (style, workshop) = (&settings.style, Workshop::new()?);
    progress("preparing the compiler");
    let library: Option<crates::Crate> = crates::build(style.flavor, &workshop);
    let defined = |code: &str, names: &[String]| match style.language.backend() {
        Backend::Rust => rust::defined(code, names, library.as_ref(), &workshop),
        Backend::C => c::defined(code, names, &workshop),
        Backend::Python => python::defined(code, names, &workshop),
        Backend::Shader(language) => shader::defined(code, names, language, &workshop),
    };

    let (mut units, mut outcomes): (Vec<Unit<'a>>, Vec<Outcome<'a>>) = (Vec::new(), Vec::new());
    for (index, derivation) in derivations.iter().enumerate() {
        let (unit, absent) = prepare(derivation, settings, &defined, &|name| {
            progress(&format!("[{}/{}] exact values of {name}", index + 1, derivations.len()))
        })?;
        units.push(unit);
        let library: Option<String> = library.as_ref().map(|each| format!("{} {}", each.name, each.version));
        outcomes.push(Outcome { derivation, functions: Vec::new(), absent, device: None, library });
    }

    progress("compiling and running");
    let results: Vec<f64> = match style.language.backend() {
        Backend::Rust => rust::run(&units, style, library.as_ref(), &workshop)?,
        Backend::C => c::run(&units, style, &workshop)?,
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
    let check = |kernel: Kernel<'a>| {
        let samples: Vec<Sample> = samples::draw(&kernel, &settings)?;
        let program = kernel.program(Scalar::F32);
        let results: Vec<f64> = samples.iter().flat_map(|sample| program.by_columns(&sample.inputs)).collect();
        Call { name: String::new(), kernel, samples }.judged(&results, &settings.style)
    };
    kernel::kernels(derivation, &settings.style)?.into_iter().map(check).collect()
}

/// Asks the language's compiler which of the names some code defines.
type Defined<'a> = &'a dyn Fn(&str, &[String]) -> Result<Vec<bool>, Error>;

/// Also returns the exports that the user's own code does not define.
fn prepare<'a>(
    derivation: &'a Derivation,
    settings: &Settings,
    defined: Defined<'_>,
    progress: &dyn Fn(&str),
) -> Result<(Unit<'a>, Vec<String>), Error> {
    let kernels: Vec<Kernel<'a>> = kernel::kernels(derivation, &settings.style)?;
    let names: Vec<String> = kernel::function_names(&kernels, &settings.style);
    let (code, present): (String, Vec<bool>) = match &settings.own_code {
        Some(source) => (source.text.clone(), defined(&source.text, &names)?),
        None => (kernel::write(&kernels, &settings.style)?, vec![true; names.len()]),
    };
    if let Some(source) = settings.own_code.as_ref().filter(|_| !present.contains(&true)) {
        return Err(Error::input(format!("`{}` defines none of the exports of `{}`", source.name, derivation.name()))
            .note(format!("their signatures are:\n{}", kernel::signatures(&kernels, &settings.style).join("\n")))
            .hint("define one or more of them; `--name` sets the prefix of C and shader functions"));
    }

    let (mut calls, mut absent): (Vec<Call<'a>>, Vec<String>) = (Vec::new(), Vec::new());
    for ((kernel, name), is_present) in kernels.into_iter().zip(names).zip(present) {
        if is_present {
            progress(&name);
            calls.push(Call { name, samples: samples::draw(&kernel, settings)?, kernel });
        } else {
            absent.push(name);
        }
    }
    Ok((Unit { code, calls }, absent))
}

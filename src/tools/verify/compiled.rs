//! Compiles the text of each derivation's code, runs it, and judges the results.

use super::{Checked, Settings, Trial, Verdict, Worst};
use crate::base::error::Error;
use crate::base::source::Source;
use crate::language::derivation::Derivation;
use crate::target::Module;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Unit};

pub struct Outcome<'a> {
    pub derivation: &'a Derivation,
    pub functions: Vec<Checked>,
    /// Exports that the user's own code does not define.
    pub absent: Vec<String>,
    /// Where a shader ran.
    pub device: Option<String>,
    /// The crate whose types a Rust flavor returned, and its version. `None` for stand-ins.
    pub library: Option<String>,
}

impl Outcome<'_> {
    pub(super) fn entries(&self) -> impl Iterator<Item = &Worst> {
        self.functions.iter().flat_map(|checked| &checked.measured.entries)
    }

    pub(super) fn has_cancellation(&self) -> bool {
        self.entries().any(|worst| worst.against_terms)
    }

    pub fn verdict(&self) -> Verdict {
        self.functions.iter().map(Checked::verdict).max().unwrap_or_default()
    }

    pub fn holds(&self) -> bool {
        self.verdict() == Verdict::Right
    }
}

/// All the derivations are compiled as one program.
pub fn verify<'a>(
    derivations: &'a [Derivation],
    settings: &Settings,
    progress: Progress<'_>,
) -> Result<Vec<Outcome<'a>>, Error> {
    progress("preparing the compiler");
    let runner: Box<dyn Runner> = settings.style.language.runner(&settings.style, BuildDir::new()?);

    let (mut units, mut plans): (Vec<Unit>, Vec<Plan<'a>>) = (Vec::new(), Vec::new());
    for (index, derivation) in derivations.iter().enumerate() {
        let progress = |name: &str| {
            progress(&format!("[{}/{}] exact values of {name}", index + 1, derivations.len()))
        };
        let (unit, plan) = prepare(derivation, settings, &*runner, &progress)?;
        units.push(unit);
        plans.push(plan);
    }

    progress("compiling and running");
    let Results { values, device } = runner.run(&units, progress)?;
    if values.len()
        != units.iter().flat_map(|unit| &unit.calls).map(Call::result_count).sum::<usize>()
    {
        return Err(Error::refuted("the code stopped before it gave every result")
            .hint("a kernel must return for every input in its domain"));
    }

    let (mut rest, mut outcomes): (&[f64], Vec<Outcome<'a>>) = (&values, Vec::new());
    for ((derivation, unit), Plan { trials, absent }) in derivations.iter().zip(&units).zip(plans) {
        let judge = |(trial, call): (Trial<'a>, &Call)| {
            let own: &[f64] =
                rest.split_off(..call.result_count()).expect("the results were counted");
            trial.judged(own, settings.style.scalar)
        };
        let functions: Vec<Checked> =
            trials.into_iter().zip(&unit.calls).map(judge).collect::<Result<_, Error>>()?;
        outcomes.push(Outcome {
            derivation,
            functions,
            absent,
            device: device.clone(),
            library: runner.library(),
        });
    }

    Ok(outcomes)
}

struct Plan<'a> {
    trials: Vec<Trial<'a>>,
    absent: Vec<String>,
}

fn prepare<'a>(
    derivation: &'a Derivation,
    settings: &Settings,
    runner: &dyn Runner,
    progress: Progress<'_>,
) -> Result<(Unit, Plan<'a>), Error> {
    let module = Module::new(derivation, &settings.style)?;
    let (code, present): (String, Vec<bool>) = match &settings.own_code {
        Some(source) => (source.text.clone(), defined_in(source, &module, derivation, runner)?),
        None => (module.text(), vec![true; module.functions.len()]),
    };

    let (mut unit, mut plan) =
        (Unit { code, calls: Vec::new() }, Plan { trials: Vec::new(), absent: Vec::new() });
    for ((function, export), is_present) in
        module.functions.into_iter().zip(&derivation.exports).zip(present)
    {
        if !is_present {
            plan.absent.push(function.name);
            continue;
        }

        progress(&function.name);
        let trial = Trial::new(export, function.kernel, settings)?;
        unit.calls.push(Call {
            name: function.name,
            shape: trial.kernel.shape(),
            parameters: trial.kernel.parameters.iter().map(|parameter| parameter.shape).collect(),
            samples: trial.samples.iter().map(|sample| sample.inputs.clone()).collect(),
        });
        plan.trials.push(trial);
    }

    Ok((unit, plan))
}

/// Which of the module's functions a user's file defines. It must have one.
fn defined_in(
    source: &Source,
    module: &Module,
    derivation: &Derivation,
    runner: &dyn Runner,
) -> Result<Vec<bool>, Error> {
    let Module { functions, style, .. } = module;
    let names: Vec<String> = functions.iter().map(|function| function.name.clone()).collect();
    let present: Vec<bool> = runner.defined(&source.text, &names)?;
    if present.contains(&true) {
        return Ok(present);
    }

    let signatures =
        functions.iter().map(|each| style.language.signature(&each.kernel, &each.name, style));
    Err(Error::input(format!(
        "`{}` defines none of the exports of `{}`",
        source.name,
        derivation.name()
    ))
    .note(format!("their signatures are:\n{}", Vec::from_iter(signatures).join("\n")))
    .hint("define one or more of them; `--name` sets their prefix or namespace"))
}

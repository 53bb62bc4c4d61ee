//! Compiles the text of each derivation's code, runs it, and judges the results.

use super::{Checked, Settings, Trial, Verdict, Worst};
use crate::base::error::Error;
use crate::base::source::Source;
use crate::camera::Derivation;
use crate::kernel::Kernel;
use crate::target::run::{BuildDir, Call, Progress, Results, Runner, Unit};
use crate::target::{Definition, Module, Style};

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

    let mut plans: Vec<Plan> = Vec::new();
    for (index, derivation) in derivations.iter().enumerate() {
        let progress = |name: &str| {
            progress(&format!("[{}/{}] exact values of {name}", index + 1, derivations.len()))
        };
        plans.push(prepare(derivation, settings, &*runner, &progress)?);
    }

    progress("compiling and running");
    let device: Option<String> = run(&mut plans, &*runner, progress)?;
    // Only now are the uniforms known, which the second half of a split function is called with.
    if plans.iter_mut().flat_map(|plan| &mut plan.runs).filter_map(Run::go_on).count() > 0 {
        run(&mut plans, &*runner, progress)?;
    }

    let outcome = |(derivation, Plan { runs, absent, .. }): (&'a Derivation, Plan)| {
        let functions =
            runs.into_iter().map(|run| run.trial.judged(&run.results, settings.style.scalar));
        Ok(Outcome {
            derivation,
            functions: functions.collect::<Result<_, Error>>()?,
            absent,
            device: device.clone(),
            library: runner.library(),
        })
    };
    derivations.iter().zip(plans).map(outcome).collect()
}

struct Plan {
    code: String,
    runs: Vec<Run>,
    absent: Vec<String>,
}

/// A function on its trial.
struct Run {
    trial: Trial,
    /// The call to make now.
    call: Option<Call>,
    /// One that takes the results of that before its own arguments.
    next: Option<Call>,
    results: Vec<f64>,
}

impl Run {
    fn go_on(&mut self) -> Option<()> {
        let mut call: Call = self.next.take()?;
        for (sample, uniforms) in
            call.samples.iter_mut().zip(self.results.chunks(call.parameters[0].len()))
        {
            sample.splice(..0, uniforms.iter().copied());
        }
        self.call = Some(call);
        Some(())
    }
}

/// Makes the calls that are waiting, and returns the device that a shader ran on.
fn run(
    plans: &mut [Plan],
    runner: &dyn Runner,
    progress: Progress<'_>,
) -> Result<Option<String>, Error> {
    let unit = |plan: &Plan| Unit {
        code: plan.code.clone(),
        calls: plan.runs.iter().filter_map(|run| run.call.clone()).collect(),
    };
    let units: Vec<Unit> = plans.iter().map(unit).collect();
    let Results { values, device } = runner.run(&units, progress)?;
    if values.len()
        != units.iter().flat_map(|unit| &unit.calls).map(Call::result_count).sum::<usize>()
    {
        return Err(Error::refuted("the code stopped before it gave every result")
            .hint("a kernel must return for every input in its domain"));
    }

    let mut rest: &[f64] = &values;
    for run in plans.iter_mut().flat_map(|plan| &mut plan.runs) {
        if let Some(call) = run.call.take() {
            run.results =
                rest.split_off(..call.result_count()).expect("the results were counted").to_vec();
        }
    }
    Ok(device)
}

/// A call at each sample, with those of its numbers that the function takes.
fn call(Definition { name, kernel, export, .. }: &Definition, trial: &Trial) -> Call {
    let vars = kernel.parameters.iter().flat_map(|parameter| &parameter.vars);
    let places: Vec<usize> =
        vars.filter_map(|var| export.arguments.iter().position(|other| other == var)).collect();
    Call {
        name: name.clone(),
        shape: kernel.shape(),
        parameters: kernel.parameters.iter().map(|parameter| parameter.shape).collect(),
        samples: trial
            .samples
            .iter()
            .map(|sample| places.iter().map(|&place| sample.inputs[place]).collect())
            .collect(),
    }
}

fn prepare(
    derivation: &Derivation,
    settings: &Settings,
    runner: &dyn Runner,
    progress: Progress<'_>,
) -> Result<Plan, Error> {
    let module = Module::new(derivation, &settings.style)?;
    let (code, present): (String, Vec<bool>) = match &settings.own_code {
        Some(source) => (source.text.clone(), defined_in(source, &module, derivation, runner)?),
        None => (module.text(), vec![true; module.functions.len()]),
    };

    let mut plan = Plan { code, runs: Vec::new(), absent: Vec::new() };
    let functions: Vec<(&Definition, bool)> = module.functions.iter().zip(present).collect();
    for group in functions.chunk_by(|a, b| a.0.export.name == b.0.export.name) {
        let ((whole, is_present), parts) = (group[0], &group[1..]);
        progress(&whole.name);
        if is_present {
            let trial = Trial::new(&whole.export, whole.kernel.clone(), settings)?;
            plan.runs.push(Run {
                call: Some(call(whole, &trial)),
                next: None,
                results: Vec::new(),
                trial,
            });
        } else {
            plan.absent.push(whole.name.clone());
        }

        if let [(first, true), (second, true)] = *parts {
            // The uniforms are rounded on their way, however precise each half is.
            let style = Style { precise: false, ..settings.style.clone() };
            let kernel = Kernel { name: second.kernel.name.clone(), ..whole.kernel.clone() };
            let trial = Trial::new(
                &whole.export,
                kernel,
                &Settings { style, own_code: None, ..*settings },
            )?;
            plan.runs.push(Run {
                call: Some(call(first, &trial)),
                next: Some(call(second, &trial)),
                results: Vec::new(),
                trial,
            });
        } else {
            plan.absent.extend(parts.iter().map(|part| part.0.name.clone()));
        }
    }
    if plan.runs.is_empty() {
        return Err(Error::input("the file has only half of a split function")
            .hint("define both `NAME_uniforms` and `NAME_with`"));
    }
    Ok(plan)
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

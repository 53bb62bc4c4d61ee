//! Plants faults in the kernels of every family, and counts those that running the code catches.
//!
//! `cargo test mutation -- --ignored --nocapture` prints the shares.

use frusta::internals::algebra::{Constraint, Domain, Function, Ratio, Rational, Signs, exact};
use frusta::internals::camera::{self, Api, Flags};
use frusta::internals::kernel::{self, FloatType, Graph, Kernel, Node, Op};
use frusta::internals::language::derivation::{Export, derive};
use frusta::internals::target::{CodeOptions, Language};
use frusta::internals::tools::verify::Settings;
use frusta::internals::tools::verify::measure::{Verdict, compare};
use frusta::internals::tools::verify::round_trip::equals_algebra;
use frusta::internals::tools::verify::samples::{Sample, draw};
use std::collections::BTreeMap;

/// Most faults are wrong at one of the first few samples, and further samples cannot undo that.
const FIRST_SAMPLES: usize = 16;

type Clamp = fn(f64) -> f64;

type Change = Box<dyn Fn(&mut Graph, Op) -> Node>;

/// Each way to get one operation wrong.
fn changes(op: &Op, kernel: &Kernel) -> Vec<(&'static str, Change)> {
    let to = |new: fn(Op) -> Op| -> Change { Box::new(move |graph, op| graph.insert(new(op))) };
    let scaled = |by: Rational| -> Change {
        Box::new(move |graph, op| {
            let (factor, node) = (graph.constant(by.clone()), graph.insert(op));
            graph.insert(Op::Multiply(factor, node))
        })
    };

    let other_operation = |op| match op {
        Op::Add(a, b) => Op::Subtract(a, b),
        Op::Subtract(a, b) => Op::Add(a, b),
        Op::Multiply(a, b) => Op::Divide(a, b),
        Op::Divide(a, b) => Op::Multiply(a, b),
        Op::Call(Function::Sin, ref angle) => Op::Call(Function::Cos, angle.clone()),
        Op::Call(_, ref arguments) => Op::Call(Function::Sin, vec![arguments[0]]),
        _ => unreachable!(),
    };

    let swapped = |op| match op {
        Op::Subtract(a, b) => Op::Subtract(b, a),
        Op::Divide(a, b) => Op::Divide(b, a),
        _ => unreachable!(),
    };

    let mut all = vec![("signs", scaled((-1).into()))];
    match op {
        Op::Constant(_) | Op::Pi => {
            all.extend(
                [2.into(), Rational::new(10_001, 10_000)].map(|by| ("constants", scaled(by))),
            );
        }
        Op::Argument(var) => {
            let arguments = &kernel.forms.region.arguments;
            let next = arguments
                [(arguments.iter().position(|other| other == var).unwrap() + 1) % arguments.len()];
            all.push(("operands", Box::new(move |graph, _| graph.insert(Op::Argument(next)))));
        }
        Op::Subtract(..) | Op::Divide(..) => {
            all.extend([("operations", to(other_operation)), ("operands", to(swapped))])
        }
        Op::Add(..) | Op::Multiply(..) | Op::Call(..) => {
            all.push(("operations", to(other_operation)))
        }
        Op::Negate(_) => {}
    }

    all
}

struct Trial<'a> {
    export: &'a Export,
    kernel: &'a Kernel,
    samples: Vec<Sample>,
    /// For each kind of fault: how many were caught, and how many are equivalent.
    tally: &'a mut BTreeMap<&'static str, [usize; 2]>,
}

impl Trial<'_> {
    fn judge(
        &mut self,
        kind: &'static str,
        run: impl Fn(&[f64]) -> Vec<f64>,
        is_equivalent: impl FnOnce() -> bool,
    ) {
        let verdict = |samples: &[Sample]| {
            let results: Vec<f64> = samples.iter().flat_map(|sample| run(&sample.inputs)).collect();
            let entries = compare(self.kernel, samples, &results, FloatType::F32).entries;
            entries.iter().map(|worst| worst.verdict).max().unwrap()
        };
        let survives = verdict(&self.samples[..self.samples.len().min(FIRST_SAMPLES)])
            != Verdict::Wrong
            && verdict(&self.samples) == Verdict::Right;
        let (family, export) = (&self.export.place.source.name, &self.export.name);
        assert!(
            !survives || is_equivalent(),
            "a fault in the {kind} of {family}'s {export} survives"
        );
        self.tally.entry(kind).or_default()[usize::from(survives)] += 1;
    }

    fn change_operations(&mut self) {
        let Self { export, kernel, .. } = *self;
        for node in kernel.graph.needed_by(kernel.entries.iter().copied()) {
            for (kind, change) in changes(kernel.graph.op(node), kernel) {
                let mut mutant = kernel.clone();
                mutant.rebuild(
                    |graph, old, op| if old == node { change(graph, op) } else { graph.insert(op) },
                );
                let program = mutant.program(FloatType::F32);
                self.judge(
                    kind,
                    |inputs| program.by_columns(inputs),
                    || equals_algebra(export, &mutant).unwrap() == Some(true),
                );
            }
        }
    }

    /// Holds one argument away from a range. That is no fault if the domain does too, or nothing
    /// reads it.
    fn clamp_arguments(&mut self) {
        let (kernel, symbols) = (self.kernel, &*self.kernel.forms.region.symbols);
        let (domain, program) =
            (Domain::of(kernel.forms.region.constraints.clone()), kernel.program(FloatType::F32));
        let read = symbols.free_in(self.export.value.entries());
        for (index, &var) in self.export.arguments.iter().enumerate() {
            let (itself, number) = (Ratio::var(var), |value: f64| Ratio::from(&exact(value)));
            let clamps: [(Clamp, Ratio); 3] = [
                (|x| x.min(1e7), &number(1e7) - &itself),
                (|x| x.max(-1e7), &itself + &number(1e7)),
                (|x| x.abs().max(1e-5).copysign(x), &(&itself * &itself) - &number(1e-10)),
            ];
            for (clamp, margin) in clamps {
                let run = |inputs: &[f64]| {
                    let mut inputs = inputs.to_vec();
                    inputs[index] = clamp(inputs[index]);
                    program.by_columns(&inputs)
                };
                let never_acts =
                    || domain.proves(&Constraint::new(margin, Signs::NOT_NEGATIVE), &[], symbols);
                self.judge("clamps", run, || !read.contains(&var) || never_acts());
            }
        }
    }

    /// Is off by one at a closed end of the depth buffer, and nowhere else.
    fn spoil_ends(&mut self) {
        if self.export.name != "view_depth" {
            return;
        }
        let program = self.kernel.program(FloatType::F32);
        for end in [0.0, 1.0] {
            for spoil in [|_| 0.0, |value: f64| -value] {
                let run = |inputs: &[f64]| {
                    let value = program.by_columns(inputs)[0];
                    vec![if inputs.last() == Some(&end) { spoil(value) } else { value }]
                };
                self.judge("ends", run, || false);
            }
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn each_planted_fault_is_caught_or_is_equivalent() {
    let style = CodeOptions::default().style(Language::RUST, "").unwrap();
    let settings = Settings { style, samples: 1_000, seed: 0, own_code: None };
    let mut tally = BTreeMap::new();
    for (index, family) in camera::families().into_iter().enumerate() {
        // The conventions take turns, and the one family with no infinite form gets a finite one.
        let flags = match index % 3 {
            0 => Flags { infinite_far: true, ..Flags::default() },
            1 => Flags::default(),
            _ => Flags { api: Some(Api::Vulkan), reverse_z: true, ..Flags::default() },
        };

        let derivation = derive(family.source(), &camera::convention(&flags).unwrap()).unwrap();
        for (export, kernel) in derivation
            .exports
            .iter()
            .zip(kernel::lower(&derivation, &derivation.exports, false).unwrap())
        {
            let samples = draw(export, &kernel, &settings).unwrap();
            let program = kernel.program(FloatType::F32);
            let results: Vec<f64> =
                samples.iter().flat_map(|sample| program.by_columns(&sample.inputs)).collect();
            assert!(
                compare(&kernel, &samples, &results, FloatType::F32)
                    .entries
                    .iter()
                    .all(|worst| worst.holds())
            );

            let mut trial = Trial { export, kernel: &kernel, samples, tally: &mut tally };
            trial.change_operations();
            trial.clamp_arguments();
            trial.spoil_ends();
        }
    }

    for (kind, [caught, equivalent]) in &tally {
        println!("{kind}: {caught} caught, {equivalent} equivalent");
    }
    assert!(tally.len() == 6 && tally.values().all(|[caught, _]| *caught > 30));
}

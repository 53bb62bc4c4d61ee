//! The roundest arguments with which a family gives a printed matrix.

use super::families::{Family, Inverse};
use super::printed::Printed;
use super::round::{Typed, angle, plain, ratio, roundest};
use crate::algebra::{Floats, Ratio, Var, nearest_f64};
use crate::kernel::FloatType;
use crate::tools::inversion::Step;

/// How much of its range a value may use to become a rounder number, tried in turn.
const RANGE_SHARES: [f64; 9] = [1.0, 0.5, 0.25, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 0.0];

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: String,
    pub value: f64,
    /// As `frusta eval` takes it.
    pub text: String,
}

/// What is known of the arguments, beside the matrix.
#[derive(Default)]
pub struct Preferences {
    /// Values to use as they are.
    pub given: Vec<(&'static str, f64)>,
    /// Values for the arguments that leave no trace in the matrix. An empty name serves any.
    pub defaults: Vec<(&'static str, f64)>,
    /// The digits bound the reciprocal of far, which is zero at infinity.
    pub far_is_reciprocal: bool,
}

pub fn solve(
    family: &Family,
    printed: &Printed,
    preferences: &Preferences,
) -> Option<Vec<Argument>> {
    // Solving is the slow part, so the family's numbers must be there first.
    let fixed = family
        .export
        .value
        .entries()
        .iter()
        .map(Ratio::as_constant)
        .zip(printed.entries.as_flattened());

    if !printed.allows(&Vec::from_iter(
        fixed.map(|(fixed, &entry)| fixed.map_or(entry, |number| nearest_f64(&number))),
    )) {
        return None;
    }

    let inverse = family.inverse()?;
    let program = inverse.kernel.program(FloatType::F64);
    let reproduces = |arguments: &Vec<Argument>| {
        let computed =
            program.compute(&Vec::from_iter(arguments.iter().map(|argument| argument.value)));
        computed.meets_preconditions && printed.allows(&computed.entries)
    };
    inverse.cases.iter().find_map(|steps| {
        let solver = Solver { family, inverse, steps, printed, preferences };
        // If the unrounded values are far off, no rounding of them will do.
        let unrounded: Vec<Argument> = solver.arguments([0.0; 2])?;
        let computed =
            program.compute(&Vec::from_iter(unrounded.iter().map(|argument| argument.value)));
        if !computed.meets_preconditions || !printed.loosened(1e3).allows(&computed.entries) {
            return None;
        }
        let shares =
            RANGE_SHARES.into_iter().flat_map(|depth| RANGE_SHARES.map(|rest| [depth, rest]));
        shares.filter_map(|shares| solver.arguments(shares)).find(reproduces)
    })
}

struct Solver<'a> {
    family: &'a Family,
    inverse: &'a Inverse,
    steps: &'a [Step],
    printed: &'a Printed,
    preferences: &'a Preferences,
}

impl Solver<'_> {
    /// Each is rounded before the next is worked out from it. Near and far have the first share.
    fn arguments(&self, [depth_share, share]: [f64; 2]) -> Option<Vec<Argument>> {
        let (context, all) = (&self.inverse.context, &self.family.export.arguments);
        let mut point: Floats = self
            .inverse
            .entries
            .iter()
            .copied()
            .zip(self.printed.entries.as_flattened().iter().copied())
            .collect();
        let mut typed: Vec<(Var, Typed)> = Vec::new();
        for &var in all.iter().filter(|&&var| self.steps.iter().all(|step| step.argument != var)) {
            typed.push((var, plain(self.unsolved(var, &mut point)?)));
        }

        for step in self.steps.iter().rev() {
            let name = context.alias(step.argument);
            let value: Typed = match self.preferences.given.iter().find(|given| given.0 == name) {
                Some(given) => plain(given.1),
                None => self.rounded(
                    step,
                    &mut point,
                    if ["near", "far"].contains(&name) { depth_share } else { share },
                )?,
            };
            point.assign(step.argument, value.0);
            typed.push((step.argument, value));
        }

        typed.sort_by_key(|each| all.iter().position(|&var| var == each.0));
        let argument = |(var, (value, text)): (Var, Typed)| Argument {
            name: context.alias(var).to_owned(),
            value,
            text,
        };
        Some(typed.into_iter().map(argument).collect())
    }

    /// The first of the usual values that the preconditions allow.
    fn unsolved(&self, var: Var, point: &mut Floats) -> Option<f64> {
        let (context, Preferences { given, defaults, .. }) =
            (&self.inverse.context, self.preferences);
        let named = given
            .iter()
            .chain(defaults)
            .filter(|each| each.0 == context.alias(var) || each.0.is_empty());
        named.map(|each| each.1).chain([0.0, 1.0, -1.0]).find(|&value| {
            point.assign(var, value);
            let mut constraints =
                self.family.export.preconditions.iter().map(|each| each.constraint());
            constraints.all(|each| {
                point
                    .evaluate(&each.value, &context.symbols)
                    .sign()
                    .is_none_or(|sign| sign.within(each.allowed))
            })
        })
    }

    fn rounded(&self, step: &Step, point: &mut Floats, share: f64) -> Option<Typed> {
        let context = &self.inverse.context;
        let name = context.alias(step.argument);
        let is_reciprocal = name == "far" && self.preferences.far_is_reciprocal;
        let inverted: Option<Ratio> = if is_reciprocal { step.value.reciprocal() } else { None };
        let value_at = |point: &mut Floats| {
            let mut of = |value: &Ratio| point.evaluate(value, &context.symbols).value;
            let value: f64 = of(inverted.as_ref().unwrap_or(&step.value));
            step.angle
                .as_ref()
                .map_or(value, |angle| (value.atan() - of(&angle.offset)) / of(&angle.slope))
        };

        // An entry that is printed as zero is taken at its word.
        let (best, read) = (value_at(point), step.value.vars());
        let mut spread: f64 = 0.0;
        for (&var, &slack) in self.inverse.entries.iter().zip(self.printed.slack.as_flattened()) {
            let entry: f64 = point.get(var)?;
            if share > 0.0 && entry != 0.0 && read.contains(&var) {
                point.assign(var, entry + slack.copysign(entry));
                spread += share * (value_at(point) - best).abs();
                point.assign(var, entry);
            }
        }

        let range: [f64; 2] = [best - spread, best + spread];
        let typed = match name {
            _ if is_reciprocal => {
                plain(roundest(1.0 / best, [1.0 / range[1], 1.0 / range[0].max(0.0)]))
            }
            _ if step.angle.is_some() => angle(best, range),
            "aspect" => ratio(best, range),
            _ => plain(roundest(best, range)),
        };
        typed.0.is_finite().then_some(typed)
    }
}

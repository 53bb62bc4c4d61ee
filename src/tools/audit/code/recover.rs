//! Runs the code at ordinary inputs, and finds a formula for each number of its result.

use super::Caller;
use super::fit::{self, Quotient};
use crate::algebra::{Floats, Sampler, Spread, Symbols, Var};
use crate::base::error::Error;
use crate::camera::Definitions;
use crate::kernel::FloatType;
use crate::language::derivation::Export;
use crate::target::run::Reply;
use std::f64::consts::PI;

const POINTS: usize = 420;
/// These are held back from the fit, to confirm it.
const FRESH_POINTS: usize = 60;
/// At this many points, each argument is also changed on its own.
const BASES: usize = 6;
const TRIES: usize = 200;
/// A change that is smaller than this, beside the value, may be rounding.
const NOISE: f64 = 1e-4;
const HIGHEST_DEGREE: u32 = 4;

/// What code may do with an angle: take the tangent of these multiples of it, or use it as it is.
const ANGLES: [(Option<f64>, &str); 5] = [
    (Some(0.5), "tan(@/2)"),
    (Some(1.0), "tan(@)"),
    (Some(PI / 360.0), "tan(@*pi/360)"),
    (Some(PI / 180.0), "tan(@*pi/180)"),
    (None, "@"),
];

pub struct Observations {
    pub names: Vec<String>,
    is_angle: Vec<bool>,
    /// The arguments and the result of each call that returned, in the order drawn.
    pub points: Vec<(Vec<f64>, Vec<f64>)>,
    /// Two results, and the one argument that differs between them.
    changes: Vec<(usize, [Vec<f64>; 2])>,
    calls: usize,
}

impl Observations {
    pub fn new(
        export: &Export,
        reference: &Definitions,
        names: &[String],
        call: Caller<'_>,
    ) -> Result<Self, Error> {
        let (context, constraints) = (&reference.context, reference.constraints_on(export));
        let vars: Vec<Var> = names
            .iter()
            .filter_map(|name| {
                export.arguments.iter().copied().find(|&var| context.alias(var) == name)
            })
            .collect();
        let mut sampler = Sampler::new(
            &constraints,
            export.arguments.iter().copied().collect(),
            &context.symbols,
            1,
        );
        let mut draw = |held: &Floats| {
            (0..TRIES).find_map(|_| {
                sampler.floats_from(held.clone(), Spread::Moderate, |value| {
                    FloatType::F32.round(value)
                })
            })
        };

        let mut drawn: Vec<Floats> = (0..POINTS).map_while(|_| draw(&Floats::default())).collect();
        if drawn.len() < POINTS {
            return Err(Error::input(format!("found no ordinary inputs for `{}`", export.name))
                .hint("bound each symbol with `assume`"));
        }
        let mut changed: Vec<(usize, usize)> = Vec::new();
        for (base, (index, &var)) in
            (0..BASES).flat_map(|base| vars.iter().enumerate().map(move |each| (base, each)))
        {
            if let Some(point) =
                draw(&drawn[base].assigned().filter(|each| each.0 != var).collect())
            {
                drawn.push(point);
                changed.push((base, index));
            }
        }

        let inputs: Vec<Vec<f64>> = drawn
            .iter()
            .map(|point| vars.iter().filter_map(|&var| point.get(var)).collect())
            .collect();
        let replies: Vec<Reply> = call(&inputs)?;
        if let Some(Err(reason)) = replies.iter().find(|reply| reply.is_err())
            && replies.iter().flatten().count() < POINTS / 4
        {
            return Err(Error::input(format!("the call fails: {reason}"))
                .note(format!("it may use {}", names.join(", ")))
                .hint(
                    "check the call's names and the order of its arguments; angles are in radians",
                ));
        }

        // An angle is what an assumption bounds by pi, or what stands inside a tangent.
        let bounds_by_pi = |var: Var| {
            constraints
                .iter()
                .any(|each| [var, Symbols::PI].iter().all(|var| each.value.vars().contains(var)))
        };
        let in_a_function = |var: Var| {
            export.value.entries().iter().any(|entry| context.symbols.is_angle_in(entry, var))
        };
        let change = |(&(base, index), after): (&(usize, usize), &Reply)| {
            Some((index, [replies[base].clone().ok()?, after.clone().ok()?]))
        };
        Ok(Self {
            names: names.to_vec(),
            is_angle: vars.iter().map(|&var| bounds_by_pi(var) || in_a_function(var)).collect(),
            changes: changed.iter().zip(&replies[POINTS..]).filter_map(change).collect(),
            calls: inputs.len(),
            points: inputs
                .into_iter()
                .zip(&replies[..POINTS])
                .filter_map(|(input, reply)| Some((input, reply.clone().ok()?)))
                .collect(),
        })
    }

    pub fn count(&self) -> usize {
        self.calls
    }

    /// The float type whose rounding the results show. `None` if they were printed too short to tell.
    pub fn scalar(&self) -> Option<FloatType> {
        let numbers =
            || self.points.iter().flat_map(|point| &point.1).filter(|number| number.is_normal());
        if numbers().all(|&number| FloatType::F32.round(number) == number) {
            return Some(FloatType::F32);
        }

        let digits = numbers()
            .map(|number| format!("{:e}", number.abs()).find('e').unwrap_or(0).saturating_sub(1))
            .max()?;
        let decimals = |is_small: bool| {
            let texts =
                numbers().filter(|number| (number.abs() < 1.0) == is_small).map(f64::to_string);
            texts.map(|text| text.split_once('.').map_or(0, |parts| parts.1.len())).max()
        };
        match digits {
            15.. => Some(FloatType::F64),
            // A fixed count of decimals loses the digits of small results.
            8.. if decimals(true) != decimals(false) => Some(FloatType::F32),
            _ => None,
        }
    }

    /// One for each number of the result, in the language. `None` unless each has one.
    pub fn formulas(&self) -> Option<Vec<String>> {
        (0..self.points.first()?.1.len()).map(|index| self.formula(index)).collect()
    }

    fn formula(&self, index: usize) -> Option<String> {
        let values: Vec<f64> = self.points.iter().map(|point| point.1[index]).collect();
        if values.iter().any(|value| !value.is_finite()) {
            return None;
        }
        let matters = |argument: &usize| {
            let mut changes = self.changes.iter().filter(|change| change.0 == *argument);
            changes.any(|(_, [before, after])| {
                (before[index] - after[index]).abs() > NOISE * before[index].abs().max(1e-3)
            })
        };
        let read: Vec<usize> = (0..self.names.len()).filter(matters).collect();
        let angles = &ANGLES
            [..if read.iter().any(|&argument| self.is_angle[argument]) { ANGLES.len() } else { 1 }];

        // The lowest degree comes first, since a higher one can imitate it with the wrong angle.
        (0..=HIGHEST_DEGREE).find_map(|degree| {
            let fits = angles.iter().filter_map(|&(multiple, form)| {
                let atom = |argument: usize, value: f64| match multiple {
                    Some(multiple) if self.is_angle[argument] => (multiple * value).tan(),
                    _ => value,
                };
                let row = |(input, _): &(Vec<f64>, Vec<f64>)| {
                    Vec::from_iter(read.iter().map(|&argument| atom(argument, input[argument])))
                };
                let quotient: Quotient = fit::quotient(
                    &Vec::from_iter(self.points.iter().map(row)),
                    &values,
                    degree,
                    FRESH_POINTS,
                )?;

                let spell = |&argument: &usize| {
                    if self.is_angle[argument] {
                        form.replace('@', &self.names[argument])
                    } else {
                        self.names[argument].clone()
                    }
                };
                Some((
                    quotient.term_count(),
                    quotient.spelt(&Vec::from_iter(read.iter().map(spell))),
                ))
            });
            fits.min_by_key(|fit| fit.0).map(|fit| fit.1)
        })
    }
}

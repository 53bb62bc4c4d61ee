//! Draws inputs, and works out what code should return for each.

use super::Settings;
use super::accuracy::{Accuracy, Allowance};
use crate::algebra::{
    Constraint, Floats, Ratio, Rational, Signs, Symbols, Var, exact, nearest_f64,
};
use crate::base::error::Error;
use crate::base::limits;
use crate::kernel::{FloatType, Kernel};
use crate::language::derivation::Export;
use crate::target::Style;

/// Drawing gives up after this many misses in a row.
const PATIENCE: usize = 20_000;

pub struct Sample {
    pub inputs: Vec<f64>,
    /// Column by column.
    pub expected: Vec<Expected>,
    /// Rounding alone could trip an assertion or raise an exception, which spoils every entry.
    pub may_fail: bool,
}

#[derive(Clone, Copy)]
pub enum Expected {
    /// The exact value is `high + low`, to far more than either float type holds.
    Finite { high: f64, low: f64, allowance: Allowance },
    /// A pole on a closed end of the domain.
    Infinite(f64),
    /// The floats cannot settle it, by any form of the derivation. It has the exact value, unless
    /// that is a pole.
    Unsettled(Option<f64>),
}

/// Only the derivation decides which inputs are kept: they are those at which it has a value.
pub fn draw(export: &Export, kernel: &Kernel, settings: &Settings) -> Result<Vec<Sample>, Error> {
    let located = |error: Error| error.at(export.place.clone());
    let mut inputs =
        limits::bounded(|| Ok(kernel.forms.inputs(settings.style.scalar, settings.seed)))
            .map_err(located)?;
    let mut oracle = Oracle::new(export, kernel, &settings.style);

    let wanted: usize = if export.arguments.is_empty() { 1 } else { settings.samples };
    let (mut samples, mut misses): (Vec<Sample>, usize) = (Vec::new(), 0);

    // A few samples could all be unsettled by chance, so drawing goes on until each entry has one
    // to judge by.
    let mut unjudged: Vec<usize> = (0..kernel.entries.len()).collect();
    while (samples.len() < wanted || inputs.has_ends_left() || !unjudged.is_empty())
        && misses < PATIENCE
    {
        let is_at_end = inputs.has_ends_left();
        let drawn =
            limits::bounded(|| Ok(inputs.attempt().and_then(|point| oracle.sample(&point))))
                .map_err(located)?;
        let before = unjudged.len();
        if let Some(sample) = drawn.as_ref().filter(|sample| !sample.may_fail) {
            unjudged.retain(|&index| !matches!(sample.expected[index], Expected::Finite { .. }));
        }

        let is_wanted = samples.len() < wanted || is_at_end || unjudged.len() < before;
        match drawn {
            Some(sample) if is_wanted => {
                samples.push(sample);
                misses = 0;
            }
            _ => misses += 1,
        }
    }

    if !unjudged.is_empty() {
        let error =
            Error::input(format!("found no input at which floats can compute `{}`", export.name));
        return Err(located(error).hint(
            "the domain may be empty or very thin, or the values overflow; bound each symbol with \
             `assume`, or try `--scalar f64`",
        ));
    }
    Ok(samples)
}

/// The samples at which things vanish.
pub fn degenerate(
    export: &Export,
    kernel: &Kernel,
    settings: &Settings,
) -> Result<Vec<Sample>, Error> {
    let Settings { style, seed, .. } = settings;
    let mut oracle = Oracle::new(export, kernel, style);
    let sample = |point: &Floats| limits::bounded(|| Ok(oracle.sample(point))).transpose();
    limits::bounded(|| Ok(kernel.forms.inputs(style.scalar, *seed).degenerate(kernel)))
        .and_then(|points| points.iter().filter_map(sample).collect())
        .map_err(|error| error.at(export.place.clone()))
}

struct Oracle<'a> {
    export: &'a Export,
    kernel: &'a Kernel,
    constraints: &'a [Constraint],
    style: &'a Style,
    accuracy: Accuracy<'a>,
}

impl<'a> Oracle<'a> {
    fn new(export: &'a Export, kernel: &'a Kernel, style: &'a Style) -> Self {
        let constraints = &kernel.forms.region.constraints;
        Self { export, kernel, constraints, style, accuracy: Accuracy::new(&kernel.forms, style) }
    }

    fn entry(&self, index: usize) -> (&'a Ratio, &'a Symbols) {
        (&self.export.value[self.kernel.position(index)], &self.kernel.forms.region.symbols)
    }

    /// `None` where the export is undefined, unless that is a pole on a closed end.
    fn sample(&mut self, floats: &Floats) -> Option<Sample> {
        let mut point = floats.exact();
        self.accuracy.move_to(floats);

        let mut expected: Vec<Expected> = Vec::new();
        for index in 0..self.kernel.entries.len() {
            let (entry, symbols) = self.entry(index);
            let Some(value) = point.evaluate(entry, symbols) else {
                expected.push(self.at_pole(index, floats)?);
                continue;
            };

            let high = nearest_f64(&value);
            expected.push(match self.accuracy.allowance(index, high, entry, symbols) {
                Some(allowance) if self.style.scalar == FloatType::F32 => {
                    Expected::Finite { high, low: 0.0, allowance }
                }
                Some(allowance) => {
                    Expected::Finite { high, low: nearest_f64(&(value - exact(high))), allowance }
                }
                None => Expected::Unsettled(Some(high)),
            });
        }

        let is_unsettled = |each: &Expected| matches!(each, Expected::Unsettled(_));
        let has_pole = expected.iter().any(|each| matches!(each, Expected::Infinite(_)));
        Some(Sample {
            inputs: self
                .export
                .arguments
                .iter()
                .map(|&var| floats.get(var))
                .collect::<Option<_>>()?,
            may_fail: self.accuracy.is_near_an_edge()
                || !has_pole && expected.iter().any(is_unsettled),
            expected,
        })
    }

    /// What an undefined entry tends to as the input leaves the closed end that it is on.
    fn at_pole(&self, index: usize, floats: &Floats) -> Option<Expected> {
        let (entry, symbols) = self.entry(index);
        let is_tight = |each: &&Constraint| {
            each.allowed.allows(Signs::ZERO)
                && floats.exact().evaluate(&each.value, symbols).is_some_and(|gap| gap.is_zero())
        };
        let tight =
            symbols.free_in(self.constraints.iter().filter(is_tight).map(|each| &each.value));

        let limit = |(var, direction): (Var, f64)| -> Option<Option<f64>> {
            let nudged = |step: f64| -> Option<Rational> {
                let mut point = floats.exact();
                point.assign(var, exact(floats.get(var)?) + exact(direction * step));
                let is_inside = self
                    .constraints
                    .iter()
                    .all(|each| each.holds_at(&mut point, symbols) != Some(false));
                if is_inside { point.evaluate(entry, symbols) } else { None }
            };
            let (near, nearer) = (nudged(1e-25)?, nudged(1e-35)?);
            let infinity = if nearer.is_negative() { f64::NEG_INFINITY } else { f64::INFINITY };
            Some((nearer.abs() > near.abs() * Rational::from(100)).then_some(infinity))
        };
        let both_ways = |&var: &Var| [(var, 1.0), (var, -1.0)];
        let first: Option<f64> = tight.iter().flat_map(both_ways).find_map(limit)?;
        // A pole that only crosses the end has both signs along it, and so no limit.
        let mut limits = self.export.arguments.iter().flat_map(both_ways).filter_map(limit);

        // A shader's specification promises no infinity.
        Some(match first {
            Some(infinity)
                if limits.all(|limit| limit == Some(infinity))
                    && !self.style.language.is_shader()
                    && !self.accuracy.loses_a_sum(index) =>
            {
                Expected::Infinite(infinity)
            }
            _ => Expected::Unsettled(None),
        })
    }
}

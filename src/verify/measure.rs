//! Draws inputs with their exact results, and measures what the code returned against them.

use super::Settings;
use super::accuracy::{self, Estimate};
use crate::algebra::{Constraint, Point, Rational, Sampler, Spread, exact, nearest_f64};
use crate::error::Error;
use crate::kernel::{Kernel, Node, Scalar, Style};
use crate::limits;

/// Drawing gives up after this many misses in a row.
const PATIENCE: usize = 20_000;

pub struct Sample {
    pub inputs: Vec<f64>,
    expected: Vec<Expected>,
}

/// The exact value is `high + low`, to far more than either float type holds.
struct Expected {
    high: f64,
    low: f64,
    estimate: Estimate,
}

pub struct Measured {
    pub samples: usize,
    /// Row by row.
    pub entries: Vec<Worst>,
}

#[derive(Clone, Debug, Default)]
pub struct Worst {
    pub position: (usize, usize),
    /// Infinite for a NaN, or for anything but zero where the exact entry is zero.
    pub ulp: f64,
    pub tolerance: f64,
    /// The entry is a difference of rounded terms, and was judged against their size.
    pub against_terms: bool,
    pub inputs: Vec<f64>,
    pub expected: f64,
    pub found: f64,
}

impl Worst {
    pub fn holds(&self) -> bool {
        self.ulp <= self.tolerance
    }
}

pub fn draw(kernel: &Kernel<'_>, settings: &Settings) -> Result<Vec<Sample>, Error> {
    let (export, symbols) = (kernel.export, &kernel.derivation.context.symbols);
    let located = |error: Error| error.at(export.place.clone());
    let constraints: Vec<Constraint> = kernel.derivation.constraints_on(export);
    let mut sampler: Sampler<'_> = limits::bounded(|| {
        Ok(Sampler::new(&constraints, export.arguments.iter().copied().collect(), symbols, settings.seed))
    })
    .map_err(located)?;
    let spread: Spread = Spread::Wide;
    let order: Vec<Node> = kernel.graph.needed_by(kernel.roots());
    let wanted: usize = if export.arguments.is_empty() { 1 } else { settings.samples };
    let (mut samples, mut misses): (Vec<Sample>, usize) = (Vec::new(), 0);
    while samples.len() < wanted && misses < PATIENCE {
        let drawn = limits::bounded(|| {
            Ok(sampler
                .floats(spread, |value| settings.style.scalar.round(value))
                .and_then(|point| sample(kernel, &order, point.exact(), &settings.style)))
        });
        let drawn: Option<Sample> = drawn.map_err(located)?;
        misses = if drawn.is_some() { 0 } else { misses + 1 };
        samples.extend(drawn);
    }
    if samples.is_empty() {
        return Err(located(Error::input(format!("found no input at which floats can compute `{}`", export.name)))
            .hint(
                "the domain may be empty or very thin, or the values overflow; bound each symbol with \
             `assume`, or try `--scalar f64`",
            ));
    }
    Ok(samples)
}

fn sample(kernel: &Kernel<'_>, order: &[Node], mut point: Point, style: &Style) -> Option<Sample> {
    let estimates: Vec<Estimate> = accuracy::estimate(kernel, order, &point, style)?;
    let expected = estimates.into_iter().enumerate().map(|(index, estimate)| {
        let value: Rational =
            point.evaluate(&kernel.export.value[kernel.position(index)], &kernel.derivation.context.symbols)?;
        let high: f64 = Some(nearest_f64(&value)).filter(|high| high.is_finite())?;
        Some(Expected {
            high,
            low: if style.scalar == Scalar::F64 { nearest_f64(&(value - exact(high))) } else { 0.0 },
            estimate,
        })
    });
    let expected: Vec<Expected> = expected.collect::<Option<_>>()?;
    let inputs: Vec<f64> =
        kernel.export.arguments.iter().map(|&var| point.get(var).map(nearest_f64)).collect::<Option<_>>()?;
    Some(Sample { inputs, expected })
}

/// `results` holds each sample's entries in turn, column by column.
pub fn compare(kernel: &Kernel<'_>, samples: &[Sample], results: &[f64], style: &Style) -> Measured {
    let worst_of = |index: usize| -> Worst {
        let mut worst: Worst = Worst { position: kernel.position(index), ulp: -1.0, ..Worst::default() };
        for (sample, &found) in samples.iter().zip(results.iter().skip(index).step_by(kernel.entries.len())) {
            let Expected { high, low, estimate } = sample.expected[index];
            let scale: f64 = estimate.scale(high, style);
            let error: f64 = ((found - high) - low).abs();
            let ulp: f64 = if error == 0.0 {
                0.0
            } else if error.is_nan() {
                f64::INFINITY
            } else {
                error / accuracy::ulp(scale, style.scalar)
            };
            worst.against_terms |= scale > high.abs();
            let tolerance: f64 = estimate.tolerance(scale, style);
            // A shader's tolerance changes with the input, so a failure outranks a larger error that passes.
            if (ulp > tolerance, ulp) > (!worst.holds(), worst.ulp) {
                worst = Worst { ulp, tolerance, inputs: sample.inputs.clone(), expected: high, found, ..worst };
            }
        }
        worst
    };
    let mut entries: Vec<Worst> = (0..kernel.entries.len()).map(worst_of).collect();
    entries.sort_by_key(|worst| worst.position);
    Measured { samples: samples.len(), entries }
}

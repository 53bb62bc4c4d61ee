//! Measures what the code returned against what was expected, and gives the verdict.

use super::accuracy::is_small_beside;
use super::samples::{Expected, Sample};
use crate::kernel::{FloatType, Kernel};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Within the tolerance everywhere.
    #[default]
    Right,
    /// It agrees wherever rounding is harmless, and loses digits elsewhere.
    Imprecise,
    /// Off by more than rounding can explain.
    Wrong,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Imprecise => "imprecise",
            Self::Wrong => "wrong",
        }
    }
}

pub struct Measured {
    pub samples: usize,
    /// The samples at which some entry was not judged.
    pub unsettled: usize,
    /// Those of them at which the code gave no finite number for an entry that has one.
    pub not_finite: Vec<NotFinite>,
    /// Row by row.
    pub entries: Vec<Worst>,
}

/// The first such entry of a sample.
pub struct NotFinite {
    pub position: (usize, usize),
    pub inputs: Vec<f64>,
    pub expected: f64,
    pub found: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Worst {
    pub position: (usize, usize),
    pub verdict: Verdict,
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
        self.verdict == Verdict::Right
    }

    /// How many of the float type's decimal digits are lost, and how many it has.
    pub fn digits_lost(&self, scalar: FloatType) -> (u32, u32) {
        let all: f64 = -scalar.epsilon().log10();
        let lost = ((self.found - self.expected).abs() / scalar.ulp(self.expected)).log10();
        (if lost.is_nan() { all } else { lost.clamp(1.0, all) }.round() as u32, all.round() as u32)
    }
}

/// `results` holds each sample's entries in turn, column by column.
pub fn compare(
    kernel: &Kernel,
    samples: &[Sample],
    results: &[f64],
    scalar: FloatType,
) -> Measured {
    let count = kernel.entries.len();
    let of_entry = |index: usize| {
        let found = results.iter().copied().skip(index).step_by(count);
        Worst { position: kernel.position(index), ..worst(samples, index, found, scalar) }
    };

    let mut entries: Vec<Worst> = (0..count).map(of_entry).collect();
    entries.sort_by_key(|worst| worst.position);

    let (mut unsettled, mut not_finite) = (0, Vec::new());
    for (sample, found) in samples.iter().zip(results.chunks(count)) {
        let mut skipped =
            (0..count).filter(|&index| !is_judged(sample, index, found[index])).peekable();
        unsettled += usize::from(skipped.peek().is_some());
        not_finite.extend(skipped.find_map(|index| match sample.expected[index] {
            Expected::Finite { high: expected, .. } | Expected::Unsettled(Some(expected))
                if scalar.round(expected).is_finite() && !found[index].is_finite() =>
            {
                let (position, inputs) = (kernel.position(index), sample.inputs.clone());
                Some(NotFinite { position, inputs, expected, found: found[index] })
            }
            _ => None,
        }));
    }
    Measured { samples: samples.len(), unsettled, not_finite, entries }
}

fn is_judged(sample: &Sample, index: usize, found: f64) -> bool {
    !(matches!(sample.expected[index], Expected::Unsettled(_)) || sample.may_fail && found.is_nan())
}

fn worst(
    samples: &[Sample],
    index: usize,
    results: impl Iterator<Item = f64>,
    scalar: FloatType,
) -> Worst {
    let finite = || {
        samples.iter().filter_map(|sample| match sample.expected[index] {
            Expected::Finite { high, allowance, .. } => Some((high, allowance)),
            _ => None,
        })
    };

    // Where carelessness could explain anything, the formula is known to be right nowhere.
    let has_harmless =
        finite().any(|(high, allowance)| high != 0.0 && is_small_beside(allowance.careless, high));

    // Nor does a tolerance that is always as wide as the value tell anything.
    let has_telling = finite().any(|(high, allowance)| {
        high != 0.0 && is_small_beside(allowance.tolerance_ulp * scalar.ulp(allowance.scale), high)
    });

    let mut worst = Worst { ulp: -1.0, ..Worst::default() };
    for (sample, found) in samples.iter().zip(results) {
        let (verdict, ulp, tolerance, expected): (Verdict, f64, f64, f64) = match sample.expected
            [index]
        {
            Expected::Unsettled(_) => continue,
            _ if !is_judged(sample, index, found) => continue,
            Expected::Infinite(infinity) if found == infinity => {
                (Verdict::Right, 0.0, 0.0, infinity)
            }
            Expected::Infinite(infinity) => (Verdict::Wrong, f64::INFINITY, 0.0, infinity),
            Expected::Finite { high, low, allowance } => {
                let error: f64 =
                    if found.is_nan() { f64::INFINITY } else { ((found - high) - low).abs() };
                let ulp: f64 = if error == 0.0 { 0.0 } else { error / scalar.ulp(allowance.scale) };
                worst.against_terms |= allowance.scale > high.abs();

                let explained: f64 = if has_harmless {
                    allowance.careless.max(allowance.conditioned)
                } else {
                    allowance.conditioned
                };
                let verdict = if ulp <= allowance.tolerance_ulp {
                    if has_telling || is_small_beside(error, high) {
                        Verdict::Right
                    } else {
                        Verdict::Imprecise
                    }
                } else if error <= explained {
                    Verdict::Imprecise
                } else {
                    Verdict::Wrong
                };
                (verdict, ulp, allowance.tolerance_ulp, high)
            }
        };

        // The tolerance changes with the input, so a failure outranks a larger error that passes.
        if (verdict, ulp) > (worst.verdict, worst.ulp) {
            worst = Worst {
                verdict,
                ulp,
                tolerance,
                inputs: sample.inputs.clone(),
                expected,
                found,
                ..worst
            };
        }
    }

    worst
}

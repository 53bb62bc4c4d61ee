//! Finds digits that a formula loses to cancellation, although its arguments determine them.
//!
//! An entry whose terms cancel is judged against those terms, so it can be within its tolerance
//! and have no right digit. That is no fault where the value itself hangs on the arguments' last
//! bits. Elsewhere a better formula would keep the digits, and the report must say so.

use super::measure::{NotFinite, Worst};
use super::samples::{Expected, Sample};
use crate::algebra::{Constraint, Point, Ratio, exact, nearest_f64};
use crate::base::limits;
use crate::kernel::{FloatType, Kernel};
use crate::language::derivation::Export;
use crate::target::Style;
use fastrand::Rng;

/// A loss counts from two digits.
const LEAST_LOSS: f64 = 100.0;
/// Each costs an exact value for every argument.
const MOST_SUSPECTS: usize = 24;
const FAR_POINTS: usize = 16;

/// The judged results that are off by two digits or more. `results` holds each sample's entries in
/// turn, column by column.
pub fn suspects(
    kernel: &Kernel,
    samples: &[Sample],
    results: &[f64],
    scalar: FloatType,
) -> Vec<Worst> {
    let mut all: Vec<Worst> = Vec::new();
    for (sample, found) in samples.iter().zip(results.chunks(kernel.entries.len())) {
        for (index, (&expected, &found)) in sample.expected.iter().zip(found).enumerate() {
            if let Expected::Finite { high, allowance, .. } = expected
                && allowance.scale > LEAST_LOSS * high.abs()
            {
                all.extend(suspect(kernel.position(index), &sample.inputs, high, found, scalar));
            }
        }
    }
    spread(all)
}

/// The same of the kernel's own operations, with all the arguments close together and far from
/// zero. Products of coordinates cancel most there, and so much that no sample could be judged.
pub fn suspects_far_out(export: &Export, kernel: &Kernel, style: &Style) -> Vec<Worst> {
    let (region, program) = (&kernel.forms.region, kernel.program(style.working()));
    let (scalar, mut random) = (style.scalar, Rng::with_seed(0));
    let mut at_a_point = || {
        let far = |_| scalar.round(scalar.epsilon().sqrt().recip() + 4.0 * random.f64());
        let inputs = Vec::from_iter(export.arguments.iter().map(far));
        let mut point = Point::from_iter(
            export.arguments.iter().copied().zip(inputs.iter().copied().map(exact)),
        );
        let holds = |each: &Constraint| each.holds_at(&mut point, &region.symbols) == Some(true);
        if !region.constraints.iter().all(holds) {
            return Vec::new();
        }
        let entries =
            program.by_columns(&inputs).into_iter().enumerate().filter_map(|(index, found)| {
                let position = kernel.position(index);
                let expected =
                    nearest_f64(&point.evaluate(&export.value[position], &region.symbols)?);
                suspect(position, &inputs, expected, found, scalar)
            });
        entries.collect()
    };
    spread((0..FAR_POINTS).flat_map(|_| limits::bounded(|| Ok(at_a_point()))).flatten().collect())
}

fn suspect(
    position: (usize, usize),
    inputs: &[f64],
    expected: f64,
    found: f64,
    scalar: FloatType,
) -> Option<Worst> {
    let ulp: f64 = (found - expected).abs() / scalar.ulp(expected);
    let is_normal =
        scalar.round(expected).is_finite() && expected.abs() > f64::from(f32::MIN_POSITIVE);
    (is_normal && (LEAST_LOSS..f64::INFINITY).contains(&ulp)).then(|| Worst {
        position,
        ulp,
        inputs: inputs.to_vec(),
        expected,
        found,
        ..Worst::default()
    })
}

fn spread(all: Vec<Worst>) -> Vec<Worst> {
    let step: usize = all.len().div_ceil(MOST_SUSPECTS).max(1);
    all.into_iter().step_by(step).collect()
}

/// The suspect that is farthest beyond what rounding the arguments would explain, if it is far
/// beyond.
pub fn worst(
    export: &Export,
    kernel: &Kernel,
    suspects: Vec<Worst>,
    scalar: FloatType,
) -> Option<Worst> {
    let excesses = suspects.into_iter().filter_map(|suspect| {
        let entry: &Ratio = &export.value[suspect.position];
        let (_, condition) = value_and_condition(export, kernel, entry, &suspect.inputs)?;
        Some(((suspect.found - suspect.expected).abs() / (scalar.epsilon() * condition), suspect))
    });
    let losses = excesses.filter(|(excess, _)| *excess > LEAST_LOSS);
    losses.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, suspect)| suspect)
}

/// Whether a change in the last bit of the arguments could make the entry's divisor zero.
pub fn is_at_a_pole(export: &Export, kernel: &Kernel, at: &NotFinite, scalar: FloatType) -> bool {
    let divisor = Ratio::from(export.value[at.position].denominator().clone());
    value_and_condition(export, kernel, &divisor, &at.inputs)
        .is_some_and(|(value, condition)| scalar.epsilon() * condition > value.abs())
}

/// A value, and how far it can move for each relative change in all its arguments. `None` on the
/// edge of the values that it has.
fn value_and_condition(
    export: &Export,
    kernel: &Kernel,
    entry: &Ratio,
    inputs: &[f64],
) -> Option<(f64, f64)> {
    let symbols = &kernel.forms.region.symbols;
    let nudge = exact(f64::EPSILON);
    let value = |moved: Option<usize>| {
        let arguments = export.arguments.iter().zip(inputs).enumerate();
        let mut point = Point::from_iter(arguments.map(|(index, (&var, &input))| {
            let input = exact(input);
            (var, if moved == Some(index) { &input + &(&input * &nudge) } else { input })
        }));
        point.evaluate(entry, symbols)
    };

    let both = || {
        let unmoved = value(None)?;
        let change =
            |index| Some(nearest_f64(&(&value(Some(index))? - &unmoved)).abs() / f64::EPSILON);
        Some((nearest_f64(&unmoved), (0..inputs.len()).map(change).sum::<Option<f64>>()?))
    };
    limits::bounded(|| Ok(both())).ok()?
}

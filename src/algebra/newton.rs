//! Moves a point onto the equations of a domain, by Newton's method.

use super::evaluate::Interval;
use super::numeric::dot;
use super::{Floats, Orthogonalised, Point, Ratio, Signs, Symbols, Var, exact, nearest_f64};

/// From far away, each step only halves the distance.
const STEPS: usize = 100;
/// The slopes are good to about 30 bits, and each exact step gains that many.
const EXACT_STEPS: usize = 9;

/// A refined point is taken to be right to this many bits.
const REFINED_BITS: u32 = 200;
/// Rounding the coordinates alone can leave a gap of this many times the error of evaluating it.
const GAP_IN_ERRORS: f64 = 4.0;
/// With less than this share of its gradient left, an equation follows from the earlier ones.
const DEPENDENT: f64 = 1e-7;

pub struct Equations<'a> {
    /// Each is zero on the domain.
    pub values: Vec<&'a Ratio>,
    pub symbols: &'a Symbols,
}

impl Equations<'_> {
    /// Moves only these variables. False if that finds no solution.
    pub fn project(&self, point: &mut Floats, moving: &[Var]) -> bool {
        for _ in 0..STEPS {
            let gaps =
                Vec::from_iter(self.values.iter().map(|value| point.evaluate(value, self.symbols)));
            if gaps.iter().any(|gap| !gap.value.is_finite()) {
                return false;
            }
            if gaps.iter().all(|gap| gap.value.abs() <= GAP_IN_ERRORS * gap.error) {
                return true;
            }

            let step: Vec<f64> = self.step(point, moving, gaps.iter().map(|gap| gap.value));
            if step.iter().all(|change| *change == 0.0) {
                return false;
            }

            for (&var, change) in moving.iter().zip(step) {
                point.assign(var, point.get(var).unwrap_or(f64::NAN) + change);
            }
        }

        false
    }

    /// A projected point, refined until the equations hold to as many bits as a root is taken to.
    pub fn refined(&self, point: &Floats) -> Option<Point> {
        let holds = |point: &mut Point| {
            self.values.iter().all(|value| {
                point
                    .evaluate(value, self.symbols)
                    .is_some_and(|gap| Signs::of(&gap) == Signs::ZERO)
            })
        };
        if holds(&mut point.exact()) {
            return Some(point.exact());
        }

        let (moving, mut values): (Vec<Var>, Vec<_>) =
            point.assigned().map(|(var, value)| (var, exact(value))).unzip();
        for _ in 0..EXACT_STEPS {
            let mut current: Point = moving.iter().copied().zip(values.iter().cloned()).collect();
            let gaps = self
                .values
                .iter()
                .map(|value| Some(nearest_f64(&current.evaluate(value, self.symbols)?)));
            let step: Vec<f64> =
                self.step(point, &moving, gaps.collect::<Option<Vec<f64>>>()?.into_iter());
            for (value, change) in values.iter_mut().zip(step) {
                *value += exact(Some(change).filter(|change| change.is_finite())?);
            }
        }

        let intervals =
            values.into_iter().map(|value| Interval::to_bits(value, REFINED_BITS).guessed());
        let mut refined: Point = moving.into_iter().zip(intervals).collect();
        holds(&mut refined).then_some(refined)
    }

    /// The shortest move that would close the gaps if the equations were linear.
    fn step(&self, point: &Floats, moving: &[Var], gaps: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut gradients = Orthogonalised::default();
        let mut step: Vec<f64> = vec![0.0; moving.len()];
        for (value, gap) in self.values.iter().zip(gaps) {
            let gradient: Vec<f64> =
                moving.iter().map(|&var| self.slope(value, point, var)).collect();
            if gradients.push(&gradient, DEPENDENT).is_ok() {
                // Moving this way leaves the earlier equations as they are.
                let direction = &gradients.basis[gradients.basis.len() - 1];
                let distance = -(gap + dot(&gradient, &step)) / dot(&gradient, direction);
                step.iter_mut().zip(direction).for_each(|(entry, unit)| *entry += distance * unit);
            }
        }

        step
    }

    fn slope(&self, value: &Ratio, point: &Floats, var: Var) -> f64 {
        let (mut moved, place) = (point.clone(), point.get(var).unwrap_or(f64::NAN));
        let largest = point.assigned().map(|each| each.1.abs()).fold(1e-30, f64::max);
        let reach = 1e-5 * place.abs().max(1e-3 * largest);
        let [below, above] = [place - reach, place + reach].map(|place| {
            moved.assign(var, place);
            moved.evaluate(value, self.symbols).value
        });
        (above - below) / (2.0 * reach)
    }
}

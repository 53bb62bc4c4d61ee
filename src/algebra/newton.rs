//! Moves a point onto the equations of a domain, by Newton's method.

use super::evaluate::Interval;
use super::numeric::dot;
use super::{
    Floats, Orthogonalised, Point, Ratio, Rational, Signs, Symbols, Var, exact, nearest_f64,
};
use std::collections::BTreeSet;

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
    /// The free variables of each.
    vars: Vec<BTreeSet<Var>>,
    spheres: Vec<Sphere>,
    symbols: &'a Symbols,
}

/// An equation that fixes a length, as of a unit vector or a column of a rotation.
struct Sphere {
    vars: Vec<Var>,
    radius: f64,
}

impl Sphere {
    fn of(value: &Ratio) -> Option<Self> {
        let (constants, squares): (Vec<_>, Vec<_>) =
            value.numerator().terms().iter().partition(|(monomial, _)| monomial.is_one());
        let ((_, constant), (_, weight)) = (constants.first()?, squares.first()?);
        let vars = squares.iter().map(|(monomial, coefficient)| {
            let (var, exponent) = monomial.powers().next()?;
            (exponent == 2 && monomial.total_degree() == 2 && coefficient == weight).then_some(var)
        });
        let radius = (-nearest_f64(&Rational::new(constant.clone(), weight.clone()))).sqrt();
        Some(Self { vars: vars.collect::<Option<_>>()?, radius }).filter(|_| radius.is_normal())
    }
}

impl<'a> Equations<'a> {
    pub fn new(values: Vec<&'a Ratio>, symbols: &'a Symbols) -> Self {
        let vars = values.iter().map(|&value| symbols.free_in([value])).collect();
        let spheres = values.iter().filter_map(|value| Sphere::of(value)).collect();
        Self { values, vars, spheres, symbols }
    }

    pub fn vars(&self) -> BTreeSet<Var> {
        self.vars.iter().flatten().copied().collect()
    }

    /// Moves only these variables. False if that finds no solution.
    pub fn project(&self, point: &mut Floats, moving: &[Var]) -> bool {
        // Starting on each sphere, and never stepping far off it, saves dozens of halvings.
        let mut longest: Vec<f64> = vec![f64::INFINITY; moving.len()];
        for Sphere { vars, radius } in &self.spheres {
            let place = |var: &Var| moving.iter().position(|other| other == var);
            let Some(places) = vars.iter().map(place).collect::<Option<Vec<usize>>>() else {
                continue;
            };
            let vector = Vec::from_iter(vars.iter().filter_map(|&var| point.get(var)));
            let length = dot(&vector, &vector).sqrt();
            for (&place, entry) in places.iter().zip(&vector) {
                point.assign(moving[place], entry / length * radius);
                longest[place] = *radius;
            }
        }

        for _ in 0..STEPS {
            let gaps = self.values.iter().map(|value| point.evaluate(value, self.symbols));
            let open = gaps.map(|gap| {
                if gap.value.abs() <= GAP_IN_ERRORS * gap.error { 0.0 } else { gap.value }
            });
            let gaps: Vec<f64> = open.collect();
            if gaps.iter().any(|gap| !gap.is_finite()) {
                return false;
            }
            if gaps.iter().all(|gap| *gap == 0.0) {
                return true;
            }

            // No step is left once only dependent equations are open, as `det(R) = 1` is at a mirror.
            let step: Vec<f64> = self.step(point, moving, &gaps);
            if step.iter().all(|change| *change == 0.0) {
                return false;
            }

            let shares = longest.iter().zip(&step).map(|(longest, change)| longest / change.abs());
            let share: f64 = shares.fold(1.0, f64::min);
            for (&var, change) in moving.iter().zip(step) {
                point.assign(var, point.get(var).unwrap_or(f64::NAN) + share * change);
            }
        }

        false
    }

    /// Takes a projected point to the floats nearest to a solution, by one step from exact gaps.
    pub fn polish(&self, point: &mut Floats) -> Option<()> {
        let moving = Vec::from_iter(self.vars());
        let step: Vec<f64> = self.step(point, &moving, &self.gaps(&mut point.exact())?);
        for (var, change) in moving.into_iter().zip(step) {
            point.assign(var, Some(point.get(var)? + change).filter(|value| value.is_finite())?);
        }
        Some(())
    }

    /// Whether each gap is no more than this relative error in the coordinates could leave.
    pub fn hold_within(&self, point: &Floats, error: f64) -> bool {
        let errors = point.assigned().map(|(var, value)| (var, error * value.abs())).collect();
        let mut blurred: Floats = point.clone().blurred(errors);
        let mut gaps = self.values.iter().map(|value| blurred.evaluate(value, self.symbols));
        gaps.all(|gap| gap.value.abs() <= gap.error)
    }

    fn gaps(&self, point: &mut Point) -> Option<Vec<f64>> {
        let gap = |value: &&Ratio| Some(nearest_f64(&point.evaluate(value, self.symbols)?));
        self.values.iter().map(gap).collect()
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
            let step: Vec<f64> = self.step(point, &moving, &self.gaps(&mut current)?);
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
    fn step(&self, point: &Floats, moving: &[Var], gaps: &[f64]) -> Vec<f64> {
        let mut gradients = Orthogonalised::default();
        let mut step: Vec<f64> = vec![0.0; moving.len()];
        for ((value, vars), gap) in self.values.iter().zip(&self.vars).zip(gaps) {
            let slope =
                |var: &Var| if vars.contains(var) { self.slope(value, point, *var) } else { 0.0 };
            let gradient: Vec<f64> = moving.iter().map(slope).collect();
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

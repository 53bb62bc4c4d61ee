//! Seeded points of a domain.

use super::{Constraint, Point, Poly, Ratio, Rational, Signs, Symbols, Var, exact, nearest_f64};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Elimination can square the number of bounds at each step. Rejection covers those dropped.
const MAX_IMPLIED_BOUNDS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// Numbers that a reader can check in their head.
    Small,
    /// `f32` values across seven orders of magnitude.
    Single,
    /// The same with every bit of an `f64`.
    Double,
}

/// `slope * var + offset` is not negative.
struct Bound {
    slope: Ratio,
    offset: Ratio,
}

pub struct Sampler<'a> {
    symbols: &'a Symbols,
    constraints: Vec<&'a Constraint>,
    /// Each variable, with its bounds in terms of the earlier ones.
    plan: Vec<(Var, Vec<Bound>)>,
    random: Rng,
}

impl<'a> Sampler<'a> {
    /// Samples `vars`, and every variable that the constraints tie to them.
    pub fn new(all: &'a [Constraint], mut vars: BTreeSet<Var>, symbols: &'a Symbols, seed: u64) -> Self {
        let mut unrelated: Vec<(&Constraint, BTreeSet<Var>)> =
            all.iter().map(|each| (each, symbols.free_in([&each.value]))).collect();
        let mut constraints: Vec<&Constraint> = Vec::new();
        while let Some(index) = unrelated.iter().position(|each| !each.1.is_disjoint(&vars)) {
            let (constraint, mentioned) = unrelated.remove(index);
            constraints.push(constraint);
            vars.extend(mentioned);
        }
        let plan: Vec<(Var, Vec<Bound>)> = plan(&constraints, &vars, symbols);
        Self { symbols, constraints, plan, random: Rng::with_seed(seed) }
    }

    /// One draw, or `None` if it falls outside the domain.
    pub fn attempt(&mut self, spread: Spread) -> Option<Point> {
        let mut point: Point = Point::default();
        for (var, bounds) in &self.plan {
            let (mut low, mut high): (Option<Rational>, Option<Rational>) = (None, None);
            for bound in bounds {
                let slope: Rational = point.evaluate(&bound.slope, self.symbols)?;
                if slope.is_zero() {
                    continue;
                }
                let edge: Rational = -point.evaluate(&bound.offset, self.symbols)? / &slope;
                if slope.is_negative() {
                    high = high.into_iter().chain([edge]).min();
                } else {
                    low = low.max(Some(edge));
                }
            }
            let value: Rational = match spread {
                Spread::Small => small(&mut self.random, low, high),
                _ => {
                    let wide: f64 =
                        wide(&mut self.random, low.as_ref().map(nearest_f64), high.as_ref().map(nearest_f64));
                    let rounded: f64 = if spread == Spread::Single { f64::from(wide as f32) } else { wide };
                    rounded.is_finite().then(|| exact(rounded))?
                }
            };
            point.assign(*var, value);
        }
        let inside: bool = self.constraints.iter().all(|each| each.holds_at(&mut point, self.symbols) == Some(true));
        inside.then_some(point)
    }
}

/// Fourier-Motzkin elimination from the last variable, so that early draws leave room for later ones.
fn plan(constraints: &[&Constraint], vars: &BTreeSet<Var>, symbols: &Symbols) -> Vec<(Var, Vec<Bound>)> {
    let oriented = constraints.iter().filter(|each| each.allowed != Signs::NOT_ZERO).filter_map(|each| {
        let value: Ratio = symbols.release(&each.value, |_| true)?;
        Some(if each.allowed.allows(Signs::NEGATIVE) { -&value } else { value })
    });
    let mut pool: Vec<Ratio> = oriented.collect();
    let mut plan: Vec<(Var, Vec<Bound>)> = Vec::new();
    for &var in vars.iter().rev() {
        let mine = pool.extract_if(.., |value| symbols.free_in([&*value]).contains(&var));
        let linear = mine.filter(|value| {
            value.numerator().degree(var) == 1 && value.denominator().degree(var) == 0 && !symbols.hides(value, var)
        });
        let bounds: Vec<Bound> = linear
            .filter_map(|value| {
                let part = |degree: u32| -> Option<Ratio> {
                    let coefficient: Poly = value.numerator().coefficient(var, degree);
                    Ratio::new(&coefficient, value.denominator())
                };
                Some(Bound { slope: part(1)?, offset: part(0)? })
            })
            .collect();
        let sloping = |signs: Signs| {
            bounds.iter().filter(move |bound| bound.slope.as_constant().is_some_and(|slope| Signs::of(&slope) == signs))
        };
        let pairs = sloping(Signs::POSITIVE).flat_map(|low| sloping(Signs::NEGATIVE).map(move |high| (low, high)));
        pool.extend(
            pairs
                .take(MAX_IMPLIED_BOUNDS)
                .map(|(low, high)| &(&low.slope * &high.offset) - &(&high.slope * &low.offset)),
        );
        plan.push((var, bounds));
    }
    plan.reverse();
    plan
}

fn small(random: &mut Rng, low: Option<Rational>, high: Option<Rational>) -> Rational {
    let step: Rational = match random.u8(..10) {
        0 => Rational::zero(),
        1 => Rational::new(1, 2),
        _ => random.i64(1..=4).into(),
    };
    match (low, high) {
        (Some(low), Some(high)) => {
            let whole: Rational = Rational::from(low.floor()) + step;
            if low < whole && whole < high { whole } else { (high - &low) * Rational::new(random.i64(0..=4), 4) + low }
        }
        (Some(low), None) => low + step,
        (None, Some(high)) => high - step,
        (None, None) => {
            if random.bool() {
                step
            } else {
                -step
            }
        }
    }
}

/// Uses no function of the platform's maths library, so a seed gives the same draws everywhere.
fn wide(random: &mut Rng, low: Option<f64>, high: Option<f64>) -> f64 {
    let mut magnitude = |lowest: i32, highest: i32| (1.0 + random.f64()) * 2f64.powi(random.i32(lowest..=highest));
    let (gap, fraction): (f64, f64) = (magnitude(-10, 13), magnitude(-12, -2));
    // Far from zero a small gap would round away.
    let beyond = |edge: f64| gap.max(edge.abs() * fraction / 16.0);
    match (low, high) {
        (Some(low), Some(high)) => match random.u8(..6) {
            0 => low + (high - low) * fraction,
            1 => high - (high - low) * fraction,
            _ => low + (high - low) * random.f64(),
        },
        (Some(low), None) => low + beyond(low),
        (None, Some(high)) => high - beyond(high),
        (None, None) => {
            if random.bool() {
                gap
            } else {
                -gap
            }
        }
    }
}

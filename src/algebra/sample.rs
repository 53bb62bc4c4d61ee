//! Seeded points of a domain.

use super::newton::Equations;
use super::{
    Constraint, FloatType, Floats, Interval, Point, Poly, Ratio, Rational, Signs, Symbols, Var,
};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// Elimination can square the number of bounds at each step. Rejection covers those dropped.
const MAX_IMPLIED_BOUNDS: usize = 64;
/// Powers of two, which reach from below 1e-6 to above 1e8.
const WIDE: RangeInclusive<i32> = -20..=26;
/// Enough to find the three columns of a rotation in most draws.
const RETRIES_AT_AN_EQUATION: usize = 200;
/// A bound that holds pi or a function is right to this many bits, and has more.
const IRRATIONAL_BITS: u32 = 200;
const MODERATE: RangeInclusive<i32> = -2..=2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// Magnitudes from 1/4 to 8.
    Moderate,
    /// Magnitudes from 1e-6 to 1e8, each drawn on its own.
    Wide,
    /// Values that are equal or nearly equal to one another, or close to their bounds.
    Clustered,
    /// Halves and whole numbers, whose sums are exact, and often a closed end.
    Round,
}

/// `slope * var + offset` is not negative.
struct Bound {
    slope: Ratio,
    offset: Ratio,
}

pub struct Sampler<'a> {
    symbols: &'a Symbols,
    constraints: Vec<&'a Constraint>,
    /// The shortest first, since most draws that fail break a simple one.
    inequalities: Vec<&'a Constraint>,
    /// Each variable, with its bounds in terms of the earlier ones.
    plan: Vec<(Var, Vec<Bound>)>,
    equations: Equations<'a>,
    /// The variables in the equations.
    tied: BTreeSet<Var>,
    random: Rng,
}

impl<'a> Sampler<'a> {
    /// Samples `vars`, and every variable that the constraints tie to them.
    pub fn new(
        all: &'a [Constraint],
        mut vars: BTreeSet<Var>,
        symbols: &'a Symbols,
        seed: u64,
    ) -> Self {
        let tied: Vec<usize> = Constraint::tied_to(all, &mut vars, symbols);
        let mut constraints: Vec<&'a Constraint> =
            tied.into_iter().map(|index| &all[index]).collect();
        constraints.sort();

        let plan: Vec<(Var, Vec<Bound>)> = plan(&constraints, &vars, symbols);
        let zeros = constraints.iter().filter(|each| each.allowed == Signs::ZERO);
        let equations = Equations::new(zeros.map(|each| &each.value).collect(), symbols);
        let tied = equations.vars();
        let mut inequalities = constraints.clone();
        inequalities.retain(|each| each.allowed != Signs::ZERO);
        inequalities.sort_by_key(|each| symbols.written_size(&each.value));
        Self {
            symbols,
            constraints,
            inequalities,
            plan,
            equations,
            tied,
            random: Rng::with_seed(seed),
        }
    }

    pub fn constraints(&self) -> &[&'a Constraint] {
        &self.constraints
    }

    /// One draw of numbers that a reader can check in their head, or `None` if it falls outside.
    /// Where the numbers so far miss an equation, the last few are drawn again.
    pub fn small(&mut self) -> Option<Point> {
        let mut values: Vec<(Var, Interval)> = Vec::new();
        let mut retries = 0..RETRIES_AT_AN_EQUATION;
        while let Some((var, bounds)) = self.plan.get(values.len()) {
            let mut point = Point::from_iter(values.iter().cloned());
            let [low, high] = exact_bounds(bounds, &mut point, self.symbols)?;
            let value = match self.tied.contains(var) && (low.is_none() || low != high) {
                true if self.random.u8(..4) > 0 => on_unit_vectors(&mut self.random),
                _ => small(&mut self.random, low, high),
            };
            // A long number comes from an irrational bound, which it only stands for.
            let value =
                match value.denominator_ref().significant_bits() > u64::from(IRRATIONAL_BITS) {
                    true => Interval::to_bits(value, IRRATIONAL_BITS).guessed(),
                    false => value.into(),
                };
            point.assign(*var, value.clone());
            values.push((*var, value));

            let is_missed = |equation: &&Ratio| {
                self.symbols.free_in([*equation]).last() == Some(var)
                    && point.evaluate(equation, self.symbols).is_none_or(|gap| !gap.is_zero())
            };
            if self.equations.values.iter().any(is_missed) {
                retries.next()?;
                values.truncate(values.len().saturating_sub(self.random.usize(1..=3)));
            }
        }

        let mut point = Point::from_iter(values);
        let holds = |each: &&Constraint| each.holds_at(&mut point, self.symbols) == Some(true);
        self.constraints.iter().all(holds).then_some(point)
    }

    /// One draw with each value passed through `round`, or `None` if it falls outside.
    pub fn floats(&mut self, spread: Spread, round: impl Fn(f64) -> f64) -> Option<Floats> {
        self.floats_from(Floats::default(), spread, round)
    }

    /// One draw for code to take. Each coordinate is one rounding from a point that meets the
    /// equations exactly.
    pub fn rounded(&mut self, spread: Spread, scalar: FloatType) -> Option<Floats> {
        let mut point: Floats = self.floats(spread, |value| scalar.round(value))?;
        // The few roundings that projecting leaves in f64 are far below one of f32.
        if scalar == FloatType::F32 || self.tied.is_empty() {
            return Some(point);
        }
        self.equations.polish(&mut point)?;
        self.contains(&mut point).then_some(point)
    }

    /// Whether it meets the inequalities, and the equations to within a rounding.
    pub fn admits(&self, point: &mut Floats, scalar: FloatType) -> bool {
        self.contains(point) && self.equations.hold_within(point, scalar.epsilon() / 2.0)
    }

    /// Whether an equation holds the variable, so that it cannot move on its own.
    pub fn is_tied(&self, var: Var) -> bool {
        self.tied.contains(&var)
    }

    /// A draw as exact numbers. Floats only come near an equation, so it is refined first.
    pub fn exactly(&self, point: &Floats) -> Option<Point> {
        self.equations.refined(point)
    }

    /// Draws only the variables that have no value yet.
    pub fn floats_from(
        &mut self,
        mut point: Floats,
        spread: Spread,
        round: impl Fn(f64) -> f64,
    ) -> Option<Floats> {
        let mut moving: Vec<Var> = Vec::new();
        for (var, bounds) in &self.plan {
            if point.get(*var).is_some() {
                continue;
            }
            moving.extend(self.is_tied(*var).then_some(*var));

            let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
            for bound in bounds {
                let slope: f64 = point.evaluate(&bound.slope, self.symbols).value;
                let edge = 0.0 - point.evaluate(&bound.offset, self.symbols).value / slope;
                if slope > 0.0 {
                    low = low.max(edge);
                } else if slope < 0.0 {
                    high = high.min(edge);
                }
            }

            let value: f64 = round(Draw(&mut self.random).value(spread, low, high, &point));
            if !value.is_finite() {
                return None;
            }
            point.assign(*var, value + 0.0);
        }

        if !moving.is_empty() && !self.equations.project(&mut point, &moving) {
            return None;
        }
        for var in moving {
            point
                .assign(var, Some(round(point.get(var)?) + 0.0).filter(|value| value.is_finite())?);
        }
        self.contains(&mut point).then_some(point)
    }

    /// Whether it meets the inequalities. Floats decide what they can, and exact arithmetic the
    /// rest.
    pub fn contains(&self, point: &mut Floats) -> bool {
        self.inequalities.iter().all(|each| {
            match point.evaluate(&each.value, self.symbols).sign() {
                Some(sign) => sign.within(each.allowed),
                None => each.holds_at(&mut point.exact(), self.symbols) == Some(true),
            }
        })
    }
}

/// Fourier-Motzkin elimination from the last variable, so that early draws leave room for later
/// ones.
fn plan(
    constraints: &[&Constraint],
    vars: &BTreeSet<Var>,
    symbols: &Symbols,
) -> Vec<(Var, Vec<Bound>)> {
    let mut pool: Vec<Ratio> = Vec::new();
    for each in constraints {
        let Some(value) = symbols.release(&each.value, |_| true) else { continue };
        pool.extend((!each.allowed.allows(Signs::POSITIVE)).then(|| -&value));
        pool.extend((!each.allowed.allows(Signs::NEGATIVE)).then_some(value));
    }

    let mut plan: Vec<(Var, Vec<Bound>)> = Vec::new();
    for &var in vars.iter().rev() {
        let mine = pool.extract_if(.., |value| symbols.free_in([&*value]).contains(&var));
        let linear = mine.filter(|value| {
            value.numerator().degree(var) == 1
                && value.denominator().degree(var) == 0
                && !symbols.hides(value, var)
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
            bounds.iter().filter(move |bound| {
                bound.slope.as_constant().is_some_and(|slope| Signs::of(&slope) == signs)
            })
        };
        let pairs = sloping(Signs::POSITIVE)
            .flat_map(|low| sloping(Signs::NEGATIVE).map(move |high| (low, high)));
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

/// The highest lower bound and the lowest upper one. `None` if a bound is undefined.
fn exact_bounds(
    bounds: &[Bound],
    point: &mut Point,
    symbols: &Symbols,
) -> Option<[Option<Rational>; 2]> {
    let (mut low, mut high): (Option<Rational>, Option<Rational>) = (None, None);
    for bound in bounds {
        let slope = point.evaluate(&bound.slope, symbols)?;
        if slope.is_zero() {
            continue;
        }
        let edge = -point.evaluate(&bound.offset, symbols)? / &slope;
        if slope.is_negative() {
            high = high.into_iter().chain([edge]).min();
        } else {
            low = low.max(Some(edge));
        }
    }
    Some([low, high])
}

/// A coordinate of one of the simplest unit vectors that have rational coordinates.
fn on_unit_vectors(random: &mut Rng) -> Rational {
    const SIZES: [(i64, i64); 10] =
        [(0, 1), (0, 1), (0, 1), (1, 1), (1, 1), (3, 5), (4, 5), (1, 3), (2, 3), (1, 2)];
    let (above, below) = SIZES[random.usize(..SIZES.len())];
    Rational::new(if random.bool() { above } else { -above }, below)
}

fn small(random: &mut Rng, low: Option<Rational>, high: Option<Rational>) -> Rational {
    let step: Rational = match random.u8(..10) {
        0 => Rational::zero(),
        1 => Rational::new(1, 2),
        _ => random.i64(1..=4).into(),
    };
    match (low, high) {
        (Some(low), Some(high)) => {
            let whole = Rational::from(low.floor()) + step;
            if low < whole && whole < high {
                whole
            } else {
                (high - &low) * Rational::new(random.i64(0..=4), 4) + low
            }
        }
        (Some(low), None) => low + step,
        (None, Some(high)) => high - step,
        (None, None) if random.bool() => step,
        (None, None) => -step,
    }
}

/// Uses no function of the platform's maths library, so a seed gives the same draws everywhere.
struct Draw<'a>(&'a mut Rng);

impl Draw<'_> {
    fn magnitude(&mut self, exponents: RangeInclusive<i32>) -> f64 {
        (1.0 + self.0.f64()) * 2f64.powi(self.0.i32(exponents))
    }

    fn either_sign(&mut self, size: f64) -> f64 {
        if self.0.bool() { size } else { -size }
    }

    fn value(&mut self, spread: Spread, low: f64, high: f64, earlier: &Floats) -> f64 {
        let gap: f64 = match spread {
            Spread::Moderate => self.magnitude(MODERATE),
            Spread::Wide | Spread::Clustered => self.magnitude(WIDE),
            Spread::Round => f64::from(self.0.u8(..=8)) / 2.0,
        };
        let sliver: f64 = self.magnitude(-24..=-3);

        let count = earlier.assigned().len();
        let unbounded: f64 = match spread {
            Spread::Clustered if count > 0 && self.0.u8(..8) > 0 => {
                let other: f64 =
                    earlier.assigned().nth(self.0.usize(..count)).map_or(gap, |other| other.1);
                let other: f64 = if self.0.u8(..8) == 0 { -other } else { other };
                if self.0.u8(..6) == 0 { other } else { other * (1.0 + self.either_sign(sliver)) }
            }
            _ => self.either_sign(gap),
        };

        let is_enclosed = (high - low).is_finite();
        if (low..=high).contains(&unbounded) && (!is_enclosed || spread != Spread::Moderate) {
            return unbounded;
        }

        // Far from zero, a small gap would round away.
        let beyond = |edge: f64| match spread {
            Spread::Moderate => gap.max(edge.abs() * gap / 16.0),
            Spread::Wide => gap.max(edge.abs() * sliver),
            Spread::Clustered if edge != 0.0 => edge.abs() * sliver,
            Spread::Clustered | Spread::Round => gap,
        };

        if !is_enclosed {
            return if low.is_finite() { low + beyond(low) } else { high - beyond(high) };
        }

        let share: f64 = match (spread, self.0.u8(..4)) {
            (Spread::Round, _) => f64::from(self.0.u8(..=4)) / 4.0,
            (Spread::Wide | Spread::Clustered, 0) => sliver,
            (Spread::Wide | Spread::Clustered, 1) => 1.0 - sliver,
            _ => self.0.f64(),
        };
        low + (high - low) * share
    }
}

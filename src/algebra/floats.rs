//! Values at a point in f64, each with a bound on its error. They steer searches, and prove
//! nothing.

use super::{
    Function, Integer, Kind, Point, Poly, Ratio, Signs, Symbol, Symbols, Var, budget, exact,
    nearest_f64,
};
use fastrand::Rng;
use std::collections::BTreeMap;

/// A value must be this many times its error to have a sign, which covers the errors of second
/// order.
const MARGIN: f64 = 1_024.0;

/// The value is NaN where it is undefined, or too uncertain to use.
#[derive(Clone, Copy, Debug)]
pub struct Approximate {
    pub value: f64,
    pub error: f64,
}

impl Approximate {
    pub const UNKNOWN: Self = Self::exactly(f64::NAN);

    pub const fn exactly(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    /// `None` if rounding could have decided it.
    pub fn sign(self) -> Option<Signs> {
        if self.value == 0.0 && self.error == 0.0 {
            return Some(Signs::ZERO);
        }
        let is_clear = self.value.is_finite() && self.value.abs() > MARGIN * self.error;
        is_clear.then_some(if self.value < 0.0 { Signs::NEGATIVE } else { Signs::POSITIVE })
    }

    fn times(self, other: Self) -> Self {
        let value = self.value * other.value;
        // A product that underflows is not exactly zero.
        let floor: f64 =
            if self.value == 0.0 || other.value == 0.0 { 0.0 } else { f64::MIN_POSITIVE };
        let carried =
            self.error * (other.value.abs() + other.error) + self.value.abs() * other.error;
        Self { value, error: carried + value.abs() * f64::EPSILON + floor }
    }

    /// The divisor must be `margin` times its error.
    fn over(self, divisor: Self, margin: f64) -> Self {
        let size = divisor.value.abs();
        if !(size.is_finite() && size > margin * divisor.error) {
            return Self::UNKNOWN;
        }
        let value = 1.0 / divisor.value;
        self.times(Self {
            value,
            error: value.abs() * (f64::EPSILON + divisor.error / (size - divisor.error)),
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Floats {
    free: BTreeMap<Var, f64>,
    functions: BTreeMap<Var, Approximate>,
    /// Gives each other variable an arbitrary value of its own.
    seed: Option<u64>,
    /// The errors that free variables are taken to have.
    blur: BTreeMap<Var, f64>,
}

impl FromIterator<(Var, f64)> for Floats {
    fn from_iter<I: IntoIterator<Item = (Var, f64)>>(values: I) -> Self {
        Self { free: values.into_iter().collect(), ..Self::default() }
    }
}

impl Floats {
    pub fn assign(&mut self, var: Var, value: f64) {
        self.free.insert(var, value);
        self.functions.clear();
    }

    pub fn get(&self, var: Var) -> Option<f64> {
        self.free.get(&var).copied()
    }

    pub fn assigned(&self) -> impl ExactSizeIterator<Item = (Var, f64)> + '_ {
        self.free.iter().map(|(&var, &value)| (var, value))
    }

    pub fn filled_from(self, seed: u64) -> Self {
        Self { seed: Some(seed), functions: BTreeMap::new(), ..self }
    }

    pub fn blurred(self, blur: BTreeMap<Var, f64>) -> Self {
        Self { blur, functions: BTreeMap::new(), ..self }
    }

    pub fn exact(&self) -> Point {
        self.free.iter().map(|(&var, &value)| (var, exact(value))).collect()
    }

    pub fn evaluate(&mut self, value: &Ratio, symbols: &Symbols) -> Approximate {
        let above: Approximate = self.poly(value.numerator(), symbols);
        if value.denominator().is_one() {
            return above;
        }
        // A blurred point asks how large the error can be, and not for a sign.
        let margin: f64 = if self.blur.is_empty() { MARGIN } else { 2.0 };
        above.over(self.poly(value.denominator(), symbols), margin)
    }

    fn poly(&mut self, poly: &Poly, symbols: &Symbols) -> Approximate {
        budget::spend(1 + poly.terms().len() / 2);
        let mut sum = Approximate::exactly(0.0);
        for (monomial, coefficient) in poly.terms() {
            let mut term = Approximate::exactly(float(coefficient));
            for (var, exponent) in monomial.powers() {
                let factor: Approximate = self.var(var, symbols);
                term = (0..exponent).fold(term, |product, _| product.times(factor));
            }
            sum.value += term.value;
            sum.error += term.error + (sum.value.abs() + term.value.abs()) * f64::EPSILON;
        }
        sum
    }

    fn var(&mut self, var: Var, symbols: &Symbols) -> Approximate {
        match symbols.get(var) {
            Symbol::Free => {
                let arbitrary = || Some(arbitrary(self.seed?, var));
                Approximate {
                    value: self.get(var).or_else(arbitrary).unwrap_or(f64::NAN),
                    error: self.blur.get(&var).copied().unwrap_or(0.0),
                }
            }
            Symbol::Pi => Approximate { value: std::f64::consts::PI, error: f64::EPSILON },
            Symbol::Apply(function, argument) => {
                if let Some(&known) = self.functions.get(&var) {
                    return known;
                }
                let value: Approximate = apply(*function, self.evaluate(argument, symbols));
                self.functions.insert(var, value);
                value
            }
        }
    }
}

fn float(integer: &Integer) -> f64 {
    integer.to_i64().map_or_else(|| nearest_f64(&integer.clone().into()), |small| small as f64)
}

fn arbitrary(seed: u64, var: Var) -> f64 {
    let mut random = Rng::with_seed(seed << 16 | u64::from(var.0));
    let size = (1.0 + random.f64()) * 2f64.powi(random.i32(-5..5));
    if random.bool() { size } else { -size }
}

fn apply(function: Function, argument: Approximate) -> Approximate {
    let (rules, value) = (function.rules(), function.of(argument.value));
    match (rules.kind, argument.sign()) {
        (Kind::Identity, _) => argument,
        (_, Some(Signs::ZERO)) | (Kind::Step, Some(_)) => Approximate::exactly(value),
        (Kind::Step | Kind::Root, None) => Approximate::UNKNOWN,
        (Kind::Root | Kind::Wave | Kind::Tangent, _) => {
            // The error itself stands in for the slope where that vanishes.
            let slope = (rules.float_slope)(argument.value).abs();
            let slope: f64 = if rules.kind == Kind::Wave { slope + argument.error } else { slope };
            Approximate { value, error: argument.error * slope + 2.0 * value.abs() * f64::EPSILON }
        }
    }
}

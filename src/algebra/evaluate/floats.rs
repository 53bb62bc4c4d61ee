//! A point with f64 coordinates. Its values are quick to find and steer searches, but prove
//! nothing.

use super::{Estimate, Evaluation, Model, Point, VarMap, exact};
use crate::algebra::{Ratio, Symbols, Var};
use fastrand::Rng;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Floats {
    free: VarMap<f64>,
    functions: VarMap<Estimate>,
    /// Gives each other variable an arbitrary value of its own.
    seed: Option<u64>,
    /// The absolute errors that free variables are taken to have.
    errors: BTreeMap<Var, f64>,
}

impl FromIterator<(Var, f64)> for Floats {
    fn from_iter<I: IntoIterator<Item = (Var, f64)>>(values: I) -> Self {
        Self { free: values.into_iter().collect(), ..Self::default() }
    }
}

impl Floats {
    pub fn assign(&mut self, var: Var, value: f64) {
        self.free.insert(var, value);
        self.functions.0.clear();
    }

    pub fn get(&self, var: Var) -> Option<f64> {
        self.free.get(var).copied()
    }

    pub fn assigned(&self) -> impl ExactSizeIterator<Item = (Var, f64)> + '_ {
        self.free.0.iter().copied()
    }

    pub fn filled_from(self, seed: u64) -> Self {
        Self { seed: Some(seed), functions: VarMap::default(), ..self }
    }

    /// The same point, with each of these coordinates off by up to so much.
    pub fn blurred(self, errors: BTreeMap<Var, f64>) -> Self {
        Self { errors, functions: VarMap::default(), ..self }
    }

    pub fn exact(&self) -> Point {
        self.assigned().map(|(var, value)| (var, exact(value))).collect()
    }

    /// The value is NaN where it is undefined, or too uncertain to use.
    pub fn evaluate(&mut self, value: &Ratio, symbols: &Symbols) -> Estimate {
        let free = &|var: Var| {
            let given = self.free.get(var).copied().or_else(|| Some(arbitrary(self.seed?, var)));
            let error = self.errors.get(&var).copied().unwrap_or(0.0);
            Model::DOUBLE.argument(given.unwrap_or(f64::NAN), error)
        };
        let mut estimate =
            Evaluation { arithmetic: Model::DOUBLE, symbols, free, known: &mut self.functions }
                .ratio(value);
        if estimate.error.is_infinite() {
            estimate.value = f64::NAN;
        }
        estimate
    }
}

fn arbitrary(seed: u64, var: Var) -> f64 {
    let mut random = Rng::with_seed(seed << 16 | u64::from(var.0));
    let size = (1.0 + random.f64()) * 2f64.powi(random.i32(-5..5));
    if random.bool() { size } else { -size }
}

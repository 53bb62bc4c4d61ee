//! A point with exact coordinates, and the values there.

use super::interval::Intervals;
use super::{Evaluation, Interval, VarMap};
use crate::algebra::{Ratio, Rational, Symbols, Var};

/// Values for free variables, and the functions of them that have been asked for.
///
/// At x = 2, `x/3` evaluates to exactly 2/3, and `sqrt(x)` to an interval about 2^-248 wide.
#[derive(Clone, Debug, Default)]
pub struct Point {
    known: VarMap<Option<Interval>>,
}

impl<Number: Into<Interval>> FromIterator<(Var, Number)> for Point {
    fn from_iter<I: IntoIterator<Item = (Var, Number)>>(values: I) -> Self {
        Self { known: values.into_iter().map(|(var, value)| (var, Some(value.into()))).collect() }
    }
}

impl Point {
    /// Gives a value to a variable that had none.
    pub fn assign(&mut self, var: Var, value: impl Into<Interval>) {
        self.known.0.retain(|known| known.1.is_some());
        self.known.insert(var, Some(value.into()));
    }

    pub fn get(&self, var: Var) -> Option<&Rational> {
        Some(&self.known.get(var)?.as_ref()?.centre)
    }

    /// A coordinate as a fraction, or as a fraction of pi. `None` if it is neither.
    pub fn exactly(&self, var: Var) -> Option<Ratio> {
        let value = self.known.get(var)?.as_ref()?;
        if value.is_exact() {
            return Some((&value.centre).into());
        }
        Some(&Ratio::var(Symbols::PI) * &(&Interval::multiple_of_pi(&value.centre)?).into())
    }

    /// `None` where the value is undefined, or a variable has no value.
    pub fn enclose(&mut self, value: &Ratio, symbols: &Symbols) -> Option<Interval> {
        Evaluation { arithmetic: Intervals, symbols, free: &|_| None, known: &mut self.known }
            .ratio(value)
    }

    /// The best single number for the value. One that is too small to tell from zero is zero.
    pub fn evaluate(&mut self, value: &Ratio, symbols: &Symbols) -> Option<Rational> {
        Some(self.enclose(value, symbols)?.settled().centre)
    }
}

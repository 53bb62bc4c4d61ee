//! Derivatives, and limits at infinity.

use super::function::Applied;
use super::symbols::replace;
use super::{Function, Ratio, Substitution, Symbol, Symbols, Var};

impl Symbols {
    /// The derivative of `sign` is taken as zero, which it is wherever it exists.
    pub fn derivative(&mut self, value: &Ratio, by: Var) -> Ratio {
        let (above, below) = (value.numerator(), value.denominator());
        let mut dependent = value.vars();
        dependent.retain(|&var| self.beneath(var).contains(&by));

        let chain = dependent.into_iter().map(|var| {
            let top = &(&above.derivative(var) * below) - &(above * &below.derivative(var));
            let partial = Ratio::new(&top, &(below * below)).expect("a denominator is not zero");
            &partial * &self.inner_derivative(var, by)
        });
        Ratio::sum(&chain.collect::<Vec<Ratio>>())
    }

    fn inner_derivative(&mut self, var: Var, by: Var) -> Ratio {
        let Symbol::Apply(function, ref argument) = self.get(var).clone() else {
            return Ratio::one();
        };
        let slope =
            (function.rules().derivative)(Applied { value: &Ratio::var(var), argument }, self);
        &slope * &self.derivative(argument, by)
    }

    /// The limit as `var` grows without bound, wherever the denominator's leading coefficient is not
    /// zero. `None` if it is not finite, or if `var` is inside a function.
    pub fn limit(&self, value: &Ratio, var: Var) -> Option<Ratio> {
        let value = self.release(value, |held| self.beneath(held).contains(&var))?;
        let (above, below) = (value.numerator(), value.denominator());
        let degree = below.degree(var);
        if above.degree(var) > degree || self.hides(&value, var) {
            return None;
        }
        Ratio::new(&above.coefficient(var, degree), &below.coefficient(var, degree))
    }

    /// Writes out the `chosen` held values. `None` if that shows a denominator to be zero.
    pub fn release(&self, value: &Ratio, chosen: impl Fn(Var) -> bool) -> Option<Ratio> {
        let mut value = value.clone();
        loop {
            let held = value.vars().into_iter().filter_map(|var| match self.get(var) {
                Symbol::Apply(Function::Hold, inner) if chosen(var) => Some((var, inner.clone())),
                _ => None,
            });
            let changes: Substitution = held.collect();
            if changes.is_empty() {
                return Some(value);
            }
            value = replace(&value, &changes)?;
        }
    }
}

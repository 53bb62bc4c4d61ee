//! Derivatives, and limits at infinity.

use super::symbols::replace;
use super::written::{Memo, Written};
use super::{Function, Ratio, Substitution, Symbol, Symbols, Var};
use std::collections::BTreeSet;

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
        let Some((function, arguments)) = self.as_call(var).map(|call| (call.0, call.1.to_vec()))
        else {
            return Ratio::one();
        };
        let slopes = Vec::from_iter(arguments.iter().map(|each| self.derivative(each, by)));
        let [arguments, slopes] =
            [arguments, slopes].map(|all| Vec::from_iter(all.iter().map(Written::canonical)));
        let chain =
            function.written_derivative(&Written::canonical(&Ratio::var(var)), &arguments, &slopes);
        chain
            .exact(self, &mut Memo::default())
            .expect("a function that varies has a slope somewhere")
    }

    /// The value has a derivative by `by` wherever it is defined and none of these is zero.
    pub fn kinks(&mut self, value: &Ratio, by: Var) -> Vec<Ratio> {
        let (mut pending, mut kinks) = (BTreeSet::from_iter(value.vars()), Vec::new());
        while let Some(var) = pending.pop_last() {
            let call = self.as_call(var).filter(|_| self.beneath(var).contains(&by));
            let Some((function, arguments)) = call.map(|call| (call.0, call.1.to_vec())) else {
                continue;
            };
            pending.extend(arguments.iter().flat_map(Ratio::vars));
            kinks.extend((function.rules().kinks)(&arguments, self).unwrap_or_default());
        }
        kinks.retain(|kink| self.free_in([kink]).contains(&by));
        kinks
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

//! Substitutes in a written form, and works out its canonical value.

use super::{Form, Memo, Written, bit};
use crate::algebra::{Function, Poly, Ratio, Substitution, Symbols, Var};
use std::collections::{BTreeMap, BTreeSet};

const MOST_HINTS: usize = 12;

impl Written {
    /// Replaces free variables all at once.
    pub fn substitute(
        &self,
        changes: &BTreeMap<Var, Self>,
        symbols: &Symbols,
        memo: &mut Memo<Self>,
    ) -> Self {
        let changed: u64 = changes.keys().take(64).fold(0, |all, &var| all | bit(var));
        if self.0.mentions & changed == 0 && changes.len() <= 64 {
            return self.clone();
        }
        if let Some(done) = memo.get(self) {
            return done;
        }

        let mut inner = |operand: &Self| operand.substitute(changes, symbols, memo);
        let mut new: Self = match self.form() {
            Form::Number(_) => self.clone(),
            Form::Symbol(var) => changes.get(var).unwrap_or(self).clone(),
            Form::Sum(terms) => {
                Self::sum(terms.iter().map(|(negative, term)| (*negative, inner(term))))
            }
            Form::Product(a, b) => inner(a).times(&inner(b)),
            Form::Quotient(a, b) => inner(a).over(&inner(b)),
            Form::Power(base, exponent) => inner(base).pow(*exponent),
            Form::Apply(function, arguments) => {
                Self::call(*function, arguments.iter().map(&mut inner).collect())
            }
            // With other values in it, it is no longer what its variable holds.
            Form::Kept(var, value)
                if symbols.beneath(*var).iter().any(|free| changes.contains_key(free)) =>
            {
                inner(value)
            }
            Form::Kept(..) => self.clone(),
            Form::Canonical(value, earlier) => {
                let change = |var: Var| match earlier.iter().find(|change| change.0 == var) {
                    Some((_, written)) => Some((var, inner(written))),
                    None => Some((var, changes.get(&var)?.clone())),
                };
                let changes = symbols.free_in([value]).into_iter().filter_map(change);
                Self::new(Form::Canonical(value.clone(), changes.collect()))
            }
            Form::Solved(result, route) => Self::new(Form::Solved(inner(result), inner(route))),
        };
        if let Some(name) = self.name() {
            new = new.named(name.clone());
        }
        if let Some(entries) = self.vector() {
            new = new.in_vector(entries.iter().map(inner).collect());
        }
        memo.keep(self, new)
    }

    /// `None` if it is undefined as written.
    pub fn exact(&self, symbols: &mut Symbols, memo: &mut Memo<Option<Ratio>>) -> Option<Ratio> {
        if let Some(done) = memo.get(self) {
            return done;
        }
        let value: Option<Ratio> = self.exact_anew(symbols, memo);
        memo.keep(self, value)
    }

    fn exact_anew(&self, symbols: &mut Symbols, memo: &mut Memo<Option<Ratio>>) -> Option<Ratio> {
        let mut inner = |operand: &Self| operand.exact(symbols, memo);
        match self.form() {
            Form::Number(number) => Some(number.into()),
            Form::Symbol(var) => Some(Ratio::var(*var)),
            Form::Sum(terms) => {
                let signed = |(negative, term): &(bool, Self)| {
                    inner(term).map(|value| if *negative { -&value } else { value })
                };
                Some(Ratio::sum(&terms.iter().map(signed).collect::<Option<Vec<Ratio>>>()?))
            }
            Form::Product(a, b) => Some(&inner(a)? * &inner(b)?),
            Form::Quotient(a, b) => inner(a)?.over(&inner(b)?),
            Form::Power(base, exponent) => inner(base)?.pow(*exponent as i32),
            Form::Apply(function, arguments) => {
                let arguments: Vec<Ratio> = arguments.iter().map(inner).collect::<Option<_>>()?;
                symbols.call(*function, &arguments)
            }
            Form::Kept(_, value) => {
                let value: Ratio = inner(value)?;
                symbols.apply(Function::Hold, &value)
            }
            Form::Canonical(value, changes) => {
                let changes = changes.iter().map(|(var, written)| Some((*var, inner(written)?)));
                let changes: Substitution = changes.collect::<Option<_>>()?;
                symbols.substitute(value, &changes)
            }
            Form::Solved(result, _) => inner(result),
        }
    }

    /// The sums that the author raised to a power or multiplied, which multiplying out has hidden.
    pub fn hints(&self, symbols: &mut Symbols) -> Vec<Poly> {
        let (mut pending, mut seen): (Vec<&Self>, Memo<()>) = (vec![self], Memo::default());
        let (mut hints, mut values) = (BTreeSet::new(), Memo::default());
        while let Some(written) = pending.pop() {
            if seen.get(written).is_some() {
                continue;
            }
            seen.keep(written, ());

            let operands: Vec<&Self> = written.form().operands();
            if matches!(written.form(), Form::Product(..) | Form::Quotient(..) | Form::Power(..)) {
                let sums = operands.iter().filter(|operand| matches!(operand.form(), Form::Sum(_)));
                let sums = sums.filter_map(|sum| sum.exact(symbols, &mut values));
                hints.extend(sums.map(|sum| sum.numerator().clone().with_positive_lead()));
            }
            pending.extend(operands);
        }

        let mut hints: Vec<Poly> =
            hints.into_iter().filter(|hint| hint.terms().len() > 1).collect();
        hints.sort_by_key(|hint| hint.terms().len());
        hints.truncate(MOST_HINTS);
        hints
    }
}

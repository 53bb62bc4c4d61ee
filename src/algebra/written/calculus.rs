//! Derivatives and limits that keep what they can of the written form.

use super::{Form, Memo, Written};
use crate::algebra::{Poly, Ratio, Symbols, Var, budget};

impl Written {
    /// By the sum, product and chain rules. `None` if a part is undefined as written.
    pub fn derivative(
        &self,
        by: Var,
        symbols: &mut Symbols,
        memo: &mut Memo<Option<Self>>,
    ) -> Option<Self> {
        if let Some(done) = memo.get(self) {
            return done;
        }
        let slope: Option<Self> = self.derivative_anew(by, symbols, memo);
        memo.keep(self, slope)
    }

    fn derivative_anew(
        &self,
        by: Var,
        symbols: &mut Symbols,
        memo: &mut Memo<Option<Self>>,
    ) -> Option<Self> {
        let mut slope = |operand: &Self| operand.derivative(by, symbols, memo);
        Some(match self.form() {
            Form::Number(_) => Self::number(0),
            Form::Symbol(var) => Self::number(i32::from(*var == by)),
            Form::Sum(terms) => {
                let slopes = terms.iter().map(|(negative, term)| Some((*negative, slope(term)?)));
                Self::sum(slopes.collect::<Option<Vec<(bool, Self)>>>()?)
            }
            Form::Product(a, b) => slope(a)?.times(b).plus(&a.times(&slope(b)?)),
            Form::Quotient(a, b) => slope(a)?.minus(&self.times(&slope(b)?)).over(b),
            Form::Power(base, exponent) => {
                Self::number(*exponent).times(&base.pow(exponent - 1)).times(&slope(base)?)
            }
            Form::Apply(function, arguments) => {
                let slopes: Vec<Self> = arguments.iter().map(slope).collect::<Option<_>>()?;
                function.written_derivative(self, arguments, &slopes)
            }
            Form::Kept(_, value) | Form::Solved(value, _) => slope(value)?,
            Form::Canonical(..) => {
                let value: Ratio = self.exact(symbols, &mut Memo::default())?;
                Self::canonical(&symbols.derivative(&value, by))
            }
        })
    }

    /// As `var` grows without bound. Terms and factors that do not hold it stay as they are.
    pub fn limit(&self, var: Var, symbols: &mut Symbols) -> Option<Self> {
        if !self.mentions(&[var], symbols) {
            return Some(self.clone());
        }

        let by_parts: Option<Self> = match self.form() {
            Form::Sum(terms) => {
                let limits = terms
                    .iter()
                    .map(|(negative, term)| Some((*negative, term.limit(var, symbols)?)));
                limits.collect::<Option<Vec<(bool, Self)>>>().map(Self::sum)
            }
            Form::Product(..) | Form::Quotient(..) => {
                let (moving, fixed): (Vec<_>, Vec<_>) = self
                    .factors()
                    .into_iter()
                    .partition(|factor| factor.1.mentions(&[var], symbols));
                let moving: Option<Self> = match moving[..] {
                    [(false, only)] => only.limit(var, symbols),
                    _ => product(&moving).canonical_limit(var, symbols),
                };
                moving.map(|moving| product(&fixed).times(&moving))
            }
            _ => None,
        };
        by_parts.or_else(|| self.canonical_limit(var, symbols))
    }

    /// `None` unless the limit is finite whatever the other symbols are.
    fn canonical_limit(&self, var: Var, symbols: &mut Symbols) -> Option<Self> {
        let value: Ratio = self.exact(symbols, &mut Memo::default())?;
        // Where the lead is zero, the whole denominator must be too.
        let below = value.denominator();
        let lead = below.coefficient(var, below.degree(var));
        below.divide(&lead.without(&Poly::constant(lead.common_term().1)))?;
        Some(Self::canonical(&symbols.limit(&value, var)?))
    }

    /// Each factor, and whether it divides.
    fn factors(&self) -> Vec<(bool, &Self)> {
        let (mut pending, mut factors) = (vec![(false, self)], Vec::new());
        while let Some((divides, written)) = pending.pop() {
            budget::spend(1);
            match written.form() {
                Form::Product(a, b) => pending.extend([(divides, b), (divides, a)]),
                Form::Quotient(a, b) => pending.extend([(!divides, b), (divides, a)]),
                _ => factors.push((divides, written)),
            }
            budget::ensure(factors.len() <= MOST_FACTORS, budget::Exceeded::Terms);
        }
        factors
    }
}

const MOST_FACTORS: usize = 64;

fn product(factors: &[(bool, &Written)]) -> Written {
    factors.iter().fold(Written::number(1), |product, (divides, factor)| {
        if *divides { product.over(factor) } else { product.times(factor) }
    })
}

//! Evaluates a value at a point, in any kind of number.
//!
//! An [`Arithmetic`] is a kind of number: exact intervals, floats as code rounds them, or floats
//! with a bound on their error. The walk here takes a canonical value through one, and the kernel
//! takes its graph through the same ones.

mod estimate;
mod float_type;
mod floats;
mod interval;
mod point;
mod symbolic;
mod var_map;

pub use estimate::{Accuracy, Estimate, Model, UNCERTAIN};
pub use float_type::{FloatType, exact, is_power_of_two, nearest_f64};
pub use floats::Floats;
pub use interval::{Interval, Intervals, PRECISION, log2};
pub use point::Point;
pub use symbolic::Algebra;

use super::poly::Term;
use super::{Function, Ratio, Rational, Symbol, Symbols, Var, budget};
use var_map::VarMap;

/// Every operation has a result, so a kind of number needs its own way to say "undefined".
pub trait Arithmetic {
    type Number: Clone;

    /// Whether it takes this function by its expansion, and not through [`Self::apply`].
    fn expands(_: Function) -> bool {
        false
    }

    fn constant(&mut self, value: &Rational) -> Self::Number;
    fn pi(&mut self) -> Self::Number;
    fn negate(&mut self, a: &Self::Number) -> Self::Number;
    fn add(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn multiply(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn divide(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn apply(&mut self, function: Function, arguments: &[Self::Number]) -> Self::Number;
}

struct Evaluation<'a, A: Arithmetic> {
    arithmetic: A,
    symbols: &'a Symbols,
    /// The value of each free variable.
    free: &'a dyn Fn(Var) -> A::Number,
    /// The variables that have been evaluated at this point.
    known: &'a mut VarMap<A::Number>,
}

impl<A: Arithmetic> Evaluation<'_, A> {
    fn ratio(&mut self, value: &Ratio) -> A::Number {
        let above = self.sum(value.numerator().terms());
        if value.denominator().is_one() {
            return above;
        }
        let below = self.sum(value.denominator().terms());
        self.arithmetic.divide(&above, &below)
    }

    /// Adding in pairs keeps exact partial sums short, and rounded ones accurate.
    fn sum(&mut self, terms: &[Term]) -> A::Number {
        match terms {
            [] => self.arithmetic.constant(&Rational::zero()),
            [only] => self.term(only),
            _ => {
                let (first, second) = terms.split_at(terms.len() / 2);
                let (first, second) = (self.sum(first), self.sum(second));
                self.arithmetic.add(&first, &second)
            }
        }
    }

    fn term(&mut self, (monomial, coefficient): &Term) -> A::Number {
        budget::spend(1);
        // Most coefficients are 1 or -1, which need no product.
        let unit =
            coefficient.to_i64().filter(|unit| unit.unsigned_abs() == 1 && !monomial.is_one());
        let mut product =
            unit.is_none().then(|| self.arithmetic.constant(&coefficient.clone().into()));
        for (var, exponent) in monomial.powers() {
            let factor = self.var(var);
            for _ in 0..exponent {
                product = Some(match &product {
                    Some(product) => self.arithmetic.multiply(product, &factor),
                    None => factor.clone(),
                });
            }
        }
        let product = product.expect("a term has a coefficient or a variable");
        if unit == Some(-1) { self.arithmetic.negate(&product) } else { product }
    }

    fn var(&mut self, var: Var) -> A::Number {
        let value = match self.symbols.get(var) {
            _ if let Some(known) = self.known.get(var) => return known.clone(),
            Symbol::Free => return (self.free)(var),
            Symbol::Pi => self.arithmetic.pi(),
            Symbol::Apply(Function::Hold, _)
                if let Some((function, arguments)) = self.symbols.as_call(var)
                    && !A::expands(function) =>
            {
                let arguments = Vec::from_iter(arguments.iter().map(|each| self.ratio(each)));
                self.arithmetic.apply(function, &arguments)
            }
            Symbol::Apply(function, argument) => {
                let argument = self.ratio(argument);
                self.arithmetic.apply(*function, &[argument])
            }
        };
        self.known.insert(var, value.clone());
        value
    }
}

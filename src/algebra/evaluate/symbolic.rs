//! Exact algebra as a kind of number, which turns a list of operations back into a formula.

use super::Arithmetic;
use crate::algebra::{Function, Ratio, Rational, Symbols};
use std::collections::HashMap;

pub struct Algebra {
    pub symbols: Symbols,
    /// If present, a free symbol stands for each cosine, and the sine is that times the tangent.
    pub cosines: Option<HashMap<Ratio, Ratio>>,
}

/// A value is `None` if it is undefined.
impl Arithmetic for Algebra {
    type Number = Option<Ratio>;

    fn constant(&mut self, value: &Rational) -> Self::Number {
        Some(value.into())
    }
    fn pi(&mut self) -> Self::Number {
        Some(Ratio::var(Symbols::PI))
    }
    fn negate(&mut self, a: &Self::Number) -> Self::Number {
        a.as_ref().map(|a| -a)
    }
    fn add(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref().zip(b.as_ref()).map(|(a, b)| a + b)
    }
    fn multiply(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref().zip(b.as_ref()).map(|(a, b)| a * b)
    }
    fn divide(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref()?.over(b.as_ref()?)
    }
    fn apply(&mut self, function: Function, arguments: &[Self::Number]) -> Self::Number {
        let arguments: Vec<Ratio> = arguments.iter().cloned().collect::<Option<_>>()?;
        let (Self { symbols, cosines }, argument) = (self, &arguments[0]);
        let (Function::Sin | Function::Cos, Some(cosines)) = (function, cosines) else {
            return symbols.call(function, &arguments);
        };
        let cosine = cosines.entry(argument.clone()).or_insert_with(|| Ratio::var(symbols.fresh()));
        match function {
            Function::Cos => Some(cosine.clone()),
            _ => Some(&symbols.apply(Function::Tan, argument)? * cosine),
        }
    }
}

//! The square root.

use super::{Function, Kind, Laws, Rules};
use crate::algebra::evaluate::{PRECISION, binary_order};
use crate::algebra::search::square_root;
use crate::algebra::written::Written;
use crate::algebra::{Integer, Ratio, Rational, Signs, Symbols, budget};

pub static RULES: Rules = Rules {
    name: "sqrt",
    kind: Kind::Root,
    undefined: "the argument of `sqrt` is negative here",
    apply,
    guesses: |square| exact_root(square).map_or_else(Vec::new, |root| vec![-&root, root]),
    derivative: |root, _| (root.value + root.value).reciprocal().expect("a variable is not zero"),
    written_derivative: |root, inner| inner.over(&Written::number(2).times(root.value)),
    evaluate,
    float: f64::sqrt,
    float_slope: |square| 0.5 / square.sqrt(),
    laws: Laws {
        argument: Signs::NOT_NEGATIVE,
        keeps_sign: true,
        equation: |root, _| Some(&root.value.pow(2)? - root.argument),
    },
};

fn apply(square: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    if let Some(number) = square.as_constant() {
        if number.is_negative() {
            return None;
        }
        let root = Rational::new(number.numerator().root(2), number.denominator().root(2));
        if root.pow(2) == number {
            return Some((&root).into());
        }
    }
    Some(symbols.intern(Function::Sqrt, square))
}

fn exact_root(square: &Ratio) -> Option<Ratio> {
    Ratio::new(&square_root(square.numerator())?, &square_root(square.denominator())?)
}

fn evaluate(square: &Rational) -> Option<Rational> {
    if square.is_negative() {
        return None;
    }
    budget::spend(50);
    let scale =
        Integer::from(2).pow((i64::from(PRECISION) - binary_order(square) / 2).max(0) as u64);
    let root: Integer =
        ((square.numerator_ref() * &scale.pow(2)) / square.denominator_ref()).root(2);
    Some(Rational::new(root, scale))
}

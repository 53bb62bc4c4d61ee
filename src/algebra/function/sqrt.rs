//! The square root.

use super::{DEFAULT, Function, Kind, Laws, Meaning, Primitive, Rules, keeps_sign};
use crate::algebra::evaluate::{Accuracy, Interval, PRECISION, log2};
use crate::algebra::written::Written;
use crate::algebra::{Estimate, Integer, Model, Premise, Ratio, Rational, Signs, Symbols, budget};

/// A settled argument may be 1/64 smaller than it seems, and the slope is then this much steeper.
const SLOPE_GROWTH: f64 = 1.02;

pub static RULES: Rules = Rules {
    name: "sqrt",
    kind: Kind::Root,
    undefined: "the argument of `sqrt` is negative here",
    needs: |x| vec![Premise::in_range(&x[0], Signs::NOT_NEGATIVE)],
    kinks: |x, _| Some(x.to_vec()),
    derivative: |root, _, slopes| slopes[0].over(&Written::number(2).times(root)),
    float: |x| x[0].sqrt(),
    accuracy: |x, model| accuracy(x[0], model),
    meaning: Meaning::Primitive(Primitive {
        apply,
        guesses: |square| exact_root(square).map_or_else(Vec::new, |root| vec![-&root, root]),
        enclose,
        laws: Laws {
            argument: Signs::NOT_NEGATIVE,
            equation: |root, _| Some(&root.value.pow(2)? - root.argument),
            same_signs: keeps_sign,
            monotonic: None,
        },
    }),
    ..DEFAULT
};

fn apply(square: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    if let Some(number) = square.as_constant() {
        if number.is_negative() {
            return None;
        }
        if let Some(root) = rational_root(&number) {
            return Some((&root).into());
        }
    }
    Some(symbols.intern(Function::Sqrt, square))
}

fn exact_root(square: &Ratio) -> Option<Ratio> {
    Ratio::new(&square.numerator().square_root()?, &square.denominator().square_root()?)
}

/// The root of a number that is not negative, if it is rational.
fn rational_root(square: &Rational) -> Option<Rational> {
    let whole_root =
        |square: &Integer| Some(square.root(2)).filter(|root| &(root * root) == square);
    Some(Rational::new(whole_root(square.numerator_ref())?, whole_root(square.denominator_ref())?))
}

fn enclose(square: &Interval) -> Option<Interval> {
    let square = Some(square.settled()).filter(|square| !square.centre.is_negative())?;
    // A clear sign means that every number in it is at least half the centre.
    let log_slope = -log2(&square.centre) / 2.0;
    if let Some(root) = rational_root(&square.centre) {
        return Some(square.image(root.into(), log_slope));
    }

    budget::spend(50);
    let scale = Integer::from(2).pow((f64::from(PRECISION + 3) + log_slope).max(0.0) as u64);
    let scaled = (square.centre.numerator_ref() * &scale.pow(2)) / square.centre.denominator_ref();
    Some(
        square.image(Interval::to_bits(Rational::new(scaled.root(2), scale), PRECISION), log_slope),
    )
}

fn accuracy(square: Estimate, model: &Model) -> Option<Accuracy> {
    let slope = if square.value == 0.0 { 0.0 } else { SLOPE_GROWTH * (0.5 / square.value.sqrt()) };
    square.is_settled().then_some(Accuracy::new(slope, model.root, 0.0))
}

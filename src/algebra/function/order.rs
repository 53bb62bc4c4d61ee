//! `abs`, `min`, `max` and `clamp`. Proofs know them through `sign`, and take its cases.

use super::{DEFAULT, Function, Meaning, Rules};
use crate::algebra::evaluate::Accuracy;
use crate::algebra::written::Written;
use crate::algebra::{Estimate, Premise, Ratio, Signs, Symbols};

pub static ABS: Rules = Rules {
    name: "abs",
    kinks: |x, _| Some(x.to_vec()),
    derivative: |_, x, slopes| x[0].apply(Function::Sign).times(&slopes[0]),
    float: |x| x[0].abs(),
    meaning: Meaning::Expansion(|x, symbols| abs(&x[0], symbols)),
    ..DEFAULT
};

pub static MIN: Rules = Rules {
    name: "min",
    parameters: &["a", "b"],
    kinks: |x, _| Some(vec![&x[0] - &x[1]]),
    derivative: |_, x, slopes| select(&x[1].minus(&x[0]), &slopes[0], &slopes[1]),
    float: |x| x[0].min(x[1]),
    accuracy: |x, _| accuracy(x, Function::Min),
    meaning: Meaning::Expansion(|x, symbols| midpoint_plus(x, &-&abs(&(&x[0] - &x[1]), symbols)?)),
    ..DEFAULT
};

pub static MAX: Rules = Rules {
    name: "max",
    parameters: &["a", "b"],
    kinks: |x, _| Some(vec![&x[0] - &x[1]]),
    derivative: |_, x, slopes| select(&x[0].minus(&x[1]), &slopes[0], &slopes[1]),
    float: |x| x[0].max(x[1]),
    accuracy: |x, _| accuracy(x, Function::Max),
    meaning: Meaning::Expansion(|x, symbols| midpoint_plus(x, &abs(&(&x[0] - &x[1]), symbols)?)),
    ..DEFAULT
};

pub static CLAMP: Rules = Rules {
    name: "clamp",
    parameters: &["x", "low", "high"],
    undefined: "`clamp(x, low, high)` needs low <= high",
    needs: |x| vec![Premise::comparing(&x[1], Signs::NOT_POSITIVE, &x[2])],
    kinks: |x, _| Some(vec![&x[0] - &x[1], &x[0] - &x[2]]),
    derivative: |_, x, slopes| {
        let from_low = select(&x[2].minus(&x[0]), &slopes[0], &slopes[2]);
        select(&x[0].minus(&x[1]), &from_low, &slopes[1])
    },
    float: |x| x[0].max(x[1]).min(x[2]),
    accuracy: |x, _| accuracy(x, Function::Clamp),
    meaning: Meaning::Expansion(|x, symbols| {
        let [to_low, to_high] = [1, 2].map(|end| abs(&(&x[0] - &x[end]), symbols));
        midpoint_plus(&x[1..], &(&to_low? - &to_high?))
    }),
    ..DEFAULT
};

fn abs(value: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    Some(value * &symbols.apply(Function::Sign, value)?)
}

/// The middle of two ends, moved by half of `offset`.
fn midpoint_plus(ends: &[Ratio], offset: &Ratio) -> Option<Ratio> {
    (&Ratio::sum(ends) + offset).over(&Ratio::integer(2))
}

/// One value where `test` is positive and another where it is negative. The weights are exact, so
/// the value that is not chosen adds no error.
fn select(test: &Written, positive: &Written, negative: &Written) -> Written {
    let (sign, one) = (test.apply(Function::Sign), Written::number(1));
    let twice = one.plus(&sign).times(positive).plus(&one.minus(&sign).times(negative));
    twice.over(&Written::number(2))
}

/// The result is one of the arguments. It has the error of each that rounding could have chosen.
fn accuracy(arguments: &[Estimate], function: Function) -> Option<Accuracy> {
    let mut accuracy = Accuracy::default();
    let value = function.of(&Vec::from_iter(arguments.iter().map(|each| each.value)));
    let errors: f64 = arguments.iter().map(|each| each.error).sum();
    for (slope, argument) in accuracy.slopes.iter_mut().zip(arguments) {
        *slope = f64::from((argument.value - value).abs() <= errors);
    }
    Some(accuracy)
}

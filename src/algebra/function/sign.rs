//! -1, 0 or 1.

use super::{DEFAULT, Function, Kind, Laws, Meaning, Primitive, Rules, keeps_sign};
use crate::algebra::evaluate::{Accuracy, Interval};
use crate::algebra::written::Written;
use crate::algebra::{Ratio, Rational, Signs, Symbols};

pub static RULES: Rules = Rules {
    name: "sign",
    kind: Kind::Step,
    kinks: |x, _| Some(x.to_vec()),
    derivative: |_, _, _| Written::number(0),
    float: |x| f64::from(i8::from(x[0] > 0.0) - i8::from(x[0] < 0.0)),
    accuracy: |x, _| x[0].is_settled().then(Accuracy::default),
    meaning: Meaning::Primitive(Primitive {
        apply,
        guesses: |_| [1, -1].map(Ratio::integer).into(),
        enclose: |argument| {
            let settled = argument.settled();
            let sign = Interval::from(Rational::from(of_number(&settled.centre)));
            Some(if settled.is_guess { sign.guessed() } else { sign })
        },
        laws: Laws {
            argument: Signs::ANY,
            equation: |sign, _| Some(&sign.value.pow(3)? - sign.value),
            same_signs: keeps_sign,
            monotonic: None,
        },
    }),
    ..DEFAULT
};

fn of_number(number: &Rational) -> i32 {
    if number.is_negative() { -1 } else { i32::from(!number.is_zero()) }
}

fn apply(argument: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    Some(match argument.as_constant() {
        Some(number) => Ratio::integer(of_number(&number)),
        // It is odd, so one spelling of the argument serves both signs.
        None if argument.numerator().leads_negative() => {
            -&symbols.intern(Function::Sign, &-argument)
        }
        None => symbols.intern(Function::Sign, argument),
    })
}

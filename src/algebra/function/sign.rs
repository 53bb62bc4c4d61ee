//! -1, 0 or 1.

use super::{Function, Kind, Laws, Rules};
use crate::algebra::written::Written;
use crate::algebra::{Ratio, Rational, Signs, Symbols};

pub static RULES: Rules = Rules {
    name: "sign",
    kind: Kind::Step,
    undefined: "its argument is undefined here",
    apply,
    guesses: |_| [1, -1].map(Ratio::integer).into(),
    derivative: |_, _| Ratio::zero(),
    written_derivative: |_, _| Written::number(0),
    evaluate: |argument| Some(of_number(argument).into()),
    float: |argument| f64::from(i8::from(argument > 0.0) - i8::from(argument < 0.0)),
    float_slope: |_| 0.0,
    laws: Laws {
        argument: Signs::ANY,
        keeps_sign: true,
        equation: |sign, _| Some(&sign.value.pow(3)? - sign.value),
    },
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

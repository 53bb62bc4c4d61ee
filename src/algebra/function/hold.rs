//! The identity, which keeps its argument whole.

use super::{Function, Kind, Laws, Rules, keeps_sign};
use crate::algebra::evaluate::Accuracy;
use crate::algebra::{Ratio, Signs, Symbols};

pub static RULES: Rules = Rules {
    name: "hold",
    kind: Kind::Identity,
    undefined: "its argument is undefined here",
    apply,
    guesses: |argument| vec![argument.clone()],
    derivative: |_, _| Ratio::one(),
    written_derivative: |_, inner| inner,
    enclose: |argument| Some(argument.clone()),
    float: |argument| argument,
    accuracy: |_, _| Some(Accuracy { slope: 1.0, ..Accuracy::default() }),
    laws: Laws {
        argument: Signs::ANY,
        equation: |held, _| Some(held.value - held.argument),
        same_signs: keeps_sign,
        monotonic: None,
    },
};

fn apply(argument: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    Some(if argument.as_constant().is_some() {
        argument.clone()
    } else {
        symbols.intern(Function::Hold, argument)
    })
}

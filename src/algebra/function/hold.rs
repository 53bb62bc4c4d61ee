//! The identity, which keeps its argument whole.

use super::{DEFAULT, Function, Kind, Laws, Meaning, Primitive, Rules, keeps_sign};
use crate::algebra::{Ratio, Signs, Symbols};

pub static RULES: Rules = Rules {
    name: "hold",
    kind: Kind::Identity,
    meaning: Meaning::Primitive(Primitive {
        apply,
        guesses: |argument| vec![argument.clone()],
        enclose: |argument| Some(argument.clone()),
        laws: Laws {
            argument: Signs::ANY,
            equation: |held, _| Some(held.value - held.argument),
            same_signs: keeps_sign,
            monotonic: None,
        },
    }),
    ..DEFAULT
};

fn apply(argument: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    Some(if argument.as_constant().is_some() {
        argument.clone()
    } else {
        symbols.intern(Function::Hold, argument)
    })
}

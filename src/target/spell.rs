//! Spells an operation in any of the target languages. Parentheses are decided here, once.

use crate::algebra::Function;
use crate::algebra::{Rational, nearest_f64};
use crate::kernel::{Node, Op, Scalar};

/// Two levels of indentation bring this to 100 columns.
const LONGEST_LIST: usize = 92;

/// What differs between languages inside a function's body.
pub trait Dialect {
    /// Its `sign` spells the argument twice, so that needs a name.
    const REPEATS_SIGN_ARGUMENT: bool = false;

    fn reserved(&self) -> fn(&str) -> bool;
    /// An argument, where the body reads it.
    fn argument(&self, name: &str) -> String {
        name.to_owned()
    }
    /// A number that is not negative.
    fn number(&self, value: &Rational) -> String;
    fn pi(&self) -> String;
    fn call(&self, function: Function, argument: &Spelt) -> String;
    /// A call that divides, where `/` would not give IEEE 754's result for this divisor.
    fn division_by_zero(&self, _divisor: Node, _above: &Spelt, _below: &Spelt) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Sum,
    Product,
    Signed,
    Atom,
}

#[derive(Clone, Debug)]
pub struct Spelt {
    pub text: String,
    pub binding: Binding,
    /// It depends on no argument.
    pub constant: bool,
    /// A name or a number, but for a sign.
    pub is_simple: bool,
}

impl Spelt {
    pub fn name(text: String, constant: bool) -> Self {
        Self { text, binding: Binding::Atom, constant, is_simple: true }
    }

    pub fn binding_at_least(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// Floating point does not associate, so a right operand of equal rank keeps its parentheses.
pub fn operation(op: &Op, operands: &[&Spelt], dialect: &impl Dialect) -> Spelt {
    let binary = |symbol: &str, own: Binding, right: Binding| {
        (format!("{} {symbol} {}", operands[0].binding_at_least(own), operands[1].binding_at_least(right)), own)
    };
    let (text, binding): (String, Binding) = match op {
        Op::Argument(_) => unreachable!("an argument is spelt by its name"),
        Op::Constant(value) if value.is_negative() => (format!("-{}", dialect.number(&value.abs())), Binding::Signed),
        Op::Constant(value) => (dialect.number(value), Binding::Atom),
        Op::Pi => (dialect.pi(), Binding::Atom),
        Op::Negate(_) => (format!("-{}", operands[0].binding_at_least(Binding::Atom)), Binding::Signed),
        Op::Add(..) => binary("+", Binding::Sum, Binding::Product),
        Op::Subtract(..) => binary("-", Binding::Sum, Binding::Product),
        Op::Multiply(..) => binary("*", Binding::Product, Binding::Signed),
        Op::Divide(..) => binary("/", Binding::Product, Binding::Signed),
        Op::Call(function, _) => (dialect.call(*function, operands[0]), Binding::Atom),
    };
    let is_simple: bool = match op {
        Op::Negate(_) => operands[0].is_simple && operands[0].binding == Binding::Atom,
        _ => operands.is_empty(),
    };
    Spelt { text, binding, constant: operands.iter().all(|operand| operand.constant), is_simple }
}

/// A list on one line if that is short, and otherwise an item to a line.
pub fn enclosed(open: &str, items: &[String], close: &str) -> String {
    let joined: String = format!("{open}{}{close}", items.join(", "));
    if joined.len() <= LONGEST_LIST { joined } else { format!("{open}\n    {}\n{close}", items.join(",\n    ")) }
}

/// The shortest literal that reads back as the nearest float, always with a point or an exponent.
pub fn literal(value: &Rational, scalar: Scalar) -> String {
    match scalar {
        Scalar::F32 => format!("{:?}", nearest_f64(value) as f32),
        Scalar::F64 => format!("{:?}", nearest_f64(value)),
    }
}

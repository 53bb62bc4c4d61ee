//! Spells an operation in any of the target languages. Parentheses are decided here, once.

use super::graph::{Node, Op, Unary};
use super::{Kernel, Scalar};
use crate::algebra::{Rational, nearest_f64};
use crate::base::error::Error;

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
    fn call(&self, function: Unary, argument: &Spelt) -> String;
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
}

impl Spelt {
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
    Spelt { text, binding, constant: operands.iter().all(|operand| operand.constant) }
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

pub fn require_constants_in_range(kernel: &Kernel<'_>, scalar: Scalar) -> Result<(), Error> {
    let mut constants =
        kernel.graph.needed_by(kernel.roots()).into_iter().filter_map(|node| kernel.graph.as_constant(node));
    if constants.all(|value| !literal(value, scalar).ends_with("inf")) {
        return Ok(());
    }
    Err(Error::input(format!("`{}` needs a constant that is too large for its float type", kernel.export.name))
        .at(kernel.export.place.clone())
        .hint("use `--scalar f64`, round the numbers, or make the constant a `param`"))
}

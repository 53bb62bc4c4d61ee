//! Spells an operation in any of the target languages. Parentheses are decided here, once.

use crate::algebra::{Function, Rational, nearest_f64};
use crate::kernel::{FloatType, Node, Op, Shape};

/// Two levels of indentation bring this to 100 columns.
const LONGEST_LIST: usize = 92;

/// What differs between languages inside a function's body.
pub trait Dialect {
    /// Its `sign` spells the argument twice, so that needs a name.
    const REPEATS_SIGN_ARGUMENT: bool = false;

    fn reserved(&self) -> fn(&str) -> bool;
    const IS_CAMEL_CASE: bool = false;

    /// Its result may be written over an argument, so each entry of one is read first.
    const COPIES_ENTRIES: bool = false;

    /// An argument, or the entry of one at this place, column by column.
    fn argument(&self, name: &str, shape: Shape, place: usize) -> String;

    /// A number that is not negative.
    fn number(&self, value: &Rational) -> String;
    fn pi(&self) -> String;
    fn call(&self, function: Function, arguments: &[&Expression]) -> String;
    /// Whether it has types for columns of two to four, with `dot` and the like.
    fn has_vectors(&self) -> bool {
        false
    }

    fn vector(&self, op: VectorOp, operands: &[&Expression]) -> Expression {
        op.spelt(operands, |name, _| Expression::called(name, operands))
    }

    /// An entry of a named vector.
    fn component(&self, name: &str, width: usize, place: usize) -> String {
        self.argument(name, Shape::Vector(width), place)
    }

    /// A call that divides, where `/` would not give IEEE 754's result for this divisor.
    fn division_by_zero(
        &self,
        _divisor: Node,
        _above: &Expression,
        _below: &Expression,
    ) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorOp {
    /// Makes a vector of numbers.
    Gather,
    Add,
    Subtract,
    /// A vector times a number.
    Scale,
    Divide,
    Dot,
    Cross,
    Length,
    Normalize,
}

impl VectorOp {
    /// With an operator, or else through `call`, which gets the name that shaders use.
    pub fn spelt(
        self,
        operands: &[&Expression],
        call: impl FnOnce(&str, Self) -> Expression,
    ) -> Expression {
        let name: &str = match self {
            Self::Add => return Expression::binary("+", Precedence::Sum, operands),
            Self::Subtract => return Expression::binary("-", Precedence::Sum, operands),
            Self::Scale => return Expression::binary("*", Precedence::Product, operands),
            Self::Divide => return Expression::binary("/", Precedence::Product, operands),
            Self::Gather => &format!("vec{}", operands.len()),
            Self::Dot => "dot",
            Self::Cross => "cross",
            Self::Length => "length",
            Self::Normalize => "normalize",
        };
        call(name, self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sum,
    Product,
    Signed,
    Atom,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub text: String,
    pub precedence: Precedence,
    /// It depends on no argument.
    pub constant: bool,
    /// A name or a number, but for a sign.
    pub is_simple: bool,
}

impl Expression {
    pub fn name(text: String, constant: bool) -> Self {
        Self { text, precedence: Precedence::Atom, constant, is_simple: true }
    }

    pub fn atom(text: String) -> Self {
        Self { text, precedence: Precedence::Atom, constant: false, is_simple: false }
    }

    pub fn called(function: &str, arguments: &[&Self]) -> Self {
        Self::atom(format!(
            "{function}({})",
            Vec::from_iter(arguments.iter().map(|each| each.text.as_str())).join(", ")
        ))
    }

    /// A method of the first operand. `borrow` goes before each of the others.
    pub fn method(name: &str, borrow: &str, operands: &[&Self]) -> Self {
        let least = if borrow.is_empty() { Precedence::Sum } else { Precedence::Atom };
        let rest: String = operands[1..]
            .iter()
            .map(|each| format!("{borrow}{}", each.with_precedence(least)))
            .collect();
        Self::atom(format!("{}.{name}({rest})", operands[0].with_precedence(Precedence::Atom)))
    }

    /// Floating point does not associate, so a right operand of equal rank keeps its parentheses.
    pub fn binary(symbol: &str, precedence: Precedence, operands: &[&Self]) -> Self {
        let right =
            if precedence == Precedence::Sum { Precedence::Product } else { Precedence::Signed };
        let text = format!(
            "{} {symbol} {}",
            operands[0].with_precedence(precedence),
            operands[1].with_precedence(right)
        );
        Self {
            text,
            precedence,
            constant: operands.iter().all(|operand| operand.constant),
            is_simple: false,
        }
    }

    pub fn with_precedence(&self, precedence: Precedence) -> String {
        if self.precedence < precedence { format!("({})", self.text) } else { self.text.clone() }
    }
}

pub fn operation(op: &Op, operands: &[&Expression], dialect: &impl Dialect) -> Expression {
    let (text, precedence): (String, Precedence) = match op {
        Op::Argument(_) => unreachable!("an argument is spelt by its name"),
        Op::Constant(value) if value.is_negative() => {
            (format!("-{}", dialect.number(&value.abs())), Precedence::Signed)
        }
        Op::Constant(value) => (dialect.number(value), Precedence::Atom),
        Op::Pi => (dialect.pi(), Precedence::Atom),
        Op::Negate(_) => {
            (format!("-{}", operands[0].with_precedence(Precedence::Atom)), Precedence::Signed)
        }
        Op::Add(..) => return Expression::binary("+", Precedence::Sum, operands),
        Op::Subtract(..) => return Expression::binary("-", Precedence::Sum, operands),
        Op::Multiply(..) => return Expression::binary("*", Precedence::Product, operands),
        Op::Divide(..) => return Expression::binary("/", Precedence::Product, operands),
        Op::Call(function, _) => (dialect.call(*function, operands), Precedence::Atom),
    };

    let is_simple = match op {
        Op::Negate(_) => operands[0].is_simple && operands[0].precedence == Precedence::Atom,
        _ => operands.is_empty(),
    };
    Expression {
        text,
        precedence,
        constant: operands.iter().all(|operand| operand.constant),
        is_simple,
    }
}

/// A call in a language that has no `clamp`. `name` gives the language's name for a function.
pub fn call_without_clamp(
    function: Function,
    arguments: &[&Expression],
    name: impl Fn(Function) -> String,
) -> String {
    if function != Function::Clamp {
        return Expression::called(&name(function), arguments).text;
    }
    let raised = Expression::called(&name(Function::Max), &arguments[..2]);
    Expression::called(&name(Function::Min), &[&raised, arguments[2]]).text
}

/// An entry of numbers that lie in one flat list.
pub fn in_list(name: &str, shape: Shape, place: usize) -> String {
    if shape == Shape::Scalar { name.to_owned() } else { format!("{name}[{place}]") }
}

/// A list on one line if that is short, and otherwise an item to a line.
pub fn enclosed(open: &str, items: &[String], close: &str) -> String {
    let joined = format!("{open}{}{close}", items.join(", "));
    if joined.len() <= LONGEST_LIST {
        joined
    } else {
        format!("{open}\n    {}\n{close}", items.join(",\n    "))
    }
}

/// The shortest literal that reads back as the nearest float, always with a point or an exponent.
pub fn literal(value: &Rational, scalar: FloatType) -> String {
    match scalar {
        FloatType::F32 => format!("{:?}", nearest_f64(value) as f32),
        FloatType::F64 => format!("{:?}", nearest_f64(value)),
    }
}

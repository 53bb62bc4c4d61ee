//! The syntax tree. Sums and products are flat, so only brackets make it deep.

use crate::algebra::{Rational, Signs};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

pub type Span = Range<usize>;

#[derive(Clone, Debug)]
pub struct Name {
    /// With Greek letters spelt out, so that `α` and `alpha` are one name.
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Aliased {
    pub name: Name,
    pub alias: Option<Name>,
    /// The rows of a declared column, or the rows and columns of a matrix.
    pub size: Vec<Expr>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Number(Box<Rational>),
    Name(String),
    Negate(Box<Expr>),
    /// Each term, and whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    /// Each factor, and whether it divides.
    Product(Vec<(bool, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Call(Name, Vec<Argument>),
    Tuple(Vec<Expr>),
    Matrix(Vec<Vec<Expr>>),
    Index(Box<Index>),
}

/// `v[i]` or `M[row, column]`
#[derive(Debug)]
pub struct Index {
    pub of: Expr,
    pub places: Vec<Expr>,
    /// It has been evaluated on more than one entry. Until then a page need not show it.
    pub selects: Cell<bool>,
}

impl Expr {
    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it or any part of it calls one of these functions.
    pub fn calls(&self, functions: &[&str]) -> bool {
        let calls = |part: &Self| part.calls(functions);
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Name(_) => false,
            ExprKind::Negate(inner) => calls(inner),
            ExprKind::Sum(parts) | ExprKind::Product(parts) => {
                parts.iter().any(|part| calls(&part.1))
            }
            ExprKind::Power(base, exponent) => calls(base) || calls(exponent),
            ExprKind::Call(name, arguments) => {
                functions.contains(&&*name.text) || arguments.iter().any(|each| calls(&each.value))
            }
            ExprKind::Tuple(parts) => parts.iter().any(calls),
            ExprKind::Matrix(rows) => rows.iter().flatten().any(calls),
            ExprKind::Index(index) => calls(&index.of),
        }
    }

    /// Its arguments, if it is a call of this function.
    pub fn as_call(&self, function: &str) -> Option<&[Argument]> {
        match &self.kind {
            ExprKind::Call(name, arguments) if name.text == function => Some(arguments),
            _ => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.as_name() == Some("_")
    }
}

#[derive(Debug)]
pub struct Argument {
    pub subject: Option<(Name, Link)>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// `l = -r`
    Becomes,
    /// `f -> inf`
    Approaches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    Unequal,
}

impl Relation {
    /// The signs that the left side minus the right may have.
    pub fn signs(self) -> Signs {
        match self {
            Self::Less => Signs::NEGATIVE,
            Self::AtMost => Signs::NOT_POSITIVE,
            Self::Equal => Signs::ZERO,
            Self::AtLeast => Signs::NOT_NEGATIVE,
            Self::Greater => Signs::POSITIVE,
            Self::Unequal => Signs::NOT_ZERO,
        }
    }

    /// The relation to zero of a value with these signs, which are neither none nor all.
    pub fn with_signs(signs: Signs) -> Self {
        let all = [Self::Less, Self::AtMost, Self::Equal, Self::AtLeast, Self::Greater];
        all.into_iter().find(|relation| relation.signs() == signs).unwrap_or(Self::Unequal)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
            Self::Unequal => "!=",
        }
    }
}

/// `a < b <= c`
#[derive(Debug)]
pub struct Chain {
    pub first: Expr,
    pub rest: Vec<(Relation, Expr)>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Mapping {
    pub matrix: Expr,
    /// The point is at infinity, in the direction `from`.
    pub toward: bool,
    pub from: Expr,
    pub to: Expr,
}

#[derive(Debug)]
pub enum Condition {
    Compare(Chain),
    Maps(Mapping),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Param,
    Unknown,
    Var,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Prose(Rc<str>),
    Declare(Role, Vec<Aliased>),
    Assume(Rc<[Chain]>),
    Let(Aliased, Rc<Expr>),
    Require(Option<Name>, Rc<Condition>),
    Solve(Vec<Name>),
    Check(Option<Name>, Rc<Condition>),
    Export {
        name: Name,
        arguments: Vec<Name>,
        value: Rc<Expr>,
        provided: Vec<Chain>,
    },
    UseFile(Name),
    UseBuiltIn(Name),
    When(Chain),
    Else,
    End,
    Refuse(String),
    Figure(Expr),
    /// The release that added the names which the file defines from here on.
    Since(u16),
}

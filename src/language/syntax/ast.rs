//! The syntax tree. Sums and products are flat, so only brackets make it deep.

use crate::algebra::{Rational, Signs};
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
    Index(Box<[Expr; 3]>),
}

impl Expr {
    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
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
    Export { name: Name, arguments: Vec<Name>, value: Rc<Expr>, provided: Vec<Chain> },
    UseFile(Name),
    UseBuiltIn(Name),
    When(Chain),
    Else,
    End,
    Refuse(String),
    Figure(Expr),
}

//! An expression as its author wrote it, before any algebra.

use super::{Connective, EQUALS, Formula, VectorProduct};
use crate::language::syntax::{Argument, Chain, Expr, ExprKind, Link};

const LONGEST_REPEATED: usize = 120;

impl From<&Expr> for Formula {
    fn from(expr: &Expr) -> Self {
        let all = |parts: &[Expr]| parts.iter().map(Self::from).collect::<Vec<Self>>();
        match &expr.kind {
            ExprKind::Number(value) => Self::decimal(value),
            ExprKind::Name(name) => Self::name(name),
            ExprKind::Negate(inner) => Self::from(&**inner).negated(),
            ExprKind::Sum(terms) => Self::sum(
                terms
                    .iter()
                    .map(|(subtracted, term)| Self::from(term).negated_if(*subtracted))
                    .collect(),
            ),
            ExprKind::Product(factors) => product(factors),
            ExprKind::Power(base, exponent) => {
                Self::power(Self::from(&**base), Self::from(&**exponent))
            }
            ExprKind::Call(name, arguments, is_defined) if is_defined.get() => {
                Self::Function(name.text.clone(), arguments.iter().map(argument).collect())
            }
            // It chooses how code computes a value, and is no part of the mathematics.
            ExprKind::Call(name, arguments, _)
                if name.text == "simplify" && arguments.len() == 1 =>
            {
                argument(&arguments[0])
            }
            ExprKind::Call(name, arguments, _) => {
                call(&name.text, arguments.iter().map(argument).collect())
            }
            ExprKind::Tuple(parts) => Self::Tuple(all(parts)),
            ExprKind::Matrix(rows) => Self::Matrix(rows.iter().map(|row| all(row)).collect()),
            ExprKind::Index(index) if !index.selects.get() => Self::from(&index.of),
            ExprKind::Index(index) => Self::index((&index.of).into(), all(&index.places)),
        }
    }
}

pub fn call(name: &str, arguments: Vec<Formula>) -> Formula {
    match (name, &arguments[..]) {
        ("dot", [a, b]) => Formula::vector_product(VectorProduct::Dot, a.clone(), b.clone()),
        ("cross", [a, b]) => Formula::vector_product(VectorProduct::Cross, a.clone(), b.clone()),
        ("length", [only]) => Formula::length(only.clone()),
        // Each nested one would double the formula.
        ("normalize", [only]) if only.to_string().len() <= LONGEST_REPEATED => {
            Formula::quotient(only.clone(), Formula::length(only.clone()))
        }
        _ => Formula::Call(name.to_owned(), arguments),
    }
}

impl From<&Chain> for Formula {
    fn from(chain: &Chain) -> Self {
        chain.rest.iter().fold((&chain.first).into(), |left: Self, (relation, side)| {
            left.then(Connective::Relation(*relation), side.into())
        })
    }
}

/// Each run of factors and the divisors after it makes one fraction.
fn product(factors: &[(bool, Expr)]) -> Formula {
    let fractions = factors.chunk_by(|a, b| !a.0 || b.0).map(|run| {
        let side = |divides: bool| {
            Formula::product(
                run.iter().filter(|part| part.0 == divides).map(|part| (&part.1).into()).collect(),
            )
        };
        Formula::quotient(side(false), side(true))
    });
    Formula::product(fractions.collect())
}

fn argument(argument: &Argument) -> Formula {
    let value: Formula = (&argument.value).into();
    match &argument.subject {
        Some((name, Link::Becomes)) => Formula::name(&name.text).then(EQUALS, value),
        Some((name, Link::Approaches)) => {
            Formula::name(&name.text).then(Connective::Approaches, value)
        }
        None => value,
    }
}

//! An expression as its author wrote it, before any algebra.

use super::{Connective, EQUALS, Formula};
use crate::language::syntax::{Argument, Chain, Expr, ExprKind, Link};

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
            // It chooses how code computes a value, and is no part of the mathematics.
            ExprKind::Call(name, arguments) if name.text == "simplify" && arguments.len() == 1 => {
                argument(&arguments[0])
            }
            ExprKind::Call(name, arguments) => {
                Self::Call(name.text.clone(), arguments.iter().map(argument).collect())
            }
            ExprKind::Tuple(parts) => Self::Tuple(all(parts)),
            ExprKind::Matrix(rows) => Self::Matrix(rows.iter().map(|row| all(row)).collect()),
            ExprKind::Index(parts) => {
                Self::index((&parts[0]).into(), (&parts[1]).into(), (&parts[2]).into())
            }
        }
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

//! Spells a formula in the language's own syntax, so that it can be read back. The alternate form,
//! `{:#}`, is for reading, and writes vectors as a book does.

use super::{Connective, Formula, VectorProduct};
use std::fmt::{self, Display, Formatter};
use std::slice::from_ref;

fn separated(formatter: &mut Formatter<'_>, parts: &[Formula], separator: &str) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(index, part)| {
        formatter.write_str(if index == 0 { "" } else { separator })?;
        part.fmt(formatter)
    })
}

fn enclosed(
    formatter: &mut Formatter<'_>,
    open: &str,
    parts: &[Formula],
    close: &str,
) -> fmt::Result {
    formatter.write_str(open)?;
    separated(formatter, parts, ", ")?;
    formatter.write_str(close)
}

impl Connective {
    pub fn plain(self) -> &'static str {
        match self {
            Self::Relation(relation) => relation.symbol(),
            Self::Takes => ":",
            Self::Maps => "|->",
            Self::Approaches => "->",
            Self::Approximates => "≈",
        }
    }
}

impl Display for Formula {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(text) | Self::Name(text) | Self::Verbatim(text) => {
                formatter.write_str(text)
            }
            Self::Negate(inner) => enclosed(formatter, "-", from_ref(inner), ""),
            Self::Sum(terms) => {
                terms.iter().enumerate().try_for_each(|(index, (subtracted, term))| {
                    let sign = [["", "-"], [" + ", " - "]][usize::from(index > 0)]
                        [usize::from(*subtracted)];
                    enclosed(formatter, sign, from_ref(term), "")
                })
            }
            Self::Product(factors) => separated(formatter, factors, "*"),
            Self::Quotient(parts) => separated(formatter, &parts[..], "/"),
            Self::Power(parts) => separated(formatter, &parts[..], "^"),
            Self::Group(inner) => enclosed(formatter, "(", from_ref(inner), ")"),
            Self::Call(name, arguments) | Self::Function(name, arguments) => {
                formatter.write_str(name)?;
                enclosed(formatter, "(", arguments, ")")
            }
            Self::Tuple(parts) => enclosed(formatter, "(", parts, ")"),
            Self::VectorProduct(kind, parts) => match (kind, formatter.alternate()) {
                (VectorProduct::Dot, true) => separated(formatter, &parts[..], " · "),
                (VectorProduct::Cross, true) => separated(formatter, &parts[..], " × "),
                (_, false) => {
                    let name = if *kind == VectorProduct::Dot { "dot" } else { "cross" };
                    write!(formatter, "{name}({}, {})", parts[0].ungrouped(), parts[1].ungrouped())
                }
            },
            Self::Length(inner) if formatter.alternate() => {
                enclosed(formatter, "|", from_ref(inner), "|")
            }
            Self::Length(inner) => enclosed(formatter, "length(", from_ref(inner), ")"),
            Self::Matrix(rows) => {
                for (index, row) in rows.iter().enumerate() {
                    formatter.write_str(if index == 0 { "[" } else { "; " })?;
                    separated(formatter, row, ", ")?;
                }
                formatter.write_str("]")
            }
            Self::Index(parts) => {
                parts[0].fmt(formatter)?;
                enclosed(formatter, "[", &parts[1..], "]")
            }
            Self::Chain(first, rest) => {
                first.fmt(formatter)?;
                rest.iter().try_for_each(|(connective, side)| {
                    write!(formatter, " {} ", connective.plain())?;
                    side.fmt(formatter)
                })
            }
        }
    }
}

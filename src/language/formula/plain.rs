//! Spells a formula in the language's own syntax, so that it can be read back.

use super::{Connective, Formula};
use std::fmt::{self, Display, Formatter};

fn separated(formatter: &mut Formatter<'_>, parts: &[Formula], separator: &str) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(index, part)| {
        write!(formatter, "{}{part}", if index == 0 { "" } else { separator })
    })
}

impl Connective {
    pub fn plain(self) -> &'static str {
        match self {
            Self::Relation(relation) => relation.symbol(),
            Self::Takes => ":",
            Self::Maps => "|->",
            Self::Approaches => "->",
        }
    }
}

impl Display for Formula {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(text) | Self::Name(text) => formatter.write_str(text),
            Self::Negate(inner) => write!(formatter, "-{inner}"),
            Self::Sum(terms) => {
                terms.iter().enumerate().try_for_each(|(index, (subtracted, term))| {
                    let sign = [["", "-"], [" + ", " - "]][usize::from(index > 0)]
                        [usize::from(*subtracted)];
                    write!(formatter, "{sign}{term}")
                })
            }
            Self::Product(factors) => separated(formatter, factors, "*"),
            Self::Quotient(parts) => separated(formatter, &parts[..], "/"),
            Self::Power(parts) => separated(formatter, &parts[..], "^"),
            Self::Group(inner) => write!(formatter, "({inner})"),
            Self::Call(name, arguments) | Self::Function(name, arguments) => {
                write!(formatter, "{name}{}", Self::Tuple(arguments.clone()))
            }
            Self::Tuple(parts) => {
                formatter.write_str("(")?;
                separated(formatter, parts, ", ")?;
                formatter.write_str(")")
            }
            Self::Matrix(rows) => {
                for (index, row) in rows.iter().enumerate() {
                    formatter.write_str(if index == 0 { "[" } else { "; " })?;
                    separated(formatter, row, ", ")?;
                }
                formatter.write_str("]")
            }
            Self::Index(parts) => write!(formatter, "{}[{}, {}]", parts[0], parts[1], parts[2]),
            Self::Chain(first, rest) => {
                first.fmt(formatter)?;
                rest.iter().try_for_each(|(connective, side)| {
                    write!(formatter, " {} {side}", connective.plain())
                })
            }
        }
    }
}

//! The types that C++ functions take and return.

use crate::kernel::{FloatType, Shape};
use crate::target::c::type_name as scalar_name;
use crate::target::names::AXES;
use crate::target::spell::enclosed;
use crate::target::{Flavor, Style};

pub const GLM: Flavor = Flavor("glm");
pub const EIGEN: Flavor = Flavor("eigen");

#[derive(Clone, Copy)]
pub enum Type {
    Scalar,
    /// Every entry, column by column.
    Array(usize),
    /// The library's own.
    Vector(usize),
    Matrix {
        rows: usize,
        columns: usize,
    },
    /// An array of the library's vectors, for a matrix that it has no type for.
    Columns {
        rows: usize,
        columns: usize,
    },
}

impl Type {
    pub fn of(shape: Shape, style: &Style) -> Self {
        match (shape, style.flavor) {
            (Shape::Scalar, _) => Self::Scalar,
            (Shape::Vector(length), EIGEN) | (Shape::Vector(length @ ..=4), GLM) => {
                Self::Vector(length)
            }
            (Shape::Matrix { rows, columns }, EIGEN)
            | (Shape::Matrix { rows: rows @ ..=4, columns: columns @ ..=4 }, GLM) => {
                Self::Matrix { rows, columns }
            }
            (Shape::Matrix { rows: rows @ ..=4, columns }, GLM) => Self::Columns { rows, columns },
            _ => Self::Array(shape.len()),
        }
    }

    pub fn name(self, style: &Style) -> String {
        let scalar = scalar_name(style.scalar);
        let [prefix, suffix] = if style.scalar == FloatType::F32 { ["", "f"] } else { ["d", "d"] };
        match (self, style.flavor) {
            (Self::Scalar, _) => scalar.to_owned(),
            (Self::Array(length), _) => format!("std::array<{scalar}, {length}>"),
            (Self::Columns { rows, columns }, _) => {
                format!("std::array<{}, {columns}>", Self::Vector(rows).name(style))
            }
            (Self::Vector(length), GLM) => format!("glm::{prefix}vec{length}"),
            (Self::Matrix { rows, columns }, GLM) if rows == columns => {
                format!("glm::{prefix}mat{rows}")
            }
            (Self::Matrix { rows, columns }, GLM) => format!("glm::{prefix}mat{columns}x{rows}"),
            (Self::Vector(length @ ..=4), _) => format!("Eigen::Vector{length}{suffix}"),
            (Self::Vector(length), _) => format!("Eigen::Matrix<{scalar}, {length}, 1>"),
            (Self::Matrix { rows: rows @ ..=4, columns }, _) if rows == columns => {
                format!("Eigen::Matrix{rows}{suffix}")
            }
            (Self::Matrix { rows, columns }, _) => {
                format!("Eigen::Matrix<{scalar}, {rows}, {columns}>")
            }
        }
    }

    /// The entry at a place, column by column.
    pub fn entry(self, name: &str, place: usize, style: &Style) -> String {
        match (self, style.flavor) {
            (Self::Scalar, _) => name.to_owned(),
            (Self::Vector(_), GLM) => format!("{name}.{}", AXES[place]),
            (Self::Vector(..=4), _) => format!("{name}.{}()", AXES[place]),
            (Self::Vector(_) | Self::Array(_), _) => format!("{name}[{place}]"),
            (Self::Matrix { rows, .. }, EIGEN) => {
                format!("{name}({}, {})", place % rows, place / rows)
            }
            (Self::Matrix { rows, .. } | Self::Columns { rows, .. }, _) => {
                format!("{name}[{}][{}]", place / rows, place % rows)
            }
        }
    }

    /// Eigen fills such a type with `<<`, row by row.
    pub fn is_streamed(self, style: &Style) -> bool {
        style.flavor == EIGEN && matches!(self, Self::Matrix { .. } | Self::Vector(5..))
    }

    /// What goes between its braces, or into its stream, in a group for each column or row.
    pub fn groups(self, entries: &[String], height: usize, style: &Style) -> Vec<Vec<String>> {
        match self {
            Self::Matrix { rows, .. } if self.is_streamed(style) => (0..rows)
                .map(|row| entries.iter().skip(row).step_by(rows).cloned().collect())
                .collect(),
            Self::Columns { rows, .. } => entries
                .chunks(rows)
                .map(|column| {
                    vec![enclosed(&format!("{}(", Self::Vector(rows).name(style)), column, ")")]
                })
                .collect(),
            _ => entries.chunks(height).map(<[String]>::to_vec).collect(),
        }
    }
}

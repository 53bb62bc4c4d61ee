//! The types that Rust functions return.

use crate::base::named::Named;
use crate::kernel::{FloatType, Shape};
use crate::target::names::AXES;
use crate::target::{Flavor, Style};

pub const GLAM: Flavor = Flavor("glam");
pub const NALGEBRA: Flavor = Flavor("nalgebra");

pub struct Returned {
    pub type_name: String,
    /// What turns the array `components` or `columns` into the type, unless it is that array.
    pub constructor: Option<String>,
    pub is_array: bool,
}

pub fn returned(shape: Shape, style: &Style) -> Returned {
    let scalar = style.scalar.name();
    in_library(shape, style).unwrap_or_else(|| Returned {
        type_name: match shape {
            Shape::Scalar => scalar.to_owned(),
            Shape::Vector(length) | Shape::Packed(length) => format!("[{scalar}; {length}]"),
            Shape::Matrix { rows, columns } => format!("[[{scalar}; {rows}]; {columns}]"),
        },
        constructor: None,
        is_array: shape != Shape::Scalar,
    })
}

/// The entry at a place, column by column, of a value of the flavor's type.
pub fn entry(name: &str, shape: Shape, place: usize, style: &Style) -> String {
    match (shape, in_library(shape, style)) {
        (Shape::Scalar, _) => name.to_owned(),
        (Shape::Vector(_), None) | (Shape::Packed(_), _) => format!("{name}[{place}]"),
        (Shape::Vector(_), Some(_)) => format!("{name}.{}", AXES[place]),
        (Shape::Matrix { rows, .. }, library) => {
            let (row, column) = (place % rows, place / rows);
            match library {
                None => format!("{name}[{column}][{row}]"),
                Some(Returned { is_array: true, .. }) => format!("{name}[{column}].{}", AXES[row]),
                Some(_) if style.flavor == GLAM => {
                    format!("{name}.{}_axis.{}", AXES[column], AXES[row])
                }
                Some(_) => format!("{name}[({row}, {column})]"),
            }
        }
    }
}

/// `None` if the flavor's library has no type of this shape.
fn in_library(shape: Shape, style: &Style) -> Option<Returned> {
    let (size, is_matrix): (usize, bool) = match shape {
        Shape::Vector(length @ 2..=4) => (length, false),
        Shape::Matrix { rows: rows @ 2..=4, columns } => (rows, rows == columns),
        _ => return None,
    };
    let (path, generics): (String, String) = match style.flavor {
        GLAM => {
            let double = if style.scalar == FloatType::F64 { "D" } else { "" };
            (
                format!("glam::{double}{}{size}", if is_matrix { "Mat" } else { "Vec" }),
                String::new(),
            )
        }
        NALGEBRA => {
            let kind = if is_matrix { "Matrix" } else { "Vector" };
            (format!("nalgebra::{kind}{size}"), format!("<{}>", style.scalar.name()))
        }
        _ => return None,
    };

    let whole = |constructor: &str| Returned {
        type_name: format!("{path}{generics}"),
        constructor: Some(format!("{path}::{constructor}")),
        is_array: false,
    };
    Some(match shape {
        Shape::Matrix { columns, .. } if !is_matrix => Returned {
            type_name: format!("[{path}{generics}; {columns}]"),
            constructor: Some(format!("columns.map({path}::from)")),
            is_array: true,
        },
        Shape::Matrix { .. } if style.flavor == GLAM => whole("from_cols_array_2d(&columns)"),
        Shape::Matrix { .. } => whole("from(columns)"),
        _ => whole("from(components)"),
    })
}

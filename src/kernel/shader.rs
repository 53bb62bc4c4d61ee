//! GLSL, WGSL and HLSL: functions to paste or include, with no version line and no entry point.

use super::comment::{self, marked};
use super::graph::Unary;
use super::schedule::{Body, Line, schedule};
use super::spell::{Dialect, Spelt, enclosed, literal};
use super::{Kernel, Scalar, Shape, Style, names, reserved};
use crate::algebra::{Rational, exact};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shader {
    Glsl,
    Wgsl,
    Hlsl,
}

/// How a shader holds a result. A width of 1 is a plain float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Held {
    Vector {
        width: usize,
    },
    Matrix {
        rows: usize,
        columns: usize,
    },
    /// The columns of a wide matrix, or else every entry, column by column.
    Array {
        width: usize,
        length: usize,
    },
}

impl From<Shape> for Held {
    fn from(shape: Shape) -> Self {
        match shape {
            Shape::Scalar => Self::Vector { width: 1 },
            Shape::Vector(width @ ..=4) => Self::Vector { width },
            Shape::Vector(length) => Self::Array { width: 1, length },
            Shape::Matrix { rows: rows @ ..=4, columns: columns @ ..=4 } => Self::Matrix { rows, columns },
            Shape::Matrix { rows: width @ ..=4, columns: length } => Self::Array { width, length },
            Shape::Matrix { rows, columns } => Self::Array { width: 1, length: rows * columns },
        }
    }
}

impl Dialect for Shader {
    fn reserved(&self) -> fn(&str) -> bool {
        match self {
            Self::Glsl => reserved::in_glsl,
            Self::Wgsl => reserved::in_wgsl,
            Self::Hlsl => reserved::in_hlsl,
        }
    }

    fn number(&self, value: &Rational) -> String {
        literal(value, Scalar::F32)
    }

    fn pi(&self) -> String {
        self.number(&exact(std::f64::consts::PI))
    }

    fn call(&self, function: Unary, Spelt { text, .. }: &Spelt) -> String {
        match (self, function) {
            // HLSL's sign is an int.
            (Self::Hlsl, Unary::Sign) => format!("float(sign({text}))"),
            _ => format!("{}({text})", function.name()),
        }
    }
}

impl Shader {
    pub fn vector_type(self, width: usize) -> String {
        match (self, width) {
            (Self::Wgsl, 1) => "f32".to_owned(),
            (_, 1) => "float".to_owned(),
            (Self::Glsl, _) => format!("vec{width}"),
            (Self::Wgsl, _) => format!("vec{width}<f32>"),
            (Self::Hlsl, _) => format!("float{width}"),
        }
    }

    /// HLSL has no name for an array type, and cannot return one.
    pub fn type_of(self, held: Held) -> Option<String> {
        Some(match (self, held) {
            (_, Held::Vector { width }) => self.vector_type(width),
            (Self::Glsl, Held::Matrix { rows, columns }) if rows == columns => format!("mat{rows}"),
            (Self::Glsl, Held::Matrix { rows, columns }) => format!("mat{columns}x{rows}"),
            (Self::Wgsl, Held::Matrix { rows, columns }) => format!("mat{columns}x{rows}<f32>"),
            (Self::Hlsl, Held::Matrix { rows, columns }) => format!("float{rows}x{columns}"),
            (Self::Glsl, Held::Array { width, length }) => format!("{}[{length}]", self.vector_type(width)),
            (Self::Wgsl, Held::Array { width, length }) => format!("array<{}, {length}>", self.vector_type(width)),
            (Self::Hlsl, Held::Array { .. }) => return None,
        })
    }

    pub fn vector(self, components: &[String]) -> String {
        match components {
            [only] => only.clone(),
            _ => enclosed(&format!("{}(", self.vector_type(components.len())), components, ")"),
        }
    }

    pub fn function_names(self, kernels: &[Kernel<'_>], style: &Style) -> Vec<String> {
        names::functions(kernels, Some(&style.prefix), self.reserved())
    }

    pub fn write(self, kernels: &[Kernel<'_>], style: &Style) -> String {
        let functions = kernels
            .iter()
            .zip(self.function_names(kernels, style))
            .map(|(kernel, name)| format!("\n{}", self.function(kernel, &name)));
        marked("//", comment::header(kernels[0].derivation, style)) + &functions.collect::<String>()
    }

    pub fn signature(self, kernel: &Kernel<'_>, name: &str) -> String {
        let held: Held = kernel.shape().into();
        let parameter = |argument: &String| {
            if self == Self::Wgsl { format!("{argument}: f32") } else { format!("float {argument}") }
        };
        let mut parameters: Vec<String> = names::arguments(kernel, self.reserved()).0.iter().map(parameter).collect();
        if let (Self::Hlsl, Held::Array { width, length }) = (self, held) {
            parameters.insert(0, format!("out {} result[{length}]", self.vector_type(width)));
        }
        let returns: String = self.type_of(held).unwrap_or_else(|| "void".to_owned());
        match self {
            Self::Wgsl => enclosed(&format!("fn {name}("), &parameters, &format!(") -> {returns} {{")),
            _ => enclosed(&format!("{returns} {name}("), &parameters, ") {"),
        }
    }

    fn function(self, kernel: &Kernel<'_>, name: &str) -> String {
        let (body, held): (Body, Held) = (schedule(kernel, &self, false), kernel.shape().into());
        let layout: &str = match (self, held) {
            (_, Held::Array { width: 1, .. }) => "The array holds the entries column by column.",
            (_, Held::Array { .. }) => "Each element of the array is a column.",
            (Self::Hlsl, _) => "Vectors are columns, so apply it as `mul(M, v)`.",
            _ => "Vectors are columns, so apply it as `M * v`.",
        };
        let definitions = body.lines.iter().filter_map(|line| match line {
            Line::Let { name, value, .. } => {
                Some(format!("{} {name} = {};", if self == Self::Wgsl { "let" } else { "float" }, value.text))
            }
            Line::Guard { .. } => None,
        });
        let statements: String = marked("   ", definitions.chain(self.result(&body, held)));
        let comment: String = marked("//", comment::plain(kernel, layout).into_iter().chain(comment::poles(kernel)));
        format!("{comment}{}\n{statements}}}\n", self.signature(kernel, name))
    }

    fn result(self, body: &Body, held: Held) -> Vec<String> {
        // HLSL's matrix constructor takes rows. The other two take columns.
        let groups: Vec<Vec<String>> = match (self, held) {
            (Self::Hlsl, Held::Matrix { rows, .. }) => body.rows(rows),
            (_, Held::Vector { width } | Held::Array { width, .. } | Held::Matrix { rows: width, .. }) => {
                body.columns(width)
            }
        };
        let vectors: Vec<String> = groups.iter().map(|group| self.vector(group)).collect();
        match (held, self.type_of(held)) {
            (Held::Vector { .. }, _) => vec![format!("return {};", vectors[0])],
            (_, Some(whole)) => vec![format!("return {whole}(\n{});", marked("   ", [vectors.join(",\n")]))],
            (_, None) => {
                vectors.iter().enumerate().map(|(index, vector)| format!("result[{index}] = {vector};")).collect()
            }
        }
    }
}

//! A Python module that imports only `math`.

use super::comment::{self, marked};
use super::graph::{Node, Op, Unary};
use super::schedule::{Body, Line, schedule};
use super::spell::{Dialect, Spelt, enclosed, literal};
use super::{Kernel, Scalar, Shape, Style, names, reserved};
use crate::algebra::Rational;
use std::collections::HashSet;

const LAYOUT: &str = "The result is a list of rows, and vectors are columns.";

const DIVIDE: &str = r#"

def _divide(a: float, b: float) -> float:
    """`a / b`, which is infinite at a pole, where Python's own raises."""
    return a / b if b else a * math.copysign(math.inf, b)
"#;

/// With the divisors that may be zero.
struct Python(HashSet<Node>);

impl Dialect for Python {
    const REPEATS_SIGN_ARGUMENT: bool = true;

    fn reserved(&self) -> fn(&str) -> bool {
        reserved::in_python
    }

    fn number(&self, value: &Rational) -> String {
        literal(value, Scalar::F64)
    }

    fn pi(&self) -> String {
        "math.pi".to_owned()
    }

    fn call(&self, function: Unary, Spelt { text, .. }: &Spelt) -> String {
        match function {
            Unary::Sign => format!("math.copysign(1.0, {text}) if {text} else 0.0"),
            _ => format!("math.{}({text})", function.name()),
        }
    }

    fn division_by_zero(&self, divisor: Node, above: &Spelt, below: &Spelt) -> Option<String> {
        self.0.contains(&divisor).then(|| format!("_divide({}, {})", above.text, below.text))
    }
}

pub fn function_names(kernels: &[Kernel<'_>]) -> Vec<String> {
    names::functions(kernels, None, reserved::in_python)
}

pub fn write(kernels: &[Kernel<'_>], style: &Style) -> String {
    let dialects: Vec<Python> = kernels.iter().map(|kernel| Python(kernel.vanishing_divisors())).collect();
    let has_poles: bool = dialects.iter().any(|dialect| !dialect.0.is_empty());
    let needs_math: bool =
        has_poles || kernels.iter().any(|kernel| kernel.uses(|op| matches!(op, Op::Pi | Op::Call(..))));

    let functions = kernels.iter().zip(function_names(kernels)).zip(&dialects);
    let functions = functions.map(|((kernel, name), dialect)| format!("\n\n{}", function(kernel, &name, dialect)));
    marked("#", comment::header(kernels[0].derivation, style))
        + if needs_math { "\nimport math\n" } else { "" }
        + if has_poles { DIVIDE } else { "" }
        + &functions.collect::<String>()
}

pub fn signature(kernel: &Kernel<'_>, name: &str) -> String {
    let returns: &str = match kernel.shape() {
        Shape::Scalar => "float",
        Shape::Vector(_) => "list[float]",
        Shape::Matrix { .. } => "list[list[float]]",
    };
    let arguments: Vec<String> = names::arguments(kernel, reserved::in_python).0;
    let parameters: Vec<String> = arguments.iter().map(|argument| format!("{argument}: float")).collect();
    enclosed(&format!("def {name}("), &parameters, &format!(") -> {returns}:"))
}

fn function(kernel: &Kernel<'_>, name: &str, dialect: &Python) -> String {
    let body: Body = schedule(kernel, dialect, true);
    let mut lines: Vec<String> = comment::plain(kernel, LAYOUT);
    lines[0].insert_str(0, "\"\"\"");
    lines.push("\"\"\"".to_owned());
    lines.extend(body.lines.iter().map(|line| match line {
        Line::Let { name, value, .. } => format!("{name} = {}", value.text),
        Line::Guard { left, relation, right } => format!("assert {} {} {}", left.text, relation.symbol(), right.text),
    }));
    let result: String = match kernel.shape() {
        Shape::Scalar => format!("return {}", body.entries[0].text),
        Shape::Vector(_) => enclosed("return [", &body.columns(1).concat(), "]"),
        Shape::Matrix { rows, .. } => {
            let rows = body.rows(rows).into_iter().map(|row| enclosed("[", &row, "],"));
            format!("return [\n{}]", marked("   ", rows))
        }
    };
    format!("{}\n{}", signature(kernel, name), marked("   ", lines.into_iter().chain([result])))
}

//! A Python module that imports only `math`.

use super::comment::{self, marked};
use super::graph::{Op, Unary};
use super::schedule::{Body, Line, schedule};
use super::spell::{Dialect, Spelt, enclosed, literal};
use super::{Kernel, Scalar, Shape, Style, names, reserved};
use crate::algebra::Rational;

const LAYOUT: &str = "The result is a list of rows, and vectors are columns.";

struct Python;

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
}

pub fn function_names(kernels: &[Kernel<'_>]) -> Vec<String> {
    names::functions(kernels, None, reserved::in_python)
}

pub fn write(kernels: &[Kernel<'_>], style: &Style) -> String {
    let needs_math: bool = kernels.iter().any(|kernel| kernel.uses(|op| matches!(op, Op::Pi | Op::Call(..))));
    let functions =
        kernels.iter().zip(function_names(kernels)).map(|(kernel, name)| format!("\n\n{}", function(kernel, &name)));
    marked("#", comment::header(kernels[0].derivation, style))
        + if needs_math { "\nimport math\n" } else { "" }
        + &functions.collect::<String>()
}

fn function(kernel: &Kernel<'_>, name: &str) -> String {
    let body: Body = schedule(kernel, &Python, true);
    let mut lines: Vec<String> = comment::plain(kernel, LAYOUT);
    lines[0].insert_str(0, "\"\"\"");
    lines.push("\"\"\"".to_owned());
    lines.extend(body.lines.iter().map(|line| match line {
        Line::Let { name, value, .. } => format!("{name} = {}", value.text),
        Line::Guard { left, relation, right } => format!("assert {} {} {}", left.text, relation.symbol(), right.text),
    }));
    let (returns, result): (&str, String) = match kernel.shape() {
        Shape::Scalar => ("float", format!("return {}", body.entries[0].text)),
        Shape::Vector(_) => ("list[float]", enclosed("return [", &body.columns(1).concat(), "]")),
        Shape::Matrix { rows, .. } => {
            let rows = body.rows(rows).into_iter().map(|row| enclosed("[", &row, "],"));
            ("list[list[float]]", format!("return [\n{}]", marked("   ", rows)))
        }
    };
    let parameters: Vec<String> = body.arguments.iter().map(|argument| format!("{argument}: float")).collect();
    format!(
        "{}\n{}",
        enclosed(&format!("def {name}("), &parameters, &format!(") -> {returns}:")),
        marked("   ", lines.into_iter().chain([result]))
    )
}

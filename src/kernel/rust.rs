//! Rust, laid out as rustfmt would lay it out.

use super::comment::{self, Part, marked};
use super::graph::{Op, Unary};
use super::names::{self, Namer, among, identifier};
use super::schedule::{Body, Line, schedule};
use super::spell::{Binding, Dialect, Spelt, literal};
use super::{Flavor, Kernel, Scalar, Shape, Style};
use crate::algebra::Rational;
use crate::language::convention::spelling;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";
/// Names that a body uses, or that clippy refuses.
const LOCAL_WORDS: &str = "sign columns components numerators divisors foo baz quux";

// rustfmt's defaults.
const MAX_WIDTH: usize = 100;
const ARRAY_WIDTH: usize = 60;
const SHORT_ELEMENT: usize = 10;
// clippy's default.
const MOST_ARGUMENTS: usize = 7;

struct Rust(Scalar);

impl Dialect for Rust {
    fn reserved(&self) -> fn(&str) -> bool {
        |name| among(KEYWORDS, name) || among(LOCAL_WORDS, name)
    }

    fn number(&self, value: &Rational) -> String {
        literal(value, self.0)
    }

    fn pi(&self) -> String {
        format!("core::{}::consts::PI", spelling(&self.0))
    }

    fn call(&self, function: Unary, argument: &Spelt) -> String {
        match function {
            Unary::Sign => format!("sign({})", argument.text),
            // A literal has no type yet, so it has no methods.
            _ if argument.constant => format!("{}::{}({})", spelling(&self.0), function.name(), argument.text),
            _ => format!("{}.{}()", argument.binding_at_least(Binding::Atom), function.name()),
        }
    }
}

pub fn write(kernels: &[Kernel<'_>], style: &Style) -> String {
    let functions = kernels
        .iter()
        .zip(function_names(kernels))
        .map(|(kernel, name)| format!("\n{}", function(kernel, &name, style)));
    marked("//", comment::header(kernels[0].derivation, style)) + &functions.collect::<String>()
}

pub fn function_names(kernels: &[Kernel<'_>]) -> Vec<String> {
    let mut namer: Namer = Namer::new(|name| among("crate self Self super", name));
    let name = |kernel: &Kernel<'_>| {
        let own: &str = &kernel.export.name;
        let name: String = namer.claim(&if own.is_ascii() { own.to_owned() } else { identifier(own) });
        if among(KEYWORDS, &name) { format!("r#{name}") } else { name }
    };
    kernels.iter().map(name).collect()
}

pub fn result_type(shape: Shape, style: &Style) -> String {
    library_type(shape, style).map_or_else(|| array_type(shape, style.scalar), |library| library.0)
}

fn array_type(shape: Shape, scalar: Scalar) -> String {
    let scalar: String = spelling(&scalar);
    match shape {
        Shape::Scalar => scalar,
        Shape::Vector(length) => format!("[{scalar}; {length}]"),
        Shape::Matrix { rows, columns } => format!("[[{scalar}; {rows}]; {columns}]"),
    }
}

/// The library's type for a shape and the expression that builds it, if the library has one.
fn library_type(shape: Shape, style: &Style) -> Option<(String, String)> {
    let scalar: String = spelling(&style.scalar);
    let double: &str = if style.scalar == Scalar::F64 { "D" } else { "" };
    let named = |kind: [&str; 2], size: usize| match style.flavor {
        _ if !(2..=4).contains(&size) => None,
        Flavor::Array => None,
        Flavor::Glam => Some((format!("glam::{double}{}{size}", kind[0]), String::new())),
        Flavor::Nalgebra => Some((format!("nalgebra::{}{size}", kind[1]), format!("<{scalar}>"))),
    };
    match shape {
        Shape::Scalar => None,
        Shape::Vector(length) => named(["Vec", "Vector"], length)
            .map(|(path, generics)| (format!("{path}{generics}"), format!("{path}::from(components)"))),
        Shape::Matrix { rows, columns } if rows == columns => named(["Mat", "Matrix"], rows).map(|(path, generics)| {
            let constructor: &str =
                if style.flavor == Flavor::Glam { "from_cols_array_2d(&columns)" } else { "from(columns)" };
            (format!("{path}{generics}"), format!("{path}::{constructor}"))
        }),
        Shape::Matrix { rows, columns } => named(["Vec", "Vector"], rows)
            .map(|(path, generics)| (format!("[{path}{generics}; {columns}]"), format!("columns.map({path}::from)"))),
    }
}

pub fn signature(kernel: &Kernel<'_>, name: &str, style: &Style) -> String {
    let arguments: Vec<String> = names::arguments(kernel, Rust(style.scalar).reserved()).0;
    let parameters: Vec<String> = arguments.iter().map(|each| format!("{each}: {}", spelling(&style.scalar))).collect();
    let returns: String = result_type(kernel.shape(), style);

    let one_line = format!("pub fn {name}({}) -> {returns} {{", parameters.join(", "));
    if one_line.len() <= MAX_WIDTH {
        return one_line;
    }
    let parameters: String = parameters.iter().map(|each| format!("    {each},\n")).collect();
    format!("pub fn {name}(\n{parameters}) -> {returns} {{")
}

fn function(kernel: &Kernel<'_>, name: &str, style: &Style) -> String {
    let body: Body = schedule(kernel, &Rust(style.working()), true);
    let library: Option<(String, String)> = library_type(kernel.shape(), style);
    let returns: String = result_type(kernel.shape(), style);
    let layout: &str = if returns.starts_with('[') {
        "The result is indexed `[column][row]`, and vectors are columns."
    } else {
        "Vectors are columns, so apply it as `m * v`."
    };
    let mut code: String = documentation(comment::function(kernel, layout)) + "#[inline]\n#[must_use]\n";
    // The signature is the author's, and these are the two lints that it alone can trip.
    if body.arguments.len() > MOST_ARGUMENTS {
        code += "#[allow(clippy::too_many_arguments)]\n";
    }
    if name.contains(char::is_uppercase) || name.trim_matches('_').contains("__") {
        code += "#[allow(non_snake_case)]\n";
    }
    code += &format!("{}\n", signature(kernel, name, style));
    code.extend(statements(&body, style).into_iter().map(|statement| format!("    {statement}\n")));
    let entries: Vec<String> = body
        .entries
        .iter()
        .zip(&kernel.entries)
        .map(|(entry, &node)| match kernel.graph.as_constant(node) {
            Some(value) => literal(value, style.scalar),
            None if style.precise => format!("{} as f32", entry.binding_at_least(Binding::Signed)),
            None => entry.text.clone(),
        })
        .collect();
    let (local, items): (&str, Vec<String>) = match kernel.shape() {
        Shape::Scalar => return scalar_result(code, &entries[0]),
        Shape::Vector(_) => ("components", entries),
        Shape::Matrix { rows, .. } => ("columns", entries.chunks(rows).map(|column| array(column, 8)).collect()),
    };
    match library {
        Some((_, constructor)) => format!("{code}    let {local} = {};\n    {constructor}\n}}\n", array(&items, 4)),
        None => format!("{code}    {}\n}}\n", array(&items, 4)),
    }
}

/// clippy objects to naming a value only to return it.
fn scalar_result(code: String, entry: &str) -> String {
    match code.rsplit_once(&format!("    let {entry} =")) {
        Some((before, value)) if value.matches(';').count() == 1 => {
            format!("{before}    {}\n}}\n", value.trim().trim_end_matches(';'))
        }
        _ => format!("{code}    {entry}\n}}\n"),
    }
}

fn statements(body: &Body, style: &Style) -> Vec<String> {
    let working: String = spelling(&style.working());
    let bind = |pattern: &str, value: &str| {
        let gap: &str = if pattern.len() + value.len() + "    let  = ;".len() > MAX_WIDTH { "\n        " } else { " " };
        format!("let {pattern} ={gap}{value};")
    };
    let mut lines: Vec<String> = body.unused.iter().map(|name| bind("_", name)).collect();
    if style.precise {
        lines.extend(
            body.arguments
                .iter()
                .filter(|name| !body.unused.contains(name))
                .map(|name| bind(name, &format!("f64::from({name})"))),
        );
    }
    if body.lines.iter().any(|line| matches!(line, Line::Let { op: Op::Call(Unary::Sign, _), .. })) {
        lines.push(bind(
            "sign",
            &format!("|value: {working}| {working}::from(i8::from(value > 0.0) - i8::from(value < 0.0))"),
        ));
    }
    let mut rest: &[Line] = &body.lines;
    while let Some((line, later)) = rest.split_first() {
        rest = later;
        lines.push(match (line, later.first()) {
            (
                Line::Let { name: sin, value, op: Op::Call(Unary::Sin, _) },
                Some(Line::Let { name: cos, op: Op::Call(Unary::Cos, _), .. }),
            ) if !value.constant => {
                rest = &later[1..];
                bind(&format!("({sin}, {cos})"), &format!("{}_cos()", value.text.trim_end_matches("()")))
            }
            (Line::Let { name, value, .. }, _) if value.constant => bind(&format!("{name}: {working}"), &value.text),
            (Line::Let { name, value, .. }, _) => bind(name, &value.text),
            (Line::Guard { left, relation, right }, _) => {
                format!("debug_assert!({} {} {});", left.text, relation.symbol(), right.text)
            }
        });
    }
    for batch in &body.batches {
        // Spare lanes repeat the last division, which can raise nothing new.
        let vector = |items: &[String]| {
            listed(&(0..4).map(|lane| items[lane.min(items.len() - 1)].clone()).collect::<Vec<String>>(), 4)
        };
        let spare: &str = if batch.names.len() < 4 { ", .." } else { "" };
        lines.push(format!("let numerators = glam::Vec4::new({});", vector(&batch.numerators)));
        lines.push(format!("let divisors = glam::Vec4::new({});", vector(&batch.divisors)));
        lines.push(bind(&format!("[{}{spare}]", batch.names.join(", ")), "(numerators / divisors).to_array()"));
    }
    lines
}

fn array(items: &[String], indent: usize) -> String {
    format!("[{}]", listed(items, indent))
}

/// What stands between the brackets of an array or a call.
fn listed(items: &[String], indent: usize) -> String {
    let joined: String = items.join(", ");
    if joined.len() <= ARRAY_WIDTH && !joined.contains('\n') {
        return joined;
    }
    let margin: String = " ".repeat(indent + 4);
    let simple =
        |item: &String| item.len() <= SHORT_ELEMENT && !item.trim_end_matches(" as f32").contains([' ', '(', '[']);
    let spaced: Vec<String> = items.iter().map(|item| format!("{item},")).collect();
    let lines: Vec<String> =
        if items.iter().all(simple) { filled(spaced, MAX_WIDTH - margin.len() - 1) } else { spaced };
    format!("\n{}{}", lines.iter().map(|line| format!("{margin}{line}\n")).collect::<String>(), &margin[4..])
}

fn filled(items: Vec<String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + item.len() <= width => *line += &format!(" {item}"),
            _ => lines.push(item),
        }
    }
    lines
}

fn documentation(parts: Vec<Part>) -> String {
    let part = |part: Part| match part {
        Part::Prose(lines) => marked("///", escaped(&lines)),
        Part::Verbatim(lines) => format!("/// ```text\n{}/// ```\n", marked("///", lines)),
    };
    parts.into_iter().map(part).collect::<Vec<String>>().join("///\n")
}

/// Keeps rustdoc from reading a link, a tag, a list or a doctest into prose.
fn escaped(lines: &[String]) -> Vec<String> {
    let mut in_code: bool = false;
    let line = |line: &String| -> String {
        let mut text: String = String::new();
        let line: String = line.replace("``", "''");
        let marker: Option<usize> = line.find(|character: char| !character.is_ascii_digit());
        for (index, character) in line.char_indices() {
            in_code ^= character == '`';
            let opens_block: bool = Some(index) == marker
                && if index == 0 {
                    "-+*>#~=|".contains(character)
                } else {
                    ".)".contains(character) && !line[index + 1..].starts_with(|next: char| next != ' ')
                };
            text.extend((opens_block || !in_code && "[]<".contains(character)).then_some('\\'));
            text.push(character);
        }
        text
    };
    lines.iter().map(line).collect()
}

//! Rust, laid out as rustfmt would lay it out.

#[cfg(feature = "cli")]
mod call;
#[cfg(feature = "cli")]
mod crates;
mod flavor;
mod layout;
#[cfg(feature = "cli")]
mod run;
mod rustdoc;

use super::comment::marked;
use super::layout::Layout;
use super::module::{Definition, Module};
use super::names::{self, Namer, among, identifier};
use super::schedule::{Batch, Body, Line, schedule};
use super::spell::{Dialect, Expression, Precedence, literal};
use super::{Processor, Profile, Style, Target};
use crate::algebra::{Function, Rational, nearest_f64};
use crate::base::named::Named;
use crate::kernel::{FloatType, Kernel, Node, Op, Shape};
use crate::target::Flavor;
use crate::target::spell::VectorOp;
use flavor::{GLAM, NALGEBRA, Returned, returned};
use layout::{Item, MAX_WIDTH, binding, enclosed};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn \
     else enum extern false final fn for gen if impl in let loop macro match mod move mut \
     override priv pub ref return self Self static struct super trait true try type typeof \
     unsafe unsized use virtual where while yield";
/// Names that a body uses, or that clippy refuses.
const LOCAL_WORDS: &str = "sign columns components numerators divisors foo baz quux";

// clippy's default.
const MOST_ARGUMENTS: usize = 7;

pub struct Rust;

struct Syntax<'a>(&'a Style);

impl Dialect for Syntax<'_> {
    fn argument(&self, name: &str, shape: Shape, place: usize) -> String {
        let entry: String = flavor::entry(name, shape, place, self.0);
        if self.0.precise && shape != Shape::Scalar { format!("f64::from({entry})") } else { entry }
    }

    fn reserved(&self) -> fn(&str) -> bool {
        |name| among(KEYWORDS, name) || among(LOCAL_WORDS, name)
    }

    fn has_vectors(&self) -> bool {
        self.0.flavor != Flavor::ARRAY && !self.0.precise
    }

    fn vector(&self, op: VectorOp, operands: &[&Expression]) -> Expression {
        op.spelt(operands, |name, op| match (op, self.0.flavor) {
            (VectorOp::Gather, _) => {
                let type_name: String = returned(Shape::Vector(operands.len()), self.0).type_name;
                Expression::called(&format!("{}::new", type_name.replace('<', "::<")), operands)
            }
            (VectorOp::Length, NALGEBRA) => Expression::method("norm", "", operands),
            (_, flavor) => {
                Expression::method(name, if flavor == NALGEBRA { "&" } else { "" }, operands)
            }
        })
    }

    fn number(&self, value: &Rational) -> String {
        number(value, self.0.working())
    }

    fn pi(&self) -> String {
        format!("core::{}::consts::PI", self.0.working().name())
    }

    fn call(&self, function: Function, arguments: &[&Expression]) -> String {
        let name: &str = match function {
            Function::Sign => return Expression::called("sign", arguments).text,
            Function::Log => "ln",
            Function::Pow => "powf",
            _ => function.name(),
        };
        // A literal has no type yet, so it has no methods.
        if arguments[0].constant {
            return Expression::called(&format!("{}::{name}", self.0.working().name()), arguments)
                .text;
        }
        let method = Expression::called(name, &arguments[1..]).text;
        format!("{}.{method}", arguments[0].with_precedence(Precedence::Atom))
    }
}

impl Target for Rust {
    fn profile(&self) -> &'static Profile {
        &Profile {
            name: "rust",
            title: "Rust",
            extensions: &["rs"],
            runnable_extensions: &["rs", "toml"],
            flavors: &[GLAM, NALGEBRA],
            only_scalar: None,
            is_always_precise: false,
            takes_prefix: false,
            processor: Processor::Cpu,
        }
    }

    fn has_lanes(&self, style: &Style) -> bool {
        style.flavor == GLAM && style.working() == FloatType::F32
    }

    fn layout(&self, shape: Shape, style: &Style) -> Layout {
        if returned(shape, style).is_array {
            Layout::Nested
        } else if style.flavor == GLAM {
            // glam has no product with a vector on the left.
            Layout::Matrix(["m * v", "m.transpose() * v"].map(String::from))
        } else {
            Layout::with_operator()
        }
    }

    fn function_names(&self, kernels: &[Kernel], _: &Style) -> Vec<String> {
        let mut namer = Namer::new(|name| among("crate self Self super", name));
        let name = |Kernel { name, .. }: &Kernel| {
            let name = namer.claim(&if name.is_ascii() { name.clone() } else { identifier(name) });
            if among(KEYWORDS, &name) { format!("r#{name}") } else { name }
        };
        kernels.iter().map(name).collect()
    }

    fn signature(&self, kernel: &Kernel, name: &str, style: &Style) -> String {
        let declare =
            |name: &str, shape: Shape| format!("{name}: {}", returned(shape, style).type_name);
        let parameters: Vec<String> = names::parameters(kernel, Syntax(style).reserved(), declare);
        let returns: String = returned(kernel.shape(), style).type_name;

        let one_line = format!("pub fn {name}({}) -> {returns} {{", parameters.join(", "));
        if one_line.len() <= MAX_WIDTH {
            return one_line;
        }
        let parameters: String = parameters.iter().map(|each| format!("    {each},\n")).collect();
        format!("pub fn {name}(\n{parameters}) -> {returns} {{")
    }

    fn write(&self, module: &Module) -> String {
        let functions =
            module.functions.iter().map(|each| format!("\n{}", function(each, &module.style)));
        marked("//", module.header.clone()) + &functions.collect::<String>()
    }
}

fn function(Definition { name, kernel, comment, .. }: &Definition, style: &Style) -> String {
    let returned = returned(kernel.shape(), style);
    // `build --check` would fail on a file in which `cargo fmt` had broken a line its own way.
    let mut code: String = rustdoc::documentation(comment.parts())
        + "#[inline]\n#[must_use]\n#[rustfmt::skip]\n#[allow(dead_code)]\n";

    // The signature is the author's, and these are the two lints that it alone can trip.
    if kernel.parameters.len() > MOST_ARGUMENTS {
        code += "#[allow(clippy::too_many_arguments)]\n";
    }
    if name.contains(char::is_uppercase) || name.trim_matches('_').contains("__") {
        code += "#[allow(non_snake_case)]\n";
    }

    if kernel.uses(|op| matches!(op, Op::Constant(it) if is_nearly_known(it, style.working()))) {
        code += "#[allow(clippy::approx_constant)]\n";
    }

    let mut body = schedule(kernel, &Syntax(style), true);
    let prelude: Vec<String> = prelude(kernel, &body, style);

    // clippy objects to naming a value only to return it.
    if kernel.shape() == Shape::Scalar && !style.precise {
        body.inline_last(kernel.entries[0]);
    }

    let lines = prelude
        .into_iter()
        .chain(statements(&body, style))
        .chain(result(kernel, &body, returned, style));
    let lines: String = lines.map(|line| format!("    {line}\n")).collect();
    format!("{code}{}\n{lines}}}\n", Rust.signature(kernel, name, style))
}

fn prelude(kernel: &Kernel, body: &Body, style: &Style) -> Vec<String> {
    let mut lines: Vec<String> = body.unused.iter().map(|name| binding("_", name)).collect();
    if style.precise {
        let scalars = body
            .arguments
            .iter()
            .zip(&kernel.parameters)
            .filter(|each| each.1.shape == Shape::Scalar);
        let read = scalars.map(|each| each.0).filter(|name| !body.unused.contains(name));
        lines.extend(read.map(|name| binding(name, &format!("f64::from({name})"))));
    }

    // `signum` takes zero for positive.
    if body
        .lines
        .iter()
        .any(|line| matches!(line, Line::Let { op: Some(Op::Call(Function::Sign, _)), .. }))
    {
        let float = style.working().name();
        let closure = format!(
            "|value: {float}| {float}::from(i8::from(value > 0.0) - i8::from(value < 0.0))"
        );
        lines.push(binding("sign", &closure));
    }
    lines
}

fn statements(body: &Body, style: &Style) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    let mut rest: &[Line] = &body.lines;
    while let Some(line) = rest.split_off_first() {
        statements.push(match (line, rest.first()) {
            (
                Line::Let { name: sin, operands, op: Some(Op::Call(Function::Sin, angle)), .. },
                Some(Line::Let { name: cos, op: Some(Op::Call(Function::Cos, same)), .. }),
            ) if angle == same && !operands[0].constant => {
                rest = &rest[1..];
                let angle: String = operands[0].with_precedence(Precedence::Atom);
                binding(&format!("({sin}, {cos})"), &format!("{angle}.sin_cos()"))
            }
            (Line::Let { name, value, .. }, _) if value.constant => {
                binding(&format!("{name}: {}", style.working().name()), &value.text)
            }
            (Line::Let { name, value, .. }, _) => binding(name, &value.text),
            (Line::Guard { left, relation, right }, _) => {
                format!("debug_assert!({} {} {});", left.text, relation.symbol(), right.text)
            }
        });
    }

    statements.extend(body.batches.iter().flat_map(vector_division));
    statements
}

fn vector_division(batch: &Batch) -> [String; 3] {
    // Spare lanes repeat the last division, which can raise nothing new.
    let vector = |parts: &[Expression]| {
        let lanes = (0..4).map(|lane| &parts[lane.min(parts.len() - 1)]);
        let items: Vec<Item> =
            lanes.map(|lane| Item::new(lane.text.clone(), lane.is_simple)).collect();
        enclosed(['(', ')'], &items, 4).text
    };

    let spare = if batch.names.len() < 4 { ", .." } else { "" };
    [
        format!("let numerators = glam::Vec4::new{};", vector(&batch.numerators)),
        format!("let divisors = glam::Vec4::new{};", vector(&batch.divisors)),
        binding(
            &format!("[{}{spare}]", batch.names.join(", ")),
            "(numerators / divisors).to_array()",
        ),
    ]
}

macro_rules! named {
    ($($name:ident)*) => { &[$((stringify!($name), core::f64::consts::$name)),*] };
}
/// Clippy refuses a literal for one of these.
const KNOWN: &[(&str, f64)] = named!(E FRAC_1_PI FRAC_1_SQRT_2 FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2
    FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 LN_2 LN_10 LOG2_10 LOG2_E LOG10_2 LOG10_E PI SQRT_2 TAU);

/// Whether clippy could take an author's number for one of those, as it does 3.14.
fn is_nearly_known(value: &Rational, scalar: FloatType) -> bool {
    let size: f64 = scalar.round(nearest_f64(value)).abs();
    KNOWN.iter().any(|each| scalar.round(each.1) != size && (each.1 - size).abs() < 0.01)
}

fn number(value: &Rational, scalar: FloatType) -> String {
    let size: f64 = scalar.round(nearest_f64(value)).abs();
    let sign = if value.is_negative() { "-" } else { "" };
    match KNOWN.iter().find(|each| scalar.round(each.1) == size) {
        Some((name, _)) => format!("{sign}core::{}::consts::{name}", scalar.name()),
        None => literal(value, scalar),
    }
}

fn result(kernel: &Kernel, body: &Body, returned: Returned, style: &Style) -> Vec<String> {
    let item = |(entry, &node): (&Expression, &Node)| {
        let text = match kernel.graph.as_constant(node) {
            Some(value) => number(value, style.scalar),
            None if style.precise => {
                format!("{} as f32", entry.with_precedence(Precedence::Signed))
            }
            None => entry.text.clone(),
        };
        Item::new(text, entry.is_simple)
    };
    let entries: Vec<Item> = body.entries.iter().zip(&kernel.entries).map(item).collect();

    let (local, items): (&str, Vec<Item>) = match kernel.shape() {
        Shape::Scalar => return vec![entries[0].text.clone()],
        Shape::Vector(_) | Shape::Packed(_) => ("components", entries),
        Shape::Matrix { rows, .. } => (
            "columns",
            entries.chunks(rows).map(|column| enclosed(['[', ']'], column, 8)).collect(),
        ),
    };

    let array: String = enclosed(['[', ']'], &items, 4).text;
    match returned.constructor {
        Some(constructor) => vec![format!("let {local} = {array};"), constructor],
        None => vec![array],
    }
}

//! The flavors whose arguments broadcast: NumPy and PyTorch.

use super::{enclosed, is_reserved, library_call};
use crate::algebra::{Function, Kind, Rational};
use crate::kernel::{FloatType, Kernel, Node, Op, Shape};
use crate::target::comment::marked;
use crate::target::module::Definition;
use crate::target::names::{self, among};
use crate::target::schedule::{Line, schedule};
use crate::target::spell::{Dialect, Expression, Precedence, VectorOp, literal};
use crate::target::{Flavor, Module, Style};

pub const NUMPY: Flavor = Flavor("numpy");
pub const TORCH: Flavor = Flavor("torch");

/// What differs between the two.
#[derive(Clone)]
pub struct Library {
    module: &'static str,
    /// The types that a function takes and returns.
    takes: &'static str,
    returns: &'static str,
    /// Its keyword for an axis.
    axis: &'static str,
    /// Imports and helpers.
    prelude: &'static str,
    vector_helpers: &'static str,
    /// An argument of the function being written, whose type and device a constant vector takes.
    anchor: Option<String>,
}

impl Library {
    pub fn of(style: &Style) -> Option<Self> {
        match style.flavor {
            NUMPY => Some(Self {
                module: "np",
                takes: "ArrayLike",
                returns: "Array",
                axis: "axis",
                prelude: include_str!("numpy.txt"),
                vector_helpers: include_str!("numpy_vectors.txt"),
                anchor: None,
            }),
            TORCH => Some(Self {
                module: "torch",
                takes: "Value",
                returns: "Tensor",
                axis: "dim",
                prelude: include_str!("torch.txt"),
                vector_helpers: include_str!("torch_vectors.txt"),
                anchor: None,
            }),
            _ => None,
        }
    }

    pub fn signature(&self, kernel: &Kernel, name: &str) -> String {
        let parameters: Vec<String> =
            names::parameters(kernel, self.reserved(), |name, _| format!("{name}: {}", self.takes));
        enclosed(&format!("def {name}("), &parameters, &format!(") -> {}:", self.returns))
    }

    pub fn write(&self, module: &Module) -> String {
        let needs_math = module
            .kernels()
            .any(|kernel| kernel.uses(|op| *op == Op::Pi) || has_constant_call(kernel));
        let functions: String =
            module.functions.iter().map(|each| format!("\n\n{}", self.function(each))).collect();
        let helpers = if module.kernels().any(|kernel| !kernel.graph.vectors.is_empty()) {
            self.vector_helpers
        } else {
            ""
        };

        let mut parameters = module.kernels().flat_map(|kernel| &kernel.parameters);
        let shaped: String = if parameters.any(|each| each.shape != Shape::Scalar) {
            include_str!("shaped.txt").replace("TYPE", self.returns)
        } else {
            String::new()
        };

        format!(
            "{}\n{}{}{shaped}{helpers}{functions}",
            marked("#", module.header.clone()),
            if needs_math { "import math\n" } else { "" },
            self.prelude
        )
    }

    fn function(&self, Definition { name, kernel, comment, .. }: &Definition) -> String {
        let firsts: Vec<String> =
            names::parameters(kernel, self.reserved(), |name, shape| self.argument(name, shape, 0));
        let dialect = Self { anchor: firsts.into_iter().next(), ..self.clone() };
        let body = schedule(kernel, &dialect, true);
        let mut lines: Vec<String> = super::docstring(comment.plain());

        let read: &[String] = &body.arguments;
        lines.extend(match read {
            [] => None,
            [only] => Some(format!("({only},) = _floats({only})")),
            _ if read.join(", ").len() <= LONGEST_NAMES => {
                Some(format!("{0} = _floats({0})", read.join(", ")))
            }
            _ if read.join(", ").len() <= 2 * LONGEST_NAMES => {
                Some(format!("{0} = _floats(\n    {0}\n)", read.join(", ")))
            }
            _ => Some(format!("(\n    {0},\n) = _floats(\n    {0},\n)", read.join(",\n    "))),
        });

        // An argument that the result does not read still gives it its shape.
        let mut unread: Vec<String> = Vec::new();
        for (parameter, name) in kernel.parameters.iter().zip(read) {
            let lengths: Option<String> = match parameter.shape {
                Shape::Scalar => None,
                Shape::Vector(length) | Shape::Packed(length) => Some(length.to_string()),
                Shape::Matrix { rows, columns } => Some(format!("{rows}, {columns}")),
            };
            lines.extend(lengths.map(|it| format!("{name} = _shaped(\"{name}\", {name}, {it})")));
            if body.unused.contains(name) || body.only_guarded.contains(name) {
                unread.push(self.argument(name, parameter.shape, 0));
            }
        }
        // NumPy 1 widens arithmetic on arrays without axes, so an argument gives the result its type.
        let is_numpy: bool = self.module == "np";
        let typed = dialect.anchor.filter(|_| is_numpy && unread.is_empty());
        if kernel.shape() != Shape::Scalar {
            unread.extend(typed.clone());
        }
        let like: Option<String> = (!unread.is_empty()).then(|| enclosed("like=[", &unread, "]"));

        lines.extend(body.lines.iter().map(|line| match line {
            Line::Let { name, value, .. } => format!("{name} = {}", value.text),
            Line::Guard { left, relation, right } => {
                let comparison = format!("{} {} {}", left.text, relation.symbol(), right.text);
                if left.constant && right.constant {
                    format!("assert {comparison}")
                } else {
                    format!("assert {}.all({comparison})", self.module)
                }
            }
        }));

        let entries: Vec<String> =
            body.columns(1).concat().into_iter().chain(like.clone()).collect();
        lines.push(match kernel.shape() {
            // `_stack` copies, so that a change to the result cannot change an argument.
            Shape::Scalar
                if like.is_some()
                    || matches!(kernel.graph.op(kernel.entries[0]), Op::Argument(_)) =>
            {
                enclosed("return _stack(", &entries, ")") + "[..., 0]"
            }
            // NumPy gives a scalar for arrays without axes.
            Shape::Scalar if body.entries[0].constant || is_numpy => {
                let values = Vec::from_iter(entries.into_iter().chain(typed));
                enclosed("return _floats(", &values, ")") + "[0]"
            }
            Shape::Scalar => {
                format!("result: {} = {}\nreturn result", self.returns, body.entries[0].text)
            }
            Shape::Matrix { rows, .. } => {
                let rows = body.rows(rows).into_iter().map(|row| enclosed("[", &row, "],"));
                format!("return _matrix(\n{})", marked("   ", rows.chain(like.map(|it| it + ","))))
            }
            _ => enclosed("return _stack(", &entries, ")"),
        });
        format!("{}\n{}", self.signature(kernel, name), marked("   ", lines))
    }
}

/// Twice this fits on a line.
const LONGEST_NAMES: usize = 42;

fn has_constant_call(kernel: &Kernel) -> bool {
    let is_constant = |node: Node| {
        !kernel
            .graph
            .needed_by([node])
            .iter()
            .any(|&each| matches!(kernel.graph.op(each), Op::Argument(_)))
    };
    kernel.uses(
        |op| matches!(op, Op::Call(_, arguments) if arguments.iter().copied().all(is_constant)),
    )
}

impl Dialect for Library {
    fn reserved(&self) -> fn(&str) -> bool {
        |name| {
            is_reserved(name)
                || among(
                    "np torch functools result len isinstance int tuple ValueError Array ArrayLike \
                     Value Tensor",
                    name,
                )
        }
    }

    fn argument(&self, name: &str, shape: Shape, place: usize) -> String {
        match shape {
            Shape::Scalar => name.to_owned(),
            Shape::Matrix { rows, .. } => {
                format!("{name}[..., {}, {}]", place % rows, place / rows)
            }
            _ => format!("{name}[..., {place}]"),
        }
    }

    fn number(&self, value: &Rational) -> String {
        literal(value, FloatType::F64)
    }

    fn pi(&self) -> String {
        "math.pi".to_owned()
    }

    /// A constant stays a plain number, which takes the type of the arrays beside it.
    fn call(&self, function: Function, arguments: &[&Expression]) -> String {
        let (text, is_numpy) = (&arguments[0].text, self.module == "np");
        if arguments.iter().all(|each| each.constant) {
            // An argument may be named `min` or `max`, and hide Python's own.
            let pick = |a: &str, order: &str, b: &str| format!("({a} if {a} {order} {b} else {b})");
            return match function {
                Function::Sign => format!("math.copysign(({text}) != 0, {text})"),
                Function::Min => pick(text, "<", &arguments[1].text),
                Function::Max => pick(text, ">", &arguments[1].text),
                Function::Clamp => {
                    pick(&pick(text, ">", &arguments[1].text), "<", &arguments[2].text)
                }
                _ => library_call(function, arguments),
            };
        }

        let name: &str = match function {
            Function::Min => "minimum",
            Function::Max => "maximum",
            Function::Clamp if is_numpy => "clip",
            Function::Pow if is_numpy => "power",
            _ if is_numpy && function.rules().kind == Kind::Arc => {
                &format!("arc{}", &function.name()[1..])
            }
            _ => function.name(),
        };
        // But for `pow`, PyTorch takes no plain number in place of a tensor.
        if !is_numpy && function != Function::Pow && arguments.iter().any(|each| each.constant) {
            return format!("torch.{name}(*{})", Expression::called("_floats", arguments).text);
        }
        Expression::called(&format!("{}.{name}", self.module), arguments).text
    }

    fn has_vectors(&self) -> bool {
        true
    }

    fn vector(&self, op: VectorOp, operands: &[&Expression]) -> Expression {
        if matches!(op, VectorOp::Scale | VectorOp::Divide) && !operands[1].constant {
            let column = Expression::atom(format!(
                "{}[..., None]",
                operands[1].with_precedence(Precedence::Atom)
            ));
            return Expression::binary(
                if op == VectorOp::Scale { "*" } else { "/" },
                Precedence::Product,
                &[operands[0], &column],
            );
        }

        op.spelt(operands, |name, op| match op {
            VectorOp::Gather => {
                let anchor = self.anchor.iter().filter(|_| operands.iter().all(|it| it.constant));
                let like = anchor.map(|it| Expression::atom(format!("like=[{it}]"))).next();
                Expression::called("_stack", &Vec::from_iter(operands.iter().copied().chain(&like)))
            }
            VectorOp::Dot => Expression::atom(format!(
                "({}).sum({}=-1)",
                Expression::binary("*", Precedence::Product, operands).text,
                self.axis
            )),
            VectorOp::Length => Expression::atom(format!(
                "{}.linalg.norm({}, {}=-1)",
                self.module, operands[0].text, self.axis
            )),
            VectorOp::Cross if self.module == "np" => Expression::called("np.cross", operands),
            _ => Expression::called(&format!("_{name}"), operands),
        })
    }
}

//! Names a value as its author did, or else after its operation, or else after what it feeds.

use super::Scheduler;
use super::vectors::Role;
use crate::algebra::{Function, Rational};
use crate::kernel::{Node, Op, Shape};
use crate::target::names::{AXES, local};
use crate::target::spell::{Dialect, VectorOp};

/// Two names and an operator fit in an expression.
const LONGEST_NAME: usize = 26;

/// A value takes its name from a reader at most this many operations away, which keeps naming
/// linear in the length of a sum.
const FARTHEST_READER: usize = 256;

impl<D: Dialect> Scheduler<'_, D> {
    /// What a `let` called it, such as `r2` or `P[2, 3]`.
    fn let_name(&self, node: Node) -> Option<&str> {
        let graph = &self.kernel.graph;
        let of = |node: Node| graph.kept.get(&node).or_else(|| graph.names.get(&node));
        match (self.vectors.role(node), self.vectors.entries(node)) {
            (Some(Role::Component(..)), _) => None,
            (_, Some(entries)) => {
                let base: &str = of(entries[0])?.strip_suffix("[0]")?;
                let is_its = |(place, &entry): (usize, &Node)| {
                    of(entry).is_some_and(|name| *name == format!("{base}[{place}]"))
                };
                entries.iter().enumerate().all(is_its).then_some(base)
            }
            _ => of(node).map(String::as_str),
        }
    }

    /// Whether it gets a variable even if it is read only once. An entry of a plain `let` does not.
    pub(super) fn is_kept(&self, node: Node) -> bool {
        let is_number = self.op(node).is_some_and(|op| matches!(op, Op::Constant(_)));
        self.let_name(node).is_some_and(|name| {
            self.kernel.graph.kept.contains_key(&node)
                || !name.ends_with(']') && !is_number && self.readers[node.0].is_some()
        })
    }

    /// A name that says what the value is. Its operation says more than its place in a matrix.
    pub(super) fn own_name(&self, node: Node) -> Option<String> {
        let name: Option<&str> = self.let_name(node);
        let is_weak = !self.is_kept(node) && name.is_none_or(|name| name.contains(','));
        self.described.get(&node).filter(|_| is_weak).cloned().or_else(|| name.map(local))
    }

    pub(super) fn entry_name(&self, place: usize) -> String {
        match (self.kernel.shape(), self.kernel.position(place)) {
            (Shape::Scalar, _) => "result".to_owned(),
            (Shape::Matrix { .. }, (row @ ..10, column @ ..10)) => format!("m{row}{column}"),
            (Shape::Matrix { .. }, (row, column)) => format!("m{row}_{column}"),
            (Shape::Vector(..=4), _) => format!("result_{}", AXES[place]),
            _ => format!("result_{place}"),
        }
    }

    /// A name that reads as the operation, where no grouping could be mistaken.
    pub(super) fn describe(&self, node: Node) -> Option<String> {
        let name: String = match self.vectors.role(node) {
            Some(role) => self.describe_vector(role)?,
            None => self.describe_scalar(self.kernel.graph.op(node))?,
        };
        let name = if name.len() > LONGEST_NAME { name.replace("_times_", "_") } else { name };
        (name.len() <= LONGEST_NAME).then_some(name)
    }

    fn describe_vector(&self, role: &Role) -> Option<String> {
        let (op, operands) = match role {
            Role::Component(vector, place) => {
                return Some(format!("{}_{}", self.described.get(vector)?, AXES[*place]));
            }
            Role::Apply(op, operands) => (op, operands),
            Role::Parameter(_) | Role::Uniform => return None,
        };

        let names: Vec<&str> = operands
            .iter()
            .map(|operand| self.described.get(operand).map(String::as_str))
            .collect::<Option<_>>()?;
        Some(match op {
            VectorOp::Gather => return None,
            VectorOp::Length => format!("{}_length", names[0]),
            VectorOp::Normalize => format!("unit_{}", names[0]),
            VectorOp::Dot => names.join("_dot_"),
            VectorOp::Cross => names.join("_cross_"),
            VectorOp::Add => names.join("_plus_"),
            VectorOp::Subtract => names.join("_minus_"),
            VectorOp::Scale => names.join("_times_"),
            VectorOp::Divide => names.join("_over_"),
        })
    }

    fn describe_scalar(&self, op: &Op) -> Option<String> {
        let graph = &self.kernel.graph;
        let of = |node: Node| self.described.get(&node);

        // A sum that goes by its operands' names would read wrongly beside a tighter operation.
        let tight = |node: Node| if self.sums.contains(&node) { None } else { of(node) };
        Some(match *op {
            Op::Constant(ref value) => number_word(value)?.to_owned(),
            Op::Pi => "pi".to_owned(),
            Op::Argument(_) => return None,
            Op::Negate(inner) => format!("neg_{}", tight(inner)?),
            Op::Add(a, b) => format!("{}_plus_{}", of(a)?, of(b)?),
            Op::Subtract(a, b) => format!("{}_minus_{}", of(a)?, tight(b)?),
            Op::Multiply(a, b) if a == b => format!("{}_squared", tight(a)?),
            Op::Multiply(a, b) if graph.as_constant(a).is_some() => {
                format!("{}_{}", of(a)?, tight(b)?)
            }
            Op::Multiply(a, b) => format!("{}_times_{}", tight(a)?, tight(b)?),
            Op::Divide(a, b) => match (graph.op(a), graph.op(b)) {
                (Op::Constant(one), Op::Call(Function::Tan, angle)) if one.is_one() => {
                    format!("cot_{}", of(angle[0])?)
                }
                (Op::Constant(one), _) if one.is_one() => format!("inv_{}", of(b)?),
                (Op::Call(Function::Cos, angle), Op::Call(Function::Sin, _)) => {
                    format!("cot_{}", of(angle[0])?)
                }
                (Op::Call(Function::Sin, angle), Op::Call(Function::Cos, _)) => {
                    format!("tan_{}", of(angle[0])?)
                }
                _ => format!("{}_over_{}", tight(a)?, tight(b)?),
            },
            Op::Call(Function::Sqrt, _) if let Some(vector) = self.measured_by(op) => {
                format!("{vector}_length")
            }
            Op::Call(function, ref arguments) => {
                let names: Vec<String> =
                    arguments.iter().map(|&each| of(each).cloned()).collect::<Option<_>>()?;
                format!("{}_{}", function.name(), names.join("_"))
            }
        })
    }

    /// The name of the vector whose length this root is.
    fn measured_by(&self, root: &Op) -> Option<&str> {
        let graph = &self.kernel.graph;
        let node: Node = graph.find(root)?;
        let vector = graph.vectors.iter().find(|each| graph.find_length(each) == Some(node))?;
        let base: &str = self.described.get(&vector[0])?.strip_suffix("_x")?;
        let is_its = |(entry, axis): (&Node, char)| {
            self.described.get(entry).is_some_and(|name| *name == format!("{base}_{axis}"))
        };
        vector.iter().zip(AXES).all(is_its).then_some(base)
    }

    /// The entry that it is, or else the `let` or the entry that it feeds, and its part in that.
    pub(super) fn by_role(&self, node: Node) -> String {
        if let Some(&place) = self.places.get(&node) {
            return self.entry_name(place);
        }

        let reader: Option<Node> = self.readers[node.0];
        let mut readers = std::iter::successors(reader, |each| self.readers[each.0]);
        let mut is_shared: bool = self.uses[node.0] > 1;
        let owner = readers.by_ref().take(FARTHEST_READER).find_map(|each| {
            let entry = self.places.get(&each).map(|&place| self.entry_name(place));
            let name = self.let_name(each).filter(|name| !name.contains(','));
            // What several entries of a column may read goes by the whole column.
            let whole = name.filter(|_| is_shared).and_then(|name| name.split('[').next());
            is_shared |= self.uses[each.0] > 1;
            whole.or(name).map(local).or(entry)
        });
        let is_one = |node: Node| self.kernel.graph.as_constant(node).is_some_and(Rational::is_one);
        let role: &str = match (self.op(node), reader.and_then(|each| self.op(each))) {
            _ if self.vectors.width(node) > 1 => "vector",
            (Some(Op::Call(Function::Sqrt, _)), _) => "root",
            (Some(Op::Call(function, _)), _) => function.name(),
            (Some(&Op::Divide(above, _)), _) if is_one(above) => "inv_divisor",
            (_, Some(&Op::Divide(_, divisor))) if divisor == node => "divisor",
            (_, Some(Op::Divide(..))) => "numerator",
            (_, Some(Op::Call(Function::Sqrt, _))) => "radicand",
            (_, Some(Op::Call(..))) => "argument",
            (_, Some(Op::Multiply(..))) => "factor",
            (Some(Op::Add(..) | Op::Subtract(..)), _) => "sum",
            _ => "term",
        };
        let otherwise = if readers.next().is_some() { "partial" } else { "checked" };
        format!("{}_{role}", owner.as_deref().unwrap_or(otherwise))
    }
}

fn number_word(value: &Rational) -> Option<&'static str> {
    let words = [
        ((1, 2), "half"),
        ((1, 1), "one"),
        ((2, 1), "two"),
        ((3, 1), "three"),
        ((4, 1), "four"),
        ((-1, 1), "neg_one"),
        ((-2, 1), "neg_two"),
    ];
    words.into_iter().find(|(fraction, _)| value == fraction).map(|word| word.1)
}

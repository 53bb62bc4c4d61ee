//! Names a value after its operation, or after its part in the result.

use super::vectors::Role;
use super::{Reach, Scheduler};
use crate::algebra::{Function, Rational};
use crate::kernel::{Node, Op};
use crate::target::names::AXES;
use crate::target::spell::{Dialect, VectorOp};

/// Two names and an operator fit in an expression.
const LONGEST_NAME: usize = 26;

impl<D: Dialect> Scheduler<'_, D> {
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
            Op::Call(function, ref arguments) => {
                let names: Vec<String> =
                    arguments.iter().map(|&each| of(each).cloned()).collect::<Option<_>>()?;
                format!("{}_{}", function.name(), names.join("_"))
            }
        })
    }

    /// A name from what the value does, and which entries it is for.
    pub(super) fn by_role(&self, node: Node) -> String {
        if self.vectors.width(node) > 1 {
            return "vector".to_owned();
        }

        let role = match self.kernel.graph.op(node) {
            Op::Call(Function::Sqrt, _) => "root",
            Op::Divide(one, _)
                if self.kernel.graph.as_constant(*one).is_some_and(Rational::is_one) =>
            {
                "inv_divisor"
            }
            Op::Call(function, _) => function.name(),
            _ if self.divides[node.0] => "divisor",
            Op::Add(..) => "sum",
            Op::Subtract(..) => "difference",
            Op::Divide(..) => "ratio",
            _ => "product",
        };

        let Reach { rows, columns } = self.reach[node.0];
        let numbered = |word: &str, bits: u64, size: usize| {
            let numbers: Vec<String> = (0..u64::BITS)
                .filter(|bit| bits >> bit & 1 == 1)
                .map(|bit| bit.to_string())
                .collect();
            (numbers.len() < size && numbers.len() <= 2)
                .then(|| format!("{word}{}_", numbers.join("_")))
        };

        let (height, width) = (self.kernel.rows, self.kernel.columns);
        let row: Option<String> =
            if rows.count_ones() == 1 { numbered("row", rows, height) } else { None };
        let place: String = row.into_iter().chain(numbered("col", columns, width)).collect();
        format!("{}{role}", if rows == 0 { "checked_" } else { &place })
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

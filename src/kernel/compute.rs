//! Runs a kernel's operations here, rounding as the generated code would.

use super::graph::{Node, Op, Unary};
use super::{Kernel, Scalar};
use crate::algebra::{Signs, nearest_f64};

impl Scalar {
    /// One f64 operation on f32 operands, rounded again to f32, equals the f32 operation.
    pub fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}

pub struct Computed {
    /// Row by row.
    pub entries: Vec<f64>,
    pub meets_preconditions: bool,
}

impl Kernel<'_> {
    pub fn compute(&self, arguments: &[f64], scalar: Scalar) -> Computed {
        let mut values: Vec<f64> = vec![0.0; self.graph.len()];
        for node in self.graph.needed_by(self.roots()) {
            let of = |operand: &Node| values[operand.0];
            values[node.0] = scalar.round(match self.graph.op(node) {
                Op::Argument(var) => self
                    .export
                    .arguments
                    .iter()
                    .position(|argument| argument == var)
                    .map_or(f64::NAN, |index| arguments[index]),
                Op::Constant(number) => nearest_f64(number),
                Op::Pi => std::f64::consts::PI,
                Op::Negate(only) => -of(only),
                Op::Add(a, b) => of(a) + of(b),
                Op::Subtract(a, b) => of(a) - of(b),
                Op::Multiply(a, b) => of(a) * of(b),
                Op::Divide(a, b) => of(a) / of(b),
                Op::Call(function, only) => function.of(of(only)),
            });
        }
        let meets_preconditions: bool = self.guards.iter().all(|guard| {
            let order = values[guard.left.0].partial_cmp(&values[guard.right.0]);
            order.is_some_and(|order| guard.relation.signs().allows(Signs::of(&(order as i32).into())))
        });
        let (rows, columns) = self.export.value.shape();
        let entry = |index: usize| values[self.entries[index % columns * rows + index / columns].0];
        Computed { entries: (0..rows * columns).map(entry).collect(), meets_preconditions }
    }
}

impl Unary {
    pub fn of(self, x: f64) -> f64 {
        match self {
            Self::Sqrt => x.sqrt(),
            Self::Sign => f64::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
        }
    }
}

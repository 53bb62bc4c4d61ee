//! Runs a graph's operations here, rounding as the generated code would.

use super::graph::{Graph, Node, Op};
use super::{FloatType, Kernel};
use crate::algebra::{Signs, Var, nearest_f64};

impl FloatType {
    /// One f64 operation on f32 operands, rounded again to f32, equals the f32 operation.
    pub fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}

impl Graph {
    /// Fills in a value for each node of `order`, which has operands first.
    pub fn run(
        &self,
        order: &[Node],
        argument: impl Fn(Var) -> Option<f64>,
        scalar: FloatType,
        values: &mut Vec<f64>,
    ) {
        values.resize(self.len(), 0.0);
        for node in order {
            let of = |operand: &Node| values[operand.0];
            values[node.0] = scalar.round(match self.op(*node) {
                Op::Argument(var) => argument(*var).unwrap_or(f64::NAN),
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
    }
}

/// A kernel that is ready to run many times.
pub struct Program<'a> {
    kernel: &'a Kernel,
    order: Vec<Node>,
    scalar: FloatType,
}

pub struct Computed {
    /// Row by row.
    pub entries: Vec<f64>,
    pub meets_preconditions: bool,
}

impl Kernel {
    pub fn program(&self, scalar: FloatType) -> Program<'_> {
        Program { kernel: self, order: self.graph.needed_by(self.roots()), scalar }
    }
}

impl Program<'_> {
    fn values(&self, arguments: &[f64]) -> Vec<f64> {
        let place =
            |var: Var| self.kernel.forms.region.arguments.iter().position(|&other| other == var);
        let mut values: Vec<f64> = Vec::new();
        self.kernel.graph.run(
            &self.order,
            |var| Some(arguments[place(var)?]),
            self.scalar,
            &mut values,
        );
        values
    }

    pub fn by_columns(&self, arguments: &[f64]) -> Vec<f64> {
        let values: Vec<f64> = self.values(arguments);
        self.kernel.entries.iter().map(|entry| values[entry.0]).collect()
    }

    pub fn compute(&self, arguments: &[f64]) -> Computed {
        let values: Vec<f64> = self.values(arguments);
        let meets_preconditions: bool = self.kernel.guards.iter().all(|guard| {
            let order = values[guard.left.0].partial_cmp(&values[guard.right.0]);
            order.is_some_and(|order| {
                guard.relation.signs().allows(Signs::of(&(order as i32).into()))
            })
        });

        let Kernel { rows, columns, .. } = *self.kernel;
        let entry =
            |index: usize| values[self.kernel.entries[index % columns * rows + index / columns].0];
        Computed { entries: (0..rows * columns).map(entry).collect(), meets_preconditions }
    }
}

//! Runs a graph's operations, in any kind of number.

use super::graph::{Graph, Node, Op};
use super::{FloatType, Kernel};
use crate::algebra::{
    Algebra, Arithmetic, Estimate, Floats, Model, Point, Ratio, Signs, Symbols, Var, exact,
    nearest_f64,
};
use crate::base::limits;
use crate::language::derivation::Export;
use crate::language::syntax::Relation;
use std::cmp::Ordering;

impl Graph {
    /// Fills in a value for each node of `order`, which has operands first.
    pub fn run<A: Arithmetic<Number: Default>>(
        &self,
        order: &[Node],
        arithmetic: &mut A,
        argument: impl Fn(Var) -> A::Number,
        values: &mut Vec<A::Number>,
    ) {
        values.resize(self.len(), Default::default());
        for node in order {
            let of = |operand: &Node| &values[operand.0];
            values[node.0] = match self.op(*node) {
                Op::Argument(var) => argument(*var),
                Op::Constant(number) => arithmetic.constant(number),
                Op::Pi => arithmetic.pi(),
                Op::Negate(only) => arithmetic.negate(of(only)),
                Op::Add(a, b) => arithmetic.add(of(a), of(b)),
                Op::Subtract(a, b) => {
                    let opposite = arithmetic.negate(of(b));
                    arithmetic.add(of(a), &opposite)
                }
                Op::Multiply(a, b) => arithmetic.multiply(of(a), of(b)),
                Op::Divide(a, b) => arithmetic.divide(of(a), of(b)),
                Op::Call(function, arguments) => match &arguments[..] {
                    [only] => arithmetic.apply(*function, std::slice::from_ref(of(only))),
                    all => {
                        arithmetic.apply(*function, &Vec::from_iter(all.iter().map(of).cloned()))
                    }
                },
            };
        }
    }

    /// Runs it in f64.
    pub fn run_at(&self, order: &[Node], point: &Floats, values: &mut Vec<f64>) {
        self.run(order, &mut FloatType::F64, |var| point.get(var).unwrap_or(f64::NAN), values);
    }
}

/// Runs part of a graph under an error model, at one point after another.
pub struct Estimator<'a> {
    graph: &'a Graph,
    /// The nodes to run, but for the constants, which are estimated once.
    order: Vec<Node>,
    model: Model,
    estimates: Vec<Estimate>,
}

impl<'a> Estimator<'a> {
    pub fn new(graph: &'a Graph, order: &[Node], mut model: Model) -> Self {
        let (constants, order): (Vec<Node>, Vec<Node>) =
            order.iter().partition(|&&node| graph.as_constant(node).is_some());
        let mut estimates: Vec<Estimate> = Vec::new();
        graph.run(&constants, &mut model, |_| Estimate::default(), &mut estimates);
        Self { graph, order, model, estimates }
    }

    /// An estimate for each node, with arguments that are off by `relative_error`.
    pub fn at(&mut self, point: &Floats, relative_error: f64) -> &[Estimate] {
        let model = self.model;
        let argument = |var: Var| {
            let value = point.get(var).unwrap_or(f64::NAN);
            model.argument(value, relative_error * value.abs())
        };
        self.graph.run(&self.order, &mut self.model, argument, &mut self.estimates);
        &self.estimates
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
    /// For each constant that these nodes need, the double nearest its exact value. Any other node
    /// has NaN.
    fn constants(&self, roots: impl IntoIterator<Item = Node>) -> Vec<f64> {
        let is_variable: Vec<bool> = self.graph.depends_on(|_| true);
        let mut constants: Vec<Node> = self.graph.needed_by(roots);
        constants.retain(|node| !is_variable[node.0]);
        let mut values: Vec<f64> = vec![f64::NAN; self.graph.len()];
        self.graph.run_at(&constants, &Floats::default(), &mut values);

        // Floats would round each step of `log(atan(2))`. They serve only past the limit on work.
        let _ = limits::bounded(|| {
            let symbols = Symbols::clone(&self.forms.region.symbols);
            let (mut algebra, mut exact) = (Algebra { symbols, cosines: None }, Vec::new());
            self.graph.run(&constants, &mut algebra, |_| None, &mut exact);
            let mut point = Point::default();
            for node in constants {
                let value =
                    exact[node.0].as_ref().and_then(|it| point.evaluate(it, &algebra.symbols));
                values[node.0] = value.map_or(values[node.0], |value| nearest_f64(&value));
            }
            Ok(())
        });
        values
    }

    /// With one number for each constant, such as `sqrt(2)/2`. That is for code alone, since it no
    /// longer equals the algebra exactly.
    pub fn folded(&self) -> Self {
        let mut folded: Self = self.clone();
        for (node, value) in (0..).map(Node).zip(self.constants(self.roots())) {
            if self.graph.op(node).operands().next().is_some() && value.is_finite() {
                folded.graph.overwrite(node, exact(value));
            }
        }
        let is_variable: Vec<bool> = self.graph.depends_on(|_| true);
        folded.lanes.retain(|lane| is_variable[lane.0]);
        folded
    }

    /// Code compares with the float nearest a bound. Where that float is itself inside the bound,
    /// as the double nearest pi is less than pi, the guard must let it through.
    pub fn admit_rounded_bounds(&mut self, export: &Export, scalar: FloatType) {
        let sides = self.guards.iter().flat_map(|guard| [guard.left, guard.right]);
        let values: Vec<f64> = self.constants(sides);
        let symbols = &self.forms.region.symbols;
        for (guard, stated) in self.guards.iter_mut().zip(export.guards()) {
            let excess = |node: Node, side: &Ratio| {
                let float = Some(scalar.round(values[node.0])).filter(|float| float.is_finite())?;
                Some(exact(float).cmp(&Point::default().evaluate(side, symbols)?))
            };
            // How the true sides compare where their floats are equal.
            let [left, right] = stated.sides();
            let order = excess(guard.right, right)
                .or_else(|| excess(guard.left, left).map(Ordering::reverse));
            guard.relation = match (guard.relation, order) {
                (Relation::Less, Some(Ordering::Less)) => Relation::AtMost,
                (Relation::Greater, Some(Ordering::Greater)) => Relation::AtLeast,
                (relation, _) => relation,
            };
        }
    }

    pub fn program(&self, scalar: FloatType) -> Program<'_> {
        Program { kernel: self, order: self.graph.needed_by(self.roots()), scalar }
    }
}

impl Program<'_> {
    fn values(&self, arguments: &[f64]) -> Vec<f64> {
        let place =
            |var: Var| self.kernel.forms.region.arguments.iter().position(|&other| other == var);
        let mut values: Vec<f64> = Vec::new();
        let argument =
            |var: Var| place(var).map_or(f64::NAN, |place| self.scalar.round(arguments[place]));
        self.kernel.graph.run(&self.order, &mut { self.scalar }, argument, &mut values);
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

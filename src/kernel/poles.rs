//! Gives each pole the infinity of the right sign.
//!
//! `x - x` is +0 from whichever side the domain approaches it. So a divisor that vanishes at a
//! closed end is turned to be positive inside. One that has both signs keeps the sign that its
//! author wrote.

use super::Kernel;
use super::graph::{Graph, Node, Op};
use crate::algebra::{Floats, Function, Signs};
use foldhash::HashSet;
use std::rc::Rc;

/// The value of each node, at each point.
struct Table(Vec<Vec<f64>>);

impl Table {
    fn new(graph: &Graph, roots: impl IntoIterator<Item = Node>, points: &[Floats]) -> Self {
        let order = graph.needed_by(roots);
        let row = |point: &Floats| {
            let mut values: Vec<f64> = Vec::new();
            graph.run_at(&order, point, &mut values);
            values
        };
        Self(points.iter().map(row).collect())
    }

    fn column(&self, node: Node) -> impl Iterator<Item = f64> + '_ {
        self.0.iter().map(move |values| values[node.0])
    }
}

fn signs(values: impl Iterator<Item = f64>) -> Signs {
    values.filter_map(Signs::of_float).fold(Signs::NONE, |seen, sign| seen | sign)
}

/// The sums and arguments whose being zero makes a divisor zero.
fn vanishing_parts(graph: &Graph, roots: &[Node]) -> Vec<Node> {
    let (mut feeds, mut parts): (HashSet<Node>, Vec<Node>) = Default::default();
    for node in graph.needed_by(roots.iter().copied()).into_iter().rev() {
        let is_factor = feeds.contains(&node);
        match *graph.op(node) {
            Op::Divide(above, below) => {
                feeds.extend([below].into_iter().chain(is_factor.then_some(above)))
            }
            ref op @ (Op::Multiply(..)
            | Op::Negate(_)
            | Op::Call(Function::Sin | Function::Tan, _))
                if is_factor =>
            {
                feeds.extend(op.operands());
            }
            Op::Add(..) | Op::Subtract(..) | Op::Argument(_) if is_factor => parts.push(node),
            _ => {}
        }
    }

    parts
}

/// Such as `z - 1`, which a caller can make exactly zero.
fn is_offset_argument(graph: &Graph, node: Node) -> bool {
    let is = |wanted: fn(&Op) -> bool| {
        graph.op(node).operands().any(|operand| wanted(graph.op(operand)))
    };
    is(|op| matches!(op, Op::Argument(_))) && is(|op| matches!(op, Op::Constant(_)))
}

pub fn orient(kernel: &mut Kernel) {
    let forms = &Rc::clone(&kernel.forms);
    let has_closed_end =
        kernel.guards.iter().any(|guard| guard.relation.signs().allows(Signs::ZERO));
    let mut parts: Vec<Node> = vanishing_parts(&kernel.graph, &kernel.entries);
    parts.retain(|&part| has_closed_end || is_offset_argument(&kernel.graph, part));
    if parts.is_empty() {
        return;
    }

    // Most parts are soon seen to be positive, and need no turning.
    let table = Table::new(&kernel.graph, parts.iter().copied(), forms.few_points());
    parts.retain(|&part| {
        is_offset_argument(&kernel.graph, part)
            || !signs(table.column(part)).allows(Signs::POSITIVE)
    });
    if parts.is_empty() {
        return;
    }

    let table = Table::new(&kernel.graph, parts.iter().copied(), forms.points());
    let written = Table::new(
        &forms.graph,
        forms.graph.divisors.iter().map(|divisor| divisor.size),
        forms.points(),
    );
    let opposes_its_divisor = |part: Node| {
        forms.graph.divisors.iter().rev().find_map(|divisor| {
            let both =
                table.column(part).zip(written.column(divisor.size)).filter(|pair| pair.0 != 0.0);
            let agreement = signs(both.map(|(a, b)| a * b)) & Signs::NOT_ZERO;
            (agreement != Signs::NOT_ZERO)
                .then_some((agreement == Signs::NEGATIVE) != divisor.negative)
        })
    };

    parts.retain(|&part| match signs(table.column(part)) {
        Signs::NOT_POSITIVE => true,
        Signs::ANY | Signs::NOT_ZERO if is_offset_argument(&kernel.graph, part) => {
            opposes_its_divisor(part) == Some(true)
        }
        _ => false,
    });

    if !parts.is_empty() {
        turn(kernel, &parts);
    }
}

/// Replaces each part by the negation of its opposite, and moves that negation into the numerator.
fn turn(kernel: &mut Kernel, parts: &[Node]) {
    kernel.rebuild(|graph, old, op| {
        let turned = |graph: &Graph, node: Node| match *graph.op(node) {
            Op::Negate(inner) if graph.fixed.contains(&inner) => Some(inner),
            _ => None,
        };
        let negation = |graph: &mut Graph, opposite: Node| {
            graph.fixed.insert(opposite);
            graph.insert(Op::Negate(opposite))
        };

        if parts.contains(&old) {
            let (from, less): (Node, Node) = match op {
                Op::Subtract(a, b) => (b, a),
                Op::Add(a, b) if graph.as_constant(b).is_some() => (graph.negate(b), a),
                Op::Add(a, b) => (graph.negate(a), b),
                _ => (graph.constant(0), graph.insert(op)),
            };
            let opposite = graph.insert(Op::Subtract(from, less));
            return negation(graph, opposite);
        }
        match op {
            Op::Negate(only) if let Some(inner) = turned(graph, only) => inner,
            Op::Multiply(a, b) | Op::Multiply(b, a) if let Some(inner) = turned(graph, a) => {
                let product = graph.insert(Op::Multiply(inner, b));
                negation(graph, product)
            }
            Op::Divide(above, below) if let Some(inner) = turned(graph, below) => {
                let above = graph.negate(above);
                graph.insert(Op::Divide(above, inner))
            }
            _ => graph.insert(op),
        }
    });
}

impl Kernel {
    /// The places of the preconditions at whose closed end an entry is infinite.
    pub fn poles(&self) -> Vec<usize> {
        let is_closed = |index: &usize| self.guards[*index].relation.signs().allows(Signs::ZERO);
        let mut closed: Vec<usize> = (0..self.guards.len()).filter(is_closed).collect();
        if closed.is_empty() {
            return closed;
        }

        let table = Table::new(&self.graph, self.roots(), self.forms.few_points());
        closed.retain(|&index| {
            let guard = self.guards[index];
            let at_end =
                || table.0.iter().filter(|values| values[guard.left.0] == values[guard.right.0]);
            let infinite = at_end()
                .filter(|values| self.entries.iter().any(|entry| !values[entry.0].is_finite()));
            2 * infinite.count() > at_end().count()
        });
        closed
    }
}

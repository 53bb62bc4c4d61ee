//! Which divisors may be zero, for a language in which dividing by zero is an error.
//!
//! The signs here are those of the rounded values, short of underflow. The prover is asked only
//! about values whose sign no rounding can change, since a sum of rounded terms may cancel to zero
//! where the exact sum does not.

use super::{Kernel, Node, Op};
use crate::algebra::{
    Domain, Function, Ratio, Signs, Symbols, budget, exact, is_power_of_two, nearest_f64,
};
use foldhash::HashSet;

impl Kernel {
    /// The divisors that are not proved to keep clear of zero where the preconditions hold.
    pub fn vanishing_divisors(&self) -> HashSet<Node> {
        let divisor = |node: Node| match *self.graph.op(node) {
            Op::Divide(_, divisor) => Some(divisor),
            _ => None,
        };
        let needed = self.graph.needed_by(self.entries.iter().copied());
        let mut divisors: HashSet<Node> = needed.into_iter().filter_map(divisor).collect();

        let domain = Domain::of(self.forms.region.constraints.iter().cloned());
        let mut symbols = Symbols::clone(&self.forms.region.symbols);
        let mut signs: Vec<Signs> = vec![Signs::ANY; self.graph.len()];
        // With too little work left, the rest keep every sign.
        let _ = budget::within(budget::MAX_WORK, || {
            for node in self.graph.needed_by(divisors.iter().copied()) {
                let proved =
                    self.unrounded(node, &mut symbols).map(|value| domain.signs(&value, &symbols));
                signs[node.0] = self.by_operands(node, &signs)
                    & self.asserted(node)
                    & proved.unwrap_or(Signs::ANY);
            }
        });
        divisors.retain(|divisor| signs[divisor.0].allows(Signs::ZERO));
        divisors
    }

    fn by_operands(&self, node: Node, signs: &[Signs]) -> Signs {
        match *self.graph.op(node) {
            Op::Constant(ref value) => Signs::of(value),
            Op::Pi => Signs::POSITIVE,
            Op::Negate(only) => -signs[only.0],
            Op::Add(a, b) => signs[a.0] + signs[b.0],
            Op::Subtract(a, b) => signs[a.0] + -signs[b.0],
            Op::Multiply(a, b) if a == b => signs[a.0].pow(2),
            Op::Multiply(a, b) => signs[a.0] * signs[b.0],
            Op::Divide(a, b) if !signs[b.0].allows(Signs::ZERO) => signs[a.0] * signs[b.0],
            Op::Call(Function::Sqrt, ref square) => signs[square[0].0].pow(2),
            _ => Signs::ANY,
        }
    }

    /// The signs that the preconditions allow this very node.
    fn asserted(&self, node: Node) -> Signs {
        let is_zero =
            |side: Node| self.graph.as_constant(side).is_some_and(|value| value.is_zero());
        let is_gap = |left: Node, right: Node| {
            left == node && is_zero(right) || *self.graph.op(node) == Op::Subtract(left, right)
        };
        self.guards.iter().fold(Signs::ANY, |signs, guard| match guard.relation.signs() {
            allowed if is_gap(guard.left, guard.right) => signs & allowed,
            allowed if is_gap(guard.right, guard.left) => signs & -allowed,
            _ => signs,
        })
    }

    /// The value of a node that has the sign of its exact value: an argument, a sum of two exact
    /// operands, or a sine, cosine or tangent of one.
    fn unrounded(&self, node: Node, symbols: &mut Symbols) -> Option<Ratio> {
        let leaf = |node: Node| match self.graph.op(node) {
            Op::Argument(var) => Some(Ratio::var(*var)),
            Op::Constant(value) => Some(nearest_f64(value))
                .filter(|near| near.is_finite())
                .map(|near| (&exact(near)).into()),
            _ => None,
        };
        let operand = |node: Node| match *self.graph.op(node) {
            Op::Multiply(scale, rest)
                if self.graph.as_constant(scale).is_some_and(is_power_of_two) =>
            {
                Some(&leaf(scale)? * &leaf(rest)?)
            }
            _ => leaf(node),
        };
        match *self.graph.op(node) {
            Op::Argument(_) => leaf(node),
            Op::Add(a, b) => Some(&operand(a)? + &operand(b)?),
            Op::Subtract(a, b) => Some(&operand(a)? - &operand(b)?),
            Op::Call(function @ (Function::Sin | Function::Cos | Function::Tan), ref angle) => {
                symbols.apply(function, &operand(angle[0])?)
            }
            _ => None,
        }
    }
}

//! The inputs at which things vanish, which no random draw is likely to be.

use super::Inputs;
use crate::algebra::{Floats, Function};
use crate::kernel::{Kernel, Node, Op, Parameter};

/// Pairs of arguments grow with the square of their count, so a large export gets a choice of them.
const MOST_CASES: usize = 96;
/// The domain rules many cases out, and this bounds what each of those costs.
const TRIES: usize = 12;
/// Enough to reach every term of a squared length, in a graph whose paths may be countless.
const MOST_VISITS: usize = 48;

#[derive(Clone, Copy)]
enum Case<'k> {
    /// The second argument becomes this multiple of the first.
    Multiple(&'k Parameter, &'k Parameter, f64),
    Zero(Node),
}

impl Inputs<'_> {
    /// One input for each case that the domain allows: an argument that is all zero, two that are
    /// equal or opposite, and a divisor or a radicand that is zero.
    pub fn degenerate(&mut self, Kernel { parameters, forms, .. }: &Kernel) -> Vec<Floats> {
        let mut cases: Vec<Case<'_>> = Vec::new();
        for (index, first) in parameters.iter().enumerate() {
            cases.push(Case::Multiple(first, first, 0.0));
            for second in parameters[index + 1..].iter().filter(|each| each.shape == first.shape) {
                cases.extend([1.0, -1.0].map(|factor| Case::Multiple(first, second, factor)));
            }
        }
        for node in self.graph.needed_by(forms.chosen.iter().chain(&forms.written).copied()) {
            match self.graph.op(node) {
                Op::Divide(_, divisor) => cases.push(Case::Zero(*divisor)),
                Op::Call(Function::Sqrt, square) => cases.push(Case::Zero(square[0])),
                _ => {}
            }
        }

        self.random.shuffle(&mut cases);
        cases.truncate(MOST_CASES);
        cases.into_iter().filter_map(|case| (0..TRIES).find_map(|_| self.meeting(case))).collect()
    }

    fn meeting(&mut self, case: Case<'_>) -> Option<Floats> {
        let mut point: Floats = self.unaimed()?;
        match case {
            Case::Zero(node) => self.with_zero(node, point),
            Case::Multiple(first, second, factor) => {
                for (&from, &to) in first.vars.iter().zip(&second.vars) {
                    point.assign(to, factor * point.get(from)? + 0.0);
                }
                self.sampler.admits(&mut point, self.scalar).then_some(point)
            }
        }
    }

    /// A product is zero if one factor is. A sum is zero if it cancels, or if all its terms are.
    fn with_zero(&mut self, target: Node, mut point: Floats) -> Option<Floats> {
        let (mut pending, mut moved) = (vec![target], Vec::new());
        for _ in 0..MOST_VISITS {
            let Some(node) = pending.pop() else { break };
            match *self.graph.op(node) {
                Op::Multiply(a, b) => pending.push(if self.random.bool() { a } else { b }),
                Op::Negate(inner) | Op::Divide(inner, _) => pending.push(inner),
                Op::Call(Function::Sqrt, ref square) => pending.push(square[0]),
                Op::Add(a, b) if self.random.u8(..4) > 0 => pending.extend([a, b]),
                _ => point = self.aimed(&point, node, 0.0, &mut moved).unwrap_or(point),
            }
        }
        let order = self.order(target);
        (self.value(&order, &point) == 0.0).then_some(point)
    }
}

//! Floating-point operations, in a graph in which equal operations are one node.

use crate::algebra::{Function, Kind, Rational, Var, budget};
use foldhash::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Argument(Var),
    Constant(Rational),
    Pi,
    Negate(Node),
    Add(Node, Node),
    Subtract(Node, Node),
    Multiply(Node, Node),
    Divide(Node, Node),
    /// A function takes at most three arguments.
    Call(Function, Vec<Node>),
}

impl Op {
    pub fn operands(&self) -> impl Iterator<Item = Node> + use<> {
        let all: [Option<Node>; 3] = match *self {
            Self::Argument(_) | Self::Constant(_) | Self::Pi => [None; 3],
            Self::Negate(only) => [Some(only), None, None],
            Self::Call(_, ref arguments) => [0, 1, 2].map(|place| arguments.get(place).copied()),
            Self::Add(a, b) | Self::Subtract(a, b) | Self::Multiply(a, b) | Self::Divide(a, b) => {
                [Some(a), Some(b), None]
            }
        };
        all.into_iter().flatten()
    }

    /// The same operation on other operands.
    pub fn map(&self, new: impl Fn(Node) -> Node) -> Self {
        match *self {
            Self::Argument(_) | Self::Constant(_) | Self::Pi => self.clone(),
            Self::Negate(only) => Self::Negate(new(only)),
            Self::Call(function, ref arguments) => {
                Self::Call(function, arguments.iter().copied().map(new).collect())
            }
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Subtract(a, b) => Self::Subtract(new(a), new(b)),
            Self::Multiply(a, b) => Self::Multiply(new(a), new(b)),
            Self::Divide(a, b) => Self::Divide(new(a), new(b)),
        }
    }
}

/// A node whose sign is still to be applied, so that a sum can subtract it.
#[derive(Clone, Copy, Debug)]
pub struct Signed {
    pub negative: bool,
    pub size: Node,
}

impl From<Node> for Signed {
    fn from(size: Node) -> Self {
        Self { negative: false, size }
    }
}

impl Signed {
    pub fn node(self, graph: &mut Graph) -> Node {
        if self.negative { graph.negate(self.size) } else { self.size }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self { negative: self.negative != negate, ..self }
    }

    pub fn plus(self, other: Self, graph: &mut Graph) -> Self {
        match (self.negative, other.negative) {
            (false, true) => graph.insert(Op::Subtract(self.size, other.size)).into(),
            (true, false) => graph.insert(Op::Subtract(other.size, self.size)).into(),
            (negative, _) => Self { negative, size: graph.insert(Op::Add(self.size, other.size)) },
        }
    }
}

/// A node's operands come before it. The constructors move signs to where they cost nothing, which
/// changes no rounding.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    ops: Vec<Op>,
    known: HashMap<Op, Node>,
    /// The names that `let ... as` gave.
    pub kept: HashMap<Node, String>,
    /// What went into and came out of the author's vector functions.
    pub vectors: Vec<Vec<Node>>,
    /// What the author divided by, in the order of lowering.
    pub divisors: Vec<Signed>,
    /// Nodes that may be zero, and whose zero must keep its sign.
    pub fixed: HashSet<Node>,
}

impl Graph {
    pub fn op(&self, node: Node) -> &Op {
        &self.ops[node.0]
    }

    pub fn len(&self) -> usize {
        self.ops.len()
    }

    /// The nodes that the roots need, operands first.
    pub fn needed_by(&self, roots: impl IntoIterator<Item = Node>) -> Vec<Node> {
        let mut needed: Vec<bool> = vec![false; self.len()];
        roots.into_iter().for_each(|root| needed[root.0] = true);
        for index in (0..self.len()).rev() {
            if needed[index] {
                self.ops[index].operands().for_each(|operand| needed[operand.0] = true);
            }
        }
        (0..self.len()).filter(|&index| needed[index]).map(Node).collect()
    }

    pub fn as_constant(&self, node: Node) -> Option<&Rational> {
        match self.op(node) {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The node of an operation, with its operands either way round if that makes no difference.
    pub fn find(&self, op: &Op) -> Option<Node> {
        let swapped: Option<Op> = match *op {
            Op::Add(a, b) => Some(Op::Add(b, a)),
            Op::Multiply(a, b) => Some(Op::Multiply(b, a)),
            _ => None,
        };
        self.known.get(op).or_else(|| self.known.get(&swapped?)).copied()
    }

    pub fn insert(&mut self, op: Op) -> Node {
        budget::spend(10);
        if let Some(node) = self.find(&op) {
            return node;
        }
        self.known.insert(op.clone(), Node(self.len()));
        self.ops.push(op);
        Node(self.len() - 1)
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> Node {
        self.insert(Op::Constant(value.into()))
    }

    pub fn call(&mut self, function: Function, arguments: Vec<Node>) -> Node {
        if function.rules().kind == Kind::Identity {
            arguments[0]
        } else {
            self.insert(Op::Call(function, arguments))
        }
    }

    pub fn negate(&mut self, node: Node) -> Node {
        self.negate_for_free(node, 2).unwrap_or_else(|| self.insert(Op::Negate(node)))
    }

    /// A negation among otherwise alike divisions would stop a compiler from making them one vector
    /// division.
    fn negate_for_free(&mut self, node: Node, depth: usize) -> Option<Node> {
        if self.kept.contains_key(&node) || self.fixed.contains(&node) {
            return None;
        }

        let op = match self.op(node).clone() {
            Op::Negate(inner) => return Some(inner),
            Op::Constant(value) => Op::Constant(value.neg()),
            Op::Subtract(a, b) => Op::Subtract(b, a),
            Op::Multiply(a, b) if depth > 0 => Op::Multiply(self.negate_for_free(a, depth - 1)?, b),
            Op::Divide(a, b) if depth > 0 => match (self.op(a), self.op(b)) {
                (Op::Constant(_), _) => Op::Divide(self.negate_for_free(a, 0)?, b),
                (_, Op::Subtract(..)) => Op::Divide(a, self.negate_for_free(b, 0)?),
                _ => Op::Divide(
                    self.negate_for_free(a, depth - 1)
                        .unwrap_or_else(|| self.insert(Op::Negate(a))),
                    b,
                ),
            },
            _ => return None,
        };
        Some(self.insert(op))
    }

    pub fn multiply(&mut self, a: Node, b: Node) -> Node {
        for (factor, other) in [(a, b), (b, a)] {
            match self.as_constant(factor) {
                Some(value) if value.is_one() => return other,
                Some(value) if value.neg().is_one() => return self.negate(other),
                _ => {}
            }
        }
        self.insert(Op::Multiply(a, b))
    }

    pub fn divide(&mut self, a: Node, b: Node) -> Node {
        if self.as_constant(b).is_some_and(Rational::is_one) {
            a
        } else {
            self.insert(Op::Divide(a, b))
        }
    }

    pub fn power(&mut self, base: Node, exponent: u32) -> Node {
        if exponent == 1 {
            return base;
        }
        let half: Node = self.power(base, exponent / 2);
        let square: Node = self.multiply(half, half);
        if exponent % 2 == 1 { self.multiply(square, base) } else { square }
    }
}

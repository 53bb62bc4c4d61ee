//! Floating-point operations, in a graph in which equal operations are one node.
//!
//! Its constructors apply the identities that can only remove rounding, such as `(a + d) - a = d`.

use crate::algebra::{Function, Kind, Rational, Var, budget, is_power_of_two};
use foldhash::{HashMap, HashSet};
use std::collections::{BTreeMap, BTreeSet};

/// A quotient looks this many products deep for a factor that cancels.
const DEEPEST_FACTOR: usize = 3;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn number(value: &Rational, graph: &mut Graph) -> Self {
        Self { negative: value.is_negative(), size: graph.constant(value.abs()) }
    }

    fn as_constant(self, graph: &Graph) -> Option<Rational> {
        graph
            .as_constant(self.size)
            .map(|size| if self.negative { size.neg() } else { size.clone() })
    }

    /// Each way to see it as one term and the rest.
    fn splits(self, graph: &Graph) -> impl Iterator<Item = (Self, Option<Self>)> + use<> {
        let terms = match *graph.op(self.size) {
            Op::Add(a, b) => Some((a, b, false)),
            Op::Subtract(a, b) => Some((a, b, true)),
            _ => None,
        };
        let both_ways = terms.into_iter().flat_map(move |(a, b, subtracts)| {
            let (a, b) = (Self { size: a, ..self }, Self { size: b, ..self }.negated_if(subtracts));
            [(a, Some(b)), (b, Some(a))]
        });
        std::iter::once((self, None)).chain(both_ways)
    }

    pub fn plus(mut self, mut other: Self, graph: &mut Graph) -> Self {
        while let Some(rests) = self.splits(graph).find_map(|(term, rest)| {
            let opposite = other.splits(graph).find(|each| each.0 == term.negated_if(true));
            opposite.map(|each| (rest, each.1))
        }) {
            (self, other) = match rests {
                (Some(first), Some(second)) => (first, second),
                (first, second) => return first.or(second).unwrap_or(graph.constant(0).into()),
            };
        }

        match (self.as_constant(graph), other.as_constant(graph)) {
            (Some(a), Some(b)) => return Self::number(&(&a + &b), graph),
            (Some(zero), _) if zero.is_zero() => return other,
            (_, Some(zero)) if zero.is_zero() => return self,
            _ => {}
        }
        match (self.negative, other.negative) {
            (false, true) => graph.insert(Op::Subtract(self.size, other.size)).into(),
            (true, false) => graph.insert(Op::Subtract(other.size, self.size)).into(),
            _ if self == other => {
                let two = graph.constant(2);
                Self { size: graph.multiply(two, self.size), ..self }
            }
            _ => Self { size: graph.insert(Op::Add(self.size, other.size)), ..self },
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
    /// The names that any `let` gave, such as `r2`, `gaze[0]` or `P[2, 3]`.
    pub names: HashMap<Node, String>,
    /// What went into and came out of the author's vector functions.
    pub vectors: BTreeSet<Vec<Node>>,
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

    /// For each node, whether it is made from an argument that passes the test.
    pub fn depends_on(&self, is_wanted: impl Fn(Var) -> bool) -> Vec<bool> {
        let mut depends: Vec<bool> = Vec::with_capacity(self.len());
        for op in &self.ops {
            depends.push(match op {
                Op::Argument(var) => is_wanted(*var),
                _ => op.operands().any(|operand| depends[operand.0]),
            });
        }
        depends
    }

    /// For each node, whether it is an entry of a vector, or a step of a dot or cross product.
    pub fn vector_work(&self) -> Vec<bool> {
        let mut is_entry: Vec<bool> = vec![false; self.len()];
        self.vectors.iter().flatten().for_each(|entry| is_entry[entry.0] = true);
        let mut is_step: Vec<bool> = Vec::with_capacity(self.len());
        for op in &self.ops {
            let scales = |a: Node, b: Node| {
                is_entry[a.0] && (is_entry[b.0] || matches!(self.op(b), Op::Argument(_)))
            };
            is_step.push(match *op {
                Op::Multiply(a, b) => scales(a, b) || scales(b, a),
                Op::Add(a, b) => is_step[a.0] && is_step[b.0],
                _ => false,
            });
        }
        is_step.into_iter().zip(is_entry).map(|(step, entry)| step || entry).collect()
    }

    /// Gives each new node the names of the old one that it equals, and its place in a vector.
    pub fn copy_labels(&mut self, new: &BTreeMap<Node, Node>) {
        for names in [&mut self.kept, &mut self.names] {
            for (old, &new) in new {
                if let Some(name) = names.get(old).cloned() {
                    names.entry(new).or_insert(name);
                }
            }
        }
        let copy = |vector: &Vec<Node>| vector.iter().map(|old| new.get(old).copied()).collect();
        let copies: Vec<Vec<Node>> = self.vectors.iter().filter_map(copy).collect();
        self.vectors.extend(copies);
    }

    /// Puts a number in a node's place. Other nodes may then equal it.
    pub fn overwrite(&mut self, node: Node, value: Rational) {
        self.ops[node.0] = Op::Constant(value);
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

    pub fn find_dot(&self, a: &[Node], b: &[Node]) -> Option<Node> {
        let mut products = a.iter().zip(b).map(|(&a, &b)| self.find(&Op::Multiply(a, b)));
        let first: Node = products.next()??;
        products.try_fold(first, |sum, product| self.find(&Op::Add(sum, product?)))
    }

    pub fn find_length(&self, of: &[Node]) -> Option<Node> {
        self.find(&Op::Call(Function::Sqrt, vec![self.find_dot(of, of)?]))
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
        let value: Rational = value.into();
        // Folding a power of a power could otherwise grow a number without limit.
        let bits =
            value.numerator_ref().significant_bits() + value.denominator_ref().significant_bits();
        budget::ensure(bits <= 2 * budget::MAX_BITS, budget::Exceeded::Bits);
        self.insert(Op::Constant(value))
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
        let (a, b) = if self.as_constant(b).is_some() { (b, a) } else { (a, b) };
        let Some(scale) = self.as_constant(a).cloned() else {
            return self.insert(Op::Multiply(a, b));
        };
        match *self.op(b) {
            Op::Constant(ref other) => self.constant(&scale * other),
            _ if scale.is_zero() => a,
            _ if scale.is_one() => b,
            _ if scale.neg().is_one() => self.negate(b),
            Op::Multiply(inner, rest)
                if let Some(other) = self.as_constant(inner)
                    && (is_power_of_two(&scale) || is_power_of_two(other)) =>
            {
                let both = self.constant(&scale * other);
                self.multiply(both, rest)
            }
            _ => self.insert(Op::Multiply(a, b)),
        }
    }

    pub fn divide(&mut self, mut a: Node, mut b: Node) -> Node {
        while let Some(common) = self.common_factor(a, b, DEEPEST_FACTOR) {
            [a, b] = [a, b].map(|side| self.without(side, common, DEEPEST_FACTOR));
        }
        match (self.as_constant(a), self.as_constant(b)) {
            (_, Some(zero)) if zero.is_zero() => self.insert(Op::Divide(a, b)),
            (Some(above), Some(below)) => self.constant(above / below),
            (Some(zero), _) if zero.is_zero() => a,
            (_, Some(below)) if is_power_of_two(below) => {
                let scale = self.constant(&Rational::one() / below);
                self.multiply(scale, a)
            }
            _ => self.insert(Op::Divide(a, b)),
        }
    }

    fn has_factor(&self, product: Node, factor: Node, depth: usize) -> bool {
        product == factor
            || matches!(*self.op(product), Op::Multiply(a, b)
                if depth > 0 && [a, b].iter().any(|&side| self.has_factor(side, factor, depth - 1)))
    }

    fn common_factor(&self, above: Node, below: Node, depth: usize) -> Option<Node> {
        match *self.op(above) {
            Op::Constant(ref value) if value.is_one() || value.is_zero() => None,
            _ if self.has_factor(below, above, DEEPEST_FACTOR) => Some(above),
            Op::Multiply(a, b) if depth > 0 => {
                [a, b].into_iter().find_map(|side| self.common_factor(side, below, depth - 1))
            }
            _ => None,
        }
    }

    /// What is left of a product that has this factor.
    fn without(&mut self, product: Node, factor: Node, depth: usize) -> Node {
        let (a, b) = match *self.op(product) {
            Op::Multiply(a, b) if product != factor && self.has_factor(a, factor, depth - 1) => {
                (self.without(a, factor, depth - 1), b)
            }
            Op::Multiply(a, b) if product != factor => (a, self.without(b, factor, depth - 1)),
            _ => return self.constant(1),
        };
        self.multiply(a, b)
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

//! Finds the operations on whole vectors in a kernel, for a language that has them.
//!
//! Each stands for just the operations that it replaces, so the error model's bounds still hold.

use crate::algebra::{Function, Var};
use crate::kernel::{Graph, Kernel, Node, Op, Shape};
use crate::target::spell::VectorOp;
use foldhash::{HashMap, HashSet};

/// Beyond these, the search takes too long and recurses too deep.
const MOST_VECTORS: usize = 48;
const MOST_NODES: usize = 1_500;

pub enum Role {
    /// The column argument that starts with this symbol.
    Parameter(Var),
    /// A number that the argument `uniforms` supplies.
    Uniform,
    Component(Node, usize),
    Apply(VectorOp, Vec<Node>),
}

/// Each vector is a node past the end of the graph.
pub struct Vectors {
    first: usize,
    entries: Vec<Vec<Node>>,
    roles: HashMap<Node, Role>,
}

impl Vectors {
    pub fn none(kernel: &Kernel) -> Self {
        let roles = kernel.uniforms.iter().map(|&node| (node, Role::Uniform)).collect();
        Self { first: kernel.graph.len(), entries: Vec::new(), roles }
    }

    pub fn find(kernel: &Kernel) -> Self {
        let graph = &kernel.graph;
        let mut finder = Finder { graph, found: Self::none(kernel), seeds: Vec::new() };
        if graph.vectors.is_empty() || graph.len() > MOST_NODES {
            return finder.found;
        }

        for parameter in
            kernel.parameters.iter().filter(|each| matches!(each.shape, Shape::Vector(2..=4)))
        {
            if let Some(entries) = parameter
                .vars
                .iter()
                .map(|&var| graph.find(&Op::Argument(var)))
                .collect::<Option<Vec<Node>>>()
            {
                finder.seeds.push(entries.clone());
                finder.add(entries, Role::Parameter(parameter.vars[0]));
            }
        }

        for vector in &graph.vectors {
            if finder.seeds.len() < MOST_VECTORS && !finder.seeds.contains(vector) {
                finder.seeds.push(vector.clone());
            }
        }

        finder.search();

        // Entries that are built from one another have no order as a vector.
        let order = finder.found.needed_by(graph, &Vec::from_iter(kernel.roots()));
        // Half of a split function may lack an argument that is an entry of one of its vectors.
        let is_at_hand = |&node: &Node| {
            finder.found.role(node).is_some()
                || !matches!(graph.op(node), Op::Argument(var)
                    if kernel.parameters.iter().all(|each| !each.vars.contains(var)))
        };
        let is_usable = order.is_some_and(|order| order.iter().all(is_at_hand));
        if is_usable { finder.found } else { Self::none(kernel) }
    }

    pub fn node_count(&self) -> usize {
        self.first + self.entries.len()
    }

    /// `None` for an ordinary operation.
    pub fn role(&self, node: Node) -> Option<&Role> {
        self.roles.get(&node)
    }

    /// `None` for a number.
    pub fn entries(&self, node: Node) -> Option<&[Node]> {
        Some(&self.entries[node.0.checked_sub(self.first)?])
    }

    pub fn width(&self, node: Node) -> usize {
        self.entries(node).map_or(1, <[Node]>::len)
    }

    pub fn operands(&self, graph: &Graph, node: Node) -> Vec<Node> {
        match self.role(node) {
            Some(Role::Parameter(_) | Role::Uniform) => Vec::new(),
            Some(Role::Component(vector, _)) => vec![*vector],
            Some(Role::Apply(_, operands)) => operands.clone(),
            None => graph.op(node).operands().collect(),
        }
    }

    /// The nodes that the roots need, operands first. `None` if one needs itself.
    pub fn needed_by(&self, graph: &Graph, roots: &[Node]) -> Option<Vec<Node>> {
        if self.roles.is_empty() {
            return Some(graph.needed_by(roots.iter().copied()));
        }

        let (mut order, mut open, mut done): (Vec<Node>, HashSet<Node>, HashSet<Node>) =
            Default::default();
        let mut pending: Vec<(Node, bool)> =
            roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((node, has_operands)) = pending.pop() {
            if has_operands {
                done.insert(node);
                order.push(node);
            } else if !done.contains(&node) {
                if !open.insert(node) {
                    return None;
                }
                pending.push((node, true));
                pending.extend(
                    self.operands(graph, node).into_iter().rev().map(|operand| (operand, false)),
                );
            }
        }

        Some(order)
    }
}

struct Finder<'a> {
    graph: &'a Graph,
    found: Vectors,
    /// What the author treated as vectors.
    seeds: Vec<Vec<Node>>,
}

impl Finder<'_> {
    fn search(&mut self) {
        let seeds: Vec<Vec<Node>> = self.seeds.clone();
        for (index, a) in seeds.iter().enumerate() {
            let Some(left) = self.vector(a) else { continue };
            for b in seeds[..=index].iter().filter(|b| b.len() == a.len()) {
                let (Some(dot), Some(right)) = (self.dot(a, b), self.vector(b)) else { continue };
                self.found
                    .roles
                    .entry(dot)
                    .or_insert(Role::Apply(VectorOp::Dot, vec![left, right]));
            }
            if let Some(length) = self.length(a) {
                self.found.roles.entry(length).or_insert(Role::Apply(VectorOp::Length, vec![left]));
            }
        }
    }

    fn add(&mut self, entries: Vec<Node>, role: Role) -> Node {
        let vector = Node(self.found.node_count());
        if !matches!(role, Role::Parameter(_) | Role::Apply(VectorOp::Gather, _)) {
            for (place, &entry) in entries.iter().enumerate() {
                self.found.roles.entry(entry).or_insert(Role::Component(vector, place));
            }
        }
        self.found.roles.insert(vector, role);
        self.found.entries.push(entries);
        vector
    }

    /// The vector with these entries, if it is a seed or is made of seeds.
    fn vector(&mut self, entries: &[Node]) -> Option<Node> {
        if let Some(index) = self.found.entries.iter().position(|known| known == entries) {
            return Some(Node(self.found.first + index));
        }

        if entries.iter().any(|&entry| matches!(self.found.role(entry), Some(Role::Uniform))) {
            return Some(
                self.add(entries.to_vec(), Role::Apply(VectorOp::Gather, entries.to_vec())),
            );
        }

        let is_seed = self.seeds.iter().any(|seed| seed == entries);
        let (op, operands) = self
            .as_cross(entries)
            .or_else(|| self.as_elementwise(entries))
            .or_else(|| is_seed.then(|| (VectorOp::Gather, entries.to_vec())))?;
        Some(self.add(entries.to_vec(), Role::Apply(op, operands)))
    }

    fn dot(&self, a: &[Node], b: &[Node]) -> Option<Node> {
        let mut products = a.iter().zip(b).map(|(&a, &b)| self.graph.find(&Op::Multiply(a, b)));
        let first: Node = products.next()??;
        products.try_fold(first, |sum, product| self.graph.find(&Op::Add(sum, product?)))
    }

    fn length(&self, of: &[Node]) -> Option<Node> {
        self.graph.find(&Op::Call(Function::Sqrt, vec![self.dot(of, of)?]))
    }

    fn as_cross(&mut self, entries: &[Node]) -> Option<(VectorOp, Vec<Node>)> {
        let is_cross = |a: &[Node], b: &[Node]| {
            (0..3).all(|row| {
                let product = |first: usize, second: usize| {
                    self.graph.find(&Op::Multiply(a[(row + first) % 3], b[(row + second) % 3]))
                };
                product(1, 2).zip(product(2, 1)).is_some_and(|(plus, minus)| {
                    *self.graph.op(entries[row]) == Op::Subtract(plus, minus)
                })
            })
        };

        let triples = || self.seeds.iter().filter(|seed| seed.len() == 3 && entries.len() == 3);
        let (a, b) = triples()
            .find_map(|a| Some((a.clone(), triples().find(|b| is_cross(a, b))?.clone())))?;
        Some((VectorOp::Cross, vec![self.vector(&a)?, self.vector(&b)?]))
    }

    fn as_elementwise(&mut self, entries: &[Node]) -> Option<(VectorOp, Vec<Node>)> {
        let graph = self.graph;
        let sides = |side: usize| {
            entries
                .iter()
                .map(|&entry| graph.op(entry).operands().nth(side))
                .collect::<Option<Vec<Node>>>()
        };
        let (left, right, first) = (sides(0)?, sides(1)?, graph.op(entries[0]));

        if entries
            .iter()
            .any(|&entry| std::mem::discriminant(graph.op(entry)) != std::mem::discriminant(first))
        {
            return None;
        }

        // The other factor of each product, where all share this one.
        let without = |factor: Node| -> Option<Vec<Node>> {
            left.iter()
                .zip(&right)
                .map(|(&a, &b)| if b == factor { Some(a) } else { (a == factor).then_some(b) })
                .collect()
        };

        Some(match *first {
            Op::Add(..) => (VectorOp::Add, vec![self.vector(&left)?, self.vector(&right)?]),
            Op::Subtract(..) => {
                (VectorOp::Subtract, vec![self.vector(&left)?, self.vector(&right)?])
            }
            Op::Divide(_, divisor) if right.iter().all(|&other| other == divisor) => {
                (VectorOp::Divide, vec![self.vector(&left)?, divisor])
            }
            Op::Multiply(a, b) => {
                let (factor, rest) =
                    [b, a].into_iter().find_map(|factor| Some((factor, without(factor)?)))?;
                match *graph.op(factor) {
                    Op::Divide(one, length)
                        if graph.as_constant(one).is_some_and(|number| number.is_one())
                            && self.length(&rest) == Some(length) =>
                    {
                        (VectorOp::Normalize, vec![self.vector(&rest)?])
                    }
                    _ => (VectorOp::Scale, vec![self.vector(&rest)?, factor]),
                }
            }
            _ => return None,
        })
    }
}

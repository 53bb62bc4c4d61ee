//! Reads the operation of each of a kernel's vectors off its entries, for a language that has them.
//!
//! Each stands for just the operations that it replaces, so the error model's bounds still hold.

use crate::algebra::Var;
use crate::kernel::{Graph, Kernel, Node, Op, Shape};
use crate::target::spell::VectorOp;
use foldhash::{HashMap, HashSet};

/// Sums and scalings that nest deeper are left to the entries, which bounds the recursion.
const DEEPEST: usize = 64;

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
        let mut finder = Finder {
            graph,
            found: Self::none(kernel),
            known: HashMap::default(),
            starting: HashMap::default(),
            depth: 0,
        };
        if graph.vectors.is_empty() {
            return finder.found;
        }

        for parameter in
            kernel.parameters.iter().filter(|each| matches!(each.shape, Shape::Vector(2..=4)))
        {
            let entries = parameter.vars.iter().map(|&var| graph.find(&Op::Argument(var)));
            if let Some(entries) = entries.collect::<Option<Vec<Node>>>() {
                finder.starting.entry(entries[0]).or_default().push(entries.clone());
                finder.add(entries, Role::Parameter(parameter.vars[0]));
            }
        }
        for vector in &graph.vectors {
            finder.starting.entry(vector[0]).or_default().push(vector.clone());
        }
        for vector in &graph.vectors {
            finder.vector(vector);
        }
        (0..graph.len()).for_each(|index| finder.dots_from(Node(index)));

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
    known: HashMap<Vec<Node>, Node>,
    /// The arguments and what the author treated as vectors, under their first entries.
    starting: HashMap<Node, Vec<Vec<Node>>>,
    depth: usize,
}

impl Finder<'_> {
    /// The vectors that start with either factor of a product.
    fn starting_in(&self, product: Node) -> Vec<Vec<Node>> {
        let Op::Multiply(a, b) = *self.graph.op(product) else { return Vec::new() };
        [a, b].iter().filter_map(|factor| self.starting.get(factor)).flatten().cloned().collect()
    }

    /// The dot products and lengths whose first term this is. A matrix product has them too.
    fn dots_from(&mut self, product: Node) {
        let mut vectors: Vec<Vec<Node>> = self.starting_in(product);
        vectors.sort_by_key(|vector| self.known.get(vector).copied());
        for (index, a) in vectors.iter().enumerate() {
            for b in vectors[..=index].iter().filter(|b| b.len() == a.len()) {
                let Some(dot) = self.graph.find_dot(a, b) else { continue };
                let (Some(left), Some(right)) = (self.vector(a), self.vector(b)) else { continue };
                let length =
                    self.graph.find_length(a).map(|node| (node, VectorOp::Length, vec![left]));
                for (node, op, operands) in
                    length.into_iter().chain([(dot, VectorOp::Dot, vec![left, right])])
                {
                    self.found.roles.entry(node).or_insert(Role::Apply(op, operands));
                }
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
        self.known.insert(entries.clone(), vector);
        self.found.entries.push(entries);
        vector
    }

    /// The vector with these entries, if it is one of the author's or is made of those.
    fn vector(&mut self, entries: &[Node]) -> Option<Node> {
        if let Some(&known) = self.known.get(entries) {
            return Some(known);
        }

        if entries.iter().any(|&entry| matches!(self.found.role(entry), Some(Role::Uniform))) {
            return Some(
                self.add(entries.to_vec(), Role::Apply(VectorOp::Gather, entries.to_vec())),
            );
        }

        self.depth += 1;
        let read = (self.depth <= DEEPEST)
            .then(|| self.as_cross(entries).or_else(|| self.as_elementwise(entries)));
        self.depth -= 1;
        let is_authors = self.graph.vectors.contains(entries);
        let (op, operands) =
            read.flatten().or_else(|| is_authors.then(|| (VectorOp::Gather, entries.to_vec())))?;
        Some(self.add(entries.to_vec(), Role::Apply(op, operands)))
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

        // The middle entry is `a.z*b.x - a.x*b.z`, which has the first entry of each operand.
        let (3, &Op::Subtract(plus, minus)) = (entries.len(), self.graph.op(entries[1])) else {
            return None;
        };
        let triples =
            |product| self.starting_in(product).into_iter().filter(|each| each.len() == 3);
        let (a, b) =
            triples(minus).find_map(|a| triples(plus).find(|b| is_cross(&a, b)).map(|b| (a, b)))?;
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
                            && self.graph.find_length(&rest) == Some(length) =>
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

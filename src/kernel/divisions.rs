//! Makes a kernel's divisions cheaper. They are its slowest operations, short of a library call.
//!
//! A vector division does four for the price of one, and rounds no more. Without a vector type,
//! divisions by one divisor become products with its reciprocal, which rounds once more. So that
//! is done only when the divider is the bottleneck, the reciprocal is needed anyway, or the divisor
//! changes with each point and cannot be hoisted out of a loop.

use super::Kernel;
use super::graph::{Graph, Node, Op, Unary, is_power_of_two};
use crate::syntax::Role;
use std::collections::{HashMap, HashSet};

/// With more divisions than this, they take longer than all the rest of a matrix.
const AFFORDABLE: usize = 4;

pub fn cheapen(mut kernel: Kernel<'_>, has_lanes: bool) -> Kernel<'_> {
    let graph: &Graph = &kernel.graph;
    let needed: Vec<Node> = graph.needed_by(kernel.entries.iter().copied());
    let is_division = |node: &Node| matches!(graph.op(*node), Op::Divide(..));
    let hoistable: bool =
        kernel.export.arguments.iter().any(|&var| kernel.derivation.context.role(var) == Some(Role::Var));
    let calls_library: bool = needed.iter().any(|&node| matches!(graph.op(node), Op::Call(Unary::Sin | Unary::Tan, _)));
    let bottleneck: bool =
        !hoistable && !calls_library && needed.iter().copied().filter(is_division).count() > AFFORDABLE;
    if bottleneck && has_lanes {
        let mut taken: HashSet<Node> =
            graph.needed_by(kernel.roots()).into_iter().flat_map(|node| graph.op(node).operands()).collect();
        taken.extend(kernel.guards.iter().flat_map(|guard| [guard.left, guard.right]));
        let mut columns: Vec<Vec<Node>> = kernel
            .entries
            .chunks(kernel.export.value.rows())
            .map(|column| column.iter().copied().filter(|node| is_division(node) && taken.insert(*node)).collect())
            .collect();
        // The fullest column goes first, so that its lanes are already where the result wants them.
        let fullest: usize = (0..columns.len()).rev().max_by_key(|&index| columns[index].len()).unwrap_or(0);
        columns.rotate_left(fullest);
        if columns.iter().flatten().count() > AFFORDABLE {
            kernel.lanes = columns.concat();
            return kernel;
        }
    }
    share_reciprocals(kernel, bottleneck)
}

/// `a - b` and `b - a` are one divisor.
type Unsigned = (Node, Option<Node>);

fn unsigned(graph: &Graph, divisor: Node) -> Unsigned {
    match *graph.op(divisor) {
        Op::Subtract(a, b) => (a.min(b), Some(a.max(b))),
        _ => (divisor, None),
    }
}

fn share_reciprocals(mut kernel: Kernel<'_>, bottleneck: bool) -> Kernel<'_> {
    let old: Graph = std::mem::take(&mut kernel.graph);
    let mut varies: Vec<bool> = vec![false; old.len()];
    let mut divisions: HashMap<Unsigned, Vec<(Node, Node)>> = HashMap::new();
    for node in old.needed_by(kernel.entries.iter().copied()) {
        varies[node.0] = match *old.op(node) {
            Op::Argument(var) => kernel.derivation.context.role(var) == Some(Role::Var),
            ref op => op.operands().any(|operand| varies[operand.0]),
        };
        if let Op::Divide(numerator, divisor) = *old.op(node) {
            divisions.entry(unsigned(&old, divisor)).or_default().push((numerator, divisor));
        }
    }
    let shared_divisor = |divisor: Node| -> Option<Node> {
        let uses: &[(Node, Node)] = divisions.get(&unsigned(&old, divisor))?;
        let scales_exactly = |each: &&(Node, Node)| old.as_constant(each.0).is_some_and(is_power_of_two);
        let pays: bool =
            uses.len() > 1 && (bottleneck || varies[divisor.0] || uses.iter().any(|each| scales_exactly(&each)));
        // A constant takes a sign for free, so the other numerators decide which way round it goes.
        pays.then(|| uses.iter().find(|each| !scales_exactly(each)).unwrap_or(&uses[0]).1)
    };
    let graph: &mut Graph = &mut kernel.graph;
    let mut new: Vec<Node> = Vec::new();
    for index in 0..old.len() {
        let moved = |node: Node| new[node.0];
        let node: Node = match old.op(Node(index)).clone() {
            Op::Divide(numerator, divisor) => match shared_divisor(divisor) {
                Some(shared) => {
                    let oriented: Node = if shared == divisor { moved(divisor) } else { graph.negate(moved(divisor)) };
                    let numerator: Node =
                        if shared == divisor { moved(numerator) } else { graph.negate(moved(numerator)) };
                    let one: Node = graph.constant(1);
                    let reciprocal: Node = graph.divide(one, oriented);
                    match graph.as_constant(numerator).is_some_and(|value| value.neg().is_one()) {
                        true => graph.insert(Op::Negate(reciprocal)),
                        false => graph.multiply(numerator, reciprocal),
                    }
                }
                None => graph.divide(moved(numerator), moved(divisor)),
            },
            Op::Negate(only) => graph.insert(Op::Negate(moved(only))),
            Op::Call(function, only) => graph.insert(Op::Call(function, moved(only))),
            Op::Add(a, b) => graph.insert(Op::Add(moved(a), moved(b))),
            Op::Subtract(a, b) => graph.insert(Op::Subtract(moved(a), moved(b))),
            Op::Multiply(a, b) => graph.insert(Op::Multiply(moved(a), moved(b))),
            leaf => graph.insert(leaf),
        };
        graph.kept.extend(old.kept.get(&Node(index)).map(|name| (node, name.clone())));
        new.push(node);
    }
    let guards = kernel.guards.iter_mut().flat_map(|guard| [&mut guard.left, &mut guard.right]);
    guards.chain(&mut kernel.entries).for_each(|node| *node = new[node.0]);
    kernel
}

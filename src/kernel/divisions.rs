//! Makes a kernel's divisions cheaper. They are its slowest operations, short of a library call.
//!
//! A vector division does four for the price of one, and rounds no more. Without a vector type,
//! divisions by one divisor become products with its reciprocal, which rounds once more. So that
//! is done only when the divider is the bottleneck, the reciprocal is needed anyway, or the divisor
//! changes with each point and cannot be hoisted out of a loop, and only if the result is still as
//! accurate as the written form.

use super::graph::{Graph, Node, Op};
use super::{Kernel, poles};
use crate::algebra::is_power_of_two;
use foldhash::{HashMap, HashSet};

/// With more divisions than this, they take longer than all the rest of a matrix.
const AFFORDABLE: usize = 4;

pub fn cheapen(mut kernel: Kernel, has_lanes: bool) -> Kernel {
    let graph = &kernel.graph;
    let needed = graph.needed_by(kernel.entries.iter().copied());
    let divisions = needed.iter().filter(|&&node| matches!(graph.op(node), Op::Divide(..)));
    let hoistable = kernel.parameters.iter().any(|parameter| parameter.varies);
    let calls_library = needed
        .iter()
        .any(|&node| matches!(graph.op(node), Op::Call(function, _) if function.rules().kind.takes_an_angle()));
    let bottleneck = !hoistable && !calls_library && divisions.count() > AFFORDABLE;

    let has_lanes =
        bottleneck && has_lanes && graph.vectors.is_empty() && !lanes(&kernel).is_empty();
    if !has_lanes {
        kernel = with_shared_reciprocals(kernel, bottleneck);
    }

    poles::orient(&mut kernel);
    if has_lanes {
        kernel.lanes = lanes(&kernel);
    }
    kernel
}

/// The entries that are divisions and nothing else's operand, if there are enough to be worth it.
fn lanes(kernel: &Kernel) -> Vec<Node> {
    let graph = &kernel.graph;
    let mut taken: HashSet<Node> = graph
        .needed_by(kernel.roots())
        .into_iter()
        .flat_map(|node| graph.op(node).operands())
        .collect();
    taken.extend(kernel.guards.iter().flat_map(|guard| [guard.left, guard.right]));

    let mut is_lane =
        |node: &Node| matches!(graph.op(*node), Op::Divide(..)) && taken.insert(*node);
    let columns = kernel.entries.chunks(kernel.rows);
    let mut columns: Vec<Vec<Node>> =
        columns.map(|column| column.iter().copied().filter(&mut is_lane).collect()).collect();

    // The fullest column goes first, so that its lanes are already where the result wants them.
    let fullest = (0..columns.len()).rev().max_by_key(|&index| columns[index].len()).unwrap_or(0);
    columns.rotate_left(fullest);
    if columns.iter().flatten().count() > AFFORDABLE { columns.concat() } else { Vec::new() }
}

/// `a - b` and `b - a` are one divisor.
type Unsigned = (Node, Option<Node>);

fn unsigned(graph: &Graph, divisor: Node) -> Unsigned {
    match *graph.op(divisor) {
        Op::Subtract(a, b) => (a.min(b), Some(a.max(b))),
        _ => (divisor, None),
    }
}

fn with_shared_reciprocals(kernel: Kernel, bottleneck: bool) -> Kernel {
    let old: &Graph = &kernel.graph;
    let varies: Vec<bool> = old.depends_on(|var| kernel.varies(var));
    let mut divisions: HashMap<Unsigned, Vec<(Node, Node)>> = HashMap::default();
    for node in old.needed_by(kernel.entries.iter().copied()) {
        if let Op::Divide(numerator, divisor) = *old.op(node) {
            divisions.entry(unsigned(old, divisor)).or_default().push((numerator, divisor));
        }
    }

    let shared_divisor = |divisor: Node| -> Option<Node> {
        let uses: &[(Node, Node)] = divisions.get(&unsigned(old, divisor))?;
        let scales_exactly =
            |each: &&(Node, Node)| old.as_constant(each.0).is_some_and(is_power_of_two);
        let pays = uses.len() > 1
            && (bottleneck || varies[divisor.0] || uses.iter().any(|each| scales_exactly(&each)));
        // A constant takes a sign for free, so the other numerators decide which way round it goes.
        pays.then(|| uses.iter().find(|each| !scales_exactly(each)).unwrap_or(&uses[0]).1)
    };
    if !divisions.values().any(|uses| shared_divisor(uses[0].1).is_some()) {
        return kernel;
    }

    let mut shared = kernel.clone();
    shared.rebuild(|graph, node, op| match (old.op(node), op) {
        (&Op::Divide(_, divisor), Op::Divide(mut above, mut below))
            if let Some(shared) = shared_divisor(divisor) =>
        {
            if shared != divisor {
                (below, above) = (graph.negate(below), graph.negate(above));
            }
            let one = graph.constant(1);
            let reciprocal = graph.divide(one, below);
            if graph.as_constant(above).is_some_and(|value| value.neg().is_one()) {
                graph.insert(Op::Negate(reciprocal))
            } else {
                graph.multiply(above, reciprocal)
            }
        }
        (_, op) => graph.insert(op),
    });
    if kernel.forms.allows(&shared.graph, &shared.entries) { shared } else { kernel }
}

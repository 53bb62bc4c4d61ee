//! Chooses between a value's canonical form and the one that its author wrote.
//!
//! The canonical form is often shorter, and takes differences of the arguments themselves. It is
//! used only where the error model finds it no worse than the written one at any hard input.

use super::as_written::{AsWritten, Solutions};
use super::compute::Estimator;
use super::graph::{Graph, Node, Op};
use super::inputs::{Inputs, Region};
use super::lower::Canonical;
use super::{FloatType, Guard};
use crate::algebra::{self, Estimate, Floats, Model, Symbols, budget};
use crate::camera::Definitions;
use crate::language::derivation::Export;
use crate::language::formula::Context;
use crate::language::syntax::Relation;
use std::cell::OnceCell;
use std::rc::Rc;

/// A form may cancel at one input in a hundred, so comparing two takes this many.
const POINTS: usize = 384;
/// These show what happens at most inputs, or at a closed end.
const FEW_POINTS: usize = 64;
const LEAST_POINTS: usize = 24;
/// A larger graph gets fewer points, so that the nodes times the points stay below this.
const MOST_ESTIMATES: usize = 2_000_000;
const FORM_WORK: u64 = budget::MAX_WORK / 2;
/// A bound that is larger by no more than this many roundings of the value counts as equal.
const SLACK: f64 = 1.0;

/// Every form of an export's entries and preconditions, in one graph.
pub struct Forms {
    pub region: Region,
    /// The comparison that each precondition makes.
    relations: Vec<Relation>,
    pub graph: Graph,
    /// Column by column, and then the two sides of each precondition.
    pub chosen: Vec<Node>,
    pub written: Vec<Node>,
    points: OnceCell<Vec<Floats>>,
    few_points: OnceCell<Vec<Floats>>,
}

/// How many times its rival's error bound each form's bound is, at its worst.
#[derive(Clone, Copy, Default)]
struct Excess {
    first: f64,
    second: f64,
}

fn values(export: &Export) -> Vec<algebra::Scalar> {
    let sides = export.guards().flat_map(|each| [each.left.clone(), each.right.clone()]);
    export.value.transpose().scalars().chain(sides).collect()
}

impl Forms {
    /// In the canonical form alone.
    pub fn canonical(derivation: &Definitions, export: &Export, symbols: Rc<Symbols>) -> Self {
        let mut graph = Graph::default();
        let mut lowering = Canonical::new(&derivation.context, &mut graph, export.value.entries());
        let sides = export.guards().flat_map(|each| each.sides());
        let sides: Vec<Node> = sides.map(|side| lowering.side(side)).collect();
        let columns = export.value.exact().transpose();
        let chosen: Vec<Node> =
            columns.entries().iter().map(|entry| lowering.entry_node(entry)).chain(sides).collect();

        let region = Region {
            constraints: derivation.constraints_on(export),
            arguments: export.arguments.clone(),
            symbols,
        };
        let relations: Vec<Relation> = export.guards().map(|each| each.relation).collect();
        Self {
            region,
            relations,
            graph,
            written: chosen.clone(),
            chosen,
            points: OnceCell::new(),
            few_points: OnceCell::new(),
        }
    }

    pub fn new(derivation: &Definitions, export: &Export, symbols: Rc<Symbols>) -> Self {
        let mut forms = Self::canonical(derivation, export, symbols);
        let canonical: Vec<Node> = forms.chosen.clone();
        let (written, has_solutions) =
            forms.as_written(&derivation.context, export, Solutions::Canonical, &canonical);
        // Taking the better form entry by entry would tear vectors and products of matrices apart.
        let takes_wholes =
            export.arguments.iter().any(|&var| derivation.context.whole(var).is_some());
        let keeps_written = takes_wholes || !forms.graph.vectors.is_empty();
        let by_elimination: Vec<Node> = if has_solutions {
            forms.as_written(&derivation.context, export, Solutions::ByElimination, &written).0
        } else {
            written.clone()
        };

        // The inputs are aimed at the sums of every form, and drawn only if two forms differ.
        forms.written = [&written[..], &by_elimination].concat();

        // A solved unknown has no written form. Use the one with the smaller error bound.
        let excess = forms.excess(&written, &by_elimination);
        let baseline: Vec<Node> = (0..written.len())
            .map(|index| match excess[index] {
                Excess { first, second } if first > second.max(1.0) * 2.0 => by_elimination[index],
                _ => written[index],
            })
            .collect();

        if keeps_written {
            (forms.chosen, forms.written) = (baseline.clone(), baseline);
            return forms;
        }

        let excess = forms.excess(&canonical, &baseline);
        let choose = |index: usize| {
            if excess[index].first <= 1.0 { canonical[index] } else { baseline[index] }
        };
        let chosen: Vec<Node> = (0..canonical.len()).map(choose).collect();

        // Multiplying out a product of matrices can be as accurate, and many times as long.
        let length = |roots: &[Node]| forms.graph.needed_by(roots.iter().copied()).len();
        forms.chosen =
            if length(&chosen) > 2 * length(&baseline) + 16 { baseline.clone() } else { chosen };
        forms.written = baseline;
        forms
    }

    /// Also says whether any holds a solved unknown.
    fn as_written(
        &mut self,
        context: &Context,
        export: &Export,
        solutions: Solutions,
        otherwise: &[Node],
    ) -> (Vec<Node>, bool) {
        let mut lowering = AsWritten::new(context, &export.arguments, solutions);
        let lower = || {
            let values: Vec<algebra::Scalar> = values(export);
            let each = values.iter().zip(otherwise);
            each.map(|(value, &otherwise)| {
                lowering.node(&value.written, &mut self.graph).unwrap_or(otherwise)
            })
            .collect()
        };
        let nodes = budget::within(FORM_WORK, lower).unwrap_or_else(|_| otherwise.to_vec());
        self.graph
            .vectors
            .extend(budget::within(FORM_WORK, || lowering.vectors()).unwrap_or_default());
        (nodes, lowering.has_solutions)
    }

    /// The preconditions, with the last of `nodes` for their sides.
    pub fn guards(&self, nodes: &[Node]) -> Vec<Guard> {
        let sides = nodes[nodes.len() - 2 * self.relations.len()..].chunks(2);
        let guard = |(&relation, sides): (&Relation, &[Node])| Guard {
            left: sides[0],
            relation,
            right: sides[1],
        };
        self.relations.iter().zip(sides).map(guard).collect()
    }

    /// Hard inputs for these forms.
    pub fn inputs(&self, scalar: FloatType, seed: u64) -> Inputs<'_> {
        let roots: Vec<Node> = [&self.chosen[..], &self.written].concat();
        Inputs::new(&self.region, &self.graph, &roots, &self.guards(&self.chosen), scalar, seed)
    }

    pub fn points(&self) -> &[Floats] {
        self.points.get_or_init(|| self.draw(POINTS))
    }

    /// The first of [`Self::points`], which are much quicker to draw.
    pub fn few_points(&self) -> &[Floats] {
        match self.points.get() {
            Some(all) => &all[..all.len().min(FEW_POINTS)],
            None => self.few_points.get_or_init(|| self.draw(FEW_POINTS)),
        }
    }

    fn draw(&self, most: usize) -> Vec<Floats> {
        let wanted = (MOST_ESTIMATES / self.graph.len()).clamp(LEAST_POINTS, most);
        let mut points: Vec<Floats> = Vec::new();
        // An input that is too costly to draw leaves those before it to decide.
        let _ = budget::within(FORM_WORK, || {
            // Any seed but `verify`'s default, so that it has inputs of its own.
            let mut inputs = self.inputs(FloatType::F32, u64::MAX);
            points.extend((0..8 * POINTS).filter_map(|_| inputs.attempt()).take(wanted));
        });
        points
    }

    /// Whether each of `nodes`, in a graph of their own, is as accurate as the written form.
    /// They must differ from the chosen form only by roundings, which show at any input.
    pub fn allows(&self, graph: &Graph, nodes: &[Node]) -> bool {
        let pairs = Vec::from_iter(nodes.iter().copied().zip(self.written.iter().copied()));
        self.compare(graph, &pairs, Self::few_points).iter().all(|excess| excess.first <= 1.0)
    }

    fn excess(&self, first: &[Node], second: &[Node]) -> Vec<Excess> {
        let pairs = || first.iter().copied().zip(second.iter().copied());
        let differing = Vec::from_iter(pairs().filter(|(a, b)| a != b));
        let mut excess = self.compare(&self.graph, &differing, Self::points).into_iter();
        pairs()
            .map(|(a, b)| if a == b { None } else { excess.next() }.unwrap_or_default())
            .collect()
    }

    /// Compares the first node of each pair, in `graph`, with the second, in the forms' own graph.
    /// With no input to judge by, the first counts as the worse.
    fn compare(
        &self,
        graph: &Graph,
        pairs: &[(Node, Node)],
        points: fn(&Self) -> &[Floats],
    ) -> Vec<Excess> {
        if pairs.is_empty() {
            return Vec::new();
        }

        let mut worst: Vec<Option<Excess>> = vec![None; pairs.len()];
        let first = graph.needed_by(pairs.iter().map(|pair| pair.0));
        let second = self.graph.needed_by(pairs.iter().map(|pair| pair.1));
        let mut ours = Estimator::new(graph, &first, Model::SINGLE);
        let mut theirs = Estimator::new(&self.graph, &second, Model::SINGLE);
        for point in points(self) {
            let (ours, theirs) = (ours.at(point, 0.0), theirs.at(point, 0.0));
            for (pair, worst) in pairs.iter().zip(&mut worst) {
                let (a, b) = (ours[pair.0.0], theirs[pair.1.0]);
                if a.error.is_finite() || b.error.is_finite() {
                    let worst: &mut Excess = worst.get_or_insert_default();
                    worst.first = worst.first.max(ratio(a, b));
                    worst.second = worst.second.max(ratio(b, a));
                }
            }
        }

        let unjudged = |node: Node| {
            let is_leaf = matches!(graph.op(node), Op::Constant(_) | Op::Argument(_));
            Excess { first: if is_leaf { 0.0 } else { 2.0 }, second: 1.0 }
        };
        worst
            .into_iter()
            .zip(pairs)
            .map(|(worst, pair)| worst.unwrap_or(unjudged(pair.0)))
            .collect()
    }
}

/// How many times the error of `other` that of `own` is.
fn ratio(own: Estimate, other: Estimate) -> f64 {
    if own.error == 0.0 || other.error.is_infinite() {
        return 0.0;
    }
    own.error / (1.02 * other.error + SLACK * Model::SINGLE.rounding() * other.size)
}

//! The cost function that chooses among an export's forms.
//!
//! Error comes first: an entry may take a form only if its error bound is, at every hard input, no
//! larger than that of the form that its author wrote. Among those, the cost is the weighted count
//! of the operations, plus a price for the bits that each entry loses or gains on average.

use super::compute::Estimator;
use super::forms::Forms;
use super::graph::{Graph, Node, Op};
use super::regroup::{Reach, regroup};
use crate::algebra::{Estimate, Floats, Function, Model, UNCERTAIN, Var, budget};
use foldhash::HashMap;
use std::collections::BTreeSet;

/// A bound that is larger by no more than this many roundings of the value counts as equal.
const SLACK: f64 = 1.0;
/// The operations that one bit of an entry's accuracy is worth. At this price, saving one operation
/// never pays for a third rounding in place of two.
const PRICE_OF_A_BIT: f64 = 3.0;
/// What a division takes beyond a product. Divisions by one divisor can share its reciprocal, so
/// they pay this once.
const RECIPROCAL: f64 = 2.0;
/// An operation on a `var` counts this many times. A loop over points can hoist the others, but a
/// single call does them all.
const PER_POINT: f64 = 2.0;
/// For each search for a cheaper form. One that needs more leaves what has been found so far.
const SEARCH_WORK: u64 = budget::MAX_WORK / 32;

/// Roughly its time, in additions. One `sin_cos` is faster than `tan`.
fn weight(op: &Op) -> f64 {
    match op {
        Op::Argument(_) | Op::Constant(_) | Op::Pi | Op::Negate(_) => 0.0,
        Op::Add(..) | Op::Subtract(..) | Op::Multiply(..) | Op::Divide(..) => 1.0,
        Op::Call(Function::Abs | Function::Min | Function::Max, _) => 1.0,
        Op::Call(Function::Sqrt | Function::Sign | Function::Clamp, _) => 3.0,
        Op::Call(Function::Sin | Function::Cos, _) => 8.0,
        Op::Call(..) => 24.0,
    }
}

/// How many times the other's error bound that of each of two forms is, at its worst.
#[derive(Clone, Copy, Default)]
struct Excess {
    first: f64,
    second: f64,
    /// The bits that the first loses beside the second, as a mean over the inputs.
    lost_bits: f64,
}

/// For a rival and the written form of the same entry. A pair that is absent counts as equal.
type Verdicts = HashMap<(Node, Node), Excess>;

struct Cost<'a> {
    graph: &'a Graph,
    written: &'a [Node],
    /// How often each node's operation is done.
    repeats: Vec<f64>,
}

impl<'a> Cost<'a> {
    fn new(graph: &'a Graph, written: &'a [Node], varies: impl Fn(Var) -> bool) -> Self {
        let (is_variable, varies) = (graph.depends_on(|_| true), graph.depends_on(varies));
        let in_vectors: Vec<bool> = graph.vector_work();
        let repeats = |index: usize| {
            let repeats = if varies[index] { PER_POINT } else { f64::from(is_variable[index]) };
            // One instruction does several entries of a vector.
            repeats * if in_vectors[index] { 0.5 } else { 1.0 }
        };
        Self { graph, written, repeats: (0..graph.len()).map(repeats).collect() }
    }

    fn of(&self, form: &[Node], verdicts: &Verdicts) -> f64 {
        let (mut work, mut divides) = (0.0, vec![false; self.graph.len()]);
        for node in self.graph.needed_by(form.iter().copied()) {
            work += weight(self.graph.op(node)) * self.repeats[node.0];
            if let Op::Divide(_, divisor) = self.graph.op(node)
                && !std::mem::replace(&mut divides[divisor.0], true)
            {
                work += RECIPROCAL * self.repeats[divisor.0];
            }
        }
        let pairs = form.iter().copied().zip(self.written.iter().copied());
        let lost: f64 =
            pairs.filter_map(|pair| verdicts.get(&pair)).map(|each| each.lost_bits).sum();
        work + PRICE_OF_A_BIT * lost
    }

    /// Starts from the cheapest rival, since entries share their work, and then tries each entry in
    /// each other form. The first of equals wins.
    fn least(&self, rivals: &[Vec<Node>], verdicts: &Verdicts) -> Vec<Node> {
        let allowed = |(&rival, &written): (&Node, &Node)| match verdicts.get(&(rival, written)) {
            Some(excess) if excess.first > 1.0 => written,
            _ => rival,
        };
        let forms =
            rivals.iter().map(|rival| rival.iter().zip(self.written).map(allowed).collect());
        let forms: Vec<Vec<Node>> = forms.chain([self.written.to_vec()]).collect();
        let costs = forms.iter().map(|form| (self.of(form, verdicts), form.clone()));
        let (mut least, mut best) =
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a written form");

        let _ = budget::within(SEARCH_WORK, || {
            for (index, &node) in forms.iter().flat_map(|form| form.iter().enumerate()) {
                if best[index] != node {
                    budget::spend(self.graph.len() / 8);
                    let mut changed: Vec<Node> = best.clone();
                    changed[index] = node;
                    let cost: f64 = self.of(&changed, verdicts);
                    if cost < least {
                        (least, best) = (cost, changed);
                    }
                }
            }
        });
        best
    }
}

impl Forms {
    /// Each entry in the canonical form, the written one, or a regrouping of either.
    pub(super) fn cheapest(
        &mut self,
        canonical: Vec<Node>,
        written: &[Node],
        varies: impl Fn(Var) -> bool + Copy,
    ) -> Vec<Node> {
        let mut regrouped = |form: &[Node], reaches: &[Reach]| {
            let graph = &mut self.graph;
            let each = reaches.iter().filter_map(|&reach| {
                budget::within(SEARCH_WORK, || regroup(graph, form, reach, varies)).ok()
            });
            let forms: Vec<Vec<Node>> = [form.to_vec()].into_iter().chain(each).collect();
            let cost = Cost::new(graph, written, varies);
            let costs = forms.into_iter().map(|form| (cost.of(&form, &Verdicts::default()), form));
            let mut costs: Vec<(f64, Vec<Node>)> = costs.collect();
            let own: f64 = costs[0].0;
            costs.retain(|each| each.0 < own);
            costs.into_iter().map(|each| each.1)
        };
        let shorter = Vec::from_iter(regrouped(
            written,
            &[Reach::Private, Reach::Products, Reach::Everything],
        ));
        let mut rivals: Vec<Vec<Node>> = regrouped(&canonical, &[Reach::Products]).collect();
        rivals.insert(0, canonical);
        let mut multiplied_out: Vec<(Node, Node)> = differences(&rivals, written);
        let may_cancel: Vec<bool> = new_cancellations(&self.graph, written);
        multiplied_out.retain(|pair| may_cancel[pair.0.0]);
        rivals.extend(shorter);

        // Regrouping only moves roundings, which show at a few inputs. Multiplying out may cancel
        // at a rare one, so a form that does must pass at them all, which are slow to draw.
        let cost = Cost::new(&self.graph, written, varies);
        let at_risk = |form: &[Node]| {
            let mut pairs = differences(&[form.to_vec()], written);
            pairs.retain(|pair| multiplied_out.binary_search(pair).is_ok());
            pairs
        };
        if !at_risk(&cost.least(&rivals, &Verdicts::default())).is_empty() {
            // The few are then the first of these.
            self.points();
        }
        let mut verdicts = self.verdicts(&differences(&rivals, written), Self::few_points);
        let best: Vec<Node> = cost.least(&rivals, &verdicts);
        if self.verdicts(&at_risk(&best), Self::points).values().all(|excess| excess.first <= 1.0) {
            return best;
        }
        let mut open = multiplied_out.clone();
        open.retain(|pair| verdicts[pair].first <= 1.0);
        verdicts.extend(self.verdicts(&open, Self::points));
        cost.least(&rivals, &verdicts)
    }

    /// A solved unknown has no written form. Its canonical form stands for that, unless it loses a
    /// bit more than elimination does.
    pub(super) fn steadier(&self, canonical: &[Node], by_elimination: &[Node]) -> Vec<Node> {
        let verdicts =
            self.verdicts(&differences(&[canonical.to_vec()], by_elimination), Self::points);
        let pick = |(&own, &other): (&Node, &Node)| match verdicts.get(&(own, other)) {
            Some(excess) if excess.first > excess.second.max(1.0) * 2.0 => other,
            _ => own,
        };
        canonical.iter().zip(by_elimination).map(pick).collect()
    }

    /// Whether each of `nodes`, in a graph of their own, is as accurate as the written form.
    /// They must differ from the chosen form only by roundings, which show at any input.
    pub fn allows(&self, graph: &Graph, nodes: &[Node]) -> bool {
        let pairs = Vec::from_iter(nodes.iter().copied().zip(self.written.iter().copied()));
        self.compare(graph, &pairs, self.few_points()).iter().all(|excess| excess.first <= 1.0)
    }

    fn verdicts(&self, pairs: &[(Node, Node)], points: fn(&Self) -> &[Floats]) -> Verdicts {
        if pairs.is_empty() {
            return Verdicts::default();
        }
        pairs.iter().copied().zip(self.compare(&self.graph, pairs, points(self))).collect()
    }

    /// Compares the first node of each pair, in `graph`, with the second, in the forms' own graph.
    /// With no input to judge by, the first counts as the worse.
    fn compare(&self, graph: &Graph, pairs: &[(Node, Node)], points: &[Floats]) -> Vec<Excess> {
        let mut worst: Vec<Option<Excess>> = vec![None; pairs.len()];
        let first = graph.needed_by(pairs.iter().map(|pair| pair.0));
        let second = self.graph.needed_by(pairs.iter().map(|pair| pair.1));
        let mut ours = Estimator::new(graph, &first, Model::SINGLE);
        let mut theirs = Estimator::new(&self.graph, &second, Model::SINGLE);
        for point in points {
            let (ours, theirs) = (ours.at(point, 0.0), theirs.at(point, 0.0));
            for (pair, worst) in pairs.iter().zip(&mut worst) {
                let (a, b) = (ours[pair.0.0], theirs[pair.1.0]);
                if a.error.is_finite() || b.error.is_finite() {
                    let worst: &mut Excess = worst.get_or_insert_default();
                    worst.first = worst.first.max(ratio(a, b));
                    worst.second = worst.second.max(ratio(b, a));
                    worst.lost_bits += lost_bits(a, b) / points.len() as f64;
                }
            }
        }

        let unjudged = |node: Node| {
            let is_leaf = matches!(graph.op(node), Op::Constant(_) | Op::Argument(_));
            Excess { first: if is_leaf { 0.0 } else { 2.0 }, second: 1.0, lost_bits: 0.0 }
        };
        worst
            .into_iter()
            .zip(pairs)
            .map(|(worst, pair)| worst.unwrap_or(unjudged(pair.0)))
            .collect()
    }
}

/// Each node of a rival that is not the written one, with that one. They are sorted.
fn differences(rivals: &[Vec<Node>], written: &[Node]) -> Vec<(Node, Node)> {
    let pairs = rivals.iter().flat_map(|rival| rival.iter().copied().zip(written.iter().copied()));
    BTreeSet::from_iter(pairs.filter(|(a, b)| a != b)).into_iter().collect()
}

/// For each node, whether it needs a sum of rounded terms that the written form does not have.
fn new_cancellations(graph: &Graph, written: &[Node]) -> Vec<bool> {
    let own: Vec<Node> = graph.needed_by(written.iter().copied());
    let is_rounded = |operand: Node| graph.op(operand).operands().next().is_some();
    let mut cancels: Vec<bool> = Vec::with_capacity(graph.len());
    for node in (0..graph.len()).map(Node) {
        let op: &Op = graph.op(node);
        let is_sum = matches!(op, Op::Add(..) | Op::Subtract(..));
        let is_risky = |operand: Node| cancels[operand.0] || is_sum && is_rounded(operand);
        cancels.push(op.operands().any(is_risky) && own.binary_search(&node).is_err());
    }
    cancels
}

/// No value is better than its last rounding, or loses more bits than it has.
fn lost_bits(own: Estimate, other: Estimate) -> f64 {
    let last = Model::SINGLE.rounding() * own.size.min(other.size);
    let (bits, most) =
        ((own.error.max(last) / other.error.max(last)).log2(), f64::from(f32::MANTISSA_DIGITS));
    if bits.is_nan() { 0.0 } else { bits.clamp(-most, most) }
}

/// How many times the error of `other` that of `own` is. The bounds are of first order, so they are
/// themselves uncertain by a little.
fn ratio(own: Estimate, other: Estimate) -> f64 {
    if own.error == 0.0 || other.error.is_infinite() {
        return 0.0;
    }
    own.error / ((1.0 + UNCERTAIN) * other.error + SLACK * Model::SINGLE.rounding() * other.size)
}

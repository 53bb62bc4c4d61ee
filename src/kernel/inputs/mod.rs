//! Seeded inputs for an export, chosen to be hard on floating point.
//!
//! Beside the sampler's own draws, some are *aimed*: an argument is moved until a sum in the code
//! cancels, or until a precondition is at its closed end.

mod degenerate;

use super::graph::{Graph, Node, Op};
use super::{FloatType, Guard};
use crate::algebra::{Constraint, Floats, Sampler, Signs, Spread, Symbols, Var};
use fastrand::Rng;
use foldhash::HashMap;
use std::rc::Rc;

const SPREADS: [Spread; 8] = {
    use Spread::{Clustered, Moderate, Round, Wide};
    [Moderate, Wide, Clustered, Moderate, Wide, Round, Wide, Clustered]
};
/// The share of draws that are aimed is one in this many.
const AIMED_EVERY: usize = 3;
const SECANT_STEPS: usize = 12;
const TRIES_AT_AN_END: usize = 64;
const DRAWS_AT_AN_END: usize = 6;

pub struct Inputs<'a> {
    sampler: Sampler<'a>,
    graph: Graph,
    scalar: FloatType,
    /// The values worth making zero.
    targets: Vec<Node>,
    /// The closed ends that are still to be visited, each as often as it is listed.
    ends: Vec<Node>,
    random: Rng,
    drawn: usize,
    /// The nodes that each target needs, operands first.
    orders: HashMap<Node, Rc<[Node]>>,
    values: Vec<f64>,
}

/// Where an export's arguments may lie.
pub struct Region {
    pub constraints: Vec<Constraint>,
    pub arguments: Vec<Var>,
    pub symbols: Rc<Symbols>,
}

impl<'a> Inputs<'a> {
    pub fn new(
        region: &'a Region,
        graph: &Graph,
        roots: &[Node],
        guards: &[Guard],
        scalar: FloatType,
        seed: u64,
    ) -> Self {
        let mut graph = graph.clone();
        let (mut targets, mut ends): (Vec<Node>, Vec<Node>) = (Vec::new(), Vec::new());
        for node in graph.needed_by(roots.iter().copied()) {
            match *graph.op(node) {
                Op::Add(..) | Op::Subtract(..) | Op::Argument(_) => targets.push(node),
                Op::Call(_, ref arguments) => targets.extend(arguments.iter().chain([&node])),
                _ => {}
            }
        }

        for guard in guards {
            let margin = graph.insert(Op::Subtract(guard.left, guard.right));
            targets.push(margin);
            if guard.relation.signs().allows(Signs::ZERO) {
                ends.extend([margin; DRAWS_AT_AN_END]);
            }
        }

        let vars = region.arguments.iter().copied().collect();
        let sampler = Sampler::new(&region.constraints, vars, &region.symbols, seed);
        Self {
            sampler,
            graph,
            scalar,
            targets,
            ends,
            random: Rng::with_seed(seed),
            drawn: 0,
            orders: HashMap::default(),
            values: Vec::new(),
        }
    }

    /// The closed ends come first, so that no count of samples is too small to have them.
    pub fn has_ends_left(&self) -> bool {
        !self.ends.is_empty()
    }

    /// One draw, or `None` if it falls outside the domain.
    pub fn attempt(&mut self) -> Option<Floats> {
        if let Some(end) = self.ends.pop() {
            return self.at_end(end);
        }

        let mut point: Floats = self.unaimed()?;
        if self.drawn.is_multiple_of(AIMED_EVERY) && !self.targets.is_empty() {
            let mut moved: Vec<Var> = Vec::new();
            for _ in 0..self.random.usize(1..=4) {
                let target: Node = self.targets[self.random.usize(..self.targets.len())];
                let miss: f64 =
                    if self.random.bool() { 0.0 } else { 2f64.powi(self.random.i32(-22..-6)) };
                point = self.aimed(&point, target, miss, &mut moved).unwrap_or(point);
            }
        }
        Some(point)
    }

    fn unaimed(&mut self) -> Option<Floats> {
        self.drawn += 1;
        self.sampler.rounded(SPREADS[self.drawn % SPREADS.len()], self.scalar)
    }

    /// Exactly on the end if the floats can be, and otherwise on the last float inside it.
    fn at_end(&mut self, end: Node) -> Option<Floats> {
        let order = self.order(end);
        let mut nearest: Option<Floats> = None;
        for _ in 0..TRIES_AT_AN_END {
            let Some(point) =
                self.unaimed().and_then(|point| self.aimed(&point, end, 0.0, &mut Vec::new()))
            else {
                continue;
            };
            if self.value(&order, &point) == 0.0 {
                return Some(point);
            }
            nearest = Some(point);
        }
        nearest
    }

    fn order(&mut self, target: Node) -> Rc<[Node]> {
        Rc::clone(
            self.orders.entry(target).or_insert_with(|| self.graph.needed_by([target]).into()),
        )
    }

    /// The value of the last node in `order`.
    fn value(&mut self, order: &[Node], point: &Floats) -> f64 {
        self.graph.run_at(order, point, &mut self.values);
        order.last().map_or(f64::NAN, |node| self.values[node.0])
    }

    /// With one more argument moved to where `target` is zero, or a fraction `miss` away from
    /// there.
    fn aimed(
        &mut self,
        start: &Floats,
        target: Node,
        miss: f64,
        moved: &mut Vec<Var>,
    ) -> Option<Floats> {
        let order = self.order(target);
        let free = order.iter().filter_map(|&node| match self.graph.op(node) {
            Op::Argument(var) if !moved.contains(var) && !self.sampler.is_tied(*var) => Some(*var),
            _ => None,
        });
        let var = self.random.choice(Vec::from_iter(free))?;

        let mut point = start.clone();
        let mut earlier: (f64, f64) = (point.get(var)?, self.value(&order, &point));
        let mut place: f64 = if earlier.0 == 0.0 { 1.0 } else { earlier.0 * 0.75 };
        for _ in 0..SECANT_STEPS {
            point.assign(var, place);
            let value: f64 = self.value(&order, &point);
            let next = place - value * (place - earlier.0) / (value - earlier.1);
            if value == 0.0 || !next.is_finite() {
                break;
            }
            (earlier, place) = ((place, value), next);
        }

        // A root that the secant leaves this close to zero is zero.
        let place: f64 = if place.abs() < 1e-12 * start.get(var)?.abs() { 0.0 } else { place };
        let place = place * (1.0 + if self.random.bool() { miss } else { -miss });
        let step: f64 = self.scalar.ulp(place);
        let inside = [0.0, step, -step].into_iter().any(|offset| {
            let value = self.scalar.round(place + offset) + 0.0;
            point.assign(var, value);
            value.abs() < 1e12 && self.sampler.contains(&mut point)
        });
        if !inside {
            return None;
        }
        moved.push(var);
        Some(point)
    }
}

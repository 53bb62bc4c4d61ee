//! How far from the exact value code may land, and how far rounding could ever take it.
//!
//! Both come from the derivation. Neither looks at the code under test.

use crate::algebra::{Estimate, Floats, Model, Ratio, Signs, Symbols, UNCERTAIN, Var};
use crate::kernel::{Estimator, FloatType, Forms, Node, Op};
use crate::target::{Processor, Style};
use std::collections::{BTreeMap, BTreeSet};

/// Room for hand-written code that rounds a little more often than the generated code does.
const LEAST_TOLERANCE: f64 = 8.0;
const PRECISE_TOLERANCE: f64 = 0.51;
/// Careless code may move an argument by this many roundings of what it is added to or compared
/// with.
const CARELESS_ROUNDINGS: f64 = 16.0;

fn model(style: &Style) -> Model {
    // Code may multiply by a reciprocal, and maths libraries promise about 1 ULP, which is two
    // roundings.
    let cpu = Model {
        scalar: style.working(),
        // Code that takes another route needs some room on the way.
        range: if style.scalar == FloatType::F32 { 1e30 } else { 1e250 },
        division: 2.0,
        trigonometry: 2.0,
        exponential: 2.0,
        ..Model::SINGLE
    };

    match style.language.profile().processor {
        Processor::Cpu => cpu,
        // Vulkan's SPIR-V environment and WGSL: x/y to 2.5 ULP, and sqrt as 1/inversesqrt, which
        // has 2 ULP.
        Processor::Gpu { trigonometry, exponential_ulp } => Model {
            division: 6.0,
            root: 9.0,
            regroups: true,
            drift: trigonometry,
            exponential: 2.0 * exponential_ulp,
            ..cpu
        },
    }
}

/// What one entry may be off by, at one input.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// The magnitude whose ULP is the unit of error: the value, or the terms that cancel in it.
    pub scale: f64,
    pub tolerance_ulp: f64,
    /// What the right formula could lose if it were multiplied out, and careless of its arguments.
    pub careless: f64,
    /// What it loses if its arguments are a few roundings off.
    pub conditioned: f64,
}

pub struct Accuracy<'a> {
    forms: &'a Forms,
    style: &'a Style,
    model: Model,
    estimator: Estimator<'a>,
    /// Each argument, and a value of its own kind.
    peers: Vec<(Var, Node)>,
    estimates: Vec<Estimate>,
    blurred: Vec<Estimate>,
    careless: Floats,
    /// The variables that an assumed equation holds.
    tied: BTreeSet<Var>,
    /// The input, with each of those as large as the largest of them.
    levelled: Floats,
}

impl<'a> Accuracy<'a> {
    pub fn new(forms: &'a Forms, style: &'a Style) -> Self {
        let order = forms.graph.needed_by(forms.chosen.iter().chain(&forms.written).copied());

        let mut pairs: Vec<(Node, Node)> =
            forms.guards(&forms.chosen).iter().map(|guard| (guard.left, guard.right)).collect();
        for &node in &order {
            match *forms.graph.op(node) {
                Op::Add(a, b) | Op::Subtract(a, b) => pairs.push((a, b)),
                Op::Argument(_) => pairs.push((node, node)),
                _ => {}
            }
        }

        let peers =
            pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).filter_map(|(own, peer)| {
                match forms.graph.op(own) {
                    Op::Argument(var) => Some((*var, peer)),
                    _ => None,
                }
            });

        let equations = forms.region.constraints.iter().filter(|each| each.allowed == Signs::ZERO);
        let (estimates, blurred, careless, levelled) = Default::default();
        Self {
            forms,
            style,
            model: model(style),
            estimator: Estimator::new(&forms.graph, &order, model(style)),
            peers: peers.collect(),
            estimates,
            blurred,
            careless,
            tied: forms.region.symbols.free_in(equations.map(|each| &each.value)),
            levelled,
        }
    }

    pub fn move_to(&mut self, point: &Floats) {
        let blur = CARELESS_ROUNDINGS * self.style.scalar.epsilon() / 2.0;
        self.estimator.at(point, 0.0).clone_into(&mut self.estimates);
        self.estimator.at(point, blur).clone_into(&mut self.blurred);

        let mut errors: BTreeMap<Var, f64> = BTreeMap::new();
        for &(var, peer) in &self.peers {
            let error: &mut f64 = errors.entry(var).or_default();
            *error = error.max(blur * self.estimates[peer.0].value.abs());
        }
        self.careless = point.clone().blurred(errors);

        let tied = || point.assigned().filter(|(var, _)| self.tied.contains(var));
        let largest: f64 = tied().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        self.levelled = point.clone();
        tied().for_each(|(var, _)| self.levelled.assign(var, largest));
    }

    /// Whether rounding could make a precondition fail, although it holds.
    pub fn is_near_an_edge(&self) -> bool {
        self.forms.guards(&self.forms.chosen).iter().any(|guard| {
            !self.estimates[guard.left.0].is_settled_beside(self.estimates[guard.right.0])
        })
    }

    /// Whether a sum in the entry is lost in the rounding of its terms, in each of its forms.
    pub fn loses_a_sum(&self, index: usize) -> bool {
        let is_lost = |node: Node| {
            let estimate: Estimate = self.estimates[node.0];
            matches!(self.forms.graph.op(node), Op::Add(..) | Op::Subtract(..))
                && estimate.error.is_finite()
                && !estimate.is_settled()
        };
        [self.forms.chosen[index], self.forms.written[index]]
            .into_iter()
            .all(|form| self.forms.graph.needed_by([form]).into_iter().any(is_lost))
    }

    /// `None` where even the formula as written overflows, or cannot settle a sign.
    pub fn allowance(
        &mut self,
        index: usize,
        exact: f64,
        value: &Ratio,
        symbols: &Symbols,
    ) -> Option<Allowance> {
        // The tighter of two bounds, so that choosing a poor form could never loosen it.
        let forms: [Node; 2] = [self.forms.chosen[index], self.forms.written[index]];
        let best: Node = forms
            .into_iter()
            .min_by(|a, b| self.estimates[a.0].error.total_cmp(&self.estimates[b.0].error))?;
        let Estimate { size, error, .. } = self.estimates[best.0];

        if !error.is_finite()
            || exact != 0.0 && !(1.0 / self.model.range..self.model.range).contains(&exact.abs())
        {
            return None;
        }

        // With f64 inside, the terms count only where their error passes 0.01 ULP of f32.
        let terms: f64 =
            if self.style.precise { error * 200.0 / FloatType::F32.epsilon() } else { size };
        let scale: f64 = if terms > 1.1 * exact.abs() { terms } else { exact.abs() };
        let ulp: f64 = self.style.scalar.ulp(scale);
        if !self.style.precise && ulp == 0.0 && error > 0.0 {
            return None;
        }

        let tolerance_ulp: f64 = if self.style.precise {
            PRECISE_TOLERANCE
        } else {
            LEAST_TOLERANCE.max((error / ulp).ceil() + 1.0)
        };

        // By an assumed equation, code may write `z^2` as `1 - x^2 - y^2`, whose terms are larger.
        let levelled = (!self.tied.is_empty()).then(|| self.levelled.evaluate(value, symbols));
        let rewritten: f64 =
            levelled.filter(|each| each.value.is_finite()).map_or(0.0, |each| each.size);
        let least = CARELESS_ROUNDINGS * self.style.scalar.ulp(exact.abs().max(rewritten)) + error;
        let careless = self.careless.evaluate(value, symbols);
        Some(Allowance {
            scale,
            tolerance_ulp,
            careless: if careless.value.is_nan() { f64::INFINITY } else { careless.error + least },
            conditioned: self.blurred[best.0].error + least,
        })
    }
}

/// Whether an error of this size would leave a value recognisable.
pub fn is_small_beside(error: f64, value: f64) -> bool {
    error <= UNCERTAIN * value.abs()
}

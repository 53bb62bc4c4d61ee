//! The error model: how far rounding may take each value of a graph from the exact one.
//!
//! Each value carries a bound on its absolute error, and a *size*. The size is the value itself,
//! except after a difference of rounded terms, where it is theirs.

use super::FloatType;
use super::graph::{Graph, Node, Op};
use crate::algebra::Function;
use crate::algebra::{Floats, Kind, exact, nearest_f64};

/// A divisor, a radicand or a sign is unsettled once rounding could move it by this fraction.
pub const UNCERTAIN: f64 = 1.0 / 64.0;

/// What the arithmetic promises. The operations that need not round correctly count as several
/// roundings.
#[derive(Clone, Copy)]
pub struct Model {
    pub scalar: FloatType,
    /// Beyond this, and below its reciprocal, a value is out of range.
    pub range: f64,
    pub division: f64,
    pub root: f64,
    /// Of a sine or a cosine.
    pub trigonometry: f64,
    /// The absolute error of a GPU's sine or cosine on -pi..pi.
    pub drift: f64,
    /// The terms of a sum may be added in any order, as the shader specifications allow.
    pub regroups: bool,
    /// The relative error of the arguments.
    pub blur: f64,
}

/// The error is infinite where the floats overflow, underflow or cannot settle a sign.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub value: f64,
    pub size: f64,
    pub error: f64,
}

impl Estimate {
    /// The part of the size that rounding has touched.
    fn rounded_size(self) -> f64 {
        if self.error == 0.0 { 0.0 } else { self.size }
    }

    pub fn is_settled(self) -> bool {
        self.error <= UNCERTAIN * self.value.abs()
    }
}

impl FloatType {
    /// The gap between 1 and the next float.
    pub fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }

    /// The gap between floats in the binade of `magnitude`.
    pub fn ulp(self, magnitude: f64) -> f64 {
        f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits()) * self.epsilon()
    }
}

impl Model {
    /// IEEE 754's f32, with a good maths library.
    pub const SINGLE: Self = Self {
        scalar: FloatType::F32,
        range: 1e37,
        division: 1.0,
        root: 1.0,
        trigonometry: 1.0,
        drift: 0.0,
        regroups: false,
        blur: 0.0,
    };

    /// The relative error of one rounding.
    pub fn rounding(&self) -> f64 {
        self.scalar.epsilon() / 2.0
    }

    /// Fills in an estimate for each node of `order`, which has operands first.
    pub fn run(&self, graph: &Graph, order: &[Node], point: &Floats, all: &mut Vec<Estimate>) {
        all.resize(graph.len(), Estimate::default());
        let mut terms: Vec<Option<f64>> = vec![None; if self.regroups { graph.len() } else { 0 }];
        for &node in order {
            let (mut next, roundings) = self.unrounded(graph, node, point, all);
            if self.regroups {
                self.regroup(graph, node, all, &mut terms, &mut next);
            }

            let magnitude = next.value.abs();
            next.error += roundings * self.rounding() * magnitude;
            next.size = next.size.max(magnitude);

            let in_range =
                next.size <= self.range && (magnitude == 0.0 || magnitude >= 1.0 / self.range);
            if !in_range || next.error.is_nan() || next.value.is_nan() {
                next.error = f64::INFINITY;
            }
            all[node.0] = next;
        }
    }

    /// In another order, a partial sum can be as large as all the terms. `terms` has their total
    /// size for each sum, and for each constant multiple of one.
    fn regroup(
        &self,
        graph: &Graph,
        node: Node,
        all: &[Estimate],
        terms: &mut [Option<f64>],
        next: &mut Estimate,
    ) {
        let size = |operand: Node| all[operand.0].value.abs();
        terms[node.0] = match *graph.op(node) {
            Op::Add(a, b) | Op::Subtract(a, b) => {
                let total = terms[a.0].unwrap_or(size(a)) + terms[b.0].unwrap_or(size(b));
                if terms[a.0].is_some() || terms[b.0].is_some() {
                    next.size = next.size.max(total);
                    next.error += self.rounding() * total;
                }
                Some(total)
            }
            Op::Negate(only) => terms[only.0],
            Op::Multiply(a, b) | Op::Multiply(b, a) if graph.as_constant(a).is_some() => {
                terms[b.0].map(|total| total * size(a))
            }
            _ => None,
        };
    }

    /// With the error that its operands bring, and the count of roundings that it adds.
    fn unrounded(
        &self,
        graph: &Graph,
        node: Node,
        point: &Floats,
        all: &[Estimate],
    ) -> (Estimate, f64) {
        let given = |value: f64| Estimate { value, ..Estimate::default() };
        match *graph.op(node) {
            Op::Argument(var) => {
                (given(point.get(var).unwrap_or(f64::NAN)), self.blur / self.rounding())
            }
            Op::Constant(ref number) => {
                let value = nearest_f64(number);
                let held: f64 = self.scalar.round(value);
                let is_small = number.is_integer() && value.abs() < 1e7;
                (
                    given(value),
                    f64::from(!is_small && (!held.is_finite() || exact(held) != *number)),
                )
            }
            Op::Pi => (given(std::f64::consts::PI), 1.0),
            Op::Negate(only) => (Estimate { value: -all[only.0].value, ..all[only.0] }, 0.0),
            Op::Add(a, b) => (sum(all[a.0], all[b.0], 1.0), 1.0),
            Op::Subtract(a, b) => (sum(all[a.0], all[b.0], -1.0), 1.0),
            Op::Multiply(a, b) => (
                product(all[a.0], all[b.0]),
                f64::from(!graph.scales_exactly(a) && !graph.scales_exactly(b)),
            ),
            Op::Divide(a, b) => {
                let is_exact = self.drift == 0.0 && graph.scales_exactly(b);
                (quotient(all[a.0], all[b.0]), if is_exact { 0.0 } else { self.division })
            }
            Op::Call(function, only) => self.call(function, all[only.0]),
        }
    }

    fn call(&self, function: Function, argument: Estimate) -> (Estimate, f64) {
        let (x, value) = (argument.value, function.of(argument.value));
        let in_a_turn =
            argument.error <= UNCERTAIN && (self.drift == 0.0 || x.abs() <= std::f64::consts::PI);
        let slope = (function.rules().float_slope)(x).abs();

        // The slope grows a little over the range that the argument's error spans.
        let (is_promised, slope, roundings, drift): (bool, f64, f64, f64) = match function
            .rules()
            .kind
        {
            Kind::Identity => (true, slope, 0.0, 0.0),
            Kind::Step => (argument.is_settled(), slope, 0.0, 0.0),
            Kind::Root => {
                (argument.is_settled(), if x == 0.0 { 0.0 } else { 1.02 * slope }, self.root, 0.0)
            }
            Kind::Wave => (in_a_turn, slope + argument.error, self.trigonometry, self.drift),
            // A GPU's tangent is its sine over its cosine.
            Kind::Tangent => (
                in_a_turn && argument.error + self.drift <= UNCERTAIN * x.cos().abs(),
                1.04 * slope,
                2.0 * self.trigonometry + self.division,
                self.drift * (1.0 + value.abs()) / (x.cos().abs() - self.drift),
            ),
        };
        let error: f64 = if is_promised { argument.error * slope + drift } else { f64::INFINITY };
        (Estimate { value, size: argument.rounded_size() * slope, error }, roundings)
    }
}

pub fn sum(a: Estimate, b: Estimate, sign: f64) -> Estimate {
    Estimate {
        value: a.value + sign * b.value,
        size: a.rounded_size() + b.rounded_size(),
        error: a.error + b.error,
    }
}

fn product(a: Estimate, b: Estimate) -> Estimate {
    Estimate {
        value: a.value * b.value,
        size: (a.size * b.value.abs()).max(a.value.abs() * b.size).max(a.size * b.error),
        error: a.error * (b.value.abs() + b.error) + a.value.abs() * b.error,
    }
}

fn quotient(a: Estimate, b: Estimate) -> Estimate {
    let value = a.value / b.value;
    let error = (a.error + value.abs() * b.error) / (b.value.abs() - b.error);
    Estimate {
        value,
        size: a.size.max(value.abs() * b.size) / b.value.abs(),
        error: if b.is_settled() { error } else { f64::INFINITY },
    }
}

//! How far rounding may take each value of a kernel from the exact one.
//!
//! To first order, a value's error is at most its count of roundings, in ULP of its *size*. The size
//! is the value itself, except after a difference of rounded terms, where it is theirs.

use crate::algebra::{Point, exact, nearest_f64};
use crate::kernel::{Kernel, Language, Node, Op, Scalar, Style, Unary};

/// Room for hand-written code that rounds a little more often than the generated code does.
const LEAST_TOLERANCE: f64 = 8.0;
const PRECISE_TOLERANCE: f64 = 0.51;
/// A divisor, a radicand or a sign is left out once rounding could move it by this fraction.
const UNCERTAIN: f64 = 1.0 / 64.0;

/// What a language promises of the operations that it need not round correctly. One ULP is two roundings.
struct Promises {
    division: f64,
    root: f64,
    /// The absolute error of a sine or a cosine on -pi..pi.
    trigonometry: f64,
}

impl Promises {
    fn of(language: Language) -> Self {
        match language {
            // Vulkan's SPIR-V environment and WGSL: x/y to 2.5 ULP, and sqrt as 1/inversesqrt, which has 2 ULP.
            Language::Glsl | Language::Wgsl => Self { division: 5.0, root: 9.0, trigonometry: 1.0 / 2048.0 },
            // Direct3D's sincos instruction is looser. Its other bounds are tighter, but the code runs on Vulkan.
            Language::Hlsl => Self { trigonometry: 0.0008, ..Self::of(Language::Glsl) },
            Language::Rust | Language::C | Language::Python => Self { division: 1.0, root: 1.0, trigonometry: 0.0 },
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub value: f64,
    pub size: f64,
    roundings: f64,
    /// The absolute error that a GPU's trigonometry may add.
    drift: f64,
}

impl Estimate {
    /// The part of the size that rounding has touched.
    fn rounded_size(self) -> f64 {
        if self.roundings == 0.0 { 0.0 } else { self.size }
    }

    /// In ULP of `scale`.
    pub fn tolerance(self, scale: f64, style: &Style) -> f64 {
        let drift: f64 = if self.drift > 0.0 && scale > 0.0 { self.drift / ulp(scale, style.scalar) } else { 0.0 };
        if style.precise { PRECISE_TOLERANCE } else { LEAST_TOLERANCE.max((self.roundings + drift).ceil() + 1.0) }
    }

    /// The magnitude whose ULP is the unit of error.
    pub fn scale(self, exact: f64, style: &Style) -> f64 {
        // With f64 inside, the terms count only where their error passes 0.01 ULP of f32.
        let terms: f64 = if style.precise {
            self.size * self.roundings * 200.0 * epsilon(Scalar::F64) / epsilon(Scalar::F32)
        } else {
            self.size
        };
        if terms > 1.001 * exact.abs() { terms } else { exact.abs() }
    }
}

fn epsilon(scalar: Scalar) -> f64 {
    if scalar == Scalar::F32 { f32::EPSILON.into() } else { f64::EPSILON }
}

/// The gap between floats in the binade of `magnitude`.
pub fn ulp(magnitude: f64, scalar: Scalar) -> f64 {
    f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits()) * epsilon(scalar)
}

/// An estimate for each entry. `None` where the floats overflow, underflow or cannot settle a sign.
pub fn estimate(kernel: &Kernel<'_>, order: &[Node], point: &Point, style: &Style) -> Option<Vec<Estimate>> {
    let (epsilon, promises): (f64, Promises) = (epsilon(style.working()), Promises::of(style.language));
    let range: f64 = if style.scalar == Scalar::F32 { 1e30 } else { 1e250 };
    let certain =
        |each: Estimate| each.rounded_size() * each.roundings * epsilon + each.drift <= UNCERTAIN * each.value.abs();
    let mut all: Vec<Estimate> = vec![Estimate::default(); kernel.graph.len()];
    for &node in order {
        let given = |value: f64, roundings: f64| Estimate { value, roundings, ..Estimate::default() };
        let mut next: Estimate = match *kernel.graph.op(node) {
            Op::Argument(var) => given(nearest_f64(point.get(var)?), 0.0),
            Op::Constant(ref number) => {
                let value: f64 = nearest_f64(number);
                let held: f64 = style.working().round(value);
                given(value, f64::from(!held.is_finite() || exact(held) != *number))
            }
            Op::Pi => given(std::f64::consts::PI, 1.0),
            Op::Negate(only) => Estimate { value: -all[only.0].value, ..all[only.0] },
            Op::Add(a, b) => sum(all[a.0], all[b.0], 1.0),
            Op::Subtract(a, b) => sum(all[a.0], all[b.0], -1.0),
            Op::Multiply(a, b) => {
                product(all[a.0], all[b.0], epsilon, [a, b].iter().any(|&node| kernel.graph.scales_exactly(node)))
            }
            Op::Divide(a, b) => Some(all[b.0])
                .filter(|&divisor| certain(divisor))
                .map(|divisor| quotient(all[a.0], divisor, &promises))?,
            Op::Call(function, only) => Some(all[only.0])
                .filter(|&argument| certain(argument))
                .and_then(|argument| call(function, argument, &promises))?,
        };
        next.size = next.size.max(next.value.abs());
        if !(next.size <= range && (next.value == 0.0 || next.value.abs() >= 1.0 / range)) {
            return None;
        }
        all[node.0] = next;
    }
    let settled: bool = kernel.guards.iter().all(|guard| certain(sum(all[guard.left.0], all[guard.right.0], -1.0)));
    settled.then(|| kernel.entries.iter().map(|entry| all[entry.0]).collect())
}

fn sum(a: Estimate, b: Estimate, sign: f64) -> Estimate {
    Estimate {
        value: a.value + sign * b.value,
        size: a.rounded_size() + b.rounded_size(),
        roundings: a.roundings.max(b.roundings) + 1.0,
        drift: a.drift + b.drift,
    }
}

fn product(a: Estimate, b: Estimate, epsilon: f64, exact: bool) -> Estimate {
    let roundings: f64 = a.roundings + b.roundings + f64::from(!exact);
    let both_cancelled: f64 = a.size * b.size * roundings * epsilon;
    Estimate {
        value: a.value * b.value,
        size: (a.size * b.value.abs()).max(a.value.abs() * b.size).max(both_cancelled),
        roundings,
        drift: a.drift * b.value.abs() + (a.value.abs() + a.drift) * b.drift,
    }
}

fn quotient(a: Estimate, b: Estimate, promises: &Promises) -> Estimate {
    let value: f64 = a.value / b.value;
    Estimate {
        value,
        size: a.size.max(value.abs() * b.size) / b.value.abs(),
        roundings: a.roundings + b.roundings + promises.division,
        drift: (a.drift + value.abs() * b.drift) / (b.value.abs() - b.drift),
    }
}

/// `None` where nothing is promised.
fn call(function: Unary, argument: Estimate, promises: &Promises) -> Option<Estimate> {
    let (x, value, absolute): (f64, f64, f64) = (argument.value, function.of(argument.value), promises.trigonometry);
    // Maths libraries promise about 1 ULP of their trigonometry. A GPU's tangent is its sine over its cosine.
    let (slope, roundings, drift): (f64, f64, f64) = match function {
        Unary::Sign => return Some(Estimate { value, ..Estimate::default() }),
        Unary::Sqrt => (if x == 0.0 { 0.0 } else { 1.0 / value }, promises.root, 0.0),
        _ if absolute > 0.0 && x.abs() > std::f64::consts::PI => return None,
        Unary::Sin => (x.cos(), 2.0, absolute),
        Unary::Cos => (x.sin(), 2.0, absolute),
        Unary::Tan if absolute > UNCERTAIN * x.cos().abs() => return None,
        Unary::Tan => {
            (1.0 + value * value, 1.0 + promises.division, absolute * (1.0 + value.abs()) / (x.cos().abs() - absolute))
        }
    };
    Some(Estimate {
        value,
        size: argument.rounded_size() * slope.abs(),
        roundings: argument.roundings + roundings,
        drift: drift + argument.drift * slope.abs(),
    })
}

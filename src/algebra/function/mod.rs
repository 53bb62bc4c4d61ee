//! The functions that stay whole in a value. All the rules of each are in its own file.

mod angle;
mod cos;
mod hold;
mod sign;
mod sin;
mod sqrt;
mod tan;

use super::evaluate::{Accuracy, Interval};
use super::written::Written;
use super::{Estimate, Model, Ratio, Signs, Symbols};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Tan,
    Sqrt,
    Sign,
    Sin,
    Cos,
    /// The identity. It keeps a subexpression whole, and proofs look through it.
    Hold,
}

impl Function {
    /// Those that a file may call.
    pub const CALLABLE: &[Self] = &[Self::Sin, Self::Cos, Self::Tan, Self::Sqrt, Self::Sign];

    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Tan => &tan::RULES,
            Self::Sqrt => &sqrt::RULES,
            Self::Sign => &sign::RULES,
            Self::Sin => &sin::RULES,
            Self::Cos => &cos::RULES,
            Self::Hold => &hold::RULES,
        }
    }

    pub fn name(self) -> &'static str {
        self.rules().name
    }

    /// The derivative of `value`, which is this function of `arguments`, given theirs.
    pub fn written_derivative(
        self,
        value: &Written,
        arguments: &[Written],
        slopes: &[Written],
    ) -> Written {
        (self.rules().written_derivative)(
            Applied { value, argument: &arguments[0] },
            slopes[0].clone(),
        )
    }

    pub fn of(self, argument: f64) -> f64 {
        (self.rules().float)(argument)
    }
}

pub struct Rules {
    /// In the language, and in maths libraries.
    pub name: &'static str,
    pub kind: Kind,
    /// The hint for a value that is undefined.
    pub undefined: &'static str,
    /// The value in its simplest spelling. `None` where it is certainly undefined.
    pub apply: fn(&Ratio, &mut Symbols) -> Option<Ratio>,
    /// What it may equal throughout a domain, given its argument. Each is tried on the prover.
    pub guesses: fn(&Ratio) -> Vec<Ratio>,
    pub derivative: fn(Applied<'_, Ratio>, &mut Symbols) -> Ratio,
    /// By the chain rule, given the derivative of the argument.
    pub written_derivative: fn(Applied<'_, Written>, Written) -> Written,
    /// An interval that holds its value. `None` where it is undefined, or too close to a pole.
    pub enclose: fn(&Interval) -> Option<Interval>,
    pub float: fn(f64) -> f64,
    /// What a processor promises of it at an argument. `None` where that is nothing.
    pub accuracy: fn(Estimate, &Model) -> Option<Accuracy>,
    pub laws: Laws,
}

/// How a function behaves, which decides how it is typeset and where it has a derivative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Identity,
    /// Exact, with a jump at zero.
    Step,
    /// It has no slope at zero.
    Root,
    /// A sine or a cosine.
    Sinusoid,
    Tangent,
}

impl Kind {
    pub fn is_smooth_at_zero(self) -> bool {
        !matches!(self, Self::Step | Self::Root)
    }

    pub fn takes_an_angle(self) -> bool {
        matches!(self, Self::Sinusoid | Self::Tangent)
    }
}

#[derive(Clone, Copy)]
pub struct Applied<'a, T> {
    pub value: &'a T,
    pub argument: &'a T,
}

/// What the proof checker believes of a function, wherever it is defined.
pub struct Laws {
    /// The signs that its argument has.
    pub argument: Signs,
    /// A value that is zero, and of the highest degree in the function's own.
    pub equation: fn(Applied<'_, Ratio>, &Symbols) -> Option<Ratio>,
    /// Its own sign, and the side of it that each of its bounds lies on.
    pub same_signs: fn(Applied<'_, Ratio>) -> Vec<SameSign>,
    pub monotonic: Option<Monotonic>,
}

/// Where no margin is negative, `value` has the sign of the product of the factors.
///
/// For example, `x - sin(x)` has the sign of `x`, with no margin.
pub struct SameSign {
    pub value: Ratio,
    pub factors: Vec<Ratio>,
    pub margins: Vec<Ratio>,
}

impl SameSign {
    fn everywhere(value: Ratio, like: Ratio) -> Self {
        Self { value, factors: vec![like], margins: Vec::new() }
    }
}

/// For a function that has the sign of its argument.
fn keeps_sign(applied: Applied<'_, Ratio>) -> Vec<SameSign> {
    vec![SameSign::everywhere(applied.value.clone(), applied.argument.clone())]
}

/// A curve that rises strictly. A function that falls gives the points of its negative.
pub struct Monotonic {
    /// Names the curve, so that functions can share one, as the cosine shares the sine's.
    pub curve: Function,
    /// The curve rises through every x of which none of these is negative.
    pub margins: fn(&Ratio) -> Vec<Ratio>,
    /// The points (x, y) of the curve that a value gives, and those that are known exactly.
    pub points: fn(Applied<'_, Ratio>) -> Vec<[Ratio; 2]>,
}

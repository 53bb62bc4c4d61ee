//! The functions of scalars. All the rules of each are in its own file, or in that of its siblings.

mod angle;
mod arc;
mod cos;
mod exp;
mod hold;
mod order;
mod sign;
mod sin;
mod sqrt;
mod tan;

use super::evaluate::{Accuracy, Interval};
use super::written::Written;
use super::{Estimate, Model, Premise, Ratio, Scalar, Signs, Symbols};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Tan,
    Sqrt,
    Sign,
    Sin,
    Cos,
    /// The identity. It keeps a subexpression whole, and proofs look through it.
    Hold,
    Asin,
    Acos,
    Atan,
    Atan2,
    Exp,
    Log,
    Log2,
    Pow,
    Abs,
    Min,
    Max,
    Clamp,
}

impl Function {
    /// Those that code may call. A file calls them by the same names, but writes `x^y` for `pow`.
    pub const CALLABLE: &[Self] = &[
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Asin,
        Self::Acos,
        Self::Atan,
        Self::Atan2,
        Self::Sqrt,
        Self::Exp,
        Self::Log,
        Self::Log2,
        Self::Pow,
        Self::Sign,
        Self::Abs,
        Self::Min,
        Self::Max,
        Self::Clamp,
    ];

    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Tan => &tan::RULES,
            Self::Sqrt => &sqrt::RULES,
            Self::Sign => &sign::RULES,
            Self::Sin => &sin::RULES,
            Self::Cos => &cos::RULES,
            Self::Hold => &hold::RULES,
            Self::Asin => &arc::ASIN,
            Self::Acos => &arc::ACOS,
            Self::Atan => &arc::ATAN,
            Self::Atan2 => &arc::ATAN2,
            Self::Exp => &exp::EXP,
            Self::Log => &exp::LOG,
            Self::Log2 => &exp::LOG2,
            Self::Pow => &exp::POW,
            Self::Abs => &order::ABS,
            Self::Min => &order::MIN,
            Self::Max => &order::MAX,
            Self::Clamp => &order::CLAMP,
        }
    }

    /// The rules of a function that a [`Symbol`](super::Symbol) holds.
    pub(super) fn primitive(self) -> &'static Primitive {
        match &self.rules().meaning {
            Meaning::Primitive(primitive) => primitive,
            Meaning::Expansion(_) => unreachable!("a symbol holds the expansion"),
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
        (self.rules().derivative)(value, arguments, slopes)
    }

    pub fn of(self, arguments: &[f64]) -> f64 {
        (self.rules().float)(arguments)
    }
}

pub struct Rules {
    /// In the language, and in most maths libraries.
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub kind: Kind,
    /// The hint for a value that is undefined.
    pub undefined: &'static str,
    /// What its arguments must meet for it to have a value.
    pub needs: fn(&[Scalar]) -> Vec<Premise>,
    /// It has a derivative wherever it has a value and none of these is zero.
    pub kinks: fn(&[Ratio], &mut Symbols) -> Option<Vec<Ratio>>,
    /// By the chain rule, given its value, its arguments and their derivatives.
    pub derivative: fn(&Written, &[Written], &[Written]) -> Written,
    pub float: fn(&[f64]) -> f64,
    /// What a processor promises of it at these arguments. `None` where that is nothing.
    pub accuracy: fn(&[Estimate], &Model) -> Option<Accuracy>,
    /// It has no zero and no pole, so it can magnify an error but cancels nothing.
    pub only_magnifies: bool,
    pub meaning: Meaning,
}

/// The identity. Each function states where it differs from this.
const DEFAULT: Rules = Rules {
    name: "",
    parameters: &["x"],
    kind: Kind::Other,
    undefined: "its argument is undefined here",
    needs: |_| Vec::new(),
    kinks: |_, _| None,
    derivative: |_, _, slopes| slopes[0].clone(),
    float: |x| x[0],
    accuracy: |_, _| Some(Accuracy::new(1.0, 0.0, 0.0)),
    only_magnifies: false,
    meaning: Meaning::Expansion(|x, _| Some(x[0].clone())),
};

/// What a function is to exact algebra.
pub enum Meaning {
    Primitive(Primitive),
    /// Its value in terms of primitives, which is all that proofs and intervals see of it. Pages
    /// and code still call it. `None` where it is certainly undefined.
    Expansion(fn(&[Ratio], &mut Symbols) -> Option<Ratio>),
}

/// A function of one argument, whose value is a variable with laws of its own.
pub struct Primitive {
    /// The value in its simplest spelling. `None` where it is certainly undefined.
    pub apply: fn(&Ratio, &mut Symbols) -> Option<Ratio>,
    /// What it may equal throughout a domain, given its argument. Each is tried on the prover.
    pub guesses: fn(&Ratio) -> Vec<Ratio>,
    /// An interval that holds its value. `None` where it is undefined, or too close to a pole.
    pub enclose: fn(&Interval) -> Option<Interval>,
    pub laws: Laws,
}

/// How a function behaves, which decides how it is typeset and which proof methods apply.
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
    /// It gives an angle.
    Arc,
    /// The exponential or the natural logarithm.
    Exponential,
    Other,
}

impl Kind {
    pub fn is_smooth_at_zero(self) -> bool {
        !matches!(self, Self::Step | Self::Root)
    }

    /// Its value is a point's first coordinate on a [`Monotonic`] curve, or may be compared with one.
    pub fn has_inverse_laws(self) -> bool {
        matches!(self, Self::Arc | Self::Exponential)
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

    fn positive(value: Ratio) -> Self {
        Self { value, factors: Vec::new(), margins: Vec::new() }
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

//! What a proof may take for granted about pi and the functions.

use super::Fact;
use crate::algebra::function::Applied;
use crate::algebra::{Constraint, Function, Ratio, Rational, Signs, Symbol, Symbols, Var};

/// The first digits of pi, and the power of ten below them.
const PI_DIGITS: (i64, i64) = (3_141_592_653_589_793_238, 1_000_000_000_000_000_000);

/// A law about a function's variable holds only where that function is defined.
#[derive(Clone, Debug)]
pub enum Law {
    /// The sign of pi minus this number.
    Pi(Rational),
    /// The function's argument is defined, and has the signs that its laws say.
    Argument(Var),
    /// The function's equation holds, such as `v^2 - u = 0` for `v` the root of `u`.
    Equation(Var),
    /// The function has the sign of its argument, which is the evidence.
    SameSign(Var),
    /// Tangents are in the order of their angles. The evidence is the sign of the angles'
    /// difference, and that each lies strictly between -pi/2 and pi/2.
    Rising(Angle, Angle),
    /// A sine or a cosine keeps its sign through this half turn, counted from one where it is
    /// positive. The evidence is the signs of its [`half_turn_margins`].
    HalfTurn(Var, i32),
    /// This tangent, sine or cosine, minus its value from the [`angle_sum`] of others, is zero.
    AngleSum { whole: Var, parts: Vec<(Var, i32)>, quarters: i32 },
}

#[derive(Clone, Copy, Debug)]
pub enum Angle {
    /// The argument of this tangent, less so many times pi.
    Of(Var, i32),
    /// -1, 0 or 1 times pi/4, whose tangent is that number.
    Quarters(i32),
}

impl Angle {
    /// The angle, and its tangent.
    pub fn values(self, symbols: &Symbols) -> Option<(Ratio, Ratio)> {
        match self {
            Self::Of(var, turns) => match symbols.get(var) {
                Symbol::Apply(Function::Tan, angle) => {
                    Some((angle - &quarters_of_pi(turns.checked_mul(4)?), Ratio::var(var)))
                }
                _ => None,
            },
            Self::Quarters(count @ -1..=1) => Some((quarters_of_pi(count), Ratio::integer(count))),
            Self::Quarters(_) => None,
        }
    }

    /// Both are positive just when `angle` lies strictly between -pi/2 and pi/2.
    pub fn margins(angle: &Ratio) -> [Ratio; 2] {
        [&quarters_of_pi(2) - angle, &quarters_of_pi(2) + angle]
    }
}

fn quarters_of_pi(count: i32) -> Ratio {
    &Ratio::var(Symbols::PI) * &(&Rational::new(count, 4)).into()
}

/// How far the angle of a sine or a cosine lies inside each end of a half turn.
pub fn half_turn_margins(var: Var, turns: i32, symbols: &Symbols) -> Option<[Ratio; 2]> {
    let (angle, start): (&Ratio, i32) = match symbols.get(var) {
        Symbol::Apply(Function::Sin, angle) => (angle, 0),
        Symbol::Apply(Function::Cos, angle) => (angle, -2),
        _ => return None,
    };
    let from_start: Ratio = angle - &quarters_of_pi(turns.checked_mul(4)?.checked_add(start)?);
    Some([&quarters_of_pi(4) - &from_start, from_start])
}

/// An angle, and a complex number that is a non-zero real multiple of `e^(i angle)`.
struct Turn {
    angle: Ratio,
    real: Ratio,
    imaginary: Ratio,
    /// The multiple, where it is known.
    scale: Option<Ratio>,
}

/// The sum of each tangent's or sine's angle times its count, and of `quarters` times pi/4.
///
/// `cos(u) + i sin(u)` is `e^(iu)`. `1 + i tan(u)` is a real multiple of that, and its square is
/// `1 + tan(u)^2` times `e^(2iu)`.
fn angle_sum(parts: &[(Var, i32)], quarters: i32, symbols: &Symbols) -> Option<Turn> {
    let mut factors = vec![(quarters_of_pi(1), None, Ratio::one(), quarters)];
    for &(var, count) in parts {
        let (angle, cosine): (&Ratio, Option<Ratio>) = match symbols.get(var) {
            Symbol::Apply(Function::Tan, angle) => (angle, None),
            Symbol::Apply(Function::Sin, angle) => {
                (angle, Some(Ratio::var(symbols.cos_and_sin(angle)?[0])))
            }
            _ => return None,
        };
        factors.push((angle.clone(), cosine, Ratio::var(var), count));
    }

    let mut sum = Turn {
        angle: Ratio::zero(),
        real: Ratio::one(),
        imaginary: Ratio::zero(),
        scale: Some(Ratio::one()),
    };
    for (angle, cosine, across, count) in factors {
        sum.angle = &sum.angle + &(&angle * &Ratio::integer(count));
        if cosine.is_none() {
            let growth = (&Ratio::one() + &across.pow(2)?).pow(count.checked_abs()? / 2)?;
            sum.scale = if count % 2 == 0 { sum.scale.map(|scale| &scale * &growth) } else { None };
        }

        let (along, across) =
            (cosine.unwrap_or_else(Ratio::one), if count < 0 { -&across } else { across });
        for _ in 0..count.unsigned_abs() {
            let Turn { real, imaginary, .. } = &sum;
            (sum.real, sum.imaginary) = (
                &(real * &along) - &(imaginary * &across),
                &(imaginary * &along) + &(real * &across),
            );
        }
    }
    Some(sum)
}

impl Law {
    /// The functions that must be defined for it to hold. A tangent is defined inside its margins.
    pub(super) fn functions(&self) -> Vec<Var> {
        match self {
            Self::Pi(_) | Self::Rising(..) => Vec::new(),
            Self::Argument(var)
            | Self::Equation(var)
            | Self::SameSign(var)
            | Self::HalfTurn(var, _) => vec![*var],
            Self::AngleSum { whole, parts, .. } => {
                parts.iter().map(|part| part.0).chain([*whole]).collect()
            }
        }
    }

    pub(super) fn conclusion(&self, evidence: &[Fact], symbols: &Symbols) -> Option<Constraint> {
        let applied = |var: &Var| match symbols.get(*var) {
            Symbol::Apply(function, argument) => Some((*function, argument, Ratio::var(*var))),
            Symbol::Free | Symbol::Pi => None,
        };
        let signs_of =
            |value: &Ratio| evidence.iter().find(|fact| fact.value() == value).map(Fact::signs);

        let (value, signs): (Ratio, Signs) = match self {
            Self::Pi(bound) => {
                let [low, high] = [0, 1].map(|last| Rational::new(PI_DIGITS.0 + last, PI_DIGITS.1));
                if low < *bound && *bound < high {
                    return None;
                }
                let signs = if *bound <= low { Signs::POSITIVE } else { Signs::NEGATIVE };
                (&Ratio::var(Symbols::PI) - &bound.into(), signs)
            }
            Self::Argument(var) => {
                let (function, argument, _) = applied(var)?;
                (argument.clone(), function.rules().laws.argument)
            }
            Self::Equation(var) => {
                let (function, argument, ref value) = applied(var)?;
                (
                    (function.rules().laws.equation)(Applied { value, argument }, symbols)?,
                    Signs::ZERO,
                )
            }
            Self::SameSign(var) => {
                let (_, argument, itself) =
                    applied(var).filter(|each| each.0.rules().laws.keeps_sign)?;
                (itself, signs_of(argument)?)
            }
            Self::Rising(first, second) => {
                let (first, second) = (first.values(symbols)?, second.values(symbols)?);
                for margin in [&first.0, &second.0].into_iter().flat_map(Angle::margins) {
                    if !signs_of(&margin)?.within(Signs::POSITIVE) {
                        return None;
                    }
                }
                (&first.1 - &second.1, signs_of(&(&first.0 - &second.0))?)
            }
            Self::HalfTurn(var, turns) => {
                let [first, second] =
                    half_turn_margins(*var, *turns, symbols)?.map(|margin| signs_of(&margin));
                let signs: Signs = first? | second?;
                if signs.allows(Signs::NEGATIVE) {
                    return None;
                }
                let signs = signs | Signs::POSITIVE;
                (applied(var)?.2, if turns % 2 == 0 { signs } else { -signs })
            }
            Self::AngleSum { whole, parts, quarters } => {
                let (function, angle, itself) = applied(whole)?;
                let sum: Turn = angle_sum(parts, *quarters, symbols)?;
                if sum.angle != *angle {
                    return None;
                }
                // Where the sum has a tangent, the real part is not zero.
                let value: Ratio = match function {
                    Function::Tan => sum.imaginary.over(&sum.real)?,
                    Function::Sin => sum.imaginary.over(&sum.scale?)?,
                    Function::Cos => sum.real.over(&sum.scale?)?,
                    _ => return None,
                };
                (&itself - &value, Signs::ZERO)
            }
        };
        Some(Constraint::new(value, signs))
    }
}

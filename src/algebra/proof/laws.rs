//! What a proof may take for granted about pi and the functions.

use crate::algebra::function::Applied;
use crate::algebra::{Constraint, Function, Ratio, Rational, Signs, Symbol, Symbols, Var};
use std::collections::BTreeSet;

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
    /// This tangent minus the [`angle_sum`] of the others is zero.
    AngleSum { tangent: Var, parts: Vec<(Var, i32)>, quarters: i32 },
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

/// The sum of each tangent's angle times its count and of `quarters` times pi/4, and its tangent.
///
/// `1 + i tan(u)` is a non-zero real multiple of `e^(iu)`, so a product of those points along the
/// sum. Where the sum has a tangent, the product's real part is therefore not zero.
fn angle_sum(parts: &[(Var, i32)], quarters: i32, symbols: &Symbols) -> Option<(Ratio, Ratio)> {
    let (mut sum, mut real, mut imaginary) = (Ratio::zero(), Ratio::one(), Ratio::zero());
    let angles = parts.iter().map(|&(var, count)| (Angle::Of(var, 0), count));
    for (angle, count) in angles.chain([(Angle::Quarters(1), quarters)]) {
        let (angle, tangent) = angle.values(symbols)?;
        sum = &sum + &(&angle * &Ratio::integer(count));

        let tangent: Ratio = if count < 0 { -&tangent } else { tangent };
        for _ in 0..count.unsigned_abs() {
            (real, imaginary) =
                (&real - &(&imaginary * &tangent), &imaginary + &(&real * &tangent));
        }
    }
    Some((sum, imaginary.over(&real)?))
}

impl Law {
    pub fn apply(
        &self,
        evidence: &[Constraint],
        defined: &BTreeSet<Var>,
        symbols: &Symbols,
    ) -> Option<Constraint> {
        let applied = |var: &Var| match symbols.get(*defined.get(var)?) {
            Symbol::Apply(function, argument) => Some((*function, argument, Ratio::var(*var))),
            Symbol::Free | Symbol::Pi => None,
        };
        let signs_of = |value: &Ratio| {
            let shown = evidence.iter().find(|shown| shown.value == *value);
            shown.map(|shown| shown.allowed)
        };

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
                // A tangent is defined inside the margins, so neither needs to be in `defined`.
                let (first, second) = (first.values(symbols)?, second.values(symbols)?);
                for margin in [&first.0, &second.0].into_iter().flat_map(Angle::margins) {
                    if !signs_of(&margin)?.within(Signs::POSITIVE) {
                        return None;
                    }
                }
                (&first.1 - &second.1, signs_of(&(&first.0 - &second.0))?)
            }
            Self::AngleSum { tangent, parts, quarters } => {
                let (function, angle, itself) = applied(tangent)?;
                let (sum, value) = angle_sum(parts, *quarters, symbols)?;
                let all_defined = parts.iter().all(|part| defined.contains(&part.0));
                if function != Function::Tan || sum != *angle || !all_defined {
                    return None;
                }
                (&itself - &value, Signs::ZERO)
            }
        };
        Some(Constraint::new(value, signs))
    }
}

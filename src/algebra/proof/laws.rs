//! What a proof may take for granted about pi and the functions.

use super::Fact;
use crate::algebra::function::{Applied, Monotonic, SameSign};
use crate::algebra::{Constraint, Function, Point, Ratio, Rational, Signs, Symbol, Symbols, Var};

/// A law about a function's variable holds only where that function is defined.
#[derive(Clone, Debug)]
pub enum Law {
    /// A constant has the sign of an interval that holds it.
    Enclosure(Ratio),
    /// The function's argument is defined, and has the signs that its laws say.
    Argument(Var),
    /// The function's equation holds, such as `v^2 - u = 0` for `v` the root of `u`.
    Equation(Var),
    /// This one of the function's [`same_signs`]. The evidence is the signs of its margins and of its
    /// factors.
    SameSign(Var, usize),
    /// Two [`curve_points`] of one curve are in the same order in y as in x. The evidence is the
    /// signs of their margins, and of their difference in one of the two.
    Rising([(Var, usize); 2]),
    /// So many times the angle of this tangent, sine or cosine is the [`angle_sum`] of others, so
    /// that function is the same at both.
    AngleSum { whole: Var, times: i32, parts: Vec<(Var, i32)>, quarters: i32 },
    /// The two sides of these exponentials' and logarithms' [`power_law`] have the same sign. The
    /// evidence is the sign of one.
    Powers(Vec<(Var, i32)>),
}

/// The `t` and the `e^t` that an exponential or a logarithm ties together.
pub fn exponent_and_power(var: Var, symbols: &Symbols) -> Option<[Ratio; 2]> {
    match symbols.get(var) {
        Symbol::Apply(Function::Exp, exponent) => Some([exponent.clone(), Ratio::var(var)]),
        Symbol::Apply(Function::Log, power) => Some([Ratio::var(var), power.clone()]),
        _ => None,
    }
}

/// The sum `s` of each function's exponent times its count, and `e^s - 1` from their powers.
pub fn power_law(parts: &[(Var, i32)], symbols: &Symbols) -> Option<[Ratio; 2]> {
    let (mut sum, mut product) = (Ratio::zero(), Ratio::one());
    for &(var, count) in parts {
        let [exponent, power] = exponent_and_power(var, symbols)?;
        sum = &sum + &(&exponent * &Ratio::integer(count));
        product = &product * &power.pow(count)?;
    }
    Some([sum, &product - &Ratio::one()])
}

pub fn same_signs(var: Var, symbols: &Symbols) -> Vec<SameSign> {
    let Symbol::Apply(function, argument) = symbols.get(var) else { return Vec::new() };
    (function.primitive().laws.same_signs)(Applied { value: &Ratio::var(var), argument })
}

/// The points of a rising curve that a function gives.
pub fn curve_points(var: Var, symbols: &Symbols) -> Option<(&'static Monotonic, Vec<[Ratio; 2]>)> {
    let Symbol::Apply(function, argument) = symbols.get(var) else { return None };
    let law = function.primitive().laws.monotonic.as_ref()?;
    Some((law, (law.points)(Applied { value: &Ratio::var(var), argument })))
}

/// An angle, and a complex number that is a non-zero real multiple of `e^(i angle)`.
struct Turn {
    angle: Ratio,
    real: Ratio,
    imaginary: Ratio,
    /// The multiple, where it is known.
    scale: Option<Ratio>,
}

/// The sum of each function's angle times its count, and of `quarters` times pi/4.
///
/// `cos(u) + i sin(u)` is `e^(iu)`. `1 + i tan(u)` is a real multiple of that, and its square is
/// `1 + tan(u)^2` times `e^(2iu)`.
fn angle_sum(parts: &[(Var, i32)], quarters: i32, symbols: &Symbols) -> Option<Turn> {
    let quarter = &Ratio::var(Symbols::PI) * &(&Rational::new(1, 4)).into();
    let mut factors = vec![(quarter, None, Ratio::one(), quarters)];
    for &(var, count) in parts {
        factors.push(match symbols.get(var) {
            Symbol::Apply(Function::Tan, angle) => (angle.clone(), None, Ratio::var(var), count),
            Symbol::Apply(Function::Sin | Function::Cos, angle) => {
                let [cosine, sine] = symbols.cos_and_sin(angle)?.map(Ratio::var);
                (angle.clone(), Some(cosine), sine, count)
            }
            _ => return None,
        });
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
    /// The functions that must be defined for it to hold. What has an interval is defined.
    pub(super) fn functions(&self) -> Vec<Var> {
        match self {
            Self::Enclosure(_) => Vec::new(),
            Self::Argument(var) | Self::Equation(var) | Self::SameSign(var, _) => vec![*var],
            Self::Rising(points) => points.map(|point| point.0).into(),
            Self::Powers(parts) => parts.iter().map(|part| part.0).collect(),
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
        let are_met = |margins: &[Ratio]| {
            let is_met = |margin| signs_of(margin).is_some_and(|s| s.within(Signs::NOT_NEGATIVE));
            margins.iter().all(is_met).then_some(())
        };

        // Of two values that have the same sign, the evidence about either settles the other.
        let alike = |[a, b]: [Ratio; 2]| match signs_of(&a) {
            Some(signs) => Some((b, signs)),
            None => Some((a, signs_of(&b)?)),
        };

        let (value, signs): (Ratio, Signs) = match self {
            Self::Enclosure(value) => {
                let interval = Point::default().enclose(value, symbols)?;
                (value.clone(), interval.sign().filter(|_| !interval.is_guess)?)
            }
            Self::Argument(var) => {
                let (function, argument, _) = applied(var)?;
                (argument.clone(), function.primitive().laws.argument)
            }
            Self::Equation(var) => {
                let (function, argument, ref value) = applied(var)?;
                (
                    (function.primitive().laws.equation)(Applied { value, argument }, symbols)?,
                    Signs::ZERO,
                )
            }
            Self::SameSign(var, index) => {
                let law = same_signs(*var, symbols).into_iter().nth(*index)?;
                are_met(&law.margins)?;
                let times = |product: Signs, factor: &Ratio| Some(product * signs_of(factor)?);
                (law.value, law.factors.iter().try_fold(Signs::POSITIVE, times)?)
            }
            Self::Rising(points) => {
                let [first, second] = points.map(|(var, index)| {
                    let (law, points) = curve_points(var, symbols)?;
                    let [x, y] = points.into_iter().nth(index)?;
                    are_met(&(law.margins)(&x)).map(|()| (law.curve, x, y))
                });
                let ((curve, x, y), (other_curve, other_x, other_y)) = (first?, second?);
                alike([&x - &other_x, &y - &other_y]).filter(|_| curve == other_curve)?
            }
            Self::Powers(parts) => alike(power_law(parts, symbols)?)?,
            Self::AngleSum { whole, times, parts, quarters } => {
                let own: Turn = angle_sum(&[(*whole, *times)], 0, symbols)?;
                let sum =
                    angle_sum(parts, *quarters, symbols).filter(|sum| sum.angle == own.angle)?;
                let zero: Ratio = match applied(whole)?.0 {
                    Function::Sin => &own.imaginary - &sum.imaginary.over(&sum.scale?)?,
                    Function::Cos => &own.real - &sum.real.over(&sum.scale?)?,
                    // Where the sum has a tangent, the real part is not zero.
                    _ if *times == 1 => &own.imaginary - &sum.imaginary.over(&sum.real)?,
                    _ => &(&own.imaginary * &sum.real) - &(&own.real * &sum.imaginary),
                };
                (zero, Signs::ZERO)
            }
        };
        Some(Constraint::new(value, signs))
    }
}

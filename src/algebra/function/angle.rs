//! What the trigonometric functions share: their symmetries, and the values that those fix.

use super::arc::direction;
use super::{Function, SameSign};
use crate::algebra::evaluate::{Accuracy, Interval, log2};
use crate::algebra::{Estimate, Integer, Model, Monomial, Ratio, Rational, Symbols, UNCERTAIN};
use numerica::domains::float::Float;

/// Past 2 to this power, which is the range of f32, too few of an angle's bits lie within one turn.
const LARGEST_LOG_ANGLE: f64 = 128.0;

/// As [`Interval::computed`], for an angle of a sensible size.
pub fn at_angle(angle: &Interval, function: fn(&Float) -> Float) -> Option<(Interval, Interval)> {
    (log2(&angle.centre) <= LARGEST_LOG_ANGLE).then(|| angle.computed(function))?
}

/// A GPU promises its trigonometry only on -pi..pi.
pub fn sinusoid_accuracy(angle: Estimate, slope: f64, model: &Model) -> Option<Accuracy> {
    let is_promised = !model.is_gpu() || angle.value.abs() <= std::f64::consts::PI;
    (is_promised && angle.error <= UNCERTAIN).then_some(Accuracy {
        // The slope changes no faster than the angle does.
        slopes: [slope.abs() + angle.error, 0.0, 0.0],
        roundings: model.trigonometry,
        absolute_error: model.drift,
    })
}

/// The angle's multiple of pi, and the rest of it.
pub fn split(angle: &Ratio) -> (Rational, Ratio) {
    let only_pi =
        angle.numerator().terms().iter().find(|term| term.0 == Monomial::power(Symbols::PI, 1));
    let share = match (only_pi, angle.denominator().as_constant()) {
        (Some(term), Some(below)) => Rational::new(term.1.clone(), below),
        _ => Rational::zero(),
    };
    let rest: Ratio = angle - &of_pi(&share);
    (share, rest)
}

pub fn of_pi(share: &Rational) -> Ratio {
    &Ratio::var(Symbols::PI) * &share.into()
}

/// `angle` less so many times pi/2.
pub fn turned_back(angle: &Ratio, quarter_turns: i32) -> Ratio {
    angle - &of_pi(&Rational::new(quarter_turns, 2))
}

/// Neither is negative just when `angle` is in -pi/2..pi/2, where the sine and the tangent rise.
pub fn within_a_quarter_turn(angle: &Ratio) -> Vec<Ratio> {
    vec![-&turned_back(angle, 1), turned_back(angle, -1)]
}

/// With their images through the origin, and the origin, which an odd function also passes through.
pub fn mirrored(points: impl Iterator<Item = [Ratio; 2]>) -> Vec<[Ratio; 2]> {
    let both = points.flat_map(|[x, y]| [[-&x, -&y], [x, y]]);
    both.chain([[Ratio::zero(), Ratio::zero()]]).collect()
}

/// Each angle near `angle` that is whole half turns from it, with its sine.
fn half_turns(angle: &Ratio, sine: &Ratio) -> [[Ratio; 2]; 4] {
    [0, 1, -1, 2].map(|turns| {
        [turned_back(angle, 2 * turns), if turns % 2 == 0 { sine.clone() } else { -sine }]
    })
}

pub fn sine_points(angle: &Ratio, sine: &Ratio) -> Vec<[Ratio; 2]> {
    let exact = [(6, 2), (2, 1)]
        .map(|(x, y)| [of_pi(&Rational::new(1, x)), Ratio::from(&Rational::new(1, y))]);
    mirrored(half_turns(angle, sine).into_iter().chain(exact))
}

/// The sine is positive between 0 and pi, and zero at both.
pub fn sine_signs(angle: &Ratio, sine: &Ratio) -> Vec<SameSign> {
    let law = |[angle, value]: [Ratio; 2]| {
        let margins = vec![-&turned_back(&angle, 2), angle];
        SameSign { value, factors: margins.clone(), margins }
    };
    half_turns(angle, sine).map(law).into()
}

/// The cosine and the sine. They get their variables together, since the laws of each hold the
/// other.
pub fn cos_and_sin(angle: &Ratio, symbols: &mut Symbols) -> [Ratio; 2] {
    let (share, rest) = split(angle);
    // One spelling of the angle serves both signs.
    if rest.numerator().leads_negative() || rest.is_zero() && share.is_negative() {
        let [cos, sin] = cos_and_sin(&-angle, symbols);
        return [cos, -&sin];
    }

    let whole: Integer = (share.abs() * Rational::from(2)).floor();
    let quarter_turns = if share.is_negative() { -whole } else { whole };
    let share = share - Rational::new(quarter_turns.clone(), Integer::from(2));
    let [cos, sin] = match known(&share, symbols) {
        Some(values) if rest.is_zero() => values,
        Some([c, s]) => {
            let [cos, sin] = interned(&rest, symbols);
            [&(&cos * &c) - &(&sin * &s), &(&sin * &c) + &(&cos * &s)]
        }
        None => interned(&(&rest + &of_pi(&share)), symbols),
    };

    let turns = (&quarter_turns % &Integer::from(4)).to_i64().unwrap_or(0).rem_euclid(4);
    (0..turns).fold([cos, sin], |[cos, sin], _| [-&sin, cos])
}

fn interned(angle: &Ratio, symbols: &mut Symbols) -> [Ratio; 2] {
    direction(angle, symbols).unwrap_or_else(|| {
        [Function::Cos, Function::Sin].map(|function| symbols.intern(function, angle))
    })
}

/// Those of no turn, and of the sixths and quarters of pi within a quarter turn of it.
fn known(share: &Rational, symbols: &mut Symbols) -> Option<[Ratio; 2]> {
    let twelfths = Some(share * &Rational::from(12)).filter(Rational::is_integer)?;
    // Each value is half the root of a whole number.
    let squares: [i32; 2] = match twelfths.numerator_ref().to_i64()?.abs() {
        0 => [4, 0],
        2 => [3, 1],
        3 => [2, 2],
        4 => [1, 3],
        _ => return None,
    };
    let [cos, sin] = squares.map(|square| {
        symbols.apply(Function::Sqrt, &Ratio::integer(square))?.over(&Ratio::integer(2))
    });
    Some([cos?, if share.is_negative() { -&sin? } else { sin? }])
}

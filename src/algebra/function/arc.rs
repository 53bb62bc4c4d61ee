//! The inverse trigonometric functions. `acos` and `atan2` are made of `asin` and `atan`.

use super::angle::{mirrored, of_pi, sine_points, turned_back, within_a_quarter_turn};
use super::{
    Applied, DEFAULT, Function, Kind, Laws, Meaning, Monotonic, Primitive, Rules, SameSign,
};
use crate::algebra::evaluate::{Accuracy, Interval, Intervals};
use crate::algebra::written::Written;
use crate::algebra::{
    Arithmetic, Estimate, Model, Premise, Quantity, Ratio, Rational, Scalar, Signs, Symbols,
    UNCERTAIN,
};
use numerica::domains::float::{FloatLike, Real};

/// A shader's arctangent may be off by 4096 ULP.
const GPU_ROUNDINGS: f64 = 8_192.0;
/// WGSL also allows these absolute errors, where they are the larger.
const GPU_ASIN_ERROR: f64 = 6.81e-5;
const GPU_ACOS_ERROR: f64 = 6.77e-5;
/// A settled argument may be off by 1/64, and a slope is then this much steeper.
const SLOPE_GROWTH: f64 = 1.05;
/// The sine and the cosine of a larger multiple of an angle are too long to write out.
const LARGEST_MULTIPLE: i64 = 8;

pub static ATAN: Rules = Rules {
    name: "atan",
    kind: Kind::Arc,
    derivative: |_, x, slopes| slopes[0].over(&Written::number(1).plus(&x[0].pow(2))),
    float: |x| x[0].atan(),
    accuracy: |x, model| {
        let nearest = (x[0].value.abs() - x[0].error).max(0.0);
        Some(Accuracy::new(1.0 / (1.0 + nearest * nearest), roundings(model), 0.0))
    },
    meaning: Meaning::Primitive(Primitive {
        apply: |x, symbols| Some(inverse(Function::Atan, Function::Tan, x, symbols)),
        guesses: |_| Vec::new(),
        enclose: |x| x.computed(|x| x.atan2(&x.one())).map(|(x, value)| x.image(value, 0.0)),
        laws: Laws {
            argument: Signs::ANY,
            equation: |_, _| None,
            same_signs: atan_signs,
            monotonic: Some(Monotonic {
                curve: Function::Tan,
                margins: within_a_quarter_turn,
                points: |atan| {
                    let own = [atan.value.clone(), atan.argument.clone()];
                    mirrored([own, [of_pi(&Rational::new(1, 4)), Ratio::one()]].into_iter())
                },
            }),
        },
    }),
    ..DEFAULT
};

pub static ASIN: Rules = Rules {
    name: "asin",
    kind: Kind::Arc,
    undefined: "`asin` and `acos` need an argument from -1 to 1",
    needs: |x| {
        let [low, high] = [-1, 1].map(|end| Scalar::from(Ratio::integer(end)));
        [(&low, &x[0]), (&x[0], &high)]
            .map(|(a, b)| Premise::comparing(a, Signs::NOT_POSITIVE, b))
            .into()
    },
    kinks: |x, _| Some(vec![&x[0] - &Ratio::one(), &x[0] + &Ratio::one()]),
    derivative: |_, x, slopes| asin_derivative(&x[0], &slopes[0]),
    float: |x| x[0].asin(),
    accuracy: |x, model| sine_accuracy(x[0], x[0].value.asin(), GPU_ASIN_ERROR, model),
    meaning: Meaning::Primitive(Primitive {
        apply: |x, symbols| {
            let is_outside = x.as_constant().is_some_and(|number| number.abs() > 1);
            (!is_outside).then(|| inverse(Function::Asin, Function::Sin, x, symbols))
        },
        guesses: |_| Vec::new(),
        enclose: enclose_asin,
        laws: Laws {
            argument: Signs::ANY,
            equation: |_, _| None,
            same_signs: asin_signs,
            monotonic: Some(Monotonic {
                curve: Function::Sin,
                margins: within_a_quarter_turn,
                points: |asin| sine_points(asin.value, asin.argument),
            }),
        },
    }),
    ..DEFAULT
};

pub static ACOS: Rules = Rules {
    name: "acos",
    kind: Kind::Arc,
    undefined: ASIN.undefined,
    needs: ASIN.needs,
    kinks: ASIN.kinks,
    derivative: |_, x, slopes| asin_derivative(&x[0], &slopes[0]).negated(),
    float: |x| x[0].acos(),
    accuracy: |x, model| sine_accuracy(x[0], x[0].value.acos(), GPU_ACOS_ERROR, model),
    meaning: Meaning::Expansion(|x, symbols| {
        Some(-&turned_back(&symbols.apply(Function::Asin, &x[0])?, 1))
    }),
    ..DEFAULT
};

pub static ATAN2: Rules = Rules {
    only_magnifies: false,
    name: "atan2",
    parameters: &["y", "x"],
    kind: Kind::Arc,
    undefined: "`atan2(0, 0)` has no value",
    needs: |x| {
        let square = Quantity::sum(
            &[0, 1].map(|axis| (false, x[axis].pow(2).expect("2 is positive").into())),
        );
        vec![Premise::in_range(&square.entry(0, 0), Signs::POSITIVE)]
    },
    // It jumps from pi to -pi where y = 0 and x < 0.
    kinks: |x, symbols| {
        let height = symbols.call(Function::Abs, &x[..1])?;
        Some(vec![symbols.call(Function::Max, &[height, x[1].clone()])?])
    },
    derivative: |_, x, slopes| {
        let turn = x[1].times(&slopes[0]).minus(&x[0].times(&slopes[1]));
        turn.over(&x[1].pow(2).plus(&x[0].pow(2)))
    },
    float: |x| x[0].atan2(x[1]),
    accuracy: |x, model| atan2_accuracy(x[0], x[1], model),
    meaning: Meaning::Expansion(|x, symbols| atan2(&x[0], &x[1], symbols)),
};

/// An odd inverse of `forward`, which knows the angles whose `forward` is known.
fn inverse(function: Function, forward: Function, x: &Ratio, symbols: &mut Symbols) -> Ratio {
    if x.numerator().leads_negative() {
        return -&inverse(function, forward, &-x, symbols);
    }
    let is_constant = symbols.free_in([x]).is_empty();
    let angles = [0, 2, 3, 4, 6].map(|twelfths| of_pi(&Rational::new(twelfths, 12)));
    let known = angles
        .into_iter()
        .find(|angle| is_constant && symbols.apply(forward, angle).as_ref() == Some(x));
    known.unwrap_or_else(|| symbols.intern(function, x))
}

/// `atan(y/x)` unless x is zero, and then a quarter turn for each step by which `sign(x)` is below 1.
fn atan2(y: &Ratio, x: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    if y.is_zero() && x.is_zero() {
        return None;
    }
    let (above, right) = (symbols.apply(Function::Sign, y)?, symbols.apply(Function::Sign, x)?);
    let is_zero = |sign: &Ratio| &Ratio::one() - &(sign * sign);
    let angle = symbols.apply(Function::Atan, &y.over(&(x + &is_zero(&right)))?)?;
    let turns = &(&Ratio::one() - &right) * &(&above + &is_zero(&above));
    Some(&(&angle * &(&right * &right)) + &(&turns * &of_pi(&Rational::new(1, 2))))
}

/// The cosine and the sine of a whole multiple of one of these functions, which are algebraic.
pub fn direction(angle: &Ratio, symbols: &mut Symbols) -> Option<[Ratio; 2]> {
    let [(monomial, multiple)] = angle.numerator().terms() else { return None };
    let (function, x) = symbols.as_call(monomial.powers().next()?.0)?;
    let multiple =
        multiple.to_i64().filter(|multiple| (1..=LARGEST_MULTIPLE).contains(multiple))?;
    if function.rules().kind != Kind::Arc
        || monomial.total_degree() > 1
        || !angle.denominator().is_one()
    {
        return None;
    }

    let (first, second) = (x[0].clone(), x.get(1).cloned().unwrap_or_else(Ratio::one));
    let [cos, sin] = if matches!(function, Function::Asin | Function::Acos) {
        let other = symbols.apply(Function::Sqrt, &(&Ratio::one() - &(&first * &first)))?;
        if function == Function::Asin { [other, first] } else { [first, other] }
    } else {
        let length = symbols.apply(Function::Sqrt, &(&(&first * &first) + &(&second * &second)))?;
        [second.over(&length)?, first.over(&length)?]
    };
    Some((0..multiple).fold([Ratio::one(), Ratio::zero()], |[c, s], _| {
        [&(&c * &cos) - &(&s * &sin), &(&s * &cos) + &(&c * &sin)]
    }))
}

/// It has the sign of its argument and is smaller in size, and it never reaches a quarter turn.
fn atan_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let own = [value.clone(), x - value].map(|each| SameSign::everywhere(each, x.clone()));
    own.into_iter()
        .chain(within_a_quarter_turn(value).into_iter().map(SameSign::positive))
        .collect()
}

/// It has the sign of its argument and is larger in size. It reaches a quarter turn only at an end.
fn asin_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let own = [value.clone(), value - x].map(|each| SameSign::everywhere(each, x.clone()));
    let ends = within_a_quarter_turn(value).into_iter().zip([&Ratio::one() - x, &Ratio::one() + x]);
    own.into_iter()
        .chain(ends.map(|(margin, gap)| SameSign::everywhere(margin, &gap * &gap)))
        .collect()
}

/// `(1 - x)*(1 + x)` keeps its digits near the ends, where `1 - x^2` does not.
fn asin_derivative(x: &Written, slope: &Written) -> Written {
    let one = Written::number(1);
    slope.over(&one.minus(x).times(&one.plus(x)).apply(Function::Sqrt))
}

/// By the half angle, `2*atan(x/(1 + sqrt(1 - x^2)))`, which has no pole at the ends.
fn enclose_asin(x: &Interval) -> Option<Interval> {
    let (x, one) = (Some(x.clone()), Intervals.constant(&Rational::one()));
    let square = Intervals.multiply(&Intervals.negate(&x), &x);
    let cosine = Intervals.apply(Function::Sqrt, &[Intervals.add(&one, &square)]);
    let half =
        Intervals.apply(Function::Atan, &[Intervals.divide(&x, &Intervals.add(&one, &cosine))]);
    Intervals.add(&half, &half)
}

fn roundings(model: &Model) -> f64 {
    if model.is_gpu() { GPU_ROUNDINGS } else { model.trigonometry }
}

/// A shader may take `asin` and `acos` from `atan2`, with `sqrt(1 - x*x)` for the other side.
fn sine_accuracy(x: Estimate, angle: f64, least_error: f64, model: &Model) -> Option<Accuracy> {
    let side = (1.0 - x.value * x.value).sqrt();
    let slope = if x.error == 0.0 { 0.0 } else { SLOPE_GROWTH / side };
    let of_side = if side == 0.0 { 0.0 } else { 1.0 / side + model.root * side };
    let inherited = model.rounding() * (GPU_ROUNDINGS * angle.abs() + x.value.abs() * of_side);
    (x.error <= UNCERTAIN * (1.0 - x.value.abs())).then(|| match model.is_gpu() {
        true => Accuracy::new(slope, 0.0, inherited.max(least_error)),
        false => Accuracy::new(slope, model.trigonometry, 0.0),
    })
}

fn atan2_accuracy(y: Estimate, x: Estimate, model: &Model) -> Option<Accuracy> {
    let length = y.value.hypot(x.value);
    // On the negative x axis, the sign of a float's zero chooses between pi and -pi.
    let is_off_the_cut = x.value > x.error || y.value.abs() > y.error;
    // No shader specification promises anything at x = 0.
    let is_promised = !model.is_gpu() || x.value != 0.0;
    let slope =
        |other: Estimate| SLOPE_GROWTH * (other.value.abs() + other.error) / length / length;
    let accuracy = Accuracy {
        slopes: [slope(x), slope(y), 0.0],
        roundings: roundings(model),
        absolute_error: 0.0,
    };
    (is_off_the_cut && is_promised && x.error + y.error <= UNCERTAIN * length).then_some(accuracy)
}

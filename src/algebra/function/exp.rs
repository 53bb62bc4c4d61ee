//! `exp` and `log`, and `log2` and real powers, which are made of them.

use super::{
    Applied, DEFAULT, Function, Kind, Laws, Meaning, Monotonic, Primitive, Rules, SameSign,
};
use crate::algebra::evaluate::{Accuracy, Interval, PRECISION, log2};
use crate::algebra::written::Written;
use crate::algebra::{Estimate, Model, Premise, Ratio, Rational, Signs, Symbols, UNCERTAIN};
use numerica::domains::float::Real;
use std::f64::consts::LN_2;

/// Past 2 to this power, an exponential is far outside f64 and too long to hold as a fraction.
const LARGEST_LOG_EXPONENT: f64 = 12.0;
/// The library's exponential drops a bit for each in the whole part of its argument.
const EXP_BITS: u32 = PRECISION - 2 * LARGEST_LOG_EXPONENT as u32;
/// A whole exponent up to this is multiplied out, as it is when it is written as a number.
const LARGEST_WHOLE_POWER: u64 = 64;
/// A settled argument may be off by 1/64, and the slope is then this much steeper.
const SLOPE_GROWTH: f64 = 1.02;
/// The absolute error of a shader's logarithm on 0.5..2, which is 2^-21.
const GPU_LOG_ERROR: f64 = 1.0 / 2_097_152.0;

pub static EXP: Rules = Rules {
    name: "exp",
    kind: Kind::Exponential,
    derivative: |value, _, slopes| value.times(&slopes[0]),
    float: |x| x[0].exp(),
    only_magnifies: true,
    accuracy: |x, model| {
        let value = x[0].value.exp();
        let accuracy = Accuracy::new(SLOPE_GROWTH * value, exp_roundings(x[0].value, model), 0.0);
        (value > 0.0 && x[0].error <= UNCERTAIN).then_some(accuracy)
    },
    meaning: Meaning::Primitive(Primitive {
        apply: |x, symbols| {
            let known =
                x.is_zero().then(Ratio::one).or_else(|| argument_of(Function::Log, x, symbols));
            Some(known.unwrap_or_else(|| symbols.intern(Function::Exp, x)))
        },
        guesses: |_| Vec::new(),
        enclose: enclose_exp,
        laws: Laws {
            argument: Signs::ANY,
            equation: |_, _| None,
            same_signs: exp_signs,
            monotonic: Some(Monotonic {
                curve: Function::Exp,
                margins: |_| Vec::new(),
                points: |exp| vec![[exp.argument.clone(), exp.value.clone()]],
            }),
        },
    }),
    ..DEFAULT
};

pub static LOG: Rules = Rules {
    name: "log",
    kind: Kind::Exponential,
    undefined: "a logarithm needs a positive argument",
    needs: |x| vec![Premise::in_range(&x[0], Signs::POSITIVE)],
    derivative: |_, x, slopes| slopes[0].over(&x[0]),
    float: |x| x[0].ln(),
    accuracy: |x, model| log_accuracy(x[0], 1.0, model),
    meaning: Meaning::Primitive(Primitive {
        apply: log,
        guesses: |_| Vec::new(),
        enclose: |x| {
            x.sign().filter(|&sign| sign == Signs::POSITIVE)?;
            // A clear sign keeps every number in it above a quarter of the centre, even once widened.
            x.computed(Real::log).map(|(x, value)| x.image(value, 2.0 - log2(&x.centre)))
        },
        laws: Laws {
            argument: Signs::POSITIVE,
            equation: |_, _| None,
            same_signs: log_signs,
            monotonic: Some(Monotonic {
                curve: Function::Exp,
                margins: |_| Vec::new(),
                points: |log| vec![[log.value.clone(), log.argument.clone()]],
            }),
        },
    }),
    ..DEFAULT
};

pub static LOG2: Rules = Rules {
    name: "log2",
    undefined: LOG.undefined,
    needs: LOG.needs,
    derivative: |_, x, slopes| {
        slopes[0].over(&x[0].times(&Written::number(2).apply(Function::Log)))
    },
    float: |x| x[0].log2(),
    accuracy: |x, model| log_accuracy(x[0], LN_2, model),
    meaning: Meaning::Expansion(|x, symbols| {
        log(&x[0], symbols)?.over(&log(&Ratio::integer(2), symbols)?)
    }),
    ..DEFAULT
};

pub static POW: Rules = Rules {
    name: "pow",
    parameters: &["x", "y"],
    undefined: "`x^y` needs x > 0, unless y is a whole number",
    needs: LOG.needs,
    derivative: |value, x, slopes| {
        let by_base = x[1].times(&slopes[0]).over(&x[0]);
        value.times(&by_base.plus(&slopes[1].times(&x[0].apply(Function::Log))))
    },
    float: |x| x[0].powf(x[1]),
    only_magnifies: true,
    accuracy: |x, model| pow_accuracy(x[0], x[1], model),
    meaning: Meaning::Expansion(|x, symbols| {
        let logarithm = log(&x[0], symbols)?;
        let whole = x[1].as_constant().filter(Rational::is_integer);
        match whole.and_then(|whole| whole.numerator_ref().to_i64()) {
            Some(whole) if whole.unsigned_abs() <= LARGEST_WHOLE_POWER => x[0].pow(whole as i32),
            _ => symbols.apply(Function::Exp, &(&x[1] * &logarithm)),
        }
    }),
    ..DEFAULT
};

/// The `x` of a value that is `function(x)`.
fn argument_of(function: Function, value: &Ratio, symbols: &Symbols) -> Option<Ratio> {
    symbols.as_call(value.as_var()?).filter(|call| call.0 == function).map(|call| call.1[0].clone())
}

fn log(x: &Ratio, symbols: &mut Symbols) -> Option<Ratio> {
    match x.as_constant() {
        Some(number) if Signs::of(&number) != Signs::POSITIVE => None,
        Some(number) if number.is_one() => Some(Ratio::zero()),
        _ => argument_of(Function::Exp, x, symbols)
            .or_else(|| Some(symbols.intern(Function::Log, x))),
    }
}

/// The exponential is positive, passes 1 at 0, and lies above its tangent there.
fn exp_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let rise = value - &Ratio::one();
    vec![
        SameSign::positive(value.clone()),
        SameSign::everywhere(&rise - x, x * x),
        SameSign::everywhere(rise, x.clone()),
    ]
}

/// The logarithm passes 0 at 1, and elsewhere lies strictly between `1 - 1/x` and `x - 1`.
fn log_signs(Applied { value, argument: x }: Applied<'_, Ratio>) -> Vec<SameSign> {
    let run = x - &Ratio::one();
    let gaps =
        [&run - value, &(value * x) - &run].map(|gap| SameSign::everywhere(gap, &run * &run));
    [SameSign::everywhere(value.clone(), run)].into_iter().chain(gaps).collect()
}

fn enclose_exp(x: &Interval) -> Option<Interval> {
    if log2(&x.centre) > LARGEST_LOG_EXPONENT {
        return x.centre.is_negative().then(|| Interval::from(Rational::zero()).guessed());
    }
    let (x, value) = x.computed(Real::exp)?;
    let value = if value.is_exact() { value } else { Interval::to_bits(value.centre, EXP_BITS) };
    // Within 1/2 of the centre, the slope is less than twice the value there.
    let log_slope = log2(&value.centre) + 1.0;
    x.is_narrower_than(-1.0).then(|| x.image(value, log_slope))
}

/// A shader's exponential may lose 2 ULP more for each unit of its argument.
fn exp_roundings(x: f64, model: &Model) -> f64 {
    model.exponential + if model.is_gpu() { 4.0 * x.abs() } else { 0.0 }
}

/// Of the natural logarithm over `unit`.
fn log_accuracy(x: Estimate, unit: f64, model: &Model) -> Option<Accuracy> {
    let slope = SLOPE_GROWTH / (x.value * unit);
    (x.value > 0.0 && x.is_settled()).then(|| {
        match model.is_gpu() && (0.5..=2.0).contains(&x.value) {
            true => Accuracy::new(slope, 0.0, GPU_LOG_ERROR),
            false => Accuracy::new(slope, model.exponential, 0.0),
        }
    })
}

/// A shader's power is `exp2(y*log2(x))`, and has the errors of those three steps.
fn pow_accuracy(x: Estimate, y: Estimate, model: &Model) -> Option<Accuracy> {
    let (value, log) = (x.value.powf(y.value), log_accuracy(x, LN_2, model)?);
    let exponent = y.value * x.value.log2();
    let mut roundings = exp_roundings(exponent, model);
    if model.is_gpu() {
        let of_log = y.value.abs() * log.absolute_error / model.rounding();
        roundings += LN_2 * (of_log + (log.roundings + 1.0) * exponent.abs());
    }

    let relative = [LN_2 * log.slopes[0] * y.value.abs(), x.value.ln().abs(), 0.0];
    let moved = relative[0] * x.error + relative[1] * y.error + roundings * model.rounding();
    let slopes = relative.map(|slope| SLOPE_GROWTH * value * slope);
    (value > 0.0 && moved <= UNCERTAIN).then_some(Accuracy {
        slopes,
        roundings,
        absolute_error: 0.0,
    })
}

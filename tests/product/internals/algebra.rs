//! Properties of the algebra on seeded random expressions. The oracle is plain rational arithmetic.

use frusta::internals::algebra::*;
use frusta::internals::base::source::Source;
use frusta::internals::camera::{self, Derivation, Flags};
use frusta::internals::language::derivation::derive;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, Debug)]
enum Tree {
    Number(i64),
    Symbol(usize),
    Operation(char, Box<Tree>, Box<Tree>),
}

fn tree(operators: &'static [char]) -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![1 => (-4i64..=4).prop_map(Tree::Number), 3 => (0..NAMES.len()).prop_map(Tree::Symbol)];
    leaf.prop_recursive(4, 24, 2, move |inner| {
        (prop::sample::select(operators), inner.clone(), inner)
            .prop_map(|(op, a, b)| Tree::Operation(op, a.into(), b.into()))
    })
}

fn any_tree() -> impl Strategy<Value = Tree> {
    tree(&['+', '-', '*', '/'])
}

fn var(index: usize) -> Var {
    Var(index as u16 + 1)
}

fn symbols() -> Symbols {
    let mut symbols = Symbols::default();
    (0..NAMES.len()).for_each(|index| assert_eq!(symbols.fresh(), var(index)));
    symbols
}

impl Tree {
    fn symbolic(&self) -> Option<Ratio> {
        match self {
            Self::Number(value) => Some(Ratio::integer(*value)),
            Self::Symbol(index) => Some(Ratio::var(var(*index))),
            Self::Operation(op, a, b) => match (op, &a.symbolic()?, &b.symbolic()?) {
                ('+', a, b) => Some(a + b),
                ('-', a, b) => Some(a - b),
                ('*', a, b) => Some(a * b),
                (_, a, b) => a.over(b),
            },
        }
    }

    /// The value and its derivative by the first symbol, by dual numbers.
    fn numeric(&self, at: &[Rational]) -> Option<(Rational, Rational)> {
        match self {
            Self::Number(value) => Some(((*value).into(), 0.into())),
            Self::Symbol(index) => Some((at[*index].clone(), i64::from(*index == 0).into())),
            Self::Operation(op, a, b) => match (op, &a.numeric(at)?, &b.numeric(at)?) {
                ('+', (a, da), (b, db)) => Some((a + b, da + db)),
                ('-', (a, da), (b, db)) => Some((a - b, da - db)),
                ('*', (a, da), (b, db)) => Some((a * b, da * b + a * db)),
                (_, (a, da), (b, db)) => {
                    (!b.is_zero()).then(|| (a / b, (da * b - a * db) / (b * b)))
                }
            },
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Number(value) => format!("({value})"),
            Self::Symbol(index) => NAMES[*index].to_owned(),
            Self::Operation(op, a, b) => format!("({} {op} {})", a.text(), b.text()),
        }
    }
}

fn ratio() -> impl Strategy<Value = Ratio> {
    any_tree().prop_filter_map("defined", |tree| tree.symbolic())
}

fn poly() -> impl Strategy<Value = Poly> {
    tree(&['+', '-', '*']).prop_filter_map("not zero", |tree| {
        Some(tree.symbolic()?.numerator().clone()).filter(|poly| !poly.is_zero())
    })
}

fn numbers(range: std::ops::Range<i64>) -> impl Strategy<Value = Vec<Rational>> {
    prop::collection::vec(
        (range, 1i64..9).prop_map(|(above, below)| Rational::new(above, below)),
        NAMES.len(),
    )
}

fn value_at(value: &Ratio, at: &[Rational]) -> Option<Rational> {
    at.iter()
        .cloned()
        .enumerate()
        .map(|(index, number)| (var(index), number))
        .collect::<Point>()
        .evaluate(value, &symbols())
}

fn exporting(expression: &str) -> Derivation {
    let text = format!("param a, b, c, d\nassume 0 < a < b\nexport e(a, b, c, d) = {expression}");
    derive(Source::new("test", &text), &camera::convention(&Flags::default()).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_field_laws_hold(a in ratio(), b in ratio(), c in ratio()) {
        prop_assert_eq!(&a + &b, &b + &a);
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!(&(&a + &b) + &c, &a + &(&b + &c));
        prop_assert_eq!(&(&a * &b) * &c, &a * &(&b * &c));
        prop_assert_eq!(&a * &(&b + &c), &(&a * &b) + &(&a * &c));
        prop_assert_eq!(&a + &-&a, Ratio::zero());
        prop_assert_eq!(a.reciprocal().map(|inverse| &a * &inverse), (!a.is_zero()).then(Ratio::one));
    }

    #[test]
    fn a_planted_factor_cancels(a in poly(), b in poly(), planted in poly()) {
        prop_assert_eq!(Ratio::new(&(&a * &planted), &(&b * &planted)), Ratio::new(&a, &b));
    }

    #[test]
    fn the_fast_gcd_agrees_with_a_remainder_sequence(a in poly(), b in poly(), planted in poly()) {
        let (a, b) = (&a * &planted, &b * &planted);
        let common = gcd::gcd(&a, &b);
        prop_assert!(common.divide(&planted).is_some() && a.divide(&common).is_some() && b.divide(&common).is_some());
        prop_assert_eq!(common, gcd::remainder_sequence(&a, &b, var(0)));
    }

    #[test]
    fn values_and_derivatives_agree_with_arithmetic(tree in any_tree(), at in numbers(-40..40)) {
        let (value, slope) = tree.numeric(&at).ok_or(TestCaseError::reject("undefined"))?;
        let symbolic = tree.symbolic().unwrap();
        prop_assert_eq!(value_at(&symbolic, &at), Some(value));
        prop_assert_eq!(value_at(&symbols().derivative(&symbolic, var(0)), &at), Some(slope));
    }

    #[test]
    fn substitution_composes(outer in any_tree(), inner in any_tree(), at in numbers(-40..40)) {
        let first = inner.numeric(&at).ok_or(TestCaseError::reject("undefined"))?.0;
        let expected = outer.numeric(&[&[first], &at[1..]].concat()).ok_or(TestCaseError::reject("undefined"))?.0;
        let composed = symbols().substitute(&outer.symbolic().unwrap(), &[(var(0), inner.symbolic().unwrap())].into());
        prop_assert_eq!(value_at(&composed.unwrap(), &at), Some(expected));
    }

    #[test]
    fn a_limit_at_infinity_is_the_value_at_zero_of_the_reciprocal(value in ratio()) {
        let mut symbols = symbols();
        let turned = symbols.substitute(&value, &[(var(0), Ratio::var(var(0)).reciprocal().unwrap())].into()).unwrap();
        prop_assert_eq!(symbols.limit(&value, var(0)), symbols.substitute(&turned, &[(var(0), Ratio::zero())].into()));
    }

    #[test]
    fn factors_multiply_back(a in ratio(), b in ratio()) {
        let value = &(&a * &a) * &b;
        let Factored { constant, factors } = Symbols::default().factor(&value);
        let product = factors.into_iter().fold(Ratio::from(&constant), |product, (poly, power)| &product * &Ratio::from(poly).pow(power).unwrap());
        prop_assert_eq!(product, value);
    }

    #[test]
    fn a_proved_sign_holds_in_the_domain(value in ratio(), gaps in numbers(1..40)) {
        // 0 < a < b, c < d < b
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| Ratio::var(var(index)));
        let (symbols, mut domain) = (symbols(), Domain::default());
        for positive in [a.clone(), &b - &a, &d - &c, &b - &d] {
            assert!(domain.assume(Constraint { value: positive, allowed: Signs::POSITIVE }, &symbols));
        }
        prop_assert_eq!(domain.signs(&(&b - &c), &symbols), Signs::POSITIVE);
        let top = &gaps[0] + &gaps[1];
        let at = [gaps[0].clone(), top.clone(), &top - &gaps[2] - &gaps[3], &top - &gaps[3]];
        let found = value_at(&value, &at).ok_or(TestCaseError::reject("undefined"))?;
        prop_assert!(domain.signs(&value, &symbols).allows(Signs::of(&found)));
    }

    #[test]
    fn what_is_printed_parses_to_the_same_value(tree in any_tree()) {
        let expected = tree.symbolic().ok_or(TestCaseError::reject("undefined"))?;
        let first = exporting(&tree.text());
        prop_assert_eq!(&first.exports[0].value[(0, 0)], &expected);
        let second = exporting(&first.context.formula(&expected).to_string());
        prop_assert_eq!(&second.exports[0].value[(0, 0)], &expected);
        let as_written = exporting(&frusta::internals::language::formula::Formula::from(&*first.exports[0].written).to_string());
        prop_assert_eq!(&as_written.exports[0].value[(0, 0)], &expected);
    }

    #[test]
    fn a_fraction_rounds_as_a_division_does(above in 1u64..1 << 53, below in 1u64..1 << 53) {
        let scale = 2f64.powi(80);
        prop_assert_eq!(nearest_f64(&(Rational::new(above, below) * exact(scale))), above as f64 / below as f64 * scale);
    }
}

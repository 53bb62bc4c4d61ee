//! The checker against steps that are wrong: chosen by hand, and at random.

use fastrand::Rng;
use frusta::internals::algebra::proof::*;
use frusta::internals::algebra::search::{Guide, Knowledge, Search};
use frusta::internals::algebra::{
    Constraint, Function, Point, Poly, Ratio, Rational, Sampler, Signs, Symbols, Var,
};
use frusta::internals::base::source::Source;
use frusta::internals::camera::{self, Derivation, Flags};
use frusta::internals::language::derivation::derive;

const CLAIMS: [(&str, &str); 9] = [
    ("0 < x <= z <= y, x < y", "y*(z - x)/(z*(y - x)) <= 1"),
    ("y < 0, x*y > 1", "x < 0"),
    ("x + y > 0, x*y > 0", "x > 0"),
    ("z != 0", "x^2 - x*y + y^2 + z^2 > 0"),
    ("y != 0", "x/sqrt(x^2 + y^2) < 1"),
    ("z > 0", "abs(x)*z >= x*z"),
    ("0 < x < y < pi/2", "tan(x) < tan(y)"),
    ("0 < x < 1/2", "tan(2*x)*(1 - tan(x)^2) = 2*tan(x)"),
    ("x > 3", "pi*x > 9"),
];

fn derived(assumptions: &str, claim: &str) -> (Derivation, Constraint) {
    let text = format!("param x, y, z\nassume {assumptions}\ncheck {claim}");
    let derivation =
        derive(Source::new("test", &text), &camera::convention(&Flags::default()).unwrap())
            .unwrap();
    let claim = derivation.claims[0].form.parts()[0].comparison.constraint();
    (derivation, claim)
}

fn found(assumptions: &[Constraint], claim: &Constraint, symbols: &Symbols) -> Fact {
    let search = |known| Search::new(symbols, known, Guide::new(assumptions.into()), 1_000_000);
    search(search(Knowledge::default()).study(assumptions))
        .prove(&claim.value, claim.allowed)
        .unwrap()
}

/// A rule or a law, applied to whatever comes to hand. A case may leak out of its branch.
fn random_step(facts: &[Fact], vars: &[Var], symbols: &Symbols, random: &mut Rng) -> Option<Fact> {
    let [a, b, c] = [0; 3].map(|_| random.choice(facts).unwrap().clone());
    let [var, other] = [0; 2].map(|_| *random.choice(vars).unwrap());
    let [small, times] = [0; 2].map(|_| random.i32(-2..=2));
    let law = |law| Fact::by_law(&law, facts, symbols);
    match random.u8(..17) {
        0 | 1 => Some(a.plus(&b)),
        2 | 3 => Some(a.times(&b)),
        4 => a.over(&b),
        5 => Some(a.pow(small.unsigned_abs())),
        6 => Some(a.denominator()),
        7 => Some(a.and(b)),
        8 => a.cases(|case| Some(case.times(&b))),
        9 => a.cases(|case| Some([case, b.clone(), c.clone()][random.usize(..3)].clone())),
        10 => Some(Fact::supposing(a.value(), Signs::EACH[random.usize(..3)])),
        11 => Some(Fact::any(&(&Poly::var(var) + &Poly::constant(small)))),
        12 => law([Law::Argument, Law::Equation][random.usize(..2)](var)),
        13 => law(Law::Rising([var, other].map(|var| (var, random.usize(..13))))),
        14 => law(Law::AngleSum { whole: var, times, parts: vec![(other, small)], quarters: 0 }),
        15 => law(Law::SameSign(var, random.usize(..7))),
        _ => law(Law::Enclosure(&Ratio::var(var) - &(&Rational::new(22 + small, 7)).into())),
    }
}

#[test]
fn whatever_the_rules_show_is_true() {
    let (mut rejected, mut telling) = (0, 0);
    let mut random = Rng::with_seed(0);
    for (assumptions, claim) in CLAIMS {
        let (derivation, claim) = derived(assumptions, claim);
        let (assumptions, symbols) =
            (derivation.context.domain.constraints(), &derivation.context.symbols);
        let values = || assumptions.iter().map(|each| &each.value).chain([&claim.value]);
        let vars = Vec::from_iter(symbols.all_in(values()));
        let mut sampler = Sampler::new(assumptions, symbols.free_in(values()), symbols, 0);
        let mut points = Vec::from_iter((0..100).filter_map(|_| sampler.small()).take(20));
        assert!(!points.is_empty());

        let given = assumptions.iter().map(|each| Fact::supposing(&each.value, each.allowed));
        let mut facts = Vec::from_iter(given.chain([found(assumptions, &claim, symbols)]));
        for _ in 0..400 {
            let Some(fact) = random_step(&facts, &vars, symbols, &mut random) else { continue };
            let Some(shown) = fact.shows(fact.value(), assumptions, symbols) else {
                rejected += 1;
                facts.extend((fact.value().term_count() < 6).then_some(fact));
                continue;
            };
            let mut numbers = points.iter_mut().filter_map(|at| at.evaluate(fact.value(), symbols));
            assert!(numbers.all(|number| Signs::of(&number).within(shown)), "{fact:?}");
            telling += usize::from(shown != Signs::ANY);
            facts.extend((fact.value().term_count() < 6).then_some(fact));
        }
    }
    assert!(rejected > 300 && telling > 300, "{rejected} rejected, {telling} with a sign");
}

#[test]
fn a_proof_is_no_proof_of_another_claim_or_under_other_assumptions() {
    for (assumptions, claim) in &CLAIMS[..7] {
        let (derivation, claim) = derived(assumptions, claim);
        let (assumptions, symbols) =
            (derivation.context.domain.constraints(), &derivation.context.symbols);
        let proof = found(assumptions, &claim, symbols);
        let proves = |value: &Ratio, assumptions: &[Constraint]| {
            proof
                .shows(value, assumptions, symbols)
                .is_some_and(|shown| shown.within(claim.allowed))
        };

        let turned: Vec<Constraint> = assumptions
            .iter()
            .map(|each| Constraint::new(each.value.clone(), Signs::ANY))
            .collect();
        assert!(proves(&claim.value, assumptions));
        assert!(
            !proves(&-&claim.value, assumptions)
                && !proves(&claim.value, &[])
                && !proves(&claim.value, &turned)
        );
    }
}

#[test]
fn each_rule_keeps_to_its_side_condition() {
    let mut symbols = Symbols::default();
    let x = Ratio::var(symbols.fresh());
    let [root, tangent]: [Var; 2] = [Function::Sqrt, Function::Tan]
        .map(|function| symbols.apply(function, &x).unwrap().as_var().unwrap());
    let any = |value: &Ratio| Fact::any(value.numerator());
    let law = |law: Law, evidence: &[Fact]| Fact::by_law(&law, evidence, &symbols);
    let positive = Fact::supposing(&x, Signs::POSITIVE);
    let one = any(&Ratio::one());

    let radicand = law(Law::Argument(root), &[]).unwrap();
    assert_eq!(radicand.shows(&x, &[], &symbols), None, "the claim holds no such root");
    assert!(any(&x).over(&any(&x)).is_none(), "the divisor may be zero");
    assert!(any(&x).cases(|case| Some(case).filter(|case| case.signs() != Signs::ZERO)).is_none());
    assert_eq!(any(&x).and(one.clone()).signs(), Signs::ANY, "the values differ");
    let mixed = |case: Fact| Some(if case.signs() == Signs::POSITIVE { case } else { one.clone() });
    assert!(any(&x).cases(mixed).is_none(), "the cases are about different values");

    let rising = Law::SameSign(tangent, 0);
    assert!(law(rising, std::slice::from_ref(&positive)).is_none(), "it may pass a pole");
    assert!(
        law(Law::AngleSum { whole: tangent, times: 1, parts: vec![], quarters: 1 }, &[]).is_none()
    );

    // A fact that outlives its case still has that case for a hypothesis.
    let mut leaked = None;
    let joined = any(&x).cases(|case| Some(leaked.insert(case).clone())).unwrap();
    assert_eq!(joined.shows(&x, &[], &symbols), Some(Signs::ANY));
    assert_eq!(leaked.unwrap().shows(&x, &[], &symbols), None);
    assert_eq!(any(&x).cases(|_| Some(positive.clone())).unwrap().shows(&x, &[], &symbols), None);

    let above = Rational::new(355, 113);
    let difference = &Ratio::var(Symbols::PI) - &(&above).into();
    let shown =
        law(Law::Enclosure(difference.clone()), &[]).unwrap().shows(&difference, &[], &symbols);
    assert_eq!(shown, Some(Signs::NEGATIVE));
}

/// Every law of a function, with the true signs at a point for evidence, holds at that point.
#[test]
fn each_law_of_a_function_holds_for_numbers() {
    let mut symbols = Symbols::default();
    let free = [symbols.fresh(), symbols.fresh()];
    let [x, y] = free.map(Ratio::var);
    let eighth = &Ratio::var(Symbols::PI) * &(&Rational::new(1, 8)).into();
    let mut vars: Vec<Var> = Vec::new();
    for argument in [&x, &y, &(&x + &x), &(&(&x + &x) + &x), &eighth] {
        let apply = |function| symbols.apply(function, argument).unwrap().as_var().unwrap();
        use Function::{Asin, Atan, Cos, Exp, Log, Sign, Sin, Sqrt, Tan};
        vars.extend([Sin, Cos, Tan, Sqrt, Sign, Asin, Atan, Exp, Log].map(apply));
    }

    let mut random = Rng::with_seed(0);
    let mut telling = [0; 4];
    for _ in 0..40 {
        let reach = random.i64(1..=800);
        let numbers = free.map(|var| (var, Rational::new(random.i64(-reach..=reach), 100)));
        let mut point = Point::from_iter(numbers);
        let mut sign = |value: &Ratio| Some(Signs::of(&point.evaluate(value, &symbols)?));
        for _ in 0..400 {
            let [mut var, mut other] = [0; 2].map(|_| *random.choice(&vars).unwrap());
            let (kind, mut asked) = (random.usize(..4), Vec::new());
            let law = match kind {
                0 => {
                    let laws = same_signs(var, &symbols);
                    let index = random.usize(..laws.len());
                    asked.extend(laws[index].margins.iter().chain(&laws[index].factors).cloned());
                    Law::SameSign(var, index)
                }
                1 => {
                    let curves = [var, other].map(|var| curve_points(var, &symbols));
                    let [Some(first), Some(second)] = curves else { continue };
                    let [i, j] = [&first, &second].map(|curve| random.usize(..curve.1.len()));
                    let (x, other_x) = (&first.1[i][0], &second.1[j][0]);
                    asked.extend([(first.0.margins)(x), (second.0.margins)(other_x)].concat());
                    let axis = random.usize(..2);
                    asked.push(&first.1[i][axis] - &second.1[j][axis]);
                    Law::Rising([(var, i), (other, j)])
                }
                2 => {
                    let parts = vec![(var, random.i32(-2..=2)), (other, random.i32(1..=2))];
                    let Some(sides) = power_law(&parts, &symbols) else { continue };
                    asked.push(sides[random.usize(..2)].clone());
                    Law::Powers(parts)
                }
                _ => {
                    // The first three functions of each argument take an angle.
                    [var, other] = [0; 2].map(|_| vars[9 * random.usize(..5) + random.usize(..3)]);
                    let (times, parts) = (random.i32(1..=4), vec![(other, random.i32(0..=3))]);
                    Law::AngleSum { whole: var, times, parts, quarters: random.i32(0..=2) }
                }
            };
            let true_sign = |value: &Ratio| Some(Fact::supposing(value, sign(value)?));
            let evidence = Vec::from_iter(asked.iter().filter_map(true_sign));
            if let Some(fact) = Fact::by_law(&law, &evidence, &symbols)
                && [var, other].iter().all(|&each| sign(&Ratio::var(each)).is_some())
                && let Some(found) = sign(fact.value())
            {
                assert!(found.within(fact.signs()), "{law:?}");
                telling[kind] += 1;
            }
        }
    }
    assert!(telling.iter().all(|&count| count > 20), "{telling:?}");
}

#[test]
fn an_interval_proves_nothing_of_a_guess_or_of_a_symbol() {
    let mut symbols = Symbols::default();
    let x = Ratio::var(symbols.fresh());
    let root = symbols.apply(Function::Sqrt, &Ratio::integer(2)).unwrap();
    let tiny = Ratio::integer(10).pow(-200).unwrap();
    let unclear = &(&(&root * &root) - &Ratio::integer(2)) + &tiny;
    let guessed = symbols.apply(Function::Sign, &unclear).unwrap();
    for value in [x, unclear, guessed] {
        assert!(Fact::by_law(&Law::Enclosure(value), &[], &symbols).is_none());
    }
}

#[test]
fn the_arithmetic_of_signs_is_that_of_numbers() {
    let sets = (0..8).map(|bits: u8| {
        (-2..=2).filter(move |n: &i32| bits >> (n.signum() + 1) & 1 == 1).collect::<Vec<i32>>()
    });
    let sets: Vec<Vec<i32>> = sets.skip(1).collect();
    let signs = |numbers: Vec<i32>| {
        numbers.into_iter().fold(Signs::NONE, |all, n| all | Signs::of(&n.into()))
    };
    for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
        let each = |operation: fn(i32, i32) -> i32| {
            signs(a.iter().flat_map(|&a| b.iter().map(move |&b| operation(a, b))).collect())
        };
        let (first, second) = (signs(a.clone()), signs(b.clone()));
        assert_eq!(first + second, each(|a, b| a + b));
        assert_eq!(first * second, each(|a, b| a * b));
        assert_eq!((first.pow(2), first.pow(3)), (each(|a, _| a * a), each(|a, _| a * a * a)));
    }
}

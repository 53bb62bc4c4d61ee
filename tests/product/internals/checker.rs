//! The checker against steps that are wrong: chosen by hand, and at random.

use fastrand::Rng;
use frusta::internals::algebra::proof::*;
use frusta::internals::algebra::search::{Guide, Knowledge, Search};
use frusta::internals::algebra::{
    Constraint, Function, Poly, Ratio, Rational, Sampler, Signs, Symbols, Var,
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
    let small = random.i32(-2..=2);
    let law = |law| Fact::by_law(&law, facts, symbols);
    match random.u8(..16) {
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
        12 => law([Law::Argument, Law::Equation, Law::SameSign][random.usize(..3)](var)),
        13 => law(Law::Rising(Angle::Of(var, 0), Angle::Quarters(small))),
        14 => law(Law::AngleSum { whole: var, parts: vec![(other, small)], quarters: 0 }),
        _ => law(Law::Pi(Rational::new(22 + small, 7))),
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

    let rising = Law::Rising(Angle::Of(tangent, 0), Angle::Quarters(0));
    assert!(law(rising, std::slice::from_ref(&positive)).is_none(), "it may pass a pole");
    assert!(law(Law::AngleSum { whole: tangent, parts: vec![], quarters: 1 }, &[]).is_none());

    // A fact that outlives its case still has that case for a hypothesis.
    let mut leaked = None;
    let joined = any(&x).cases(|case| Some(leaked.insert(case).clone())).unwrap();
    assert_eq!(joined.shows(&x, &[], &symbols), Some(Signs::ANY));
    assert_eq!(leaked.unwrap().shows(&x, &[], &symbols), None);
    assert_eq!(any(&x).cases(|_| Some(positive.clone())).unwrap().shows(&x, &[], &symbols), None);

    let above = Rational::new(355, 113);
    let difference = &Ratio::var(Symbols::PI) - &(&above).into();
    let shown = law(Law::Pi(above), &[]).unwrap().shows(&difference, &[], &symbols);
    assert_eq!(shown, Some(Signs::NEGATIVE));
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

//! The checker against proofs that are wrong: by hand, and by tampering with those that the search
//! finds.

use frusta::internals::algebra::proof::*;
use frusta::internals::algebra::search::{Guide, Knowledge, Search};
use frusta::internals::algebra::{
    Constraint, Function, Poly, Ratio, Rational, Sampler, Signs, Symbols, Var,
};
use frusta::internals::base::source::Source;
use frusta::internals::camera::{self, Derivation, Flags};
use frusta::internals::language::derivation::derive;
use std::rc::Rc;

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

fn found(assumptions: &[Constraint], claim: &Constraint, symbols: &Symbols) -> Proof {
    let search = |known| Search::new(symbols, known, Guide::new(assumptions.into()), 1_000_000);
    search(search(Knowledge::default()).study(assumptions))
        .prove(&claim.value, claim.allowed)
        .unwrap()
        .proof
}

/// The proof with one step changed, in each way and at each place.
fn tampered(proof: &Proof) -> Vec<Proof> {
    let minus_one = || Rc::new(Step::Any(Poly::constant(-1)));
    let within = |parts: &[Proof]| -> Vec<Vec<Proof>> {
        let replaced = |(index, part): (usize, &Proof)| {
            let with = move |new: Option<Proof>| {
                [&parts[..index], new.as_slice(), &parts[index + 1..]].concat()
            };
            tampered(part).into_iter().map(Some).chain([None]).map(with).collect::<Vec<_>>()
        };
        parts.iter().enumerate().flat_map(replaced).collect()
    };

    let pairs = |a: &Proof, b: &Proof, step: fn(Proof, Proof) -> Step| -> Vec<Step> {
        let changed = within(&[a.clone(), b.clone()]).into_iter().filter(|pair| pair.len() == 2);
        changed
            .map(|pair| step(pair[0].clone(), pair[1].clone()))
            .chain([step(b.clone(), a.clone())])
            .collect()
    };

    let mut steps: Vec<Step> = match &**proof {
        Step::Given(value) => vec![Step::Given(-value), Step::Given(value + &Ratio::one())],
        Step::Any(poly) => vec![Step::Any(poly + &Poly::constant(1))],
        Step::Denominator(of) => vec![(**of).clone()],
        Step::Sum(terms) => within(terms).into_iter().map(Step::Sum).collect(),
        Step::Product(factors) => within(factors).into_iter().map(Step::Product).collect(),
        Step::Power(base, exponent) => vec![Step::Power(base.clone(), exponent + 1)],
        Step::Quotient(a, b) => pairs(a, b, Step::Quotient),
        Step::Both(a, b) => pairs(a, b, Step::Both),
        Step::Law(law, evidence) => {
            within(evidence).into_iter().map(|new| Step::Law(law.clone(), new)).collect()
        }
        Step::Cases(on, branches) => {
            let mut all =
                vec![Step::Cases(on.clone(), [2, 1, 0].map(|index| branches[index].clone()))];
            for (index, branch) in branches.iter().enumerate() {
                for new in branch.iter().flat_map(tampered).map(Some).chain([None]) {
                    let mut branches = branches.clone();
                    branches[index] = new;
                    all.push(Step::Cases(on.clone(), branches));
                }
            }
            all
        }
    };
    steps.push(Step::Product(vec![minus_one(), proof.clone()]));
    steps.into_iter().map(Rc::new).take(400).collect()
}

#[test]
fn a_tampered_proof_is_rejected_or_still_true() {
    let (mut rejected, mut all) = (0, 0);
    for (assumptions, claim) in CLAIMS {
        let (derivation, claim) = derived(assumptions, claim);
        let (assumptions, symbols) =
            (derivation.context.domain.constraints(), &derivation.context.symbols);
        let proof = found(assumptions, &claim, symbols);
        assert!(replay(&proof, &claim.value, assumptions, symbols).unwrap().within(claim.allowed));

        let mut sampler = Sampler::new(assumptions, symbols.free_in([&claim.value]), symbols, 0);
        let values = (0..200).filter_map(|_| sampler.small()?.evaluate(&claim.value, symbols));
        let seen = values.fold(Signs::NONE, |seen, value| seen | Signs::of(&value));
        assert_ne!(seen, Signs::NONE);

        for proof in tampered(&proof) {
            let shown = replay(&proof, &claim.value, assumptions, symbols);
            assert!(shown.is_none_or(|shown| seen.within(shown)), "{proof:?}");
            rejected += usize::from(shown.is_none_or(|shown| !shown.within(claim.allowed)));
            all += 1;
        }
    }

    assert!(all > 500 && rejected * 10 > all * 8, "{rejected} of {all}");
}

#[test]
fn a_proof_is_no_proof_of_another_claim_or_under_other_assumptions() {
    for (assumptions, claim) in &CLAIMS[..7] {
        let (derivation, claim) = derived(assumptions, claim);
        let (assumptions, symbols) =
            (derivation.context.domain.constraints(), &derivation.context.symbols);
        let proof = found(assumptions, &claim, symbols);
        let proves = |value: &Ratio, assumptions: &[Constraint]| {
            replay(&proof, value, assumptions, symbols)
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
    let step = Rc::new;
    let any = |value: &Ratio| step(Step::Any(value.numerator().clone()));
    let law = |law: Law, evidence: Vec<Proof>| step(Step::Law(law, evidence));
    let positive = [Constraint::new(x.clone(), Signs::POSITIVE)];
    let given = || step(Step::Given(x.clone()));

    let wrong: [(&str, Proof, Ratio, &[Constraint]); 7] = [
        ("a root that the claim does not hold", law(Law::Argument(root), vec![]), x.clone(), &[]),
        ("a divisor that may be zero", step(Step::Quotient(any(&x), any(&x))), Ratio::one(), &[]),
        ("a missing case", step(Step::Cases(any(&x), [None, None, Some(given())])), x.clone(), &[]),
        ("two different values", step(Step::Both(any(&x), any(&Ratio::one()))), x.clone(), &[]),
        (
            "a tangent beyond its branch",
            law(Law::Rising(Angle::Of(tangent, 0), Angle::Quarters(0)), vec![given()]),
            Ratio::var(tangent),
            &positive,
        ),
        (
            "an angle that is not the sum",
            law(Law::AngleSum { whole: tangent, parts: vec![], quarters: 1 }, vec![]),
            &Ratio::var(tangent) - &Ratio::one(),
            &[],
        ),
        (
            "cases about different values",
            step(Step::Cases(
                any(&x),
                [Some(any(&Ratio::one())), Some(any(&Ratio::one())), Some(given())],
            )),
            x.clone(),
            &[],
        ),
    ];

    for (fault, proof, value, assumptions) in wrong {
        assert_eq!(replay(&proof, &value, assumptions, &symbols), None, "{fault}");
    }

    // A case is forgotten once it is closed, even by a step that is shared.
    let shared = given();
    let cases = step(Step::Cases(any(&x), [0; 3].map(|_| Some(shared.clone()))));
    assert_eq!(replay(&step(Step::Both(cases, shared)), &x, &[], &symbols), Some(Signs::ANY));

    let above = Rational::new(355, 113);
    let difference = &Ratio::var(Symbols::PI) - &(&above).into();
    assert_eq!(
        replay(&law(Law::Pi(above), vec![]), &difference, &[], &symbols),
        Some(Signs::NEGATIVE)
    );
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

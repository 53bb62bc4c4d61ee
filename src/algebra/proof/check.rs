//! Replays a proof.

use super::{Proof, Step};
use crate::algebra::{Constraint, Ratio, Signs, Symbols, Var};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The signs that `value` is shown to have wherever it is defined and the assumptions hold. They
/// are `NONE` if there is no such place. `None` if the proof is invalid, or about another value.
pub fn replay(
    proof: &Proof,
    value: &Ratio,
    assumptions: &[Constraint],
    symbols: &Symbols,
) -> Option<Signs> {
    let values = assumptions.iter().map(|each| &each.value);
    let mut checker = Checker {
        symbols,
        assumptions,
        defined: symbols.defined_with(values.chain([value])),
        cases: vec![(Constraint::new(value.clone(), Signs::ANY), HashMap::new())],
    };

    let shown: Constraint = checker.replay(proof)?;
    (shown.value == *value || shown.allowed == Signs::NONE).then_some(shown.allowed)
}

struct Checker<'a> {
    symbols: &'a Symbols,
    assumptions: &'a [Constraint],
    /// The variables that the claim and the assumptions hold. Any other function may be undefined.
    defined: BTreeSet<Var>,
    /// The claim, and then each open case, with the steps that were replayed under it.
    cases: Vec<(Constraint, HashMap<*const Step, Constraint>)>,
}

impl Checker<'_> {
    fn replay(&mut self, proof: &Proof) -> Option<Constraint> {
        let key: *const Step = Rc::as_ptr(proof);
        if let Some(shown) = self.cases.iter().find_map(|case| case.1.get(&key)) {
            return Some(shown.clone());
        }

        let mut shown: Constraint = self.step(proof)?;
        if let Some(number) = shown.value.as_constant() {
            shown.allowed = shown.allowed & Signs::of(&number);
        }

        if Rc::strong_count(proof) > 1 {
            self.cases.last_mut()?.1.insert(key, shown.clone());
        }
        Some(shown)
    }

    fn each(&mut self, proofs: &[Proof]) -> Option<Vec<Constraint>> {
        proofs.iter().map(|proof| self.replay(proof)).collect()
    }

    fn step(&mut self, step: &Step) -> Option<Constraint> {
        let (value, signs): (Ratio, Signs) = match step {
            Step::Given(value) => {
                let givens = self.assumptions.iter().chain(self.cases.iter().map(|case| &case.0));
                let stated = givens.filter(|given| given.value == *value);
                (value.clone(), stated.map(|given| given.allowed).reduce(|a, b| a & b)?)
            }
            Step::Any(poly) => {
                let exists = |var: &Var| {
                    self.defined.contains(var) || *var == Symbols::PI || self.symbols.is_free(*var)
                };
                if !poly.vars().iter().all(exists) {
                    return None;
                }
                (poly.clone().into(), Signs::ANY)
            }
            Step::Denominator(of) => {
                (self.replay(of)?.value.denominator().clone().into(), Signs::NOT_ZERO)
            }
            Step::Sum(terms) => {
                let terms: Vec<Constraint> = self.each(terms)?;
                let signs = terms.iter().fold(Signs::ZERO, |sum, term| sum + term.allowed);
                (Ratio::sum(&Vec::from_iter(terms.into_iter().map(|term| term.value))), signs)
            }
            Step::Product(factors) => {
                let start = (Ratio::one(), Signs::POSITIVE);
                self.each(factors)?.iter().fold(start, |(value, signs), factor| {
                    (&value * &factor.value, signs * factor.allowed)
                })
            }
            Step::Power(base, exponent) => {
                let exponent = i32::try_from(*exponent).ok().filter(|&exponent| exponent > 0)?;
                let base: Constraint = self.replay(base)?;
                (base.value.pow(exponent)?, base.allowed.pow(exponent))
            }
            Step::Quotient(above, below) => {
                let (above, below) = (self.replay(above)?, self.replay(below)?);
                if below.allowed.allows(Signs::ZERO) {
                    return None;
                }
                (above.value.over(&below.value)?, above.allowed * below.allowed)
            }
            Step::Both(first, second) => {
                let (first, second) = (self.replay(first)?, self.replay(second)?);
                if first.value != second.value {
                    return None;
                }
                (first.value, first.allowed & second.allowed)
            }
            Step::Cases(on, branches) => return self.cases(on, branches),
            Step::Law(law, evidence) => {
                let evidence: Vec<Constraint> = self.each(evidence)?;
                return law.apply(&evidence, &self.defined, self.symbols);
            }
        };
        Some(Constraint::new(value, signs))
    }

    fn cases(&mut self, on: &Proof, branches: &[Option<Proof>; 3]) -> Option<Constraint> {
        let on: Constraint = self.replay(on)?;
        let mut joined = Constraint::new(Ratio::zero(), Signs::NONE);
        for (sign, branch) in Signs::EACH.into_iter().zip(branches) {
            if !on.allowed.allows(sign) {
                continue;
            }

            self.cases.push((Constraint::new(on.value.clone(), sign), HashMap::new()));
            let shown: Constraint = self.replay(branch.as_ref()?)?;
            self.cases.pop();

            // A case that ends in a contradiction never happens.
            if shown.allowed == Signs::NONE {
                continue;
            }
            if joined.allowed != Signs::NONE && joined.value != shown.value {
                return None;
            }
            joined = Constraint::new(shown.value, joined.allowed | shown.allowed);
        }

        Some(joined)
    }
}

//! The region that the assumptions describe, and proofs of signs on it.

use super::chart::Chart;
use super::symbols::replace;
use super::{Function, Point, Poly, Ratio, Rational, Sampler, Signs, Spread, Symbol, Symbols, Var, budget, factor};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

const MAX_CHARTS: usize = 32;
const MAX_SIGN_SPLITS: usize = 4;
const CHART_WORK: u64 = 500_000;
const COUNTEREXAMPLE_TRIES: usize = 400;

/// `value` takes only the `allowed` signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Constraint {
    pub value: Ratio,
    pub allowed: Signs,
}

impl Constraint {
    pub fn holds_at(&self, point: &mut Point, symbols: &Symbols) -> Option<bool> {
        Some(self.allowed.allows(Signs::of(&point.evaluate(&self.value, symbols)?)))
    }
}

#[derive(Debug)]
pub enum Verdict {
    Proved,
    False(Point),
    NotProved,
}

#[derive(Clone, Debug)]
pub struct Domain {
    constraints: Vec<Constraint>,
    charts: Vec<Chart>,
    /// Signs of factors that the assumptions give outright, linear or not.
    facts: BTreeMap<Poly, Signs>,
    proved: RefCell<HashMap<Poly, Signs>>,
}

impl Default for Domain {
    fn default() -> Self {
        Self {
            constraints: Vec::new(),
            charts: vec![Chart::default()],
            facts: BTreeMap::new(),
            proved: RefCell::default(),
        }
    }
}

impl Domain {
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Narrows the domain. False if that provably leaves nothing of it.
    pub fn assume(&mut self, constraint: Constraint, symbols: &Symbols) -> bool {
        let released: Option<Ratio> =
            symbols.release(&constraint.value, |_| true).filter(|value| *value != constraint.value);
        let allowed: Signs = constraint.allowed;
        let inhabited: bool = released.is_none_or(|value| self.narrow(&Constraint { value, allowed }, symbols))
            && self.narrow(&constraint, symbols);
        self.constraints.push(constraint);
        inhabited
    }

    fn narrow(&mut self, constraint: &Constraint, symbols: &Symbols) -> bool {
        if !self.signs(&constraint.value, symbols).allows(constraint.allowed) {
            return false;
        }
        self.record_facts(constraint, symbols);
        let prior = |var: Var| self.prior(var, symbols);
        let restrict =
            || self.charts.iter().flat_map(|chart| chart.restrict(constraint, &prior)).collect::<Vec<Chart>>();
        if let Ok(charts) = budget::within(CHART_WORK, restrict)
            && charts.len() <= MAX_CHARTS
        {
            self.charts = charts;
        }
        self.proved.get_mut().clear();
        !self.charts.is_empty()
    }

    fn record_facts(&mut self, constraint: &Constraint, symbols: &Symbols) {
        let factored = factor(&constraint.value);
        let mut settled: Signs = Signs::of(&factored.constant);
        let mut open: Vec<(Poly, i32)> = Vec::new();
        for (poly, power) in factored.factors {
            match self.poly_signs(&poly, symbols).pow(power) {
                strict @ (Signs::POSITIVE | Signs::NEGATIVE) => settled = settled * strict,
                _ => open.push((poly, power)),
            }
        }
        let alone: bool = matches!(open[..], [(_, power)] if power % 2 != 0);
        let signs: Signs = match (alone, constraint.allowed.allows(Signs::ZERO)) {
            (true, _) => constraint.allowed * settled,
            (false, false) => Signs::NOT_ZERO,
            (false, true) => return,
        };
        for (poly, _) in open {
            let known: &mut Signs = self.facts.entry(poly).or_insert(Signs::ANY);
            *known = *known & signs;
        }
    }

    /// The signs that `value` can take, wherever in the domain it is defined.
    pub fn signs(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        let factored = factor(value);
        let each = factored.factors.iter().map(|(poly, power)| self.poly_signs(poly, symbols).pow(*power));
        each.fold(Signs::of(&factored.constant), |product, signs| product * signs)
    }

    pub fn is_nonzero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        self.signs(value, symbols).within(Signs::NOT_ZERO)
    }

    fn poly_signs(&self, poly: &Poly, symbols: &Symbols) -> Signs {
        if let Some(&signs) = self.proved.borrow().get(poly) {
            return signs;
        }
        let fact: Signs = self.facts.get(poly).copied().unwrap_or(Signs::ANY);
        // With `x > tan(x)`, the sign of x asks for the sign of x. This entry ends the circle.
        self.proved.borrow_mut().insert(poly.clone(), fact);
        let prior = |var: Var| self.prior(var, symbols);
        let over_charts = || self.charts.iter().fold(Signs::NONE, |signs, chart| signs | chart.signs(poly, &prior));
        let mut signs: Signs = fact;
        if fact != Signs::POSITIVE && fact != Signs::NEGATIVE {
            signs = signs & budget::within(CHART_WORK, over_charts).unwrap_or(Signs::ANY);
        }
        if signs.allows(Signs::ZERO) && poly.degree(Symbols::PI) > 0 {
            signs = signs & self.signs_across_pi(poly, symbols);
        }
        // An empty set would prove anything, so it counts as knowing nothing.
        let signs: Signs = if signs == Signs::NONE { Signs::ANY } else { signs };
        self.proved.borrow_mut().insert(poly.clone(), signs);
        signs
    }

    /// What is linear in pi lies between its values at two rational bounds on pi.
    fn signs_across_pi(&self, poly: &Poly, symbols: &Symbols) -> Signs {
        if poly.degree(Symbols::PI) != 1 {
            return Signs::ANY;
        }
        let at = |digits: i64| -> Signs {
            let bound: Ratio = (&Rational::new(digits, 1_000_000_000_000)).into();
            let value: Option<Ratio> = replace(&poly.clone().into(), &[(Symbols::PI, bound)].into());
            value.map_or(Signs::ANY, |value| self.signs(&value, symbols))
        };
        at(3_141_592_653_589) + at(3_141_592_653_590)
    }

    /// What is known of a variable from its meaning alone.
    fn prior(&self, var: Var, symbols: &Symbols) -> Signs {
        let stated: Signs = self.facts.get(&Poly::var(var)).copied().unwrap_or(Signs::ANY);
        let (function, argument) = match symbols.get(var) {
            Symbol::Free => return stated,
            Symbol::Pi => return Signs::POSITIVE,
            Symbol::Apply(function, argument) => (function, argument),
        };
        let inner: Signs = self.signs(argument, symbols);
        stated
            & match function {
                Function::Sign | Function::Hold => inner,
                Function::Sqrt => (inner & Signs::ZERO) | Signs::POSITIVE,
                Function::Tan => {
                    let (pi, doubled) = (Ratio::var(Symbols::PI), argument + argument);
                    let positive = |value: Ratio| self.signs(&value, symbols) == Signs::POSITIVE;
                    if positive(&pi - &doubled) && positive(&pi + &doubled) { inner } else { Signs::ANY }
                }
            }
    }

    /// Whether the claim is proved wherever its value is defined.
    pub fn proves(&self, claim: &Constraint, symbols: &Symbols) -> bool {
        self.proves_by_cases(claim, symbols, MAX_SIGN_SPLITS)
    }

    fn proves_by_cases(&self, claim: &Constraint, symbols: &Symbols, splits: usize) -> bool {
        if claim.allowed.allows(Signs::ZERO) && self.is_zero(&claim.value, symbols) {
            return true;
        }
        if self.signs(&claim.value, symbols).within(claim.allowed) {
            return true;
        }
        let with = |value: Ratio| Constraint { value, allowed: claim.allowed };
        match symbols.release(&claim.value, |_| true) {
            Some(released) if released != claim.value => return self.proves_by_cases(&with(released), symbols, splits),
            Some(_) => {}
            None => return false,
        }
        let sign = claim.value.vars().into_iter().find_map(|var| match symbols.get(var) {
            Symbol::Apply(Function::Sign, argument) if splits > 0 => Some((var, argument)),
            _ => None,
        });
        let Some((var, argument)) = sign else { return false };
        [(Signs::POSITIVE, 1), (Signs::NEGATIVE, -1), (Signs::ZERO, 0)].into_iter().all(|(allowed, number)| {
            let mut case: Domain = self.clone();
            !case.assume(Constraint { value: argument.clone(), allowed }, symbols)
                || replace(&claim.value, &[(var, Ratio::integer(number))].into())
                    .is_some_and(|value| case.proves_by_cases(&with(value), symbols, splits - 1))
        })
    }

    /// A proof, or else a search for a counterexample. Sampling never proves.
    pub fn decide(&self, claim: &Constraint, symbols: &Symbols) -> Verdict {
        if self.proves(claim, symbols) {
            return Verdict::Proved;
        }
        let refutes = |point: &mut Point| claim.holds_at(point, symbols) == Some(false);
        self.find_point([&claim.value], symbols, refutes).map_or(Verdict::NotProved, Verdict::False)
    }

    /// A point of the domain, in small numbers if possible, at which `wanted` holds.
    pub fn find_point<'a>(
        &self,
        about: impl IntoIterator<Item = &'a Ratio>,
        symbols: &Symbols,
        wanted: impl Fn(&mut Point) -> bool,
    ) -> Option<Point> {
        let search = || {
            let mut sampler: Sampler = Sampler::new(&self.constraints, symbols.free_in(about), symbols, 0);
            let spreads = [Spread::Small, Spread::Double].into_iter().flat_map(|spread| [spread; COUNTEREXAMPLE_TRIES]);
            spreads
                .filter_map(|spread| sampler.attempt(spread))
                .find_map(|mut point| wanted(&mut point).then_some(point))
        };
        budget::within(budget::MAX_WORK / 3, search).ok().flatten()
    }
}

//! Looks for sign proofs. Nothing here is trusted: it can only build facts by the checker's rules.
//!
//! [`Search::signs`] works forward from a polynomial's shape, and is quick. Where that fails,
//! [`Search::prove`] supposes the opposite and looks for a contradiction.

mod angles;
mod bounds;
mod combination;
mod direct;
mod equations;
mod functions;
mod groebner;
mod guide;
mod learn;
mod least_squares;
mod monotonic;
mod powers;
mod refute;
mod shorthand;
mod squares;

pub use guide::Guide;

use super::proof::Fact;
use super::{Constraint, Poly, Ratio, Signs, Symbols, Var, budget};
use foldhash::HashMap;
use groebner::Basis;
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const MOST_SIGN_SPLITS: usize = 5;

/// When to stop looking for more about a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Want {
    /// Once it cannot be both positive and negative.
    Side,
    /// Once it has just one sign.
    Sign,
}

impl Want {
    fn is_met_by(self, signs: Signs) -> bool {
        match self {
            Self::Side => !Signs::NOT_ZERO.within(signs),
            Self::Sign => Signs::EACH.iter().any(|&sign| signs.within(sign)),
        }
    }
}

/// What has been deduced from some assumptions.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    /// By polynomial, each primitive and with a positive lead.
    facts: BTreeMap<Poly, Fact>,
    /// Variables that an equation eliminates.
    solved: BTreeMap<Var, Fact>,
    /// Of the other equations. Copies share it until they learn another, so it is completed once.
    basis: Rc<OnceCell<RefCell<Basis>>>,
    /// Pi and the functions that are known to be defined.
    functions: BTreeSet<Var>,
    /// The functions whose angle has been written as a sum of others.
    summed: BTreeSet<Var>,
    contradiction: Option<Fact>,
}

pub struct Search<'a> {
    symbols: &'a Symbols,
    known: Knowledge,
    guide: Guide,
    /// Polynomials that the author squared or multiplied.
    hints: &'a [Poly],
    /// What each search for a polynomial's signs gave. A cheap attempt has no `Want`.
    found: HashMap<(Poly, Option<Want>), Fact>,
    /// The variables that an enclosing expansion has eliminated.
    eliminated: Vec<Var>,
    /// Bounds whose slope is not a number are used too. They are seldom needed, and branch widely.
    uses_every_bound: bool,
    /// How deep the calls of [`Self::signs`] and of [`Self::learn`] are nested.
    depth: usize,
    learning: usize,
    /// The search winds down once [`budget::spent`] passes this.
    deadline: u64,
}

impl<'a> Search<'a> {
    pub fn new(symbols: &'a Symbols, known: Knowledge, guide: Guide, work: u64) -> Self {
        Self {
            symbols,
            known,
            guide,
            hints: &[],
            found: HashMap::default(),
            eliminated: Vec::new(),
            uses_every_bound: false,
            depth: 0,
            learning: 0,
            deadline: budget::spent() + work,
        }
    }

    pub fn with_hints(self, hints: &'a [Poly]) -> Self {
        Self { hints, ..self }
    }

    /// What follows from the assumptions. Sorting them keeps their order from mattering.
    pub fn study(mut self, assumptions: &[Constraint]) -> Knowledge {
        let mut sorted: Vec<&Constraint> = assumptions.iter().collect();
        sorted.sort_by_key(|each| (each.value.term_count(), *each));

        let plain =
            |each: &&Constraint| each.value.vars().iter().all(|&var| self.symbols.is_free(var));
        let (plain, with_functions): (Vec<&Constraint>, Vec<&Constraint>) =
            sorted.into_iter().partition(plain);
        for each in plain.into_iter().chain(with_functions) {
            self.admit(&Fact::supposing(&each.value, each.allowed));
        }

        self.review();
        self.learn_transitive_bounds();
        self.known
    }

    /// What is known, with the laws of these functions.
    pub fn study_functions(mut self, functions: &BTreeSet<Var>) -> Knowledge {
        self.learn_laws(functions.clone());
        self.known
    }

    fn is_spent(&self) -> bool {
        budget::spent() > self.deadline
    }

    /// The search within one case.
    fn supposing(&self, case: &Fact) -> Self {
        budget::spend(4 * self.known.facts.len());
        let mut inner = Self {
            known: self.known.clone(),
            guide: self.guide.narrowed(case.value(), case.signs()),
            found: HashMap::default(),
            eliminated: Vec::new(),
            ..*self
        };
        inner.admit(case);
        inner.review();
        inner
    }

    /// What can be seen directly of the signs of `value`, wherever it is defined.
    pub fn examine(mut self, value: &Ratio, want: Want) -> Fact {
        let claim: Fact = self.take_up(value);
        self.directly(&claim, want)
    }

    fn directly(&mut self, claim: &Fact, want: Want) -> Fact {
        if let Some(zero) =
            self.as_identity(claim.poly()).and_then(|zero| zero.over(&claim.denominator()))
        {
            return zero;
        }
        let first = self.quotient_signs(claim, want);
        let has_other_bounds = self.known.facts.keys().any(|poly| !is_linear(poly));
        if want.is_met_by(first.signs()) || !has_other_bounds || self.takes_both_signs(claim.poly())
        {
            return first;
        }
        let second = self.with_every_bound(|search| search.quotient_signs(claim, want));
        if second.is_absurd() { second } else { first.and(second) }
    }

    fn with_every_bound<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.found.clear();
        self.uses_every_bound = true;
        let result: T = self.in_part_of_the_work(job);
        self.uses_every_bound = false;
        result
    }

    /// A proof that `value` has only the `allowed` signs, wherever it is defined.
    pub fn prove(mut self, value: &Ratio, allowed: Signs) -> Option<Fact> {
        let claim: Fact = self.take_up(value);
        self.show(&claim, allowed, MOST_SIGN_SPLITS)
    }

    fn take_up(&mut self, value: &Ratio) -> Fact {
        let claim = Fact::supposing(value, Signs::ANY);
        self.guide = self.guide.narrowed(value, Signs::ANY);
        self.meet_functions(value);
        claim
    }

    fn show(&mut self, claim: &Fact, allowed: Signs, splits: usize) -> Option<Fact> {
        if allowed.allows(Signs::ZERO)
            && let Some(zero) = self.as_identity(claim.poly())
        {
            return zero.over(&claim.denominator());
        }

        // With each `sign` a number, the rest is far simpler.
        if splits > 0
            && let Some(argument) = self.unsettled_sign_argument(claim.value())
        {
            return argument.cases(|case| self.supposing(&case).show(claim, allowed, splits - 1));
        }

        self.complete_basis();
        let is_weak = allowed == Signs::NOT_NEGATIVE || allowed == Signs::NOT_POSITIVE;
        let want = if is_weak { Want::Side } else { Want::Sign };
        let direct: Fact = self.in_part_of_the_work(|search| search.directly(claim, want));
        if direct.signs().within(allowed) {
            return Some(direct);
        }

        let Some(mut informed) = self.with_comparisons() else {
            return self.by_contradiction(&direct, allowed);
        };
        let direct =
            direct.and(informed.in_part_of_the_work(|search| search.directly(claim, want)));
        let half: u64 = self.deadline.saturating_sub(budget::spent()) / 2;
        self.within(half, |search| search.by_contradiction(&direct, allowed))
            .or_else(|| informed.by_contradiction(&direct, allowed))
    }

    /// Rules out each sign that `known` leaves open and that is not allowed.
    fn by_contradiction(&self, known: &Fact, allowed: Signs) -> Option<Fact> {
        known.cases(|case| {
            if case.signs().within(allowed) { Some(case) } else { self.supposing(&case).refute() }
        })
    }

    /// Keeps a method that is getting nowhere from starving those after it.
    fn in_part_of_the_work<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.within(self.deadline.saturating_sub(budget::spent()) / 8, job)
    }

    fn within<T>(&mut self, work: u64, job: impl FnOnce(&mut Self) -> T) -> T {
        let deadline: u64 = self.deadline;
        self.deadline = deadline.min(budget::spent() + work);
        let result: T = job(self);
        self.deadline = deadline;
        result
    }
}

fn is_linear(poly: &Poly) -> bool {
    poly.terms().iter().all(|term| term.0.total_degree() <= 1)
}

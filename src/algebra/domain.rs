//! The region that the assumptions describe. Every sign that it reports has passed the checker.

use super::budget::SearchWork;
use super::proof::Fact;
use super::search::{Guide, Knowledge, Search, Want};
use super::{Constraint, Function, Poly, Ratio, Signs, Symbol, Symbols, Var};
use foldhash::HashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The work for a sign that only steers printing or a choice of pivot: about a millisecond.
const QUICK_WORK: u64 = 40_000;
/// The work for a claim: about a tenth of a second.
const THOROUGH_WORK: u64 = 2_000_000;
/// Room to finish a step that has begun.
const OVERRUN: u64 = 1_000_000;

type Assumptions = Rc<[Constraint]>;

/// The points that meet some constraints, and what can be proved about values there.
///
/// On the domain of `0 < n` and `n < f`, [`Domain::signs`] shows that `f/(f - n)` is positive.
#[derive(Clone, Debug, Default)]
pub struct Domain {
    constraints: Vec<Constraint>,
    /// Shared with every domain that is made from this one.
    regions: Rc<RefCell<HashMap<Assumptions, Rc<Region>>>>,
    pub(super) work: SearchWork,
    by_symbols: RefCell<HashMap<BTreeSet<Var>, Rc<Region>>>,
}

/// The assumptions that bear on some symbols, and what has been worked out from them.
#[derive(Debug)]
struct Region {
    assumptions: Assumptions,
    guide: Guide,
    work: SearchWork,
    /// What follows from the assumptions where a set of functions is defined.
    known: RefCell<HashMap<BTreeSet<Var>, Knowledge>>,
    examined: RefCell<HashMap<(Ratio, Want), Signs>>,
    attempted: RefCell<HashMap<Constraint, bool>>,
}

impl Region {
    fn knowledge(&self, functions: BTreeSet<Var>, symbols: &Symbols) -> Knowledge {
        if let Some(known) = self.known.borrow().get(&functions) {
            return known.clone();
        }

        let search = |known| Search::new(symbols, known, self.guide.clone(), QUICK_WORK);
        let study = || match functions.is_empty() {
            true => search(Knowledge::default()).study(&self.assumptions),
            false => search(self.knowledge(BTreeSet::new(), symbols)).study_functions(&functions),
        };
        let known = self.work.within(OVERRUN, study).unwrap_or_default();
        self.known.borrow_mut().insert(functions, known.clone());
        known
    }

    /// The signs that `find` shows `value` to have, if the checker agrees.
    fn checked<'a>(
        &self,
        value: &Ratio,
        symbols: &'a Symbols,
        work: u64,
        find: impl FnOnce(Search<'a>) -> Option<Fact>,
    ) -> Signs {
        let mut functions = symbols.defined_with([value]);
        functions.retain(|&var| !symbols.is_free(var));
        let known = self.knowledge(functions, symbols);
        let find_and_check = || {
            let fact = find(Search::new(symbols, known, self.guide.clone(), work))?;
            let shown = fact.shows(value, &self.assumptions, symbols);
            debug_assert!(shown.is_some(), "the search proved something else");
            shown
        };
        self.work.within(work + OVERRUN, find_and_check).flatten().unwrap_or(Signs::ANY)
    }

    fn signs_seen(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        self.work.within(OVERRUN, || self.guide.signs_seen(value, symbols)).unwrap_or(Signs::NONE)
    }
}

impl Domain {
    pub fn of(constraints: impl IntoIterator<Item = Constraint>) -> Self {
        Self { constraints: constraints.into_iter().collect(), ..Self::default() }
    }

    /// Another domain over the same symbols, which reuses what this one has worked out.
    pub fn instead(&self, constraints: impl IntoIterator<Item = Constraint>) -> Self {
        Self { regions: Rc::clone(&self.regions), work: self.work.clone(), ..Self::of(constraints) }
    }

    pub fn narrowed(&self, more: impl IntoIterator<Item = Constraint>) -> Self {
        self.instead(self.constraints.iter().cloned().chain(more))
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    fn region(&self, value: &Ratio, symbols: &Symbols) -> Rc<Region> {
        self.region_of(symbols.free_in([value]), symbols)
    }

    fn region_of(&self, vars: BTreeSet<Var>, symbols: &Symbols) -> Rc<Region> {
        let mut by_symbols = self.by_symbols.borrow_mut();
        let region = by_symbols.entry(vars).or_insert_with_key(|vars| {
            let tied: Vec<usize> =
                Constraint::tied_to(&self.constraints, &mut vars.clone(), symbols);
            let mut regions = self.regions.borrow_mut();
            let assumptions = tied.iter().map(|&index| self.constraints[index].clone()).collect();
            Rc::clone(regions.entry(assumptions).or_insert_with_key(|assumptions| {
                Rc::new(Region {
                    assumptions: Rc::clone(assumptions),
                    guide: Guide::new(Rc::clone(assumptions)),
                    work: self.work.clone(),
                    known: RefCell::default(),
                    examined: RefCell::default(),
                    attempted: RefCell::default(),
                })
            }))
        });
        Rc::clone(region)
    }

    /// The assumptions that bear on `value`.
    pub fn assumptions_on(&self, value: &Ratio, symbols: &Symbols) -> Rc<[Constraint]> {
        Rc::clone(&self.region(value, symbols).assumptions)
    }

    /// Narrows the domain. False if that provably leaves nothing of it.
    pub fn assume(&mut self, constraint: Constraint, symbols: &Symbols) -> bool {
        let earlier: BTreeSet<Var> =
            symbols.free_in(self.constraints.iter().map(|each| &each.value));
        let value = constraint.value.clone();
        self.constraints.push(constraint);
        self.by_symbols.get_mut().clear();

        // A new symbol that enters linearly can always be chosen to suit.
        let is_plain = value.denominator().as_constant().is_some()
            && value.vars().iter().all(|&var| symbols.is_free(var) || var == Symbols::PI);
        let suits = |var: Var| {
            let slope = || value.numerator().coefficient(var, 1).as_constant();
            symbols.is_free(var)
                && !earlier.contains(&var)
                && value.numerator().degree(var) == 1
                && slope().is_some()
        };
        is_plain && value.vars().into_iter().any(suits) || !self.is_nowhere_defined(&value, symbols)
    }

    /// Whether it is proved that `value` is defined at no point of the domain.
    pub fn is_nowhere_defined(&self, value: &Ratio, symbols: &Symbols) -> bool {
        !self.guide_meets(&[Constraint::new(value.clone(), Signs::ANY)], symbols)
            && self.proves(&Constraint::new(value.clone(), Signs::NONE), &[], symbols)
    }

    fn examine(&self, value: &Ratio, want: Want, symbols: &Symbols) -> Signs {
        if let Some(number) = value.as_constant() {
            return Signs::of(&number);
        }

        let (region, key) = (self.region(value, symbols), (value.clone(), want));
        if let Some(&signs) = region.examined.borrow().get(&key) {
            return signs;
        }

        let signs =
            region.checked(value, symbols, QUICK_WORK, |search| Some(search.examine(value, want)));

        // An empty set would prove anything, so it counts as knowing nothing.
        let signs = if signs == Signs::NONE { Signs::ANY } else { signs };
        region.examined.borrow_mut().insert(key, signs);
        signs
    }

    /// The signs that `value` can take wherever it is defined, as far as a quick search shows.
    pub fn signs(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        self.examine(value, Want::Sign, symbols)
    }

    /// Like [`Self::signs`], but content once `value` cannot be both positive and negative.
    pub fn side(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        self.examine(value, Want::Side, symbols)
    }

    pub fn is_nonzero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        self.proves(&Constraint::new(value.clone(), Signs::NOT_ZERO), &[], symbols)
    }

    /// Whether `value` is provably zero wherever it is defined.
    pub fn is_zero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        value.is_zero()
            || self.may_hide_zero(value, symbols)
                && self.proves(&Constraint::new(value.clone(), Signs::ZERO), &[], symbols)
    }

    /// A polynomial that is not written as zero can be zero throughout only by what its functions
    /// mean, or on a domain without an interior.
    pub(super) fn may_hide_zero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        let is_closed = |each: &Constraint| each.allowed.allows(Signs::ZERO);
        value.numerator().vars().into_iter().any(|var| var != Symbols::PI && !symbols.is_free(var))
            || self.constraints.iter().any(is_closed)
                && self.assumptions_on(value, symbols).iter().any(is_closed)
    }

    /// Whether all of these hold at one of the few points that guide the search.
    pub(super) fn guide_meets(&self, wanted: &[Constraint], symbols: &Symbols) -> bool {
        let region =
            self.region_of(symbols.free_in(wanted.iter().map(|each| &each.value)), symbols);
        self.work.within(OVERRUN, || region.guide.meets(wanted, symbols)) == Some(true)
    }

    /// Whether the claim is proved wherever its value is defined. `hints` are polynomials that may
    /// be its factors, or whose squares may help.
    pub fn proves(&self, claim: &Constraint, hints: &[Poly], symbols: &Symbols) -> bool {
        if self.shows_quickly(claim, symbols) {
            return true;
        }

        let region = self.region(&claim.value, symbols);
        if let Some(&proved) =
            region.attempted.borrow().get(claim).filter(|proved| **proved || hints.is_empty())
        {
            return proved;
        }

        let present: BTreeSet<Var> =
            symbols.all_in(region.assumptions.iter().map(|each| &each.value).chain([&claim.value]));
        let usable = |hint: &&Poly| hint.vars().iter().all(|var| present.contains(var));
        let hints: Vec<Poly> = hints.iter().filter(usable).cloned().collect();

        let find =
            |search: Search<'_>| search.with_hints(&hints).prove(&claim.value, claim.allowed);
        let proved = region.signs_seen(&claim.value, symbols).within(claim.allowed)
            && !self.crosses_zero(claim, &region, symbols)
            && region.checked(&claim.value, symbols, THOROUGH_WORK, find).within(claim.allowed);
        region.attempted.borrow_mut().insert(claim.clone(), proved);
        proved
    }

    /// Whether the quick search alone proves the claim.
    pub fn shows_quickly(&self, claim: &Constraint, symbols: &Symbols) -> bool {
        let want = match claim.allowed {
            Signs::NONE => return false,
            Signs::ANY => return true,
            Signs::NOT_NEGATIVE | Signs::NOT_POSITIVE => Want::Side,
            Signs::ZERO if claim.value.as_constant().is_none() => return false,
            _ => Want::Sign,
        };
        // A `sign` needs cases, which the quick search does not take.
        let is_sign = |var: Var| matches!(symbols.get(var), Symbol::Apply(Function::Sign, _));
        if want == Want::Side && symbols.all_in([&claim.value]).into_iter().any(is_sign) {
            return false;
        }
        self.examine(&claim.value, want, symbols).within(claim.allowed)
    }

    /// A polynomial of both signs is zero in between, unless the domain has a gap there.
    fn crosses_zero(&self, claim: &Constraint, region: &Region, symbols: &Symbols) -> bool {
        let is_convex = |each: &Constraint| {
            each.allowed != Signs::NOT_ZERO
                && each.value.denominator().as_constant().is_some()
                && each.value.numerator().terms().iter().all(|term| term.0.total_degree() <= 1)
        };
        claim.allowed == Signs::NOT_ZERO
            && claim.value.denominator().as_constant().is_some()
            && claim.value.vars().into_iter().all(|var| symbols.is_free(var))
            && region.assumptions.iter().all(is_convex)
            && region.signs_seen(&claim.value, symbols) == Signs::NOT_ZERO
    }
}

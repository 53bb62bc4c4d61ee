//! A few points of the domain, which spare the search from trying to prove what is false.

use crate::algebra::{Constraint, Floats, Ratio, Sampler, Signs, Spread, Symbols};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

const POINTS: usize = 16;
const ATTEMPTS: usize = 64;
/// A point only comes near an equation. A sign counts only if it survives a move of this size.
const SLACK: f64 = 1e-10;

#[derive(Clone, Debug)]
pub struct Guide {
    assumptions: Rc<[Constraint]>,
    /// Drawn when first needed, since most proofs are found without.
    points: Rc<OnceCell<Vec<RefCell<Floats>>>>,
    /// The first of them, which is nearly always enough to show that there is one.
    first: Rc<OnceCell<Vec<RefCell<Floats>>>>,
    cases: Vec<Rc<Constraint>>,
    /// The points that meet the cases.
    inside: OnceCell<Vec<usize>>,
}

impl Guide {
    pub fn new(assumptions: Rc<[Constraint]>) -> Self {
        Self {
            assumptions,
            points: Rc::default(),
            first: Rc::default(),
            cases: Vec::new(),
            inside: OnceCell::new(),
        }
    }

    /// With only the points where `value` is defined and has one of these signs.
    pub fn narrowed(&self, value: &Ratio, allowed: Signs) -> Self {
        let mut cases: Vec<Rc<Constraint>> = self.cases.clone();
        cases.push(Rc::new(Constraint::new(value.clone(), allowed)));
        Self { cases, inside: OnceCell::new(), ..self.clone() }
    }

    fn draw(&self, count: usize, symbols: &Symbols) -> Vec<RefCell<Floats>> {
        let vars = symbols.free_in(self.assumptions.iter().map(|each| &each.value));
        let mut sampler = Sampler::new(&self.assumptions, vars, symbols, 0);
        let spreads = [Spread::Moderate, Spread::Wide].into_iter().cycle().take(ATTEMPTS);
        let points = spreads.filter_map(|spread| sampler.floats(spread, |value| value));
        let points: Vec<Floats> = points.take(count).collect();
        let finished = |(seed, point): (u64, Floats)| {
            let tied = point.assigned().filter(|each| sampler.is_tied(each.0));
            let errors = tied.map(|(var, value)| (var, SLACK * (1.0 + value.abs()))).collect();
            RefCell::new(point.filled_from(seed).blurred(errors))
        };
        (0..).zip(points).map(finished).collect()
    }

    pub fn has_a_point(&self, symbols: &Symbols) -> bool {
        let has = |guide: &Self| guide.signs_seen(&Ratio::one(), symbols) != Signs::NONE;
        let first = || {
            self.first.get_or_init(|| self.draw(1, symbols));
            Self { points: Rc::clone(&self.first), ..self.clone() }
        };
        self.points.get().is_none() && has(&first()) || has(self)
    }

    /// Whether all of these hold at one of the points.
    pub fn meets(&self, wanted: &[Constraint], symbols: &Symbols) -> bool {
        let narrowed = |guide: Self, each: &Constraint| guide.narrowed(&each.value, each.allowed);
        wanted.iter().fold(self.clone(), narrowed).has_a_point(symbols)
    }

    /// Signs that `value` certainly takes.
    pub fn signs_seen(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        let points: &[RefCell<Floats>] = self.points.get_or_init(|| self.draw(POINTS, symbols));
        let at = |index: usize, value: &Ratio| points[index].borrow_mut().evaluate(value, symbols);
        let is_inside = |index: &usize| {
            let meets = |case: &Rc<Constraint>| {
                let estimate = at(*index, &case.value);
                !estimate.value.is_nan()
                    && estimate.sign().unwrap_or(Signs::ANY).within(case.allowed)
            };
            self.cases.iter().all(meets)
        };

        let mut seen = Signs::NONE;
        for &index in self.inside.get_or_init(|| (0..points.len()).filter(is_inside).collect()) {
            seen = seen | at(index, value).sign().unwrap_or(Signs::NONE);
            if Signs::NOT_ZERO.within(seen) {
                break;
            }
        }
        seen
    }
}

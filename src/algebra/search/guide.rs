//! A few points of the domain, which spare the search from trying to prove what is false.

use crate::algebra::{Constraint, Floats, Ratio, Sampler, Signs, Spread, Symbols};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

const POINTS: usize = 16;
const ATTEMPTS: usize = 64;

#[derive(Clone, Debug)]
pub struct Guide {
    assumptions: Rc<[Constraint]>,
    /// Drawn when first needed, since most proofs are found without.
    points: Rc<OnceCell<Vec<RefCell<Floats>>>>,
    cases: Vec<Rc<Constraint>>,
    /// The points that meet the cases.
    inside: OnceCell<Vec<usize>>,
}

impl Guide {
    pub fn new(assumptions: Rc<[Constraint]>) -> Self {
        Self { assumptions, points: Rc::default(), cases: Vec::new(), inside: OnceCell::new() }
    }

    /// With only the points where `value` is defined and has one of these signs.
    pub fn narrowed(&self, value: &Ratio, allowed: Signs) -> Self {
        let mut cases: Vec<Rc<Constraint>> = self.cases.clone();
        cases.push(Rc::new(Constraint::new(value.clone(), allowed)));
        Self { cases, inside: OnceCell::new(), ..self.clone() }
    }

    fn draw(&self, symbols: &Symbols) -> Vec<RefCell<Floats>> {
        let vars = symbols.free_in(self.assumptions.iter().map(|each| &each.value));
        let mut sampler = Sampler::new(&self.assumptions, vars, symbols, 0);
        let spreads = [Spread::Moderate, Spread::Wide].into_iter().cycle().take(ATTEMPTS);
        let points =
            spreads.filter_map(|spread| sampler.floats(spread, |value| value)).take(POINTS);
        (0..).zip(points).map(|(seed, point)| RefCell::new(point.filled_from(seed))).collect()
    }

    /// Whether all of these hold at one of the points.
    pub fn meets(&self, wanted: &[Constraint], symbols: &Symbols) -> bool {
        self.points.get_or_init(|| self.draw(symbols)).iter().any(|point| {
            wanted.iter().all(|each| {
                let estimate = point.borrow_mut().evaluate(&each.value, symbols);
                !estimate.value.is_nan()
                    && estimate.sign().unwrap_or(Signs::ANY).within(each.allowed)
            })
        })
    }

    /// Signs that `value` certainly takes.
    pub fn signs_seen(&self, value: &Ratio, symbols: &Symbols) -> Signs {
        let points: &[RefCell<Floats>] = self.points.get_or_init(|| self.draw(symbols));
        let sign_at = |index: usize, value: &Ratio| {
            points[index].borrow_mut().evaluate(value, symbols).sign()
        };
        let is_inside = |index: &usize| {
            let meets = |case: &Rc<Constraint>| {
                sign_at(*index, &case.value).is_some_and(|sign| sign.within(case.allowed))
            };
            self.cases.iter().all(meets)
        };

        let mut seen = Signs::NONE;
        for &index in self.inside.get_or_init(|| (0..points.len()).filter(is_inside).collect()) {
            seen = seen | sign_at(index, value).unwrap_or(Signs::NONE);
            if Signs::NOT_ZERO.within(seen) {
                break;
            }
        }
        seen
    }
}

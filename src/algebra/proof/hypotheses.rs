//! The set of statements that a fact takes for granted.

use crate::algebra::Constraint;
use std::rc::Rc;

/// Each hypothesis is told from the others by its address, so two cases never share one.
#[derive(Clone, Debug, Default)]
pub struct Hypotheses(Option<Rc<[Rc<Constraint>]>>);

impl Hypotheses {
    pub fn one(hypothesis: Constraint) -> Self {
        Self(Some([Rc::new(hypothesis)].into()))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rc<Constraint>> {
        self.0.as_deref().unwrap_or_default().iter()
    }

    fn has(&self, hypothesis: &Rc<Constraint>) -> bool {
        self.iter().any(|own| Rc::ptr_eq(own, hypothesis))
    }

    pub fn union(&self, other: &Self) -> Self {
        let new = || other.iter().filter(|each| !self.has(each));
        if self.0.is_none() {
            other.clone()
        } else if new().next().is_none() {
            self.clone()
        } else {
            Self(Some(self.iter().chain(new()).cloned().collect()))
        }
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(Some(self.iter().filter(|each| !other.has(each)).cloned().collect()))
    }
}

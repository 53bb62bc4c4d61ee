//! Where a value holds. Each operation adds what it needs to the premises of its operands.

use super::{Constraint, Ratio, Scalar, Signs, budget};
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::rc::Rc;

/// What would become of a value where its premise fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reliance {
    /// It would be outside what its author assumed, although the formula may still serve.
    Assumption,
    /// It would be another value: a limit or a plane took one branch.
    Branch,
    /// A solution, a derivative or a limit might exist there, and not be this formula.
    Method,
    /// It would have no value as written: a divisor is zero, or a function is out of its range.
    Definition,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Premise {
    pub constraint: Constraint,
    pub reliance: Reliance,
    /// The two sides as they were written, if they were. Code that tests those rounds as the value does.
    pub sides: Option<[Scalar; 2]>,
}

impl Premise {
    pub fn new(value: Ratio, allowed: Signs, reliance: Reliance) -> Self {
        Self { constraint: Constraint::new(value, allowed), reliance, sides: None }
    }

    /// That an operand, as it was written, has a sign that its operation takes.
    pub fn in_range(operand: &Scalar, allowed: Signs) -> Self {
        Self::comparing(operand, allowed, &Ratio::zero().into())
    }

    /// That the difference of two operands has a sign that their operation takes.
    pub fn comparing(left: &Scalar, allowed: Signs, right: &Scalar) -> Self {
        let sides =
            [left, right].map(|side| Scalar { premises: Premises::default(), ..side.clone() });
        Self {
            sides: Some(sides),
            ..Self::new(&left.exact - &right.exact, allowed, Reliance::Definition)
        }
    }

    /// That a value with a denominator of its own is not zero.
    pub fn nonzero(value: &Ratio, reliance: Reliance) -> Self {
        Self::new(value.numerator().clone().with_positive_lead().into(), Signs::NOT_ZERO, reliance)
    }
}

/// A premise after its hash, which orders a set without comparing polynomials.
type Entry = (u64, Rc<Premise>);

/// A set of premises. Copies share it.
///
/// `x/x` reduces to 1, and has the one premise that `x` is not zero.
#[derive(Clone, Debug, Default)]
pub struct Premises(Option<Rc<[Entry]>>);

impl From<Premise> for Premises {
    /// A number that has an allowed sign needs no premise.
    fn from(premise: Premise) -> Self {
        let Constraint { value, allowed } = &premise.constraint;
        if value.as_constant().is_some_and(|number| Signs::of(&number).within(*allowed)) {
            return Self::default();
        }
        budget::spend(value.term_count());
        let hasher = foldhash::fast::FixedState::default();
        let hash = hasher.hash_one((&premise.constraint, premise.reliance));
        Self(Some([(hash, Rc::new(premise))].into()))
    }
}

impl<Each: Into<Self>> FromIterator<Each> for Premises {
    fn from_iter<I: IntoIterator<Item = Each>>(sets: I) -> Self {
        sets.into_iter().fold(Self::default(), |all, each| all.and(&each.into()))
    }
}

impl From<&Self> for Premises {
    fn from(premises: &Self) -> Self {
        premises.clone()
    }
}

impl Premises {
    fn entries(&self) -> &[Entry] {
        self.0.as_deref().unwrap_or_default()
    }

    /// In an order that depends on nothing but the premises themselves.
    pub fn sorted(&self) -> Vec<&Rc<Premise>> {
        let mut all = Vec::from_iter(self.iter());
        all.sort_by_key(|&each| (each.reliance, &each.constraint));
        all
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &Rc<Premise>> {
        self.entries().iter().map(|entry| &entry.1)
    }

    pub fn values(&self) -> impl Iterator<Item = &Ratio> {
        self.iter().map(|premise| &premise.constraint.value)
    }

    pub fn filtered(&self, wanted: impl Fn(&Premise) -> bool) -> Self {
        Self(Some(self.entries().iter().filter(|entry| wanted(&entry.1)).cloned().collect()))
    }

    /// The constraints that say where the value is defined.
    pub fn definitions(&self) -> Vec<Constraint> {
        self.constraints(Reliance::Definition)
    }

    /// The constraints that the value relies on in this way.
    pub fn constraints(&self, reliance: Reliance) -> Vec<Constraint> {
        let relied = self.sorted().into_iter().filter(|each| each.reliance == reliance);
        relied.map(|each| each.constraint.clone()).collect()
    }

    pub fn and(&self, other: &Self) -> Self {
        let (own, others) = (self.entries(), other.entries());
        if own.is_empty() || std::ptr::eq(own, others) {
            return other.clone();
        }

        budget::spend(own.len() + others.len());
        let (mut merged, mut next) = (Vec::with_capacity(own.len() + others.len()), 0);
        for entry in others {
            let order = |own: &Entry| {
                own.0.cmp(&entry.0).then_with(|| match Rc::ptr_eq(&own.1, &entry.1) {
                    true => Ordering::Equal,
                    false => (&own.1.constraint, own.1.reliance)
                        .cmp(&(&entry.1.constraint, entry.1.reliance)),
                })
            };
            while own.get(next).is_some_and(|own| order(own).is_lt()) {
                merged.push(&own[next]);
                next += 1;
            }
            merged.extend(own.get(next).is_none_or(|own| order(own).is_ne()).then_some(entry));
        }
        merged.extend(&own[next..]);
        if merged.len() == own.len() {
            self.clone()
        } else {
            Self(Some(merged.into_iter().cloned().collect()))
        }
    }

    pub fn and_nonzero(&self, value: &Ratio, reliance: Reliance) -> Self {
        self.and(&Premise::nonzero(value, reliance).into())
    }
}

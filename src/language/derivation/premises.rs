//! What a result relied on. It travels with the result, since a `subst`, a later `solve` or an
//! export's caller can leave the domain in which it was found.

use super::Comparison;
use crate::algebra::{Constraint, Poly, Ratio, Signs, Substitution, Var, budget};
use crate::base::error::Error;
use crate::language::formula::Context;
use crate::language::syntax::Relation;
use std::collections::BTreeSet;
use std::rc::Rc;

/// What would become of the result without the premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reliance {
    /// It would be undefined.
    Definition,
    /// The conditions would have no solution, or many.
    Pivot,
    /// It would be another value: a limit or a plane took one branch.
    Branch,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Premise {
    pub constraint: Constraint,
    pub reliance: Reliance,
}

impl Premise {
    pub fn comparison(&self) -> Comparison {
        let Constraint { value, allowed } = &self.constraint;
        Comparison {
            left: value.clone().into(),
            relation: Relation::with_signs(*allowed),
            right: Ratio::zero().into(),
        }
    }

    pub fn text(&self, context: &Context) -> String {
        self.comparison().formula(|side| context.formula(side)).to_string()
    }

    pub fn is_proved(&self, context: &Context) -> bool {
        context.domain.proves(&self.constraint, &[], &context.symbols)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Premises(BTreeSet<Rc<Premise>>);

impl Premises {
    pub fn iter(&self) -> impl Iterator<Item = &Rc<Premise>> {
        self.0.iter()
    }

    pub fn values(&self) -> impl Iterator<Item = &Ratio> {
        self.iter().map(|premise| &premise.constraint.value)
    }

    pub fn extend(&mut self, other: &Self) {
        budget::spend(other.0.len());
        self.0.extend(other.0.iter().cloned());
    }

    pub fn retain(&mut self, wanted: impl Fn(&Premise) -> bool) {
        self.0.retain(|premise| wanted(premise));
    }

    pub fn without(mut self, unwanted: impl Fn(&Ratio) -> bool) -> Self {
        self.retain(|premise| !unwanted(&premise.constraint.value));
        self
    }

    /// A value that must not be zero is entered factor by factor. A number is taken to hold.
    pub fn add(&mut self, constraint: Constraint, reliance: Reliance, context: &Context) {
        if constraint.value.as_constant().is_some() {
            return;
        }

        if constraint.allowed != Signs::NOT_ZERO {
            self.0.insert(Rc::new(Premise { constraint, reliance }));
            return;
        }

        // As divisors, the factors are turned the way that a reader expects.
        let inverted: Ratio = constraint.value.reciprocal().expect("it is not a number");
        for (poly, power) in context.oriented(&inverted).factors {
            let reliance = if power < 0 { reliance } else { Reliance::Definition };
            self.0.insert(Rc::new(Premise {
                constraint: Constraint::new(poly.into(), Signs::NOT_ZERO),
                reliance,
            }));
        }
    }

    pub fn add_nonzero(&mut self, value: &Ratio, reliance: Reliance, context: &Context) {
        self.add(Constraint::new(value.clone(), Signs::NOT_ZERO), reliance, context);
    }

    /// Each premise after `change`, which gives `None` where it is left alone. The error is a
    /// premise that no longer holds anywhere.
    fn carried(
        &self,
        context: &mut Context,
        change: impl Fn(&Premise, &mut Context) -> Option<Option<Constraint>>,
    ) -> Result<Self, Rc<Premise>> {
        let mut carried = Self::default();
        for premise in self.iter() {
            match change(premise, context) {
                None => {
                    carried.0.insert(Rc::clone(premise));
                }
                Some(Some(new)) if !fails_throughout(&new, context) => {
                    carried.add(new, premise.reliance, context)
                }
                Some(_) => return Err(Rc::clone(premise)),
            }
        }
        Ok(carried)
    }

    pub fn substituted(
        &self,
        changes: &Substitution,
        context: &mut Context,
    ) -> Result<Self, Rc<Premise>> {
        self.carried(context, |Premise { constraint, .. }, Context { symbols, .. }| {
            if !symbols.free_in([&constraint.value]).iter().any(|var| changes.contains_key(var)) {
                return None;
            }
            Some(
                symbols
                    .substitute(&constraint.value, changes)
                    .map(|value| Constraint::new(value, constraint.allowed)),
            )
        })
    }

    /// With a variable negated on the way to a limit, where the domain has no say.
    pub fn mirrored(&self, mirror: &Substitution, context: &mut Context) -> Self {
        let turn = |premise: &Rc<Premise>| {
            let value = context
                .symbols
                .substitute(&premise.constraint.value, mirror)
                .expect("a mirror image is defined");
            Rc::new(Premise {
                constraint: Constraint::new(value, premise.constraint.allowed),
                ..**premise
            })
        };
        Self(self.iter().map(turn).collect())
    }

    /// What makes each premise hold for every large enough `var`: the sign of its leading terms.
    pub fn eventually(&self, var: Var, context: &mut Context) -> Result<Self, Error> {
        let carried =
            self.carried(context, |Premise { constraint, reliance }, Context { symbols, .. }| {
                if !symbols.free_in([&constraint.value]).contains(&var) {
                    return None;
                }
                let value =
                    symbols.release(&constraint.value, |held| symbols.beneath(held).contains(&var));
                let Some(value) = value.filter(|value| !symbols.hides(value, var)) else {
                    // The limit itself has shown that the value stays defined.
                    return Some(
                        (*reliance == Reliance::Definition)
                            .then(|| Constraint::new(Ratio::one(), Signs::ANY)),
                    );
                };

                let lead = |poly: &Poly| poly.coefficient(var, poly.degree(var));
                let strict = constraint.allowed & Signs::NOT_ZERO;
                Some(
                    Ratio::new(&lead(value.numerator()), &lead(value.denominator()))
                        .map(|lead| Constraint::new(lead, strict)),
                )
            });

        carried.map_err(|premise| {
            Error::refuted(format!(
                "this value relies on {}, which is not shown to last as `{}` grows without bound",
                premise.text(context),
                context.name(var)
            ))
            .hint("take the limit first, and then solve or normalise")
        })
    }
}

fn fails_throughout(constraint: &Constraint, Context { domain, symbols, .. }: &Context) -> bool {
    match constraint.allowed {
        Signs::NOT_ZERO => domain.seems_zero(&constraint.value, symbols),
        allowed => {
            domain.proves(&Constraint::new(constraint.value.clone(), !allowed), &[], symbols)
        }
    }
}

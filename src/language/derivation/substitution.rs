//! Puts values in place of symbols: in both forms of a value, and in its premises.

use super::Comparison;
use crate::algebra::written::{Memo, Written};
use crate::algebra::{
    Constraint, Kind, Premise, Premises, Quantity, Reliance, Scalar, Signs, Substitution, Symbol,
    Var,
};
use crate::base::error::Error;
use crate::language::formula::Context;
use foldhash::HashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Values for free variables, all put in at once.
#[derive(Default)]
pub struct Changes {
    pub exact: Substitution,
    written: BTreeMap<Var, Written>,
    premises: BTreeMap<Var, Premises>,
    forms: Memo<Written>,
    /// What each premise has become, by its address. `None` if it is broken.
    carried: HashMap<*const Premise, (Rc<Premise>, Option<Premises>)>,
    /// The premises that the new values are proved to break, in their old terms.
    pub broken: Vec<Rc<Premise>>,
}

impl FromIterator<(Var, Scalar)> for Changes {
    fn from_iter<I: IntoIterator<Item = (Var, Scalar)>>(values: I) -> Self {
        let mut changes = Self::default();
        for (var, Scalar { exact, written, premises }) in values {
            changes.exact.insert(var, exact);
            changes.written.insert(var, written);
            changes.premises.insert(var, premises);
        }
        changes
    }
}

impl Changes {
    /// A broken premise is left out of the result, and the caller decides what it means.
    pub fn apply(&mut self, value: &Quantity, context: &mut Context) -> Result<Quantity, Error> {
        context.substitute_operations(value.entries(), &self.exact);
        value.try_each(|entry| self.scalar(entry, context))
    }

    fn scalar(&mut self, entry: &Scalar, context: &mut Context) -> Result<Scalar, Error> {
        let undefined = |context: &Context| {
            Error::refuted(format!(
                "the substitution leaves `{}` undefined",
                context.formula(&entry.exact)
            ))
            .hint("it makes a denominator zero, or takes a function out of its range")
        };
        let exact = context
            .symbols
            .substitute(&entry.exact, &self.exact)
            .ok_or_else(|| undefined(context))?;
        context.require_nonzero(&exact.denominator().clone().into(), || undefined(context))?;

        let (mut premises, lost) = self.carry(&entry.premises, context);
        for premise in &lost {
            premises =
                premises.and(&self.as_a_limit(premise, entry, context).ok_or_else(|| {
                    let error = Error::refuted("the substitution leaves this value undefined");
                    match context.premise_text(premise) {
                        needed if needed.is_empty() => error.hint("it lands on a pole of `tan`"),
                        needed => error.hint(format!("as written, it needs {needed}")),
                    }
                })?);
        }
        let has_value_as_written = lost.is_empty();

        let replaced = context.symbols.free_in(entry.premises.values().chain([&entry.exact]));
        let brought = replaced.iter().filter_map(|var| self.premises.get(var));
        let premises = premises.and(&brought.collect());

        let written = || {
            has_value_as_written
                .then(|| entry.written.substitute(&self.written, &context.symbols, &mut self.forms))
        };
        Ok(Scalar::new(exact, written, premises))
    }

    /// Where the new values make a factor of a cancelled divisor zero, the reduced quotient gives
    /// the limit. These are the premises of that limit. `None` if they are broken too.
    fn as_a_limit(
        &mut self,
        lost: &Premise,
        entry: &Scalar,
        context: &mut Context,
    ) -> Option<Premises> {
        let symbols = &mut context.symbols;
        let has_a_kink = |symbol: &Symbol| matches!(symbol, Symbol::Apply(function, ..) if !function.rules().kind.is_smooth_at_zero());
        let mut needed: Vec<Premise> = Vec::new();
        for (factor, _) in symbols.factor(&lost.constraint.value).factors {
            if !symbols.substitute(&factor.clone().into(), &self.exact)?.is_zero() {
                needed.push(Premise::nonzero(&factor.into(), Reliance::Definition));
            } else if factor.terms().len() > 1
                && symbols
                    .all_in([&factor.into()])
                    .into_iter()
                    .any(|var| has_a_kink(symbols.get(var)))
            {
                // Like `sign(x) - 1`, it may be zero all around the point.
                return None;
            }
        }

        // At the jump of a `sign`, a value need not be its own limit.
        for var in symbols.all_in([&entry.exact]) {
            if let Symbol::Apply(function, argument) = symbols.get(var)
                && function.rules().kind == Kind::Step
                && symbols.beneath(var).iter().any(|free| self.exact.contains_key(free))
            {
                needed.push(Premise::nonzero(argument, Reliance::Method));
            }
        }
        let is_divisor = lost.constraint.allowed == Signs::NOT_ZERO;
        is_divisor.then(|| needed.iter().map(|premise| self.premise(premise, context)).collect())?
    }

    /// The premises with the new values in them, and the broken ones without which there is no value.
    pub fn carry(
        &mut self,
        premises: &Premises,
        context: &mut Context,
    ) -> (Premises, Vec<Rc<Premise>>) {
        let (mut carried, mut lost) = (Premises::default(), Vec::new());
        for premise in premises.sorted() {
            if !self.carried.contains_key(&Rc::as_ptr(premise)) {
                let new = self.premise(premise, context);
                self.broken.extend(new.is_none().then(|| Rc::clone(premise)));
                self.carried.insert(Rc::as_ptr(premise), (Rc::clone(premise), new));
            }
            match &self.carried[&Rc::as_ptr(premise)].1 {
                Some(new) => carried = carried.and(new),
                None => lost
                    .extend((premise.reliance == Reliance::Definition).then(|| Rc::clone(premise))),
            }
        }
        (carried, lost)
    }

    /// What was assumed of the old symbols, in terms of their new values, unless that is
    /// assumed already.
    pub fn brought(&mut self, assumed: &Premises, context: &mut Context) -> Premises {
        let is_met = |premise: &Premise, context: &Context| {
            context.domain.proves(&premise.constraint, &[], &context.symbols)
                || context.allows_either_order(premise)
        };
        self.carry(assumed, context).0.filtered(|premise| !is_met(premise, context))
    }

    /// `None` if it is proved to hold nowhere.
    fn premise(&mut self, premise: &Premise, context: &mut Context) -> Option<Premises> {
        let Constraint { value, allowed } = &premise.constraint;
        let symbols = &mut context.symbols;
        if !symbols.free_in([value]).iter().any(|var| self.exact.contains_key(var)) {
            return Some(premise.clone().into());
        }

        let new = Constraint::new(symbols.substitute(value, &self.exact)?, *allowed);
        let mut side = |side: &Scalar| {
            let exact = symbols.substitute(&side.exact, &self.exact)?;
            let written = || Some(side.written.substitute(&self.written, symbols, &mut self.forms));
            Some(Scalar::new(exact, written, Premises::default()))
        };
        let sides =
            premise.sides.as_ref().and_then(|[left, right]| Some([side(left)?, side(right)?]));
        context.substitute_operations(std::slice::from_ref(value), &self.exact);
        (!context.fails_throughout(&new))
            .then(|| Premise { constraint: new, sides, ..*premise }.into())
    }
}

impl Context {
    pub fn fails_throughout(&self, Constraint { value, allowed }: &Constraint) -> bool {
        match *allowed {
            Signs::ANY => false,
            Signs::NOT_ZERO => self.domain.is_zero(value, &self.symbols),
            _ => self.domain.proves(&Constraint::new(value.clone(), !*allowed), &[], &self.symbols),
        }
    }

    /// What these assumptions say of some symbols alone.
    pub fn assumed_of(&self, own: &BTreeSet<Var>, assumptions: &[Comparison]) -> Premises {
        let stated = assumptions.iter().map(|each| {
            let sides = Some([each.left.clone(), each.right.clone()]);
            Premise { constraint: each.constraint(), reliance: Reliance::Assumption, sides }
        });
        let stated = Vec::from_iter(stated);
        let domain = self.domain.instead(stated.iter().map(|each| each.constraint.clone()));
        let implied = domain.implied_on(own, &self.symbols).into_iter();
        let implied =
            implied.map(|each| Premise::new(each.value, each.allowed, Reliance::Assumption));
        let applies =
            |each: &Premise| self.symbols.free_in([&each.constraint.value]).is_subset(own);
        stated.into_iter().chain(implied).filter(applies).collect()
    }

    /// Whether the premise orders two values of which the assumptions say only that they differ.
    /// Their author has then allowed both orders, as for a mirrored view.
    fn allows_either_order(&self, premise: &Premise) -> bool {
        let Constraint { value, allowed } = &premise.constraint;
        let has_two_sides = premise
            .sides
            .iter()
            .flatten()
            .filter(|side| side.exact.as_constant().is_none())
            .count()
            == 2;
        let is_alike = |assumed: &Constraint| {
            let scale =
                || value.over(&assumed.value).map(|scale| self.domain.signs(&scale, &self.symbols));
            assumed.allowed == Signs::NOT_ZERO
                && matches!(scale(), Some(Signs::POSITIVE | Signs::NEGATIVE))
        };
        has_two_sides
            && !allowed.allows(Signs::ZERO)
            && self.domain.constraints().iter().any(is_alike)
    }
}

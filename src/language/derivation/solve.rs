//! Solves conditions, and puts the solution back to confirm it.

use super::check::prove;
use super::claim::{Claim, Form};
use super::premises::{Premise, Premises, Reliance};
use super::system::System;
use crate::algebra::linear::{self, Equation, Failure, Solution};
use crate::algebra::written::{self, Affine, Written};
use crate::algebra::{Changes, Ratio, Scalar, Value, Var};
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::{count, list, quoted_list};
use crate::language::formula::Context;
use crate::language::syntax::Role;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Debug)]
pub struct Solved {
    pub unknowns: Vec<Var>,
    pub equations: Vec<Equation>,
    /// The free variables whose coefficients were matched.
    pub matched: BTreeSet<Var>,
    pub solution: Solution,
    /// For each elimination, the factors of its pivot that may be zero and that no earlier one
    /// named.
    pub divisors: Vec<Vec<Ratio>>,
    /// One of those divisors cancels, so the solution holds where it is zero too.
    pub has_detour: bool,
    /// The solution holds only where these do.
    pub provisos: Vec<Rc<Premise>>,
    /// The matrices that held the unknowns, with the solution in them.
    pub completed: Vec<(String, Value)>,
}

pub struct Outcome {
    pub solved: Solved,
    pub values: Changes,
    pub premises: Premises,
    /// The conditions, with the solution in them.
    pub met: Vec<Rc<Claim>>,
}

pub fn solve(
    unknowns: Vec<Var>,
    conditions: &[Rc<Claim>],
    place: &Place,
    context: &mut Context,
) -> Result<Outcome, Error> {
    let System { equations, origins, written, matched, mut premises } =
        System::new(conditions, &unknowns, context)?;
    let solution: Solution =
        linear::solve(&equations, &unknowns, &context.domain, &context.symbols).map_err(
            |failure| match failure {
                Failure::Conflict { equations, residue } => conflict(
                    equations.iter().map(|&index| &origins[index]).collect(),
                    &residue,
                    context,
                ),
                Failure::Undetermined { free, dependent } => {
                    undetermined(&free, &dependent, context).at(place.clone())
                }
            },
        )?;

    if let Some(step) = solution
        .eliminations
        .iter()
        .find(|step| context.domain.seems_zero(&step.pivot, &context.symbols))
    {
        return Err(Error::refuted(format!(
            "`{}` is not solved: its coefficient seems to be zero",
            context.name(step.unknown)
        ))
        .at(origins[step.equation].place.clone())
        .note(format!("`{}` is zero at every sample", context.formula(&step.pivot)))
        .hint("add a condition that fixes it"));
    }

    if solution.eliminations.is_empty()
        && !unknowns.is_empty()
        && context.domain.seems_zero(&solution.determinant, &context.symbols)
    {
        return Err(Error::refuted(
            "the conditions are not solved: their determinant is zero at every sample",
        )
        .hint("add an independent condition"));
    }

    premises = carry(&premises, &solution.values, context)?;
    premises.add_nonzero(&solution.determinant, Reliance::Pivot, context);
    let divisors: Vec<Vec<Ratio>> = doubtful_divisors(&solution, context);

    // A route that divides by more than the solution needs is no formula for it.
    let is_needed = |divisor: &Ratio| premises.values().any(|value| value == divisor);
    let has_detour = !divisors.iter().flatten().all(is_needed);
    let route =
        if has_detour { None } else { Affine::solve(written, &equations, &solution.eliminations) };
    let values: Changes = both_forms(&solution, route.unwrap_or_default());

    let mut met: Vec<Rc<Claim>> = Vec::new();
    for condition in conditions {
        met.push(Rc::new(confirm(condition, &values, &mut premises, context)?));
    }

    let solved = Solved {
        unknowns,
        equations,
        matched,
        solution,
        divisors,
        has_detour,
        provisos: Vec::new(),
        completed: Vec::new(),
    };
    Ok(Outcome { solved, values, premises, met })
}

/// The premises of earlier results, with this solution in them.
pub fn carry(
    premises: &Premises,
    values: &BTreeMap<Var, Ratio>,
    context: &mut Context,
) -> Result<Premises, Error> {
    premises.substituted(values, context).map_err(|premise| {
        Error::refuted(format!(
            "no solution: a condition or an earlier step needs {}",
            premise.text(context)
        ))
        .note("the only values that meet these conditions break that")
        .hint("solve for all the unknowns together, or relax a condition")
    })
}

fn doubtful_divisors(solution: &Solution, context: &Context) -> Vec<Vec<Ratio>> {
    let mut named: BTreeSet<Ratio> = BTreeSet::new();
    let of_step = |step: &linear::Elimination| {
        let mut factors = Premises::default();
        factors.add_nonzero(&step.pivot.numerator().clone().into(), Reliance::Pivot, context);
        let new = factors.iter().filter(|factor| named.insert(factor.constraint.value.clone()));
        new.filter(|factor| !factor.is_proved(context))
            .map(|factor| factor.constraint.value.clone())
            .collect()
    };
    solution.eliminations.iter().map(of_step).collect()
}

/// An unknown that is read off one condition is as its author wrote it. Any other has two forms, of
/// which lowering takes the better.
fn both_forms(solution: &Solution, mut route: BTreeMap<Var, Written>) -> Changes {
    let is_read_off = solution.eliminations.iter().all(|step| step.rewritten.is_empty());
    let scalar = |(&var, exact): (&Var, &Ratio)| {
        let canonical = Written::canonical(exact);
        let written = match route.remove(&var) {
            _ if exact.as_constant().is_some() => canonical,
            Some(route) if is_read_off => route,
            Some(route) => Written::new(written::Form::Solved(canonical, route)),
            None => canonical,
        };
        (var, Scalar { exact: exact.clone(), written })
    };
    solution.values.iter().map(scalar).collect()
}

/// Proves a condition with the solution in it, and notes what that took.
fn confirm(
    condition: &Claim,
    values: &Changes,
    premises: &mut Premises,
    context: &mut Context,
) -> Result<Claim, Error> {
    let form = condition
        .form
        .substituted(values, context)
        .map_err(|error| error.at(condition.place.clone()))?;
    let claim = Claim { form, premises: Premises::default(), ..condition.clone() };
    if let Form::Maps(image) = &claim.form {
        if context.domain.seems_zero(image.last(), &context.symbols) {
            return Err(Error::refuted(format!("{} has no solution", claim.title()))
                .label(claim.place.clone(), "the only candidate makes the last component zero")
                .hint(
                    "that sends the point to infinity; fix one entry of the last row, or \
                     relax a condition",
                ));
        }
        let mut last = Premises::default();
        last.add_nonzero(image.last(), Reliance::Pivot, context);
        premises.extend(&last.without(|value| context.has_role(value, Role::Var)));
    }

    prove(&claim, context)?;

    // A condition that is met only on the domain ties the solution to the assumptions behind that.
    let everywhere = context.domain.instead([]);
    for part in claim.form.parts() {
        let difference: Ratio = part.comparison.constraint().value;
        if !everywhere.is_zero(&difference, &context.symbols) {
            let assumptions = context.domain.assumptions_on(&difference, &context.symbols);
            for assumption in
                assumptions.iter().filter(|each| !context.has_role(&each.value, Role::Var))
            {
                premises.add(assumption.clone(), Reliance::Branch, context);
            }
        }
    }
    Ok(claim)
}

fn conflict(mut conditions: Vec<&Rc<Claim>>, residue: &Ratio, context: &Context) -> Error {
    conditions.dedup_by(|a, b| Rc::ptr_eq(a, b));
    let message = match conditions[..] {
        [only] => format!("no solution: {} cannot be met", only.title()),
        _ => format!(
            "no solution: {} conflict",
            list(conditions.iter().map(|condition| condition.title()))
        ),
    };

    let mut error = conditions
        .iter()
        .fold(Error::refuted(message), |error, condition| error.label(condition.place.clone(), ""));
    let values = conditions
        .iter()
        .flat_map(|condition| condition.form.values())
        .flat_map(|value| value.entries());
    let free: Vec<&str> = context
        .symbols
        .free_in(values)
        .into_iter()
        .filter(|&var| context.role(var) == Some(Role::Var))
        .map(|var| context.name(var))
        .collect();

    if !free.is_empty() {
        error =
            error.note(format!("a condition must hold for every value of {}", quoted_list(free)));
    }

    let needed = context.formula(&Ratio::from(residue.numerator().clone().with_positive_lead()));
    error = error.note(format!("the equations reduce to {needed} = 0"));
    error.hint(match conditions.len() {
        _ if context.has_role(residue, Role::Unknown) => {
            "that still holds an unknown; add it to the `solve`"
        }
        1 => "leave a coordinate free with `_`, ask it of fewer points, or add an unknown",
        _ => "drop or relax one of them, or add an unknown",
    })
}

fn undetermined(free: &[Var], dependent: &[Var], context: &Context) -> Error {
    let names = |vars: &[Var]| quoted_list(vars.iter().map(|&var| context.name(var)));
    let error =
        Error::refuted(format!("no unique solution: the conditions leave {} free", names(free)))
            .hint(format!(
                "add {}, or give {} a value",
                count(free.len(), "independent equation"),
                names(free)
            ));
    if dependent.is_empty() {
        error
    } else {
        error.note(format!("{} would follow from the choice", names(dependent)))
    }
}

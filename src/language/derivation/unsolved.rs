//! The messages for conditions that have no solution, or many.

use super::claim::{Claim, Form};
use super::counterexample::coordinates;
use crate::algebra::linear::{Equation, consequence};
use crate::algebra::{Constraint, Found, Premise, Premises, Ratio, Reliance, Signs, Var};
use crate::base::error::Error;
use crate::base::wording::{count, list, quoted_list};
use crate::language::formula::Context;
use crate::language::syntax::Role;
use std::collections::BTreeMap;
use std::rc::Rc;

/// For a candidate that is proved to break a premise. Where a pivot is zero there may be others.
pub fn broken(
    premise: &Premise,
    conditions: &[Rc<Claim>],
    is_the_only_candidate: bool,
    context: &Context,
) -> Error {
    let none = if is_the_only_candidate { "no solution" } else { "no solution in general" };
    let at_infinity = conditions.iter().find(|condition| {
        matches!(&condition.form, Form::Maps(image) if Premise::nonzero(image.last(), premise.reliance).constraint == premise.constraint)
    });
    if let Some(claim) = at_infinity {
        return Error::refuted(format!("{} has {none}", claim.title()))
            .label(claim.place.clone(), "the only candidate makes the last component zero")
            .hint("that sends the point to infinity; fix one entry of the last row, or relax a condition");
    }
    Error::refuted(format!(
        "{none}: a condition or an earlier step needs {}",
        context.premise_text(premise)
    ))
    .note("the only values that meet these conditions break that")
    .hint("solve for all the unknowns together, or relax a condition")
}

/// For equations that add up, with these multipliers, to one that has no unknown left. They
/// follow from the conditions only if the coefficients that were matched are sure to be independent.
pub fn conflict(
    multipliers: &BTreeMap<usize, Ratio>,
    equations: &[Equation],
    origins: &[Rc<Claim>],
    is_matching_sure: bool,
    context: &Context,
) -> Error {
    let mut conditions = Vec::from_iter(multipliers.keys().map(|&index| &origins[index]));
    conditions.dedup_by(|a, b| Rc::ptr_eq(a, b));
    let titles = list(conditions.iter().map(|condition| condition.title()));
    let fault =
        format!("{titles} {}", if conditions.len() == 1 { "cannot be met" } else { "conflict" });

    // The conditions ask nothing of the params at which they have no value.
    let definitions =
        conditions.iter().flat_map(|condition| condition.form.premises().definitions());
    let of_params = |each: &Constraint| {
        [Role::Var, Role::Unknown].iter().all(|&role| !context.has_role(&each.value, role))
    };
    let (domain, symbols) =
        (context.domain.narrowed(definitions.filter(of_params)), &context.symbols);

    // An example must also be an input that the calls in the conditions take.
    let brought: Premises = conditions.iter().map(|condition| condition.form.premises()).collect();
    let assumed = brought.constraints(Reliance::Assumption).into_iter().filter(of_params);

    // The checker adds the equations up again, so any solution makes this zero.
    let zero = consequence(equations, multipliers);
    let residue = &Ratio::from(zero.poly().clone().with_positive_lead());
    let nonzero = [Constraint::new(residue.clone(), Signs::NOT_ZERO)];
    // An unknown stays in it where a multiplier was dropped as zero, and then it shows nothing.
    let is_left = |var: &Var| equations.iter().any(|each| each.coefficients.contains_key(var));
    let is_sure = is_matching_sure && !residue.vars().iter().any(is_left);
    let message = if is_sure && domain.is_nonzero(residue, symbols) {
        format!("no solution: {fault}")
    } else if is_sure
        && let Found::Exactly(point) = domain.narrowed(assumed).find_point(&nonzero, symbols)
    {
        let place = coordinates(&point, context).map(|place| format!(" at {place}"));
        format!("no solution in general: {fault}{}", place.unwrap_or_default())
    } else {
        format!("frusta cannot tell whether {titles} can be met")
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

    let has_vars: bool = !free.is_empty();
    if has_vars {
        error =
            error.note(format!("a condition must hold for every value of {}", quoted_list(free)));
    }

    error = error.note(format!("the equations reduce to {} = 0", context.formula(residue)));
    error.hint(match conditions.len() {
        _ if context.has_role(residue, Role::Unknown) => {
            "that still holds an unknown; add it to the `solve`"
        }
        _ if has_vars => {
            "if the solution should depend on a `var`, make that a `param`; or else leave a \
             coordinate free with `_`, ask it of fewer points, or add an unknown"
        }
        1 => "leave a coordinate free with `_`, ask it of fewer points, or add an unknown",
        _ => "drop or relax one of them, or add an unknown",
    })
}

pub fn undetermined(free: &[Var], dependent: &[Var], context: &Context) -> Error {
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

//! Solves conditions, and puts the solution back to confirm it.

use super::Comparison;
use super::check::prove;
use super::claim::{Claim, Form};
use super::substitution::Changes;
use super::system::System;
use super::unsolved::{broken, conflict, undetermined};
use crate::algebra::linear::{self, Equation, Failure, Solution};
use crate::algebra::written::{self, Affine, Memo, Written};
use crate::algebra::{Premise, Premises, Ratio, Reliance, Scalar, Signs, Value, Vanishing, Var};
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::quoted_list;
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
    pub provisos: Vec<Comparison>,
    /// The bindings of the matrices that held the unknowns, with the solution in them.
    pub completed: Vec<(usize, Value)>,
}

pub struct Outcome {
    pub solved: Solved,
    pub values: Changes,
    pub premises: Premises,
    /// The conditions, with the solution in them.
    pub met: Vec<Rc<Claim>>,
    pub warning: Option<Error>,
}

pub fn solve(
    unknowns: Vec<Var>,
    conditions: &[Rc<Claim>],
    place: &Place,
    context: &mut Context,
) -> Result<Outcome, Error> {
    let System { equations, origins, written, matched, premises, special } =
        System::new(conditions, &unknowns, context)?;
    let solution = linear::solve(&equations, &unknowns, &context.domain, &context.symbols)
        .map_err(|failure| match failure {
            Failure::Conflict { multipliers } => {
                conflict(&multipliers, &equations, &origins, special.is_empty(), context)
            }
            Failure::Undetermined { free, dependent } => {
                undetermined(&free, &dependent, context).at(place.clone())
            }
        })?;

    let pivots =
        solution.eliminations.iter().map(|step| &step.pivot).chain([&solution.determinant]);
    for pivot in pivots {
        if context.domain.vanishing(pivot, &context.symbols) != Vanishing::No {
            return Err(Error::refuted(
                "frusta cannot tell whether these conditions have one solution",
            )
            .note(format!(
                "solving divides by `{}`, which is zero or nearly zero at every sample",
                context.formula(pivot)
            ))
            .hint("add an independent condition"));
        }
    }

    let mut exact: Changes =
        solution.values.iter().map(|(&var, value)| (var, value.clone().into())).collect();
    let carried: Premises = of_params(&exact.carry(&premises, context).0, context);
    let mut premises: Premises = carried.and_nonzero(&solution.determinant, Reliance::Method);
    let is_the_only_candidate =
        || context.domain.is_nonzero(&solution.determinant, &context.symbols);
    if let Some(premise) = exact.broken.iter().find(|each| each.reliance != Reliance::Assumption) {
        return Err(broken(premise, conditions, is_the_only_candidate(), context));
    }

    // A route that divides by more than the solution needs is no formula for it.
    let divisors = doubtful_divisors(&solution, &carried, context);
    let needed = Vec::from_iter(premises.iter().flat_map(|premise| context.comparisons(premise)));
    let has_detour = !divisors
        .iter()
        .flatten()
        .all(|divisor| needed.iter().any(|each| each.left.exact == *divisor));
    let values = if !has_detour && !solution.eliminations.is_empty() {
        let is_read_off = solution.eliminations.iter().all(|step| step.rewritten.is_empty());
        let route = Affine::by_elimination(written, &solution.eliminations);
        both_forms(&solution, route.unwrap_or_default(), is_read_off)
    } else if let Some((route, determinants)) = by_cramer(written, &solution, context) {
        premises = carried.and(&determinants);
        both_forms(&solution, route, true)
    } else {
        both_forms(&solution, BTreeMap::new(), false)
    };

    let mut changes: Changes = values.iter().cloned().collect();
    let mut met: Vec<Rc<Claim>> = Vec::new();
    for condition in conditions {
        met.push(Rc::new(confirm(condition, &mut changes, &mut premises, context)?));
    }
    let values = values.into_iter().map(|(var, value)| (var, value.provided(&premises))).collect();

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
    let warning = (!special.is_empty()).then(|| {
        let names = quoted_list(special.iter().map(|&var| context.name(var)));
        Error::refuted(format!("for special values of {names} there may be other solutions too"))
            .at(place.clone())
            .hint("matching coefficients takes the terms in a `var` to be independent")
    });
    Ok(Outcome { solved, values, premises, met, warning })
}

/// A solution holds for every value of the vars, so it keeps only what a premise says of the other
/// symbols.
fn of_params(premises: &Premises, context: &Context) -> Premises {
    let varies = |premise: &Premise| context.has_role(&premise.constraint.value, Role::Var);
    let factors = premises.iter().filter(|premise| varies(premise)).flat_map(|premise| {
        let each = context.comparisons(premise).into_iter().map(|each| each.constraint());
        each.map(|each| Premise::new(each.value, each.allowed, premise.reliance))
    });
    premises.and(&factors.collect()).filtered(|premise| !varies(premise))
}

fn doubtful_divisors(
    solution: &Solution,
    carried: &Premises,
    context: &Context,
) -> Vec<Vec<Ratio>> {
    // The page has already stated what the calls in the conditions assume.
    let domain = context.domain.narrowed(carried.constraints(Reliance::Assumption));
    let mut named: BTreeSet<Ratio> = BTreeSet::new();
    let of_step = |step: &linear::Elimination| {
        let factors = context.comparisons(&Premise::nonzero(&step.pivot, Reliance::Method));
        let new = factors
            .into_iter()
            .map(|each| each.left.exact)
            .filter(|factor| named.insert(factor.clone()));
        new.filter(|factor| !domain.is_nonzero(factor, &context.symbols)).collect()
    };
    solution.eliminations.iter().map(of_step).collect()
}

/// The solution by Cramer's rule on the conditions as written, and that its determinants are not
/// zero. Code then tests those as it computes them.
///
/// `None` unless multiplying out would break up sums, such as a triangle's edges. That gives a
/// determinant more terms than it has products. Otherwise the reduced form is the simpler one.
fn by_cramer(
    mut rows: Vec<Option<Affine>>,
    solution: &Solution,
    context: &mut Context,
) -> Option<(BTreeMap<Var, Written>, Premises)> {
    if !solution.eliminations.is_empty() {
        rows = solution.eliminations.iter().map(|step| rows[step.equation].take()).collect();
    }
    let (route, determinants) = Affine::by_cramer(rows.into_iter().collect::<Option<_>>()?)?;
    let (mut memo, mut premises, mut keeps_sums) = (Memo::default(), Premises::default(), false);
    for (size, written) in determinants {
        let exact: Ratio = written.exact(&mut context.symbols, &mut memo)?;
        keeps_sums |= exact.numerator().terms().len() > (1..=size).product::<usize>();
        let determinant = Scalar::new(exact, || Some(written), Premises::default());
        let nonzero = Premise::in_range(&determinant, Signs::NOT_ZERO);
        premises = premises.and(&Premise { reliance: Reliance::Method, ..nonzero }.into());
    }
    keeps_sums.then_some((route, premises))
}

/// An unknown that is read off one condition, or found by Cramer's rule, is as its author wrote
/// it. Any other has two forms, of which lowering takes the better.
fn both_forms(
    solution: &Solution,
    mut route: BTreeMap<Var, Written>,
    is_as_written: bool,
) -> Vec<(Var, Scalar)> {
    let scalar = |(&var, exact): (&Var, &Ratio)| {
        let canonical = Written::canonical(exact);
        let written = match route.remove(&var) {
            Some(route) if is_as_written => route,
            Some(route) => Written::new(written::Form::Solved(canonical, route)),
            None => canonical,
        };
        (var, Scalar::new(exact.clone(), || Some(written), Premises::default()))
    };
    solution.values.iter().map(scalar).collect()
}

/// Proves a condition with the solution in it, and notes what that took.
fn confirm(
    condition: &Claim,
    values: &mut Changes,
    premises: &mut Premises,
    context: &mut Context,
) -> Result<Claim, Error> {
    let form = condition
        .form
        .substituted(values, context)
        .map_err(|error| error.at(condition.place.clone()))?;
    let mut claim = Claim { form, ..condition.clone() };
    if let Form::Maps(image) = &claim.form {
        let last = Premise::nonzero(image.last(), Reliance::Method).into();
        *premises = premises.and(&of_params(&last, context));
    }
    prove(&mut claim, context)?;

    // A condition that is met only on the domain ties the solution to the assumptions behind that.
    let (Context { domain, symbols, .. }, everywhere) = (&*context, context.domain.instead([]));
    for part in claim.form.parts() {
        let difference = part.comparison.constraint().value;
        if !everywhere.is_zero(&difference, symbols) {
            let assumptions = domain.assumptions_on(&difference, symbols);
            let mut params = symbols.free_in(assumptions.iter().map(|each| &each.value));
            params.retain(|&var| context.role(var) != Some(Role::Var));
            let relied = assumptions.iter().cloned().chain(domain.implied_on(&params, symbols));
            let relied =
                relied.map(|each| Premise::new(each.value, each.allowed, Reliance::Branch));
            *premises = premises.and(&of_params(&relied.collect(), context));
        }
    }
    Ok(claim)
}

//! Turns conditions into a linear system, solves it, and puts the solution back to confirm it.

use super::check::prove;
use super::claim::{Claim, Form};
use crate::algebra::linear::{self, Equation, Failure, Solution};
use crate::algebra::{Monomial, Poly, Ratio, Value, Var, common_factor};
use crate::error::Error;
use crate::formula::Context;
use crate::source::Place;
use crate::syntax::Role;
use crate::wording::{count, list, quoted_list};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Debug)]
pub struct Solved {
    pub unknowns: Vec<Var>,
    pub equations: Vec<Equation>,

    /// The free variables whose coefficients were matched.
    pub matched: BTreeSet<Var>,
    pub solution: Solution,
    /// The solution holds only where these are not zero.
    pub provisos: Vec<Ratio>,
    /// The matrices that held the unknowns, with the solution in them.
    pub completed: Vec<(String, Value)>,
}

/// Also returns the conditions with the solution in them.
pub fn solve(
    unknowns: Vec<Var>,
    conditions: &[Rc<Claim>],
    place: &Place,
    context: &mut Context,
) -> Result<(Solved, Vec<Rc<Claim>>), Error> {
    let (mut equations, mut origins): (Vec<Equation>, Vec<Rc<Claim>>) = (Vec::new(), Vec::new());
    let mut matched: BTreeSet<Var> = BTreeSet::new();
    let sought: BTreeSet<Var> = unknowns.iter().copied().collect();
    for condition in conditions {
        for part in condition.form.parts() {
            let difference: Ratio = part.comparison.constraint().value;
            let difference: Ratio =
                context.symbols.release(&difference, |var| context.involves(var, Role::Var)).unwrap_or(difference);
            require_linear(&difference, &sought, context).map_err(|error| error.at(condition.place.clone()))?;
            matched.extend(
                context.symbols.free_in([&difference]).into_iter().filter(|&var| context.role(var) == Some(Role::Var)),
            );
            for poly in difference.numerator().collect(|var| context.involves(var, Role::Var)).values().rev() {
                let equation: Equation = equation(poly, &sought, context);
                crate::algebra::budget::spend(equations.len() / 16);
                if !equations.contains(&equation) {
                    equations.push(equation);
                    origins.push(Rc::clone(condition));
                }
            }
        }
    }
    let solution: Solution =
        linear::solve(&equations, &unknowns, &context.domain, &context.symbols).map_err(|failure| match failure {
            Failure::Conflict { equations, residue } => {
                conflict(equations.iter().map(|&index| &origins[index]).collect(), &residue, context)
            }
            Failure::Undetermined { free, dependent } => undetermined(&free, &dependent, context).at(place.clone()),
        })?;
    let determinant: Ratio = solution.eliminations.iter().fold(Ratio::one(), |product, step| &product * &step.pivot);
    let mut provisos: Vec<Ratio> = Vec::new();
    add_provisos(&determinant, &mut provisos, context);
    let mut met: Vec<Rc<Claim>> = Vec::new();
    for condition in conditions {
        let form: Form =
            condition.form.substituted(&solution.values, context).map_err(|error| error.at(condition.place.clone()))?;
        let claim: Claim = Claim { form, ..Claim::clone(condition) };
        if let Form::Maps(image) = &claim.form {
            if context.domain.is_zero(image.last(), &context.symbols) {
                return Err(Error::refuted(format!("{} has no solution", claim.title()))
                    .label(claim.place.clone(), "the only candidate makes the last component zero")
                    .hint("that sends the point to infinity; fix one entry of the last row, or relax a condition"));
            }
            add_provisos(image.last(), &mut provisos, context);
        }
        prove(&claim, context)?;
        met.push(Rc::new(claim));
    }
    Ok((Solved { unknowns, equations, matched, solution, provisos, completed: Vec::new() }, met))
}

fn require_linear(difference: &Ratio, unknowns: &BTreeSet<Var>, context: &Context) -> Result<(), Error> {
    let nonlinear = |why: String, hint: &str| {
        Err(Error::input("this condition is not linear in the unknowns").note(why).hint(hint))
    };
    for var in context.symbols.free_in([difference]).intersection(unknowns).copied() {
        let name: &str = context.name(var);
        if context.symbols.hides(difference, var) {
            return nonlinear(
                format!("`{name}` is inside `tan`, `sqrt` or `sign`"),
                "make the function's value the unknown",
            );
        }
        if difference.denominator().degree(var) > 0 {
            return nonlinear(
                format!("`{name}` is in a denominator"),
                "multiply both sides by the denominator, or state the condition with `maps`",
            );
        }
    }
    match difference
        .numerator()
        .collect(|var| unknowns.contains(&var))
        .into_keys()
        .find(|monomial| monomial.total_degree() > 1)
    {
        Some(monomial) => {
            let product = context.formula(&Poly::term(monomial, 1.into()).into());
            nonlinear(
                format!("it has the term `{product}`"),
                "make that term an unknown of its own, or `solve` for one unknown first",
            )
        }
        None => Ok(()),
    }
}

/// `poly = 0` as an equation, less any common factor that cannot be zero.
fn equation(poly: &Poly, unknowns: &BTreeSet<Var>, context: &Context) -> Equation {
    let mut groups: BTreeMap<Monomial, Poly> = poly.collect(|var| unknowns.contains(&var));
    let constant: Ratio = (-&groups.remove(&Monomial::default()).unwrap_or_default()).into();
    let pairs = groups
        .into_iter()
        .flat_map(|(monomial, coefficient)| monomial.powers().next().map(|power| (power.0, coefficient.into())));
    let mut equation: Equation = Equation { coefficients: pairs.collect(), constant };
    let parts: Vec<Ratio> = equation.coefficients.values().chain([&equation.constant]).cloned().collect();
    let common: Ratio = common_factor(&parts);
    let scale: Ratio = common
        .reciprocal()
        .filter(|_| parts.len() > 1 && context.domain.is_nonzero(&common, &context.symbols))
        .unwrap_or_else(Ratio::one);
    for part in equation.coefficients.values_mut().chain([&mut equation.constant]) {
        *part = &*part * &scale;
    }
    equation
}

fn add_provisos(nonzero: &Ratio, provisos: &mut Vec<Ratio>, context: &Context) {
    let inverted: Ratio = nonzero.reciprocal().expect("it was shown not to be zero");
    for (poly, _) in context.oriented(&inverted).factors.into_iter().filter(|factor| factor.1 < 0) {
        let factor: Ratio = poly.into();
        if !context.has_role(&factor, Role::Var)
            && !context.domain.is_nonzero(&factor, &context.symbols)
            && !provisos.contains(&factor)
        {
            provisos.push(factor);
        }
    }
}

fn conflict(mut conditions: Vec<&Rc<Claim>>, residue: &Ratio, context: &Context) -> Error {
    conditions.dedup_by(|a, b| Rc::ptr_eq(a, b));
    let message: String = match conditions[..] {
        [only] => format!("no solution: {} cannot be met", only.title()),
        _ => format!("no solution: {} conflict", list(conditions.iter().map(|condition| condition.title()))),
    };
    let mut error: Error =
        conditions.iter().fold(Error::refuted(message), |error, condition| error.label(condition.place.clone(), ""));
    let values = conditions.iter().flat_map(|condition| condition.form.values()).flat_map(Value::entries);
    let free: Vec<&str> = context
        .symbols
        .free_in(values)
        .into_iter()
        .filter(|&var| context.role(var) == Some(Role::Var))
        .map(|var| context.name(var))
        .collect();
    if !free.is_empty() {
        error = error.note(format!("a condition must hold for every value of {}", quoted_list(free)));
    }
    let needed = context.formula(&Ratio::from(residue.numerator().clone().with_positive_lead()));
    error = error.note(format!("the equations reduce to {needed} = 0"));
    error.hint(match conditions.len() {
        _ if context.has_role(residue, Role::Unknown) => "that still holds an unknown; add it to the `solve`",
        1 => "leave a coordinate free with `_`, ask it of fewer points, or add an unknown",
        _ => "drop or relax one of them, or add an unknown",
    })
}

fn undetermined(free: &[Var], dependent: &[Var], context: &Context) -> Error {
    let names = |vars: &[Var]| quoted_list(vars.iter().map(|&var| context.name(var)));
    let error: Error = Error::refuted(format!("no unique solution: the conditions leave {} free", names(free)))
        .hint(format!("add {}, or give {} a value", count(free.len(), "independent equation"), names(free)));
    if dependent.is_empty() { error } else { error.note(format!("{} would follow from the choice", names(dependent))) }
}

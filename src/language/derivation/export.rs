//! Validates an `export`, and takes an argument to infinity when the setting asks for that.

use super::expression::Evaluator;
use super::limit::Limit;
use super::{Comparison, Export};
use crate::algebra::{Premise, Reliance, Value, Var};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::wording::quoted_list;
use crate::language::formula::Context;
use crate::language::syntax::{Name, Relation, Role, corrected};
use std::collections::BTreeSet;

impl Evaluator<'_> {
    pub fn export_arguments(&self, names: &[Name]) -> Result<Vec<Var>, Error> {
        let mut each: Vec<(&Name, Var)> = Vec::new();
        for name in names.iter().take(limits::EXPORT_ARGUMENTS + 1) {
            each.extend(self.symbols(name)?.into_iter().map(|var| (name, var)));
        }
        if each.len().max(names.len()) > limits::EXPORT_ARGUMENTS {
            return Err(limits::passed(
                format!("an export may have {} arguments", limits::EXPORT_ARGUMENTS),
                "split it into several",
            ));
        }

        let mut arguments: Vec<Var> = Vec::new();
        for (name, var) in each {
            let refuse = |message: String, hint: &str| {
                Err(Error::input(message).at(self.place(&name.span)).hint(hint))
            };
            if self.context.role(var) == Some(Role::Unknown) {
                return refuse(
                    format!("`{}` is an unknown, so it cannot be an argument", name.text),
                    "`solve` for it, or declare it with `param`",
                );
            }

            if arguments
                .iter()
                .any(|&earlier| self.context.alias(earlier) == self.context.alias(var))
            {
                return refuse(
                    format!("two arguments are called `{}`", self.context.alias(var)),
                    "list each symbol once, each with its own `as` name",
                );
            }
            arguments.push(var);
        }

        Ok(arguments)
    }
}

pub fn require_covered(
    export: &Export,
    name: &Name,
    names: &[Name],
    context: &Context,
) -> Result<(), Error> {
    let conditions = export.preconditions.iter().flat_map(Comparison::sides);
    let mut missing = context.symbols.free_in(export.value.entries().iter().chain(conditions));
    missing.retain(|var| !export.arguments.contains(var));
    if missing.is_empty() {
        return Ok(());
    }

    let mut missing_names: Vec<&str> = missing
        .iter()
        .map(|&var| context.whole(var).map_or(context.name(var), |whole| &whole.name))
        .collect();
    missing_names.dedup();
    let error = Error::input(format!(
        "`{}` depends on {}, which its arguments do not cover",
        export.name,
        quoted_list(&missing_names)
    ));
    if missing.iter().any(|&var| context.role(var) == Some(Role::Unknown)) {
        return Err(error.hint("`solve` for every unknown before the export"));
    }

    Err(error.at(export.place.source.at(&name.span)).hint(match names.last() {
        Some(last) => corrected(
            &export.place.source.at(&(last.span.end..last.span.end)),
            &format!(", {}", missing_names.join(", ")),
        ),
        None => format!("write `export {}({}) = ...`", export.name, missing_names.join(", ")),
    }))
}

/// The argument called `alias` goes to infinity and leaves the list.
pub fn take_to_infinity(
    export: &mut Export,
    alias: &str,
    context: &mut Context,
) -> Result<(), Error> {
    let Some(position) = export.arguments.iter().position(|&var| context.alias(var) == alias)
    else {
        return Ok(());
    };
    let infinite = export.arguments.remove(position);
    export.limit = Some(infinite);
    let finite = export.value.clone();
    // The export is the limit of its formula, so a pole of that is a pole of the export.
    let mut limit = Limit { var: infinite, at_a_pole: Reliance::Definition, context };
    export.value = limit.of(&finite).map_err(|error| {
        error.note("to leave it out, put this export between `when infinite_far = 0` and `end`")
    })?;
    let singular = |value: &Value| {
        value.rows() > 1 && value.determinant().is_some_and(|determinant| determinant.is_zero())
    };

    if *export.value != *finite && singular(&export.value) && !singular(&finite) {
        return Err(Error::input(format!(
            "`{}` has no infinite form: its limit is singular",
            export.name
        ))
        .hint("drop `--infinite-far`"));
    }
    export.preconditions.retain(|each| !context.symbols.free_in(each.sides()).contains(&infinite));
    Ok(())
}

/// Puts the assumptions that speak of an export's arguments alone before its own `where`. After it
/// goes whatever the value needs that those do not imply, in terms of the arguments.
///
/// It warns of each that excludes only an end of the domain, as `x^2.2` does of `0 <= x`.
pub fn add_preconditions(
    export: &mut Export,
    assumptions: &[Comparison],
    context: &Context,
) -> Vec<Error> {
    let Context { domain, symbols, .. } = context;
    let arguments = BTreeSet::from_iter(export.arguments.iter().copied());
    let applies = |each: &Comparison| {
        let mentioned = symbols.free_in(each.sides());
        !mentioned.is_empty() && mentioned.is_subset(&arguments)
    };

    let mut all: Vec<Comparison> = Vec::new();
    for each in assumptions.iter().filter(|each| applies(each)).chain(&export.preconditions) {
        if !all.contains(each) {
            all.push(each.clone());
        }
    }

    // A sign goes first, since it also shows that its value is not zero.
    let premises = export.value.premises();
    let relied = premises.sorted().into_iter().filter(|each| each.reliance != Reliance::Definition);
    let mut relied = Vec::from_iter(relied.flat_map(|premise| context.comparisons(premise)));

    // What was relied on of another symbol counts for what it says of the arguments.
    if !relied.iter().all(applies) {
        let implied = domain
            .narrowed(relied.iter().map(Comparison::constraint))
            .implied_on(&arguments, symbols);
        let implied = implied
            .into_iter()
            .map(|each| Premise::new(each.value, each.allowed, Reliance::Branch));
        relied.extend(implied.flat_map(|premise| context.comparisons(&premise)));
    }
    // At a pole the code and the value are both infinite, so it is no precondition unless the
    // assumptions on other symbols rule it out.
    let (definitions, mut poles) = context.definitions_and_poles(&premises, export.value.entries());
    let has_other_symbols = !assumptions.iter().all(applies);
    poles.retain(|pole| has_other_symbols && domain.shows_quickly(&pole.constraint(), symbols));

    let (own, mut warnings): (usize, Vec<Error>) = (all.len(), Vec::new());
    for needed in relied.iter().chain(&poles).chain(&definitions).filter(|each| applies(each)) {
        // The entries of a matrix equation stay together, though some imply the rest.
        let known = if needed.relation == Relation::Equal { &all[..own] } else { &all };
        let stated = domain.instead(known.iter().map(Comparison::constraint));
        if !all.contains(needed) && !stated.proves(&needed.constraint(), &[], symbols) {
            let closed =
                || Comparison { relation: Relation::AtLeast, ..needed.clone() }.constraint();
            if needed.relation == Relation::Greater
                && !relied.contains(needed)
                && stated.proves(&closed(), &[], symbols)
            {
                warnings.push(excluded_end(export, needed, context));
            }
            all.push(needed.clone());
        }
    }
    export.preconditions = all;
    warnings
}

fn excluded_end(export: &Export, needed: &Comparison, context: &Context) -> Error {
    let [left, right] = needed.sides().map(|side| context.side(side));
    Error::refuted(format!(
        "`{}` needs {left} > {right}, so its code has that precondition",
        export.name
    ))
    .at(export.place.clone())
    .note(format!("the assumptions do not rule out {left} = {right}"))
    .hint("`assume` it, or keep the function's argument away from zero, as `max(x, 1e-10)` does")
}

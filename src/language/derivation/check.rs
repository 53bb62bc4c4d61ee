//! Proves a claim, or says how it fails.

use super::claim::{Claim, Form, Part};
use super::premises::{Premise, Reliance};
use crate::algebra::{
    Constraint, Domain, Point, Poly, Ratio, Rational, Signs, Verdict, budget, nearest_f64,
};
use crate::base::error::Error;
use crate::base::wording::figures;
use crate::language::formula::{Context, Formula, Whole};
use crate::language::syntax::{Relation, Role};
use std::rc::Rc;

const HINT_WORK: u64 = 100_000;
const MOST_TERMS_SHOWN: usize = 60;

/// Returns a warning if the claim is proved, but may be about no point at all.
pub fn prove(claim: &Claim, context: &Context) -> Result<Option<Error>, Error> {
    let symbols = &context.symbols;
    let (branches, provisos): (Vec<&Rc<Premise>>, Vec<&Rc<Premise>>) = claim
        .premises
        .iter()
        .filter(|premise| !premise.is_proved(context))
        .partition(|premise| premise.reliance == Reliance::Branch);

    if let Some(branch) = branches.first() {
        return Err(Error::refuted(format!("{} is not proved", claim.title()))
            .at(claim.place.clone())
            .note(format!("a value in it relies on {}", branch.text(context)))
            .hint(format!("state it above: `assume {}`", branch.text(context))));
    }

    // Where a proviso fails, the claim's values are undefined, so it says nothing of those points.
    let domain = &context.domain.narrowed(provisos.iter().map(|each| each.constraint.clone()));

    if let Form::Maps(image) = &claim.form
        && domain.seems_zero(image.last(), symbols)
    {
        return Err(Error::refuted(format!("{} is false", claim.title()))
            .label(claim.place.clone(), "the last component is zero")
            .hint("the point goes to infinity, so it maps to no point at all"));
    }

    let (mut unproved, mut warning): (Option<Part>, Option<Error>) = (None, None);
    for part in claim.form.parts() {
        match domain.decide(&part.comparison.constraint(), || hints(&part, context), symbols) {
            Verdict::Proved if warning.is_none() => {
                warning = require_witness(claim, &part, domain, context)?
            }
            Verdict::Proved => {}
            Verdict::False(point) => return Err(refutation(claim, &part, point, context)),
            Verdict::NotProved => unproved = unproved.or(Some(part)),
        }
    }

    let Some(part) = unproved else { return Ok(warning) };

    let hint = match part.comparison.relation {
        Relation::Equal => {
            "an identity between functions may be out of reach; try it in smaller steps"
        }
        _ => "`assume` what is missing, or write the claim as a product or as a sum of squares",
    };

    let difference: Ratio = part.comparison.constraint().value;
    let mut error =
        Error::refuted(format!("{} is not proved", claim.title())).at(claim.place.clone());
    if symbols.written_size(&difference) <= MOST_TERMS_SHOWN {
        error = error.note(format!(
            "it needs {} {} 0",
            context.formula(&difference),
            part.comparison.relation.symbol()
        ));
    }
    Err(error.note("sampling found no counterexample, and sampling never proves").hint(hint))
}

fn hints(part: &Part, context: &Context) -> Vec<Poly> {
    let difference = part.comparison.left.written.minus(&part.comparison.right.written);
    budget::within(HINT_WORK, || difference.hints(&mut context.symbols.clone())).unwrap_or_default()
}

/// Anything at all is true of no points, so a proof counts only beside a point that it is about.
fn require_witness(
    claim: &Claim,
    part: &Part,
    domain: &Domain,
    context: &Context,
) -> Result<Option<Error>, Error> {
    let symbols = &context.symbols;
    // Each symbol and function of either side is in this, even if they cancel in the claim.
    let parts = symbols.all_in(part.comparison.sides()).into_iter().map(Poly::var);
    let product = parts.fold(Poly::constant(1), |product, var| &product * &var);
    let whole = Ratio::from(product);
    if whole.as_constant().is_some()
        || domain.takes_somewhere(&Constraint::new(whole.clone(), Signs::ANY), symbols)
    {
        return Ok(None);
    }

    if domain.is_nowhere_defined(&whole, symbols) {
        return Err(Error::refuted(format!("{} is about no values", claim.title()))
            .at(claim.place.clone())
            .note("wherever the assumptions hold, it is undefined")
            .hint("check the assumptions, and the argument of each `sqrt`"));
    }

    Ok(Some(
        Error::refuted(format!(
            "{} is proved, but sampling found no values that it is about",
            claim.title()
        ))
        .at(claim.place.clone())
        .hint("check that some values meet the assumptions, and that the claim is defined there"),
    ))
}

fn refutation(claim: &Claim, part: &Part, mut point: Point, context: &Context) -> Error {
    let (mut left, mut right): (Ratio, Ratio) = part.comparison.sides().map(Ratio::clone).into();
    let subject = match (&claim.form, part.position) {
        (Form::Maps(image), Some((row, _))) => {
            (left, right) = (
                left.over(image.last()).unwrap_or(left),
                right.over(image.last()).unwrap_or(right),
            );
            format!("coordinate {row} of the image")
        }
        (_, Some((row, column))) => format!("entry [{row}, {column}]"),
        (_, None) => "it".to_owned(),
    };

    let relation = part.comparison.relation.symbol();
    let mut error = Error::refuted(format!("{} is false", claim.title())).at(claim.place.clone());
    if context.symbols.written_size(&left) + context.symbols.written_size(&right)
        <= MOST_TERMS_SHOWN
    {
        error = error.note(format!(
            "{subject} needs {} {relation} {}",
            context.formula(&left),
            context.formula(&right)
        ));
    } else if part.position.is_some() {
        error = error.note(format!("{subject} is at fault"));
    }

    let mut at = |value: &Ratio| {
        point
            .evaluate(value, &context.symbols)
            .map_or("undefined".to_owned(), |number| readable(&number))
    };
    let sides = format!("the left side is {} and the right side is {}", at(&left), at(&right));
    let assigned = context
        .declared
        .keys()
        .copied()
        .filter(|&var| context.role(var).is_some() && point.get(var).is_some());
    let assignment = |whole: &Whole| {
        let numbers =
            Vec::from_iter(whole.vars.iter().filter_map(|&var| point.get(var)).map(readable));
        let row = |row: usize| {
            Vec::from_iter(numbers.iter().skip(row).step_by(whole.rows).map(String::as_str))
                .join(", ")
        };
        match (whole.rows, whole.columns) {
            (1, 1) => format!("{} = {}", whole.name, numbers[0]),
            (_, 1) => format!("{} = ({})", whole.name, numbers.join(", ")),
            (rows, _) => {
                format!("{} = [{}]", whole.name, Vec::from_iter((0..rows).map(row)).join("; "))
            }
        }
    };
    let values: Vec<String> =
        context.grouped(&Vec::from_iter(assigned)).iter().map(assignment).collect();
    if !values.is_empty() {
        error = error.note(format!("counterexample: at {}, {sides}", values.join(", ")));
    }
    if context.has_role(&left, Role::Unknown) || context.has_role(&right, Role::Unknown) {
        return error.hint("it still holds an unknown; move the check below the `solve`");
    }
    error.hint("correct the claim, or `assume` what it depends on")
}

/// A small fraction as it is, and anything else as a decimal.
fn readable(number: &Rational) -> String {
    let small = number.numerator_ref().significant_bits()
        + number.denominator_ref().significant_bits()
        < 40;
    if small {
        Formula::quotient(
            Formula::integer(number.numerator()),
            Formula::integer(number.denominator()),
        )
        .to_string()
    } else {
        figures(nearest_f64(number), 17)
    }
}

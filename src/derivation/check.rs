//! Proves a claim, or says how it fails.

use super::claim::{Claim, Form, Part};
use crate::algebra::{Point, Ratio, Rational, Verdict, nearest_f64};
use crate::error::Error;
use crate::formula::{Context, Formula};
use crate::syntax::{Relation, Role};
use crate::wording::figures;

pub fn prove(claim: &Claim, context: &Context) -> Result<(), Error> {
    let Context { symbols, domain, .. } = context;
    if let Form::Maps(image) = &claim.form
        && domain.is_zero(image.last(), symbols)
    {
        return Err(Error::refuted(format!("{} is false", claim.title()))
            .label(claim.place.clone(), "the last component is zero")
            .hint("the point goes to infinity, so it maps to no point at all"));
    }
    let mut unproved: Option<Part> = None;
    for part in claim.form.parts() {
        match domain.decide(&part.comparison.constraint(), symbols) {
            Verdict::Proved => {}
            Verdict::False(point) => return Err(refutation(claim, &part, point, context)),
            Verdict::NotProved => unproved = unproved.or(Some(part)),
        }
    }
    let Some(part) = unproved else { return Ok(()) };
    let hint: &str = match part.comparison.relation {
        Relation::Equal => "`tan`, `sqrt` and `sign` are opaque, so an identity between them may be out of reach",
        _ => {
            "a sign is proved from the factors and their coefficients; `assume` what is missing, or check a \
             factored form"
        }
    };
    let difference: Formula = context.formula(&part.comparison.constraint().value);
    Err(Error::refuted(format!("{} is not proved", claim.title()))
        .at(claim.place.clone())
        .note(format!("it needs {difference} {} 0", part.comparison.relation.symbol()))
        .note("sampling found no counterexample, and sampling never proves")
        .hint(hint))
}

fn refutation(claim: &Claim, part: &Part, mut point: Point, context: &Context) -> Error {
    let (mut left, mut right) = (part.comparison.left.clone(), part.comparison.right.clone());
    let subject: String = match (&claim.form, part.position) {
        (Form::Maps(image), Some((row, _))) => {
            (left, right) = (left.over(image.last()).unwrap_or(left), right.over(image.last()).unwrap_or(right));
            format!("coordinate {row} of the image")
        }
        (_, Some((row, column))) => format!("entry [{row}, {column}]"),
        (_, None) => "it".to_owned(),
    };
    let relation: &str = part.comparison.relation.symbol();
    let mut error: Error = Error::refuted(format!("{} is false", claim.title())).at(claim.place.clone()).note(format!(
        "{subject} needs {} {relation} {}",
        context.formula(&left),
        context.formula(&right)
    ));
    let mut at = |value: &Ratio| {
        point.evaluate(value, &context.symbols).map_or("undefined".to_owned(), |number| readable(&number))
    };
    let sides: String = format!("the left side is {} and the right side is {}", at(&left), at(&right));
    let assigned = context.declared.iter().filter(|(_, declared)| declared.role.is_some());
    let values: Vec<String> = assigned
        .filter_map(|(&var, declared)| Some(format!("{} = {}", declared.name, readable(point.get(var)?))))
        .collect();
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
    let small: bool = number.numerator_ref().significant_bits() + number.denominator_ref().significant_bits() < 40;
    if small {
        Formula::quotient(Formula::integer(number.numerator()), Formula::integer(number.denominator())).to_string()
    } else {
        figures(nearest_f64(number), 17)
    }
}

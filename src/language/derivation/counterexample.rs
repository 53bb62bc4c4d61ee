//! The message for a claim that is false at a point.

use super::claim::{Claim, Form, Part};
use crate::algebra::{Integer, Point, Ratio, Rational, Var, nearest_f64};
use crate::base::error::Error;
use crate::base::wording::figures;
use crate::language::formula::{Context, Formula, Whole};
use crate::language::syntax::Role;

/// A longer formula would bury the message.
pub const MOST_TERMS_SHOWN: usize = 60;
/// A fraction whose parts have more bits than this in all reads better as a decimal.
const LONGEST_FRACTION: u64 = 40;

pub fn refutation(claim: &Claim, part: &Part, mut point: Point, context: &Context) -> Error {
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
    if !part.is_distance
        && context.symbols.written_size(&left) + context.symbols.written_size(&right)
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
        let value = point.enclose(value, &context.symbols).map(|value| value.settled());
        value.map_or("undefined".to_owned(), |value| readable(&value.centre, value.is_exact()))
    };
    let mut sides = format!("the left side is {} and the right side is {}", at(&left), at(&right));
    let gap = at(&(&left - &right));
    let [left_float, right_float] =
        [&left, &right].map(|side| Some(nearest_f64(&point.evaluate(side, &context.symbols)?)));
    if part.is_distance {
        sides = "the two sides are equal in every entry".to_owned();
    } else if left_float == right_float && gap != "0" {
        sides += &format!(", and they differ by {gap}");
    }
    if let Some(place) = coordinates(&point, context) {
        error = error.note(format!("counterexample: at {place}, {sides}"));
    }
    if context.has_role(&left, Role::Unknown) || context.has_role(&right, Role::Unknown) {
        return error.hint("it still holds an unknown; move the check below the `solve`");
    }
    error.hint("correct the claim, or `assume` what it depends on")
}

/// The point's values for the declared symbols, exactly. `None` if it has none.
pub fn coordinates(point: &Point, context: &Context) -> Option<String> {
    let assigned = context
        .declared
        .keys()
        .copied()
        .filter(|&var| context.role(var).is_some() && point.get(var).is_some());
    // No value of an entry that the point leaves out matters.
    let coordinate = |var: Var| {
        let value = point.exactly(var).unwrap_or_else(Ratio::zero);
        value
            .as_constant()
            .map_or_else(|| context.formula(&value).to_string(), |number| exactly(&number))
    };
    let assignment = |whole: &Whole| {
        let numbers = Vec::from_iter(whole.vars.iter().map(|&var| coordinate(var)));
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
    (!values.is_empty()).then(|| values.join(", "))
}

fn is_short(number: &Rational) -> bool {
    number.numerator_ref().significant_bits() + number.denominator_ref().significant_bits()
        < LONGEST_FRACTION
}

fn readable(number: &Rational, is_exact: bool) -> String {
    if is_exact && is_short(number) { exactly(number) } else { figures(nearest_f64(number), 17) }
}

/// As a fraction, or as a decimal if it is a long one that ends.
fn exactly(number: &Rational) -> String {
    let is_decimal = number.denominator_ref() > &Integer::from(8) || !is_short(number);
    let decimal = format!("{:?}", nearest_f64(number).abs());
    if is_decimal
        && crate::language::syntax::parse_number(&decimal).is_ok_and(|read| read == number.abs())
    {
        return format!("{:?}", nearest_f64(number));
    }
    Formula::quotient(Formula::integer(number.numerator()), Formula::integer(number.denominator()))
        .to_string()
}

//! Looks for the right matrix behind several slips at once: another family, other units, another
//! convention, and a transpose.

use super::causes::{Cause, LAYOUT, MOST_ARGUMENTS};
use super::pairing::{Pairing, Subject, is_close, sample};
use crate::algebra::{Floats, Ratio, Substitution, Symbols, Value, Var};
use crate::base::wording::{list, quoted_list};
use crate::camera::{self, Convention};
use crate::language::derivation::library::BuiltIn;
use crate::language::formula::Context;

/// Another family is tried in this many of the conventions that come as close.
const MOST_CONVENTIONS: usize = 4;

pub fn reread(pairing: &Pairing, others: &[Pairing], subject: &Subject<'_>) -> Option<Vec<Cause>> {
    let families: Vec<Pairing> = if subject.name.is_none() && pairing.fixed.is_empty() {
        other_families(pairing, others, subject)
    } else {
        Vec::new()
    };

    // The fewer slips an explanation needs, the sooner it comes.
    let as_it_is = families
        .iter()
        .find(|other| other.differing.is_empty())
        .map(|other| (other, false, Substitution::new()));
    let (meant, is_transposed, reading) = as_it_is.or_else(|| {
        let candidates = || [pairing].into_iter().chain(&families).chain(others);
        let turns = [false, true]
            .into_iter()
            .flat_map(|turned| candidates().map(move |each| (each, turned)));
        turns.into_iter().find_map(|(each, turned)| Some((each, turned, reading(each, turned)?)))
    })?;

    let mut causes: Vec<Cause> = Vec::new();
    let mut add = |kind: &'static str, text: String| causes.push(Cause { kind, text });
    if meant.family != pairing.family {
        add(
            "other_family",
            format!("It is the right matrix for another family: `{}`.", meant.family),
        );
    }

    if !reading.is_empty() {
        add("misread_arguments", in_words(&reading, meant));
    }

    if let (Some(theirs), Some(ours)) = (&meant.convention, &pairing.convention)
        && let differences @ [_, ..] = &theirs.differences_from(ours)[..]
    {
        add(
            "other_convention",
            format!(
                "It is also for another convention: {} ({}).",
                list(differences),
                theirs.flags.words().join(" ")
            ),
        );
    }

    if is_transposed {
        add("transposed", format!("It is also transposed. {LAYOUT}"));
    }
    Some(causes)
}

fn other_families(pairing: &Pairing, others: &[Pairing], subject: &Subject<'_>) -> Vec<Pairing> {
    let distance = |each: &Pairing| each.differing.len().min(each.differing_transposed);
    let as_close = others.iter().filter(|other| distance(other) <= distance(pairing));
    let conventions =
        [pairing].into_iter().chain(as_close).filter_map(|each| each.convention.as_ref());
    let conventions: Vec<&Convention> = conventions.take(1 + MOST_CONVENTIONS).collect();

    let in_each = |family: &&BuiltIn| {
        let paired = |convention: &&Convention| {
            subject.paired_with(&camera::reference(&family.source(), convention, None).ok()?)
        };
        Vec::from_iter(conventions.iter().map_while(paired))
    };
    camera::families()
        .iter()
        .filter(|family| family.name != pairing.family)
        .flat_map(in_each)
        .collect()
}

fn degree() -> Ratio {
    Ratio::var(Symbols::PI).over(&Ratio::integer(180)).expect("180 is not zero")
}

/// No change, one argument in other units, every angle in degrees, or two arguments changed.
fn readings(pairing: &Pairing) -> Vec<Substitution> {
    let arguments: &[Var] =
        if pairing.arguments.len() <= MOST_ARGUMENTS { &pairing.arguments } else { &[] };
    let half = Ratio::integer(2).reciprocal().expect("2 is not zero");
    let scales: [Ratio; 4] = [Ratio::integer(2), half, Ratio::integer(-1), degree()];

    let mut readings = vec![Substitution::new()];
    for (index, &var) in arguments.iter().enumerate() {
        let itself = Ratio::var(var);
        let changed = scales.iter().map(|scale| &itself * scale).chain(itself.reciprocal());
        readings.extend(changed.map(|new| [(var, new)].into()));
        for &other in &arguments[index + 1..] {
            readings.push([(var, Ratio::var(other)), (other, itself.clone())].into());
            readings.push([(var, -&itself), (other, -&Ratio::var(other))].into());
        }
    }

    let symbols = &pairing.context.symbols;
    let is_angle = |var: &&Var| {
        pairing.expected.entries().iter().any(|entry| symbols.is_angle_in(entry, **var))
    };
    readings.push(
        arguments.iter().filter(is_angle).map(|&var| (var, &Ratio::var(var) * &degree())).collect(),
    );
    readings
}

/// A reading of the arguments under which the user's matrix is proved right.
fn reading(pairing: &Pairing, is_transposed: bool) -> Option<Substitution> {
    let found: Value =
        if is_transposed { pairing.found.transpose() } else { pairing.found.clone() };
    let is_settled = |(a, b): (&Ratio, &Ratio)| {
        a != b && (a.as_constant().is_some() || b.as_constant().is_some())
    };
    if found.shape() != pairing.expected.shape()
        || found.entries().iter().zip(pairing.expected.entries()).any(is_settled)
    {
        return None;
    }

    let symbols = &pairing.context.symbols;
    let mut point: Floats = sample(&pairing.context, &pairing.own_arguments)?;
    let values: Vec<f64> =
        found.entries().iter().map(|entry| point.evaluate(entry, symbols).value).collect();

    let mut seems_right = |reading: &Substitution| {
        let mut moved = point.clone();
        reading
            .iter()
            .for_each(|(&var, new)| moved.assign(var, point.evaluate(new, symbols).value));
        pairing
            .expected
            .entries()
            .iter()
            .zip(&values)
            .all(|(entry, &value)| is_close(moved.evaluate(entry, symbols).value, value))
    };
    let is_right = |reading: &Substitution| {
        let Context { mut symbols, domain, .. } = pairing.context.clone();
        found.positions().all(|position| {
            let new: Option<Ratio> = symbols.substitute(&pairing.expected[position], reading);
            new.is_some_and(|new| domain.is_zero(&(&new - &found[position]), &symbols))
        })
    };
    readings(pairing).into_iter().find(|reading| seems_right(reading) && is_right(reading))
}

fn in_words(reading: &Substitution, pairing: &Pairing) -> String {
    let meanings = reading.iter().map(|(&var, value)| {
        format!("`{}` is {}", pairing.context.alias(var), pairing.spell(value))
    });
    let mut text =
        format!("It takes its arguments another way: it is right if {}.", list(meanings));
    if reading.iter().all(|(&var, value)| *value == &Ratio::var(var) * &degree()) {
        text += &format!(
            " So it wants {} in degrees.",
            quoted_list(reading.keys().map(|&var| pairing.context.name(var)))
        );
    }
    text
}

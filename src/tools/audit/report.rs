//! What `audit` found, as text and as JSON.

use super::Audit;
use super::causes::Cause;
use super::landings::Miss;
use super::matching::Basis;
use super::pairing::Position;
use crate::base::wording::{count, list, table, wrap};
use crate::camera;
use crate::camera::Convention;
use indexmap::IndexMap;
use serde::Serialize;

const WIDTH: usize = 92;

pub fn paragraph(text: &str) -> String {
    wrap(text, WIDTH).into_iter().map(|line| line + "\n").collect()
}

/// Their count, and a table of them.
pub fn conventions(fits: &[Convention]) -> String {
    let row = |convention: &Convention| {
        vec![convention.flags.words().join(" "), camera::in_brief(convention)]
    };
    format!(
        "{}:\n{}",
        count(fits.len(), "convention"),
        table(&Vec::from_iter(fits.iter().map(row)), "  ")
    )
}

fn bullets(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("  - {}\n", wrap(&item, WIDTH).join("\n    "))).collect()
}

/// An audit's findings, with every expression in the user's names.
#[derive(Default, Serialize)]
pub struct Report<'a> {
    pub matches: bool,
    pub against: &'a str,
    pub convention: Option<&'a Convention>,
    /// The flags of each convention that the subject is right for.
    pub fits: Vec<Vec<String>>,
    pub pairing: Option<Arguments<'a>>,
    pub wrong_entries: Vec<Position>,
    pub unproved_entries: &'a [Position],
    pub corrections: Vec<Correction>,
    pub broken_conditions: Vec<BrokenCondition<'a>>,
    pub causes: &'a [Cause],
}

#[derive(Serialize)]
pub struct Arguments<'a> {
    by: Basis,
    /// The family's name for each of the user's arguments.
    arguments: IndexMap<&'a str, &'a str>,
    /// In a special case, the values of the family's other arguments.
    fixed: IndexMap<&'a str, String>,
}

#[derive(Serialize)]
pub struct Correction {
    entry: Position,
    found: String,
    expected: String,
}

#[derive(Serialize)]
pub struct BrokenCondition<'a> {
    condition: &'a str,
    point: Vec<String>,
    at_infinity: bool,
    coordinate: usize,
    expected: String,
    /// `None` where the point gets w = 0.
    found: Option<String>,
}

impl Arguments<'_> {
    fn text(&self) -> String {
        let renamed = self.arguments.iter().filter(|(own, theirs)| own != theirs);
        let pairs = list(renamed.map(|(own, theirs)| format!("`{own}` is {theirs}")));
        match self.by {
            Basis::Name => "Its arguments pair by name.".to_owned(),
            Basis::Position if pairs.is_empty() => "Its arguments pair by position.".to_owned(),
            Basis::Position => format!("Its arguments pair by position: {pairs}."),
            Basis::NameAndPosition => {
                format!("Its arguments pair by name, and the rest by position: {pairs}.")
            }
            Basis::OtherOrder => {
                format!("Its arguments are in another order than the family's: {pairs}.")
            }
            Basis::SpecialCase => {
                let values =
                    list(self.fixed.iter().map(|(name, value)| format!("{name} = {value}")));
                format!("It has fewer arguments, and is compared with the family at {values}.")
            }
        }
    }
}

impl BrokenCondition<'_> {
    fn text(&self) -> String {
        let Self { condition, point, expected, .. } = self;
        let axis = match (point.len(), self.coordinate) {
            (3, coordinate @ 0..3) => ["x", "y", "depth"][coordinate].to_owned(),
            (_, coordinate) => format!("coordinate {coordinate}"),
        };
        let subject = if self.at_infinity { "the horizon toward " } else { "" };
        let outcome = match &self.found {
            Some(found) => format!("lands at {axis} = {found}, not {expected}"),
            None => format!("gets w = 0, so it lands nowhere, and not at {axis} = {expected}"),
        };
        format!("{condition}: {subject}({}) {outcome}.", point.join(", "))
    }
}

impl Audit {
    pub fn text(&self) -> String {
        let (subject, family) = (&self.subject, &self.pairing.family);
        let against = camera::with_flags(family, self.pairing.convention.as_ref());
        let mut text: String = match (self.matches(), self.searched) {
            (true, _) if !self.pairing.fixed.is_empty() => {
                format!("{subject} is right: it is a special case of {against}.\n")
            }
            (true, true) => {
                format!("{subject} is right for {family} in {}", conventions(&self.fits))
            }
            (true, false) => {
                format!("{subject} is right: it equals {against} in every entry, exactly.\n")
            }
            _ if self.wrong.is_empty() => format!("{subject} is not proved equal to {against}.\n"),
            (false, true) => {
                format!("{subject} fits {family} in no convention. The closest is {against}.\n")
            }
            (false, false) => format!("{subject} does not match {against}.\n"),
        };
        text += &paragraph(&self.arguments().text());

        let mut section = |title: &str, body: String| {
            text += &if body.is_empty() { body } else { format!("\n{title}\n{body}") }
        };
        section("Wrong entries, as [row, column] from 0:", self.entries(&self.wrong));
        section(
            "Entries that agree at every sample, but are not proved equal:",
            self.entries(&self.unproved),
        );
        section(
            "Conditions that break:",
            bullets(self.misses.iter().map(|miss| self.broken_condition(miss).text())),
        );
        section("Likely cause:", bullets(self.causes.iter().map(|cause| cause.text.clone())));
        text
    }

    fn entries(&self, positions: &[Position]) -> String {
        let rows = positions.iter().map(|&position| {
            let Correction { entry: (row, column), found, expected } = self.correction(position);
            vec![
                format!("[{row}, {column}]"),
                format!("is {found}"),
                format!("should be {expected}"),
            ]
        });
        table(&Vec::from_iter(rows), "  ")
    }

    pub fn report(&self) -> Report<'_> {
        Report {
            matches: self.matches(),
            against: &self.pairing.family,
            convention: self.pairing.convention.as_ref(),
            fits: self.fits.iter().map(|convention| convention.flags.words()).collect(),
            pairing: Some(self.arguments()),
            wrong_entries: self.wrong.clone(),
            unproved_entries: &self.unproved,
            corrections: self.wrong.iter().map(|&entry| self.correction(entry)).collect(),
            broken_conditions: self.misses.iter().map(|miss| self.broken_condition(miss)).collect(),
            causes: &self.causes,
        }
    }

    fn arguments(&self) -> Arguments<'_> {
        let (pairing, context) = (&self.pairing, &self.pairing.context);
        let names = |&var| (context.name(var), context.alias(var));
        let fixed = |(var, value): &(_, _)| (context.alias(*var), pairing.spell(value));
        Arguments {
            by: pairing.matching.basis,
            arguments: pairing.arguments.iter().map(names).collect(),
            fixed: pairing.fixed.iter().map(fixed).collect(),
        }
    }

    fn correction(&self, entry: Position) -> Correction {
        let [found, expected] = [&self.pairing.found, &self.pairing.expected]
            .map(|matrix| self.pairing.spell(&matrix[entry]));
        Correction { entry, found, expected }
    }

    fn broken_condition<'a>(&self, miss: &'a Miss) -> BrokenCondition<'a> {
        let (weight, point) = miss.point.entries().split_last().expect("a point has a weight");
        let spell = |value| self.pairing.spell(value);
        BrokenCondition {
            condition: &miss.condition,
            point: point.iter().map(spell).collect(),
            at_infinity: weight.is_zero(),
            coordinate: miss.coordinate,
            expected: spell(&miss.target),
            found: miss.landing.as_ref().map(spell),
        }
    }
}

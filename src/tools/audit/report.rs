//! What `audit` found, as text and as JSON.

use super::Audit;
use super::causes::Cause;
use super::conventions::Bearing;
use super::landings::Miss;
use super::matching::Basis;
use super::pairing::Position;
use crate::base::wording::{list, table, wrap};
use crate::camera::{self, Convention};
use indexmap::IndexMap;
use serde::{Serialize, Serializer};

const WIDTH: usize = 92;

pub fn paragraph(text: &str) -> String {
    wrap(text, WIDTH).into_iter().map(|line| line + "\n").collect()
}

/// Nothing, if the body is empty.
pub fn section(title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("\n{title}\n{body}") }
}

pub fn fixed_in_words(fixed: &[(String, String)]) -> String {
    list(fixed.iter().map(|(name, value)| format!("{name} = {value}")))
}

fn bullets(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("  - {}\n", wrap(&item, WIDTH).join("\n    "))).collect()
}

/// An audit's findings, with every expression in the user's names.
#[derive(Default, Serialize)]
pub struct Report {
    pub matches: bool,
    pub against: String,
    pub convention: Option<Convention>,
    /// Each convention that the subject is right for.
    #[serde(serialize_with = "flags_of")]
    pub fits: Vec<Convention>,
    pub pairing: Option<Arguments>,
    pub wrong_entries: Vec<Position>,
    pub unproved_entries: Vec<Position>,
    pub corrections: Vec<Correction>,
    pub broken_conditions: Vec<BrokenCondition>,
    pub causes: Vec<Cause>,
    pub notes: Vec<String>,
    #[serde(skip)]
    pub subject: String,
    /// No convention was asked for.
    #[serde(skip)]
    pub is_searched: bool,
    #[serde(skip)]
    pub bearing: Bearing,
    #[serde(skip)]
    pub unproved: Vec<Correction>,
}

fn flags_of<S: Serializer>(fits: &[Convention], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(fits.iter().map(|convention| convention.flags.words()))
}

#[derive(Serialize)]
pub struct Arguments {
    by: Basis,
    /// The family's name for each of the user's arguments.
    arguments: IndexMap<String, String>,
    /// The values of the family's other arguments.
    fixed: IndexMap<String, String>,
}

#[derive(Serialize)]
pub struct Correction {
    entry: Position,
    found: String,
    expected: String,
}

#[derive(Serialize)]
pub struct BrokenCondition {
    condition: String,
    point: Vec<String>,
    at_infinity: bool,
    coordinate: usize,
    expected: String,
    /// `None` where the point gets w = 0.
    found: Option<String>,
}

impl Arguments {
    pub fn by_name(names: impl Iterator<Item = String>, fixed: Vec<(String, String)>) -> Self {
        Self {
            by: if fixed.is_empty() { Basis::Name } else { Basis::SpecialCase },
            arguments: names.map(|name| (name.clone(), name)).collect(),
            fixed: fixed.into_iter().collect(),
        }
    }

    fn text(&self) -> String {
        let renamed = self.arguments.iter().filter(|(own, theirs)| own != theirs);
        let pairs = list(renamed.map(|(own, theirs)| format!("`{own}` is {theirs}")));
        let values: String = fixed_in_words(&Vec::from_iter(self.fixed.clone()));
        let text: String = match self.by {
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
                return format!(
                    "It has fewer arguments, and is compared with the family at {values}."
                );
            }
        };
        if values.is_empty() { text } else { format!("{text} It is compared at {values}.") }
    }
}

impl BrokenCondition {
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

fn corrections(all: &[Correction]) -> String {
    let row = |Correction { entry: (row, column), found, expected }: &Correction| {
        vec![format!("[{row}, {column}]"), format!("is {found}"), format!("should be {expected}")]
    };
    table(&Vec::from_iter(all.iter().map(row)), "  ")
}

impl Report {
    /// The family, with the flags that were given, or else with those that bear on the export.
    pub fn against(&self) -> String {
        let (family, convention) = (&self.against, self.convention.as_ref());
        if self.is_searched {
            self.bearing.with_flags(family, convention)
        } else {
            camera::with_flags(family, convention)
        }
    }

    /// `evidence` says why a subject is right for the convention that was asked for.
    pub fn headline(&self, evidence: &str) -> String {
        let (subject, family, against) = (&self.subject, &self.against, self.against());
        match (self.matches, self.is_searched) {
            (true, true) => {
                let table: String = self.bearing.table(&self.fits);
                let rest: &str = if self.bearing.is_partial() {
                    "The other choices of a convention do not change this function.\n"
                } else {
                    ""
                };
                format!("{subject} is right for {family} in {table}{rest}")
            }
            (true, false) => format!("{subject} is right: {evidence}.\n"),
            _ if self.wrong_entries.is_empty() => {
                format!("{subject} is not proved equal to {against}.\n")
            }
            (false, true) => {
                let choices = self.convention.iter().flat_map(|each| self.bearing.choices(each));
                let closest = if against == *family { list(choices) } else { against };
                format!("{subject} fits {family} in no convention. The closest is {closest}.\n")
            }
            (false, false) => format!("{subject} does not match {against}.\n"),
        }
    }

    pub fn findings(&self) -> String {
        let broken = self.broken_conditions.iter().map(BrokenCondition::text);
        let sections: [(&str, String); 5] = [
            ("Wrong entries, as [row, column] from 0:", corrections(&self.corrections)),
            (
                "Entries that agree at every sample, but are not proved equal:",
                corrections(&self.unproved),
            ),
            ("Conditions that break:", bullets(broken)),
            ("Likely cause:", bullets(self.causes.iter().map(|cause| cause.text.clone()))),
            ("Note:", bullets(self.notes.iter().cloned())),
        ];
        sections.iter().map(|(title, body)| section(title, body)).collect()
    }

    pub fn text(&self) -> String {
        let pairing: String = self.pairing.iter().map(Arguments::text).collect();
        let evidence = match self.pairing.as_ref().is_some_and(|each| !each.fixed.is_empty()) {
            true => format!("it is a special case of {}", self.against()),
            false => format!("it equals {} in every entry, exactly", self.against()),
        };
        self.headline(&evidence) + &paragraph(&pairing) + &self.findings()
    }
}

impl Audit {
    pub fn report(self) -> Report {
        let corrections =
            |all: &[Position]| all.iter().map(|&entry| self.correction(entry)).collect();
        Report {
            matches: self.wrong.is_empty() && self.unproved.is_empty(),
            pairing: Some(self.arguments()),
            corrections: corrections(&self.wrong),
            unproved: corrections(&self.unproved),
            broken_conditions: self.misses.iter().map(|miss| self.broken_condition(miss)).collect(),
            against: self.pairing.family,
            convention: self.pairing.convention,
            fits: self.fits,
            wrong_entries: self.wrong,
            unproved_entries: self.unproved,
            causes: self.causes,
            notes: self.notes,
            subject: self.subject,
            is_searched: self.searched,
            bearing: self.bearing,
        }
    }

    fn arguments(&self) -> Arguments {
        let (pairing, context) = (&self.pairing, &self.pairing.context);
        let names = |&var| (context.name(var).to_owned(), context.alias(var).to_owned());
        let fixed = |(var, value): &(_, _)| (context.alias(*var).to_owned(), pairing.spell(value));
        Arguments {
            by: pairing.matching.basis,
            arguments: pairing.arguments.iter().map(names).collect(),
            fixed: pairing.fixed.iter().map(fixed).chain(self.pinned.clone()).collect(),
        }
    }

    fn correction(&self, entry: Position) -> Correction {
        let [found, expected] = [&self.pairing.found, &self.pairing.expected]
            .map(|matrix| self.pairing.spell(&matrix[entry]));
        Correction { entry, found, expected }
    }

    fn broken_condition(&self, miss: &Miss) -> BrokenCondition {
        let (weight, point) = miss.point.entries().split_last().expect("a point has a weight");
        let spell = |value| self.pairing.spell(value);
        BrokenCondition {
            condition: miss.condition.clone(),
            point: point.iter().map(spell).collect(),
            at_infinity: weight.is_zero(),
            coordinate: miss.coordinate,
            expected: spell(&miss.target),
            found: miss.landing.as_ref().map(spell),
        }
    }
}

//! What `audit` found, as text and as JSON.

use super::Audit;
use super::landings::Miss;
use super::matching::Basis;
use super::pairing::Position;
use crate::algebra::Ratio;
use crate::base::wording::{count, list, table, wrap};
use crate::camera::Convention;
use crate::{camera, document};
use serde_json::{Map, Value as Json, json};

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

impl Audit {
    pub fn text(&self) -> String {
        let (subject, family) = (&self.subject, &self.pairing.family);
        let flags = self.pairing.convention.iter().flat_map(|convention| convention.flags.words());
        let against = [family.clone()].into_iter().chain(flags).collect::<Vec<String>>().join(" ");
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
        text += &paragraph(&self.pairing_in_words());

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
            bullets(self.misses.iter().map(|miss| self.miss_in_words(miss))),
        );
        section("Likely cause:", bullets(self.causes.iter().map(|cause| cause.text.clone())));
        text
    }

    /// The user's name and the family's, for each argument that they share.
    fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        let context = &self.pairing.context;
        self.pairing.arguments.iter().map(|&var| (context.name(var), context.alias(var)))
    }

    fn fixed(&self) -> impl Iterator<Item = (&str, String)> {
        self.pairing
            .fixed
            .iter()
            .map(|(var, value)| (self.pairing.context.alias(*var), self.pairing.spell(value)))
    }

    fn pairing_in_words(&self) -> String {
        let renamed = self.pairs().filter(|(own, theirs)| own != theirs);
        let pairs: String = list(renamed.map(|(own, theirs)| format!("`{own}` is {theirs}")));
        match self.pairing.matching.basis {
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
                let values: String =
                    list(self.fixed().map(|(name, value)| format!("{name} = {value}")));
                format!("It has fewer arguments, and is compared with the family at {values}.")
            }
        }
    }

    fn entries(&self, positions: &[Position]) -> String {
        let rows = positions.iter().map(|&(row, column)| {
            let [found, expected] = [&self.pairing.found, &self.pairing.expected]
                .map(|matrix| self.pairing.spell(&matrix[(row, column)]));
            vec![
                format!("[{row}, {column}]"),
                format!("is {found}"),
                format!("should be {expected}"),
            ]
        });
        table(&rows.collect::<Vec<Vec<String>>>(), "  ")
    }

    fn coordinates(&self, miss: &Miss) -> (Vec<String>, bool) {
        let (weight, coordinates): (&Ratio, &[Ratio]) =
            miss.point.entries().split_last().expect("a point has a weight");
        (
            coordinates.iter().map(|coordinate| self.pairing.spell(coordinate)).collect(),
            weight.is_zero(),
        )
    }

    fn miss_in_words(&self, miss: &Miss) -> String {
        let (coordinates, is_direction) = self.coordinates(miss);
        let axis = match (coordinates.len(), miss.coordinate) {
            (3, coordinate @ 0..3) => ["x", "y", "depth"][coordinate].to_owned(),
            (_, coordinate) => format!("coordinate {coordinate}"),
        };
        let (subject, target) = (
            if is_direction { "the horizon toward " } else { "" },
            self.pairing.spell(&miss.target),
        );

        let outcome = match &miss.landing {
            Some(landing) => {
                format!("lands at {axis} = {}, not {target}", self.pairing.spell(landing))
            }
            None => format!("gets w = 0, so it lands nowhere, and not at {axis} = {target}"),
        };
        format!("{}: {subject}({}) {outcome}.", miss.condition, coordinates.join(", "))
    }

    pub fn json(&self) -> Json {
        let spell = |value: &Ratio| self.pairing.spell(value);
        let correction = |&position: &Position| {
            let (found, expected) =
                (spell(&self.pairing.found[position]), spell(&self.pairing.expected[position]));
            json!({"entry": position, "found": found, "expected": expected})
        };

        let miss = |miss: &Miss| {
            let (point, is_direction) = self.coordinates(miss);
            json!({
                "condition": miss.condition,
                "point": point,
                "at_infinity": is_direction,
                "coordinate": miss.coordinate,
                "expected": spell(&miss.target),
                "found": miss.landing.as_ref().map(spell),
            })
        };

        let pairs: Map<String, Json> =
            self.pairs().map(|(own, theirs)| (own.to_owned(), theirs.into())).collect();
        let fixed: Map<String, Json> =
            self.fixed().map(|(name, value)| (name.to_owned(), value.into())).collect();
        let basis: &str = match self.pairing.matching.basis {
            Basis::Name => "name",
            Basis::Position => "position",
            Basis::NameAndPosition => "name_and_position",
            Basis::OtherOrder => "other_order",
            Basis::SpecialCase => "special_case",
        };

        json!({
            "format": 1,
            "matches": self.matches(),
            "against": self.pairing.family,
            "convention": self.pairing.convention.as_ref().map(document::json::convention),
            "fits": self.fits.iter().map(|convention| convention.flags.words()).collect::<Json>(),
            "pairing": {"by": basis, "arguments": pairs, "fixed": fixed},
            "wrong_entries": self.wrong,
            "unproved_entries": self.unproved,
            "corrections": self.wrong.iter().map(correction).collect::<Json>(),
            "broken_conditions": self.misses.iter().map(miss).collect::<Json>(),
            "causes": self.causes.iter().map(|cause| json!({"kind": cause.kind, "text": cause.text})).collect::<Json>(),
        })
    }
}

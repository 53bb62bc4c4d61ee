//! Which convention a user likely meant, and which of its choices bear on an export.

use super::family::Family;
use super::pairing::Position;
use crate::base::named::Named;
use crate::base::wording::{count, list, table};
use crate::camera::{self, Api, Convention, Depth, Flags, NdcY, View};
use crate::document::json::spelt_rows;

/// How a subject compares with the family in one convention.
#[derive(Clone, Default)]
pub struct Closeness {
    pub differing: Vec<Position>,
    /// How many of those differ by more than their sign.
    pub beyond_sign: usize,
    /// How many entries differ once the subject is transposed or negated, whichever is better.
    pub turned: usize,
}

impl Closeness {
    /// Smaller for the convention that the user more likely meant. A wrong sign is the likeliest
    /// slip, and each unusual choice counts as a wrong entry.
    pub fn distance(&self, convention: Option<&Convention>) -> [usize; 5] {
        let rarity: usize = convention.map_or(0, |convention| {
            let opencv = convention.flags.view == Some(View::Opencv);
            usize::from(opencv) + oddities(convention).into_iter().flatten().count()
        });
        let wrong: usize = self.differing.len().min(self.turned);
        let penalty: usize = if wrong == 0 { 0 } else { rarity };
        // With the wrong w nothing is drawn, so nobody ships that.
        let has_wrong_w = self.differing.iter().any(|position| position.0 == 3);
        let as_it_is: usize = self.differing.len() + penalty;
        [wrong + penalty, as_it_is, has_wrong_w.into(), self.beyond_sign, rarity]
    }
}

/// No API has y down with -1..1 depth, and reverse-Z gains nothing in that range.
fn oddities(convention: &Convention) -> [Option<&'static str>; 2] {
    let is_signed: bool = convention.depth_range().0.is_negative();
    [
        (is_signed && convention.ndc_top.is_negative()).then_some("NDC y down"),
        (is_signed && convention.is_reversed()).then_some("reverse-Z"),
    ]
}

/// Whether each choice of a convention changes an export.
#[derive(Clone, Copy, Default)]
pub struct Bearing {
    depth: bool,
    y: bool,
    view: bool,
    direction: bool,
    texture: bool,
}

impl Bearing {
    /// `names` has the exports that the subject computes or is given.
    pub fn of(family: &Family<'_>, names: &[Option<&str>]) -> Self {
        let rows = |flags: Flags| {
            let derived = family.derive(&camera::convention(&flags).ok()?).ok()?;
            let rows =
                |name| Some(spelt_rows(derived.export_or_main(name).ok()?, &derived.context));
            names.iter().copied().map(rows).collect::<Option<Vec<_>>>()
        };
        let usual = rows(Flags::default());
        let bears = |flags: Flags| rows(flags) != usual;
        let signed = Flags { depth: Some(Depth::MinusOneToOne), ..Flags::default() };
        Self {
            depth: bears(Flags { depth: Some(Depth::ZeroToOne), ..Flags::default() }),
            y: bears(Flags { ndc_y: Some(NdcY::Down), ..Flags::default() }),
            view: bears(Flags { view: Some(View::Opencv), ..Flags::default() }),
            direction: bears(Flags { reverse_z: true, ..Flags::default() }),
            texture: bears(Flags { api: Some(Api::D3d), ..signed }),
        }
    }

    /// Whether some choice that changes a projection matrix leaves the export as it is.
    pub fn is_partial(self) -> bool {
        !(self.depth && self.y && self.view && self.direction)
    }

    /// The flags that matter, as they are typed.
    pub fn flags(self, convention: &Convention) -> String {
        let all: &Flags = &convention.flags;
        let flags = Flags {
            api: all.api.filter(|_| self.depth || self.y || self.texture),
            depth: all.depth.filter(|_| self.depth),
            ndc_y: all.ndc_y.filter(|_| self.y),
            view: all.view.filter(|_| self.view),
            reverse_z: all.reverse_z && self.direction,
            ..all.clone()
        };
        flags.words().join(" ")
    }

    pub fn with_flags(self, family: &str, convention: Option<&Convention>) -> String {
        let flags: String = convention.map(|each| self.flags(each)).unwrap_or_default();
        format!("{family} {flags}").trim_end().to_owned()
    }

    /// The choices that matter, in words.
    pub fn choices(self, convention: &Convention) -> Vec<String> {
        let [depth, y, view, direction] = convention.choices();
        let texture = format!("v = {} at the top of a texture", convention.uv_top);
        let far = "no far plane".to_owned();
        let all = [
            (self.depth, depth),
            (self.y, y),
            (self.texture, texture),
            (self.view, view),
            (self.direction, direction),
            (convention.infinite_far, far),
        ];
        all.into_iter().filter(|choice| choice.0).map(|choice| choice.1).collect()
    }

    /// What `theirs` chooses that `ours` does not.
    pub fn differences(self, theirs: &Convention, ours: &Convention) -> Vec<String> {
        let (mut choices, ours_choices) = (self.choices(theirs), self.choices(ours));
        choices.retain(|choice| !ours_choices.contains(choice));
        choices.extend((ours.infinite_far && !theirs.infinite_far).then(|| "a far plane".into()));
        choices
    }

    /// `0..1 depth (--api d3d)`
    pub fn other(self, theirs: &Convention, ours: &Convention) -> String {
        let flags: String = self.flags(theirs);
        let flags: &str = if flags.is_empty() { "no flags" } else { &flags };
        format!("{} ({flags})", list(self.differences(theirs, ours)))
    }

    /// Their count and a table of them, with those that differ in nothing that matters as one.
    pub fn table(self, fits: &[Convention]) -> String {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for (index, convention) in fits.iter().enumerate() {
            let choices: Vec<String> = self.choices(convention);
            if fits[..index].iter().any(|earlier| self.choices(earlier) == choices) {
                continue;
            }
            let shares = |api: &Api| {
                let flags = Flags { api: Some(*api), ndc_y: None, ..convention.flags.clone() };
                camera::convention(&flags).is_ok_and(|usual| self.choices(&usual) == choices)
            };
            let apis = Vec::from_iter(Api::all().into_iter().filter(shares).map(Api::name));
            let is_telling: bool = (2..Api::all().len()).contains(&apis.len());
            let users = if is_telling { format!(" ({})", apis.join(", ")) } else { String::new() };
            let flags = Some(self.flags(convention)).filter(|flags| !flags.is_empty());
            let flags: String = flags.unwrap_or_else(|| "(no flags)".to_owned());
            rows.push(vec![flags, choices.join("; ") + &users]);
        }
        format!("{}:\n{}", count(rows.len(), "convention"), table(&rows, "  "))
    }

    /// A note for a subject that only unusual conventions fit, with the nearest common one.
    pub fn unusual(self, compared: &[(&Convention, Closeness)]) -> Option<String> {
        let odd = |convention: &Convention| {
            Vec::from_iter(oddities(convention).into_iter().flatten().filter(|_| self.depth))
        };
        let (fit, _) = compared.iter().find(|each| each.1.differing.is_empty())?;
        let common = compared.iter().filter(|each| odd(each.0).is_empty());
        let (nearest, Closeness { differing, beyond_sign, .. }) =
            common.min_by_key(|(_, each)| (each.differing.len(), each.beyond_sign))?;
        if differing.is_empty() {
            return None;
        }
        let noun: &str = if *beyond_sign == 0 { "sign" } else { "entry" };
        let gap =
            if differing.len() == 1 { format!("one {noun}") } else { count(differing.len(), noun) };
        let places = list(differing.iter().map(|(row, column)| format!("[{row}, {column}]")));
        Some(format!(
            "Only an unusual convention fits it: -1..1 depth with {}. It is {gap} from the common `{}`, \
             at {places}. If you meant that one, it is wrong; give those flags to see how.",
            list(odd(fit)),
            self.flags(nearest),
        ))
    }
}

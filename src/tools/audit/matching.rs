//! Which of the user's arguments stands for which of the family's.

use super::pairing::{Subject, is_close};
use crate::algebra::{Floats, Ratio, Var};
use crate::camera::Definitions;
use crate::language::derivation::Export;

/// With more arguments that have no name of the family's, there are too many orders to try.
const MOST_TO_REORDER: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Name,
    Position,
    NameAndPosition,
    OtherOrder,
    SpecialCase,
}

/// It names the family's arguments, so that it serves in every convention.
#[derive(Clone)]
pub struct Matching {
    pub basis: Basis,
    /// For each of the user's arguments.
    pub partners: Vec<Option<String>>,
}

/// How surely a name of the user's means an argument: by its name in code, by a common spelling of
/// that, or by its letter.
fn likeness(own: &str, name: &str, letter: &str) -> u8 {
    let plain = |text: &str| text.to_lowercase().replace('_', "");
    let (own, name) = (plain(own), plain(name));
    let spells = |word: &str, others: &[&str]| {
        name.starts_with(word) && (own.contains(word) || others.contains(&&*own))
    };
    if own == name {
        3
    } else if spells("near", &["zn"])
        || spells("far", &["zf"])
        || spells("fov", &[])
        || spells("aspect", &["ar"])
        || spells("depth", &[])
    {
        2
    } else {
        u8::from(own == plain(letter))
    }
}

fn read_by(export: &Export, derivation: &Definitions) -> Vec<Var> {
    let free = derivation.context.symbols.free_in(export.value.entries());
    export.arguments.iter().copied().filter(|var| free.contains(var)).collect()
}

impl Subject<'_> {
    /// The argument of the family that each of the user's is named after.
    pub fn named(&self, derived: &Export, reference: &Definitions) -> Vec<Option<Var>> {
        let (own, theirs) = (&self.derivation.context, &reference.context);
        let mut claims: Vec<(u8, bool, usize, Var)> = Vec::new();
        for (index, &var) in self.export.arguments.iter().enumerate() {
            for &other in derived.arguments.iter().chain(&derived.limit) {
                let of = |name: &str| likeness(name, theirs.alias(other), theirs.name(other));
                let (score, in_place) = (
                    of(own.alias(var)).max(of(own.name(var))),
                    derived.arguments.get(index) == Some(&other),
                );
                // `b` is the letter of `bottom`, and the name of a plane's coefficient. Its place
                // decides.
                claims.push((
                    if in_place && score > 0 { 4 } else { score },
                    in_place,
                    index,
                    other,
                ));
            }
        }

        claims.retain(|claim| claim.0 > 0);
        claims.sort_by(|a, b| b.cmp(a));

        let mut partners: Vec<Option<Var>> = vec![None; self.export.arguments.len()];
        for (_, _, index, other) in claims {
            if partners[index].is_none() && !partners.contains(&Some(other)) {
                partners[index] = Some(other);
            }
        }
        partners
    }

    /// By name as far as the names go, and then by position. Unless every name is the family's, one
    /// may be a coincidence, so position alone is offered too.
    pub fn plain_matchings(&self, derived: &Export, reference: &Definitions) -> Vec<Matching> {
        let named: Vec<Option<Var>> = self.named(derived, reference);
        let basis = match named.iter().flatten().count() {
            count if count == named.len() => Basis::Name,
            0 => Basis::Position,
            _ => Basis::NameAndPosition,
        };

        let mut matchings =
            Vec::from_iter(self.completed(named.clone(), basis, derived, reference));
        if basis == Basis::NameAndPosition {
            matchings.extend(self.completed(
                vec![None; named.len()],
                Basis::Position,
                derived,
                reference,
            ));
        }
        matchings
    }

    /// Pairs the rest in order. The family may drop the arguments that it never reads, and the user
    /// a far distance.
    fn completed(
        &self,
        mut partners: Vec<Option<Var>>,
        basis: Basis,
        derived: &Export,
        reference: &Definitions,
    ) -> Option<Matching> {
        let own_read: Vec<Var> = read_by(self.export, self.derivation);
        let is_unread = |index: usize| {
            self.export.arguments.get(index).is_some_and(|var| !own_read.contains(var))
        };

        let mut open: Vec<usize> =
            (0..partners.len()).filter(|&index| partners[index].is_none()).collect();
        let mut free: Vec<Var> = derived
            .arguments
            .iter()
            .copied()
            .filter(|&var| !partners.contains(&Some(var)))
            .collect();

        if let Some(far) = derived.limit {
            // Far follows near in every family.
            let after_near = derived
                .arguments
                .iter()
                .position(|&var| reference.context.alias(var) == "near")
                .map(|near| near + 1);
            match partners.iter().position(|&partner| partner == Some(far)) {
                Some(index) if is_unread(index) => partners[index] = None,
                Some(_) => return None,
                None if open.len() > free.len() => {
                    open.retain(|&index| Some(index) != after_near || !is_unread(index))
                }
                None => {}
            }
        }

        if open.len() != free.len() {
            let read: Vec<Var> = read_by(derived, reference);
            free.retain(|var| read.contains(var));
        }
        if open.len() != free.len() {
            return None;
        }

        open.into_iter().zip(free).for_each(|(index, var)| partners[index] = Some(var));
        let partners =
            partners.into_iter().map(|partner| Some(reference.context.alias(partner?).to_owned()));
        Some(Matching { basis, partners: partners.collect() })
    }

    /// An order of the unnamed arguments in which the two sides agree at a sample.
    pub fn reordered(&self, reference: &Definitions) -> Option<Matching> {
        let derived: &Export = reference.export_or_main(self.name).ok()?;
        let Matching { mut partners, .. } =
            self.plain_matchings(derived, reference).into_iter().next()?;
        let named: Vec<Option<Var>> = self.named(derived, reference);

        // Beside names that mean nothing to the family, a single letter may be a coincidence.
        let is_chance = |index: usize| {
            named.contains(&None)
                && self.derivation.context.alias(self.export.arguments[index]).len() == 1
        };
        let is_open = |&index: &usize| {
            (named[index].is_none() || is_chance(index)) && partners[index].is_some()
        };
        let open: Vec<usize> = (0..partners.len()).filter(is_open).collect();
        if !(2..=MOST_TO_REORDER).contains(&open.len())
            || derived.value.shape() != self.export.value.shape()
        {
            return None;
        }

        let context = &reference.context;
        let mut point: Floats = super::pairing::sample(context, &derived.arguments)?;
        let expected: Vec<f64> = derived
            .value
            .entries()
            .iter()
            .map(|entry| point.evaluate(entry, &context.symbols).value)
            .collect();

        let value_of = |name: &str| {
            point.get(derived.arguments.iter().copied().find(|&var| context.alias(var) == name)?)
        };
        let agrees = |partners: &[Option<String>]| {
            let given = self.export.arguments.iter().zip(partners);
            let mut own: Floats = given
                .filter_map(|(&var, partner)| Some((var, value_of(partner.as_deref()?)?)))
                .collect();
            let mut found =
                |entry: &Ratio| own.evaluate(entry, &self.derivation.context.symbols).value;
            self.export
                .value
                .entries()
                .iter()
                .zip(&expected)
                .all(|(entry, &expected)| is_close(found(entry), expected))
        };
        any_order(&mut partners, &open, &agrees)
            .then_some(Matching { basis: Basis::OtherOrder, partners })
    }
}

/// Leaves the items at `places` in an order that is accepted, if there is one.
fn any_order<T>(items: &mut [T], places: &[usize], accepts: &impl Fn(&[T]) -> bool) -> bool {
    let Some((&first, rest)) = places.split_first() else { return accepts(items) };
    places.iter().any(|&other| {
        items.swap(first, other);
        let is_found = any_order(items, rest, accepts);
        if !is_found {
            items.swap(first, other);
        }
        is_found
    })
}

//! A user's matrix and a derived one, written in the same symbols.

use crate::algebra::{Ratio, Substitution, Value, Var};
use crate::language::convention::Convention;
use crate::language::derivation::{Claim, Derivation, Export};
use crate::language::formula::Context;
use std::rc::Rc;

pub type Position = (usize, usize);

/// The user's side.
pub struct Subject<'a> {
    pub derivation: &'a Derivation,
    pub export: &'a Export,
    /// The export to compare it with, if not the main one.
    pub name: Option<&'a str>,
}

pub struct Pairing {
    pub family: String,
    pub convention: Option<Convention>,
    /// The derived side's symbols and assumptions, under the user's names.
    pub context: Context,
    pub arguments: Vec<Var>,
    pub claims: Vec<Rc<Claim>>,
    pub found: Value,
    pub expected: Value,
    /// The entries that were not shown to be equal.
    pub differing: Vec<Position>,
    /// How many differ once the user's matrix is transposed.
    pub differing_transposed: usize,
}

impl Subject<'_> {
    /// The user's arguments and the derived ones, in pairs. Where their numbers differ, one side
    /// may drop those that it never reads: the user a far distance, and the family any.
    fn lined_up(&self, derived: &Export, reference: &Derivation) -> Option<(Vec<Var>, Vec<Var>)> {
        let read = |export: &Export, derivation: &Derivation| -> Vec<Var> {
            let free = derivation.context.symbols.free_in(export.value.entries());
            export.arguments.iter().copied().filter(|var| free.contains(var)).collect()
        };
        let (own, all): (&Vec<Var>, &Vec<Var>) = (&self.export.arguments, &derived.arguments);

        // Far follows near in every family.
        let far: Option<usize> =
            all.iter().position(|&var| reference.context.alias(var) == "near").map(|near| near + 1);
        let unread = |&far: &usize| {
            derived.limit.is_some()
                && own.get(far).is_some_and(|var| !read(self.export, self.derivation).contains(var))
        };
        let without_far =
            far.filter(unread).map(|far| ([&own[..far], &own[far + 1..]].concat(), all.clone()));
        [(own.clone(), all.clone()), (own.clone(), read(derived, reference))]
            .into_iter()
            .chain(without_far)
            .find(|(own, all)| own.len() == all.len())
    }

    /// `None` if the shapes or the numbers of arguments differ.
    pub fn paired_with(&self, reference: Derivation) -> Option<Pairing> {
        let derived: &Export = reference.export_or_main(self.name).ok()?;
        let (own_arguments, arguments) = self.lined_up(derived, &reference)?;
        let expected: Value = Some(derived.value.exact().clone())
            .filter(|value| value.shape() == self.export.value.shape())?;
        let family: String = reference.name();
        let (own, mut context): (&Context, Context) = (&self.derivation.context, reference.context);

        let mut pairs = Substitution::new();
        for (&theirs, ours) in own_arguments.iter().zip(&arguments) {
            pairs.insert(theirs, Ratio::var(*ours));
            context.declared.get_mut(ours)?.name = own.name(theirs).to_owned();
        }

        let found: Value = self
            .export
            .value
            .try_map(|entry| context.symbols.import(entry, &own.symbols, &pairs).ok_or(()))
            .ok()?;
        let square = found.rows() == found.columns();
        Some(Pairing {
            differing: differing(&found, &expected, &context),
            differing_transposed: if square {
                differing(&found.transpose(), &expected, &context).len()
            } else {
                usize::MAX
            },
            family,
            convention: reference.convention,
            claims: reference.claims,
            context,
            arguments,
            found,
            expected,
        })
    }
}

pub fn differing(a: &Value, b: &Value, context: &Context) -> Vec<Position> {
    a.positions()
        .filter(|&position| {
            !context.domain.is_zero(&(&a[position] - &b[position]), &context.symbols)
        })
        .collect()
}

impl Pairing {
    pub fn difference(&self, position: Position) -> Ratio {
        &self.found[position] - &self.expected[position]
    }

    pub fn is_zero(&self, value: &Ratio) -> bool {
        self.context.domain.is_zero(value, &self.context.symbols)
    }

    /// Smaller for the convention that the user more likely meant. A wrong sign is the likeliest
    /// slip.
    pub fn distance(&self) -> (usize, usize, usize) {
        let beyond_sign = self
            .differing
            .iter()
            .filter(|&&position| self.found[position] != -&self.expected[position]);
        let negated = self
            .found
            .positions()
            .filter(|&position| self.found[position] != -&self.expected[position])
            .count();
        (
            self.differing.len().min(self.differing_transposed).min(negated),
            self.differing.len(),
            beyond_sign.count(),
        )
    }

    /// In the user's names, ready to paste.
    pub fn spell(&self, value: &Ratio) -> String {
        self.context.self_contained(value).to_string()
    }
}

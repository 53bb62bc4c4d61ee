//! `when`, `else` and `end`.

use super::Run;
use crate::algebra::{Ratio, Signs};
use crate::base::error::Error;
use crate::base::source::Place;
use crate::language::derivation::Form;
use crate::language::syntax::Chain;

struct Branch {
    place: Place,
    reachable: bool,
    chosen: bool,
    in_else: bool,
}

/// The `when` statements that are open.
#[derive(Default)]
pub struct Branches(Vec<Branch>);

impl Branches {
    pub fn is_live(&self) -> bool {
        self.0.last().is_none_or(|branch| branch.reachable && branch.chosen != branch.in_else)
    }

    pub fn open(
        &mut self,
        place: &Place,
        decide: impl FnOnce() -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let reachable = self.is_live();
        self.0.push(Branch {
            place: place.clone(),
            reachable,
            chosen: reachable && decide()?,
            in_else: false,
        });
        Ok(())
    }

    pub fn switch(&mut self) -> Result<(), Error> {
        self.0.last_mut().filter(|branch| !branch.in_else).ok_or_else(|| stray("else"))?.in_else =
            true;
        Ok(())
    }

    pub fn close(&mut self) -> Result<(), Error> {
        self.0.pop().map(drop).ok_or_else(|| stray("end"))
    }

    pub fn finish(mut self) -> Result<(), Error> {
        self.0.pop().map_or(Ok(()), |branch| {
            Err(Error::input("this `when` has no `end`")
                .at(branch.place)
                .hint("add a line `end` after its last statement"))
        })
    }
}

fn stray(keyword: &str) -> Error {
    Error::input(format!("this `{keyword}` belongs to no `when`"))
        .hint("the form is `when ...`, an optional `else`, and `end`, each on its own line")
}

impl Run<'_> {
    /// The condition of a `when`, which must be a matter of numbers.
    pub(super) fn decide(&mut self, chain: &Chain) -> Result<bool, Error> {
        let form = self.evaluator().compare(chain)?;
        let tests: Vec<(Ratio, Signs)> = match &form {
            Form::Compare(only, rest) if rest.is_empty() => {
                only.entries().iter().map(|entry| (entry.clone(), Signs::NOT_ZERO)).collect()
            }
            _ => form
                .parts()
                .iter()
                .map(|part| part.comparison.constraint())
                .map(|each| (each.value, each.allowed))
                .collect(),
        };
        let outcome: Option<bool> = tests.iter().try_fold(true, |all, (value, allowed)| {
            Some(allowed.allows(Signs::of(&value.as_constant()?)) && all)
        });

        outcome.ok_or_else(|| {
            Error::input("`when` cannot depend on a symbol").hint(
                "test the convention's names, as in `when infinite_far` or `when ndc_top < 0`",
            )
        })
    }
}

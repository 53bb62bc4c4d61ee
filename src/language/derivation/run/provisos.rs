//! Tells the user, and the document, what a statement relied on that the assumptions do not give.

use super::Run;
use crate::algebra::Reliance;
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::list;
use crate::language::derivation::{Comparison, Step};
use crate::language::syntax::Role;

impl Run<'_> {
    /// The provisos of the running statement that the document must state after it. A check states
    /// all of its own, and any other step those that are new. Each gets one warning.
    pub(super) fn provisos_to_state(&mut self, step: &Step, place: &Place) -> Vec<Comparison> {
        let context = &self.context;
        let mut provisos: Vec<(Reliance, Comparison)> = match step {
            Step::Check(claim) => {
                claim.provisos.iter().map(|each| (Reliance::Method, each.clone())).collect()
            }
            _ => context.provisos(&self.premises),
        };

        if let Step::Export(index) = step {
            let own = &self.exports[*index].preconditions;
            let assumed = context.domain.narrowed(own.iter().map(Comparison::constraint));
            provisos.retain(|each| {
                own.is_empty() || !assumed.proves(&each.1.constraint(), &[], &context.symbols)
            });
        }

        // An assumption that a call brought along is no surprise, and a proviso that holds an
        // unknown waits for the `solve` that replaces it.
        let is_news = |(reliance, proviso): &&(Reliance, Comparison)| {
            *reliance != Reliance::Assumption
                && !context.has_role(&proviso.constraint().value, Role::Unknown)
                && self.warned_of.insert(proviso.constraint())
        };
        let news =
            Vec::from_iter(provisos.iter().filter(is_news).map(|each| context.spelt(&each.1)));
        if !news.is_empty() {
            let subject = match step {
                Step::Solve(_) => "the solution holds",
                Step::Check(_) => "this check is proved",
                _ => "this result holds",
            };
            let warning = Error::refuted(format!("{subject} only where {}", list(&news)));
            let hint = format!("state it above: `assume {}`", news.join(", "));
            self.warnings.push(warning.at(place.clone()).hint(hint));
        }

        // A cited file's steps are not shown, so its user's document must state them again.
        let is_due = |proviso: &Comparison| {
            !self.quiet
                && (self.stated.insert(proviso.constraint()) || matches!(step, Step::Check(_)))
        };
        provisos.into_iter().map(|each| each.1).filter(is_due).collect()
    }
}

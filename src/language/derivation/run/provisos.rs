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
        let provisos: Vec<(Reliance, Comparison)> = match step {
            Step::Check(claim) => {
                claim.provisos.iter().map(|each| (Reliance::Method, each.clone())).collect()
            }
            _ => context.provisos(&self.premises),
        };

        let own: &[Comparison] = match step {
            Step::Export(index) => &self.exports[*index].preconditions,
            _ => &[],
        };
        let is_news = |(reliance, proviso): &&(Reliance, Comparison)| {
            let constraint = proviso.constraint();
            let assumed = || context.domain.narrowed(own.iter().map(Comparison::constraint));
            // An assumption that a `subst` brought along is no surprise, and one that holds an
            // unknown waits for the `solve` that replaces it.
            *reliance != Reliance::Assumption
                && !context.has_role(&constraint.value, Role::Unknown)
                && (own.is_empty() || !assumed().proves(&constraint, &[], &context.symbols))
                && self.warned_of.insert(constraint)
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

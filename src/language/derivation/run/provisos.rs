//! Tells the user, and the document, what a statement relied on that the assumptions do not give.

use super::Run;
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::list;
use crate::language::derivation::premises::{Premise, Reliance};
use crate::language::derivation::{Comparison, Step};
use crate::language::syntax::Role;
use std::rc::Rc;

impl Run<'_> {
    /// The premises of the running statement that are neither proved nor stated yet. Each gets one
    /// warning.
    pub(super) fn unstated_premises(&mut self, step: &Step, place: &Place) -> Vec<Rc<Premise>> {
        let context = &self.context;
        let mut unstated: Vec<Rc<Premise>> = Vec::new();
        for premise in
            self.premises.iter().filter(|premise| premise.reliance != Reliance::Definition)
        {
            if self.settled.contains(premise) {
                continue;
            }
            let is_proved = premise.is_proved(context);
            // A cited file's steps are not shown, so its user's document must state it again.
            if is_proved || !self.quiet {
                self.settled.insert(Rc::clone(premise));
            }
            if !is_proved && unstated.iter().all(|earlier| earlier.constraint != premise.constraint)
            {
                unstated.push(Rc::clone(premise));
            }
        }

        if unstated.is_empty() {
            return unstated;
        }

        let own: &[Comparison] = match step {
            Step::Export(index) => &self.exports[*index].preconditions,
            _ => &[],
        };
        let assumed = context.domain.narrowed(own.iter().map(Comparison::constraint));

        // One that holds an unknown waits for the `solve` that replaces it.
        let is_news = |premise: &&Rc<Premise>| {
            !context.has_role(&premise.constraint.value, Role::Unknown)
                && (own.is_empty() || !assumed.proves(&premise.constraint, &[], &context.symbols))
                && self.warned_of.insert(premise.constraint.clone())
        };

        let needed: Vec<String> =
            unstated.iter().filter(is_news).map(|premise| premise.text(context)).collect();

        if !needed.is_empty() {
            let subject =
                if matches!(step, Step::Solve(_)) { "the solution" } else { "this result" };
            let warning = Error::refuted(format!("{subject} holds only where {}", list(&needed)));
            let hint = format!("state it above: `assume {}`", needed.join(", "));
            self.warnings.push(warning.at(place.clone()).hint(hint));
        }
        unstated
    }
}

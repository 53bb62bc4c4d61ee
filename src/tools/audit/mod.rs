//! Compares a user's formula with a derived one, exactly, and explains each difference.

mod causes;
mod landings;
mod pairing;
pub mod report;

use crate::algebra::{Constraint, Signs, Verdict};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Source;
use crate::base::wording::count;
use crate::camera;
use crate::language::convention::{Convention, Flags};
use crate::language::derivation::{Derivation, Export, Extent};
use causes::Cause;
use landings::Miss;
use pairing::{Pairing, Position, Subject};
use std::sync::Arc;

pub struct Audit {
    subject: String,
    /// In the convention that was asked for, or else in the closest.
    pairing: Pairing,
    /// No convention was asked for.
    searched: bool,
    fits: Vec<Convention>,
    wrong: Vec<Position>,
    unproved: Vec<Position>,
    misses: Vec<Miss>,
    causes: Vec<Cause>,
}

impl Audit {
    pub fn matches(&self) -> bool {
        self.wrong.is_empty() && self.unproved.is_empty()
    }
}

/// `name` chooses an export on both sides. Without it, each side's main export is compared.
pub fn audit(
    own: &Derivation,
    against: &Arc<Source>,
    name: Option<&str>,
    convention: &Convention,
) -> Result<Audit, Error> {
    let subject = Subject { derivation: own, export: own.export_or_main(name)?, name };
    let extent = if against.is_built_in && name.is_none() { Extent::Matrix } else { Extent::Whole };
    let asked: Derivation = camera::derive_in(Arc::clone(against), convention, extent)?;
    let searched = convention.flags == Flags::default() && asked.convention.is_some();

    let mut others: Vec<Pairing> = if asked.convention.is_some() {
        in_every_convention(&subject, against, extent)?
    } else {
        Vec::new()
    };
    let fits = others.iter().filter(|pairing| pairing.differing.is_empty());
    let fits: Vec<Convention> = fits.filter_map(|pairing| pairing.convention.clone()).collect();

    let mismatch: Error = cannot_pair(subject.export, &asked, name, !others.is_empty())?;
    let closest = if searched {
        (0..others.len()).min_by_key(|&index| others[index].distance())
    } else {
        None
    };
    let outcome = limits::bounded(|| {
        let pairing = closest
            .map(|index| others.remove(index))
            .or_else(|| subject.paired_with(asked))
            .ok_or(mismatch)?;
        let (mut wrong, mut unproved): (Vec<Position>, Vec<Position>) = (Vec::new(), Vec::new());
        for &position in &pairing.differing {
            let equal = Constraint { value: pairing.difference(position), allowed: Signs::ZERO };
            match pairing.context.domain.decide(&equal, Vec::new, &pairing.context.symbols) {
                Verdict::Proved => {}
                Verdict::False(_) => wrong.push(position),
                Verdict::NotProved => unproved.push(position),
            }
        }
        Ok(Audit {
            subject: own.source.name.clone(),
            pairing,
            searched,
            fits,
            wrong,
            unproved,
            misses: Vec::new(),
            causes: Vec::new(),
        })
    });

    let mut audit = outcome.map_err(|error| error.at(subject.export.place.clone()))?;
    if !audit.wrong.is_empty() {
        // The verdict stands even if a huge formula leaves no room to explain it.
        audit.misses = limits::bounded(|| Ok(landings::misses(&audit.pairing))).unwrap_or_default();
        audit.causes = limits::bounded(|| Ok(causes::find(&mut audit.pairing, &others, &subject)))
            .unwrap_or_default();
    }
    Ok(audit)
}

fn in_every_convention(
    subject: &Subject<'_>,
    against: &Arc<Source>,
    extent: Extent,
) -> Result<Vec<Pairing>, Error> {
    let paired = |conventions: Vec<Flags>| -> Result<Vec<Pairing>, Error> {
        let references: Vec<Derivation> = camera::in_conventions(against, conventions, extent)?;
        limits::bounded(|| {
            Ok(references
                .into_iter()
                .filter_map(|reference| subject.paired_with(reference))
                .collect())
        })
    };
    if !against.is_built_in {
        return paired(Flags::every());
    }

    // A formula has a far distance or it has none, and one trial shows which half of the
    // conventions can fit.
    let (infinite, finite): (Vec<Flags>, Vec<Flags>) =
        Flags::every().into_iter().partition(|flags| flags.infinite_far);
    let has_no_far = !paired(infinite[..1].to_vec())?.is_empty();
    paired(if has_no_far { infinite } else { finite })
}

/// The error for exports whose shapes or arguments do not line up.
fn cannot_pair(
    own: &Export,
    reference: &Derivation,
    name: Option<&str>,
    pairs_elsewhere: bool,
) -> Result<Error, Error> {
    let (expected, family): (&Export, String) = (reference.export_or_main(name)?, reference.name());
    let names: Vec<&str> =
        expected.arguments.iter().map(|&var| reference.context.alias(var)).collect();
    let shape = |export: &Export| format!("{}x{}", export.value.rows(), export.value.columns());
    let (message, hint): (String, String) = if own.value.shape() != expected.value.shape() {
        (
            format!("this export is {}, and that of `{family}` is {}", shape(own), shape(expected)),
            "export the whole matrix as `matrix`, or choose an export with `--export`".to_owned(),
        )
    } else if own.arguments.len() != names.len() {
        (
            format!(
                "this export takes {}, and `{family}` takes {}",
                count(own.arguments.len(), "argument"),
                names.len()
            ),
            match (pairs_elsewhere, own.arguments.len() < names.len()) {
                (true, true) => "if it has no far plane, add `--infinite-far`".to_owned(),
                (true, false) => {
                    "drop `--infinite-far`, or the argument for the far distance".to_owned()
                }
                _ => format!(
                    "arguments pair by position with ({}); `frusta list` shows the other families",
                    names.join(", ")
                ),
            },
        )
    } else {
        (
            "this export is undefined for every argument".to_owned(),
            "one of its denominators is always zero".to_owned(),
        )
    };
    Ok(Error::input(message).hint(hint))
}

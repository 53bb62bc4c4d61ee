//! Derives a source in the conventions that a user asks for.

use crate::base::error::Error;
use crate::base::source::Source;
use crate::language::convention::{Convention, Flags};
use crate::language::derivation::{Derivation, Extent, derive};
use std::sync::Arc;

/// Refuses a convention that the source would ignore.
pub fn derive_in(
    source: Arc<Source>,
    convention: &Convention,
    extent: Extent,
) -> Result<Derivation, Error> {
    require_follows(derive(source, convention, extent)?, convention)
}

/// Refuses flags that the derivation would ignore.
pub fn require_follows(
    derivation: Derivation,
    convention: &Convention,
) -> Result<Derivation, Error> {
    let name: &str = &derivation.source.name;
    if derivation.convention.is_none() && !has_default_axes_and_ranges(convention) {
        return Err(Error::input(format!(
            "`{name}` reads no convention, so the convention flags would change nothing"
        ))
        .hint("use a family such as `frustum`, or add `use convention` to your own file"));
    }

    if derivation.convention.is_none()
        && convention.infinite_far
        && derivation.exports.iter().all(|export| export.limit.is_none())
    {
        return Err(Error::input(format!("`{name}` has no far distance to make infinite"))
            .hint("declare it as `param f as far`, and export it"));
    }
    Ok(derivation)
}

fn has_default_axes_and_ranges(convention: &Convention) -> bool {
    let same = |default: Convention| default.projects_like(convention);
    Flags { infinite_far: false, ..convention.flags.clone() } == Flags::default()
        || super::convention(&Flags::default()).is_ok_and(same)
}

/// The source in each of the conventions that it does not `refuse`. One that reads only the view
/// axes is derived once for each view.
pub fn in_conventions(
    source: &Arc<Source>,
    conventions: Vec<Flags>,
    extent: Extent,
) -> Result<Vec<Derivation>, Error> {
    let mut derivations: Vec<Derivation> = Vec::new();
    for flags in conventions {
        let shares_view = |each: &Derivation| {
            each.is_view_only
                && each.convention.as_ref().is_some_and(|earlier| earlier.flags.view == flags.view)
        };
        if derivations.iter().any(shares_view) {
            continue;
        }
        match derive_in(Arc::clone(source), &super::convention(&flags)?, extent) {
            Ok(derivation) => derivations.push(derivation),
            Err(error) if error.is_refusal() => {}
            Err(error) => return Err(error.note(format!("with {}", flags.words().join(" ")))),
        }
    }
    Ok(derivations)
}

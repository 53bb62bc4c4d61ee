//! Turns a kernel's operations back into algebra, and compares that with the derived value.

use crate::algebra::{Algebra, Constraint, Domain, Found, Ratio, Signs, Symbols};
use crate::base::error::Error;
use crate::base::limits;
use crate::kernel::Kernel;
use crate::language::derivation::Export;
use std::collections::HashMap;

/// `None` if that is neither proved nor refuted, which leaves the samples to decide.
pub fn equals_algebra(export: &Export, kernel: &Kernel) -> Result<Option<bool>, Error> {
    // Most sines only stand for a tangent, which is far quicker to compare.
    match compare(export, kernel, Some(HashMap::new()))? {
        Some(true) => Ok(Some(true)),
        _ => compare(export, kernel, None),
    }
}

fn compare(
    export: &Export,
    kernel: &Kernel,
    cosines: Option<HashMap<Ratio, Ratio>>,
) -> Result<Option<bool>, Error> {
    let located = |error: Error| error.at(export.place.clone());
    let mut algebra = Algebra { symbols: Symbols::clone(&kernel.forms.region.symbols), cosines };
    let mut values: Vec<Option<Ratio>> = Vec::new();
    for node in kernel.graph.needed_by(kernel.entries.iter().copied()) {
        let step = || {
            kernel.graph.run(&[node], &mut algebra, |var| Some(Ratio::var(var)), &mut values);
            Ok(())
        };
        limits::bounded(step).map_err(located)?;
    }

    // Two forms of one value may hold different roots, which are equal only on the domain.
    let domain = Domain::of(kernel.forms.region.constraints.iter().cloned());
    let mut is_proved = true;
    for (index, entry) in kernel.entries.iter().enumerate() {
        let derived: &Ratio = &export.value[kernel.position(index)];
        let is_equal = || {
            let [found, derived] = [values[entry.0].as_ref(), Some(derived)]
                .map(|value| algebra.symbols.written_out(value?));
            let Some((found, derived)) = found.zip(derived) else { return Ok(Some(false)) };
            let differs = [Constraint::new(&found - &derived, Signs::NOT_ZERO)];
            if domain.is_zero(&differs[0].value, &algebra.symbols) {
                return Ok(Some(true));
            }
            // The quick comparison gives up here, since a free symbol stands for each cosine in it.
            let is_refuted = algebra.cosines.is_some()
                || matches!(domain.find_point(&differs, &algebra.symbols), Found::Exactly(_));
            Ok(is_refuted.then_some(false))
        };
        match limits::bounded(is_equal).map_err(located)? {
            Some(false) => return Ok(Some(false)),
            equal => is_proved &= equal.is_some(),
        }
    }
    Ok(is_proved.then_some(true))
}

//! Turns a kernel's operations back into algebra, and compares that with the derived value.

use crate::algebra::{
    Arithmetic, Constraint, Domain, Found, Function, Ratio, Rational, Signs, Symbols,
};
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

struct Algebra {
    symbols: Symbols,
    /// If present, a free symbol stands for each cosine, and the sine is that times the tangent.
    cosines: Option<HashMap<Ratio, Ratio>>,
}

/// A value is `None` if it is undefined.
impl Arithmetic for Algebra {
    type Number = Option<Ratio>;

    fn constant(&mut self, value: &Rational) -> Self::Number {
        Some(value.into())
    }
    fn pi(&mut self) -> Self::Number {
        Some(Ratio::var(Symbols::PI))
    }
    fn negate(&mut self, a: &Self::Number) -> Self::Number {
        a.as_ref().map(|a| -a)
    }
    fn add(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref().zip(b.as_ref()).map(|(a, b)| a + b)
    }
    fn multiply(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref().zip(b.as_ref()).map(|(a, b)| a * b)
    }
    fn divide(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        a.as_ref()?.over(b.as_ref()?)
    }
    fn apply(&mut self, function: Function, arguments: &[Self::Number]) -> Self::Number {
        let arguments: Vec<Ratio> = arguments.iter().cloned().collect::<Option<_>>()?;
        let (Self { symbols, cosines }, argument) = (self, &arguments[0]);
        let (Function::Sin | Function::Cos, Some(cosines)) = (function, cosines) else {
            return symbols.call(function, &arguments);
        };
        let cosine = cosines.entry(argument.clone()).or_insert_with(|| Ratio::var(symbols.fresh()));
        match function {
            Function::Cos => Some(cosine.clone()),
            _ => Some(&symbols.apply(Function::Tan, argument)? * cosine),
        }
    }
}

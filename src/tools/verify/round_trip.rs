//! Turns a kernel's operations back into algebra, and compares that with the derived value.

use crate::algebra::{Domain, Function, Ratio, Symbols};
use crate::base::error::Error;
use crate::base::limits;
use crate::kernel::{Kernel, Node, Op};
use crate::language::derivation::Export;
use std::collections::HashMap;

pub fn equals_algebra(export: &Export, kernel: &Kernel) -> Result<bool, Error> {
    // Most sines only stand for a tangent, which is far quicker to compare.
    Ok(compare(export, kernel, Some(HashMap::new()))? || compare(export, kernel, None)?)
}

fn compare(
    export: &Export,
    kernel: &Kernel,
    cosines: Option<HashMap<Ratio, Ratio>>,
) -> Result<bool, Error> {
    let located = |error: Error| error.at(export.place.clone());
    let mut algebra = Algebra {
        symbols: Symbols::clone(&kernel.forms.region.symbols),
        cosines,
        values: HashMap::new(),
    };
    for node in kernel.graph.needed_by(kernel.entries.iter().copied()) {
        let value: Option<Ratio> =
            limits::bounded(|| Ok(algebra.value(kernel, node))).map_err(located)?;
        let Some(value) = value else { return Ok(false) };
        algebra.values.insert(node, value);
    }

    // Two forms of one value may hold different roots, which are equal only on the domain.
    let domain = Domain::of(kernel.forms.region.constraints.iter().cloned());
    for (index, entry) in kernel.entries.iter().enumerate() {
        let derived: &Ratio = &export.value[kernel.position(index)];
        let is_equal = || {
            let [found, derived] =
                [&algebra.values[entry], derived].map(|value| algebra.symbols.written_out(value));
            Ok(found.zip(derived).is_some_and(|(found, derived)| {
                domain.is_zero(&(&found - &derived), &algebra.symbols)
            }))
        };
        if !limits::bounded(is_equal).map_err(located)? {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Algebra {
    symbols: Symbols,
    /// If present, a free symbol stands for each cosine, and the sine is that times the tangent.
    cosines: Option<HashMap<Ratio, Ratio>>,
    values: HashMap<Node, Ratio>,
}

impl Algebra {
    /// `None` if it is undefined.
    fn value(&mut self, kernel: &Kernel, node: Node) -> Option<Ratio> {
        let Self { symbols, cosines, values } = self;
        let of = |operand: &Node| &values[operand];
        Some(match kernel.graph.op(node) {
            Op::Argument(var) => Ratio::var(*var),
            Op::Constant(number) => number.into(),
            Op::Pi => Ratio::var(Symbols::PI),
            Op::Negate(only) => -of(only),
            Op::Add(a, b) => of(a) + of(b),
            Op::Subtract(a, b) => of(a) - of(b),
            Op::Multiply(a, b) => of(a) * of(b),
            Op::Divide(a, b) => of(a).over(of(b))?,
            Op::Call(function @ (Function::Sin | Function::Cos), angle)
                if let Some(cosines) = cosines =>
            {
                let cosine =
                    cosines.entry(of(angle).clone()).or_insert_with(|| Ratio::var(symbols.fresh()));
                if *function == Function::Cos {
                    cosine.clone()
                } else {
                    &symbols.apply(Function::Tan, of(angle))? * cosine
                }
            }
            Op::Call(function, only) => symbols.apply(*function, of(only))?,
        })
    }
}

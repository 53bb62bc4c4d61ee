//! Turns a kernel's operations back into algebra, and compares that with the derived value.

use crate::algebra::{Function, Ratio, Substitution, Symbols};
use crate::error::Error;
use crate::kernel::{Kernel, Node, Op, Unary};
use crate::limits;
use std::collections::HashMap;

pub fn equals_algebra(kernel: &Kernel<'_>) -> Result<bool, Error> {
    // A table of its own leaves no held value on either side to hide a difference or to fake one.
    let mut symbols: Symbols = Symbols::default();
    let arguments: Substitution =
        kernel.export.arguments.iter().map(|&var| (var, Ratio::var(symbols.fresh()))).collect();
    // Only the quotient of a sine and a cosine is ever used, so any symbol can stand for the cosine.
    let cosine: Ratio = Ratio::var(symbols.fresh());
    let mut values: HashMap<Node, Ratio> = HashMap::new();
    let located = |error: Error| error.at(kernel.export.place.clone());
    for node in kernel.graph.needed_by(kernel.entries.iter().copied()) {
        let of = |operand: &Node| &values[operand];
        let value: Option<Ratio> = limits::bounded(|| {
            Ok(match kernel.graph.op(node) {
                Op::Argument(var) => arguments.get(var).cloned(),
                Op::Constant(number) => Some(number.into()),
                Op::Pi => Some(Ratio::var(Symbols::PI)),
                Op::Negate(only) => Some(-of(only)),
                Op::Add(a, b) => Some(of(a) + of(b)),
                Op::Subtract(a, b) => Some(of(a) - of(b)),
                Op::Multiply(a, b) => Some(of(a) * of(b)),
                Op::Divide(a, b) => of(a).over(of(b)),
                Op::Call(Unary::Sqrt, only) => symbols.apply(Function::Sqrt, of(only)),
                Op::Call(Unary::Sign, only) => symbols.apply(Function::Sign, of(only)),
                Op::Call(Unary::Tan, only) => symbols.apply(Function::Tan, of(only)),
                Op::Call(Unary::Sin, only) => symbols.apply(Function::Tan, of(only)).map(|tangent| &tangent * &cosine),
                Op::Call(Unary::Cos, _) => Some(cosine.clone()),
            })
        })
        .map_err(located)?;
        let Some(value) = value else { return Ok(false) };
        values.insert(node, value);
    }
    for (index, entry) in kernel.entries.iter().enumerate() {
        let derived: &Ratio = &kernel.export.value[kernel.position(index)];
        let expected: Option<Ratio> =
            limits::bounded(|| Ok(symbols.import(derived, &kernel.derivation.context.symbols, &arguments)))
                .map_err(located)?;
        if expected.as_ref() != Some(&values[entry]) {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convention::{Convention, Flags};
    use crate::derivation::{Extent, derive, library};

    #[test]
    fn a_kernel_with_a_wrong_operation_is_not_equal() {
        let convention = Convention::new(&Flags::default()).unwrap();
        let derivation = derive(library::built_in("perspective").unwrap(), &convention, Extent::Matrix).unwrap();
        let style = crate::emit::CodeOptions::default().style(crate::kernel::Language::Rust, "").unwrap();
        let mut kernel = crate::kernel::kernels(&derivation, &style).unwrap().remove(0);
        assert!(equals_algebra(&kernel).unwrap());
        kernel.entries[10] = kernel.graph.insert(Op::Negate(kernel.entries[10]));
        assert!(!equals_algebra(&kernel).unwrap());
    }
}

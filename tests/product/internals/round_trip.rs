//! The second layer of `verify`, which turns a kernel back into algebra.

use frusta::internals::camera::{self, Flags};
use frusta::internals::kernel::Op;
use frusta::internals::language::derivation::library;
use frusta::internals::tools::verify::round_trip::equals_algebra;

#[test]
fn a_kernel_with_a_wrong_operation_is_not_equal() {
    let convention = camera::convention(&Flags::default()).unwrap();
    let derivation =
        camera::reference(&library::built_in("perspective").unwrap(), &convention, None).unwrap();
    let export = &derivation.exports[0];
    let mut kernel = frusta::internals::kernel::canonical(&derivation, export);
    assert_eq!(equals_algebra(export, &kernel).unwrap(), Some(true));
    kernel.entries[10] = kernel.graph.insert(Op::Negate(kernel.entries[10]));
    assert_eq!(equals_algebra(export, &kernel).unwrap(), Some(false));
}

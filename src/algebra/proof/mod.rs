//! A sign proof as data, and the checker that replays it.
//!
//! This folder is all that "proved" rests on, beside the arithmetic of polynomials and of signs,
//! and each function's `Laws`.
//! It imports nothing from the search, which may be as clever and as wrong as it likes.

mod check;
mod laws;

pub use check::replay;
pub use laws::{Angle, Law, half_turn_margins};

use super::{Poly, Ratio};
use std::rc::Rc;

pub type Proof = Rc<Step>;

/// Each step shows that one value is defined, and limits its signs. It names neither: the checker
/// works both out.
#[derive(Clone, Debug)]
pub enum Step {
    /// An assumption, an enclosing case, or the claim's own value, which may have any sign.
    Given(Ratio),
    /// A polynomial, of any sign unless it is a number.
    Any(Poly),
    /// The denominator of a defined value is not zero.
    Denominator(Proof),
    Sum(Vec<Proof>),
    Product(Vec<Proof>),
    Power(Proof, u32),
    Quotient(Proof, Proof),
    /// Two proofs about one value. If they leave it no sign, that is a contradiction.
    Both(Proof, Proof),
    /// A proof for each sign that the first value can have: negative, zero and positive.
    Cases(Proof, [Option<Proof>; 3]),
    /// What pi or a function means, given what these proofs show.
    Law(Law, Vec<Proof>),
}

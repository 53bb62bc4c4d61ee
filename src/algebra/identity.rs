//! Proofs that a value is zero, using what the opaque functions mean.

use super::symbols::replace_in_poly;
use super::{Domain, Function, Poly, Ratio, Signs, Symbol, Symbols, Var, budget, factor};

impl Domain {
    /// Whether `value` is provably zero wherever it is defined.
    pub fn is_zero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        self.vanishes(value.numerator(), symbols, 0)
    }

    /// Eliminates the outermost function, and asks the same of what is left.
    fn vanishes(&self, poly: &Poly, symbols: &Symbols, depth: usize) -> bool {
        budget::spend(1);
        if poly.is_zero() || depth > 4 * budget::MAX_FUNCTION_DEPTH {
            return poly.is_zero();
        }
        let outermost = poly.vars().into_iter().rev().find_map(|var| match symbols.get(var) {
            Symbol::Apply(function, argument) if *function != Function::Tan => Some((var, function, argument)),
            _ => None,
        });
        let rest = |poly: &Poly| self.vanishes(poly, symbols, depth + 1);
        let Some((var, function, argument)) = outermost else {
            return doubled_angle(poly, symbols).is_some_and(|(var, tangent)| rest(&with(poly, var, tangent)));
        };
        match function {
            Function::Sign => {
                let possible: Signs = self.signs(argument, symbols);
                let at = |number: i32| with(poly, var, Ratio::integer(number));
                (!possible.allows(Signs::POSITIVE) || rest(&at(1)))
                    && (!possible.allows(Signs::NEGATIVE) || rest(&at(-1)))
                    && (!possible.allows(Signs::ZERO) || at(0).divide(argument.numerator()).is_some() || rest(&at(0)))
            }
            Function::Sqrt => match self.exact_root(argument, symbols) {
                Some(root) => rest(&with(poly, var, root)),
                None => [0, 1].into_iter().all(|parity| rest(&by_squares(poly, var, parity, argument))),
            },
            _ => rest(&with(poly, var, argument.clone())),
        }
    }

    /// The square root of a perfect square whose root has a known sign.
    fn exact_root(&self, square: &Ratio, symbols: &Symbols) -> Option<Ratio> {
        let factored = factor(square);
        let size = factored.constant.abs();
        let constant: Ratio =
            Ratio::integer(size.numerator().root(2)).over(&Ratio::integer(size.denominator().root(2)))?;
        if factored.factors.iter().any(|(_, power)| power % 2 != 0) {
            return None;
        }
        let halved = |root: Ratio, (poly, power): (Poly, i32)| Some(&root * &Ratio::from(poly).pow(power / 2)?);
        let root: Ratio =
            factored.factors.into_iter().try_fold(constant, halved).filter(|root| &(root * root) == square)?;
        [-&root, root].into_iter().find(|root| self.signs(root, symbols).within(Signs::NOT_NEGATIVE))
    }
}

fn with(poly: &Poly, var: Var, value: Ratio) -> Poly {
    replace_in_poly(poly, &[(var, value)].into()).0
}

/// The even or the odd part of `poly` in `root`, with `root^2` replaced by `square`.
fn by_squares(poly: &Poly, root: Var, parity: u32, square: &Ratio) -> Poly {
    let halved: Poly = (parity..=poly.degree(root)).step_by(2).fold(Poly::default(), |sum, degree| {
        &sum + &(&poly.coefficient(root, degree) * &Poly::var(root).pow(degree / 2))
    });
    with(&halved, root, square.clone())
}

/// A tangent whose half angle's tangent also occurs, and its value in terms of that one.
fn doubled_angle(poly: &Poly, symbols: &Symbols) -> Option<(Var, Ratio)> {
    let tangents = poly.vars().into_iter().filter_map(|var| match symbols.get(var) {
        Symbol::Apply(Function::Tan, angle) => Some((var, angle)),
        _ => None,
    });
    let tangents: Vec<(Var, &Ratio)> = tangents.collect();
    tangents.iter().find_map(|&(half, angle)| {
        let doubled: Ratio = angle + angle;
        budget::spend(tangents.len());
        let whole: Var = tangents.iter().find(|other| *other.1 == doubled)?.0;
        let half: Ratio = Ratio::var(half);
        Some((whole, (&half + &half).over(&(&Ratio::one() - &(&half * &half)))?))
    })
}

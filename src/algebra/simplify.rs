//! Removes the functions that the domain makes redundant, and tests what is left for independence.

use super::symbols::replace;
use super::{
    Domain, Floats, Function, Monomial, Poly, Ratio, Rational, Sampler, Spread, Symbol, Symbols,
    Var,
};

const INDEPENDENCE_TRIES: usize = 40;

impl Domain {
    /// A value that is proved equal on the domain, with the `chosen` functions written out where
    /// their meaning allows: a held value, a settled sign, a root's square, a square's root.
    pub fn simplified(
        &self,
        value: &Ratio,
        chosen: impl Fn(Var) -> bool,
        symbols: &Symbols,
    ) -> Ratio {
        let mut value = value.clone();
        let mut pending: Vec<Var> =
            symbols.all_in([&value]).into_iter().filter(|&var| chosen(var)).collect();
        while let Some(var) = pending.pop() {
            let Symbol::Apply(function, argument) = symbols.get(var) else { continue };
            let candidates: Vec<Ratio> = (function.primitive().guesses)(argument);
            let equal =
                candidates.into_iter().find(|new| self.is_zero(&(&Ratio::var(var) - new), symbols));

            let new: Option<Ratio> = match equal {
                Some(equal) => replace(&value, &[(var, equal)].into()),
                None if *function == Function::Sqrt => {
                    let [above, below] = [value.numerator(), value.denominator()];
                    without_squares(above, var, argument)
                        .over(&without_squares(below, var, argument))
                }
                None => None,
            };
            value = new.unwrap_or(value);
        }

        value
    }

    /// Whether sampling shows that no combination of these products vanishes for every value of the
    /// variables that `moves` picks, with the others held still.
    pub fn shows_independent(
        &self,
        products: &[Monomial],
        moves: impl Fn(Var) -> bool,
        symbols: &Symbols,
    ) -> bool {
        let values: Vec<Ratio> =
            products.iter().map(|each| Poly::term(each.clone(), 1.into()).into()).collect();
        let mut sampler = Sampler::new(self.constraints(), symbols.free_in(&values), symbols, 0);

        let spreads = [Spread::Moderate, Spread::Round, Spread::Wide].into_iter().cycle();
        let mut still: Option<Floats> = None;
        let mut rows: Vec<(usize, Vec<Rational>)> = Vec::new();
        for spread in spreads.take(INDEPENDENCE_TRIES * (1 + values.len())) {
            let held = still.iter().flat_map(Floats::assigned).filter(|each| !moves(each.0));
            let Some(point) = sampler.floats_from(held.collect(), spread, |value| value) else {
                continue;
            };

            let Some(mut exact) = sampler.exactly(&point) else { continue };
            let Some(row) = values.iter().map(|value| exact.evaluate(value, symbols)).collect()
            else {
                continue;
            };

            still.get_or_insert(point);
            rows.extend(reduced(row, &rows));
            if rows.len() == values.len() {
                return true;
            }
        }

        false
    }
}

/// The row less its part along the earlier ones, and the place of its pivot. `None` if no more is
/// left than evaluating the functions to 256 bits could explain.
fn reduced(
    mut row: Vec<Rational>,
    earlier: &[(usize, Vec<Rational>)],
) -> Option<(usize, Vec<Rational>)> {
    let noise = Rational::from(2).pow(160).inv();
    for (pivot, other) in earlier {
        let multiple = &row[*pivot] / &other[*pivot];
        for (entry, other) in row.iter_mut().zip(other) {
            super::budget::spend(16 + entry.denominator_ref().significant_bits() as usize / 16);
            let rest = &*entry - &(&multiple * other);
            *entry = if rest.abs() > entry.abs() * &noise { rest } else { Rational::zero() };
        }
    }
    Some((row.iter().position(|entry| !entry.is_zero())?, row))
}

/// `poly` with `root^2` replaced by `square`.
fn without_squares(poly: &Poly, root: Var, square: &Ratio) -> Ratio {
    let term = |degree: u32| {
        let rest = &poly.coefficient(root, degree) * &Poly::var(root).pow(degree % 2);
        &Ratio::from(rest) * &square.pow(degree as i32 / 2).expect("the exponent is not negative")
    };
    Ratio::sum(&Vec::from_iter((0..=poly.degree(root)).map(term)))
}

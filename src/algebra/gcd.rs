//! The multivariate greatest common divisor.
//!
//! Modular images settle most cases. What is left goes to the heuristic of Char, Geddes and
//! Gonnet, and then to a primitive remainder sequence, which always succeeds.

use super::modular::gcd_degree_bounds;
use super::{Integer, Monomial, Poly, Var, budget};

/// The heuristic packs a polynomial into one integer, and is abandoned above this size.
const MAX_PACKED_BITS: u64 = 100_000;

/// The result has a positive leading coefficient.
pub fn gcd(a: &Poly, b: &Poly) -> Poly {
    if a.is_zero() || a == b {
        return b.clone().with_positive_lead();
    }
    if b.is_zero() || a.is_one() {
        return a.clone().with_positive_lead();
    }
    if b.is_one() {
        return b.clone();
    }

    let (left, right) = (a.common_term(), b.common_term());
    let shared = Poly::term(left.0.gcd(&right.0), left.1.gcd(&right.1));
    if a.terms().len() == 1 || b.terms().len() == 1 {
        return shared;
    }

    let a = a.without(&Poly::term(left.0, left.1)).with_positive_lead();
    let b = b.without(&Poly::term(right.0, right.1)).with_positive_lead();
    &shared * &primitive_gcd(&a, &b)
}

/// The GCD of the coefficients of `poly` as a polynomial in `var`.
pub fn content(poly: &Poly, var: Var) -> Poly {
    gcd_of_all(poly.collect(|other| other == var).into_values().collect())
}

pub fn gcd_of_all(mut polys: Vec<Poly>) -> Poly {
    polys.sort_by_key(|poly| poly.terms().len());
    polys.iter().fold(Poly::default(), |common, poly| gcd(&common, poly))
}

fn primitive_gcd(a: &Poly, b: &Poly) -> Poly {
    if a == b {
        return a.clone();
    }

    let in_b = b.vars();
    let in_a = a.vars();
    let shared: Vec<Var> =
        in_a.iter().copied().filter(|var| in_b.binary_search(var).is_ok()).collect();
    let bounds: Vec<(Var, u32)> = shared
        .iter()
        .copied()
        .zip(gcd_degree_bounds(a, b, &shared))
        .filter(|bound| bound.1 > 0)
        .collect();
    let Some(&(main, _)) = bounds.iter().min_by_key(|bound| a.degree(bound.0) + b.degree(bound.0))
    else {
        return Poly::constant(1);
    };

    for (candidate, vars, other) in [(a, &in_a, b), (b, &in_b, a)] {
        let fits = vars.len() == bounds.len()
            && bounds.iter().all(|&(var, bound)| candidate.degree(var) == bound);
        if fits && other.divide(candidate).is_some() {
            return candidate.clone();
        }
    }

    if bounds.len() < in_a.len().max(in_b.len()) {
        // The GCD is free of some variables, so it divides each coefficient with respect to them.
        let absent = |var: Var| bounds.iter().all(|bound| bound.0 != var);
        return gcd_of_all(
            a.collect(absent).into_values().chain(b.collect(absent).into_values()).collect(),
        );
    }
    heuristic(a, b).unwrap_or_else(|| remainder_sequence(a, b, main))
}

fn heuristic(a: &Poly, b: &Poly) -> Option<Poly> {
    if a.is_zero() || b.is_zero() {
        return None;
    }

    let (left, right) = (a.common_term().1, b.common_term().1);
    let shared = Poly::constant(left.gcd(&right));
    let (a, b) = (a.without(&Poly::constant(left)), b.without(&Poly::constant(right)));
    let mut vars = [a.vars(), b.vars()].concat();
    vars.sort_unstable();
    vars.dedup();
    let Some(&var) = vars.first() else { return Some(shared) };

    // Above twice the largest coefficient, a candidate that divides both is the GCD.
    let bits: u64 = a.bits().max(b.bits()) + 2;
    let packed = vars.iter().fold(bits, |size, &var| {
        size.saturating_mul(1 + u64::from(a.degree(var).max(b.degree(var))))
    });
    if packed > MAX_PACKED_BITS {
        return None;
    }

    budget::spend(packed as usize / 8);
    (0..3).find_map(|attempt: u64| {
        let base = Integer::from(2).pow(bits + 5 * attempt) + Integer::from(29);
        let image: Poly = heuristic(&at(&a, var, &base), &at(&b, var, &base))?;
        let lifted: Poly = from_digits(&image, var, &base)?;
        let candidate =
            lifted.without(&Poly::constant(lifted.common_term().1)).with_positive_lead();
        a.divide(&candidate)?;
        b.divide(&candidate)?;
        let scale: Integer = shared.as_constant()?;
        Some(Poly::from_terms(
            candidate.terms().iter().map(|term| (term.0.clone(), &term.1 * &scale)).collect(),
        ))
    })
}

fn at(poly: &Poly, var: Var, value: &Integer) -> Poly {
    let evaluated = poly.terms().iter().map(|(monomial, coefficient)| {
        (monomial.keep(|other| other != var), coefficient * &value.pow(monomial.degree(var).into()))
    });
    Poly::from_terms(evaluated.collect())
}

/// Reads each coefficient's balanced digits in `base` as the coefficients of powers of `var`.
fn from_digits(image: &Poly, var: Var, base: &Integer) -> Option<Poly> {
    let mut terms: Vec<(Monomial, Integer)> = Vec::new();
    for (monomial, coefficient) in image.terms() {
        let (mut rest, mut degree): (Integer, u32) = (coefficient.clone(), 0);
        while !rest.is_zero() {
            let digit: Integer = rest.clone().symmetric_mod(base);
            rest = (rest - &digit) / base;
            terms.push((monomial.times(&Monomial::power(var, degree)), digit));
            degree += 1;
            if degree > budget::MAX_DEGREE {
                return None;
            }
        }
    }
    Some(Poly::from_terms(terms))
}

pub fn remainder_sequence(a: &Poly, b: &Poly, var: Var) -> Poly {
    let (left, right) = (content(a, var), content(b, var));
    let (mut a, mut b) = (a.without(&left), b.without(&right));
    while !b.is_zero() {
        let degree: u32 = b.degree(var);
        let lead: Poly = b.coefficient(var, degree);
        while !a.is_zero() && a.degree(var) >= degree {
            let shift = Poly::term(Monomial::power(var, a.degree(var) - degree), Integer::one());
            a = &(&a * &lead) - &(&(&a.coefficient(var, a.degree(var)) * &shift) * &b);
        }
        if !a.is_zero() {
            a = a.without(&content(&a, var));
        }
        std::mem::swap(&mut a, &mut b);
    }
    (&gcd(&left, &right) * &a).with_positive_lead()
}

//! Cheap upper bounds on the degree of a GCD, from univariate images modulo a prime.

use super::{Integer, Poly, Var, budget};

const PRIME: u64 = (1 << 31) - 1;

/// No common divisor of `a` and `b` has a higher degree in `var`.
pub fn gcd_degree_bound(a: &Poly, b: &Poly, var: Var) -> u32 {
    let (mut left, mut right) = (image(a, var), image(b, var));
    // An image that loses its leading coefficient could hide a common factor.
    if left.last() == Some(&0) || right.last() == Some(&0) {
        return left.len().min(right.len()) as u32 - 1;
    }
    budget::spend(left.len() * right.len() / 16);
    while !right.is_empty() {
        reduce(&mut left, &right);
        std::mem::swap(&mut left, &mut right);
    }
    left.len() as u32 - 1
}

/// Coefficients from the constant up, with every other variable at a fixed scattered value.
fn image(poly: &Poly, var: Var) -> Vec<u64> {
    budget::spend(poly.terms().len());
    let mut coefficients: Vec<u64> = vec![0; poly.degree(var) as usize + 1];
    for (monomial, coefficient) in poly.terms() {
        let others = monomial.powers().filter(|power| power.0 != var);
        let value: u64 = others.fold(residue(coefficient), |product, (other, exponent)| {
            product * power(scattered(other), exponent) % PRIME
        });
        let slot: &mut u64 = &mut coefficients[monomial.degree(var) as usize];
        *slot = (*slot + value) % PRIME;
    }
    coefficients
}

fn scattered(var: Var) -> u64 {
    fastrand::Rng::with_seed(u64::from(var.0)).u64(2..PRIME)
}

fn residue(value: &Integer) -> u64 {
    let small: Option<i64> = value.to_i64().or_else(|| (value % &Integer::from(PRIME)).to_i64());
    small.expect("a residue fits a word").rem_euclid(PRIME as i64) as u64
}

fn power(base: u64, exponent: u32) -> u64 {
    match exponent {
        0 => 1,
        1 => base,
        _ => power(base * base % PRIME, exponent / 2) * power(base, exponent % 2) % PRIME,
    }
}

/// Replaces `dividend` by a scalar multiple of its remainder, which saves a modular inverse.
fn reduce(dividend: &mut Vec<u64>, divisor: &[u64]) {
    let lead: u64 = divisor[divisor.len() - 1];
    while dividend.len() >= divisor.len() {
        let shift = dividend.len() - divisor.len();
        let top: u64 = PRIME - dividend[dividend.len() - 1];
        for (degree, slot) in dividend.iter_mut().enumerate() {
            let below: u64 = degree.checked_sub(shift).map_or(0, |index| divisor[index]);
            *slot = (*slot * lead + top * below) % PRIME;
        }
        while dividend.last() == Some(&0) {
            dividend.pop();
        }
    }
}

//! Cheap upper bounds on the degree of a GCD, from univariate images modulo a prime.

use super::{Integer, Poly, Var, budget};

const PRIME: u64 = (1 << 31) - 1;

/// For each variable, a degree that no common divisor of `a` and `b` exceeds. They are in ascending
/// order.
pub fn gcd_degree_bounds(a: &Poly, b: &Poly, vars: &[Var]) -> Vec<u32> {
    images(a, vars)
        .into_iter()
        .zip(images(b, vars))
        .map(|(left, right)| gcd_degree(left, right))
        .collect()
}

fn gcd_degree(mut left: Vec<u64>, mut right: Vec<u64>) -> u32 {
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

/// For each of the variables, the coefficients from the constant up, with the others at fixed
/// scattered values.
///
/// The variable itself is scaled by its own such value, which changes no degree. So each term is
/// evaluated once for all of them.
fn images(poly: &Poly, vars: &[Var]) -> Vec<Vec<u64>> {
    budget::spend(2 * poly.terms().len());
    let (mut images, mut total): (Vec<Vec<u64>>, u64) = (vec![vec![0]; vars.len()], 0);
    for (monomial, coefficient) in poly.terms() {
        let value: u64 =
            monomial.powers().fold(residue(coefficient), |product, (var, exponent)| {
                product * power(scattered(var), exponent) % PRIME
            });
        total = (total + value) % PRIME;
        for (var, exponent) in monomial.powers() {
            let Ok(place) = vars.binary_search(&var) else { continue };
            let (image, degree) = (&mut images[place], exponent as usize);
            image.resize(image.len().max(degree + 1), 0);
            image[degree] = (image[degree] + value) % PRIME;
        }
    }

    for image in &mut images {
        image[0] = image[1..].iter().fold(total, |rest, part| (rest + PRIME - part) % PRIME);
    }
    images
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

//! Splits a rational function into factors, for display, code and sign proofs.
//!
//! Factors come apart when they differ in their variables or their multiplicity. That is short of
//! full factorisation (`a^2 - b^2` stays whole), and nothing relies on more.

use super::gcd::{content, gcd, gcd_of_all};
use super::{Integer, Poly, Ratio, Rational, Symbols, budget};

/// A polynomial that takes more than this to split stays whole.
const WORK: u64 = 200_000;

/// `constant` times each factor to its power. Factors are primitive, with a positive lead.
#[derive(Clone, Debug)]
pub struct Factored {
    pub constant: Rational,
    pub factors: Vec<(Poly, i32)>,
}

impl Symbols {
    pub fn factor(&self, value: &Ratio) -> Factored {
        let mut factors: Vec<(Poly, i32)> = Vec::new();
        let above = self.split(value.numerator(), 1, &mut factors);
        let below = self.split(value.denominator(), -1, &mut factors);
        Factored { constant: Rational::new(above, below), factors }
    }

    /// Adds the polynomial's factors, with `direction` times their powers. Returns its constant.
    fn split(&self, poly: &Poly, direction: i32, factors: &mut Vec<(Poly, i32)>) -> Integer {
        if let Some(constant) = poly.as_constant() {
            return constant;
        }

        let (monomial, size) = poly.common_term();
        let constant: Integer = if poly.leads_negative() { -size } else { size };
        factors.extend(
            monomial.powers().map(|(var, exponent)| (Poly::var(var), direction * exponent as i32)),
        );
        if poly.terms().len() > 1 {
            let primitive = poly.without(&Poly::term(monomial, constant.clone()));
            let mut factored = self.factored.borrow_mut();
            let pieces = factored.entry(primitive).or_insert_with_key(|whole| {
                budget::within(WORK, || pieces(whole.clone()))
                    .unwrap_or_else(|_| vec![whole.clone()])
            });
            let runs = pieces.chunk_by(|a, b| a == b);
            factors.extend(runs.map(|run| (run[0].clone(), direction * run.len() as i32)));
        }
        constant
    }
}

fn pieces(poly: Poly) -> Vec<Poly> {
    let (mut pending, mut done): (Vec<Poly>, Vec<Poly>) = (vec![poly], Vec::new());
    while let Some(poly) = pending.pop() {
        match proper_divisor(&poly) {
            Some(divisor) => pending.extend([poly.without(&divisor), divisor]),
            None => done.push(poly),
        }
    }
    done.sort_by(|a, b| b.cmp(a));
    done
}

fn proper_divisor(poly: &Poly) -> Option<Poly> {
    if poly.terms().len() <= 2 {
        return None;
    }
    let vars = poly.vars();
    let proper = |divisor: &Poly| !divisor.is_one();
    // With no content, a polynomial that is linear in some variable is irreducible.
    if let Some(&linear) = vars.iter().find(|&&var| poly.degree(var) == 1) {
        return Some(content(poly, linear)).filter(proper);
    }
    let by_content = vars.iter().map(|&var| content(poly, var)).find(proper);
    by_content.or_else(|| Some(gcd(poly, &poly.derivative(vars[0]))).filter(proper))
}

/// The value that divides all of `values` into coprime polynomials. Zero if they are all zero.
pub fn common_factor(values: &[Ratio]) -> Ratio {
    let above: Poly = gcd_of_all(values.iter().map(|value| value.numerator().clone()).collect());
    let below = values
        .iter()
        .map(Ratio::denominator)
        .fold(Poly::constant(1), |multiple, next| &multiple * &next.without(&gcd(&multiple, next)));
    Ratio::new(&above, &below).expect("a denominator is not zero")
}

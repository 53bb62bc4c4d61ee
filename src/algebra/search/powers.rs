//! Brings in how exponentials and logarithms turn sums into products, and products into sums.

use super::angles::integer_relation;
use super::{Fact, Search, Want};
use crate::algebra::proof::{Law, exponent_and_power, power_law};
use crate::algebra::{Function, Integer, Poly, Ratio, Rational, Substitution, Var, replace};

/// Beyond these, the relations take too long to find and to multiply out.
const MOST_FUNCTIONS: usize = 12;
const LARGEST_MULTIPLE: u32 = 32;
/// A number is split by these primes. What is left counts as one factor.
const PRIMES: [i32; 6] = [2, 3, 5, 7, 11, 13];

/// So many times the value that each function gives add up to zero.
type Relation = Vec<(Var, i32)>;

/// Each value that is a combination of earlier ones gives a relation, in which it comes last.
fn relations(values: Vec<(Var, Ratio)>) -> Vec<Relation> {
    let (mut vars, mut kept, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for (var, value) in values {
        vars.push(var);
        kept.push(value);
        let Some(weights) = integer_relation(&kept) else { continue };
        if weights.iter().all(|weight| weight.unsigned_abs() <= LARGEST_MULTIPLE) {
            found.push(vars.iter().copied().zip(weights).filter(|part| part.1 != 0).collect());
        }
        vars.pop();
        kept.pop();
    }
    found
}

impl Search<'_> {
    /// Products among the powers come first, since each one settles a logarithm that the exponents
    /// may hold.
    pub(super) fn learn_power_laws(&mut self) {
        let pair = |&var: &Var| Some((var, exponent_and_power(var, self.symbols)?));
        let pairs =
            Vec::from_iter(self.known.functions.iter().filter_map(pair).take(MOST_FUNCTIONS));

        let (mut factors, mut settled) = (Vec::new(), Substitution::new());
        let logs =
            pairs.iter().map(|(var, [_, power])| (*var, self.formal_log(power, &mut factors)));
        for relation in relations(logs.collect()) {
            let last = *relation.last().expect("a relation has a part");
            if let Some(sum) = self.learn_power_law(&relation, 1)
                && let Some(excess) = sum.over(&Ratio::integer(last.1))
            {
                settled.insert(last.0, &Ratio::var(last.0) - &excess);
            }
        }

        let exponents = pairs.iter().filter(|pair| !settled.contains_key(&pair.0)).filter_map(
            |(var, [exponent, _])| {
                Some((*var, replace(&self.symbols.release(exponent, |_| true)?, &settled)?))
            },
        );
        for relation in relations(exponents.collect()) {
            self.learn_power_law(&relation, 0);
        }
    }

    /// Shows that one side of the relation's law is zero, and learns and returns the other.
    fn learn_power_law(&mut self, relation: &Relation, side: usize) -> Option<Ratio> {
        let known: &Ratio = &power_law(relation, self.symbols)?[side];
        let below: Fact = self.signs(known.denominator(), Want::Sign);
        let zero: Fact = self.as_identity(known.numerator())?.over(&below)?;
        let fact: Fact = self.law(Law::Powers(relation.clone()), &[zero])?;
        self.admit(&fact);
        Some(fact.value().clone())
    }

    /// The logarithm of the value's size, with the variable numbered `i` standing for that of
    /// `factors[i]`.
    fn formal_log(&self, value: &Ratio, factors: &mut Vec<Poly>) -> Ratio {
        let mut factored = self.symbols.factor(value);
        for (mut number, power) in
            [(factored.constant.numerator().abs(), 1), (factored.constant.denominator(), -1)]
        {
            for prime in PRIMES.map(Integer::from) {
                while !number.is_zero() && (&number % &prime).is_zero() {
                    number = &number / &prime;
                    factored.factors.push((Poly::constant(prime.clone()), power));
                }
            }
            factored.factors.extend((!number.is_one()).then(|| (Poly::constant(number), power)));
        }

        let term = |(poly, power): (Poly, i32)| {
            let call = poly.as_var().and_then(|var| self.function(var).zip(self.argument(var)));
            let (log, root) = match call {
                Some((Function::Hold, inner)) => (self.formal_log(inner, factors), 1),
                Some((Function::Sqrt, inner)) => (self.formal_log(inner, factors), 2),
                _ => {
                    let place =
                        factors.iter().position(|each| *each == poly).unwrap_or(factors.len());
                    factors.extend((place == factors.len()).then_some(poly));
                    (Ratio::var(Var(place as u16)), 1)
                }
            };
            &log * &(&Rational::new(power, root)).into()
        };
        Ratio::sum(&Vec::from_iter(factored.factors.into_iter().map(term)))
    }
}

//! Reads a polynomial's signs from its shape: its terms, its factors and its squares.

use super::learn::primitive;
use super::{Fact, Search, Want, is_linear};
use crate::algebra::{Integer, Monomial, Poly, Signs, Var, budget};

/// Each level takes a few frames of the stack.
pub const DEEPEST: usize = 48;
/// Enough to read a sign from a few bounds, and too little to multiply out a long product.
pub const CHEAP_WORK: u64 = 3_000;

type Method<'a> = fn(&mut Search<'a>, &Poly, Want) -> Option<Fact>;

impl<'a> Search<'a> {
    /// A fact about `poly`. A contradiction that turns up on the way is noted instead.
    pub(super) fn signs(&mut self, poly: &Poly, want: Want) -> Fact {
        if poly.as_constant().is_some() {
            return Fact::any(poly);
        }
        let (number, poly) = primitive(poly);
        let fact = self.primitive_signs(&poly, want);
        if fact.is_absurd() {
            self.known.contradiction.get_or_insert(fact);
            return Fact::any(&poly).scaled(&number);
        }
        fact.scaled(&number)
    }

    /// For a sign that may help, and is not worth a search of its own.
    pub(super) fn signs_cheaply(&mut self, poly: &Poly) -> Fact {
        // A failure is remembered too, since each term of a long sum would try again.
        if let Some(tried) = self.found.get(&(poly.clone(), None)).cloned() {
            let since = self.found.get(&(poly.clone(), Some(Want::Sign))).cloned();
            return since.into_iter().fold(tried, Fact::and);
        }
        let fact = self.within(CHEAP_WORK, |search| search.signs(poly, Want::Sign));
        if !self.is_spent() && !Want::Sign.is_met_by(fact.signs()) {
            self.found.insert((poly.clone(), None), fact.clone());
        }
        fact
    }

    fn primitive_signs(&mut self, poly: &Poly, want: Want) -> Fact {
        let mut best = self.known.facts.get(poly).cloned().unwrap_or_else(|| Fact::any(poly));
        if want.is_met_by(best.signs()) || self.depth > DEEPEST || self.is_spent() {
            return best;
        }

        let key = (poly.clone(), Some(want));
        if let Some(found) = self.found.get(&key) {
            return found.clone();
        }

        // A method may come back to the same polynomial. This entry ends the circle.
        self.found.insert(key.clone(), best.clone());

        self.depth += 1;
        best = self.improved(best, want);
        self.depth -= 1;

        // With more work, a later call may get further.
        if self.is_spent() && !want.is_met_by(best.signs()) {
            self.found.remove(&key);
        } else {
            self.found.insert(key, best.clone());
        }
        best
    }

    fn improved(&mut self, known: Fact, want: Want) -> Fact {
        let poly = &known.poly().clone();
        let mut best: Fact = self.first_to_meet(known, want, &[Self::by_terms, Self::by_enclosure]);
        if want.is_met_by(best.signs()) || want == Want::Side && self.takes_both_signs(poly) {
            return best;
        }

        // These two can also show that a value of either sign is not zero.
        best = self.first_to_meet(best, want, &[Self::by_factors]);
        if !want.is_met_by(best.signs())
            && let Some(rewritten) = self.by_equation(poly, want)
        {
            return best.and(rewritten);
        }

        if want.is_met_by(best.signs()) || self.takes_both_signs(poly) {
            return best;
        }

        let methods = [
            Self::by_squares,
            Self::by_reduction,
            Self::by_root,
            Self::by_bounds,
            Self::by_completed_square,
        ];
        self.first_to_meet(best, want, &methods)
    }

    fn first_to_meet(&mut self, mut best: Fact, want: Want, methods: &[Method<'a>]) -> Fact {
        for method in methods {
            if want.is_met_by(best.signs()) || self.is_spent() {
                break;
            }
            if let Some(fact) = method(self, best.poly(), want) {
                best = best.and(fact);
            }
        }
        best
    }

    pub(super) fn signs_seen(&self, poly: &Poly) -> Signs {
        self.guide.signs_seen(&poly.clone().into(), self.symbols)
    }

    pub(super) fn takes_both_signs(&self, poly: &Poly) -> bool {
        Signs::NOT_ZERO.within(self.signs_seen(poly))
    }

    fn by_terms(&mut self, poly: &Poly, _: Want) -> Option<Fact> {
        if poly.as_var().is_some() {
            return None;
        }

        budget::spend(poly.terms().len());
        let vars = poly.vars();
        let facts: Vec<Fact> =
            vars.iter().map(|&var| self.signs_cheaply(&Poly::var(var))).collect();
        let of = |var: Var| &facts[vars.partition_point(|&other| other < var)];

        // Most sums have mixed terms, which the signs alone show.
        let term_signs = |(monomial, coefficient): &(Monomial, Integer)| {
            let lead = Signs::of(&coefficient.clone().into());
            monomial
                .powers()
                .fold(lead, |signs, (var, power)| signs * of(var).signs().pow(power as i32))
        };

        if poly.terms().iter().fold(Signs::ZERO, |sum, term| sum + term_signs(term)) == Signs::ANY {
            return None;
        }

        let term = |(monomial, coefficient): &(Monomial, Integer)| {
            let lead = Fact::any(&Poly::constant(coefficient.clone()));
            monomial.powers().fold(lead, |product, (var, power)| product.times(&of(var).pow(power)))
        };
        Some(Fact::sum(&Vec::from_iter(poly.terms().iter().map(term))))
    }

    /// A number, and primitive polynomials with their powers.
    pub(super) fn factors(&self, poly: &Poly) -> (Poly, Vec<(Poly, u32)>) {
        let factored = self.symbols.factor(&poly.clone().into());
        let mut pending: Vec<(Poly, u32)> =
            factored.factors.into_iter().map(|(poly, power)| (poly, power as u32)).collect();
        let mut factors: Vec<(Poly, u32)> = Vec::new();
        while let Some((poly, power)) = pending.pop() {
            match self.further_divisor(&poly) {
                Some(divisor) => {
                    pending.extend([(poly.without(&divisor), power), (divisor, power)])
                }
                None => match factors.iter_mut().find(|earlier| earlier.0 == poly) {
                    Some(earlier) => earlier.1 += power,
                    None => factors.push((poly, power)),
                },
            }
        }
        (Poly::constant(factored.constant.numerator()), factors)
    }

    /// What `factor` leaves whole may still have a hint for a factor, or be a quadratic with
    /// rational roots.
    fn further_divisor(&self, poly: &Poly) -> Option<Poly> {
        let vars = poly.vars();
        if vars.iter().any(|&var| poly.degree(var) == 1) {
            return None;
        }
        let hints = self.hints.iter().map(|hint| primitive(hint).1);
        let by_formula =
            vars.iter().filter(|&&var| poly.degree(var) == 2).take(1).filter_map(|&var| {
                let (slope, discriminant) = completed_square(poly, var, 1);
                let factors =
                    self.symbols.factor(&(&slope + &discriminant.square_root()?).into()).factors;
                factors.into_iter().map(|factor| factor.0).find(|factor| factor.degree(var) == 1)
            });
        hints.chain(by_formula).find(|divisor| divisor != poly && poly.divide(divisor).is_some())
    }

    fn by_factors(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        if is_linear(poly) {
            return None;
        }

        let (number, factors) = self.factors(poly);
        if matches!(factors[..], [(_, 1)]) {
            return None;
        }

        let (mut settled, mut open) = (Fact::any(&number), Fact::any(&Poly::constant(1)));
        for (factor, power) in factors {
            let fact = if want == Want::Side && power % 2 == 0 {
                Fact::any(&factor).pow(power)
            } else {
                self.signs(&factor, want).pow(power)
            };
            if Want::Side.is_met_by(fact.signs()) {
                settled = settled.times(&fact);
            } else {
                open = open.times(&fact);
            }
        }

        // Factors of unknown sign may have a known product.
        if open.poly() != poly {
            open = self.signs(open.poly(), want).and(open);
        }
        Some(settled.times(&open))
    }

    /// `4a (a y^2 + b y + c)` is `(2a y + b)^2` minus the discriminant, for `y` a power of a
    /// variable.
    fn by_completed_square(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        poly.vars().into_iter().find_map(|var| {
            let half: u32 = poly.degree(var) / 2;
            let mut degrees = poly.terms().iter().map(|term| term.0.degree(var));
            if half == 0 || !degrees.all(|degree| [0, half, 2 * half].contains(&degree)) {
                return None;
            }

            let (slope, discriminant) = completed_square(poly, var, half);
            if self.signs_seen(&discriminant).allows(Signs::POSITIVE) {
                return None;
            }
            let lead = self.signs(&poly.coefficient(var, 2 * half), Want::Side);
            if !Want::Side.is_met_by(lead.signs()) {
                return None;
            }
            let rest = self.signs(&-&discriminant, want);
            let mut square = Fact::any(&slope).pow(2);
            if !want.is_met_by(rest.signs()) {
                square = self.signs(&slope, Want::Sign).pow(2);
            }
            let fact = lead.cases(|lead| {
                let quotient = square.plus(&rest).over(&lead.scaled(&Poly::constant(4)));
                quotient.or_else(|| {
                    // Where `a` is zero the discriminant is `b^2`, so `b` is zero too.
                    let [b, c] = [half, 0].map(|degree| poly.coefficient(var, degree));
                    let minus_square = rest.plus(&lead.scaled(&(&c * &Poly::constant(-4))));
                    let b = Fact::any(&b).consistent_with(&minus_square, |b| b.pow(2).negated());
                    let y = Poly::var(var).pow(half);
                    Some(lead.scaled(&y).plus(&b).scaled(&y).plus(&self.signs(&c, want)))
                })
            })?;
            Want::Side.is_met_by(fact.signs()).then_some(fact)
        })
    }
}

/// `2a y + b` and `b^2 - 4ac`, where `y` is `var` to the power `half`.
fn completed_square(poly: &Poly, var: Var, half: u32) -> (Poly, Poly) {
    let [a, b, c] = [2 * half, half, 0].map(|degree| poly.coefficient(var, degree));
    let twice = Poly::term(Monomial::power(var, half), 2.into());
    (&(&a * &twice) + &b, &(&b * &b) - &(&(&a * &c) * &Poly::constant(4)))
}

//! Eliminates a variable by writing a polynomial in its distances from its bounds.
//!
//! With `n < f`, a polynomial in `f` is one in `f - n`. With `0 <= s <= 1`, it is one in `s` and
//! `1 - s`, which is Bernstein's form. If the coefficients then share a sign, so does the whole.

use super::{Fact, Search, Want};
use crate::algebra::poly::Term;
use crate::algebra::{Poly, Signs, Var, budget};

const MOST_TRANSITIVE_BOUNDS: usize = 32;

/// `distance` is `slope * var + offset`, and is not negative.
#[derive(Clone)]
pub struct Bound {
    pub distance: Fact,
    /// Positive for a lower bound, and negative for an upper one.
    pub slope: Fact,
    offset: Poly,
}

impl Bound {
    pub fn is_lower(&self) -> bool {
        self.slope.signs() == Signs::POSITIVE
    }

    /// A positive multiple of the room between this lower bound and an upper one.
    pub fn room_below(&self, upper: &Self) -> Fact {
        self.distance.times(&upper.slope.negated()).plus(&upper.distance.times(&self.slope))
    }
}

/// A polynomial in two distances, all of one degree, by rising powers of the first.
type Form = Vec<Poly>;

fn times_linear(form: &Form, linear: &[Poly; 2]) -> Form {
    let mut product: Form = vec![Poly::default(); form.len() + 1];
    for (power, coefficient) in form.iter().enumerate() {
        for (shift, factor) in linear.iter().enumerate() {
            product[power + shift] = &product[power + shift] + &(coefficient * factor);
        }
    }
    product
}

/// Horner's rule, with `var` as the quotient of two linear forms.
fn expand(poly: &Poly, var: Var, above: &[Poly; 2], below: &[Poly; 2]) -> Form {
    let degree: u32 = poly.degree(var);
    let (mut form, mut power) = (vec![poly.coefficient(var, degree)], vec![Poly::constant(1)]);
    for lower in (0..degree).rev() {
        power = times_linear(&power, below);
        let coefficient: Poly = poly.coefficient(var, lower);
        let raised: Form = times_linear(&form, above);
        form = raised.iter().zip(&power).map(|(a, b)| a + &(b * &coefficient)).collect();
    }
    form
}

impl Search<'_> {
    pub(super) fn bounds_on(&mut self, var: Var) -> Vec<Bound> {
        budget::spend(self.known.facts.len());
        let is_usable = |fact: &&Fact| {
            let brings_back = |earlier: &Var| *earlier != var && fact.poly().degree(*earlier) > 0;
            let is_plain = |term: &Term| term.0.degree(var) == 0 || term.0.total_degree() == 1;
            fact.poly().degree(var) == 1
                && (self.uses_every_bound || fact.poly().terms().iter().all(is_plain))
                && !self.eliminated.iter().any(brings_back)
        };

        let mut distances: Vec<Fact> =
            self.known.facts.values().filter(is_usable).filter_map(Fact::upward).collect();
        distances.sort_by_key(|distance| distance.poly().terms().len());

        let bound = |distance: Fact| {
            let slope = self.signs(&distance.poly().coefficient(var, 1), Want::Sign);
            let offset = distance.poly().coefficient(var, 0);
            let is_strict = slope.signs() == Signs::POSITIVE || slope.signs() == Signs::NEGATIVE;
            is_strict.then_some(Bound { distance, slope, offset })
        };
        distances.into_iter().filter_map(bound).collect()
    }

    /// From `l < x < r`, that `l < r`, which an expansion still needs once it has eliminated `x`.
    pub(super) fn learn_transitive_bounds(&mut self) {
        let mut vars: Vec<Var> = self.known.facts.keys().flat_map(Poly::vars).collect();
        vars.sort_unstable();
        vars.dedup();

        let mut rooms: Vec<Fact> = Vec::new();
        for var in vars {
            let bounds = self.bounds_on(var);
            let room = |(lower, upper): (&Bound, &Bound)| lower.room_below(upper);
            rooms.extend(
                opposite_pairs(&bounds).take(MOST_TRANSITIVE_BOUNDS - rooms.len()).map(room),
            );
        }
        rooms.into_iter().for_each(|room| self.learn(room));
    }

    pub(super) fn by_bounds(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        let mut best: Option<Fact> = None;
        for var in poly.vars().into_iter().rev() {
            if self.eliminated.contains(&var) {
                continue;
            }

            self.eliminated.push(var);
            let bounds = self.bounds_on(var);
            let pairs = opposite_pairs(&bounds).map(|(lower, upper)| (lower, Some(upper)));
            for (bound, opposite) in bounds.iter().map(|bound| (bound, None)).chain(pairs) {
                if self.is_spent() || best.as_ref().is_some_and(|best| want.is_met_by(best.signs()))
                {
                    break;
                }
                let found: Option<Fact> = match opposite {
                    None => self.beyond(poly, var, bound, want),
                    Some(upper) => self.between(poly, var, bound, upper, want),
                };
                best = best.into_iter().chain(found).reduce(Fact::and);
            }

            self.eliminated.pop();

            if best.as_ref().is_some_and(|best| want.is_met_by(best.signs())) {
                break;
            }
        }

        best
    }

    fn beyond(&mut self, poly: &Poly, var: Var, bound: &Bound, want: Want) -> Option<Fact> {
        let above: [Poly; 2] = [-&bound.offset, Poly::constant(1)];
        let below: [Poly; 2] = [bound.slope.poly().clone(), Poly::default()];
        let coefficients: Vec<Fact> = self.of_one_sign(&expand(poly, var, &above, &below), want)?;

        let sum = assemble(&coefficients, &bound.distance, &Fact::any(&Poly::constant(1)));
        sum.over(&bound.slope.pow(poly.degree(var)))
    }

    fn between(
        &mut self,
        poly: &Poly,
        var: Var,
        lower: &Bound,
        upper: &Bound,
        want: Want,
    ) -> Option<Fact> {
        let above: [Poly; 2] = [-&lower.offset, upper.offset.clone()];
        let below: [Poly; 2] = [lower.slope.poly().clone(), -upper.slope.poly()];
        let coefficients: Vec<Fact> = self.of_one_sign(&expand(poly, var, &above, &below), want)?;

        let room: Fact = lower.room_below(upper);
        let room = self.signs(room.poly(), Want::Sign).and(room);

        // The two distances cannot both be zero, which their signs alone do not say.
        let sum = lower.distance.cases(|distance| {
            let mut opposite = upper.distance.clone();
            if distance.signs() == Signs::ZERO {
                opposite = room.plus(&distance.times(&upper.slope)).over(&lower.slope)?;
            }
            Some(assemble(&coefficients, &distance, &opposite))
        })?;
        sum.over(&room.pow(poly.degree(var))).filter(|fact| fact.poly() == poly)
    }

    fn of_one_sign(&mut self, form: &Form, want: Want) -> Option<Vec<Fact>> {
        let mut seen = Signs::NONE;
        for coefficient in form {
            let known: Option<&Fact> = self.known.facts.get(coefficient);
            seen = seen
                | match (coefficient.as_constant(), known) {
                    (Some(number), _) => Signs::of(&number.into()),
                    (_, Some(fact)) if Want::Side.is_met_by(fact.signs()) => fact.signs(),
                    _ => self.signs_seen(coefficient),
                };
            if Signs::NOT_ZERO.within(seen) {
                return None;
            }
        }

        let (mut facts, mut all): (Vec<Fact>, Signs) = (Vec::new(), Signs::NONE);
        for coefficient in form {
            let fact = self.signs(coefficient, want);
            all = all | fact.signs();
            if Signs::NOT_ZERO.within(all) {
                return None;
            }
            facts.push(fact);
        }
        Some(facts)
    }
}

/// Each lower bound with each upper one.
pub fn opposite_pairs(bounds: &[Bound]) -> impl Iterator<Item = (&Bound, &Bound)> {
    let uppers = || bounds.iter().filter(|bound| !bound.is_lower());
    let lowers = bounds.iter().filter(|bound| bound.is_lower());
    lowers.flat_map(move |lower| uppers().map(move |upper| (lower, upper)))
}

fn assemble(coefficients: &[Fact], first: &Fact, second: &Fact) -> Fact {
    let degree = coefficients.len() as u32 - 1;
    let term = |(power, coefficient): (u32, &Fact)| {
        coefficient.times(&first.pow(power)).times(&second.pow(degree - power))
    };
    Fact::sum(&Vec::from_iter((0..).zip(coefficients).map(term)))
}

//! Brings in what the trigonometric functions mean.

use super::{Fact, Search, Want};
use crate::algebra::proof::{Angle, Law, half_turn_margins};
use crate::algebra::{Function, Poly, Ratio, Rational, Signs, Symbol, Symbols, Var};
use std::cmp::Reverse;

/// Beyond these, looking for an angle among the sums of others takes too long.
const MOST_ANGLES: usize = 12;
const LARGEST_MULTIPLE: i32 = 8;

impl Search<'_> {
    pub(super) fn takes_an_angle(&self, var: Var) -> bool {
        self.function(var).is_some_and(|function| function.rules().kind.takes_an_angle())
    }

    fn angle(&self, var: Var) -> Option<&Ratio> {
        match self.symbols.get(var) {
            Symbol::Apply(_, angle) => Some(angle),
            Symbol::Free | Symbol::Pi => None,
        }
    }

    /// Compares a tangent with another, or with 1 or -1.
    pub(super) fn by_tangents(&mut self, poly: &Poly, _: Want) -> Option<Fact> {
        let vars = poly.vars();
        if !vars.iter().all(|&var| self.function(var) == Some(Function::Tan)) {
            return None;
        }
        let others = vars[1..].iter().map(|&var| Angle::Of(var, 0));
        let other = others.chain([-1, 1].map(Angle::Quarters)).find(|other| {
            let difference =
                other.values(self.symbols).map(|other| &Ratio::var(vars[0]) - &other.1);
            difference.is_some_and(|difference| difference.numerator() == poly)
        })?;
        self.tangent_beside(vars[0], other)
    }

    /// The sign of a tangent minus that of `other`.
    pub(super) fn tangent_beside(&mut self, tangent: Var, other: Angle) -> Option<Fact> {
        [0, 1, -1].into_iter().find_map(|turns| {
            let own = Angle::Of(tangent, turns);
            let angles: [Ratio; 2] = [own.values(self.symbols)?.0, other.values(self.symbols)?.0];
            let mut evidence: Vec<Fact> = Vec::new();
            for margin in angles.iter().flat_map(Angle::margins) {
                evidence.push(
                    self.angle_signs(&margin).filter(|fact| fact.signs() == Signs::POSITIVE)?,
                );
            }
            evidence.push(self.angle_signs(&(&angles[0] - &angles[1]))?);
            self.law(Law::Rising(own, other), &evidence)
        })
    }

    fn angle_signs(&mut self, angle: &Ratio) -> Option<Fact> {
        let below = self.signs(angle.denominator(), Want::Sign);
        self.signs(angle.numerator(), Want::Sign).over(&below)
    }

    pub(super) fn sinusoid_sign(&mut self, var: Var) -> Option<Fact> {
        [0, -1, 1].into_iter().find_map(|turns| {
            let mut evidence: Vec<Fact> = Vec::new();
            for margin in half_turn_margins(var, turns, self.symbols)? {
                evidence.push(
                    self.angle_signs(&margin)
                        .filter(|fact| fact.signs().within(Signs::NOT_NEGATIVE))?,
                );
            }
            self.law(Law::HalfTurn(var, turns), &evidence)
        })
    }

    /// A sine and its cosine lie in -1..1, since `2 (1 - s)` is `(1 - s)^2 + c^2`.
    pub(super) fn learn_sinusoid_bounds(&mut self, sine: Var) {
        let pair = self.angle(sine).and_then(|angle| self.symbols.cos_and_sin(angle));
        let (Some([cosine, _]), Some(Function::Sin)) = (pair, self.function(sine)) else { return };
        let Some(pythagoras) = self.law(Law::Equation(sine), &[]) else { return };

        for (own, other) in [(sine, cosine), (cosine, sine)] {
            if self.known.solved.contains_key(&own) {
                continue;
            }
            for gap in [&Poly::constant(1) - &Poly::var(own), &Poly::constant(1) + &Poly::var(own)]
            {
                self.learn(Fact::sum(&[
                    Fact::any(&gap).pow(2),
                    Fact::any(&Poly::var(other)).pow(2),
                    pythagoras.negated(),
                ]));
            }
        }
    }

    /// Eliminates each function whose angle is a sum of whole multiples of others', up to quarter
    /// turns. A sine stands for its cosine too.
    pub(super) fn learn_angle_sums(&mut self) {
        let stands = |var: &Var| matches!(self.function(*var), Some(Function::Tan | Function::Sin));
        let mut free: Vec<Var> =
            self.known.functions.iter().copied().filter(stands).take(MOST_ANGLES).collect();
        free.retain(|var| !self.known.solved.contains_key(var));

        // The simplest angles are the ones to keep.
        let mut order: Vec<Var> = free.clone();
        order.sort_by_key(|&var| {
            Reverse((
                self.angle(var).map(|angle| angle.vars().len()),
                self.function(var) == Some(Function::Tan),
                var,
            ))
        });

        for var in order {
            let others: Vec<Var> = free.iter().copied().filter(|&other| other != var).collect();
            if let Some(equations) = self.as_angle_sum(var, &others) {
                free = others;
                equations.iter().for_each(|equation| self.admit(equation));
            }
        }
    }

    fn as_angle_sum(&self, var: Var, others: &[Var]) -> Option<Vec<Fact>> {
        let wholes: Vec<Var> = match self.function(var)? {
            Function::Sin => self.symbols.cos_and_sin(self.angle(var)?)?.into(),
            _ => vec![var],
        };
        let multiples = (-LARGEST_MULTIPLE..=LARGEST_MULTIPLE).filter(|&count| count != 0);
        let singles =
            others.iter().flat_map(|&var| multiples.clone().map(move |count| vec![(var, count)]));

        let pairs = others.iter().enumerate().flat_map(|(index, &first)| {
            others[..index].iter().flat_map(move |&second| {
                [(1, 1), (1, -1), (-1, 1), (-1, -1)].map(|(a, b)| vec![(first, a), (second, b)])
            })
        });

        singles.chain(pairs).chain(self.term_by_term(var, others)).find_map(|parts| {
            let mut rest = self.angle(var)?.clone();
            for &(part, count) in &parts {
                rest = &rest - &(self.angle(part)? * &Ratio::integer(count));
            }
            let quarters: i32 = small_integer(
                &(&rest * &Ratio::integer(4)).over(&Ratio::var(Symbols::PI))?,
                4 * LARGEST_MULTIPLE,
            )?;
            wholes
                .iter()
                .map(|&whole| {
                    self.law(Law::AngleSum { whole, parts: parts.clone(), quarters }, &[])
                })
                .collect()
        })
    }

    /// For each term of the angle, another angle that it is a multiple of.
    fn term_by_term(&self, var: Var, others: &[Var]) -> Option<Vec<(Var, i32)>> {
        let angle: &Ratio = self.angle(var)?;
        let terms =
            angle.numerator().terms().iter().map(|term| Poly::term(term.0.clone(), term.1.clone()));
        let part = |term: Poly| {
            let term = Ratio::new(&term, angle.denominator())?;
            others.iter().find_map(|&other| {
                Some((other, small_integer(&term.over(self.angle(other)?)?, LARGEST_MULTIPLE)?))
            })
        };
        terms.filter(|term| term.vars() != [Symbols::PI]).map(part).collect()
    }
}

fn small_integer(value: &Ratio, largest: i32) -> Option<i32> {
    let count: i64 = value.as_constant().filter(Rational::is_integer)?.numerator_ref().to_i64()?;
    i32::try_from(count).ok().filter(|count| (-largest..=largest).contains(count))
}

//! Brings in how the trigonometric functions are tied to one another.

use super::combination::combination;
use super::{Fact, Search};
use crate::algebra::proof::Law;
use crate::algebra::{
    Function, Integer, Poly, Ratio, Rational, Symbol, Symbols, Var, common_factor,
};

/// Beyond these, writing an angle's functions in those of others takes too long.
const MOST_ANGLES: usize = 12;
const LARGEST_MULTIPLE: u32 = 8;

/// So many times each function's angle add up to so many times pi/4.
struct Relation {
    counts: Vec<(Var, i32)>,
    quarters: i32,
}

/// Whole weights with which the values add up to zero, the last value among them.
pub(super) fn integer_relation(values: &[Ratio]) -> Option<Vec<i32>> {
    let unit: Ratio = common_factor(values);
    let whole = |value: &Ratio| Some(value.over(&unit)?.numerator().clone());
    let polys: Vec<Poly> = values.iter().map(whole).collect::<Option<_>>()?;
    let small = |weight: &Integer| i16::try_from(weight.to_i64()?).ok().map(i32::from);
    combination(&Vec::from_iter(&polys))?.iter().map(small).collect()
}

impl Search<'_> {
    pub(super) fn takes_an_angle(&self, var: Var) -> bool {
        self.function(var).is_some_and(|function| function.rules().kind.takes_an_angle())
    }

    /// A sine and its cosine lie in -1..1, since `2 (1 - s)` is `(1 - s)^2 + c^2`.
    pub(super) fn learn_sinusoid_bounds(&mut self, sine: Var) {
        let pair = self.argument(sine).and_then(|angle| self.symbols.cos_and_sin(angle));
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

    /// Turns each relation among the angles into equations. A sine stands for its cosine too.
    pub(super) fn learn_angle_sums(&mut self) {
        // The simplest angles are the ones to keep.
        let complexity = |&var: &Var| match self.symbols.get(var) {
            Symbol::Apply(function @ (Function::Tan | Function::Sin), angle) => {
                let [above, below] = [angle.numerator(), angle.denominator()];
                let size = Rational::new(above.common_term().1, below.common_term().1);
                Some((angle.term_count(), size, *function == Function::Tan, var))
            }
            _ => None,
        };
        let open = self.known.functions.difference(&self.known.summed);
        let mut angles = Vec::from_iter(open.filter_map(complexity).take(MOST_ANGLES));
        angles.sort();

        let mut kept: Vec<Var> = Vec::new();
        for (.., var) in angles {
            kept.push(var);
            let Some(relation) = self.relation(&kept) else { continue };

            // An angle that counts once is eliminated. A sine's law may need the relation doubled.
            let mut wholes = relation.counts.clone();
            wholes.reverse();
            wholes.sort_by_key(|whole| whole.1.abs() > 1);
            let mut choices = [1, 2].into_iter().flat_map(|by| wholes.iter().map(move |w| (w, by)));
            let found = choices.find_map(|(&(whole, count), by)| {
                Some((whole, count * by, self.angle_sum(whole, count.signum() * by, &relation)?))
            });
            let Some((whole, times, equations)) = found else { continue };
            if times.abs() == 1 {
                kept.retain(|&other| other != whole);
                self.known.summed.insert(whole);
            }
            equations.iter().for_each(|equation| self.admit(equation));
        }
    }

    /// The relation that gives the last function's angle from those of the others.
    fn relation(&self, vars: &[Var]) -> Option<Relation> {
        let (&last, others) = vars.split_last()?;
        if others.is_empty() && !self.symbols.beneath(last).is_empty() {
            return None;
        }

        let mut angles: Vec<Ratio> =
            others.iter().filter_map(|&var| self.argument(var).cloned()).collect();
        angles.push(Ratio::var(Symbols::PI).over(&Ratio::integer(4))?);
        angles.push(self.argument(last)?.clone());
        let mut weights: Vec<i32> = integer_relation(&angles)?;
        let quarters = -weights.remove(others.len());
        let counts = Vec::from_iter(vars.iter().copied().zip(weights).filter(|each| each.1 != 0));
        let is_small = counts.iter().all(|each| each.1.unsigned_abs() <= LARGEST_MULTIPLE);
        (is_small && quarters.unsigned_abs() <= 4 * LARGEST_MULTIPLE)
            .then_some(Relation { counts, quarters })
    }

    /// The equations of `by` times the relation, with the angle of `whole` alone on one side.
    fn angle_sum(&self, whole: Var, by: i32, relation: &Relation) -> Option<Vec<Fact>> {
        let own = relation.counts.iter().find(|each| each.0 == whole)?;
        let others = relation.counts.iter().filter(|each| each.0 != whole);
        let parts = Vec::from_iter(others.map(|&(var, count)| (var, -by * count)));
        let (times, quarters) = (by * own.1, by * relation.quarters);
        let wholes: Vec<Var> = match self.function(whole)? {
            Function::Sin => self.symbols.cos_and_sin(self.argument(whole)?)?.into(),
            _ => vec![whole],
        };
        let law = |whole| Law::AngleSum { whole, times, parts: parts.clone(), quarters };
        wholes.into_iter().map(|whole| self.law(law(whole), &[])).collect()
    }
}

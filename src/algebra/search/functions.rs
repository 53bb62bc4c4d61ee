//! Brings in what pi and the functions mean.

use super::learn::Rewriting;
use super::{Fact, Search, Want};
use crate::algebra::proof::{Angle, Law, Step};
use crate::algebra::{Constraint, Function, Poly, Ratio, Rational, Signs, Symbol, Symbols, Var};
use std::collections::BTreeSet;

/// Pi lies between this many trillionths and one more.
const PI_TRILLIONTHS: i64 = 3_141_592_653_589;
/// Beyond these, looking for a tangent's angle among the sums of others takes too long.
const MOST_TANGENTS: usize = 12;
const LARGEST_MULTIPLE: i32 = 8;

impl Search<'_> {
    /// What a law says, which the checker's own statement of it works out.
    fn law(&self, law: Law, evidence: &[Fact]) -> Option<Fact> {
        let shown = evidence.iter().map(|fact| Constraint::new(fact.value.clone(), fact.signs));
        let conclusion = law.apply(&Vec::from_iter(shown), &self.known.functions, self.symbols)?;
        let proofs = evidence.iter().map(|fact| fact.proof.clone());
        Some(Fact::new(conclusion.value, conclusion.allowed, Step::Law(law, proofs.collect())))
    }

    fn function(&self, var: Var) -> Option<Function> {
        match self.symbols.get(var) {
            Symbol::Apply(function, _) => Some(*function),
            Symbol::Free | Symbol::Pi => None,
        }
    }

    fn outermost(&self, poly: &Poly, function: Function) -> Option<Var> {
        poly.vars().into_iter().rev().find(|&var| self.function(var) == Some(function))
    }

    /// Learns the laws of each function in a value that is known to be defined.
    pub(super) fn meet_functions(&mut self, value: &Ratio) {
        let mut new: BTreeSet<Var> = self.symbols.all_in([value]);
        if new.iter().any(|&var| self.function(var) == Some(Function::Tan)) {
            new.insert(Symbols::PI);
        }

        new.retain(|&var| !self.symbols.is_free(var) && self.known.functions.insert(var));

        for &var in &new {
            let laws: Vec<Law> = match self.function(var) {
                None => [0, PI_TRILLIONTHS, PI_TRILLIONTHS + 1]
                    .map(|bound| Law::Pi(Rational::new(bound, 1_000_000_000_000)))
                    .into(),
                // A held value is written out only when it must be.
                Some(Function::Hold) => vec![Law::Argument(var)],
                Some(_) => vec![Law::Argument(var), Law::Equation(var)],
            };
            for fact in Vec::from_iter(laws.into_iter().filter_map(|law| self.law(law, &[]))) {
                self.admit(&fact);
            }
            self.learn_function_sign(var);
        }

        if new.iter().any(|&var| self.function(var) == Some(Function::Tan)) {
            self.learn_angle_sums();
        }
    }

    fn argument_signs(&mut self, var: Var) -> Option<Fact> {
        let argument: Fact = self.law(Law::Argument(var), &[])?;
        Some(self.quotient_signs(&argument, Want::Sign))
    }

    pub(super) fn learn_function_sign(&mut self, var: Var) {
        let known: Option<&Fact> = self.known.facts.get(&Poly::var(var));
        if known.is_some_and(|fact| Want::Sign.is_met_by(fact.signs)) {
            return;
        }

        let fact = match self.function(var) {
            // A held value is written out when its sign is needed.
            None | Some(Function::Hold) => None,
            Some(Function::Tan) => self.tangent_beside(var, Angle::Quarters(0)),
            Some(function) if !function.rules().laws.keeps_sign => None,
            Some(_) => self
                .argument_signs(var)
                .and_then(|argument| self.law(Law::SameSign(var), &[argument])),
        };
        fact.into_iter().for_each(|fact| self.learn(fact));
    }

    /// The argument of a `sign` in `value` that is not yet known to be -1, 0 or 1.
    pub(super) fn unsettled_sign_argument(&mut self, value: &Ratio) -> Option<Fact> {
        let mut vars = self.symbols.all_in([value]);
        vars.retain(|var| {
            self.function(*var) == Some(Function::Sign) && !self.known.solved.contains_key(var)
        });
        vars.into_iter().find_map(|var| {
            self.argument_signs(var).filter(|argument| !Want::Sign.is_met_by(argument.signs))
        })
    }

    pub(super) fn by_held_value(&mut self, poly: &Poly) -> Option<Rewriting> {
        let held: Var = self.outermost(poly, Function::Hold)?;
        self.rewriting(poly, held, &self.law(Law::Equation(held), &[])?)
    }

    pub(super) fn by_square_of_a_root(&mut self, poly: &Poly) -> Option<Rewriting> {
        let is_squared_root =
            |&var: &Var| self.function(var) == Some(Function::Sqrt) && poly.degree(var) > 1;
        let root: Var = poly.vars().into_iter().rev().find(is_squared_root)?;
        self.rewriting(poly, root, &self.law(Law::Equation(root), &[])?)
    }

    /// Where the parts of `a + b sqrt(u)` differ in sign, the larger square decides.
    pub(super) fn by_root(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        let root: Var = self.outermost(poly, Function::Sqrt)?;
        if poly.degree(root) > 1 {
            let rewriting = self.rewriting(poly, root, &self.law(Law::Equation(root), &[])?)?;
            return rewriting.back(&self.signs(&rewriting.remainder, want));
        }
        if poly.as_var().is_some() {
            return None;
        }

        let plain = self.signs(&poly.coefficient(root, 0), Want::Sign);
        let rooted = self.signs(&poly.coefficient(root, 1), Want::Sign);
        let rooted = rooted.times(&self.signs(&Poly::var(root), Want::Sign));
        let sum = plain.plus(&rooted);
        if want.is_met_by(sum.signs) || plain.signs == Signs::ANY && rooted.signs == Signs::ANY {
            return Some(sum);
        }

        let norm = self.signs(&(poly * &(plain.poly() - rooted.poly())), want);
        plain.cases(|plain| {
            rooted.cases(|rooted| {
                let sum = plain.plus(&rooted);
                Some(
                    norm.over(&plain.plus(&rooted.negated()))
                        .map_or(sum.clone(), |by_norm| by_norm.and(sum)),
                )
            })
        })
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
    fn tangent_beside(&mut self, tangent: Var, other: Angle) -> Option<Fact> {
        [0, 1, -1].into_iter().find_map(|turns| {
            let own = Angle::Of(tangent, turns);
            let angles: [Ratio; 2] = [own.values(self.symbols)?.0, other.values(self.symbols)?.0];
            let mut evidence: Vec<Fact> = Vec::new();
            for margin in angles.iter().flat_map(Angle::margins) {
                evidence
                    .push(self.angle_signs(&margin).filter(|fact| fact.signs == Signs::POSITIVE)?);
            }
            evidence.push(self.angle_signs(&(&angles[0] - &angles[1]))?);
            self.law(Law::Rising(own, other), &evidence)
        })
    }

    fn angle_signs(&mut self, angle: &Ratio) -> Option<Fact> {
        let below = self.signs(angle.denominator(), Want::Sign);
        self.signs(angle.numerator(), Want::Sign).over(&below)
    }

    /// Eliminates each tangent whose angle is a whole multiple of another's, or a sum of two, up to
    /// quarter turns.
    fn learn_angle_sums(&mut self) {
        let is_tangent = |var: &Var| self.function(*var) == Some(Function::Tan);
        let mut free: Vec<Var> =
            self.known.functions.iter().copied().filter(is_tangent).take(MOST_TANGENTS).collect();
        free.retain(|var| !self.known.solved.contains_key(var));

        for tangent in free.clone().into_iter().rev() {
            let others: Vec<Var> = free.iter().copied().filter(|&var| var != tangent).collect();
            if let Some(equation) = self.as_angle_sum(tangent, &others) {
                free = others;
                self.admit(&equation);
            }
        }
    }

    fn as_angle_sum(&self, tangent: Var, others: &[Var]) -> Option<Fact> {
        let angle = |var: Var| Angle::Of(var, 0).values(self.symbols).map(|values| values.0);
        let pi = Ratio::var(Symbols::PI);
        let whole = |value: Ratio| {
            let number = value.as_constant().filter(Rational::is_integer)?;
            let count: i64 = number.numerator_ref().to_i64()?;
            i32::try_from(count).ok().filter(|count| count.abs() <= 4 * LARGEST_MULTIPLE)
        };

        let multiples = (-LARGEST_MULTIPLE..=LARGEST_MULTIPLE).filter(|&count| count != 0);
        let singles =
            others.iter().flat_map(|&var| multiples.clone().map(move |count| vec![(var, count)]));
        let pairs = others.iter().enumerate().flat_map(|(index, &first)| {
            others[..index].iter().flat_map(move |&second| {
                [(1, 1), (1, -1), (-1, 1), (-1, -1)].map(|(a, b)| vec![(first, a), (second, b)])
            })
        });
        singles.chain(pairs).find_map(|parts| {
            let mut rest: Ratio = angle(tangent)?;
            for &(var, count) in &parts {
                rest = &rest - &(&angle(var)? * &Ratio::integer(count));
            }
            let quarters: i32 = whole((&rest * &Ratio::integer(4)).over(&pi)?)?;
            self.law(Law::AngleSum { tangent, parts, quarters }, &[])
        })
    }
}

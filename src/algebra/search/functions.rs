//! Brings in what pi and the functions mean.

use super::direct::CHEAP_WORK;
use super::learn::Rewriting;
use super::{Fact, Search, Want};
use crate::algebra::proof::{Angle, Law};
use crate::algebra::{Function, Poly, Ratio, Rational, Signs, Symbol, Symbols, Var};
use std::collections::BTreeSet;

/// Pi lies between this many trillionths and one more.
const PI_TRILLIONTHS: i64 = 3_141_592_653_589;

impl Search<'_> {
    pub(super) fn law(&self, law: Law, evidence: &[Fact]) -> Option<Fact> {
        Fact::by_law(&law, evidence, self.symbols)
    }

    pub(super) fn function(&self, var: Var) -> Option<Function> {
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
        self.learn_laws(self.symbols.defined_with([value]));
    }

    pub(super) fn learn_laws(&mut self, mut new: BTreeSet<Var>) {
        if new.iter().any(|&var| self.takes_an_angle(var)) {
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

        if new.iter().any(|&var| self.takes_an_angle(var)) {
            self.learn_angle_sums();
            new.into_iter().for_each(|var| self.learn_sinusoid_bounds(var));
        }
    }

    fn argument_signs(&mut self, var: Var) -> Option<Fact> {
        let argument: Fact = self.law(Law::Argument(var), &[])?;
        Some(self.quotient_signs(&argument, Want::Sign))
    }

    /// For a function that has the sign of its argument.
    fn sign_of_argument(&mut self, var: Var) -> Option<Fact> {
        let argument = self.argument_signs(var)?;
        self.law(Law::SameSign(var), &[argument])
    }

    pub(super) fn learn_function_sign(&mut self, var: Var) {
        let known: Option<&Fact> = self.known.facts.get(&Poly::var(var));
        if known.is_some_and(|fact| Want::Sign.is_met_by(fact.signs())) {
            return;
        }

        let fact = match self.function(var) {
            // A held value is written out when its sign is needed.
            None | Some(Function::Hold) => None,
            Some(Function::Tan) => self.tangent_beside(var, Angle::Quarters(0)),
            Some(Function::Sin | Function::Cos) => self.sinusoid_sign(var),
            // Whether a root can be zero is slow to settle, so that waits until it is asked.
            Some(Function::Sqrt) => self.within(CHEAP_WORK, |search| search.sign_of_argument(var)),
            Some(_) => self.sign_of_argument(var),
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
            self.argument_signs(var).filter(|argument| !Want::Sign.is_met_by(argument.signs()))
        })
    }

    pub(super) fn by_held_value(&mut self, poly: &Poly) -> Option<Rewriting> {
        let held: Var = self.outermost(poly, Function::Hold)?;
        self.rewriting(poly, held, &self.law(Law::Equation(held), &[])?)
    }

    /// Writes out the outermost held value or square of a root. In that order, terms cancel before
    /// they swell.
    pub(super) fn by_outermost_definition(&mut self, poly: &Poly) -> Option<Rewriting> {
        let is_open = |&var: &Var| match self.function(var) {
            Some(Function::Sqrt) => poly.degree(var) > 1,
            function => function == Some(Function::Hold),
        };
        let var: Var = poly.vars().into_iter().rev().find(is_open)?;
        self.rewriting(poly, var, &self.law(Law::Equation(var), &[])?)
    }

    /// Where the parts of `a + b sqrt(u)` differ in sign, the larger square decides.
    pub(super) fn by_root(&mut self, poly: &Poly, want: Want) -> Option<Fact> {
        let root: Var = self.outermost(poly, Function::Sqrt)?;
        if poly.degree(root) > 1 {
            let rewriting = self.rewriting(poly, root, &self.law(Law::Equation(root), &[])?)?;
            return rewriting.back(&self.signs(&rewriting.remainder, want));
        }
        if poly.as_var().is_some() {
            return self.sign_of_argument(root);
        }

        let plain = self.signs(&poly.coefficient(root, 0), Want::Sign);
        let rooted = self.signs(&poly.coefficient(root, 1), Want::Sign);
        let rooted = rooted.times(&self.signs_cheaply(&Poly::var(root)));
        let sum = plain.plus(&rooted);
        if want.is_met_by(sum.signs())
            || plain.signs() == Signs::ANY && rooted.signs() == Signs::ANY
        {
            return Some(sum);
        }

        let norm: Poly = poly * &(plain.poly() - rooted.poly());
        let zero = if self.signs_seen(&norm).allows(Signs::NOT_ZERO) {
            None
        } else {
            self.as_identity(&norm)
        };
        let norm: Fact = zero.unwrap_or_else(|| self.signs(&norm, want));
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
}

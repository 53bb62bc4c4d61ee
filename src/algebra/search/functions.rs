//! Brings in what pi and the functions mean.

use super::direct::CHEAP_WORK;
use super::learn::Rewriting;
use super::{Fact, Search, Want};
use crate::algebra::function::SameSign;
use crate::algebra::proof::{Law, same_signs};
use crate::algebra::{Function, Kind, Point, Poly, Ratio, Rational, Signs, Symbol, Symbols, Var};
use std::collections::BTreeSet;

/// A constant is bounded by whole numbers of so many parts, which the floats of a search can hold.
const PARTS: i64 = 1_000_000_000_000;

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

    pub(super) fn kind(&self, var: Var) -> Option<Kind> {
        self.function(var).map(|function| function.rules().kind)
    }

    pub(super) fn has_inverse_laws(&self, var: Var) -> bool {
        self.kind(var).is_some_and(Kind::has_inverse_laws)
    }

    pub(super) fn argument(&self, var: Var) -> Option<&Ratio> {
        match self.symbols.get(var) {
            Symbol::Apply(_, argument) => Some(argument),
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
        if new.iter().any(|&var| self.takes_an_angle(var) || self.kind(var) == Some(Kind::Arc)) {
            new.insert(Symbols::PI);
        }

        new.retain(|&var| !self.symbols.is_free(var) && self.known.functions.insert(var));

        for &var in &new {
            let mut laws: Vec<Law> = self.bounds_of_constant(var);
            laws.push(Law::Argument(var));
            // A held value is written out only when it must be.
            laws.extend((self.function(var) != Some(Function::Hold)).then_some(Law::Equation(var)));
            for fact in Vec::from_iter(laws.into_iter().filter_map(|law| self.law(law, &[]))) {
                self.admit(&fact);
            }
            self.learn_function_sign(var);
            if self.has_inverse_laws(var) {
                self.learn_range(var);
            }
        }

        if new.iter().any(|&var| self.kind(var) == Some(Kind::Exponential)) {
            self.learn_power_laws();
        }
        if new.iter().any(|&var| self.takes_an_angle(var)) {
            self.learn_angle_sums();
            new.into_iter().for_each(|var| self.learn_sinusoid_bounds(var));
        }
    }

    /// The laws that bound a function by constants. Nearly every claim about it needs them.
    fn learn_range(&mut self, var: Var) {
        for (index, law) in same_signs(var, self.symbols).into_iter().enumerate() {
            if law.value.vars().into_iter().all(|each| each == var || each == Symbols::PI)
                && let Some(fact) = self.same_sign(var, index, &law)
            {
                self.admit(&fact);
            }
        }
    }

    fn bounds_of_constant(&self, var: Var) -> Vec<Law> {
        let value = Ratio::var(var);
        let is_constant = self.symbols.beneath(var).is_empty();
        let centre = is_constant.then(|| Point::default().evaluate(&value, self.symbols)).flatten();
        let Some(centre) = centre else { return Vec::new() };

        let near = Rational::from((centre * Rational::from(PARTS)).floor());
        let bounds = [Rational::zero(), &near - &Rational::one(), &near + &Rational::one()];
        bounds
            .map(|parts| Law::Enclosure(&value - &(&(parts / Rational::from(PARTS))).into()))
            .into()
    }

    pub(super) fn by_enclosure(&mut self, poly: &Poly, _: Want) -> Option<Fact> {
        let is_constant = poly.vars().into_iter().all(|var| self.symbols.beneath(var).is_empty());
        is_constant.then(|| self.law(Law::Enclosure(poly.clone().into()), &[]))?
    }

    fn argument_signs(&mut self, var: Var) -> Option<Fact> {
        let argument: Fact = self.law(Law::Argument(var), &[])?;
        Some(self.quotient_signs(&argument, Want::Sign))
    }

    /// `None` unless the value is shown to be defined.
    pub(super) fn value_signs(&mut self, value: &Ratio) -> Option<Fact> {
        let below = self.signs(value.denominator(), Want::Sign);
        self.signs(value.numerator(), Want::Sign).over(&below)
    }

    pub(super) fn not_negative(&mut self, margins: &[Ratio]) -> Option<Vec<Fact>> {
        let holds = |fact: &Fact| fact.signs().within(Signs::NOT_NEGATIVE);
        margins.iter().map(|margin| self.value_signs(margin).filter(holds)).collect()
    }

    /// What `law` shows, which is this one of the function's [`same_signs`].
    pub(super) fn same_sign(&mut self, var: Var, index: usize, law: &SameSign) -> Option<Fact> {
        let mut evidence: Vec<Fact> = self.not_negative(&law.margins)?;
        for factor in &law.factors {
            let is_argument = self.argument(var) == Some(factor);
            evidence.push(if is_argument {
                self.argument_signs(var)?
            } else {
                self.value_signs(factor)?
            });
        }
        self.law(Law::SameSign(var, index), &evidence)
    }

    fn function_sign(&mut self, var: Var) -> Option<Fact> {
        let laws = same_signs(var, self.symbols).into_iter().enumerate();
        let mut own = laws.filter(|(_, law)| law.value.numerator().terms().len() == 1);
        own.find_map(|(index, law)| self.same_sign(var, index, &law))
    }

    pub(super) fn learn_function_sign(&mut self, var: Var) {
        let known: Option<&Fact> = self.known.facts.get(&Poly::var(var));
        if known.is_some_and(|fact| Want::Sign.is_met_by(fact.signs())) {
            return;
        }

        let fact = match self.function(var) {
            // A held value is written out when its sign is needed.
            None | Some(Function::Hold) => None,
            // Whether a root can be zero is slow to settle, so that waits until it is asked.
            Some(Function::Sqrt) => self.within(CHEAP_WORK, |search| search.function_sign(var)),
            Some(_) => self.function_sign(var),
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
            return self.function_sign(root);
        }

        // That a part is not zero is slow to show, and seldom needed.
        let first: Fact = self.with_parts(poly, root, Want::Side, want)?;
        if want.is_met_by(first.signs()) {
            return Some(first);
        }
        Some(first.and(self.with_parts(poly, root, want, want)?))
    }

    /// `of_parts` says how much to find out about `a` and `b`.
    fn with_parts(&mut self, poly: &Poly, root: Var, of_parts: Want, want: Want) -> Option<Fact> {
        let plain = self.signs(&poly.coefficient(root, 0), of_parts);
        let rooted = self.signs(&poly.coefficient(root, 1), of_parts);
        let rooted = rooted.times(&self.signs_cheaply(&Poly::var(root)));
        let sum = plain.plus(&rooted);
        if want.is_met_by(sum.signs())
            || of_parts.is_met_by(sum.signs())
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
                let (sum, conjugate) = (plain.plus(&rooted), plain.plus(&rooted.negated()));
                let by_norm = norm.over(&conjugate);
                Some(sum.clone().and(by_norm.unwrap_or_else(|| {
                    let product = sum.times(&conjugate).and(norm.clone());
                    if product.is_absurd() { product } else { sum }
                })))
            })
        })
    }
}

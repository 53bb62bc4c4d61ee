//! Lowers a canonical value, grouped so that it cancels as little as it can.
//!
//! Factors stay factors, so a difference is taken of the arguments themselves, where it is exact,
//! and not of rounded products.

use super::graph::{Graph, Node, Op, Signed};
use crate::algebra::{
    Factored, Function, Integer, Monomial, Poly, Ratio, Rational, Symbol, Symbols, Var,
    is_power_of_two,
};
use crate::language::formula::Context;
use crate::language::syntax::Role;
use foldhash::HashMap;
use std::collections::BTreeSet;

/// Past this many terms, looking for the best grouping takes longer than it is worth.
const MOST_TERMS_TO_GROUP: usize = 64;

type Factors = Vec<(Poly, i32)>;

/// The tangents that only ever multiply or divide. One `sin_cos` serves those, and is faster than
/// `tan`.
fn bare_tangents(entries: &[Ratio], context: &Context) -> BTreeSet<Var> {
    let (mut bare, mut buried): (BTreeSet<Var>, BTreeSet<Var>) = Default::default();
    for (poly, _) in entries.iter().flat_map(|entry| context.symbols.factor(entry).factors) {
        match poly.as_var().map(|var| (var, context.symbols.get(var))) {
            Some((var, Symbol::Apply(Function::Tan, _))) => {
                bare.insert(var);
            }
            _ => buried.extend(context.symbols.free_in([&poly.into()])),
        }
    }
    bare.retain(|&var| context.symbols.beneath(var).is_disjoint(&buried));
    bare
}

pub struct Canonical<'a> {
    context: &'a Context,
    graph: &'a mut Graph,
    atoms: HashMap<Var, Signed>,
    split_tangents: BTreeSet<Var>,
    /// With other values for its variables, a held value is no longer what its name stands for.
    keeps_names: bool,
}

impl<'a> Canonical<'a> {
    pub fn new(context: &'a Context, graph: &'a mut Graph, entries: &[Ratio]) -> Self {
        Self {
            split_tangents: bare_tangents(entries, context),
            ..Self::with(context, graph, HashMap::default())
        }
    }

    /// With these nodes in place of some variables.
    pub fn with(context: &'a Context, graph: &'a mut Graph, atoms: HashMap<Var, Signed>) -> Self {
        Self {
            context,
            graph,
            keeps_names: atoms.is_empty(),
            atoms,
            split_tangents: BTreeSet::new(),
        }
    }

    /// One side of a precondition.
    pub fn side(&mut self, value: &Ratio) -> Node {
        self.ratio(value).node(self.graph)
    }

    pub fn entry_node(&mut self, value: &Ratio) -> Node {
        self.entry(value).node(self.graph)
    }

    fn varies(&self, poly: &Poly) -> bool {
        poly.vars().into_iter().any(|var| self.context.involves(var, Role::Var))
    }

    /// Keeps the params apart from the vars, so that a loop over points can hoist all that is left.
    pub fn entry(&mut self, value: &Ratio) -> Signed {
        let Factored { constant, factors } = self.context.oriented(value);
        let (varying, fixed): (Factors, Factors) =
            factors.into_iter().partition(|factor| self.varies(&factor.0));
        if varying.is_empty() {
            return self.product(&constant, &fixed);
        }

        let (above, below): (Factors, Factors) =
            varying.into_iter().partition(|factor| factor.1 > 0);
        let coefficient: Ratio =
            fixed.iter().fold((&constant).into(), |product: Ratio, (poly, power)| {
                &product * &Ratio::from(poly.clone()).pow(*power).expect("a factor is not zero")
            });
        let numerator: Signed = match &above[..] {
            [(poly, 1)] if self.is_cheaper_distributed(poly) => {
                self.distributed(poly, &coefficient)
            }
            _ => {
                let (scale, rest) =
                    (self.product(&constant, &fixed), self.product(&Rational::one(), &above));
                let scale = scale.node(self.graph);
                Signed { size: self.graph.multiply(scale, rest.size), ..rest }
            }
        };

        let divisor: Signed = self.product(
            &Rational::one(),
            &below.into_iter().map(|(poly, power)| (poly, -power)).collect::<Factors>(),
        );
        let numerator = Signed { negative: numerator.negative != divisor.negative, ..numerator }
            .node(self.graph);
        Signed { negative: false, size: self.graph.divide(numerator, divisor.size) }
    }

    /// A sum like `2nx + (r + l)z` is rounded either way, and takes one product fewer with the
    /// coefficient inside it. One like `z + n` or `r(1 + x) + l(1 - x)` is worth keeping.
    fn is_cheaper_distributed(&self, poly: &Poly) -> bool {
        let has_params = poly.vars().into_iter().any(|var| !self.context.involves(var, Role::Var));
        has_params
            && exactness(poly) == 0
            && grouping(poly, &self.context.symbols).is_none_or(|best| best.0 < 2)
            && poly.terms().len() > 1
    }

    /// `coefficient * poly`, as a sum over the vars' monomials.
    fn distributed(&mut self, poly: &Poly, coefficient: &Ratio) -> Signed {
        let mut terms: Vec<Signed> = Vec::new();
        for (monomial, own) in
            poly.collect(|var| self.context.involves(var, Role::Var)).into_iter().rev()
        {
            let scale: Node = self.ratio(&(coefficient * &own.into())).node(self.graph);
            let point: Signed = self.ratio(&Poly::term(monomial, 1.into()).into());
            terms.push(Signed { negative: false, size: self.graph.multiply(scale, point.size) });
        }
        self.sum(terms)
    }

    fn ratio(&mut self, value: &Ratio) -> Signed {
        let factored = self.context.oriented(value);
        self.product(&factored.constant, &factored.factors)
    }

    fn product(&mut self, constant: &Rational, factors: &[(Poly, i32)]) -> Signed {
        let mut negative = constant.is_negative();
        let (mut above, mut below): (Vec<Node>, Vec<Node>) = (Vec::new(), Vec::new());
        for (poly, power) in factors {
            let (base, side): (Signed, &mut Vec<Node>) =
                match poly.as_var().filter(|var| self.split_tangents.contains(var)) {
                    Some(tangent) => (
                        Signed { negative: false, size: self.tangent(tangent, *power < 0) },
                        &mut above,
                    ),
                    None => (self.poly(poly), if *power > 0 { &mut above } else { &mut below }),
                };
            negative ^= base.negative && power % 2 != 0;
            side.push(self.graph.power(base.size, power.unsigned_abs()));
        }

        let dyadic: bool = below.is_empty() && is_power_of_two(&constant.denominator().into());
        let (top, bottom): (Rational, Rational) = if dyadic {
            (constant.abs(), Rational::one())
        } else {
            (constant.numerator().abs().into(), constant.denominator().into())
        };

        let [top, bottom] = [(top, above), (bottom, below)].map(|(constant, nodes)| {
            let constant = self.graph.constant(constant);
            nodes.into_iter().fold(constant, |product, node| self.graph.multiply(product, node))
        });
        Signed { negative, size: self.graph.divide(top, bottom) }
    }

    fn tangent(&mut self, var: Var, inverted: bool) -> Node {
        let Symbol::Apply(_, angle) = self.context.symbols.get(var) else {
            unreachable!("it is a tangent")
        };
        let angle = self.ratio(angle).node(self.graph);
        let [sin, cos] = [Function::Sin, Function::Cos]
            .map(|function| self.graph.insert(Op::Call(function, vec![angle])));
        if inverted { self.graph.divide(cos, sin) } else { self.graph.divide(sin, cos) }
    }

    /// A polynomial that does not factor, as a sum of groups that do.
    fn poly(&mut self, poly: &Poly) -> Signed {
        if let Some(var) = poly.as_var() {
            return self.atom(var);
        }

        let mut groups: Vec<Poly> = Vec::new();
        let mut rest = poly.clone();
        while let Some((_, var)) = grouping(&rest, &self.context.symbols) {
            let without: Poly = rest.coefficient(var, 0);
            groups.push(&rest - &without);
            rest = without;
        }

        let singles = rest.terms().iter().map(|term| Poly::term(term.0.clone(), term.1.clone()));
        let terms: Vec<Signed> =
            groups.into_iter().chain(singles).map(|part| self.ratio(&part.into())).collect();
        self.sum(terms)
    }

    fn sum(&mut self, mut terms: Vec<Signed>) -> Signed {
        if let Some(first_positive) = terms.iter().position(|term| !term.negative) {
            terms[..=first_positive].rotate_right(1);
        }
        let first: Signed = terms.remove(0);
        terms.into_iter().fold(first, |sum, term| sum.plus(term, self.graph))
    }

    fn atom(&mut self, var: Var) -> Signed {
        if let Some(&known) = self.atoms.get(&var) {
            return known;
        }

        let node = match self.context.symbols.get(var) {
            Symbol::Free => self.graph.insert(Op::Argument(var)),
            Symbol::Pi => self.graph.insert(Op::Pi),
            Symbol::Apply(..) => {
                let (function, arguments) =
                    self.context.symbols.as_call(var).expect("it is a function");
                let arguments =
                    arguments.iter().map(|each| self.ratio(each).node(self.graph)).collect();
                let node = self.graph.call(function, arguments);
                if self.keeps_names
                    && let Some(kept) = self.context.declared.get(&var)
                {
                    self.graph.kept.insert(node, kept.alias.clone());
                }
                node
            }
        };
        self.atoms.insert(var, node.into());
        node.into()
    }
}

/// 2 for a constant and a symbol, 1 for two symbols, when no product is rounded on the way.
fn exactness(poly: &Poly) -> usize {
    let unrounded = |term: &(Monomial, Integer)| {
        term.0.total_degree() <= 1 && is_power_of_two(&term.1.clone().into())
    };
    match poly.terms() {
        [first, second] if unrounded(first) && unrounded(second) => {
            1 + usize::from(second.0.is_one())
        }
        _ => 0,
    }
}

/// The variable to take out of the terms that share it, after its exactness. Best is one that
/// leaves `1 - z`, and next one that leaves `r - l`: both are exact just where they cancel.
fn grouping(poly: &Poly, symbols: &Symbols) -> Option<(usize, Var)> {
    if poly.terms().len() > MOST_TERMS_TO_GROUP {
        return None;
    }

    let scored = poly.vars().into_iter().filter_map(|var| {
        let sharing: Poly = poly - &poly.coefficient(var, 0);
        let count = sharing.terms().len();
        let exact: usize = symbols
            .factor(&sharing.into())
            .factors
            .iter()
            .map(|factor| exactness(&factor.0))
            .max()
            .unwrap_or(0);
        (count > 1).then_some(((exact, count, std::cmp::Reverse(var)), var))
    });
    scored.max().map(|(score, var)| (score.0, var))
}

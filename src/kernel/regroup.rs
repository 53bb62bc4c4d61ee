//! Regroups sums and products so that they take fewer operations.
//!
//! A form is read as sums of products. Like terms are collected, a factor that several terms share
//! is taken out of them, and a pair of factors that several products share is multiplied once.
//! Nothing is multiplied out. The result is only a rival, which the cost function judges.

use super::graph::{Graph, Node, Op, Signed};
use crate::algebra::{Rational, Var, budget, is_power_of_two};
use foldhash::{HashMap, HashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A longer product stays one factor, since its pairs grow with the square of its length.
const MOST_FACTORS: usize = 12;

/// Which products are opened up into those that read them. Each finds savings that another misses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that are read once, and have no name.
    Private,
    /// Also the shared ones, but for quotients.
    Products,
    Everything,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Factor {
    part: usize,
    divides: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    scale: Rational,
    /// Sorted, with one for each power.
    factors: Vec<Factor>,
}

impl Term {
    fn of(part: usize) -> Self {
        Self { scale: Rational::one(), factors: vec![Factor { part, divides: false }] }
    }

    fn negated_if(self, negate: bool) -> Self {
        Self { scale: if negate { self.scale.neg() } else { self.scale }, ..self }
    }

    /// It may be one side of an exact difference, which a factor taken from only some terms would spoil.
    fn is_exact(&self) -> bool {
        match self.factors[..] {
            [only] => !only.divides && is_power_of_two(&self.scale),
            _ => self.factors.is_empty(),
        }
    }

    /// False if it has no such factor.
    fn remove(&mut self, factor: Factor) -> bool {
        self.factors.binary_search(&factor).map(|place| self.factors.remove(place)).is_ok()
    }

    fn push(&mut self, factor: Factor) {
        if !self.remove(Factor { divides: !factor.divides, ..factor }) {
            self.factors.insert(self.factors.partition_point(|each| *each < factor), factor);
        }
    }

    fn times(mut self, other: &Self, divides: bool) -> Self {
        self.scale = if divides { &self.scale / &other.scale } else { &self.scale * &other.scale };
        other
            .factors
            .iter()
            .for_each(|each| self.push(Factor { divides: each.divides != divides, ..*each }));
        self
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    /// An operation that stays as it is. Its operands are the numbers of parts.
    Whole(Op),
    Sum(Vec<Term>),
}

#[derive(Default)]
struct Parts {
    all: Vec<Part>,
    known: HashMap<Part, usize>,
    /// Whether each is made from a `var`.
    varies: Vec<bool>,
    lowered: HashMap<usize, Signed>,
}

/// The same values as `roots`, in new nodes of the same graph.
pub fn regroup(
    graph: &mut Graph,
    roots: &[Node],
    reach: Reach,
    varies: impl Fn(Var) -> bool,
) -> Vec<Node> {
    let (needed, in_vectors) = (graph.needed_by(roots.iter().copied()), graph.vector_work());
    let mut uses: Vec<usize> = vec![0; graph.len()];
    let reads = needed.iter().flat_map(|&node| graph.op(node).operands());
    reads.chain(roots.iter().copied()).for_each(|node| uses[node.0] += 1);
    let is_named = |node: &Node| graph.names.get(node).is_some_and(|name| !name.contains(','));
    let is_whole = |node: &Node| in_vectors[node.0] || graph.kept.contains_key(node);
    let is_private = |node: &Node| uses[node.0] == 1 && !is_named(node) && !is_whole(node);
    let is_sum = |node: &Node| matches!(graph.op(*node), Op::Add(..) | Op::Subtract(..));

    // A private sum stays a list of terms, for the sum that reads it to continue.
    let mut parts = Parts::default();
    let mut values: HashMap<Node, Vec<Term>> = HashMap::default();
    let mut closed: Vec<(Node, usize)> = Vec::new();
    for node in &needed {
        budget::spend(10);
        let mut term = |operand: Node| parts.term(values[&operand].clone());
        let mut terms: Vec<Term> = match *graph.op(*node) {
            Op::Constant(ref value) => vec![Term { scale: value.clone(), factors: Vec::new() }],
            Op::Negate(only) if !is_whole(node) => vec![term(only).negated_if(true)],
            Op::Multiply(a, b) if !in_vectors[node.0] => vec![term(a).times(&term(b), false)],
            Op::Divide(a, b) if !in_vectors[node.0] && !term(b).scale.is_zero() => {
                vec![term(a).times(&term(b), true)]
            }
            ref op @ (Op::Add(a, b) | Op::Subtract(a, b)) if !in_vectors[node.0] => {
                // A sum on the right may be an exact difference, unless its terms are rounded.
                let is_rounded = |term: &Term| !term.is_exact();
                let last = if values[&b].iter().all(is_rounded) {
                    values[&b].clone()
                } else {
                    vec![term(b)]
                };
                let mut terms = if is_private(&a) {
                    values.remove(&a).unwrap_or_default()
                } else {
                    values[&a].clone()
                };
                terms.extend(
                    last.into_iter().map(|each| each.negated_if(matches!(op, Op::Subtract(..)))),
                );
                terms
            }
            ref op => {
                let operands = Vec::from_iter(
                    op.operands().map(|each| (each, parts.sum(values[&each].clone()))),
                );
                let part_of = |old: Node| {
                    Node(operands.iter().find(|each| each.0 == old).expect("it is an operand").1)
                };
                let part = parts.insert(Part::Whole(op.map(part_of)));
                parts.varies[part] |= matches!(*op, Op::Argument(var) if varies(var));
                closed.push((*node, part));
                vec![Term::of(part)]
            }
        };

        let is_open = match graph.op(*node) {
            _ if is_whole(node) || !is_sum(node) && terms[0].factors.len() > MOST_FACTORS => false,
            Op::Constant(_) | Op::Negate(_) => true,
            Op::Multiply(..) if reach == Reach::Products => !is_named(node),
            _ => is_private(node) || reach == Reach::Everything && !is_sum(node),
        };
        if !is_open {
            let part = parts.sum(terms);
            closed.push((*node, part));
            terms = vec![Term::of(part)];
        }
        values.insert(*node, terms);
    }

    let roots = Vec::from_iter(roots.iter().map(|root| parts.sum(values[root].clone())));
    let (live, lowest) = (parts.needed_by(&roots), parts.all.len());
    parts.share_pairs(&live);
    for part in (0..lowest).filter(|part| live.contains(part)) {
        parts.lower(part, graph);
    }

    let new = |(old, part): (Node, usize)| {
        parts.lowered.get(&part).filter(|new| !new.negative).map(|new| (old, new.size))
    };
    graph.copy_labels(&closed.into_iter().filter_map(new).collect());
    roots.iter().map(|root| parts.lowered[root].node(graph)).collect()
}

impl Parts {
    fn operands(part: &Part) -> Vec<usize> {
        match part {
            Part::Whole(op) => op.operands().map(|operand| operand.0).collect(),
            Part::Sum(terms) => {
                terms.iter().flat_map(|term| &term.factors).map(|each| each.part).collect()
            }
        }
    }

    fn insert(&mut self, part: Part) -> usize {
        *self.known.entry(part).or_insert_with_key(|part| {
            self.varies.push(Self::operands(part).iter().any(|&operand| self.varies[operand]));
            self.all.push(part.clone());
            self.all.len() - 1
        })
    }

    fn needed_by(&self, roots: &[usize]) -> HashSet<usize> {
        let mut needed: HashSet<usize> = roots.iter().copied().collect();
        for (index, part) in self.all.iter().enumerate().rev() {
            if needed.contains(&index) {
                needed.extend(Self::operands(part));
            }
        }
        needed
    }

    /// A sum as one part.
    fn sum(&mut self, terms: Vec<Term>) -> usize {
        let term: Term = self.term(terms);
        match term.factors[..] {
            [Factor { part, divides: false }] if term.scale.is_one() => part,
            _ => self.insert(Part::Sum(vec![term])),
        }
    }

    /// A sum as one term, with its like terms collected and its shared factors taken out.
    fn term(&mut self, mut given: Vec<Term>) -> Term {
        if given.len() == 1 {
            return given.remove(0);
        }
        let (mut terms, mut places): (Vec<Term>, HashMap<Vec<Factor>, usize>) = Default::default();
        for term in given {
            match *places.entry(term.factors.clone()).or_insert(terms.len()) {
                place if place == terms.len() => terms.push(term),
                place => terms[place].scale = &terms[place].scale + &term.scale,
            }
        }
        terms.retain(|term| !term.scale.is_zero());

        while let Some(common) = self.commonest(&terms) {
            let (mut inside, mut outside, mut first) = (Vec::new(), Vec::new(), None);
            let is_in_all =
                terms.iter().all(|term| term.factors.iter().any(|each| common.factors == [*each]));
            for mut term in terms {
                let has_it = match common.factors[..] {
                    _ if term.is_exact() && !is_in_all => false,
                    [factor] => term.remove(factor),
                    _ => term.scale.abs() == common.scale,
                };
                if has_it {
                    first.get_or_insert(outside.len());
                    inside.push(Term { scale: &term.scale / &common.scale, ..term });
                } else {
                    outside.push(term);
                }
            }
            outside.insert(first.unwrap_or(0), self.term(inside).times(&common, false));
            terms = outside;
        }

        match terms.len() {
            0 => Term { scale: Rational::zero(), factors: Vec::new() },
            1 => terms.remove(0),
            _ => Term::of(self.insert(Part::Sum(terms))),
        }
    }

    /// The factor that most terms have, or else a number that several have. One made from a `var`
    /// goes first, which leaves a sum that a loop can hoist.
    fn commonest(&self, terms: &[Term]) -> Option<Term> {
        budget::spend(terms.len());
        let (first, rest) = terms.split_first().filter(|_| terms.len() > 1)?;
        if let Some(&factor) =
            first.factors.iter().find(|each| rest.iter().all(|term| term.factors.contains(each)))
        {
            return Some(Term { scale: Rational::one(), factors: vec![factor] });
        }

        let mut counts: BTreeMap<Factor, usize> = BTreeMap::new();
        let rounded = || terms.iter().filter(|term| !term.is_exact());
        for run in rounded().flat_map(|term| term.factors.chunk_by(Factor::eq)) {
            *counts.entry(run[0]).or_default() += 1;
        }
        let shared = counts.into_iter().filter(|each| each.1 > 1);
        if let Some((factor, _)) =
            shared.max_by_key(|(factor, count)| (*count, self.varies[factor.part]))
        {
            return Some(Term { scale: Rational::one(), factors: vec![factor] });
        }

        let mut seen: HashSet<Rational> = HashSet::default();
        let mut scales = rounded().map(|term| term.scale.abs());
        let scale = scales.find(|scale| !scale.is_one() && !seen.insert(scale.clone()))?;
        Some(Term { scale, factors: Vec::new() })
    }

    /// Makes a part of each pair of factors that several products have, the commonest first.
    fn share_pairs(&mut self, live: &HashSet<usize>) {
        let (mut terms, mut homes): (Vec<Term>, Vec<(usize, usize)>) = Default::default();
        for index in (0..self.all.len()).filter(|index| live.contains(index)) {
            let Part::Sum(own) = self.all[index].clone() else { continue };
            for (place, term) in own.into_iter().enumerate() {
                terms.push(self.with_scale_as_factor(term));
                homes.push((index, place));
            }
        }

        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let mut holders: BTreeMap<[Factor; 2], Vec<usize>> = BTreeMap::new();
            for (index, Term { factors, .. }) in terms.iter().enumerate() {
                budget::spend(factors.len().pow(2));
                // The factors that a loop can hoist stay together.
                let hoists = factors.iter().filter(|each| !self.varies[each.part]).count() > 1;
                for (place, &a) in factors.iter().enumerate() {
                    for &b in &factors[place + 1..] {
                        if !hoists || self.varies[a.part] == self.varies[b.part] {
                            holders.entry([a, b]).or_default().push(index);
                        }
                    }
                }
            }
            let mut pairs = Vec::from_iter(holders);
            pairs.iter_mut().for_each(|pair| pair.1.dedup());
            pairs.sort_by_key(|(pair, holders)| {
                (Reverse(holders.len()), pair.iter().filter(|each| self.varies[each.part]).count())
            });

            for ([a, b], holders) in pairs.into_iter().take_while(|pair| pair.1.len() > 1) {
                let rests = holders.into_iter().filter_map(|index| {
                    let mut rest: Term = terms[index].clone();
                    (rest.remove(a) && rest.remove(b)).then_some((index, rest))
                });
                let rests: Vec<(usize, Term)> = rests.collect();
                if rests.len() > 1 {
                    // Two divisors are multiplied, and their product divides.
                    let divides = a.divides && b.divides;
                    let factors =
                        [a, b].map(|each| Factor { divides: each.divides != divides, ..each });
                    let pair = Term { scale: Rational::one(), factors: factors.to_vec() };
                    self.varies.push(self.varies[a.part] || self.varies[b.part]);
                    self.all.push(Part::Sum(vec![pair]));
                    for (index, mut rest) in rests {
                        rest.push(Factor { part: self.all.len() - 1, divides });
                        terms[index] = rest;
                    }
                    has_changed = true;
                }
            }
        }

        for ((index, place), term) in homes.into_iter().zip(terms) {
            if let Part::Sum(own) = &mut self.all[index] {
                own[place] = term;
            }
        }
    }

    /// Leaves only a sign in the scale. A third stays a division by 3, which rounds once.
    fn with_scale_as_factor(&mut self, mut term: Term) -> Term {
        let size: Rational = term.scale.abs();
        if !size.is_one() {
            let divides = size.numerator_ref().is_one()
                && !is_power_of_two(&size)
                && !term.factors.is_empty();
            let number = if divides { &Rational::one() / &size } else { size };
            term.push(Factor { part: self.insert(Part::Whole(Op::Constant(number))), divides });
        }
        Term { scale: Rational::one(), factors: term.factors }.negated_if(term.scale.is_negative())
    }

    fn lower(&mut self, part: usize, graph: &mut Graph) -> Signed {
        if let Some(&done) = self.lowered.get(&part) {
            return done;
        }
        let signed: Signed = match self.all[part].clone() {
            Part::Whole(op) => {
                let operands =
                    op.operands().map(|each| (each, self.lower(each.0, graph).node(graph)));
                let operands: HashMap<Node, Node> = operands.collect();
                graph.insert(op.map(|each| operands[&each])).into()
            }
            Part::Sum(terms) => {
                let terms = Vec::from_iter(terms.iter().map(|term| self.product(term, graph)));
                terms[1..].iter().fold(terms[0], |sum, &term| sum.plus(term, graph))
            }
        };
        self.lowered.insert(part, signed);
        signed
    }

    /// Numbers go first, so that they fold, and factors made from a `var` last.
    fn product(&mut self, term: &Term, graph: &mut Graph) -> Signed {
        let mut factors: Vec<Factor> = term.factors.clone();
        let is_number =
            |part: usize| matches!(self.all[part], Part::Whole(Op::Constant(_) | Op::Pi));
        factors.sort_by_key(|each| (self.varies[each.part], !is_number(each.part)));

        let (one, mut negative) = (graph.constant(1), term.scale.is_negative());
        let (mut sides, mut varies) = ([one; 2], false);
        for run in factors.chunk_by(Factor::eq) {
            let Factor { part, divides } = run[0];
            if self.varies[part] && !std::mem::replace(&mut varies, true) && sides[0] != one {
                sides = [graph.divide(sides[0], sides[1]), one];
            }
            let base: Signed = self.lower(part, graph);
            negative ^= base.negative && run.len() % 2 == 1;
            let (power, side) = (graph.power(base.size, run.len() as u32), usize::from(divides));
            sides[side] = graph.multiply(sides[side], power);
        }
        Signed { negative, size: graph.divide(sides[0], sides[1]) }
    }
}

//! Lowers a written form: the author's operations, in the author's order.

use super::graph::{Graph, Node, Op, Signed};
use super::lower::Canonical;
use crate::algebra::written::{Form, Memo, Written};
use crate::algebra::{Symbols, Var};
use crate::language::formula::Context;
use foldhash::HashMap;

/// Which form a solved unknown takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    Canonical,
    ByElimination,
}

pub struct AsWritten<'a> {
    context: &'a Context,
    arguments: &'a [Var],
    solutions: Solutions,
    lowered: Memo<Option<Signed>>,
    pub has_solutions: bool,
}

impl<'a> AsWritten<'a> {
    pub fn new(context: &'a Context, arguments: &'a [Var], solutions: Solutions) -> Self {
        Self { context, arguments, solutions, lowered: Memo::default(), has_solutions: false }
    }

    /// `None` if it holds a symbol that cancels from the value, and is no argument.
    pub fn node(&mut self, written: &Written, graph: &mut Graph) -> Option<Node> {
        Some(self.signed(written, graph)?.node(graph))
    }

    /// Those of the derivation's vectors whose entries have all been lowered.
    pub fn vectors(&self) -> Vec<Vec<Node>> {
        let node = |entry: &Written| {
            self.lowered
                .get(entry)
                .flatten()
                .filter(|signed| !signed.negative)
                .map(|signed| signed.size)
        };
        self.context.vectors.iter().filter_map(|vector| vector.iter().map(node).collect()).collect()
    }

    fn signed(&mut self, written: &Written, graph: &mut Graph) -> Option<Signed> {
        if let Some(done) = self.lowered.get(written) {
            return done;
        }
        let signed = self.anew(written, graph);
        self.lowered.keep(written, signed)
    }

    fn anew(&mut self, written: &Written, graph: &mut Graph) -> Option<Signed> {
        Some(match written.form() {
            Form::Number(number) => {
                Signed { negative: number.is_negative(), size: graph.constant(number.abs()) }
            }
            Form::Symbol(Symbols::PI) => graph.insert(Op::Pi).into(),
            Form::Symbol(var) if self.arguments.contains(var) => {
                graph.insert(Op::Argument(*var)).into()
            }
            Form::Symbol(_) => return None,
            Form::Sum(terms) => {
                let mut sum: Option<Signed> = None;
                for (subtracted, term) in terms {
                    let term = self.signed(term, graph)?.negated_if(*subtracted);
                    sum = Some(sum.map_or(term, |sum| sum.plus(term, graph)));
                }
                sum?
            }
            Form::Product(a, b) => {
                let (a, b) = (self.signed(a, graph)?, self.signed(b, graph)?);
                Signed { negative: a.negative != b.negative, size: graph.multiply(a.size, b.size) }
            }
            Form::Quotient(a, b) => {
                let (a, b) = (self.signed(a, graph)?, self.signed(b, graph)?);
                graph.divisors.push(b);
                Signed { negative: a.negative != b.negative, size: graph.divide(a.size, b.size) }
            }
            Form::Power(base, exponent) => {
                let base = self.signed(base, graph)?;
                Signed {
                    negative: base.negative && exponent % 2 == 1,
                    size: graph.power(base.size, *exponent),
                }
            }
            Form::Apply(function, arguments) => {
                let nodes = arguments.iter().map(|argument| self.node(argument, graph));
                let nodes: Vec<Node> = nodes.collect::<Option<_>>()?;
                graph.call(*function, nodes).into()
            }
            Form::Kept(var, value) => {
                let node = self.node(value, graph)?;
                graph
                    .kept
                    .extend(self.context.declared.get(var).map(|kept| (node, kept.alias.clone())));
                node.into()
            }
            Form::Canonical(value, changes) => {
                let mut given: HashMap<Var, Node> = HashMap::default();
                for (var, change) in changes {
                    given.insert(*var, self.node(change, graph)?);
                }
                let is_known = |var: &Var| given.contains_key(var) || self.arguments.contains(var);
                if !self.context.symbols.free_in([value]).iter().all(is_known) {
                    return None;
                }
                Canonical::with(self.context, graph, given).entry(value)
            }
            Form::Solved(result, route) => {
                self.has_solutions = true;
                self.signed(
                    if self.solutions == Solutions::Canonical { result } else { route },
                    graph,
                )?
            }
        })
    }
}

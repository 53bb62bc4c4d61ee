//! Lowers a written form: the author's operations, in the author's order.

use super::graph::{Graph, Node, Op, Signed};
use super::lower::Canonical;
use super::trivial::Trivial;
use crate::algebra::written::{Form, Memo, Name, Written};
use crate::algebra::{Ratio, Symbol, Symbols, Var};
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
    trivial: Trivial<'a>,
    pub has_solutions: bool,
}

impl<'a> AsWritten<'a> {
    pub fn new(context: &'a Context, arguments: &'a [Var], solutions: Solutions) -> Self {
        let (lowered, trivial) = (Memo::default(), Trivial::new(&context.symbols, arguments));
        Self { context, arguments, solutions, lowered, trivial, has_solutions: false }
    }

    /// `None` if it holds a symbol that cancels from the value, and is no argument.
    pub fn node(&mut self, written: &Written, graph: &mut Graph) -> Option<Node> {
        Some(self.signed(written, graph)?.node(graph))
    }

    fn signed(&mut self, written: &Written, graph: &mut Graph) -> Option<Signed> {
        if let Some(done) = self.lowered.get(written) {
            return done;
        }
        let signed = self.anew(written, graph).map(|signed| {
            let signed = self.trivial.simplest(written, signed, graph);
            self.label(written, signed, graph);
            signed
        });
        self.lowered.keep(written, signed)
    }

    /// Passes on what the author called it, and which vector it is in.
    fn label(&mut self, written: &Written, signed: Signed, graph: &mut Graph) {
        if let Some(Name { base, row, column }) = written.name()
            && graph.op(signed.size).operands().next().is_some()
        {
            let sign = if signed.negative { "neg_" } else { "" };
            graph.names.entry(signed.size).or_insert_with(|| match (row, column) {
                (Some(row), Some(column)) => format!("{sign}{base}[{row}, {column}]"),
                (Some(row), None) => format!("{sign}{base}[{row}]"),
                _ => format!("{sign}{base}"),
            });
        }

        let Some(entries) = written.vector() else { return };
        let entries: Option<Vec<Signed>> =
            entries.iter().map(|entry| self.signed(entry, graph)).collect();
        // A sign that all the entries share moves out of a vector, as it does out of a number.
        if let Some(entries) = entries
            && entries.iter().all(|entry| entry.negative == entries[0].negative)
        {
            graph.vectors.insert(entries.iter().map(|entry| entry.size).collect());
        }
    }

    fn anew(&mut self, written: &Written, graph: &mut Graph) -> Option<Signed> {
        Some(match written.form() {
            Form::Number(number) => Signed::number(number, graph),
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
                let mut given: HashMap<Var, Signed> = HashMap::default();
                for (var, change) in changes {
                    given.insert(*var, self.signed(change, graph)?);
                }
                let is_known = |var: &Var| given.contains_key(var) || self.arguments.contains(var);
                if !self.context.symbols.free_in([value]).iter().all(is_known) {
                    return None;
                }
                // A function may have become a number, as `tan(x/2)` does at pi/2.
                if !changes.is_empty() && value.as_var().is_none() {
                    for var in value.vars() {
                        if let Symbol::Apply(..) = self.context.symbols.get(var) {
                            let call = Form::Canonical(Ratio::var(var), changes.clone());
                            given.insert(var, self.signed(&Written::new(call), graph)?);
                        }
                    }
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

//! Decides which values get a name, what it is, and the order of a function's statements.

use super::names::{self, Namer, snake_case};
use super::spell::{Dialect, Expression, Precedence, operation};
use crate::algebra::{Function, Rational};
use crate::kernel::{Kernel, Node, Op, Parameter, Shape};
use crate::language::syntax::Relation;
use std::collections::{HashMap, HashSet};

/// Two names and an operator fit in an expression, and a name and an expression fit on a line.
const LONGEST_NAME: usize = 26;
const LONGEST_EXPRESSION: usize = 60;

pub enum Line {
    Let { name: String, value: Expression, node: Node, op: Op, operands: Vec<Expression> },
    Guard { left: Expression, relation: Relation, right: Expression },
}

/// Up to four divisions, done as one.
pub struct Batch {
    pub names: Vec<String>,
    pub numerators: Vec<Expression>,
    pub divisors: Vec<Expression>,
}

pub struct Body {
    pub arguments: Vec<String>,
    /// Arguments that the body never reads.
    pub unused: Vec<String>,
    pub lines: Vec<Line>,
    /// These follow the lines. Only a dialect with a vector type gets any.
    pub batches: Vec<Batch>,
    /// Column by column.
    pub entries: Vec<Expression>,
}

impl Body {
    /// Where the last line only names the one entry, that entry takes its value instead.
    pub fn inline_last(&mut self, entry: Node) {
        let is_entry = |line: &mut Line| matches!(line, Line::Let { node, .. } if *node == entry);
        if let Some(Line::Let { value, .. }) = self.lines.pop_if(is_entry) {
            self.entries[0] = value;
        }
    }

    pub fn columns(&self, height: usize) -> Vec<Vec<String>> {
        self.entries
            .chunks(height)
            .map(|column| column.iter().map(|entry| entry.text.clone()).collect())
            .collect()
    }

    pub fn rows(&self, height: usize) -> Vec<Vec<String>> {
        (0..height)
            .map(|row| {
                self.entries
                    .iter()
                    .skip(row)
                    .step_by(height)
                    .map(|entry| entry.text.clone())
                    .collect()
            })
            .collect()
    }
}

/// The rows and the columns whose entries need a node, a bit for each.
#[derive(Clone, Copy, Default)]
struct Reach {
    rows: u64,
    columns: u64,
}

impl Reach {
    fn with(self, other: Self) -> Self {
        Self { rows: self.rows | other.rows, columns: self.columns | other.columns }
    }
}

struct Scheduler<'a, D> {
    kernel: &'a Kernel,
    dialect: &'a D,
    namer: Namer,
    expressions: HashMap<Node, Expression>,
    /// What each node is or would be called, if a short name describes it.
    described: HashMap<Node, String>,
    /// The nodes whose description is that of a sum.
    sums: HashSet<Node>,
    uses: Vec<usize>,
    divides: Vec<bool>,
    reach: Vec<Reach>,
    lines: Vec<Line>,
}

pub fn schedule<D: Dialect>(kernel: &Kernel, dialect: &D, with_guards: bool) -> Body {
    let graph = &kernel.graph;
    let guards = &kernel.guards[..if with_guards { kernel.guards.len() } else { 0 }];
    let roots: Vec<Node> = guards
        .iter()
        .flat_map(|guard| [guard.left, guard.right])
        .chain(kernel.entries.iter().copied())
        .collect();
    let needed = graph.needed_by(roots.iter().copied());

    let (mut uses, mut divides, mut reach) =
        (vec![0; graph.len()], vec![false; graph.len()], vec![Reach::default(); graph.len()]);
    roots.iter().for_each(|root| uses[root.0] += 1);
    for (index, entry) in kernel.entries.iter().enumerate() {
        let (row, column) = kernel.position(index);
        reach[entry.0] = reach[entry.0].with(Reach { rows: 1 << row, columns: 1 << column });
    }

    for &node in needed.iter().rev() {
        for operand in graph.op(node).operands() {
            uses[operand.0] += 1;
            reach[operand.0] = reach[operand.0].with(reach[node.0]);
        }
        if let Op::Divide(_, divisor) = graph.op(node) {
            divides[divisor.0] = true;
        }
    }

    let (arguments, namer) = names::arguments(kernel, dialect.reserved());
    let mut scheduler: Scheduler<'_, D> = Scheduler {
        kernel,
        dialect,
        namer,
        expressions: HashMap::new(),
        described: HashMap::new(),
        sums: HashSet::new(),
        uses,
        divides,
        reach,
        lines: Vec::new(),
    };
    let mut unused: Vec<String> = Vec::new();
    for (parameter, name) in kernel.parameters.iter().zip(&arguments) {
        if !scheduler.take(parameter, name, &needed) {
            unused.push(name.clone());
        }
    }

    for guard in guards {
        scheduler.compute([guard.left, guard.right]);
        scheduler.fit([guard.left, guard.right].into_iter(), 4);
        let [left, right] =
            [guard.left, guard.right].map(|node| scheduler.expressions[&node].clone());
        scheduler.lines.push(Line::Guard { left, relation: guard.relation, right });
    }

    let batches: Vec<Batch> = kernel.lanes.chunks(4).map(|lanes| scheduler.batch(lanes)).collect();
    scheduler.compute(kernel.entries.iter().copied());
    let entries: Vec<Expression> =
        kernel.entries.iter().map(|entry| scheduler.expressions[entry].clone()).collect();
    Body { arguments, unused, lines: scheduler.lines, batches, entries }
}

impl<D: Dialect> Scheduler<'_, D> {
    /// Makes an argument's entries known. False if none is needed.
    fn take(&mut self, parameter: &Parameter, name: &str, needed: &[Node]) -> bool {
        let (base, mut is_read) = (name.trim_end_matches('_'), false);
        for (place, &var) in parameter.vars.iter().enumerate() {
            let Some(node) =
                self.kernel.graph.find(&Op::Argument(var)).filter(|node| needed.contains(node))
            else {
                continue;
            };
            let description: String = match parameter.shape {
                Shape::Scalar => base.to_owned(),
                Shape::Vector(_) => names::local(&format!("{base}[{place}]")),
                Shape::Matrix { rows, .. } => format!("{base}_{}{}", place % rows, place / rows),
            };

            self.expressions.insert(
                node,
                Expression::name(self.dialect.argument(name, parameter.shape, place), false),
            );
            self.described.insert(node, description);
            if D::COPIES_ENTRIES
                && parameter.shape != Shape::Scalar
                && self.kernel.shape() != Shape::Scalar
            {
                self.name(node);
            }
            is_read = true;
        }
        is_read
    }

    fn compute(&mut self, roots: impl IntoIterator<Item = Node>) {
        let graph = &self.kernel.graph;
        for node in graph.needed_by(roots) {
            if self.expressions.contains_key(&node) {
                continue;
            }

            let op = graph.op(node);
            if let Op::Call(Function::Sign, argument) = *op
                && D::REPEATS_SIGN_ARGUMENT
                && self.expressions[&argument].precedence != Precedence::Atom
            {
                self.name(argument);
            }

            let mut expression = self.spell(op);
            if expression.text.len() > LONGEST_EXPRESSION {
                let operands: usize =
                    op.operands().map(|operand| self.expressions[&operand].text.len()).sum();
                self.fit(op.operands(), expression.text.len() - operands);
                expression = self.spell(op);
            }

            let brief = |name: String| {
                if name.len() > LONGEST_NAME { name.replace("_times_", "_") } else { name }
            };
            if let Some(description) =
                self.describe(op).map(brief).filter(|name| name.len() <= LONGEST_NAME)
            {
                self.described.insert(node, description);
                if matches!(op, Op::Add(..) | Op::Subtract(..)) && !graph.kept.contains_key(&node) {
                    self.sums.insert(node);
                }
            }

            let worth_sharing = self.uses[node.0] > 1
                && !expression.constant
                && !matches!(op, Op::Negate(inner) if self.expressions[inner].precedence == Precedence::Atom);
            self.expressions.insert(node, expression);
            if worth_sharing || matches!(op, Op::Call(..)) || graph.kept.contains_key(&node) {
                self.name(node);
            }
        }
    }

    fn batch(&mut self, lanes: &[Node]) -> Batch {
        let operands: Vec<Node> =
            lanes.iter().flat_map(|&lane| self.kernel.graph.op(lane).operands()).collect();
        self.compute(operands.iter().copied());
        let side = |first: usize| {
            operands
                .iter()
                .skip(first)
                .step_by(2)
                .map(|node| self.expressions[node].clone())
                .collect()
        };

        let mut batch = Batch { names: Vec::new(), numerators: side(0), divisors: side(1) };
        for lane in lanes {
            let (row, column) = self.kernel.position(
                self.kernel
                    .entries
                    .iter()
                    .position(|entry| entry == lane)
                    .expect("a lane is an entry"),
            );
            let name = self.namer.claim(&format!("row{row}_col{column}"));
            self.expressions.insert(*lane, Expression::name(name.clone(), false));
            batch.names.push(name);
        }
        batch
    }

    fn spell(&self, op: &Op) -> Expression {
        let operands: Vec<&Expression> =
            op.operands().map(|operand| &self.expressions[&operand]).collect();
        if let Op::Divide(_, divisor) = op
            && let Some(text) = self.dialect.division_by_zero(*divisor, operands[0], operands[1])
        {
            // It is no atom, so that a long one still gets a name.
            return Expression {
                text,
                precedence: Precedence::Signed,
                constant: false,
                is_simple: false,
            };
        }
        operation(op, &operands, self.dialect)
    }

    /// Names the longest of `nodes` until they and `extra` more characters make a short enough
    /// expression.
    fn fit(&mut self, nodes: impl Iterator<Item = Node>, extra: usize) {
        let mut nodes: Vec<Node> = nodes.collect();
        nodes.sort_by_key(|node| std::cmp::Reverse(self.expressions[node].text.len()));
        for &node in &nodes {
            let length =
                extra + nodes.iter().map(|node| self.expressions[node].text.len()).sum::<usize>();
            if length > LONGEST_EXPRESSION && self.expressions[&node].precedence != Precedence::Atom
            {
                self.name(node);
            }
        }
    }

    fn name(&mut self, node: Node) {
        let op = self.kernel.graph.op(node).clone();
        let kept: Option<String> = self.kernel.graph.kept.get(&node).map(|name| names::local(name));
        let wanted: String = kept
            .or_else(|| self.described.get(&node).cloned())
            .unwrap_or_else(|| self.by_role(node));
        let name: String = self.namer.claim(&snake_case(&wanted));
        let value = self.expressions[&node].clone();
        self.expressions.insert(node, Expression::name(name.clone(), value.constant));
        self.described.insert(node, name.trim_end_matches('_').to_owned());
        let operands: Vec<Expression> =
            op.operands().map(|operand| self.expressions[&operand].clone()).collect();
        self.lines.push(Line::Let { name, value, node, op, operands });
    }

    /// A name that reads as the operation, where no grouping could be mistaken.
    fn describe(&self, op: &Op) -> Option<String> {
        let graph = &self.kernel.graph;
        let of = |node: Node| self.described.get(&node);

        // A sum that goes by its operands' names would read wrongly beside a tighter operation.
        let tight = |node: Node| if self.sums.contains(&node) { None } else { of(node) };
        Some(match *op {
            Op::Constant(ref value) => number_word(value)?.to_owned(),
            Op::Pi => "pi".to_owned(),
            Op::Argument(_) => return None,
            Op::Negate(inner) => format!("neg_{}", tight(inner)?),
            Op::Add(a, b) => format!("{}_plus_{}", of(a)?, of(b)?),
            Op::Subtract(a, b) => format!("{}_minus_{}", of(a)?, tight(b)?),
            Op::Multiply(a, b) if a == b => format!("{}_squared", tight(a)?),
            Op::Multiply(a, b) if graph.as_constant(a).is_some() => {
                format!("{}_{}", of(a)?, tight(b)?)
            }
            Op::Multiply(a, b) => format!("{}_times_{}", tight(a)?, tight(b)?),
            Op::Divide(a, b) => match (graph.op(a), graph.op(b)) {
                (Op::Constant(one), _) if one.is_one() => format!("inv_{}", of(b)?),
                (Op::Call(Function::Cos, angle), Op::Call(Function::Sin, _)) => {
                    format!("cot_{}", of(*angle)?)
                }
                (Op::Call(Function::Sin, angle), Op::Call(Function::Cos, _)) => {
                    format!("tan_{}", of(*angle)?)
                }
                _ => format!("{}_over_{}", tight(a)?, tight(b)?),
            },
            Op::Call(function, argument) => format!("{}_{}", function.name(), of(argument)?),
        })
    }

    /// A name from what the value does, and which entries it is for.
    fn by_role(&self, node: Node) -> String {
        let role = match self.kernel.graph.op(node) {
            Op::Call(Function::Sqrt, _) => "root",
            Op::Divide(one, _)
                if self.kernel.graph.as_constant(*one).is_some_and(Rational::is_one) =>
            {
                "inv_divisor"
            }
            Op::Call(function, _) => function.name(),
            _ if self.divides[node.0] => "divisor",
            Op::Add(..) => "sum",
            Op::Subtract(..) => "difference",
            Op::Divide(..) => "ratio",
            _ => "product",
        };

        let Reach { rows, columns } = self.reach[node.0];
        let numbered = |word: &str, bits: u64, size: usize| {
            let numbers: Vec<String> =
                (0..size).filter(|bit| bits >> bit & 1 == 1).map(|bit| bit.to_string()).collect();
            (numbers.len() < size && numbers.len() <= 2)
                .then(|| format!("{word}{}_", numbers.join("_")))
        };

        let (height, width) = (self.kernel.rows, self.kernel.columns);
        let row: Option<String> =
            if rows.count_ones() == 1 { numbered("row", rows, height) } else { None };
        let place: String = row.into_iter().chain(numbered("col", columns, width)).collect();
        format!("{}{role}", if rows == 0 { "checked_" } else { &place })
    }
}

fn number_word(value: &Rational) -> Option<&'static str> {
    let words = [
        ((1, 2), "half"),
        ((1, 1), "one"),
        ((2, 1), "two"),
        ((3, 1), "three"),
        ((4, 1), "four"),
        ((-1, 1), "neg_one"),
        ((-2, 1), "neg_two"),
    ];
    words.into_iter().find(|(fraction, _)| value == fraction).map(|word| word.1)
}

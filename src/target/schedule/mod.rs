//! Decides which values get a name, what it is, and the order of a function's statements.

mod naming;
mod vectors;

use super::names::{self, Namer, snake_case};
use super::spell::{Dialect, Expression, Precedence, operation};
use crate::algebra::Function;
use crate::kernel::{Kernel, Node, Op, Parameter, Shape};
use crate::language::syntax::Relation;
use foldhash::{HashMap, HashSet};
use vectors::{Role, Vectors};

/// A name and an expression fit on a line.
const LONGEST_EXPRESSION: usize = 60;

pub enum Line {
    /// `op` is absent for the work of a vector. A width of 1 is a number.
    Let {
        name: String,
        value: Expression,
        node: Node,
        width: usize,
        op: Option<Op>,
        operands: Vec<Expression>,
    },
    Guard {
        left: Expression,
        relation: Relation,
        right: Expression,
    },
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
    /// The arguments and values that only the preconditions read.
    pub only_guarded: Vec<String>,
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

const VECTOR_FUNCTIONS: &str = "dot cross length normalize";

struct Scheduler<'a, D> {
    kernel: &'a Kernel,
    dialect: &'a D,
    namer: Namer,
    vectors: Vectors,
    expressions: HashMap<Node, Expression>,
    /// What each node is or would be called, if a short name describes it.
    described: HashMap<Node, String>,
    /// The nodes whose description is that of a sum.
    sums: HashSet<Node>,
    uses: Vec<usize>,
    /// The first operation that reads each node.
    readers: Vec<Option<Node>>,
    /// The first place of each entry in the result.
    places: HashMap<Node, usize>,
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

    let mut namer = Namer::new(dialect.reserved()).in_camel_case(D::IS_CAMEL_CASE);
    let arguments: Vec<String> = namer.arguments(kernel);

    // An argument may have taken the name of a function that vectors need.
    let is_free = !arguments.iter().any(|name| names::among(VECTOR_FUNCTIONS, name));
    let vectors = if is_free && dialect.has_vectors() {
        Vectors::find(kernel)
    } else {
        Vectors::none(kernel)
    };
    let (needed, count) = (
        vectors.needed_by(graph, &roots).expect("the vectors form no cycle"),
        vectors.node_count(),
    );

    let (mut uses, mut readers) = (vec![0; count], vec![None; count]);
    roots.iter().for_each(|root| uses[root.0] += 1);
    for &node in needed.iter().rev() {
        // A vector needs a name before an entry can be read from it.
        let weight: usize =
            if matches!(vectors.role(node), Some(Role::Component(..))) { 2 } else { 1 };
        for operand in vectors.operands(graph, node) {
            uses[operand.0] += weight;
            readers[operand.0] = Some(node);
        }
    }
    let places = kernel.entries.iter().enumerate().rev().map(|(place, &entry)| (entry, place));

    let mut scheduler: Scheduler<'_, D> = Scheduler {
        kernel,
        dialect,
        namer,
        vectors,
        expressions: HashMap::default(),
        described: HashMap::default(),
        sums: HashSet::default(),
        uses,
        readers,
        places: places.collect(),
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
    let in_result: HashSet<Node> =
        scheduler.vectors.needed_by(graph, &kernel.entries).into_iter().flatten().collect();
    let is_in_result = |parameter: &Parameter| {
        in_result.iter().any(|&node| match (scheduler.op(node), scheduler.vectors.role(node)) {
            (Some(Op::Argument(var)), _) | (_, Some(Role::Parameter(var))) => {
                parameter.vars.contains(var)
            }
            (_, Some(Role::Uniform)) => parameter.vars.is_empty(),
            _ => false,
        })
    };

    let guarded_arguments = kernel
        .parameters
        .iter()
        .zip(&arguments)
        .filter(|(parameter, name)| !unused.contains(name) && !is_in_result(parameter));
    let guarded_values = scheduler.lines.iter().filter_map(|line| match line {
        Line::Let { name, node, .. } if !in_result.contains(node) => Some(name),
        _ => None,
    });
    let only_guarded: Vec<String> =
        guarded_arguments.map(|each| each.1).chain(guarded_values).cloned().collect();
    Body { arguments, unused, only_guarded, lines: scheduler.lines, batches, entries }
}

impl<'a, D: Dialect> Scheduler<'a, D> {
    /// Makes an argument's entries known. False if none is needed.
    fn take(&mut self, parameter: &Parameter, name: &str, needed: &[Node]) -> bool {
        if let Shape::Packed(_) = parameter.shape {
            for (place, &node) in self.kernel.uniforms.iter().enumerate() {
                self.expressions.insert(
                    node,
                    Expression::name(self.dialect.argument(name, parameter.shape, place), false),
                );
            }
            return !self.kernel.uniforms.is_empty();
        }

        let (base, mut is_read) = (name.trim_end_matches('_'), false);
        let is_it = |node: &&Node| matches!(self.vectors.role(**node), Some(Role::Parameter(first)) if parameter.vars.first() == Some(first));
        if let Some(&node) = needed.iter().find(is_it) {
            self.expressions.insert(node, Expression::name(name.to_owned(), false));
            self.described.insert(node, base.to_owned());
            is_read = true;
        }

        for (place, &var) in parameter.vars.iter().enumerate() {
            let Some(node) =
                self.kernel.graph.find(&Op::Argument(var)).filter(|node| needed.contains(node))
            else {
                continue;
            };
            let description = match parameter.shape {
                Shape::Scalar => base.to_owned(),
                Shape::Vector(_) | Shape::Packed(_) => names::local(&format!("{base}[{place}]")),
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
        for node in self
            .vectors
            .needed_by(graph, &Vec::from_iter(roots))
            .expect("the vectors form no cycle")
        {
            if self.expressions.contains_key(&node) {
                continue;
            }

            let op = self.op(node);
            if let Some(Op::Call(Function::Sign, arguments)) = op
                && let [argument] = arguments[..]
                && D::REPEATS_SIGN_ARGUMENT
                && self.expressions[&argument].precedence != Precedence::Atom
            {
                self.name(argument);
            }
            let mut expression = self.spell(node);
            if expression.text.len() > LONGEST_EXPRESSION {
                let operands: Vec<Node> = self.vectors.operands(graph, node);
                let inside: usize =
                    operands.iter().map(|operand| self.expressions[operand].text.len()).sum();
                self.fit(operands.into_iter(), expression.text.len().saturating_sub(inside));
                expression = self.spell(node);
            }

            let is_kept = self.is_kept(node);
            if let Some(description) = self.describe(node) {
                self.described.insert(node, description);
                if matches!(op, Some(Op::Add(..) | Op::Subtract(..))) && !is_kept {
                    self.sums.insert(node);
                }
            }
            let is_trivial = match op {
                Some(Op::Negate(inner)) => self.expressions[inner].precedence == Precedence::Atom,
                _ => matches!(self.vectors.role(node), Some(Role::Component(..))),
            };
            let worth_sharing = self.uses[node.0] > 1 && !expression.constant && !is_trivial;
            self.expressions.insert(node, expression);
            if worth_sharing || matches!(op, Some(Op::Call(..))) || is_kept {
                self.name(node);
            }
        }
    }

    /// `None` for the work of a vector.
    fn op(&self, node: Node) -> Option<&'a Op> {
        self.vectors.role(node).is_none().then(|| self.kernel.graph.op(node))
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
            let name = self.namer.claim(&self.entry_name(self.places[lane]));
            self.expressions.insert(*lane, Expression::name(name.clone(), false));
            batch.names.push(name);
        }
        batch
    }

    fn spell(&self, node: Node) -> Expression {
        let operands = self.vectors.operands(&self.kernel.graph, node);
        let operands: Vec<&Expression> =
            operands.iter().map(|operand| &self.expressions[operand]).collect();
        let op: &Op = match self.vectors.role(node) {
            Some(&Role::Component(vector, place)) => {
                return Expression::name(
                    self.dialect.component(&operands[0].text, self.vectors.width(vector), place),
                    false,
                );
            }
            Some(&Role::Apply(op, _)) => return self.dialect.vector(op, &operands),
            Some(Role::Parameter(_) | Role::Uniform) => {
                unreachable!("an argument is spelt by its name")
            }
            None => self.kernel.graph.op(node),
        };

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
            if length > LONGEST_EXPRESSION
                && (self.expressions[&node].precedence != Precedence::Atom
                    || self.op(node).is_none() && !self.expressions[&node].is_simple)
            {
                self.name(node);
            }
        }
    }

    fn name(&mut self, node: Node) {
        let own: Option<String> = self.own_name(node);
        let wanted: String = own.clone().unwrap_or_else(|| self.by_role(node));
        let hides_a_function = self.vectors.node_count() > self.kernel.graph.len()
            && names::among(VECTOR_FUNCTIONS, &wanted);
        let name = self.namer.claim(&snake_case(&if hides_a_function {
            format!("the_{wanted}")
        } else {
            wanted
        }));

        let value = self.expressions[&node].clone();
        self.expressions.insert(node, Expression::name(name.clone(), value.constant));
        // A name that only tells where a value goes would say nothing inside another name.
        self.described.extend(own.map(|_| (node, name.trim_end_matches('_').to_owned())));
        let operands: Vec<Expression> = self
            .vectors
            .operands(&self.kernel.graph, node)
            .iter()
            .map(|operand| self.expressions[operand].clone())
            .collect();
        self.lines.push(Line::Let {
            name,
            value,
            node,
            width: self.vectors.width(node),
            op: self.op(node).cloned(),
            operands,
        });
    }
}

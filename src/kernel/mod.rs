//! An export as straight-line floating-point operations: lowering, and the choice of form.

mod as_written;
mod compute;
mod cost;
mod divisions;
mod forms;
mod graph;
mod inputs;
mod lower;
mod poles;
mod regroup;
mod trivial;
mod uniforms;
mod vanishing;

pub use crate::algebra::FloatType;
pub use compute::Estimator;
pub use forms::Forms;
pub use graph::{Graph, Node, Op};

use crate::algebra::{Function, Symbols, Var};
use crate::base::error::Error;
use crate::base::limits;
use crate::camera::Definitions;
use crate::language::derivation::Export;
use crate::language::formula::Whole;
use crate::language::syntax::{Relation, Role};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    Vector(usize),
    /// So many numbers, which a shader holds in an array of vec4s.
    Packed(usize),
    Matrix {
        rows: usize,
        columns: usize,
    },
}

impl Shape {
    pub fn of(rows: usize, columns: usize) -> Self {
        match (rows, columns) {
            (1, 1) => Self::Scalar,
            (1, length) | (length, 1) => Self::Vector(length),
            _ => Self::Matrix { rows, columns },
        }
    }

    /// The count of its entries.
    pub fn len(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Vector(length) | Self::Packed(length) => length,
            Self::Matrix { rows, columns } => rows * columns,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub left: Node,
    pub relation: Relation,
    pub right: Node,
}

/// What a function takes: a number, a column or a matrix.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub shape: Shape,
    /// Column by column.
    pub vars: Vec<Var>,
    /// It is a `var`, so it changes from one point to the next.
    pub varies: bool,
}

#[derive(Clone)]
pub struct Kernel {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub rows: usize,
    pub columns: usize,
    /// What it was made from, which is also the measure of its accuracy.
    pub forms: Rc<Forms>,
    pub graph: Graph,
    /// Column by column.
    pub entries: Vec<Node>,
    pub guards: Vec<Guard>,
    /// Entries that are divisions, to be done four at a time.
    pub lanes: Vec<Node>,
    /// The values that its first argument supplies, in their order there.
    pub uniforms: Vec<Node>,
    pub is_packed: bool,
}

impl Kernel {
    fn new(derivation: &Definitions, export: &Export, forms: Forms) -> Self {
        let context = &derivation.context;
        let parameter = |whole: Whole| Parameter {
            name: whole.alias,
            shape: Shape::of(whole.rows, whole.columns),
            varies: context.role(whole.vars[0]) == Some(Role::Var),
            vars: whole.vars,
        };
        let mut kernel = Self {
            name: export.name.clone(),
            parameters: context.grouped(&export.arguments).into_iter().map(parameter).collect(),
            rows: export.value.rows(),
            columns: export.value.columns(),
            graph: forms.graph.clone(),
            entries: forms.chosen[..export.value.entries().len()].to_vec(),
            guards: forms.guards(&forms.chosen),
            lanes: Vec::new(),
            uniforms: Vec::new(),
            is_packed: false,
            forms: Rc::new(forms),
        };
        kernel.rebuild(|graph, _, op| graph.insert(op));
        kernel
    }

    fn varies(&self, var: Var) -> bool {
        self.parameters.iter().any(|parameter| parameter.varies && parameter.vars.contains(&var))
    }

    /// Copies what is needed into a new graph. `make` gets each old node, and its operation on the
    /// new operands.
    pub fn rebuild(&mut self, mut make: impl FnMut(&mut Graph, Node, Op) -> Node) {
        let old: Graph = std::mem::take(&mut self.graph);
        let mut new: Vec<Node> = vec![Node(0); old.len()];
        let needed: Vec<Node> = old.needed_by(self.roots());
        for &node in &needed {
            new[node.0] = make(&mut self.graph, node, old.op(node).map(|operand| new[operand.0]));
            self.graph.kept.extend(old.kept.get(&node).map(|name| (new[node.0], name.clone())));
            self.graph.names.extend(old.names.get(&node).map(|name| (new[node.0], name.clone())));
        }

        let whole = old
            .vectors
            .iter()
            .filter(|vector| vector.iter().all(|node| needed.binary_search(node).is_ok()));
        self.graph.vectors =
            whole.map(|vector| vector.iter().map(|node| new[node.0]).collect()).collect();

        let guards = self.guards.iter_mut().flat_map(|guard| [&mut guard.left, &mut guard.right]);
        guards.chain(&mut self.entries).for_each(|node| *node = new[node.0]);
    }

    /// Each parameter, with its entries from a flat list of them all.
    pub fn arguments<'a>(
        &'a self,
        mut inputs: &'a [f64],
    ) -> impl Iterator<Item = (&'a Parameter, &'a [f64])> {
        self.parameters.iter().map_while(move |parameter| {
            Some((parameter, inputs.split_off(..parameter.shape.len())?))
        })
    }

    /// A tangent is one call where a sine and a cosine are two, and rounds less than their
    /// quotient.
    pub fn join_tangents(&mut self) {
        self.rebuild(|graph, _, op| {
            let Op::Divide(above, below) = op else { return graph.insert(op) };
            match (graph.op(above), graph.op(below)) {
                (Op::Call(Function::Sin, angle), Op::Call(Function::Cos, same))
                    if angle == same =>
                {
                    graph.call(Function::Tan, angle.clone())
                }
                (Op::Call(Function::Cos, angle), Op::Call(Function::Sin, same))
                    if angle == same =>
                {
                    let angle = angle.clone();
                    let (one, tangent) = (graph.constant(1), graph.call(Function::Tan, angle));
                    graph.divide(one, tangent)
                }
                _ => graph.insert(op),
            }
        });
    }

    pub fn shape(&self) -> Shape {
        if self.is_packed { Shape::Packed(self.rows) } else { Shape::of(self.rows, self.columns) }
    }

    /// Every node that the function compares or returns.
    pub fn roots(&self) -> impl Iterator<Item = Node> + '_ {
        self.guards
            .iter()
            .flat_map(|guard| [guard.left, guard.right])
            .chain(self.entries.iter().copied())
    }

    pub fn uses(&self, wanted: impl Fn(&Op) -> bool) -> bool {
        self.graph.needed_by(self.roots()).into_iter().any(|node| wanted(self.graph.op(node)))
    }

    /// The row and column of one of `entries`.
    pub fn position(&self, index: usize) -> (usize, usize) {
        (index % self.rows, index / self.rows)
    }
}

/// A kernel for each of the exports. With `has_lanes`, four divisions cost no more than one.
pub fn lower(
    derivation: &Definitions,
    exports: &[Export],
    has_lanes: bool,
) -> Result<Vec<Kernel>, Error> {
    let symbols: Rc<Symbols> = Rc::new(derivation.context.symbols.clone());
    let kernel = |export: &Export| {
        let forms = Forms::new(derivation, export, Rc::clone(&symbols));
        divisions::cheapen(Kernel::new(derivation, export, forms), has_lanes)
    };
    let bounded = |export: &Export| {
        limits::bounded(|| Ok(kernel(export))).map_err(|error| error.at(export.place.clone()))
    };
    exports.iter().map(bounded).collect()
}

/// Quick to make, and good enough in f64.
pub fn canonical(derivation: &Definitions, export: &Export) -> Kernel {
    let symbols = Rc::new(derivation.context.symbols.clone());
    Kernel::new(derivation, export, Forms::canonical(derivation, export, symbols))
}

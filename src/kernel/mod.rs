//! An export as straight-line floating-point code: one form, and a small writer for each language.

mod as_written;
mod c;
mod comment;
mod compute;
mod divisions;
pub mod estimate;
mod forms;
mod graph;
mod inputs;
mod lower;
mod names;
mod poles;
mod python;
mod reserved;
mod rust;
mod schedule;
mod shader;
mod spell;

pub use c::type_name as c_type;
pub use comment::{LABEL, label};
pub use compute::Computed;
pub use forms::Forms;
pub use graph::{Graph, Node, Op, Unary};
pub use names::identifier;
pub use rust::result_type as rust_type;
pub use shader::{Held, Shader};

use crate::base::error::Error;
use crate::base::limits;
use crate::language::derivation::{Derivation, Export};
use crate::language::syntax::Relation;
use clap::ValueEnum;
use serde::Deserialize;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    Rust,
    C,
    Python,
    Glsl,
    Wgsl,
    Hlsl,
}

/// The writer and the runner that a language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Rust,
    C,
    Python,
    Shader(Shader),
}

impl Language {
    pub fn backend(self) -> Backend {
        match self {
            Self::Rust => Backend::Rust,
            Self::C => Backend::C,
            Self::Python => Backend::Python,
            Self::Glsl => Backend::Shader(Shader::Glsl),
            Self::Wgsl => Backend::Shader(Shader::Wgsl),
            Self::Hlsl => Backend::Shader(Shader::Hlsl),
        }
    }

    pub fn is_shader(self) -> bool {
        matches!(self.backend(), Backend::Shader(_))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scalar {
    #[default]
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flavor {
    #[default]
    Array,
    Glam,
    Nalgebra,
}

#[derive(Clone, Debug)]
pub struct Style {
    pub language: Language,
    pub scalar: Scalar,
    /// Compute in f64, and round once.
    pub precise: bool,
    pub flavor: Flavor,
    pub prefix: String,
}

impl Style {
    /// The type that the arithmetic is done in.
    pub fn working(&self) -> Scalar {
        if self.precise { Scalar::F64 } else { self.scalar }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    Vector(usize),
    Matrix { rows: usize, columns: usize },
}

#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub left: Node,
    pub relation: Relation,
    pub right: Node,
}

#[derive(Clone)]
pub struct Kernel<'a> {
    pub derivation: &'a Derivation,
    pub export: &'a Export,
    /// What it was made from, which is also the measure of its accuracy.
    pub forms: Rc<Forms<'a>>,
    pub graph: Graph,
    /// Column by column.
    pub entries: Vec<Node>,
    pub guards: Vec<Guard>,
    /// Entries that are divisions, to be done four at a time.
    lanes: Vec<Node>,
}

impl<'a> Kernel<'a> {
    fn new(derivation: &'a Derivation, export: &'a Export, forms: Forms<'a>) -> Self {
        let mut kernel = Self {
            derivation,
            export,
            graph: forms.graph.clone(),
            entries: forms.chosen[..export.value.entries().len()].to_vec(),
            guards: forms.guards(&forms.chosen),
            lanes: Vec::new(),
            forms: Rc::new(forms),
        };
        kernel.rebuild(|graph, _, op| graph.insert(op));
        kernel
    }

    /// Copies what is needed into a new graph. `make` gets each old node, and its operation on the new operands.
    pub fn rebuild(&mut self, mut make: impl FnMut(&mut Graph, Node, Op) -> Node) {
        let old: Graph = std::mem::take(&mut self.graph);
        let mut new: Vec<Node> = vec![Node(0); old.len()];
        for node in old.needed_by(self.roots()) {
            new[node.0] = make(&mut self.graph, node, old.op(node).map(|operand| new[operand.0]));
            self.graph.kept.extend(old.kept.get(&node).map(|name| (new[node.0], name.clone())));
        }

        let guards = self.guards.iter_mut().flat_map(|guard| [&mut guard.left, &mut guard.right]);
        guards.chain(&mut self.entries).for_each(|node| *node = new[node.0]);
    }

    pub fn shape(&self) -> Shape {
        match self.export.value.shape() {
            (1, 1) => Shape::Scalar,
            (1, length) | (length, 1) => Shape::Vector(length),
            (rows, columns) => Shape::Matrix { rows, columns },
        }
    }

    /// Every node that the function compares or returns.
    pub fn roots(&self) -> impl Iterator<Item = Node> + '_ {
        self.guards.iter().flat_map(|guard| [guard.left, guard.right]).chain(self.entries.iter().copied())
    }

    fn uses(&self, wanted: impl Fn(&Op) -> bool) -> bool {
        self.graph.needed_by(self.roots()).into_iter().any(|node| wanted(self.graph.op(node)))
    }

    /// The row and column of one of `entries`.
    pub fn position(&self, index: usize) -> (usize, usize) {
        (index % self.export.value.rows(), index / self.export.value.rows())
    }
}

fn kernel<'a>(derivation: &'a Derivation, export: &'a Export, has_lanes: bool) -> Result<Kernel<'a>, Error> {
    limits::bounded(|| {
        Ok(divisions::cheapen(Kernel::new(derivation, export, Forms::new(derivation, export)), has_lanes))
    })
    .map_err(|error| error.at(export.place.clone()))
}

/// Quick to make, and good enough in f64.
pub fn canonical<'a>(derivation: &'a Derivation, export: &'a Export) -> Kernel<'a> {
    Kernel::new(derivation, export, Forms::canonical(derivation, export))
}

/// The kernel that the default style gets.
pub fn plain<'a>(derivation: &'a Derivation, export: &'a Export) -> Result<Kernel<'a>, Error> {
    kernel(derivation, export, false)
}

pub fn kernels<'a>(derivation: &'a Derivation, style: &Style) -> Result<Vec<Kernel<'a>>, Error> {
    let has_lanes: bool = style.flavor == Flavor::Glam && style.working() == Scalar::F32;
    derivation.require_exports()?.iter().map(|export| kernel(derivation, export, has_lanes)).collect()
}

/// What [`write`] calls each kernel's function.
pub fn function_names(kernels: &[Kernel<'_>], style: &Style) -> Vec<String> {
    match style.language.backend() {
        Backend::Rust => rust::function_names(kernels),
        Backend::C => c::function_names(kernels, style),
        Backend::Python => python::function_names(kernels),
        Backend::Shader(shader) => shader.function_names(kernels, style),
    }
}

/// How [`write`] opens each kernel's function.
pub fn signatures(kernels: &[Kernel<'_>], style: &Style) -> Vec<String> {
    let signature = |(kernel, name): (&Kernel<'_>, String)| match style.language.backend() {
        Backend::Rust => rust::signature(kernel, &name, style),
        Backend::C => c::signature(kernel, &name, style),
        Backend::Python => python::signature(kernel, &name),
        Backend::Shader(shader) => shader.signature(kernel, &name),
    };
    kernels.iter().zip(function_names(kernels, style)).map(signature).collect()
}

/// One source file with a function for each kernel.
pub fn write(kernels: &[Kernel<'_>], style: &Style) -> Result<String, Error> {
    for kernel in kernels {
        spell::require_constants_in_range(kernel, style.scalar)?;
    }
    Ok(match style.language.backend() {
        Backend::Rust => rust::write(kernels, style),
        Backend::C => c::write(kernels, style),
        Backend::Python => python::write(kernels, style),
        Backend::Shader(shader) => shader.write(kernels, style),
    })
}

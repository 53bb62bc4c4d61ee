//! The forms in which an export can be computed, and the hard inputs at which they are compared.

use super::as_written::{AsWritten, Solutions};
use super::graph::{Graph, Node};
use super::inputs::{Inputs, Region};
use super::lower::Canonical;
use super::{FloatType, Guard};
use crate::algebra::{self, Floats, Symbols, budget};
use crate::camera::Definitions;
use crate::language::derivation::Export;
use crate::language::formula::Context;
use crate::language::syntax::{Relation, Role};
use std::cell::OnceCell;
use std::rc::Rc;

/// A form may cancel at one input in a hundred, so comparing two takes this many.
const POINTS: usize = 384;
/// These show what happens at most inputs, or at a closed end.
const FEW_POINTS: usize = 64;
const LEAST_POINTS: usize = 24;
/// A larger graph gets fewer points, so that the nodes times the points stay below this.
const MOST_ESTIMATES: usize = 2_000_000;
const FORM_WORK: u64 = budget::MAX_WORK / 2;

/// Every form of an export's entries and preconditions, in one graph.
pub struct Forms {
    pub region: Region,
    /// The comparison that each precondition makes.
    relations: Vec<Relation>,
    pub graph: Graph,
    /// Column by column, and then the two sides of each precondition.
    pub chosen: Vec<Node>,
    pub written: Vec<Node>,
    points: OnceCell<Vec<Floats>>,
    few_points: OnceCell<Vec<Floats>>,
}

fn values(export: &Export) -> Vec<algebra::Scalar> {
    let sides = export.guards().flat_map(|each| [each.left.clone(), each.right.clone()]);
    export.value.transpose().scalars().chain(sides).collect()
}

impl Forms {
    /// In the canonical form alone.
    pub fn canonical(derivation: &Definitions, export: &Export, symbols: Rc<Symbols>) -> Self {
        let mut graph = Graph::default();
        let mut lowering = Canonical::new(&derivation.context, &mut graph, export.value.entries());
        let sides = export.guards().flat_map(|each| each.sides());
        let sides: Vec<Node> = sides.map(|side| lowering.side(side)).collect();
        let columns = export.value.exact().transpose();
        let chosen: Vec<Node> =
            columns.entries().iter().map(|entry| lowering.entry_node(entry)).chain(sides).collect();

        let region = Region {
            constraints: derivation.constraints_on(export),
            arguments: export.arguments.clone(),
            symbols,
        };
        let relations: Vec<Relation> = export.guards().map(|each| each.relation).collect();
        Self {
            region,
            relations,
            graph,
            written: chosen.clone(),
            chosen,
            points: OnceCell::new(),
            few_points: OnceCell::new(),
        }
    }

    pub fn new(derivation: &Definitions, export: &Export, symbols: Rc<Symbols>) -> Self {
        let mut forms = Self::canonical(derivation, export, symbols);
        let canonical: Vec<Node> = forms.chosen.clone();
        let (written, has_solutions) =
            forms.as_written(&derivation.context, export, Solutions::Canonical, &canonical);
        let by_elimination: Vec<Node> = if has_solutions {
            forms.as_written(&derivation.context, export, Solutions::ByElimination, &written).0
        } else {
            written.clone()
        };

        // The inputs are aimed at the sums of every form, and drawn only if two forms differ.
        forms.written = [&written[..], &by_elimination].concat();

        let baseline: Vec<Node> = forms.steadier(&written, &by_elimination);
        let varies = |var| derivation.context.role(var) == Some(Role::Var);
        forms.chosen = forms.cheapest(canonical, &baseline, varies);
        forms.written = baseline;
        forms
    }

    /// Also says whether any holds a solved unknown.
    fn as_written(
        &mut self,
        context: &Context,
        export: &Export,
        solutions: Solutions,
        otherwise: &[Node],
    ) -> (Vec<Node>, bool) {
        let mut lowering = AsWritten::new(context, &export.arguments, solutions);
        let lower = || {
            let values: Vec<algebra::Scalar> = values(export);
            let each = values.iter().zip(otherwise);
            each.map(|(value, &otherwise)| {
                lowering.node(&value.written, &mut self.graph).unwrap_or(otherwise)
            })
            .collect()
        };
        let nodes = budget::within(FORM_WORK, lower).unwrap_or_else(|_| otherwise.to_vec());
        (nodes, lowering.has_solutions)
    }

    /// The preconditions, with the last of `nodes` for their sides.
    pub fn guards(&self, nodes: &[Node]) -> Vec<Guard> {
        let sides = nodes[nodes.len() - 2 * self.relations.len()..].chunks(2);
        let guard = |(&relation, sides): (&Relation, &[Node])| Guard {
            left: sides[0],
            relation,
            right: sides[1],
        };
        self.relations.iter().zip(sides).map(guard).collect()
    }

    /// Hard inputs for these forms.
    pub fn inputs(&self, scalar: FloatType, seed: u64) -> Inputs<'_> {
        let roots: Vec<Node> = [&self.chosen[..], &self.written].concat();
        Inputs::new(&self.region, &self.graph, &roots, &self.guards(&self.chosen), scalar, seed)
    }

    pub fn points(&self) -> &[Floats] {
        self.points.get_or_init(|| self.draw(POINTS))
    }

    /// The first of [`Self::points`], which are much quicker to draw.
    pub fn few_points(&self) -> &[Floats] {
        match self.points.get() {
            Some(all) => &all[..all.len().min(FEW_POINTS)],
            None => self.few_points.get_or_init(|| self.draw(FEW_POINTS)),
        }
    }

    fn draw(&self, most: usize) -> Vec<Floats> {
        let wanted = (MOST_ESTIMATES / self.graph.len()).clamp(LEAST_POINTS, most);
        let mut points: Vec<Floats> = Vec::new();
        // An input that is too costly to draw leaves those before it to decide.
        let _ = budget::within(FORM_WORK, || {
            // Any seed but `verify`'s default, so that it has inputs of its own.
            let mut inputs = self.inputs(FloatType::F32, u64::MAX);
            points.extend((0..8 * POINTS).filter_map(|_| inputs.attempt()).take(wanted));
        });
        points
    }
}

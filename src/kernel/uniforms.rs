//! Splits a function of each point into the constants that its params give, and the rest.
//!
//! The two do just the operations of the whole, so they round as it does.

use super::{Guard, Kernel, Node, Parameter, Shape};

/// What a value is made from.
#[derive(Clone, Copy, Default)]
struct Sources {
    params: bool,
    vars: bool,
}

impl Kernel {
    /// `NAME_uniforms` and `NAME_with`. `None` if no argument varies.
    pub fn split(&self) -> Option<[Self; 2]> {
        let (varying, fixed): (Vec<Parameter>, Vec<Parameter>) =
            self.parameters.iter().cloned().partition(|each| each.varies);
        if varying.is_empty() {
            return None;
        }

        let sources = self.sources();
        let needed = self.graph.needed_by(self.entries.iter().copied());
        let read = needed
            .iter()
            .filter(|node| sources[node.0].vars)
            .flat_map(|&node| self.graph.op(node).operands());

        let mut constants: Vec<Node> = Vec::new();
        for node in read.chain(self.entries.iter().copied()) {
            if sources[node.0].params && !sources[node.0].vars && !constants.contains(&node) {
                constants.push(node);
            }
        }

        // A precondition on both a param and a var can be tested in neither.
        let without = |has: fn(Sources) -> bool| -> Vec<Guard> {
            self.guards
                .iter()
                .copied()
                .filter(|guard| !has(sources[guard.left.0]) && !has(sources[guard.right.0]))
                .collect()
        };

        let length = constants.len().max(1).next_multiple_of(4);
        let mut first = Self {
            name: format!("{}_uniforms", self.name),
            parameters: fixed,
            rows: length,
            columns: 1,
            is_packed: true,
            entries: constants.clone(),
            guards: without(|each| each.vars),
            ..self.clone()
        };
        let zero = first.graph.constant(0);
        first.entries.resize(length, zero);

        let packed = Parameter {
            name: "uniforms".to_owned(),
            shape: Shape::Packed(length),
            vars: Vec::new(),
            varies: false,
        };
        let second = Self {
            name: format!("{}_with", self.name),
            parameters: [packed].into_iter().chain(varying).collect(),
            uniforms: constants,
            guards: without(|each| each.params),
            ..self.clone()
        };
        Some([first, second])
    }

    fn sources(&self) -> Vec<Sources> {
        let [params, vars] =
            [false, true].map(|varies| self.graph.depends_on(|var| self.varies(var) == varies));
        params.into_iter().zip(vars).map(|(params, vars)| Sources { params, vars }).collect()
    }
}

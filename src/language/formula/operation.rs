//! Vector operations, remembered so that a condition reads as its author wrote it. A reduced value
//! no longer shows them: `length(cross(a, b))` is a root of nine terms.

use super::Context;
use crate::algebra::{Ratio, Substitution, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    pub operator: Operator,
    /// Scalars and columns.
    pub operands: Vec<Value>,
    pub result: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Call(&'static str),
    /// The `let ... as` of this binding.
    Keep(usize),
}

impl Context {
    pub fn remember(&mut self, operator: Operator, operands: Vec<Value>, result: Value) {
        let is_one_term = |entry: &Ratio| {
            entry.numerator().terms().len() <= 1
                && entry.vars().into_iter().all(|var| self.symbols.is_free(var))
        };
        let operation = Operation { operator, operands, result };
        if !operation.result.entries().iter().all(is_one_term)
            && !self.operations.contains(&operation)
        {
            self.operations.push(operation);
        }
    }

    /// Remembers the operations inside these values again, with the changes made in them.
    pub fn substitute_operations(&mut self, values: &[Ratio], changes: &Substitution) {
        if self.operations.is_empty() {
            return;
        }
        let inside = self.symbols.all_in(values);
        for Operation { operator, operands, result } in self.operations.clone() {
            let vars = Vec::from_iter(result.entries().iter().flat_map(Ratio::vars));
            let is_changed =
                |&var| changes.keys().any(|key| self.symbols.beneath(var).contains(key));
            if !vars.iter().all(|var| inside.contains(var)) || !vars.iter().any(is_changed) {
                continue;
            }
            let mut changed = |value: &Value| {
                value.try_map(|entry| self.symbols.substitute(entry, changes).ok_or(()))
            };
            if let (Ok(result), Ok(operands)) =
                (changed(&result), operands.iter().map(changed).collect())
            {
                self.remember(operator, operands, result);
            }
        }
    }
}

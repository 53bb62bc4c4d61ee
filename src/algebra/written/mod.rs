//! A value in the form that its author gave it: the same operations, in the same order.
//!
//! The canonical form decides equality. This one decides accuracy, since multiplying out
//! `(a - b)^2 + (c - d)^2` turns exact differences into a sum that cancels.

mod calculus;
mod linear;
mod rewrite;

pub use linear::{Affine, LARGEST_BY_COFACTORS, adjugate, determinant};

use super::{Function, Ratio, Rational, Symbols, Var, budget};
use foldhash::HashMap;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Written(Rc<Node>);

#[derive(Clone, Debug)]
struct Node {
    form: Form,
    depth: usize,
    /// A bit for each free variable inside, by its number modulo 64.
    mentions: u64,
    name: Option<Name>,
    /// The column that it is an entry of, if the author treated that as a vector.
    vector: Option<Rc<[Written]>>,
}

/// What a `let` called a value.
#[derive(Clone, Debug)]
pub struct Name {
    pub base: Rc<str>,
    /// Its place in a column.
    pub row: Option<usize>,
    /// With the row, its place in a matrix.
    pub column: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(Rational),
    /// A free variable, or pi.
    Symbol(Var),
    /// Each term, and whether it is subtracted.
    Sum(Vec<(bool, Written)>),
    Product(Written, Written),
    Quotient(Written, Written),
    Power(Written, u32),
    Apply(Function, Vec<Written>),
    /// A value that the author named, and the variable that holds it.
    Kept(Var, Written),
    /// A canonical value, with other values in place of some of its free variables.
    Canonical(Ratio, Vec<(Var, Written)>),
    /// A result that nobody wrote: its canonical form, and the route by which it was found.
    Solved(Written, Written),
}

/// One result for each node, so that a shared part is visited once.
pub struct Memo<T>(HashMap<*const Node, (Written, T)>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<T: Clone> Memo<T> {
    pub fn get(&self, written: &Written) -> Option<T> {
        budget::spend(1);
        self.0.get(&Rc::as_ptr(&written.0)).map(|entry| entry.1.clone())
    }

    /// The node is kept too, so that no other can take its address.
    pub fn keep(&mut self, written: &Written, result: T) -> T {
        self.0.insert(Rc::as_ptr(&written.0), (written.clone(), result.clone()));
        result
    }
}

fn bit(var: Var) -> u64 {
    1 << (var.0 % 64)
}

impl Form {
    fn operands(&self) -> Vec<&Written> {
        match self {
            Self::Number(_) | Self::Symbol(_) => Vec::new(),
            Self::Sum(terms) => terms.iter().map(|term| &term.1).collect(),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Solved(a, b) => vec![a, b],
            Self::Power(only, _) | Self::Kept(_, only) => vec![only],
            Self::Apply(_, arguments) => arguments.iter().collect(),
            Self::Canonical(_, changes) => changes.iter().map(|change| &change.1).collect(),
        }
    }
}

impl Written {
    pub fn new(form: Form) -> Self {
        let operands: Vec<&Self> = form.operands();
        let depth: usize = operands.iter().map(|operand| operand.0.depth + 1).max().unwrap_or(0);
        let own = match &form {
            Form::Symbol(var) => bit(*var),
            // Its functions may hold any variable.
            Form::Canonical(..) => u64::MAX,
            _ => 0,
        };
        let mentions: u64 = operands.iter().fold(own, |all, operand| all | operand.0.mentions);
        Self(Rc::new(Node { form, depth, mentions, name: None, vector: None }))
    }

    /// It keeps an earlier name, but for one as an entry of a matrix. A name of its own also
    /// replaces one as an entry of a column.
    pub fn named(&self, name: Name) -> Self {
        let is_better = self
            .name()
            .is_none_or(|old| old.column.is_some() || old.row.is_some() && name.row.is_none());
        if !is_better || matches!(self.form(), Form::Number(_) | Form::Symbol(_)) {
            return self.clone();
        }
        Self(Rc::new(Node { name: Some(name), ..Node::clone(&self.0) }))
    }

    /// The same value, as one of these entries of a vector.
    pub fn in_vector(&self, entries: Rc<[Self]>) -> Self {
        let depth: usize = entries.iter().map(|entry| entry.depth() + 1).max().unwrap_or(0);
        Self(Rc::new(Node { vector: Some(entries), depth, ..Node::clone(&self.0) }))
    }

    pub fn name(&self) -> Option<&Name> {
        self.0.name.as_ref()
    }

    pub fn vector(&self) -> Option<&[Self]> {
        self.0.vector.as_deref()
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        Self::new(Form::Number(value.into()))
    }

    pub fn canonical(value: &Ratio) -> Self {
        value
            .as_constant()
            .map_or_else(|| Self::new(Form::Canonical(value.clone(), Vec::new())), Self::number)
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    fn as_number(&self) -> Option<&Rational> {
        match self.form() {
            Form::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    pub fn sum(terms: impl IntoIterator<Item = (bool, Self)>) -> Self {
        let mut terms: Vec<(bool, Self)> =
            terms.into_iter().filter(|term| !term.1.is_zero()).collect();
        // Numbers that lead a sum are added now, as a reader would.
        while let [(minus_a, a), (minus_b, b), ..] = &terms[..]
            && let (Some(a), Some(b)) = (a.as_number(), b.as_number())
        {
            let total = if minus_a == minus_b { a + b } else { a - b };
            let first = (!total.is_zero()).then(|| (*minus_a, Self::number(total)));
            terms.splice(..2, first);
        }

        match &terms[..] {
            [] => Self::number(0),
            [(false, _)] => terms.remove(0).1,
            [(true, only)] if let Some(number) = only.as_number() => Self::number(number.neg()),
            _ => Self::new(Form::Sum(terms)),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::sum([(false, self.clone()), (false, other.clone())])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::sum([(false, self.clone()), (true, other.clone())])
    }

    pub fn negated(&self) -> Self {
        Self::sum([(true, self.clone())])
    }

    pub fn times(&self, other: &Self) -> Self {
        for (factor, rest) in [(self, other), (other, self)] {
            match factor.as_number() {
                Some(number) if number.is_zero() => return factor.clone(),
                Some(number) if number.is_one() => return rest.clone(),
                _ => {}
            }
        }
        Self::new(Form::Product(self.clone(), other.clone()))
    }

    pub fn over(&self, divisor: &Self) -> Self {
        if divisor.as_number().is_some_and(Rational::is_one) || self.is_zero() && !divisor.is_zero()
        {
            return self.clone();
        }
        Self::new(Form::Quotient(self.clone(), divisor.clone()))
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::number(1),
            1 => self.clone(),
            _ => Self::new(Form::Power(self.clone(), exponent)),
        }
    }

    pub fn apply(&self, function: Function) -> Self {
        Self::call(function, vec![self.clone()])
    }

    pub fn call(function: Function, arguments: Vec<Self>) -> Self {
        Self::new(Form::Apply(function, arguments))
    }

    /// Whether one of these free variables occurs in it.
    pub fn mentions(&self, vars: &[Var], symbols: &Symbols) -> bool {
        let wanted: u64 = vars.iter().fold(0, |all, &var| all | bit(var));
        let (mut pending, mut seen): (Vec<&Self>, Memo<()>) = (vec![self], Memo::default());
        while let Some(written) = pending.pop() {
            if written.0.mentions & wanted == 0 || seen.get(written).is_some() {
                continue;
            }

            seen.keep(written, ());

            let found = match written.form() {
                Form::Symbol(var) => vars.contains(var),
                Form::Canonical(value, changes) => {
                    let is_open = |var: &Var| changes.iter().all(|change| change.0 != *var);
                    symbols.free_in([value]).iter().any(|var| vars.contains(var) && is_open(var))
                }
                _ => false,
            };
            if found {
                return true;
            }
            pending.extend(written.form().operands());
        }

        false
    }
}

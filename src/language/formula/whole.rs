//! Symbols that make up one column or matrix.

use super::Context;
use crate::algebra::{Monomial, Poly, Ratio, Value, Var};
use std::rc::Rc;

/// In a longer sum, dot products are not looked for.
const MOST_TERMS: usize = 200;

/// A named scalar, column or matrix, each of whose entries is a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Whole {
    pub name: String,
    /// The name in generated code.
    pub alias: String,
    pub rows: usize,
    pub columns: usize,
    /// Column by column.
    pub vars: Vec<Var>,
}

impl Whole {
    pub fn is_scalar(&self) -> bool {
        self.rows * self.columns == 1
    }

    /// As a declaration gives it: `[3]`, `[4, 4]`, or nothing.
    pub fn size(&self) -> String {
        match (self.rows, self.columns) {
            (1, 1) => String::new(),
            (rows, 1) => format!("[{rows}]"),
            (rows, columns) => format!("[{rows}, {columns}]"),
        }
    }

    /// What picks an entry, by its place in `vars`.
    pub fn index(&self, place: usize) -> String {
        match (self.rows, self.columns) {
            (1, 1) => String::new(),
            (_, 1) => format!("[{place}]"),
            (rows, _) => format!("[{}, {}]", place % rows, place / rows),
        }
    }
}

/// `scale` times the dot product of two columns.
pub struct DotTerm {
    pub scale: Poly,
    pub columns: [Rc<Whole>; 2],
}

impl Context {
    /// The column or matrix that a symbol is an entry of.
    pub fn whole(&self, var: Var) -> Option<&Rc<Whole>> {
        self.declared.get(&var)?.whole.as_ref()
    }

    /// The column or matrix whose entries these are, column by column.
    pub fn whole_of(&self, entries: &[Ratio]) -> Option<&Whole> {
        let whole = self.whole(entries.first()?.as_var()?)?;
        entries.iter().map(Ratio::as_var).eq(whole.vars.iter().copied().map(Some)).then_some(whole)
    }

    pub fn holds_entries(&self, value: &Value) -> bool {
        self.symbols.all_in(value.entries()).into_iter().any(|var| self.whole(var).is_some())
    }

    /// The symbols, with those of each column and matrix together again.
    pub fn grouped(&self, mut vars: &[Var]) -> Vec<Whole> {
        let mut wholes: Vec<Whole> = Vec::new();
        while let Some(&var) = vars.first() {
            let next = match self.whole(var).filter(|whole| vars.starts_with(&whole.vars)) {
                Some(whole) => Whole::clone(whole),
                None => Whole {
                    name: self.name(var).to_owned(),
                    alias: self.alias(var).to_owned(),
                    rows: 1,
                    columns: 1,
                    vars: vec![var],
                },
            };
            vars = &vars[next.vars.len()..];
            wholes.push(next);
        }

        wholes
    }

    /// The dot products of named columns in a polynomial, and the rest of it.
    pub(super) fn dot_terms(&self, poly: &Poly) -> (Vec<DotTerm>, Poly) {
        let first_of = |var: Var| {
            self.whole(var).filter(|whole| whole.columns == 1 && whole.vars.first() == Some(&var))
        };
        let columns: Vec<&Rc<Whole>> = if poly.terms().len() > MOST_TERMS {
            Vec::new()
        } else {
            poly.vars().into_iter().rev().filter_map(first_of).collect()
        };

        let (mut found, mut rest) = (Vec::new(), poly.clone());
        for (index, a) in columns.iter().enumerate() {
            for b in columns[index..].iter().filter(|b| b.rows == a.rows) {
                let pair =
                    |(&a, &b): (&Var, &Var)| Monomial::power(a, 1).times(&Monomial::power(b, 1));
                let products: Vec<Monomial> = a.vars.iter().zip(&b.vars).map(pair).collect();
                let whole_sums = rest.terms().iter().filter_map(|(monomial, coefficient)| {
                    let scale: Monomial = monomial.divide(&products[0])?;
                    let is_there = |product: &Monomial| {
                        rest.terms().contains(&(scale.times(product), coefficient.clone()))
                    };
                    products.iter().all(is_there).then(|| (scale.clone(), coefficient.clone()))
                });

                let scale = Poly::from_terms(whole_sums.collect());
                if !scale.is_zero() {
                    let dot = Poly::from_terms(
                        products.into_iter().map(|product| (product, 1.into())).collect(),
                    );
                    rest = &rest - &(&scale * &dot);
                    found.push(DotTerm { scale, columns: [Rc::clone(a), Rc::clone(b)] });
                }
            }
        }

        (found, rest)
    }
}

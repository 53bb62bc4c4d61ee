//! The calls `subst`, `limit` and `diff`.

use super::expression::{Evaluator, within_side};
use super::limit::Limit;
use super::substitution::Changes;
use crate::algebra::written::Memo;
use crate::algebra::{Premise, Quantity, Ratio, Reliance, Scalar, Var};
use crate::base::error::Error;
use crate::language::syntax::{Argument, Expr, ExprKind, Name};
use std::collections::BTreeMap;

impl Evaluator<'_> {
    fn subject(&self, argument: &Argument) -> Result<Var, Error> {
        let (name, _) = argument.subject.as_ref().expect("the caller saw the subject");
        self.symbol(&name.text, &name.span)
    }

    pub fn changes(&mut self, arguments: &[Argument]) -> Result<Changes, Error> {
        let mut changes: BTreeMap<Var, Scalar> = BTreeMap::new();
        for argument in arguments {
            let (name, _) = argument.subject.as_ref().expect("the caller saw the subject");
            let vars: Vec<Var> = self.symbols(name)?;
            let values: Vec<Scalar> = if vars.len() == 1 {
                vec![self.scalar(&argument.value)?]
            } else {
                self.entries_for(name, &argument.value)?
            };
            for (var, value) in vars.into_iter().zip(values) {
                if changes.insert(var, value).is_some() {
                    let message = format!("`{}` is given two values", self.context.name(var));
                    return Err(Error::input(message)
                        .at(self.place(&argument.value.span))
                        .hint("remove one of them"));
                }
            }
        }
        Ok(changes.into_iter().collect())
    }

    /// New values for a column or a matrix, column by column.
    fn entries_for(&mut self, name: &Name, new: &Expr) -> Result<Vec<Scalar>, Error> {
        let (old, value) = (self.lookup(&name.text, &name.span)?, self.value(new)?);
        if old.shape() != value.shape() {
            return Err(self.mismatch(
                "this value does not fit the symbol",
                (&name.span, &old),
                (&new.span, &value),
                "both need the same shape",
            ));
        }
        Ok(value.into_vector().transpose().scalars().collect())
    }

    pub fn substitute(&mut self, of: &Expr, arguments: &[Argument]) -> Result<Quantity, Error> {
        let mut changes = self.changes(arguments)?;
        let value = self.value(of)?;
        let symbols = &self.context.symbols;
        let is_replaced = |premise: &Premise| {
            symbols
                .free_in([&premise.constraint.value])
                .iter()
                .any(|var| changes.exact.contains_key(var))
        };
        let assumed = self
            .context
            .assumed_of(&symbols.free_in(value.entries()), self.assumptions)
            .filtered(is_replaced);
        let value = changes.apply(&value, self.context)?;
        let brought = changes.brought(&assumed, self.context);

        let mut broken = changes.broken;
        broken.sort_by_key(|premise| premise.reliance);
        for premise in broken {
            let text = self.context.premise_text(&premise);
            match premise.reliance {
                Reliance::Branch | Reliance::Method => {
                    let message = format!("this value relies on {text}, which the substitution breaks");
                    return Err(Error::refuted(message).hint("substitute first, and then solve, normalise or take the limit"));
                }
                Reliance::Assumption => self.warnings.push(
                    Error::refuted(format!("the substitution breaks the assumption {text}"))
                        .at(self.place(&of.span))
                        .hint("the formula is still substituted; relax the assumption if that is meant"),
                ),
                // The reduced quotient gives the limit at a finite point.
                Reliance::Definition => {}
            }
        }
        Ok(value.each(|entry| entry.clone().provided(&brought)))
    }

    pub fn limit(&mut self, of: &Expr, approach: &Argument) -> Result<Quantity, Error> {
        let var = self.subject(approach)?;
        let mut value = self.value(of)?;
        let is_infinity = |expr: &Expr| expr.as_name() == Some("inf");
        let mut note: Option<String> = None;
        match &approach.value.kind {
            _ if is_infinity(&approach.value) => {}
            ExprKind::Negate(inner) if is_infinity(inner) => {
                // What is assumed of the variable has no say on the way to its limit.
                let everywhere = self.context.domain.instead([]);
                let domain = std::mem::replace(&mut self.context.domain, everywhere);
                let mut mirror = Changes::from_iter([(var, Scalar::symbol(var).negated())]);
                let mirrored = mirror.apply(&value, self.context);
                self.context.domain = domain;
                value = mirrored?;
                note = Some(format!(
                    "for the limit at `-inf`, `{0}` here stands for your `-{0}`",
                    self.context.name(var)
                ));
            }
            _ => {
                return Err(Error::input("a limit is taken at `inf` or `-inf`")
                    .at(self.place(&approach.value.span))
                    .hint(
                        "values are kept reduced, so `subst` gives the limit at a finite point",
                    ));
            }
        }
        let limit = Limit { var, at_a_pole: Reliance::Method, context: self.context }.of(&value);
        limit.map_err(|error| note.into_iter().fold(error, Error::note))
    }

    /// By a column, it is the Jacobian.
    pub fn derivatives(&mut self, of: &Expr, by: &Expr) -> Result<Quantity, Error> {
        let vars: Vec<Var> = match by.as_name() {
            Some(text) => self.symbols(&Name { text: text.to_owned(), span: by.span.clone() })?,
            None => {
                let column = self.value(by)?;
                let free =
                    |entry: &Ratio| entry.as_var().filter(|&var| self.context.symbols.is_free(var));
                column.entries().iter().map(free).collect::<Option<_>>().ok_or_else(|| {
                    Error::input("this entry has a value, so it cannot vary")
                        .at(self.place(&by.span))
                        .hint("name a `param` or a `var`, an entry of one, or a column of those")
                })?
            }
        };
        let value = self.value(of)?;
        if vars.len() > 1 && value.columns() > 1 {
            return Err(Error::shape("only a scalar or a column has a derivative by a column")
                .hint("take it by one entry, as in `diff(M, p[0])`"));
        }

        let width = within_side(vars.len())? * value.columns();
        let slopes: Vec<Quantity> =
            vars.into_iter().map(|var| self.derivative(&value, var)).collect();
        Ok(Quantity::from_fn(value.rows(), width, |row, column| {
            slopes[column / value.columns()].entry(row, column % value.columns())
        }))
    }

    pub fn derivative(&mut self, value: &Quantity, by: Var) -> Quantity {
        let mut memo = Memo::default();
        value.each(|entry| {
            // A function has no slope at a kink, as `abs` has none at zero. The whole entry may
            // have one there, unless it has no value at all.
            let (symbols, mut premises) = (&mut self.context.symbols, entry.premises.clone());
            let defined = self.context.domain.instead(entry.premises.definitions());
            for kink in symbols.kinks(&entry.exact, by) {
                if !defined.is_nonzero(&kink, symbols) {
                    premises = premises.and(&Premise::nonzero(&kink, Reliance::Method).into());
                }
            }
            let exact = symbols.derivative(&entry.exact, by);
            Scalar::new(exact, || entry.written.derivative(by, symbols, &mut memo), premises)
        })
    }
}

//! `subst`, `limit` and `diff`, and what each does to the premises of its operand.

use super::expression::{Evaluator, within_side};
use super::premises::{Premises, Reliance};
use crate::algebra::written::Memo;
use crate::algebra::{Changes, LimitError, Quantity, Ratio, Scalar, Symbol, Value, Var, budget};
use crate::base::error::Error;
use crate::language::formula::Context;
use crate::language::syntax::{Argument, Expr, ExprKind, Name};
use std::collections::BTreeMap;

/// Past this, an entry's limit is kept in its canonical form alone.
const WRITTEN_LIMIT_WORK: u64 = 20_000;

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
        Ok(value.transpose().scalars().collect())
    }

    /// A value with its own premises, apart from those of the rest of the statement.
    fn operand(&mut self, of: &Expr) -> Result<(Quantity, Premises), Error> {
        let outer: Premises = std::mem::take(self.premises);
        let value = self.value(of)?;
        Ok((value, std::mem::replace(self.premises, outer)))
    }

    pub fn substitute(&mut self, of: &Expr, arguments: &[Argument]) -> Result<Quantity, Error> {
        let changes = self.changes(arguments)?;
        let (value, premises) = self.operand(of)?;
        let value: Quantity = substitute(&value, &changes, self.context)?;

        let premises = premises.substituted(&changes.exact, self.context).map_err(|premise| {
            Error::refuted(format!(
                "this value relies on {}, which the substitution breaks",
                premise.text(self.context)
            ))
            .hint("substitute first, and then solve, normalise or take the limit")
        })?;
        self.premises.extend(&premises);
        Ok(value)
    }

    pub fn limit(&mut self, of: &Expr, approach: &Argument) -> Result<Quantity, Error> {
        let var = self.subject(approach)?;
        let (mut value, mut premises) = self.operand(of)?;
        let is_infinity = |expr: &Expr| expr.as_name() == Some("inf");
        match &approach.value.kind {
            _ if is_infinity(&approach.value) => {}
            ExprKind::Negate(inner) if is_infinity(inner) => {
                let mirror = Changes::from_iter([(var, Scalar::symbol(var).negated())]);
                value = substitute(&value, &mirror, self.context)?;
                premises = premises.mirrored(&mirror.exact, self.context);
            }
            _ => {
                return Err(Error::input("a limit is taken at `inf` or `-inf`")
                    .at(self.place(&approach.value.span))
                    .hint(
                        "values are kept reduced, so `subst` gives the limit at a finite point",
                    ));
            }
        }

        let value: Quantity = limit(&value, &mut premises, var, self.context)?;
        self.premises.extend(&premises);
        Ok(value)
    }

    /// By a column, it is the Jacobian.
    pub fn derivatives(&mut self, of: &Expr, by: &Expr) -> Result<Quantity, Error> {
        let vars: Vec<Var> = match by.as_name() {
            Some(text) => self.symbols(&Name { text: text.to_owned(), span: by.span.clone() })?,
            None => {
                let var = self
                    .scalar(by)?
                    .exact
                    .as_var()
                    .filter(|&var| self.context.symbols.is_free(var));
                vec![var.ok_or_else(|| {
                    Error::input("this entry has a value, so it cannot vary")
                        .at(self.place(&by.span))
                        .hint("name an entry of a `param` or a `var`")
                })?]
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

    fn derivative(&mut self, value: &Quantity, by: Var) -> Quantity {
        // Neither a sign nor a root has a slope where its argument is zero.
        let symbols = &self.context.symbols;
        for var in symbols.all_in(value.entries()) {
            if let Symbol::Apply(function, argument) = symbols.get(var)
                && !function.rules().kind.is_smooth_at_zero()
                && symbols.beneath(var).contains(&by)
            {
                self.premises.add_nonzero(argument, Reliance::Definition, self.context);
            }
        }

        let symbols = &mut self.context.symbols;
        let slopes: Vec<Ratio> =
            value.entries().iter().map(|entry| symbols.derivative(entry, by)).collect();
        let (exact, mut memo) = (Value::new(value.columns(), slopes), Memo::default());
        Quantity::with(exact, |row, column| {
            value.written(row, column).derivative(by, symbols, &mut memo)
        })
    }
}

pub fn substitute(
    value: &Quantity,
    changes: &Changes,
    context: &mut Context,
) -> Result<Quantity, Error> {
    let exact: Value = value.try_map(|entry| {
        let new: Option<Ratio> = context.symbols.substitute(entry, &changes.exact);
        new.filter(|new| !context.seems_undefined(new)).ok_or_else(|| {
            Error::refuted(format!(
                "the substitution leaves `{}` undefined",
                context.formula(entry)
            ))
            .hint("it makes a denominator zero, or takes `tan` or `sqrt` out of its range")
        })
    })?;
    Ok(value.substituted(exact, changes, &context.symbols))
}

pub fn limit(
    value: &Quantity,
    premises: &mut Premises,
    var: Var,
    context: &mut Context,
) -> Result<Quantity, Error> {
    let mut relied = Premises::default();
    let exact: Value = value.try_map(|entry| {
        let unbounded = || {
            let (entry, name) = (context.formula(entry), context.name(var));
            Error::refuted(format!("`{entry}` has no finite limit as `{name}` grows without bound"))
                .hint(format!("its numerator has the higher degree in `{name}`"))
        };
        let (limit, needed) = context.symbols.limit(entry, var).map_err(|cause| match cause {
            LimitError::Unbounded => unbounded(),
            LimitError::InsideFunction => {
                Error::input(format!("cannot take the limit of `{}`", context.formula(entry))).hint(
                    format!(
                        "`{}` is inside a function such as `tan` or `sqrt`; take the limit before \
                 applying the function",
                        context.name(var)
                    ),
                )
            }
        })?;
        if context.seems_undefined(&limit) {
            return Err(unbounded());
        }

        let needed: Ratio = needed.with_positive_lead().into();
        if !context.domain.is_nonzero(&needed, &context.symbols) {
            let (entry, needed) = (context.formula(entry), context.formula(&needed));
            return Err(Error::refuted(format!(
                "the limit of `{entry}` depends on whether `{needed}` is zero"
            ))
            .hint(format!("state it above: `assume {needed} != 0`")));
        }
        relied.add_nonzero(&needed, Reliance::Branch, context);
        // A later step may cancel this denominator, and must not bring back what it excludes.
        relied.add_nonzero(&limit.denominator().clone().into(), Reliance::Definition, context);
        Ok(limit)
    })?;

    *premises = premises.eventually(var, context)?;
    premises.extend(&relied);
    Ok(Quantity::with(exact, |row, column| {
        budget::within(WRITTEN_LIMIT_WORK, || {
            value.written(row, column).limit(var, &mut context.symbols)
        })
        .ok()?
    }))
}

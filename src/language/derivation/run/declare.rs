//! Gives names their symbols: those that are declared, and those that keep a value whole.

use super::Run;
use crate::algebra::written::{Form, Written};
use crate::algebra::{Function, Quantity, Ratio, Scalar, Var};
use crate::base::error::Error;
use crate::language::derivation::Binding;
use crate::language::derivation::expression::within_side;
use crate::language::formula::{Context, Declared, Operator, Whole};
use crate::language::syntax::{Aliased, Expr, Name, Role};
use std::rc::Rc;

impl Context {
    /// An entry that has no symbol is a number.
    pub fn name_entries(
        &mut self,
        whole: Whole,
        vars: &[Option<Var>],
        role: Option<Role>,
        binding: usize,
    ) {
        let shared = Rc::new(whole);
        for (place, var) in vars.iter().enumerate() {
            let [name, alias] =
                [&shared.name, &shared.alias].map(|base| format!("{base}{}", shared.index(place)));
            let whole = (!shared.is_scalar() && shared.vars.len() == vars.len())
                .then(|| Rc::clone(&shared));
            self.declared
                .extend(var.map(|var| (var, Declared { name, alias, role, whole, binding })));
        }
    }
}

impl Run<'_> {
    /// Returns the symbols, among them those that it shares with another file.
    pub(super) fn declare(&mut self, role: Role, names: &[Aliased]) -> Result<Vec<Var>, Error> {
        let mut all: Vec<Var> = Vec::new();
        for declared @ Aliased { name, alias, size } in names {
            let (rows, columns) = (self.side(size.first())?, self.side(size.get(1))?);
            let shared: Option<Vec<Var>> = self.shared(role, declared, (rows, columns));
            if let (Some([var, ..]), None, 1) =
                (shared.as_deref(), alias, self.scope.active().len())
            {
                self.merged.extend(self.merge_warning(name, *var));
            }
            let context: &mut Context = &mut self.context;
            let vars: Vec<Var> = shared
                .clone()
                .unwrap_or_else(|| (0..rows * columns).map(|_| context.symbols.fresh()).collect());
            if shared.is_none() || alias.is_some() {
                let whole = Whole {
                    name: name.text.clone(),
                    alias: alias.as_ref().unwrap_or(name).text.clone(),
                    rows,
                    columns,
                    vars: vars.clone(),
                };
                context.name_entries(
                    whole,
                    &Vec::from_iter(vars.iter().copied().map(Some)),
                    Some(role),
                    self.scope.next_index(),
                );
            }

            let value = Quantity::from_fn(rows, columns, |row, column| {
                Scalar::symbol(vars[column * rows + row])
            });
            let open: Vec<Var> = if role == Role::Unknown { vars.clone() } else { Vec::new() };
            self.scope.define(Binding::new(&name.text, self.place(name), value), open)?;
            all.extend(vars);
        }
        Ok(all)
    }

    /// For a name that is declared again without its `as` name, which is likely an accident.
    fn merge_warning(&self, name: &Name, var: Var) -> Option<Error> {
        let (text, alias) = (&name.text, &self.context.grouped(&[var])[0].alias);
        (self.context.whole(var).is_none() && alias != text).then(|| {
            Error::input(format!(
                "this `{text}` is the `{alias}` of a used file, with its assumptions"
            ))
            .at(self.place(name))
            .hint(format!("choose another name, or write `{text} as {alias}` if that is meant"))
        })
    }

    fn side(&mut self, size: Option<&Expr>) -> Result<usize, Error> {
        const HINT: &str = "write `param v[3]` for a column, or `param M[4, 4]` for a matrix";
        let Some(size) = size else { return Ok(1) };
        let side: Result<usize, Error> =
            match usize::try_from(self.evaluator().integer(size, "a size", HINT)?) {
                Ok(side @ 1..) => within_side(side),
                _ => Err(Error::input("a size must be at least 1").hint(HINT)),
            };
        side.map_err(|error| error.at(self.scope.source().at(&size.span)))
    }

    /// A param or var that another file declared is shared, unless the two give it different `as`
    /// names or are of different releases. Only the root file may rename one.
    fn shared(
        &self,
        role: Role,
        Aliased { name, alias, .. }: &Aliased,
        shape: (usize, usize),
    ) -> Option<Vec<Var>> {
        let is_as_old = |binding: &&Binding| binding.release == self.scope.release();
        let (context, value) =
            (&self.context, &self.scope.get(&name.text).filter(is_as_old)?.value);
        let vars: Vec<Var> =
            value.exact().transpose().entries().iter().map(Ratio::as_var).collect::<Option<_>>()?;
        if role == Role::Unknown
            || value.shape() != shape
            || vars.iter().any(|&var| context.role(var) != Some(role))
        {
            return None;
        }

        let [earlier]: [Whole; 1] = context.grouped(&vars).try_into().ok()?;
        let is_root = self.scope.active().len() == 1;
        let agrees = |alias: &Name| is_root || [&alias.text, &name.text].contains(&&earlier.alias);
        (earlier.name == name.text && alias.as_ref().is_none_or(agrees)).then_some(vars)
    }

    /// The value, with a symbol for each entry that is not a number.
    pub(super) fn keep(&mut self, name: &Name, alias: &Name, value: &Quantity) -> Quantity {
        let context: &mut Context = &mut self.context;
        let mut hold = |entry: Scalar| {
            let exact: Ratio =
                context.symbols.apply(Function::Hold, &entry.exact).expect("any value can be held");
            let written = exact
                .as_var()
                .map_or(entry.written.clone(), |var| Written::new(Form::Kept(var, entry.written)));
            Scalar { exact, written, premises: entry.premises }
        };
        let held: Vec<Scalar> = value.transpose().scalars().map(&mut hold).collect();

        let (rows, columns) = value.shape();
        let vars: Vec<Option<Var>> = held.iter().map(|entry| entry.exact.as_var()).collect();
        let whole = Whole {
            name: name.text.clone(),
            alias: alias.text.clone(),
            rows,
            columns,
            vars: vars.iter().flatten().copied().collect(),
        };
        let (binding, held) = (self.scope.next_index(), Quantity::new(rows, held).transpose());
        context.name_entries(whole, &vars, None, binding);
        if columns == 1 {
            context.remember(
                Operator::Keep(binding),
                vec![value.exact().clone()],
                held.exact().clone(),
            );
        }
        held.into_vector()
    }
}

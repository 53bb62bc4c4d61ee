//! What each kind of statement does.

use super::Run;
use crate::algebra::{Quantity, Ratio, Reliance, Scalar, Value, Var, budget};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Place;
use crate::language::derivation::calls::{Body, Callable};
use crate::language::derivation::scope::Binding;
use crate::language::derivation::substitution::Changes;
use crate::language::derivation::{Claim, Comparison, Export, Step, export, solve, unsolved};
use crate::language::formula::Context;
use crate::language::syntax::{Aliased, Chain, Condition, Expr, ExprKind, Name, Relation, Role};
use std::rc::Rc;

impl Run<'_> {
    /// The scalar comparisons in an `assume` or a `where`.
    fn comparisons(&mut self, chain: &Chain) -> Result<Vec<Comparison>, Error> {
        let place = self.scope.source().at(&chain.span);
        let refuse =
            |message: &str, hint: &str| Err(Error::shape(message).at(place.clone()).hint(hint));
        if chain.rest.is_empty() {
            return refuse(
                "an assumption needs a comparison",
                "use `<`, `<=`, `=`, `>=`, `>` or `!=`, as in `assume 0 < n < f`",
            );
        }

        let form = self.evaluator().compare(chain)?;
        if form
            .values()
            .into_iter()
            .flat_map(|value| value.entries())
            .any(|entry| self.context.has_role(entry, Role::Unknown))
        {
            return refuse(
                "an assumption cannot mention an unknown",
                "`require` an equation of it, or `solve` first and then `check` it",
            );
        }

        // A comparison holds only where it has a value, which its reduced sides may no longer show.
        let written = Vec::from_iter(form.parts().into_iter().map(|part| part.comparison));
        let differences = Vec::from_iter(written.iter().map(|each| each.constraint().value));
        let (mut comparisons, _) =
            self.context.definitions_and_poles(&form.premises(), &differences);
        let Context { domain, symbols, .. } = &self.context;
        let assumed = domain.narrowed(written.iter().map(Comparison::constraint));
        comparisons.retain(|each| !assumed.shows_quickly(&each.constraint(), symbols));
        comparisons.extend(written);
        self.premises = self.premises.and(&form.premises());
        Ok(comparisons)
    }

    pub(super) fn assume(&mut self, chain: &Chain) -> Result<(), Error> {
        for comparison in self.comparisons(chain)? {
            self.scope.assume(comparison.clone());
            if self.assumptions.contains(&comparison) {
                continue;
            }

            if self.assumptions.len() == limits::ASSUMPTIONS {
                return Err(limits::passed(
                    format!("a derivation may have {} assumptions", limits::ASSUMPTIONS),
                    "keep those that a proof needs",
                ));
            }

            let Context { symbols, domain, .. } = &mut self.context;
            if !domain.assume(comparison.constraint(), symbols) {
                return Err(Error::refuted("no values satisfy the assumptions")
                    .label(
                        self.scope.source().at(&chain.span),
                        "this cannot hold, given what comes before it",
                    )
                    .hint("check the direction of each inequality"));
            }
            self.assumptions.push(comparison);
        }

        Ok(())
    }

    pub(super) fn define(
        &mut self,
        Aliased { name, alias, .. }: &Aliased,
        written: &Rc<Expr>,
    ) -> Result<Step, Error> {
        let value = self.evaluator().value(written)?;
        let mut factors: Vec<Value> = Vec::new();
        if let ExprKind::Product(parts) = &written.kind
            && parts.iter().all(|(divides, part)| {
                !divides && matches!(part.kind, ExprKind::Name(_) | ExprKind::Call(..))
            })
            && value.as_scalar().is_none()
        {
            factors = parts
                .iter()
                .map(|part| Ok(self.evaluator().value(&part.1)?.exact().clone()))
                .collect::<Result<_, Error>>()?;
        }

        self.store(factors.iter().chain([value.exact()]))?;
        let unknowns: Vec<Var> = self.context.unknowns_in(value.entries());
        let bound: Quantity = match alias {
            Some(alias) if !unknowns.is_empty() => {
                return Err(Error::input("a value with unknowns cannot keep its name")
                    .at(self.place(alias))
                    .hint("remove `as` and the name after it"));
            }
            Some(alias) => self.keep(name, alias, &value.named(&alias.text)),
            None => value.named(&name.text),
        };

        self.premises = value.premises();
        let context: &Context = &self.context;
        let open: Vec<Var> =
            context.unknowns_in(value.entries().iter().chain(self.premises.values()));
        let binding =
            self.scope.written(Binding::new(&name.text, self.place(name), bound), written);
        self.scope.define(binding, open)?;

        Ok(Step::Let {
            binding: self.scope.next_index() - 1,
            written: Rc::clone(written),
            factors,
            value: value.exact().clone(),
        })
    }

    pub(super) fn claim(
        &mut self,
        label: &Option<Name>,
        written: &Rc<Condition>,
        required: bool,
        place: &Place,
    ) -> Result<Claim, Error> {
        if let Condition::Compare(chain) = &**written
            && required
            && chain.rest.iter().any(|side| side.0 != Relation::Equal)
        {
            return Err(Error::input("a condition must be an equation")
                .hint("state an inequality with `assume`, or prove it with `check`"));
        }

        let form = self.evaluator().form(written)?;
        self.store(form.values().into_iter().map(Quantity::exact))?;
        let label: Option<String> = label.as_ref().map(|label| label.text.clone());
        self.premises = form.premises();
        Ok(Claim {
            label,
            required,
            written: Rc::clone(written),
            place: place.clone(),
            form,
            provisos: Vec::new(),
        })
    }

    pub(super) fn solve(&mut self, names: &[Name], place: &Place) -> Result<Step, Error> {
        let mut unknowns: Vec<Var> = Vec::new();
        for name in names {
            self.evaluator().lookup(&name.text, &name.span)?;
            let own: Option<Vec<Var>> = self.evaluator().symbols(name).ok();
            let is_open = |var: &Var| {
                self.context.role(*var) == Some(Role::Unknown) && !unknowns.contains(var)
            };
            let vars: Vec<Var> = own.filter(|vars| vars.iter().all(is_open)).ok_or_else(|| {
                Error::input(format!(
                    "`{}` is not an unknown that is still to be solved",
                    name.text
                ))
                .at(self.place(name))
                .hint("declare it with `unknown`, and name it in one `solve`, once")
            })?;
            unknowns.extend(vars);
        }

        let context: &mut Context = &mut self.context;
        let solve::Outcome { mut solved, mut values, premises, met, warning } =
            solve::solve(unknowns, &std::mem::take(&mut self.pending), place, context)?;

        self.provisos = values.carry(&self.provisos, context).0;
        self.premises = self.provisos.and(&premises);
        self.provisos = self.premises.filtered(|premise| premise.reliance == Reliance::Method);

        let require_unbroken = |values: &Changes, context: &Context| {
            let broken = values.broken.iter().find(|each| each.reliance != Reliance::Assumption);
            broken.map_or(Ok(()), |premise| Err(unsolved::broken(premise, &[], false, context)))
        };
        require_unbroken(&values, context)?;
        self.scope.update_open(&solved.unknowns, |binding| {
            let before = binding.value.exact().clone();
            binding.value = values.apply(&binding.value, context)?;
            require_unbroken(&values, context)?;
            if before != *binding.value
                && before.as_scalar().is_none()
                && context.whole_of(before.transpose().entries()).is_none()
            {
                solved.completed.push((binding.index, binding.value.exact().clone()));
            }
            Ok(context.unknowns_in(
                binding.value.entries().iter().chain(binding.value.premises().values()),
            ))
        })?;

        if !self.quiet {
            self.partial.extend((self.solutions.len()..).take(values.exact.len()));
            self.solutions
                .extend(solved.unknowns.iter().map(|var| (*var, values.exact[var].clone())));
        }

        for index in std::mem::take(&mut self.partial) {
            budget::spend(20);
            let value: &mut Ratio = &mut self.solutions[index].1;
            *value = values.apply(&Scalar::from(value.clone()).into(), context)?[(0, 0)].clone();
            if context.has_role(value, Role::Unknown) {
                self.partial.push(index);
            }
        }

        self.claims.extend(met);
        self.warnings.extend(warning);
        self.store(solved.completed.iter().map(|completed| &completed.1))?;
        Ok(Step::Solve(solved))
    }

    pub(super) fn export(
        &mut self,
        name: &Name,
        names: &[Name],
        written: &Rc<Expr>,
        provided: &[Chain],
        place: &Place,
        description: Option<Rc<str>>,
    ) -> Result<Step, Error> {
        if name.text.contains('.')
            || name.text == "_"
            || !self.export_names.insert(name.text.clone())
        {
            return Err(Error::input(format!("`{}` cannot name another export", name.text))
                .at(self.place(name))
                .hint("give each export a plain name of its own"));
        }

        let arguments: Vec<Var> = self.evaluator().export_arguments(names)?;
        let value = self.evaluator().value(written)?;
        self.store([value.exact()])?;
        let binding = Binding::new(&name.text, self.place(name), value.clone());
        self.scope.offer(self.scope.written(binding, written));

        let preconditions: Vec<Comparison> = provided
            .iter()
            .map(|chain| self.comparisons(chain))
            .collect::<Result<Vec<_>, Error>>()?
            .concat();

        let mut export = Export {
            name: name.text.clone(),
            arguments,
            value,
            written: Rc::clone(written),
            reads: self.scope.reads.borrow().clone(),
            limit: None,
            description,
            preconditions,
            place: place.clone(),
        };
        export::require_covered(&export, name, names, &self.context)?;

        // A call passes every argument that the export declares, so it sees no limit.
        let parameters =
            self.context.grouped(&export.arguments).into_iter().map(|whole| whole.alias).collect();
        let body = Body::Export {
            symbols: export.arguments.clone(),
            value: export.value.clone(),
            provided: export.preconditions.clone(),
            file: self.scope.file(),
        };
        let callable = Callable {
            parameters,
            place: self.place(name),
            body,
            binding: self.scope.next_index(),
        };
        self.scope.define_callable(&name.text, callable, names, written)?;

        if let Some(alias) = self.setting.and_then(|setting| setting.infinite_argument()) {
            export::take_to_infinity(&mut export, alias, &mut self.context)?;
        }
        self.premises = self.premises.and(&export.value.premises());
        self.exports.push(export);
        Ok(Step::Export(self.exports.len() - 1))
    }
}

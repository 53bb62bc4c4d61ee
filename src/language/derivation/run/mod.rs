//! Runs a file's statements in order.

use super::claim::Claim;
use super::expression::Evaluator;
use super::scope::{Binding, FileId, Scope};
use super::{Comparison, Definitions, Derivation, Export, Plausible, Setting, Step, check, export};
use crate::algebra::{Constraint, Premises, Ratio, Signs, Value, Var, budget};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::{Place, Source};
use crate::language::formula::Context;
use crate::language::syntax::{Name, Statement, StatementKind, without_decimal_commas};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

mod conditional;
mod declare;
mod import;
mod provisos;
mod statements;

/// Runs a file, and proves its checks.
pub fn derive<S: Setting + Clone>(
    source: Arc<Source>,
    setting: &S,
) -> Result<Derivation<S>, Error> {
    Run::default().derive(source, setting)
}

/// Runs a file without proving its checks. It stops after the export `until`, if the file has it.
pub fn unchecked<S: Setting + Clone>(
    source: Arc<Source>,
    setting: &S,
    until: Option<&str>,
) -> Result<Definitions<S>, Error> {
    let run = Run { skips_checks: true, until, ..Run::default() };
    run.derive(source, setting).map(Derivation::into_definitions)
}

/// What a file that reads no convention defines, in order.
pub fn bindings(source: Arc<Source>) -> Result<Vec<Binding>, Error> {
    let mut run = Run::default();
    run.root(source)?;
    Ok(run.scope.into_bindings().into_iter().filter(|each| each.parameters.is_none()).collect())
}

#[derive(Default)]
struct Run<'a> {
    setting: Option<&'a dyn Setting>,
    skips_checks: bool,
    /// The export after which the run stops.
    until: Option<&'a str>,

    context: Context,
    steps: Vec<Step>,
    solutions: Vec<(Var, Ratio)>,
    claims: Vec<Rc<Claim>>,
    exports: Vec<Export>,
    plausible: Vec<Plausible>,
    warnings: Vec<Error>,
    files: Vec<PathBuf>,
    uses_convention: bool,

    scope: Scope,
    /// Conditions stated since the last `solve`.
    pending: Vec<Rc<Claim>>,
    /// The solutions that are still in terms of other unknowns.
    partial: Vec<usize>,
    assumptions: Vec<Comparison>,
    /// The premises of the running statement's values.
    premises: Premises,
    /// What the solutions need beyond the assumptions.
    provisos: Premises,
    /// The provisos that the document has stated.
    stated: BTreeSet<Constraint>,
    warned_of: BTreeSet<Constraint>,
    /// A warning for each declaration that took over a used file's symbol.
    merged: Vec<Error>,
    /// Inside a used file that is a document of its own, steps are not recorded.
    quiet: bool,
    used: HashMap<(String, Option<FileId>), FileId>,
    /// The innermost running file that has a title.
    document: Option<FileId>,
    /// The exports of the last used file, which stand if this one has none.
    inherited: Vec<Export>,
    export_names: HashSet<String>,
    source_bytes: usize,
    stored_terms: usize,
    figures: usize,
    spent_before: u64,
}

impl<'a> Run<'a> {
    fn derive<S: Setting + Clone>(
        mut self,
        source: Arc<Source>,
        setting: &'a S,
    ) -> Result<Derivation<S>, Error> {
        self.setting = Some(setting);
        self.root(Arc::clone(&source))?;
        let convention = self.uses_convention.then(|| setting.clone());
        limits::bounded(|| Ok(self.finish(source, convention)))
    }

    fn root(&mut self, source: Arc<Source>) -> Result<(), Error> {
        self.spent_before = budget::spent();
        if source.text.trim().is_empty() {
            return Err(
                Error::input(format!("`{}` is empty", source.name)).hint("check that it was saved")
            );
        }
        self.file(source)?;
        match self.pending.first() {
            Some(condition) => Err(Error::input("this condition is never solved")
                .at(condition.place.clone())
                .hint("add `solve` and the unknowns below it, or write `check` if it has none")),
            None => Ok(()),
        }
    }

    fn finish<S: Setting>(mut self, source: Arc<Source>, convention: Option<S>) -> Derivation<S> {
        if self.exports.is_empty() {
            self.exports = self.inherited;
            self.steps.extend((0..self.exports.len()).map(Step::Export));
        }

        let substituted = self
            .warned_of
            .iter()
            .filter(|each| each.allowed == Signs::NOT_ZERO)
            .map(|each| &each.value);
        let pivots =
            Vec::from_iter(self.context.provisos(&self.provisos).into_iter().map(|each| each.1));
        let provisos = BTreeSet::from_iter(
            pivots.iter().map(|each| &each.left.exact).chain(substituted).cloned(),
        );
        let names = convention.iter().flat_map(S::bindings).map(|given| given.name);
        let convention_names =
            names.filter(|name| self.scope.was_read_in("convention", name)).collect();

        // An author who calls exports need not know a used file's symbols, and may meet one by chance.
        if self.scope.calls_other_files.get() {
            self.warnings.append(&mut self.merged);
        }
        self.context.separate_kept_names();
        for each in &mut self.exports {
            self.warnings.extend(export::add_preconditions(each, &self.assumptions, &self.context));
        }

        let Self { context, claims, exports, steps, assumptions, solutions, .. } = self;
        Derivation {
            definitions: Definitions {
                source,
                context,
                claims,
                exports,
                plausible: self.plausible,
                convention,
                convention_names,
            },
            steps,
            bindings: self.scope.into_bindings(),
            assumptions,
            solutions,
            provisos: Vec::from_iter(provisos),
            warnings: self.warnings,
            files: self.files,
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<(), Error> {
        let mut branches = conditional::Branches::default();
        let mut description: Option<Rc<str>> = None;
        for statement in statements {
            let place = self.scope.source().at(&statement.span);
            let outcome: Result<(), Error> = match &statement.kind {
                StatementKind::When(chain) => {
                    limits::bounded(|| branches.open(&place, || self.decide(chain)))
                }
                StatementKind::Else => branches.switch(),
                StatementKind::End => branches.close(),
                _ if !branches.is_live() => Ok(()),
                StatementKind::Since(release) => {
                    self.scope.set_release(*release);
                    Ok(())
                }
                // A used file's statements each have a budget of their own.
                StatementKind::UseFile(path) => self.use_file(path),
                StatementKind::UseBuiltIn(name) => self.use_built_in(name),
                kind => limits::bounded(|| self.statement(kind, &place, description.take())),
            };
            let outcome: Result<(), Error> = outcome.and_then(|()| self.within_totals());

            outcome.map_err(|error| {
                match error.is_about_shape().then(|| without_decimal_commas(place.text())).flatten()
                {
                    Some(hint) => error.at(place.clone()).hint(hint),
                    None => error.at(place.clone()),
                }
            })?;

            description = match &statement.kind {
                StatementKind::Prose(text) if branches.is_live() => Some(Rc::clone(text)),
                _ => None,
            };
            if !self.quiet && self.until.is_some_and(|last| self.export_names.contains(last)) {
                return Ok(());
            }
        }

        branches.finish()
    }

    fn statement(
        &mut self,
        kind: &StatementKind,
        place: &Place,
        description: Option<Rc<str>>,
    ) -> Result<(), Error> {
        self.premises = Premises::default();
        self.scope.reads.take();
        let mut step = match kind {
            StatementKind::Prose(text) => Step::Prose(Rc::clone(text)),
            StatementKind::Declare(role, names) => Step::Declare(self.declare(*role, names)?),
            StatementKind::Assume(chains) => {
                chains.iter().try_for_each(|chain| self.assume(chain))?;
                Step::Assume(Rc::clone(chains))
            }
            StatementKind::Let(name, written) => self.define(name, written)?,
            StatementKind::Function { name, parameters, body } => {
                let function = self.evaluator().function(name, parameters, body)?;
                self.scope.define_callable(&name.text, function, parameters, body)?;
                Step::Function(self.scope.next_index() - 1)
            }
            StatementKind::Require(label, condition) => {
                let claim = Rc::new(self.claim(label, condition, true, place)?);
                self.pending.push(Rc::clone(&claim));
                Step::Require(claim)
            }
            StatementKind::Solve(names) => self.solve(names, place)?,
            StatementKind::Check(label, condition) => {
                let mut claim = self.claim(label, condition, false, place)?;
                if !self.skips_checks {
                    self.warnings.extend(check::prove(&mut claim, &self.context)?);
                }
                let claim = Rc::new(claim);
                self.claims.push(Rc::clone(&claim));
                Step::Check(claim)
            }
            StatementKind::Export { name, arguments, value, provided } => {
                self.export(name, arguments, value, provided, place, description)?
            }
            StatementKind::Plausible { export, is_whole, chains } => {
                for chain in chains {
                    let plausible = self.evaluator().plausible(export, *is_whole, chain)?;
                    self.plausible.push(plausible);
                }
                return Ok(());
            }
            StatementKind::Refuse(reason) => {
                return Err(Error::refusal(reason.clone())
                    .hint("choose another convention or another derivation"));
            }
            StatementKind::Figure(_) | StatementKind::Show(..) if self.quiet => return Ok(()),
            StatementKind::Show(written, digits) => {
                let value = self.evaluator().value(written)?;
                self.store([value.exact()])?;
                self.premises = value.premises();
                Step::Show {
                    written: Rc::clone(written),
                    value: value.exact().clone(),
                    digits: *digits,
                }
            }
            StatementKind::Figure(call) => {
                self.figures += 1;
                Step::Figure(self.evaluator().illustration(call)?)
            }
            StatementKind::UseFile(_)
            | StatementKind::UseBuiltIn(_)
            | StatementKind::Since(_)
            | StatementKind::When(_)
            | StatementKind::Else
            | StatementKind::End => {
                unreachable!("the caller runs what changes the flow")
            }
        };
        let mut provided = self.provisos_to_state(&step, place);
        if let Step::Solve(solved) = &mut step {
            solved.provisos = std::mem::take(&mut provided);
        }

        self.record(Step::Reads(self.scope.reads.take()));
        self.record(step);
        if !provided.is_empty() {
            self.record(Step::Provided(provided));
        }
        Ok(())
    }

    fn within_totals(&self) -> Result<(), Error> {
        let passed = |what: String| Err(limits::passed(what, "split it into separate derivations"));
        if budget::spent() - self.spent_before > limits::TOTAL_WORK {
            return passed(format!(
                "a derivation may take {} operations on terms in all",
                limits::TOTAL_WORK
            ));
        }
        if self.figures > limits::FIGURES {
            return passed(format!("a derivation may have {} figures", limits::FIGURES));
        }
        Ok(())
    }

    fn record(&mut self, step: Step) {
        if !self.quiet {
            self.steps.push(step);
        }
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator {
            scope: &self.scope,
            context: &mut self.context,
            assumptions: &self.assumptions,
            warnings: &mut self.warnings,
            frame: None,
        }
    }

    fn place(&self, name: &Name) -> Place {
        self.scope.source().at(&name.span)
    }

    fn store<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Result<(), Error> {
        self.stored_terms += values
            .into_iter()
            .flat_map(Value::entries)
            .map(|entry| self.context.symbols.written_size(entry))
            .sum::<usize>();
        if self.stored_terms > limits::STORED_TERMS {
            return Err(limits::passed(
                format!("a derivation may hold {} terms in all", limits::STORED_TERMS),
                "split it into separate files",
            ));
        }
        Ok(())
    }
}

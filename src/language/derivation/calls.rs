//! Calls of a file's own functions, and of exports.

use super::Comparison;
use super::expression::{Evaluator, describe_shape};
use super::scope::{Binding, FileId};
use super::substitution::Changes;
use crate::algebra::{Premise, Premises, Quantity, Reliance, Scalar, Var};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Place;
use crate::base::wording::count;
use crate::language::syntax::{Argument, Expr, ExprKind, Name};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The functions that files could call before they could call exports, with their numbers of
/// arguments. `inverse(M)` keeps its meaning in a file that exports an `inverse`.
const BEFORE_EXPORTS: &str = "inverse/1 transpose/1 det/1 identity/1 dot/2 cross/2 length/1 \
     normalize/1 scale translate image/2 unit_planes/1 diff/2 subst limit simplify/1 sin/1 cos/1 \
     tan/1 sqrt/1 sign/1 abs/1";

pub struct Callable {
    pub parameters: Vec<String>,
    pub place: Place,
    pub body: Body,
    /// The index of the binding from which a page defines it.
    pub binding: usize,
}

pub enum Body {
    /// It is evaluated anew at each call, so its parameters take any shape.
    Function(Closure),
    /// The arguments are substituted in its value.
    Export { symbols: Vec<Var>, value: Quantity, provided: Vec<Comparison>, file: FileId },
}

/// An expression, with what each of its names meant where it was written.
pub struct Closure {
    expr: Rc<Expr>,
    /// The place of each binding in the scope, where a later `solve` updates it.
    names: HashMap<String, usize>,
    callables: HashMap<String, Rc<Callable>>,
    /// One more than that of the deepest function that it calls.
    depth: usize,
}

/// A call of a function that is being evaluated.
pub struct Frame<'a> {
    closure: &'a Closure,
    pub place: &'a Place,
    arguments: Vec<Binding>,
}

impl Callable {
    fn form(&self, name: &str) -> String {
        format!("{name}({})", self.parameters.join(", "))
    }
}

impl Evaluator<'_> {
    pub fn binding(&self, name: &str) -> Option<&Binding> {
        let Some(frame) = self.frame else { return self.scope.get(name) };
        let argument = frame.arguments.iter().find(|argument| argument.name == name);
        argument.or_else(|| Some(self.scope.binding(*frame.closure.names.get(name)?)))
    }

    /// The function or the export that a call means, unless it means one of the language's own.
    pub fn callee(&self, name: &str, arguments: usize) -> Option<Rc<Callable>> {
        let callee = match self.frame {
            Some(frame) => frame.closure.callables.get(name).cloned()?,
            None => self
                .scope
                .callable(name)
                .inspect(|callee| self.scope.note_read(&format!("{name}("), callee.binding))?,
        };
        let fits = |older: &str| older == name || older == format!("{name}/{arguments}");
        let yields =
            matches!(callee.body, Body::Export { .. }) && BEFORE_EXPORTS.split(' ').any(fits);
        (!yields).then_some(callee)
    }

    pub fn function(
        &self,
        name: &Name,
        parameters: &[Name],
        expr: &Rc<Expr>,
    ) -> Result<Callable, Error> {
        let mut local: BTreeSet<&str> = BTreeSet::new();
        let is_unfit =
            |each: &&Name| each.text == "_" || each.text == "inf" || each.text.contains('.');
        if let Some(unfit) =
            parameters.iter().find(|each| is_unfit(each) || !local.insert(&each.text))
        {
            return Err(Error::input(format!("`{}` cannot name this parameter", unfit.text))
                .at(self.place(&unfit.span))
                .hint("give each parameter a plain name of its own"));
        }

        let mut closure = Closure {
            expr: Rc::clone(expr),
            names: HashMap::new(),
            callables: HashMap::new(),
            depth: 1,
        };
        let mut pending: Vec<&Expr> = vec![expr];
        while let Some(part) = pending.pop() {
            pending.extend(part.operands());
            let mut read = Vec::from_iter(part.as_name().map(|text| (text, &part.span)));
            match &part.kind {
                // A page shows the body even if nothing calls it.
                ExprKind::Index(index) => index.selects.set(true),
                ExprKind::Call(called, arguments, is_defined_here) => {
                    let subjects = arguments.iter().filter_map(|each| each.subject.as_ref());
                    read.extend(subjects.map(|(subject, _)| (&*subject.text, &subject.span)));
                    if let Some(callee) = self.callee(&called.text, arguments.len()) {
                        if let Body::Function(inner) = &callee.body {
                            closure.depth = closure.depth.max(inner.depth + 1);
                        }
                        is_defined_here.set(true);
                        closure.callables.insert(called.text.clone(), callee);
                    } else if called.text == name.text && !self.is_function(&name.text) {
                        return Err(Error::input(format!("`{}` cannot call itself", name.text))
                            .at(self.place(&called.span))
                            .hint("write out each step as a `let` of its own"));
                    }
                }
                _ => {}
            }

            for (text, span) in read.into_iter().filter(|(text, _)| !local.contains(text)) {
                match self.scope.find(text) {
                    Some(index) => drop(closure.names.insert(text.to_owned(), index)),
                    None if text == "_" || text == "inf" => {}
                    None => drop(self.lookup(text, span)?),
                }
            }
        }

        if closure.depth > limits::CALL_DEPTH {
            let what = format!("functions may call one another {} deep", limits::CALL_DEPTH);
            return Err(limits::passed(what, "give an inner call's value a name with `let`"));
        }
        let parameters = parameters.iter().map(|each| each.text.clone()).collect();
        Ok(Callable {
            parameters,
            place: self.place(&name.span),
            body: Body::Function(closure),
            binding: self.scope.next_index(),
        })
    }

    pub fn call_defined(
        &mut self,
        name: &Name,
        callee: &Callable,
        arguments: &[Argument],
    ) -> Result<Quantity, Error> {
        if arguments.len() != callee.parameters.len()
            || arguments.iter().any(|each| each.subject.is_some())
        {
            let wanted = count(callee.parameters.len(), "argument");
            return Err(Error::shape(format!(
                "`{}` takes {wanted}, in order and without names",
                name.text
            ))
            .hint(format!("the form is `{}`", callee.form(&name.text))));
        }
        let values = arguments
            .iter()
            .map(|each| self.value(&each.value))
            .collect::<Result<Vec<Quantity>, Error>>()?;

        match &callee.body {
            Body::Function(closure) => {
                let bind = |(parameter, value): (&String, Quantity)| {
                    Binding::new(parameter, callee.place.clone(), value)
                };
                let arguments = callee.parameters.iter().zip(values).map(bind).collect();
                let frame = Frame { closure, place: &callee.place, arguments };
                let Self { scope, context, assumptions, warnings, .. } = self;
                let value =
                    Evaluator { scope, context, assumptions, warnings, frame: Some(&frame) }
                        .value(&closure.expr);
                value.map_err(|error| error.label(self.place(&name.span), "in this call"))
            }
            Body::Export { symbols, value, provided, file } => {
                let mut given: Vec<(Var, Scalar)> = Vec::new();
                for ((whole, new), argument) in
                    self.context.grouped(symbols).iter().zip(values).zip(arguments)
                {
                    if new.shape() != (whole.rows, whole.columns) {
                        let wanted = if whole.is_scalar() {
                            "a scalar".to_owned()
                        } else {
                            format!("a {}x{} matrix", whole.rows, whole.columns)
                        };
                        return Err(Error::shape(format!(
                            "`{}` must be {wanted}, and is {}",
                            whole.alias,
                            describe_shape(&new)
                        ))
                        .at(self.place(&argument.value.span))
                        .hint(format!("the form is `{}`", callee.form(&name.text))));
                    }
                    given.extend(
                        whole
                            .vars
                            .iter()
                            .copied()
                            .zip(new.clone().into_vector().transpose().scalars()),
                    );
                }

                // Another file may assume more of the same symbols, which is no concern of this one.
                let assumptions = [self.scope.assumptions_in(*file), provided.clone()].concat();
                let assumed =
                    self.context.assumed_of(&symbols.iter().copied().collect(), &assumptions);
                self.call_export(name, value, &assumed, given)
            }
        }
    }

    fn call_export(
        &mut self,
        name: &Name,
        value: &Quantity,
        assumed: &Premises,
        mut given: Vec<(Var, Scalar)>,
    ) -> Result<Quantity, Error> {
        // An argument needs a value even where the export does not read it.
        let needed: Premises = given.iter().map(|(_, argument)| &argument.premises).collect();
        given.retain(|(var, argument)| argument.exact.as_var() != Some(*var));
        let mut changes: Changes = given.into_iter().collect();
        let require_unbroken = |changes: &Changes, evaluator: &Self| {
            let Some(premise) = changes.broken.first() else { return Ok(()) };
            let needs = |premise: &Premise| {
                if premise.reliance == Reliance::Assumption { "assumes" } else { "needs" }
            };
            let comparisons = evaluator.context.comparisons(premise).into_iter();
            let texts = comparisons
                .map(|each| each.formula(|side| evaluator.context.aliased(side)).to_string());
            Err(Error::refuted(format!(
                "`{}` {} {}, which these arguments break",
                name.text,
                needs(premise),
                Vec::from_iter(texts).join(", ")
            ))
            .hint("check the order of the arguments, and the assumptions on them"))
        };

        let brought = changes.brought(assumed, self.context);
        require_unbroken(&changes, self)?;
        let value = changes.apply(value, self.context)?;
        require_unbroken(&changes, self)?;
        let premises = needed.and(&brought);
        Ok(value.each(|entry| entry.clone().provided(&premises)))
    }
}

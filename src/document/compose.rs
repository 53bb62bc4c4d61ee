//! Writes out a derivation's steps between its author's prose.

use super::fit::{Abbreviations, fits_in_a_sentence};
use super::illustrating::illustrate;
use super::{Block, Document, Equation};
use crate::algebra::Var;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::wording::count;
use crate::camera::{self, Convention, Derivation};
use crate::language::derivation::{Comparison, Given, Setting, Step, library};
use crate::language::formula::{Context, Formula, Whole};
use crate::language::prose::{self, Inline, Prose};
use crate::language::syntax::{Chain, Role};

pub fn compose(derivation: &Derivation) -> Result<Document, Error> {
    let title: String =
        library::title(&derivation.source.text).map_or_else(|| derivation.name(), str::to_owned);
    let mut writer = Composer {
        derivation,
        context: &derivation.context,
        blocks: Vec::new(),
        equations_numbered: 0,
        figures_drawn: 0,
        abbreviations: Abbreviations::new(derivation),
        declaring: false,
        mapping_explained: false,
        has_provisos: false,
    };
    for step in &derivation.steps {
        limits::bounded(|| writer.step(step))?;
    }

    writer.summary();
    if !matches!(writer.blocks.first(), Some(Block::Prose(Prose::Heading(1, _)))) {
        writer.blocks.insert(0, Block::Prose(Prose::Heading(1, vec![title.as_str().into()])));
    }
    Ok(Document { title, blocks: writer.blocks })
}

pub struct Composer<'a> {
    pub derivation: &'a Derivation,
    pub context: &'a Context,
    blocks: Vec<Block>,
    pub equations_numbered: usize,
    figures_drawn: usize,
    abbreviations: Abbreviations,
    /// The last block is a paragraph of declarations, which the next one may join.
    declaring: bool,
    pub mapping_explained: bool,
    has_provisos: bool,
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: Vec<Vec<Inline>>) -> Vec<Inline> {
    let last = items.len().saturating_sub(1);
    let separator = |index: usize| {
        (index > 0).then(|| Inline::from(if index == last { " and " } else { ", " }))
    };
    items
        .into_iter()
        .enumerate()
        .flat_map(|(index, item)| separator(index).into_iter().chain(item))
        .collect()
}

impl Composer<'_> {
    pub fn say(&mut self, parts: impl IntoIterator<Item = Vec<Inline>>) {
        self.blocks.push(Block::Prose(Prose::Paragraph(parts.into_iter().flatten().collect())));
    }

    /// Joins the display above if there is one, and defines whatever had to be abbreviated.
    pub fn show(&mut self, equation: impl Into<Equation>) {
        let mut equation: Equation = equation.into();
        let definitions: Vec<Formula> = self.abbreviations.shorten(&mut equation.formula);
        match self.blocks.last_mut() {
            Some(Block::Equations(earlier)) => earlier.push(equation),
            _ => self.blocks.push(Block::Equations(vec![equation])),
        }
        if !definitions.is_empty() {
            self.say([vec!["where".into()]]);
            self.blocks
                .push(Block::Equations(definitions.into_iter().map(Equation::from).collect()));
        }
    }

    pub fn names(&self, vars: impl IntoIterator<Item = Var>) -> Vec<Inline> {
        let wholes = self.context.grouped(&Vec::from_iter(vars));
        listed(wholes.iter().map(|whole| vec![Formula::name(&whole.name).into()]).collect())
    }

    fn step(&mut self, step: &Step) -> Result<(), Error> {
        match step {
            Step::Prose(text) => {
                self.blocks.extend(prose::parse(text).into_iter().map(Block::Prose))
            }
            Step::Convention => {
                self.derivation.convention.iter().for_each(|convention| self.convention(convention))
            }
            Step::BuildsOn(title, assumptions) => self.cite(title, assumptions),
            Step::Provided(premises) => self.provisos("This holds only where", premises),
            Step::Declare(vars) => self.declare(vars),
            Step::Assume(chains) => self.assume(chains),
            Step::Let { name, written, factors, value } => {
                self.define(name, written, factors, value)
            }
            Step::Function { name, parameters, body } => {
                let parameters = parameters.iter().map(|each| Formula::name(each)).collect();
                self.show(Formula::Function(name.clone(), parameters).equals((&**body).into()))
            }
            Step::Require(claim) => self.require(claim),
            Step::Solve(solved) => self.solve(solved),
            Step::Check(claim) => self.check(claim),
            Step::Export(index) => self.export(&self.derivation.exports[*index], *index == 0),
            Step::Figure(illustration) => {
                self.figures_drawn += 1;
                self.blocks.push(illustrate(illustration, self.derivation, self.figures_drawn)?);
            }
        }

        self.declaring &= matches!(step, Step::Declare(_) | Step::Assume(_));
        Ok(())
    }

    fn cite(&mut self, title: &str, assumptions: &[Comparison]) {
        let formulas: Vec<Formula> = assumptions
            .iter()
            .map(|each| each.formula(|side| self.context.formula(side)))
            .collect();
        let opening: Vec<Inline> =
            vec!["This draws on the derivation ".into(), Inline::Emphasis(prose::inline(title))];
        if formulas.is_empty() {
            return self.say([opening, vec![".".into()]]);
        }
        self.say_with([opening, vec![", which assumes".into()]].concat(), formulas, ".");
    }

    /// A sentence that ends in formulas, which are displayed if any is too wide for it.
    pub fn say_with(&mut self, opening: Vec<Inline>, formulas: Vec<Formula>, closing: &str) {
        if formulas.iter().all(fits_in_a_sentence) {
            let formulas =
                listed(formulas.into_iter().map(|formula| vec![formula.into()]).collect());
            return self.say([opening, vec![" ".into()], formulas, vec![closing.into()]]);
        }
        self.say([opening]);
        formulas.into_iter().for_each(|formula| self.show(formula));
    }

    pub fn provisos(&mut self, opening: &str, provisos: &[Comparison]) {
        self.has_provisos = true;
        self.say([vec![opening.into()]]);
        for proviso in provisos {
            self.show(proviso.formula(|side| self.context.formula(side)));
        }
    }

    fn convention(&mut self, convention: &Convention) {
        self.blocks.push(Block::Prose(Prose::Heading(2, vec!["The convention".into()])));
        let facts = camera::facts(self.derivation).into_iter();
        let items = facts.map(|fact| vec![Prose::Paragraph(vec![fact.into()])]).collect();
        self.blocks.push(Block::Prose(Prose::List { numbered: false, items }));
        let bindings = convention.bindings().into_iter().filter(|given| {
            given.name != "infinite_far" && self.derivation.convention_names.contains(&given.name)
        });
        let stated = bindings.map(|Given { name, value, .. }| {
            vec![Formula::name(name).equals(self.point(value.entries())).into()]
        });
        let stated: Vec<Vec<Inline>> = stated.collect();
        if !stated.is_empty() {
            self.say([vec!["In symbols, ".into()], listed(stated), vec![".".into()]]);
        }
    }

    fn sentence(&mut self, parts: [Vec<Inline>; 3]) {
        match self.blocks.last_mut() {
            Some(Block::Prose(Prose::Paragraph(earlier))) if self.declaring => {
                earlier.extend([" ".into()].into_iter().chain(parts.into_iter().flatten()))
            }
            _ => self.say(parts),
        }
        self.declaring = true;
    }

    fn declare(&mut self, vars: &[Var]) {
        let Some(role) = vars.first().and_then(|&var| self.context.role(var)) else { return };
        let wholes: Vec<Whole> = self.context.grouped(vars);
        let are_columns =
            wholes.len() > 1 && wholes.iter().all(|whole| whole.columns == 1 && whole.rows > 1);
        let named =
            |(index, Whole { name, alias, rows, columns, .. }): (usize, &Whole)| -> Vec<Inline> {
                let kind: String = match (role, rows, columns) {
                    (Role::Param, ..) if are_columns => {
                        if index == 0 { "the columns " } else { "" }.to_owned()
                    }
                    (Role::Param, 2.., 1) => "the column ".to_owned(),
                    (Role::Param, _, 2..) => format!("the {rows} by {columns} matrix "),
                    _ => String::new(),
                };
                [kind.into(), Formula::name(name).into()]
                    .into_iter()
                    .chain((name != alias).then(|| format!(" ({alias})").into()))
                    .collect()
            };
        let (before, after): (&str, &str) = match (role, wholes.len()) {
            (Role::Param, _) => ("We are given ", "."),
            (Role::Var, 1) => ("The variable ", " is free."),
            (Role::Var, _) => ("The variables ", " are free."),
            (Role::Unknown, 1) => ("The unknown is ", "."),
            (Role::Unknown, _) => ("The unknowns are ", "."),
        };

        self.sentence([
            vec![before.into()],
            listed(wholes.iter().enumerate().map(named).collect()),
            vec![after.into()],
        ]);
    }

    fn assume(&mut self, chains: &[Chain]) {
        let formulas: Vec<Formula> = chains.iter().map(Formula::from).collect();
        if formulas.iter().all(fits_in_a_sentence) {
            return self.sentence([
                vec!["We assume ".into()],
                listed(formulas.into_iter().map(|formula| vec![formula.into()]).collect()),
                vec![".".into()],
            ]);
        }
        self.say([vec!["We assume".into()]]);
        formulas.into_iter().for_each(|formula| self.show(formula));
        self.declaring = false;
    }

    fn summary(&mut self) {
        let checks =
            self.derivation.steps.iter().filter(|step| matches!(step, Step::Check(_))).count();
        if checks > 0 {
            let text = format!(
                "frusta proved {} on this page by exact algebra, for all values that meet the \
                 assumptions{}.",
                count(checks, "check"),
                if self.has_provisos { " and the conditions stated" } else { "" }
            );
            self.say([vec![Inline::Emphasis(vec![text.into()])]]);
        }
    }
}

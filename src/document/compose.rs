//! Writes out a derivation's steps between its author's prose.

use super::fit::{Abbreviations, fits_in_a_sentence};
use super::illustrating::illustrate;
use super::names::{Names, each_part, split_key};
use super::{Block, Document, Equation};
use crate::algebra::{Value, Var};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::wording::count;
use crate::camera::{self, Convention, Derivation};
use crate::language::derivation::{Citation, Comparison, Given, Reads, Setting, Step, library};
use crate::language::formula::{Context, Formula, Spelling, Whole};
use crate::language::prose::{self, Inline, Prose};
use crate::language::syntax::{Chain, Role};
use std::collections::{BTreeMap, BTreeSet};

/// The language's functions that a book has no sign for, and what a page that has one says of it.
const GLOSSARY: [(&str, &str); 2] = [
    (
        "image",
        " appends 1 to a point, multiplies it by the matrix, and divides by the last component.",
    ),
    ("unit_planes", " scales each column so that all but its last entry have length 1."),
];

pub fn compose(derivation: &Derivation) -> Result<Document, Error> {
    let title: String =
        library::title(&derivation.source.text).map_or_else(|| derivation.name(), str::to_owned);
    let names = Names::new(derivation);
    let context = names.context();
    let mut writer = Composer {
        derivation,
        context: &context,
        names,
        reads: Reads::default(),
        cited: BTreeMap::new(),
        due: BTreeMap::new(),
        shown: Vec::new(),
        blocks: Vec::new(),
        equations_numbered: 0,
        figures_drawn: 0,
        abbreviations: Abbreviations::new(derivation, &context),
        declaring: false,
        mapping_explained: false,
        provisos_end: None,
    };
    let mut citations: Vec<(usize, &Citation)> = Vec::new();
    for step in &derivation.steps {
        if let Step::BuildsOn(citation) = step {
            citations.push((writer.blocks.len(), citation));
        }
        limits::bounded(|| writer.step(step))?;
    }
    limits::bounded(|| {
        writer.cite(&citations);
        Ok(())
    })?;

    writer.summary();
    writer.names.spell(&mut writer.blocks);
    if !matches!(writer.blocks.first(), Some(Block::Prose(Prose::Heading(1, _)))) {
        writer.blocks.insert(0, Block::Prose(Prose::Heading(1, vec![title.as_str().into()])));
    }
    Ok(Document { title, blocks: writer.blocks })
}

pub struct Composer<'a> {
    pub derivation: &'a Derivation,
    /// The derivation's, with keys for names.
    pub context: &'a Context,
    pub names: Names<'a>,
    /// Those of the step that is being written.
    pub reads: Reads,
    /// The names that the page takes from other derivations. All but symbols have a definition.
    pub cited: BTreeMap<usize, Option<Formula>>,
    /// The definitions of other new names, which go right below their first use.
    pub due: BTreeMap<usize, Formula>,
    /// The values that have been written out, each after its name.
    pub shown: Vec<(Formula, Value)>,
    pub blocks: Vec<Block>,
    pub equations_numbered: usize,
    figures_drawn: usize,
    abbreviations: Abbreviations,
    /// The last block is a paragraph of declarations, which the next one may join.
    pub declaring: bool,
    pub mapping_explained: bool,
    /// The count of blocks just after provisos were last stated, if any were.
    provisos_end: Option<usize>,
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
        let mut parts = Vec::from_iter(parts.into_iter().flatten());
        for part in &mut parts {
            if let Inline::Math(formula) = part {
                self.mention(formula);
            }
        }
        match self.blocks.last_mut() {
            Some(Block::Prose(Prose::Paragraph(earlier))) if self.declaring => {
                earlier.extend([" ".into()].into_iter().chain(parts))
            }
            _ => self.blocks.push(Block::Prose(Prose::Paragraph(parts))),
        }
        self.define_below("Here", Vec::new());
    }

    /// Joins the display above if there is one, and defines whatever is new in it.
    pub fn show(&mut self, equation: impl Into<Equation>) {
        let mut equation: Equation = equation.into();
        self.mention(&mut equation.formula);
        let parts: Vec<Formula> = self.abbreviations.shorten(&mut equation.formula);
        // In their display, it would read as one more proviso.
        if let Some(Block::Equations(_)) = self.blocks.last()
            && self.provisos_end == Some(self.blocks.len())
        {
            self.blocks.push(Block::Prose(Prose::Paragraph(vec!["Next,".into()])));
        }
        match self.blocks.last_mut() {
            Some(Block::Equations(earlier)) => earlier.push(equation),
            _ => self.blocks.push(Block::Equations(vec![equation])),
        }
        self.define_below("where", parts);
    }

    fn define_below(&mut self, opening: &str, mut parts: Vec<Formula>) {
        let mut due = Vec::from_iter(std::mem::take(&mut self.due).into_values());
        parts.extend(due.iter_mut().flat_map(|each| self.abbreviations.shorten(each)));
        let definitions = Vec::from_iter(due.into_iter().chain(parts).map(Equation::from));
        if !definitions.is_empty() {
            self.blocks.push(Block::Prose(Prose::Paragraph(vec![opening.into()])));
            self.blocks.push(Block::Equations(definitions));
        }
    }

    pub fn names(&self, vars: impl IntoIterator<Item = Var>) -> Vec<Inline> {
        let wholes = self.context.grouped(&Vec::from_iter(vars));
        listed(wholes.iter().map(|whole| vec![Formula::name(&whole.name).into()]).collect())
    }

    fn step(&mut self, step: &Step) -> Result<(), Error> {
        if !matches!(step, Step::Reads(_) | Step::Declare(_) | Step::Assume(_)) {
            self.declaring = false;
        }
        match step {
            Step::Prose(text) => {
                self.blocks.extend(prose::parse(text).into_iter().map(Block::Prose))
            }
            Step::Convention => {
                self.derivation.convention.iter().for_each(|convention| self.convention(convention))
            }
            // A citation is written last. Until then an empty display keeps its neighbours apart.
            Step::BuildsOn(_) => self.blocks.push(Block::Equations(Vec::new())),
            Step::Reads(reads) => self.reads = reads.clone(),
            Step::Show { written, value, digits } => self.write_out(written, value, *digits),
            Step::Provided(premises) => self.provisos("This holds only where", premises),
            Step::Declare(vars) => self.declare(vars),
            Step::Assume(chains) => self.assume(chains),
            Step::Let { binding, written, factors, value } => {
                self.define(*binding, written, factors, value)
            }
            Step::Function(binding) => {
                let definition = self.definition(*binding, &self.names.binding(*binding).name);
                self.show(definition.expect("a function has a body"))
            }
            Step::Require(claim) => self.require(claim),
            Step::Solve(solved) => self.solve(solved),
            Step::Check(claim) => self.check(claim),
            Step::Export(index) => self.export(&self.derivation.exports[*index]),
            Step::Figure(illustration) => {
                self.figures_drawn += 1;
                self.blocks.push(illustrate(
                    illustration,
                    self.derivation,
                    self.context,
                    self.figures_drawn,
                )?);
            }
        }
        Ok(())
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
        let formulas = Comparison::listed(provisos, self.context, Spelling::Document);
        self.say_with(vec![opening.into()], formulas, ".");
        self.provisos_end = Some(self.blocks.len());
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

    /// Each symbol with its shape and its name in code.
    pub fn described(&self, vars: &[Var]) -> Vec<Vec<Inline>> {
        let wholes: Vec<Whole> = self.context.grouped(vars);
        let are_columns =
            wholes.len() > 1 && wholes.iter().all(|whole| whole.columns == 1 && whole.rows > 1);
        let named = |(index, Whole { name, alias, rows, columns, vars }): (usize, &Whole)| {
            let kind: String = match (rows, columns) {
                _ if self.context.role(vars[0]) != Some(Role::Param) => String::new(),
                _ if are_columns => if index == 0 { "the columns " } else { "" }.to_owned(),
                (2.., 1) => "the column ".to_owned(),
                (_, 2..) => format!("the {rows} by {columns} matrix "),
                _ => String::new(),
            };
            let is_renamed = split_key(name).is_some_and(|key| key.1 != alias);
            [kind.into(), Formula::name(name).into()]
                .into_iter()
                .chain(is_renamed.then(|| format!(" ({alias})").into()))
                .collect()
        };
        wholes.iter().enumerate().map(named).collect()
    }

    fn declare(&mut self, vars: &[Var]) {
        let number = |var: &Var| self.names.number(self.context.declared[var].binding);
        let new = Vec::from_iter(
            vars.iter().copied().filter(|var| !self.names.known.contains(&number(var))),
        );
        self.names.known.extend(Vec::from_iter(new.iter().map(number)));
        let Some(role) = new.first().and_then(|&var| self.context.role(var)) else { return };
        let described = self.described(&new);
        let (before, after): (&str, &str) = match (role, described.len()) {
            (Role::Param, _) => ("We are given ", "."),
            (Role::Var, 1) => ("The variable ", " is free."),
            (Role::Var, _) => ("The variables ", " are free."),
            (Role::Unknown, 1) => ("The unknown is ", "."),
            (Role::Unknown, _) => ("The unknowns are ", "."),
        };
        self.say([vec![before.into()], listed(described), vec![after.into()]]);
        self.declaring = true;
    }

    fn assume(&mut self, chains: &[Chain]) {
        let formulas = Vec::from_iter(chains.iter().map(|chain| self.written(chain)));
        let is_a_sentence = formulas.iter().all(fits_in_a_sentence);
        self.declaring &= is_a_sentence;
        self.say_with(vec!["We assume".into()], formulas, ".");
        self.declaring = is_a_sentence;
    }

    fn summary(&mut self) {
        let mut called: BTreeSet<(&str, &str)> = BTreeSet::new();
        each_part(&mut self.blocks, &mut |part| {
            if let Formula::Call(name, _) = part {
                called.extend(GLOSSARY.into_iter().find(|entry| entry.0 == name));
            }
        });
        for (function, meaning) in called {
            self.say([vec!["Above, ".into(), Inline::Code(function.to_owned()), meaning.into()]]);
        }

        let checks =
            self.derivation.steps.iter().filter(|step| matches!(step, Step::Check(_))).count();
        if checks > 0 {
            let text = format!(
                "frusta proved {} on this page by exact algebra, for all values that meet the \
                 assumptions{}.",
                count(checks, "check"),
                if self.provisos_end.is_some() { " and the conditions stated" } else { "" }
            );
            self.say([vec![Inline::Emphasis(vec![text.into()])]]);
        }
    }
}

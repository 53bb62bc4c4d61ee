//! What each name on a page means, and how it is spelt there.
//!
//! While a page is written, a name is a key such as `12#f`, whose number tells it from any other
//! `f`. Only the finished page shows which names meet, so the spelling is chosen last.

use super::Block;
use crate::camera::Derivation;
use crate::language::derivation::{Binding, Citation, Reads, Step};
use crate::language::formula::{Context, Formula, Operation, Operator, TexDialect, Whole};
use crate::language::prose::{Inline, Prose};
use crate::language::syntax::{Expr, ExprKind};
use foldhash::{HashMap, HashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The number of a key counts the bindings, and then the context's operations: a kept name that a
/// substitution has changed is a name of its own.
pub struct Names<'a> {
    derivation: &'a Derivation,
    citations: Vec<&'a Citation>,
    /// For each binding, the first that is the same thing, as a param of two files is.
    first: Vec<usize>,
    /// For each binding, whether a decimal went into it.
    pub has_decimals: Vec<bool>,
    /// The names that the page has defined, or is due to.
    pub known: BTreeSet<usize>,
}

/// The number of a key, and the name after it.
pub fn split_key(key: &str) -> Option<(usize, &str)> {
    let mark = key.bytes().position(|byte| byte == b'#')?;
    Some((key[..mark].parse().ok()?, &key[mark + 1..]))
}

impl<'a> Names<'a> {
    pub fn new(derivation: &'a Derivation) -> Self {
        let citations = derivation.steps.iter().filter_map(|step| match step {
            Step::BuildsOn(citation) => Some(citation),
            _ => None,
        });
        let mut names = Self {
            derivation,
            citations: citations.collect(),
            first: Vec::new(),
            has_decimals: Vec::new(),
            known: BTreeSet::new(),
        };
        let mut by_name: HashMap<&str, Vec<&Binding>> = HashMap::default();
        for binding in &derivation.bindings {
            let written = |each: &Binding| each.definition.as_ref().map(|each| Rc::as_ptr(&each.0));
            let is_same = |other: &&&Binding| {
                written(other) == written(binding) && *other.value == *binding.value
            };
            let namesakes = by_name.entry(&binding.name).or_default();
            names.first.push(namesakes.iter().find(is_same).unwrap_or(&binding).index);
            namesakes.push(binding);
            let definition = binding.definition.as_ref();
            names
                .has_decimals
                .push(definition.is_some_and(|each| names.is_decimal(&each.0, &each.1)));
            // The convention's names have their `use` for a place, and its section states them.
            if binding.name != "convention" && binding.place.text() == "convention" {
                names.known.insert(binding.index);
            }
        }
        names
    }

    pub fn is_decimal(&self, written: &Expr, reads: &Reads) -> bool {
        written.any(&|part| matches!(&part.kind, ExprKind::Number(number) if !number.is_integer()))
            || reads.iter().any(|read| self.has_decimals.get(read.1) == Some(&true))
    }

    pub fn operation(&self, number: usize) -> Option<&'a Operation> {
        self.derivation.context.operations.get(number.checked_sub(self.first.len())?)
    }

    pub fn binding(&self, number: usize) -> &'a Binding {
        match self.operation(number) {
            Some(&Operation { operator: Operator::Keep(kept), .. }) => self.binding(kept),
            _ => &self.derivation.bindings[number],
        }
    }

    pub fn citation(&self, number: usize) -> Option<&'a Citation> {
        self.citations.iter().copied().find(|citation| citation.bindings.contains(&number))
    }

    pub fn number(&self, binding: usize) -> usize {
        self.first.get(binding).copied().unwrap_or(binding)
    }

    pub fn key(&self, binding: usize) -> String {
        format!("{}#{}", self.number(binding), self.binding(binding).name)
    }

    /// The derivation's context, with keys for names.
    pub fn context(&self) -> Context {
        let mut context = self.derivation.context.clone();
        for declared in context.declared.values_mut() {
            declared.name = format!("{}#{}", self.number(declared.binding), declared.name);
            if let Some(whole) = &mut declared.whole {
                Rc::make_mut(whole).name = self.key(declared.binding);
            }
        }

        for (number, each) in (self.first.len()..).zip(&self.derivation.context.operations) {
            let is_plain = each.operands[0].entries().iter().all(|entry| entry.as_var().is_some());
            if matches!(each.operator, Operator::Keep(_)) && !is_plain {
                let vars = each.result.entries().iter().map(|entry| entry.as_var());
                let vars = Vec::from_iter(
                    vars.map(|var| var.filter(|var| !context.declared.contains_key(var))),
                );
                let (name, own) = (self.key(number), vars.iter().flatten().copied().collect());
                let whole =
                    Whole { alias: name.clone(), name, rows: vars.len(), columns: 1, vars: own };
                context.name_entries(whole, &vars, None, number);
            }
        }
        context
    }

    /// Puts keys for the names in what an author wrote.
    pub fn keyed(&self, mut written: Formula, reads: &Reads) -> Formula {
        written.visit(&mut |part| {
            let read = |name: &str| reads.iter().find(|read| read.0 == name).map(|read| read.1);
            match part {
                Formula::Name(name) => {
                    let end = name.find('[').unwrap_or(name.len());
                    if let Some(binding) = read(&name[..end]) {
                        name.replace_range(..end, &self.key(binding));
                    }
                }
                Formula::Function(name, _)
                    if let Some(binding) = read(&format!("{name}("))
                        && self.citation(binding).is_some() =>
                {
                    *name = format!("{binding}#{name}")
                }
                _ => {}
            }
        });
        written
    }

    /// Where several things have one name, the page's own keeps it, and the others take the name of
    /// their file, or else a prime.
    fn spellings(&self, used: &BTreeSet<usize>) -> HashMap<usize, String> {
        let mut namesakes: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for &number in used {
            namesakes.entry(&self.binding(number).name).or_default().push(number);
        }

        let mut spellings: HashMap<usize, String> = HashMap::default();
        for (name, numbers) in namesakes {
            let originals = numbers.iter().filter(|&&each| self.operation(each).is_none()).count();
            for (place, &number) in numbers.iter().enumerate() {
                let source = &self.binding(number).place.source;
                let mut spelling = match self.citation(number) {
                    _ if place >= originals => format!("{name}'"),
                    _ if originals == 1 || source.name == self.derivation.source.name => {
                        name.to_owned()
                    }
                    Some(citation) => format!("{}.{name}", citation.stem),
                    None => format!("{}.{name}", source.stem()),
                };
                while numbers[..place].iter().any(|other| spellings[other] == spelling) {
                    spelling.push('\'');
                }
                spellings.insert(number, spelling);
            }
        }
        spellings
    }

    /// Replaces every key. Of names that would be typeset alike, as `x_1`, `x1` and `x[1]` are, all
    /// but one are left as they were typed.
    pub fn spell(&self, blocks: &mut [Block]) {
        let mut keys: HashSet<String> = HashSet::default();
        each_part(blocks, &mut |name| match name {
            Formula::Name(key) if !keys.contains(key) => drop(keys.insert(key.clone())),
            Formula::Function(key, _) if let Some((_, typed)) = split_key(key) => {
                *key = typed.to_owned()
            }
            _ => {}
        });
        let mut keys = Vec::from_iter(keys.iter().filter_map(|key| Some((split_key(key)?, key))));
        keys.sort_by_key(|&((number, name), _)| {
            (name.contains('['), !name.contains('_'), number, name)
        });
        let spellings = self.spellings(&keys.iter().map(|key| key.0.0).collect());

        let (mut looks, mut verbatim) = (BTreeSet::new(), BTreeSet::new());
        let mut spelt: HashMap<&str, (usize, String)> = HashMap::default();
        for ((number, name), key) in keys {
            let text = spellings[&number].clone() + &name[self.binding(number).name.len()..];
            verbatim.extend(
                (!looks.insert(Formula::name(&text).tex(TexDialect::Web))).then_some(number),
            );
            spelt.insert(key, (number, text));
        }
        each_part(blocks, &mut |name| {
            if let Formula::Name(key) = name
                && let Some((number, text)) = spelt.get(&**key)
            {
                key.clone_from(text);
                if verbatim.contains(number) {
                    *name = Formula::Verbatim(text.clone());
                }
            }
        });
    }
}

pub fn each_part(blocks: &mut [Block], visitor: &mut dyn FnMut(&mut Formula)) {
    for block in blocks {
        match block {
            Block::Equations(all) => all.iter_mut().for_each(|each| each.formula.visit(visitor)),
            Block::Prose(Prose::Paragraph(parts)) | Block::Figure { caption: parts, .. } => {
                for part in parts {
                    if let Inline::Math(formula) = part {
                        formula.visit(visitor);
                    }
                }
            }
            Block::Prose(_) => {}
        }
    }
}

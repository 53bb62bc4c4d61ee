//! Which value a name means. A file sees its own names, then those of the files that it uses, the
//! latest first, and then whatever the file that used it sees. Where several of those have the name,
//! the release that added each decides before their order does.

use super::Comparison;
use super::calls::{Body, Callable};
use crate::algebra::{Quantity, Value, Var, budget};
use crate::base::error::Error;
use crate::base::source::{Place, Source};
use crate::base::wording::quoted_list;
use crate::language::syntax::{Expr, Name};
use foldhash::HashMap;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

/// The release of every name that no `since` statement dates.
pub const FIRST_RELEASE: u16 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

/// The names that a statement looked up, each with the index of the binding that it meant. That of
/// a function ends in `(`, since a value may have the same name.
pub type Reads = Rc<Vec<(String, usize)>>;

#[derive(Debug)]
pub struct Binding {
    /// Its place among all the bindings of the run.
    pub index: usize,
    /// What a `let` or an `export` wrote for it.
    pub definition: Option<(Rc<Expr>, Reads)>,
    /// Those of a function or an export. No name leads to such a binding, which is only for pages.
    pub parameters: Option<Vec<String>>,
    pub name: String,
    pub value: Quantity,
    pub place: Place,
    pub is_read: Cell<bool>,
    /// An export's name stands for its value, until something else takes the name.
    yields: bool,
    /// The release that added the name.
    pub release: u16,
}

impl Binding {
    pub fn new(name: &str, place: Place, value: Quantity) -> Self {
        Self {
            index: 0,
            definition: None,
            parameters: None,
            name: name.to_owned(),
            value,
            place,
            is_read: Cell::new(false),
            yields: false,
            release: FIRST_RELEASE,
        }
    }
}

struct File {
    source: Arc<Source>,
    own: HashMap<String, usize>,
    /// Its functions and its exports.
    callables: BTreeMap<String, Rc<Callable>>,
    assumptions: Vec<Comparison>,
    uses: Vec<FileId>,
    /// The release that the last `since` statement named.
    release: u16,
}

#[derive(Default)]
pub struct Scope {
    files: Vec<File>,
    /// The chain of `use` statements that is being run.
    active: Vec<FileId>,
    bindings: Vec<Binding>,
    /// The newest release of each name that was added after the first.
    newest: HashMap<String, u16>,
    /// For each unsolved unknown, the bindings that hold it.
    open: HashMap<Var, Vec<usize>>,
    pub calls_other_files: Cell<bool>,
    /// Those of the running statement.
    pub reads: RefCell<Reads>,
}

impl Scope {
    fn current(&self) -> &File {
        &self.files[self.active[self.active.len() - 1].0]
    }

    fn current_mut(&mut self) -> &mut File {
        &mut self.files[self.active[self.active.len() - 1].0]
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.current().source
    }

    /// The release of the names that the running file defines now.
    pub fn release(&self) -> u16 {
        self.current().release
    }

    pub fn set_release(&mut self, release: u16) {
        self.current_mut().release = release;
    }

    pub fn active(&self) -> impl ExactSizeIterator<Item = (FileId, &Arc<Source>)> {
        self.active.iter().map(|&file| (file, &self.files[file.0].source))
    }

    pub fn enter(&mut self, source: Arc<Source>) -> FileId {
        let file = FileId(self.files.len());
        self.reuse(file);
        self.files.push(File {
            source,
            own: HashMap::default(),
            callables: BTreeMap::new(),
            assumptions: Vec::new(),
            uses: Vec::new(),
            release: FIRST_RELEASE,
        });
        self.active.push(file);
        file
    }

    /// Brings the names of a file that has run back to the front.
    pub fn reuse(&mut self, file: FileId) {
        if !self.active.is_empty() {
            self.current_mut().uses.retain(|&used| used != file);
            self.current_mut().uses.push(file);
        }
    }

    pub fn leave(&mut self) {
        self.active.pop();
    }

    pub fn get(&self, name: &str) -> Option<&Binding> {
        self.find(name).map(|index| self.binding(index))
    }

    pub fn binding(&self, index: usize) -> &Binding {
        &self.bindings[index]
    }

    /// The index of the binding that a name means.
    pub fn find(&self, name: &str) -> Option<usize> {
        let index = match name.split_once('.') {
            Some((stem, inner)) => self.within(&[self.file_called(stem)?], inner),
            None => self.visible(name),
        };
        index.inspect(|&index| self.note_read(name, index))
    }

    pub fn note_read(&self, name: &str, index: usize) {
        let mut reads = self.reads.borrow_mut();
        if !reads.iter().any(|read| read.1 == index && read.0 == name) {
            Rc::make_mut(&mut reads).push((name.to_owned(), index));
        }
    }

    /// The index that the next binding gets.
    pub fn next_index(&self) -> usize {
        self.bindings.len()
    }

    /// The binding, with what the running statement wrote for it.
    pub fn written(&self, binding: Binding, written: &Rc<Expr>) -> Binding {
        Binding { definition: Some((Rc::clone(written), self.reads.borrow().clone())), ..binding }
    }

    fn file_called(&self, stem: &str) -> Option<FileId> {
        self.files.iter().rposition(|file| file.source.stem() == stem).map(FileId)
    }

    pub fn file(&self) -> FileId {
        self.active[self.active.len() - 1]
    }

    /// A file, and then all that it uses, the latest first.
    fn with_uses(&self, file: FileId) -> impl Iterator<Item = &File> {
        let (mut pending, mut seen) = (vec![file], vec![false; self.files.len()]);
        std::iter::from_fn(move || {
            let FileId(index) = std::iter::from_fn(|| pending.pop())
                .find(|next| !std::mem::replace(&mut seen[next.0], true))?;
            budget::spend(1);
            pending.extend(&self.files[index].uses);
            Some(&self.files[index])
        })
    }

    /// A bare name is a function that the file has or uses, or else an export of its own.
    pub fn callable(&self, name: &str) -> Option<Rc<Callable>> {
        if let Some((stem, inner)) = name.split_once('.') {
            self.calls_other_files.set(true);
            return self
                .with_uses(self.file_called(stem)?)
                .find_map(|file| file.callables.get(inner))
                .cloned();
        }
        let mut used = self.with_uses(self.file()).filter_map(|file| file.callables.get(name));
        let function = || used.find(|callable| matches!(callable.body, Body::Function(_)));
        self.current().callables.get(name).or_else(function).cloned()
    }

    /// A hint for a call that nothing answers, if it seems to be meant for another file.
    pub fn callables_like(&self, name: &str) -> Option<String> {
        let Some((stem, _)) = name.split_once('.') else {
            let file =
                self.with_uses(self.file()).find(|file| file.callables.contains_key(name))?;
            return Some(format!(
                "to call another file's export, write `{}.{name}`",
                file.source.stem()
            ));
        };
        Some(match self.file_called(stem).map(|file| &self.files[file.0].callables) {
            None => format!("put `use {stem}` above, or `use \"{stem}.frusta\"`"),
            Some(own) if own.is_empty() => format!("`{stem}` has no export or function of its own"),
            Some(own) => format!("`{stem}` has {}", quoted_list(own.keys())),
        })
    }

    /// An export never takes the place of a function.
    pub fn define_callable(
        &mut self,
        name: &str,
        callable: Callable,
        parameters: &[Name],
        written: &Rc<Expr>,
    ) -> Result<(), Error> {
        if let Body::Function(_) = callable.body {
            self.require_new(name, &callable.place)?;
        } else if self.current().callables.contains_key(name) {
            return Ok(());
        }
        let binding =
            Binding::new(&format!("{name}("), callable.place.clone(), Value::identity(1).into());
        let parameters = Some(parameters.iter().map(|each| each.text.clone()).collect());
        self.bindings.push(Binding {
            index: callable.binding,
            parameters,
            ..self.written(binding, written)
        });
        self.current_mut().callables.insert(name.to_owned(), Rc::new(callable));
        Ok(())
    }

    pub fn assume(&mut self, assumption: Comparison) {
        self.current_mut().assumptions.push(assumption);
    }

    /// What a file assumes, and the files that it uses.
    pub fn assumptions_in(&self, file: FileId) -> Vec<Comparison> {
        self.with_uses(file).flat_map(|file| &file.assumptions).cloned().collect()
    }

    fn visible(&self, name: &str) -> Option<usize> {
        let own: Option<usize> = self.current().own.get(name).copied();
        own.or_else(|| self.within(&self.active, name))
    }

    pub fn was_read_in(&self, source: &str, name: &str) -> bool {
        let files = self.files.iter().filter(|file| file.source.name == source);
        files.filter_map(|file| file.own.get(name)).any(|&index| self.bindings[index].is_read.get())
    }

    /// Searches the last of `files` and all that it uses, and then the one before.
    ///
    /// A user's file takes the oldest name, so that no release changes what it means. A built-in
    /// takes the newest, so that a user's name cannot stand in for one that a release added.
    fn within(&self, files: &[FileId], name: &str) -> Option<usize> {
        let wanted = match self.newest.get(name) {
            Some(&newest) if self.source().is_built_in => newest,
            _ => FIRST_RELEASE,
        };
        let distance = |binding: usize| self.bindings[binding].release.abs_diff(wanted);

        let (mut pending, mut searched) = (files.to_vec(), vec![false; self.files.len()]);
        let mut best: Option<usize> = None;
        while best.is_none_or(|best| distance(best) > 0)
            && let Some(FileId(index)) = pending.pop()
        {
            if !std::mem::replace(&mut searched[index], true) {
                budget::spend(1);
                let own = self.files[index].own.get(name).copied();
                best = best.into_iter().chain(own).min_by_key(|&binding| distance(binding));
                pending.extend(&self.files[index].uses);
            }
        }
        best
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings.iter().filter(|each| each.parameters.is_none()).map(|each| each.name.as_str())
    }

    pub fn define(&mut self, binding: Binding, unknowns: Vec<Var>) -> Result<(), Error> {
        self.require_new(&binding.name, &binding.place)?;
        self.watch(self.bindings.len(), unknowns);
        self.bind(binding);
        Ok(())
    }

    fn require_new(&self, name: &str, place: &Place) -> Result<(), Error> {
        let place = place.clone();
        if name == "_" || name == "inf" || name.contains('.') {
            return Err(Error::input(format!("`{name}` cannot be defined")).at(place).hint(
                "choose another name; `_`, `inf` and names with a dot have their own meanings",
            ));
        }

        let File { own, callables, .. } = self.current();
        let value =
            own.get(name).map(|&index| &self.bindings[index]).filter(|earlier| !earlier.yields);
        let function =
            callables.get(name).filter(|earlier| matches!(earlier.body, Body::Function(_)));
        if let Some(earlier) = value.map(|each| &each.place).or(function.map(|each| &each.place)) {
            return Err(Error::input(format!("`{name}` is defined twice"))
                .at(place)
                .label(earlier.clone(), "first defined here")
                .hint(format!("a name keeps one meaning in a file; call this one `{name}_2`")));
        }
        Ok(())
    }

    pub fn offer(&mut self, binding: Binding) {
        if self.visible(&binding.name).is_none_or(|index| self.bindings[index].yields) {
            self.bind(Binding { yields: true, ..binding });
        }
    }

    fn bind(&mut self, mut binding: Binding) {
        binding.release = self.release();
        if binding.release > FIRST_RELEASE {
            let newest = self.newest.entry(binding.name.clone()).or_default();
            *newest = binding.release.max(*newest);
        }

        let index = self.bindings.len();
        self.current_mut().own.insert(binding.name.clone(), index);
        self.bindings.push(Binding { index, ..binding });
    }

    fn watch(&mut self, index: usize, unknowns: Vec<Var>) {
        unknowns.into_iter().for_each(|unknown| self.open.entry(unknown).or_default().push(index));
    }

    /// Lets `update` change each binding that holds one of `solved`. It returns the unknowns that
    /// remain.
    pub fn update_open(
        &mut self,
        solved: &[Var],
        mut update: impl FnMut(&mut Binding) -> Result<Vec<Var>, Error>,
    ) -> Result<(), Error> {
        let holders: BTreeSet<usize> =
            solved.iter().filter_map(|unknown| self.open.remove(unknown)).flatten().collect();
        for index in holders {
            let binding: &mut Binding = &mut self.bindings[index];
            let remaining: Vec<Var> =
                update(binding).map_err(|error| error.at(binding.place.clone()))?;
            self.watch(index, remaining);
        }
        Ok(())
    }

    pub fn into_bindings(self) -> Vec<Binding> {
        self.bindings
    }
}

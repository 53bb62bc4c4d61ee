//! `use`: another file, a built-in, or the convention.

use super::Run;
use crate::algebra::budget;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Source;
use crate::language::derivation::scope::{Binding, FileId};
use crate::language::derivation::{Citation, Export, Given, Step, library};
use crate::language::syntax::{Name, corrected};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The same for every route to one file.
fn identity(source: &Source) -> String {
    match &source.path {
        Some(path) => path.canonicalize().unwrap_or_else(|_| path.clone()).display().to_string(),
        None => source.name.clone(),
    }
}

impl Run<'_> {
    /// A file with a title runs once. A part reads the names of its user, so it runs once for each
    /// titled file.
    fn key(&self, source: &Source) -> (String, Option<FileId>) {
        (
            identity(source),
            if library::title(&source.text).is_none() { self.document } else { None },
        )
    }

    pub(super) fn file(&mut self, source: Arc<Source>) -> Result<(), Error> {
        self.source_bytes += source.text.len();
        if self.source_bytes > limits::TOTAL_SOURCE_BYTES {
            return Err(limits::passed(
                format!(
                    "a derivation's files may have {} MiB in all",
                    limits::TOTAL_SOURCE_BYTES >> 20
                ),
                "use fewer files",
            ));
        }

        let statements = library::statements(&source)?;
        self.files.extend(source.path.clone());
        let (key, is_titled, outer) =
            (self.key(&source), library::title(&source.text).is_some(), self.document);
        let file: FileId = self.scope.enter(source);
        self.used.insert(key, file);
        self.document = is_titled.then_some(file).or(outer);
        self.statements(&statements)?;
        self.document = outer;
        self.scope.leave();
        Ok(())
    }

    pub(super) fn use_file(&mut self, path: &Name) -> Result<(), Error> {
        let folder =
            self.scope.source().path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));

        // A file written on Windows should work everywhere.
        let full: PathBuf = folder.join(path.text.replace('\\', "/"));
        if !full.is_file() {
            let stem = path.text.trim_end_matches(".frusta");
            let hint = match library::similar_built_in(stem).filter(|&name| name == stem) {
                Some(_) => corrected(&self.place(path), stem),
                None => "the path is relative to the file that holds the `use`".to_owned(),
            };
            return Err(Error::input(format!("there is no file `{}`", full.display()))
                .at(self.place(path))
                .hint(hint));
        }
        self.import(Source::open(&full)?)
    }

    pub(super) fn use_built_in(&mut self, name: &Name) -> Result<(), Error> {
        if name.text == "convention" {
            return self.use_convention(name);
        }

        let source: Arc<Source> = library::built_in(&name.text).ok_or_else(|| {
            let file = format!("\"{}.frusta\"", name.text.trim_end_matches(".frusta"));
            let hint = corrected(
                &self.place(name),
                library::similar_built_in(&name.text).unwrap_or(&file),
            );
            Error::input(format!("`{}` is not a built-in derivation", name.text))
                .at(self.place(name))
                .hint(hint)
        })?;
        self.import(source)
    }

    fn use_convention(&mut self, name: &Name) -> Result<(), Error> {
        let setting = self.setting.ok_or_else(|| {
            Error::input("a convention cannot read a convention").hint("bind its names with `let`")
        })?;
        if !std::mem::replace(&mut self.uses_convention, true) {
            self.steps.push(Step::Convention);
        }

        budget::spend(1_000);
        let place = self.place(name);
        self.scope.enter(Source::new("convention", ""));
        for Given { name, value, release } in setting.bindings() {
            self.scope.set_release(release);
            let binding = Binding::new(name, place.clone(), value.into());
            self.scope.define(binding, Vec::new())?;
        }
        self.scope.leave();
        Ok(())
    }

    /// A file with a title is cited. One without is a part, and its steps are shown.
    fn import(&mut self, source: Arc<Source>) -> Result<(), Error> {
        // Reading a file again is work, even if it does not run again.
        budget::spend(200 + source.text.len() / 16);
        let key: (String, Option<FileId>) = self.key(&source);
        let cycle: Vec<&str> = self
            .scope
            .active()
            .skip_while(|file| identity(file.1) != key.0)
            .map(|file| file.1.name.as_str())
            .collect();
        if !cycle.is_empty() {
            return Err(Error::input(format!(
                "`use` goes round in a cycle: {} -> {}",
                cycle.join(" -> "),
                cycle[0]
            ))
            .hint("move what the files share into one that uses neither"));
        }

        if let Some(&earlier) = self.used.get(&key) {
            self.scope.reuse(earlier);
            return Ok(());
        }

        if self.scope.active().len() > limits::USE_DEPTH {
            return Err(limits::passed(
                format!("`use` may be nested {} deep", limits::USE_DEPTH),
                "use the files side by side, from one file",
            ));
        }

        let title: Option<String> = library::title(&source.text).map(str::to_owned);
        let was_quiet = self.quiet;
        let own: (Vec<Export>, HashSet<String>) =
            (std::mem::take(&mut self.exports), std::mem::take(&mut self.export_names));
        let (first_step, first_assumption) = (self.steps.len(), self.assumptions.len());
        let (stem, first_binding) = (source.stem(), self.scope.next_index());
        self.quiet |= title.is_some();
        self.file(source)?;
        self.quiet = was_quiet;
        let theirs: Vec<Export> = std::mem::replace(&mut self.exports, own.0);
        self.export_names = own.1;

        if !theirs.is_empty() {
            self.steps
                .extract_if(first_step.., |step| matches!(step, Step::Export(_)))
                .for_each(drop);
            self.inherited = theirs;
        }

        if let Some(title) = title {
            let bindings = first_binding..self.scope.next_index();
            let assumptions = first_assumption..self.assumptions.len();
            self.record(Step::BuildsOn(Citation { title, stem, bindings, assumptions }));
        }
        Ok(())
    }
}

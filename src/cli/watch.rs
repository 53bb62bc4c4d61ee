//! `build --watch`. It looks at the few files that a build read, which works alike on every system.

use super::{Answer, terminal};
use crate::base::error::{Error, Severity};
use crate::project::Report;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const POLL: Duration = Duration::from_millis(100);

/// `None` for a file that is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub fn watch(
    manifest: &Path,
    build: impl Fn(&mut Report) -> Result<Answer, Error>,
) -> Result<Answer, Error> {
    let mut files: BTreeSet<PathBuf> = [manifest.to_owned()].into();
    let mut last_error = String::new();
    loop {
        // A file that is saved during the build must count as changed.
        let mut stamps: BTreeMap<PathBuf, Stamp> =
            files.iter().map(|file| (file.clone(), stamp(file))).collect();
        let mut report = Report::default();
        let outcome = build(&mut report);
        files.extend(report.inputs().iter().cloned());

        let mut folders: Vec<PathBuf> = Vec::new();
        match outcome {
            Ok(answer) => {
                terminal::print(&answer.text)?;
                last_error.clear();
            }
            Err(error) => {
                // What is missing may yet be made beside the files that name it.
                files.extend(error.files());
                folders.extend(
                    files.iter().filter_map(|file| Some(Path::new(".").join(file.parent()?))),
                );
                if std::mem::replace(&mut last_error, error.to_string()) != last_error {
                    terminal::report(&error, Severity::Error);
                }
            }
        }

        for path in files.iter().cloned().chain(folders) {
            stamps.entry(path).or_insert_with_key(|path| stamp(path));
        }

        while stamps.iter().all(|(path, seen)| stamp(path) == *seen) {
            std::thread::sleep(POLL);
        }
        // An editor may save in several steps.
        std::thread::sleep(POLL);
    }
}

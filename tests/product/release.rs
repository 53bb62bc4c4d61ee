//! What a release promised still holds.
//!
//! Each folder of `tests/release` has files that a release read, `calls.txt` with one command on
//! each line, and `facts.txt`: what the release's own binary said of those files and commands. Every
//! such fact must be true of this binary too. The facts are exit codes, flags, JSON keys, signatures
//! and values. Wording and the bodies of functions are not promised.
//!
//! To record a new release, make its folder, with files and calls for what the release added. Then
//! run this test with `FRUSTA_RELEASE` naming that release's binary.

use crate::support::*;
use serde_json::Value as Json;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

struct Observer<'a> {
    binary: &'a str,
    folder: Folder,
    facts: BTreeSet<String>,
}

impl Observer<'_> {
    fn run(&mut self, arguments: &str) -> Run {
        let run = self.folder.run(self.binary, arguments);
        self.facts.insert(format!("{arguments}: exit {}", run.code));
        run
    }

    fn note(&mut self, subject: &str, facts: impl IntoIterator<Item = String>) {
        self.facts.extend(facts.into_iter().map(|fact| format!("{subject}: {fact}")));
    }

    fn file(&mut self, name: &str) {
        let report = self.run(&format!("derive {name} --emit json")).json();
        let exports = report["exports"].as_object().unwrap().iter();
        self.note(
            name,
            exports.map(|(name, export)| format!("exports {name}{}", export["params"])),
        );
        let solved = report["solutions"].as_object().unwrap().keys();
        self.note(name, solved.map(|unknown| format!("solves for {unknown}")));
    }

    fn call(&mut self, arguments: &str) {
        let out = self.run(arguments).out;
        let (command, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        if rest == "-h" {
            self.note(command, flags(&out));
        } else if command == "build" {
            let written = out.lines().filter(|line| line.starts_with("wrote"));
            self.note(command, written.filter(|line| !line.ends_with(".otf")).map(String::from));
        } else if ["--json", "--emit json", "--emit samples"].iter().any(|ask| rest.contains(ask)) {
            let report: Json = serde_json::from_str(&out).unwrap_or_default();
            self.note(command, keys(&report, ""));
            if command == "eval" && report["rows"].is_array() {
                self.note(arguments, [values(&report["rows"])]);
            }
        } else if let Some((source, style)) = rest.split_once(" --emit ") {
            self.note(&format!("{source} as {style}"), signatures(&out));
        }
    }
}

/// Entries to single precision, so that a change in the last bit of a double is no break.
fn values(rows: &Json) -> String {
    format!("{:?}", Vec::from_iter(numbers(rows).into_iter().map(|entry| entry as f32 + 0.0)))
}

/// Each flag in a help text, alone and with each of its values.
fn flags(help: &str) -> Vec<String> {
    let options = help.split("Examples:").next().unwrap().replace("\n          ", " ");
    let mut found = Vec::new();
    for line in options.lines().filter(|line| line.trim_start().starts_with('-')) {
        let words = line.split([' ', ',']).filter(|word| !word.is_empty());
        let names: Vec<&str> = words.take_while(|word| word.starts_with('-')).collect();
        let values = line.split_once("values:").map_or("", |split| split.1).split([',', ']', ' ']);
        found.extend(
            values.filter(|value| !value.is_empty()).map(|value| format!("{} {value}", names[0])),
        );
        found.extend(names.into_iter().map(String::from));
    }
    found
}

/// The path to each value, and its type.
fn keys(json: &Json, path: &str) -> Vec<String> {
    let kind = match json {
        Json::Object(fields) => {
            return fields
                .iter()
                .flat_map(|(key, value)| keys(value, &format!("{path}.{key}")))
                .collect();
        }
        Json::Array(items) => {
            let inner = items.iter().flat_map(|item| keys(item, &format!("{path}[]")));
            return inner.chain([format!("{path} list")]).collect();
        }
        Json::String(_) => "string",
        Json::Number(_) => "number",
        Json::Bool(_) => "boolean",
        Json::Null => "null",
    };
    vec![format!("{path} {kind}")]
}

/// What starts in the first column and opens a public function, on one line.
fn signatures(code: &str) -> Vec<String> {
    let is_private = |line: &str| {
        ["def _", "function ", "const ", "type "].iter().any(|start| line.starts_with(start))
    };
    let mut lines = code.lines();
    let mut found = Vec::new();
    while let Some(line) = lines.find(|line| {
        line.starts_with(char::is_alphabetic) && line.contains('(') && !is_private(line)
    }) {
        let mut whole = line.to_owned();
        while !whole.ends_with(['{', ':']) {
            whole += lines.next().unwrap().trim();
        }

        // A precision qualifier changes no call, and each `Filled<Out>` is an `Out`.
        let whole = whole.replace("Filled<Out>", "Out");
        let whole = whole.replace("highp ", "").replace(", ", ",").replace(",)", ")");
        let whole = without_default(whole.trim_end_matches([' ', '{', ':']));
        found.push(if whole.contains("niforms") { without_counts(&whole) } else { whole });
    }
    found
}

/// That the last argument may be left out is promised, and how its default is spelt is not.
fn without_default(signature: &str) -> String {
    match (signature.rsplit_once(" = "), signature.rsplit_once(')')) {
        (Some((before, _)), Some((_, result))) => format!("{before} = ...){result}"),
        _ => signature.to_owned(),
    }
}

/// How many uniforms a function has is promised only within one version.
fn without_counts(signature: &str) -> String {
    let pieces = signature.split_inclusive(|c: char| !c.is_alphanumeric());
    pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit())).collect()
}

fn facts(release: &Path, binary: &str) -> BTreeSet<String> {
    let mut observer = Observer { binary, folder: Folder::new(), facts: BTreeSet::new() };
    let names: Vec<String> = files_in(release)
        .iter()
        .map(|path| path.file_name().unwrap().display().to_string())
        .collect();
    for name in &names {
        observer.folder.write(name, fs::read(release.join(name)).unwrap());
    }

    names.iter().filter(|name| name.ends_with(".frusta")).for_each(|name| observer.file(name));
    let calls = observer.folder.read("calls.txt");
    calls.lines().filter(|line| !line.is_empty()).for_each(|arguments| observer.call(arguments));
    observer.facts
}

#[test]
fn each_fact_of_each_release_still_holds() {
    for release in files_in(&repository("tests/release")) {
        let record = release.join("facts.txt");
        if let (Ok(binary), false) = (std::env::var("FRUSTA_RELEASE"), record.exists()) {
            fs::write(&record, Vec::from_iter(facts(&release, &binary)).join("\n") + "\n").unwrap();
        }

        let (promised, now) = (fs::read_to_string(record).unwrap(), facts(&release, FRUSTA));
        let broken: Vec<&str> = promised.lines().filter(|fact| !now.contains(*fact)).collect();
        assert!(promised.lines().count() > 500 && broken.is_empty(), "{}", broken.join("\n"));
    }
}

#[test]
fn the_library_keeps_its_signatures() {
    use frusta::{Build, Derive, Error, Report};
    use std::path::PathBuf;

    fn is_an_error<E: std::error::Error + Clone + Send + Sync + 'static>() {}
    is_an_error::<Error>();
    type Action = fn(&Build) -> Result<Report, Error>;
    let _: [Action; 2] = [Build::write, Build::check];
    let lists: [fn(&Report) -> &[PathBuf]; 2] = [Report::changed, Report::inputs];

    let report = Report::default();
    assert!(
        lists.iter().all(|list| list(&report).is_empty()) && report.warnings().next().is_none()
    );
    assert!(Build::new("missing.toml").out_dir("out").clone().check().is_err());

    let sources =
        [Derive::built_in("frustum"), Derive::file("a.frusta"), Derive::text("a", "param x")];
    let emit: fn(&Derive, &str) -> Result<String, Error> = Derive::emit;
    let works = |source: Derive| emit(&source.option("name", "a").flag("precise"), "text").is_ok();
    assert_eq!(sources.map(works), [true, false, true]);
}

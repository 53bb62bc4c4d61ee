//! What a release promised still holds.
//!
//! Each folder of `tests/release` has files that a release read, and `facts.txt`: what its own
//! binary said of them, and of its commands. Every such fact must be true of this binary too. To
//! record a new release, make its folder and run this test with `FRUSTA_RELEASE` naming that
//! release's binary.

use crate::rust_code::AWKWARD;
use crate::support::*;
use serde_json::Value as Json;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const COMMANDS: [&str; 9] =
    ["derive", "verify", "eval", "audit", "identify", "precision", "build", "list", "completions"];

const REPORTS: [&str; 12] = [
    "derive frustum --api vulkan --emit json",
    "derive manual_language_1.frusta --emit json",
    "derive pivot.frusta --emit json",
    "verify opengl_factored --samples 5 --json",
    "verify manual_language_3.frusta --samples 5 --json",
    "eval perspective fov=60deg aspect=16/9 near=0.1 far=100 --point 1,0.5,-4 --viewport \
     640x480 --json",
    "audit manual_audit_1.frusta --against perspective --api vulkan --reverse-z --json",
    "audit perspective.frusta --against perspective --json",
    "identify matrix.txt --json",
    "identify singular.txt --json",
    "precision perspective near=0.1 far=1e9 --json",
    "derive missing.frusta --emit json",
];

const STYLES: [&str; 11] = [
    "rust --precise",
    "rust --scalar f64 --flavor glam",
    "rust --flavor glam",
    "rust --flavor nalgebra",
    "rust --infinite-far",
    "c",
    "c --scalar f64 --name own",
    "python",
    "glsl",
    "wgsl",
    "hlsl",
];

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

    fn code(&mut self, source: &str, style: &str) {
        let code = self.run(&format!("derive {source} --emit {style}")).out;
        self.note(&format!("{source} as {style}"), signatures(&code));
    }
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
        Json::Array(items) if !items.is_empty() => {
            return items.iter().flat_map(|item| keys(item, &format!("{path}[]"))).collect();
        }
        Json::Array(_) => "list",
        Json::String(_) => "string",
        Json::Number(_) => "number",
        Json::Bool(_) => "boolean",
        Json::Null => "null",
    };
    vec![format!("{path} {kind}")]
}

/// What starts in the first column and opens a function, on one line.
fn signatures(code: &str) -> Vec<String> {
    let mut lines = code.lines();
    let mut found = Vec::new();
    while let Some(line) =
        lines.find(|line| line.starts_with(char::is_alphabetic) && line.contains('('))
    {
        let mut whole = line.to_owned();
        while !whole.ends_with(['{', ':']) {
            whole += lines.next().unwrap().trim();
        }
        found.push(
            whole
                // A precision qualifier changes no call.
                .replace("highp ", "")
                .replace(", ", ",")
                .replace(",)", ")")
                .trim_end_matches([' ', '{', ':'])
                .to_owned(),
        );
    }

    found
}

fn facts(release: &Path, binary: &str) -> BTreeSet<String> {
    let mut observer = Observer {
        binary,
        folder: Folder::with("awkward.frusta", AWKWARD),
        facts: BTreeSet::new(),
    };
    let names: Vec<String> = files_in(release)
        .iter()
        .map(|path| path.file_name().unwrap().display().to_string())
        .collect();
    names
        .iter()
        .for_each(|name| observer.folder.write(name, fs::read(release.join(name)).unwrap()));

    names.iter().filter(|name| name.ends_with(".frusta")).for_each(|name| observer.file(name));
    let written = observer.run("build").out;
    observer.note(
        "build",
        written
            .lines()
            .filter(|line| line.starts_with("wrote") && !line.ends_with(".otf"))
            .map(String::from),
    );

    observer.run("build --check");

    for command in COMMANDS {
        let help = observer.run(&format!("{command} -h")).out;
        observer.note(command, flags(&help));
    }

    for arguments in REPORTS {
        let report = serde_json::from_str(&observer.run(arguments).out).unwrap_or_default();
        observer.note(arguments.split(' ').next().unwrap(), keys(&report, ""));
    }

    FAMILIES.into_iter().chain(TUTORIALS).for_each(|source| observer.code(source, "rust"));
    for style in STYLES {
        ["perspective", "awkward.frusta"]
            .into_iter()
            .for_each(|source| observer.code(source, style));
    }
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
    use frusta::{Build, Error, Report};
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
}

//! Imports run one way: a folder of `src` names only itself and those before it.

use crate::support::*;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 11] = [
    "base", "algebra", "language", "camera", "kernel", "target", "document", "tools", "project",
    "cli", "fuzz",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let all = files_in(folder)
        .into_iter()
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// What a file imports that it may not. `depth` counts the modules from the crate's root to the
/// file.
fn faults(code: &str, layer: usize, depth: usize) -> Vec<String> {
    let first_word =
        |rest: &str| rest.split(|c: char| !c.is_alphanumeric()).next().unwrap().to_owned();
    let mut named: Vec<String> = code.split("crate::").skip(1).map(first_word).collect();
    for (list, _) in code.split("crate::{").skip(1).filter_map(|rest| rest.split_once('}')) {
        named.extend(list.split(',').map(|each| first_word(each.trim())));
    }
    named.retain(|word| !word.is_empty());
    named.extend(
        code.split(&"super::".repeat(depth))
            .skip(1)
            .map(first_word)
            .filter(|word| LAYERS.contains(&&**word)),
    );

    named.retain(|word| !LAYERS[..=layer].contains(&&**word));

    let outside = [("clap", "cli"), ("ash", "target"), ("katex", "document")];
    let names =
        |name: &str| code.contains(&format!(" {name}::")) || code.contains(&format!("({name}::"));
    named.extend(
        outside
            .iter()
            .filter(|(name, home)| *home != LAYERS[layer] && names(name))
            .map(|each| each.0.to_owned()),
    );
    named
}

#[test]
fn each_folder_imports_only_from_those_before_it() {
    let root = repository("src");
    for path in sources(&root).into_iter().filter(|path| path.parent() != Some(&root)) {
        let parts: Vec<&str> =
            path.strip_prefix(&root).unwrap().iter().map(|part| part.to_str().unwrap()).collect();
        let layer =
            LAYERS.iter().position(|layer| *layer == parts[0]).expect("each folder is a layer");
        let depth = parts.len() - usize::from(path.ends_with("mod.rs"));
        assert_eq!(
            faults(&std::fs::read_to_string(&path).unwrap(), layer, depth),
            [""; 0],
            "{}",
            path.display()
        );
    }
}

#[test]
fn each_way_round_is_seen() {
    for code in [
        "use crate::kernel::Op;",
        "use crate::{base, cli};",
        "super::super::camera::convention()",
        "use clap::Args;",
    ] {
        assert_eq!(faults(code, 2, 2).len(), 1, "{code}");
    }
}

#[test]
fn the_checker_shares_nothing_with_the_search() {
    for path in sources(&repository("src/algebra/proof")) {
        let code = std::fs::read_to_string(&path).unwrap();
        assert!(!code.contains("search::") && !code.contains("Domain"), "{}", path.display());
    }
}

#[test]
fn no_test_stands_in_src_where_it_would_never_run() {
    for path in sources(&repository("src")) {
        let code = std::fs::read_to_string(&path).unwrap();
        assert!(!code.contains("#[test]"), "move the tests of {} to `internals`", path.display());
    }
}

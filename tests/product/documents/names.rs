//! A page defines every name that it uses, and no two things on it look alike.

use crate::support::*;
use frusta::internals::camera::{self, Flags};
use frusta::internals::document::{self, Block, Tag};
use frusta::internals::language::derivation::{self, library};
use frusta::internals::language::formula::{Connective, EQUALS, Formula};
use frusta::internals::language::prose::{Inline, Prose};
use serde_json::json;
use std::collections::BTreeSet;
use std::path::Path;

/// The sentences that introduce the names which stand alone in them.
const INTRODUCTIONS: [&str; 5] =
    ["We are given", "The variable", "The unknown", "In symbols", "This draws on"];

/// The names of the language itself.
const OWN: [&str; 3] = ["pi", "inf", "_"];

fn name(formula: &Formula) -> Option<String> {
    match formula {
        Formula::Name(text) | Formula::Verbatim(text) => text.split('[').next().map(str::to_owned),
        Formula::Function(text, _) => Some(format!("{text}()")),
        _ => None,
    }
}

fn names_in(formula: &Formula) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    formula.clone().visit(&mut |part| names.extend(name(part)));
    names
}

/// The names that stand before `=` or after `|->`. One entry does not define a matrix.
fn defined_by(formula: &Formula) -> Vec<String> {
    let Formula::Chain(first, rest) = formula else { return name(formula).into_iter().collect() };
    let lefts = [&**first].into_iter().chain(rest.iter().map(|side| &side.1));
    let defined = lefts.zip(rest).filter_map(|(left, (connective, right))| match *connective {
        EQUALS | Connective::Approximates if matches!(left, Formula::Name(text) if text.contains('[')) => None,
 EQUALS | Connective::Approximates => name(left),
        Connective::Maps => name(right),
        _ => None,
    });
    defined.collect()
}

fn undefined_names(source: &str, flags: &serde_json::Value) -> BTreeSet<String> {
    let flags: Flags = serde_json::from_value(flags.clone()).unwrap();
    let source = library::locate(source, Path::new("")).unwrap();
    let derivation = derivation::derive(source, &camera::convention(&flags).unwrap()).unwrap();
    let functions = derivation.bindings.iter().filter_map(|each| each.parameters.as_ref());
    let parameters = Vec::from_iter(functions.map(|names| BTreeSet::from_iter(names.clone())));
    let is_export = |name: &str| derivation.exports.iter().any(|each| each.name == name);

    let (mut used, mut defined) = (BTreeSet::new(), BTreeSet::from(OWN.map(str::to_owned)));
    for block in document::compose(&derivation).unwrap().blocks {
        match block {
            Block::Equations(equations) => {
                for equation in equations {
                    let mut names = names_in(&equation.formula);
                    if let Formula::Chain(first, _) = &equation.formula
                        && let Formula::Function(function, _) = &**first
                        && !is_export(function)
                        && !function.contains('.')
                    {
                        let mut local = names_in(first);
                        local.remove(&format!("{function}()"));
                        names.retain(|name| !parameters.contains(&local) || !local.contains(name));
                    }
                    used.extend(names);
                    if matches!(equation.tag, Tag::None) {
                        defined.extend(defined_by(&equation.formula));
                    }
                }
            }
            Block::Prose(Prose::Paragraph(parts)) | Block::Figure { caption: parts, .. } => {
                let mut introduces = false;
                for part in parts {
                    match part {
                        Inline::Text(text) if text.starts_with(char::is_uppercase) => {
                            introduces = INTRODUCTIONS.iter().any(|each| text.starts_with(each));
                        }
                        Inline::Math(formula) => {
                            used.extend(names_in(&formula));
                            defined.extend(defined_by(&formula).into_iter().filter(|_| introduces));
                        }
                        _ => {}
                    }
                }
            }
            Block::Prose(_) => {}
        }
    }
    &used - &defined
}

#[test]
fn a_page_defines_every_name_that_it_uses() {
    let examples = std::fs::read_dir(repository("docs/examples")).into_iter().flatten();
    let examples = examples.map(|entry| entry.unwrap().path().display().to_string());
    let built_ins = library::derivations().map(|each| each.name.to_owned());
    for source in built_ins.chain(examples.filter(|path| path.ends_with(".frusta"))) {
        // A box has no infinite form, and an example may hold one.
        let is_infinite = source != "orthographic" && !source.ends_with(".frusta");
        for flags in [
            json!({}),
            json!({"api": "vulkan", "reverse-z": true}),
            json!({"api": "d3d", "reverse-z": true, "infinite-far": is_infinite}),
        ] {
            assert_eq!(undefined_names(&source, &flags), BTreeSet::new(), "{source} {flags}");
        }
    }
}

#[test]
fn so_does_a_page_that_builds_on_others() {
    for text in [
        "use perspective",
        "use off_axis\nparam p[3]\nexport at(L, R, U, p, n, f) = subst(P, e = p + L)",
        "use look_at\nuse perspective\nparam p[3], d[3]\n\
         let face(top) = perspective.matrix(1, 1, n, f)*look_at.matrix(p, p + d, top)\n\
         export upright(p, d, n, f) = face((0, 1, 0))",
    ] {
        let path = Folder::with("a.frusta", text);
        let undefined = undefined_names(path.path("a.frusta").to_str().unwrap(), &json!({}));
        assert_eq!(undefined, BTreeSet::new(), "{text}");
    }
}

#[test]
fn a_citation_gives_what_the_page_takes_and_the_assumptions_on_that() {
    let folder = Folder::with("a.frusta", "use perspective\nexport depth(n, f) = P[2, 2]");
    let page = folder.frusta("derive a.frusta").exits(0);
    page.says("theta (fov_y)").says("0 < n < f").says("P = [").never_says("l < r");
}

#[test]
fn a_name_that_the_page_has_taken_over_gets_that_of_its_file() {
    let folder =
        Folder::with("a.frusta", "use perspective\nlet f = 2\nexport A(n) = f*n\nshow P[2, 2]");
    let page = folder.frusta("derive a.frusta").exits(0);
    page.says("f = 2").says("perspective.f (far)").says("(perspective.f + n)/(perspective.f - n)");
}

#[test]
fn names_that_would_be_typeset_alike_are_set_as_typed() {
    let folder = Folder::with("a.frusta", "param x1, x_1, y1, x[2]\nlet d = x[1] - x1 + x_1*y1");
    let page = folder.frusta("derive a.frusta --emit latex").exits(0);
    page.says(r"\mathtt{x[1]}-\mathtt{x1}+x_{1}y_{1}");
}

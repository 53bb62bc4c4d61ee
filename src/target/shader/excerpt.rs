//! Cuts from a whole shader the declarations that one call needs.
//!
//! Its inputs, outputs and entry point belong to another stage, and would not compile in a compute
//! shader. What is left out becomes blank lines, so that the compiler's line numbers still hold.

use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Source;
use crate::target::run::{Request, identifiers, names};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The code, and the uniforms in it, which have become variables.
pub fn excerpt(request: &Request<'_>) -> Result<(String, Vec<String>), Error> {
    let (mut folders, mut defines): (Vec<PathBuf>, String) = Default::default();
    let mut options = request.compiler_arguments.iter();
    while let Some(option) = options.next() {
        let (flag, joined) = option.split_at_checked(2).unwrap_or((option, ""));
        match (
            flag,
            if joined.is_empty() { options.next().map(String::as_str) } else { Some(joined) },
        ) {
            ("-I", Some(folder)) => folders.push(folder.into()),
            ("-D", Some(definition)) => {
                let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
                defines += &format!("#define {name} {value}\n#line 1\n");
            }
            _ => {
                return Err(Error::input(format!("a shader cannot take `{option}`"))
                    .hint("give only `-I FOLDER` and `-D NAME=VALUE`"));
            }
        }
    }

    let text: String = with_includes(&request.file, &folders, &mut HashSet::new())?;
    let items: Vec<&str> = items(&text);
    let kept: Vec<bool> = needed(&items, request.call);

    let (mut code, mut uniforms): (String, Vec<String>) = (defines, Vec::new());
    for (item, is_kept) in items.into_iter().zip(kept) {
        let blank = |text: &str| "\n".repeat(text.matches('\n').count());
        match item.split_once("uniform ") {
            _ if !is_kept => code += &blank(item),
            Some((before, declaration)) if !item.contains(['{', '#']) => {
                uniforms.extend(declared(declaration).into_iter().map(String::from));
                code += &(blank(before) + declaration);
            }
            _ => code += item,
        }
    }
    Ok((code, uniforms))
}

/// Each file is included once, and without its comments.
fn with_includes(
    file: &Path,
    folders: &[PathBuf],
    seen: &mut HashSet<PathBuf>,
) -> Result<String, Error> {
    if !seen.insert(file.canonicalize().unwrap_or_else(|_| file.to_owned())) {
        return Ok(String::new());
    }

    if seen.len() > limits::INCLUDES {
        return Err(limits::passed(
            format!("a shader may include {} files", limits::INCLUDES),
            "audit the file that holds the function",
        ));
    }

    let mut whole = String::new();
    for (index, line) in without_comments(&Source::open(file)?.text).lines().enumerate() {
        match line.trim_start().strip_prefix('#').map(str::trim_start) {
            Some(directive) if let Some(quoted) = directive.strip_prefix("include") => {
                let name = quoted.trim().trim_matches(['"', '<', '>']);
                let places = file.parent().into_iter().chain(folders.iter().map(PathBuf::as_path));
                let Some(found) =
                    places.map(|folder| folder.join(name)).find(|path| path.is_file())
                else {
                    return Err(Error::input(format!(
                        "`{}` includes `{name}`, which is not beside it",
                        file.display()
                    ))
                    .hint("name its folder after the call: `-- -I FOLDER`"));
                };
                whole += &format!("{}#line {}", with_includes(&found, folders, seen)?, index + 2);
            }
            Some(directive)
                if ["version", "extension", "pragma"]
                    .iter()
                    .any(|word| directive.starts_with(word)) => {}
            _ => whole += line,
        }

        whole.push('\n');
    }

    Ok(whole)
}

fn without_comments(mut rest: &str) -> String {
    let mut code = String::new();
    while let Some(start) = rest
        .match_indices('/')
        .map(|each| each.0)
        .find(|&at| rest[at + 1..].starts_with(['/', '*']))
    {
        let (before, comment) = rest.split_at(start);
        let length: Option<usize> = if comment.starts_with("//") {
            comment.find('\n')
        } else {
            comment[2..].find("*/").map(|at| at + 4)
        };
        let (comment, after) = comment.split_at(length.unwrap_or(comment.len()));
        code += &format!("{before} {}", "\n".repeat(comment.matches('\n').count()));
        rest = after;
    }

    code + rest
}

/// The directives, and each declaration at the top level.
fn items(text: &str) -> Vec<&str> {
    let (mut items, mut start, mut depth): (Vec<&str>, usize, i32) = (Vec::new(), 0, 0);
    // A struct or a block goes on to its semicolon.
    let is_function = |head: &str| {
        head.contains(')') && !["struct", "uniform", "buffer"].iter().any(|word| names(head, word))
    };

    let mut first: Option<char> = None;
    for (at, character) in text.char_indices() {
        if !character.is_whitespace() {
            first.get_or_insert(character);
        }

        let ends = match character {
            _ if first == Some('#') => character == '\n' && !text[..at].ends_with('\\'),
            '{' => {
                depth += 1;
                false
            }
            '}' => {
                depth -= 1;
                let (head, after) =
                    (text[start..at].split('{').next().unwrap_or(""), text[at + 1..].trim_start());
                let names_an_instance =
                    names(head, "uniform") || names(head, "buffer") || head.contains('=');
                depth == 0 && !after.starts_with(';') && (is_function(head) || !names_an_instance)
            }
            ';' => depth == 0,
            _ => false,
        };

        if ends {
            items.push(&text[start..=at]);
            (start, first) = (at + 1, None);
        }
    }

    items.push(&text[start..]);
    items
}

/// The names that a declaration gives: each last word before a bracket, a colon, an `=` or its end.
fn declared(item: &str) -> Vec<&str> {
    let (mut found, mut depth, mut start): (Vec<&str>, i32, usize) = (Vec::new(), 0, 0);
    let mut in_value = false;
    for (at, character) in item.char_indices() {
        if depth == 0 && !in_value && "([{:=,;".contains(character) {
            found.extend(identifiers(&item[start..at]).last());
        }
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => (depth, start) = (depth - 1, at + 1),
            '=' | ':' | ',' if depth == 0 => in_value = character != ',',
            _ => {}
        }
    }

    // An attribute, or the type that a function returns, may stand last too.
    found.retain(|name| !["layout", "location", "builtin", "group", "binding"].contains(name));
    found
}

fn needed(items: &[&str], call: &str) -> Vec<bool> {
    let is_directive = |item: &&str| item.trim_start().starts_with('#');
    let mut kept: Vec<bool> = items.iter().map(is_directive).collect();
    let gives: Vec<Vec<&str>> = items
        .iter()
        .map(|item| {
            if is_directive(item) {
                identifiers(item).skip(1).take(1).collect()
            } else {
                declared(item)
            }
        })
        .collect();

    let (mut pending, mut seen): (Vec<&str>, HashSet<&str>) =
        (identifiers(call).collect(), HashSet::new());
    while let Some(name) = pending.pop() {
        if !seen.insert(name) {
            continue;
        }
        for index in (0..items.len()).filter(|&index| gives[index].contains(&name)) {
            kept[index] = true;
            // A parameter or a local may hide a declaration of the same name.
            let own: Vec<&str> = locals(items[index]);
            pending.extend(identifiers(items[index]).filter(|used| !own.contains(used)));
        }
    }
    kept
}

/// The names inside a function that follow a float type or `let`, or come before a colon.
fn locals(item: &str) -> Vec<&str> {
    let Some((_, inside)) = item.split_once('(') else { return Vec::new() };
    let pieces = inside
        .split([',', ';', '(', ')', '{', '='])
        .map(|piece| Vec::from_iter(piece.split_whitespace()));
    let declares = |word: &str| {
        ["float", "vec", "mat", "half", "let", "var"].iter().any(|stem| word.starts_with(stem))
    };
    pieces
        .filter_map(|words| match words[..] {
            [.., name, _] if name.ends_with(':') => Some(name.trim_end_matches(':')),
            [.., kind, name] if declares(kind) => Some(name),
            _ => None,
        })
        .collect()
}

//! Finds the matrices in whatever a program printed around them.

mod number;
mod rows;
mod tokens;

pub use number::Number;

use super::intrinsics::Intrinsics;
use crate::base::error::Error;
use crate::base::source::Source;
use crate::base::wording::count;
use std::sync::Arc;
use tokens::{Token, tokens};

pub const ENTRIES: usize = 16;

/// Each has 16 numbers, or the 9 of a calibration. They come in the order of the text.
pub fn read(source: &Arc<Source>) -> Result<Vec<Vec<Number>>, Error> {
    let plain: Vec<Token> = tokens(&source.text, '.');
    let mut found: Vec<Vec<Number>> = find(&plain);
    if found.is_empty() {
        found = find(&tokens(&source.text, ','));
    }

    let gap: Option<Number> = found.iter().flatten().find(|number| number.is_missing).cloned();
    found.retain(|numbers| numbers.iter().all(|number| !number.is_missing));
    match gap {
        _ if !found.is_empty() => Ok(found),
        Some(gap) => {
            Err(Error::input("an entry of the matrix is missing").at(source.at(&gap.span)).hint(
                "JSON writes NaN and infinity as null; they come of equal bounds, a zero \
                 aspect or an infinite far",
            ))
        }
        None => Err(none_found(&plain, source)),
    }
}

fn none_found(tokens: &[Token], source: &Arc<Source>) -> Error {
    let numbers = tokens.iter().filter_map(|token| match token {
        Token::Number(number) => Some(number.span.clone()),
        _ => None,
    });
    let spans = Vec::from_iter(numbers);
    let message = match spans.len() {
        fewer @ ..ENTRIES => {
            format!("found {}, and a 4x4 matrix has {ENTRIES}", count(fewer, "number"))
        }
        more => format!("found {more} numbers, but no {ENTRIES} that stand together as a matrix"),
    };
    Error::input(message)
        .label(source.at(spans.last().unwrap_or(&(0..0))), "the numbers end here")
        .hint("paste a whole 4x4 matrix, or a 3x3 K, as numbers; for a formula, use `frusta audit`")
}

fn find(tokens: &[Token]) -> Vec<Vec<Number>> {
    let mut rest = tokens.to_vec();
    let mut found: Vec<Vec<Number>> = take_bracketed(&mut rest);
    found.extend(rows::find(&rest));
    found.sort_by_key(|numbers| numbers[0].span.start);
    found
}

/// These numbers as a matrix, if they are one.
fn as_matrix(numbers: &[Number]) -> Option<Vec<Number>> {
    match numbers.len() {
        ENTRIES => {
            // JSON may list a typed array's keys as text sorts: 0, 1, 10, 11.
            let at = |index: usize| {
                numbers.iter().find(|number| number.index == Some(index as f64)).cloned()
            };
            Some((0..ENTRIES).map(at).collect::<Option<_>>().unwrap_or_else(|| numbers.to_vec()))
        }
        // A debugger shows each of GLM's components under its three names.
        48 if numbers.chunks(3).all(|same| same[0].value == same[2].value) => {
            Some(numbers.iter().step_by(3).cloned().collect())
        }
        9 => Intrinsics::of_calibration(numbers).map(|_| numbers.to_vec()),
        _ => None,
    }
}

/// What stands directly inside a pair of brackets.
#[derive(Default)]
struct Group {
    start: usize,
    numbers: Vec<Number>,
    /// The count of numbers in each of its parts. A bare number counts as 0.
    parts: Vec<usize>,
}

/// The brackets that hold a matrix and nothing else. Their tokens become words.
fn take_bracketed(tokens: &mut [Token]) -> Vec<Vec<Number>> {
    let (mut found, mut open): (Vec<Vec<Number>>, Vec<Group>) = Default::default();
    for index in 0..tokens.len() {
        match (&tokens[index], open.last_mut()) {
            (Token::Open, _) => open.push(Group { start: index, ..Group::default() }),
            (Token::Number(number), Some(group)) => {
                group.numbers.push(number.clone());
                group.parts.push(0);
            }
            (Token::Close, Some(_)) => {
                let Group { start, mut numbers, parts } = open.pop().expect("a bracket is open");
                // A number beside the rows, such as an id, is no entry.
                let is_even =
                    parts.windows(2).all(|pair| pair[0] == pair[1]) && numbers.len() <= 3 * ENTRIES;
                let matrix: Option<Vec<Number>> = if is_even { as_matrix(&numbers) } else { None };
                if matrix.is_some() {
                    tokens[start..=index].fill(Token::Word(String::new()));
                }

                let size =
                    if is_even && matrix.is_none() { numbers.len() } else { usize::MAX - index };
                found.extend(matrix);
                if let Some(outer) = open.last_mut()
                    && size > 0
                {
                    outer.parts.push(size);
                    numbers.truncate(if size == numbers.len() { size } else { 0 });
                    outer.numbers.extend(numbers);
                }
            }
            _ => {}
        }
    }

    found
}

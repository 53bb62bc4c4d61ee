//! Cuts a file into statements and prose, and bounds their size before the grammar sees them.

use super::Span;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Source;
use std::sync::Arc;

pub enum Line {
    Prose(Span),
    Code(Span),
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

pub fn split(source: &Arc<Source>) -> Result<Vec<Line>, Error> {
    let text: &str = &source.text;
    let mut lines: Vec<Line> = Vec::new();
    let mut position: usize = 0;
    loop {
        let rest = text[position..].trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        if rest.is_empty() {
            return Ok(lines);
        }

        if rest.starts_with("//") {
            position = start + rest.find('\n').unwrap_or(rest.len());
            if rest.starts_with("///") && !rest.starts_with("////") {
                lines.push(Line::Prose(start..position));
            }
        } else {
            position = statement_end(source, start)?;
            lines.push(Line::Code(start..position));
        }
    }
}

/// The end of the statement's last token, before any comment.
fn statement_end(source: &Arc<Source>, start: usize) -> Result<usize, Error> {
    let text: &str = &source.text;
    let mut open: Vec<(usize, char)> = Vec::new();
    let (mut in_comment, mut closing_quote, mut end): (bool, Option<char>, usize) =
        (false, None, start);
    for (offset, character) in text[start..].char_indices() {
        let here: Span = start + offset..start + offset + character.len_utf8();
        match character {
            '\n' if open.is_empty() => break,
            '\n' => (in_comment, closing_quote) = (false, None),
            _ if in_comment => {}
            _ if closing_quote.is_some() => {
                closing_quote = closing_quote.filter(|&quote| quote != character)
            }
            '"' => closing_quote = Some('"'),
            '“' => closing_quote = Some('”'),
            '/' if text[here.end..].starts_with('/') => in_comment = true,
            '(' | '[' if open.len() == limits::NESTING => {
                let what = format!("brackets may be nested {} deep", limits::NESTING);
                return Err(
                    limits::passed(what, "name an inner part with `let`").at(source.at(&here))
                );
            }
            '(' => open.push((here.start, ')')),
            '[' => open.push((here.start, ']')),
            ')' | ']' => match open.pop() {
                Some((_, closer)) if closer == character => {}
                Some((opener, closer)) => {
                    return Err(Error::input(format!("expected `{closer}`, found `{character}`"))
                        .at(source.at(&here))
                        .label(source.at(&(opener..opener + 1)), "this bracket is still open")
                        .hint(format!("close it with `{closer}` first")));
                }
                None => {
                    return Err(Error::input(format!("this `{character}` closes nothing"))
                        .at(source.at(&here))
                        .hint("remove it, or add the opening bracket"));
                }
            },
            _ => {}
        }

        if !in_comment && !is_blank(character) {
            end = here.end;
        }
    }

    if let Some((opener, closer)) = open.pop() {
        return Err(Error::input("this bracket is never closed")
            .at(source.at(&(opener..opener + 1)))
            .hint(format!("add `{closer}`; a statement goes on while a bracket is open")));
    }

    if end - start > limits::STATEMENT_BYTES {
        let what = format!("a statement may have {} KiB", limits::STATEMENT_BYTES >> 10);
        return Err(
            limits::passed(what, "name its parts with `let`").at(source.at(&(start..start)))
        );
    }
    Ok(end)
}

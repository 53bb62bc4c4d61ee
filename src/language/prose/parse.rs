//! Reads an author's Markdown as prose. What that has no place for stays text.

use super::{Inline, Prose, safe_math};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use std::iter::Peekable;

/// LaTeX nests lists four deep.
const DEEPEST: usize = 4;

type Events<'a> = Peekable<Parser<'a>>;

pub fn parse(markdown: &str) -> Vec<Prose> {
    let printable = |character: char| !character.is_control() || matches!(character, '\n' | '\t');
    let markdown: String = markdown.chars().filter(|&character| printable(character)).collect();
    blocks(
        &mut Parser::new_ext(&markdown, Options::ENABLE_MATH | Options::ENABLE_TABLES).peekable(),
        0,
    )
}

/// A line of Markdown, such as a title.
pub fn inline(markdown: &str) -> Vec<Inline> {
    match parse(markdown).into_iter().next() {
        Some(Prose::Paragraph(parts)) => parts,
        _ => vec![markdown.into()],
    }
}

fn starts_block(event: &Event<'_>) -> bool {
    !matches!(
        event,
        Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::Image { .. })
    ) && matches!(event, Event::Start(_) | Event::Rule)
}

/// Reads to the end of the enclosing element.
fn blocks(events: &mut Events<'_>, depth: usize) -> Vec<Prose> {
    let mut found: Vec<Prose> = Vec::new();
    loop {
        found.extend(paragraphs(events));
        match events.next() {
            None | Some(Event::End(_)) => return found,
            Some(Event::Start(Tag::Heading { level, .. })) => {
                found.push(Prose::Heading(level as usize, enclosed(events, 0)))
            }
            Some(Event::Start(Tag::CodeBlock(_))) => found.push(Prose::Code(flattened(events))),
            Some(Event::Start(Tag::Paragraph)) => found.extend(blocks(events, depth)),
            Some(Event::Start(Tag::Table(_))) => found.push(Prose::Table(each(events, |events| {
                each(events, |events| enclosed(events, 0))
            }))),
            Some(Event::Start(Tag::BlockQuote(_))) if depth < DEEPEST => {
                found.push(Prose::Quote(blocks(events, depth + 1)))
            }
            Some(Event::Start(Tag::List(first))) if depth < DEEPEST => {
                found.push(Prose::List {
                    numbered: first.is_some(),
                    items: each(events, |events| blocks(events, depth + 1)),
                });
            }
            Some(Event::Start(_)) => {
                found.push(Prose::Paragraph(vec![flattened(events).replace('\n', " ").into()]))
            }
            Some(_) => {}
        }
    }
}

/// Reads each child of the enclosing element.
fn each<T>(events: &mut Events<'_>, read: impl Fn(&mut Events<'_>) -> T) -> Vec<T> {
    std::iter::from_fn(|| matches!(events.next(), Some(Event::Start(_))).then(|| read(events)))
        .collect()
}

/// A run of text, cut where it holds display math.
fn paragraphs(events: &mut Events<'_>) -> Vec<Prose> {
    let mut found: Vec<Prose> = Vec::new();
    while let Some(event) =
        events.next_if(|event| !starts_block(event) && !matches!(event, Event::End(_)))
    {
        if let Event::DisplayMath(tex) = &event
            && let Some(safe) = safe_math::accept(tex)
        {
            found.push(Prose::Tex(safe));
            continue;
        }
        match (found.last_mut(), part(event, events, 0)) {
            (Some(Prose::Paragraph(parts)), next) => parts.extend(next),
            (_, next) if matches!(&next[..], [Inline::Text(text)] if text.trim().is_empty()) => {}
            (_, next) => found.push(Prose::Paragraph(next)),
        }
    }

    found
}

fn enclosed(events: &mut Events<'_>, depth: usize) -> Vec<Inline> {
    let mut parts: Vec<Inline> = Vec::new();
    while let Some(event) = events.next().filter(|event| !matches!(event, Event::End(_))) {
        parts.extend(part(event, events, depth));
    }
    parts
}

fn part(event: Event<'_>, events: &mut Events<'_>, depth: usize) -> Vec<Inline> {
    vec![match event {
        Event::Start(_) if depth == DEEPEST => flattened(events).into(),
        Event::Start(Tag::Emphasis) => Inline::Emphasis(enclosed(events, depth + 1)),
        Event::Start(Tag::Strong) => Inline::Strong(enclosed(events, depth + 1)),
        Event::Start(Tag::Link { dest_url, .. }) if is_web_address(&dest_url) => {
            Inline::Link(dest_url.into_string(), enclosed(events, depth + 1))
        }
        Event::Start(_) => return enclosed(events, depth + 1),
        Event::Code(code) => Inline::Code(code.into_string()),
        Event::InlineMath(tex) | Event::DisplayMath(tex) => safe_math::accept(&tex)
            .map_or_else(|| Inline::Code(tex.replace('\n', " ")), Inline::Tex),
        Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
            text.replace(char::is_control, " ").into()
        }
        _ => " ".into(),
    }]
}

fn is_web_address(address: &str) -> bool {
    let ordinary = |character: char| {
        character.is_ascii_alphanumeric() || "-._~:/?#@!&+,;=%".contains(character)
    };
    (address.starts_with("https://") || address.starts_with("http://"))
        && address.chars().all(ordinary)
}

/// The bare text up to the end of the enclosing element, however deep it goes.
fn flattened(events: &mut Events<'_>) -> String {
    let (mut text, mut depth): (String, usize) = (String::new(), 0);
    for event in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(end) => {
                depth -= 1;
                text += if matches!(end, TagEnd::Item | TagEnd::Paragraph) { " " } else { "" };
            }
            Event::Text(more)
            | Event::Html(more)
            | Event::InlineHtml(more)
            | Event::Code(more)
            | Event::InlineMath(more)
            | Event::DisplayMath(more) => text += &more,
            _ => text += " ",
        }
    }

    text
}

//! The document as GitHub's Markdown.
//!
//! Math goes in `math` fences and between `` $` `` and `` `$ ``, the two forms in which GitHub does
//! not read backslashes and underscores as Markdown first.

use super::fit::{self};
use super::{Block, Document, Equation, Tag};
use crate::document::figure::svg;
use crate::language::formula::{TexDialect, tex_text};
use crate::language::prose::{Inline, Prose, for_web, plain};

const NEXT_ROW: &str = " \\cr\n";

/// `image` takes a figure's number and its SVG, and returns the address to show it from.
pub fn write(document: &Document, mut image: impl FnMut(usize, String) -> String) -> String {
    let with_image = |each: &Block| match each {
        Block::Figure { number, panels, .. } => {
            format!(
                "![Figure {number}]({})\n\n{}\n",
                image(*number, svg::write(panels)),
                block(each)
            )
        }
        _ => block(each) + "\n",
    };
    document.blocks.iter().map(with_image).collect::<Vec<String>>().join("\n")
}

/// A run of backticks longer than any in `text`.
fn fence_for(text: &str, least: usize) -> String {
    "`".repeat(
        text.split(|character| character != '`').map(|run| run.len() + 1).fold(least, usize::max),
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Prose(each) => prose(each),
        Block::Equations(equations) => {
            let rows: Vec<String> = equations.iter().map(equation).collect();
            format!("```math\n\\begin{{aligned}}\n{}\n\\end{{aligned}}\n```", rows.join(NEXT_ROW))
        }
        Block::Figure { caption, .. } => paragraph(inline(caption).trim_start()),
    }
}

fn passage(parts: &[Prose]) -> String {
    // GitHub shows no math in an indented fence.
    let nested = |each: &Prose| match each {
        Prose::Tex(tex) => format!(r"$`\displaystyle {}`$", for_web(tex)),
        _ => prose(each),
    };
    parts.iter().map(|each| nested(each) + "\n").collect::<Vec<String>>().join("\n")
}

fn prose(prose: &Prose) -> String {
    match prose {
        Prose::Heading(level, parts) => format!("{} {}", "#".repeat(*level), inline(parts)),
        Prose::Paragraph(parts) => paragraph(inline(parts).trim_start()),
        Prose::List { numbered, items } => {
            let marker = if *numbered { "1. " } else { "-  " };
            items
                .iter()
                .map(|item| format!("{marker}{}", passage(item).trim_end().replace('\n', "\n   ")))
                .collect::<Vec<String>>()
                .join("\n")
        }
        Prose::Quote(inner) => format!("> {}", passage(inner).trim_end().replace('\n', "\n> ")),
        Prose::Code(code) => format!("{0}\n{1}\n{0}", fence_for(code, 3), code.trim_end()),
        Prose::Table(rows) => {
            let cell = |cell: &Vec<Inline>| inline(cell).replace('|', r"\|");
            let mut lines: Vec<String> = rows
                .iter()
                .map(|row| {
                    format!("| {} |", row.iter().map(cell).collect::<Vec<String>>().join(" | "))
                })
                .collect();
            lines.insert(1, format!("|{}", " --- |".repeat(rows[0].len())));
            lines.join("\n")
        }
        Prose::Tex(tex) => format!("```math\n{}\n```", for_web(tex)),
    }
}

/// Keeps the start of a paragraph from reading as a list item.
fn paragraph(text: &str) -> String {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let markers: &[char] = if digits.is_empty() { &['-', '+', '='] } else { &['.', ')'] };
    format!("{digits}{}{rest}", if rest.starts_with(markers) { r"\" } else { "" })
}

fn equation(equation: &Equation) -> String {
    let tag = match &equation.tag {
        Tag::None => String::new(),
        Tag::Number(number) => format!(r" \qquad ({number})"),
        Tag::Proved(label) => format!(
            r" \qquad \checkmark\ \mathrm{{{}}}",
            label.split(' ').map(tex_text).collect::<Vec<String>>().join(r"\ ")
        ),
    };
    fit::tex_rows(&equation.formula, TexDialect::Web, |piece| piece.tex(TexDialect::Web))
        .join(NEXT_ROW)
        + &tag
}

fn inline(parts: &[Inline]) -> String {
    let spell = |part: &Inline| match part {
        Inline::Text(text) => text
            .chars()
            .flat_map(|character| {
                r"\`*_[]<>$#&~".contains(character).then_some('\\').into_iter().chain([character])
            })
            .collect(),
        Inline::Code(code) if code.contains('`') => format!("{0} {code} {0}", fence_for(code, 1)),
        Inline::Code(code) => format!("`{code}`"),
        Inline::Emphasis(inner) => format!("*{}*", inline(inner)),
        Inline::Strong(inner) => format!("**{}**", inline(inner)),
        Inline::Link(address, inner) => format!("[{}]({address})", inline(&without_math(inner))),
        Inline::Math(formula) => format!("$`{}`$", formula.tex(TexDialect::Web)),
        Inline::Tex(tex) => format!("$`{}`$", for_web(tex)),
    };

    parts.iter().fold(String::new(), |mut text, part| {
        // `!` before a link would make it an image.
        if matches!(part, Inline::Link(..)) && text.ends_with('!') {
            text.insert(text.len() - 1, '\\');
        }
        text + &spell(part)
    })
}

/// GitHub shows no math in a link.
fn without_math(parts: &[Inline]) -> Vec<Inline> {
    let part = |part: &Inline| match part {
        Inline::Math(_) | Inline::Tex(_) => plain(std::slice::from_ref(part)).into(),
        Inline::Emphasis(inner) => Inline::Emphasis(without_math(inner)),
        Inline::Strong(inner) => Inline::Strong(without_math(inner)),
        Inline::Text(_) | Inline::Code(_) | Inline::Link(..) => part.clone(),
    };
    parts.iter().map(part).collect()
}

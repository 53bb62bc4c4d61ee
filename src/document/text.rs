//! The document as plain text, with matrices laid out in rows.

use super::fit::{self, Lead, Piece};
use super::{Block, Document, Equation, Tag};
use crate::base::wording::{pad, table, wrap};
use crate::language::formula::Formula;
use crate::language::prose::{Inline, Prose, plain};

const WIDTH: usize = 96;
const INDENT: &str = "    ";

pub fn write(document: &Document) -> String {
    document.blocks.iter().map(block).collect::<Vec<String>>().join("\n")
}

fn indented(text: &str, first: &str, later: &str) -> String {
    let line = |(index, line): (usize, &str)| {
        format!("{}\n", format!("{}{line}", if index == 0 { first } else { later }).trim_end())
    };
    text.lines().enumerate().map(line).collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Prose(each) => prose(each),
        Block::Equations(equations) => {
            let each: Vec<String> = equations.iter().map(equation).collect();
            each.join(if each.iter().all(|text| text.lines().count() == 1) { "" } else { "\n" })
        }
        Block::Figure { number, .. } => {
            format!("[Figure {number} is in the HTML, Markdown and LaTeX forms.]\n")
        }
    }
}

fn passage(parts: &[Prose]) -> String {
    parts.iter().map(prose).collect::<Vec<String>>().join("\n")
}

fn prose(prose: &Prose) -> String {
    match prose {
        Prose::Heading(level, parts) => {
            let title: String = plain(parts);
            format!(
                "{title}\n{}\n",
                if *level == 1 { "=" } else { "-" }.repeat(title.chars().count())
            )
        }
        Prose::Paragraph(parts) => {
            // A no-break space keeps a formula on one line.
            let unbroken = |part: &Inline| match part {
                Inline::Math(_) | Inline::Tex(_) => {
                    plain(std::slice::from_ref(part)).replace(' ', "\u{a0}")
                }
                _ => plain(std::slice::from_ref(part)),
            };
            wrap(&parts.iter().map(unbroken).collect::<String>(), WIDTH - 8)
                .join("\n")
                .replace('\u{a0}', " ")
                + "\n"
        }
        Prose::List { numbered, items } => {
            let item = |(index, item): (usize, &Vec<Prose>)| {
                let marker = if *numbered { format!("{}. ", index + 1) } else { "- ".to_owned() };
                indented(&passage(item), &marker, &" ".repeat(marker.len()))
            };
            items.iter().enumerate().map(item).collect()
        }
        Prose::Quote(inner) => indented(&passage(inner), "> ", "> "),
        Prose::Code(code) => indented(code, INDENT, INDENT),
        Prose::Table(rows) => table(
            &rows
                .iter()
                .map(|row| row.iter().map(|cell| plain(cell)).collect())
                .collect::<Vec<Vec<String>>>(),
            INDENT,
        ),
        Prose::Tex(tex) => format!("{INDENT}{}\n", plain(&[Inline::Tex(tex.clone())])),
    }
}

/// Lines of one width.
type Picture = Vec<String>;

fn picture(formula: &Formula) -> Picture {
    match formula {
        Formula::Matrix(rows) if rows.len() > 1 => {
            let cells: Vec<Vec<String>> = rows
                .iter()
                .map(|row| row.iter().map(|entry| format!("{entry:#}")).collect())
                .collect();
            let lines = table(&cells, "");
            let width = lines.lines().map(|line| line.chars().count()).max().unwrap_or(0);
            lines.lines().map(|line| format!("[ {} ]", pad(line, width))).collect()
        }
        Formula::Call(name, arguments)
            if name == "transpose" && matches!(arguments[..], [Formula::Matrix(_)]) =>
        {
            beside(vec![vec!["transpose".to_owned()], picture(&arguments[0])])
        }
        Formula::Product(factors)
            if factors.iter().any(|factor| matches!(factor, Formula::Matrix(_))) =>
        {
            beside(
                factors
                    .iter()
                    .flat_map(|factor| [vec!["*".to_owned()], picture(factor)])
                    .skip(1)
                    .collect(),
            )
        }
        _ => vec![format!("{formula:#}")],
    }
}

/// Side by side, centred on one line.
fn beside(pictures: Vec<Picture>) -> Picture {
    let height: usize = pictures.iter().map(Vec::len).max().unwrap_or(0);
    let line_of = |picture: &Picture, line: usize| {
        let own: Option<&String> = line
            .checked_sub((height - 1) / 2 - (picture.len() - 1) / 2)
            .and_then(|index| picture.get(index));
        own.cloned().unwrap_or_else(|| pad("", picture[0].chars().count()))
    };
    (0..height)
        .map(|line| {
            pictures.iter().map(|picture| line_of(picture, line)).collect::<Vec<String>>().join(" ")
        })
        .collect()
}

fn piece_picture(piece: &Piece) -> Picture {
    let lead: &str = match piece.lead {
        Lead::Nothing => return picture(&piece.formula),
        Lead::Connective(connective) => connective.plain(),
        Lead::Plus => "+",
        Lead::Minus => "-",
        Lead::Times => "*",
    };
    beside(vec![vec![lead.to_owned()], picture(&piece.formula)])
}

pub fn equation(equation: &Equation) -> String {
    let pieces =
        fit::pieces(&equation.formula, WIDTH - 12, |formula| picture(formula)[0].chars().count());
    let measure = |piece: &Piece| piece_picture(piece)[0].chars().count() + 1;
    let (lines, hangs) = fit::lines(pieces, WIDTH - INDENT.len(), measure);
    let indent = " ".repeat(if hangs { measure(&lines[0][0]) - 1 } else { 3 });

    let mut rows: Vec<Vec<Picture>> =
        lines.iter().map(|line| line.iter().map(piece_picture).collect()).collect();
    rows.iter_mut().skip(1).for_each(|row| row.insert(0, vec![indent.clone()]));
    let tag = match &equation.tag {
        Tag::None => String::new(),
        Tag::Number(number) => format!("   ({number})"),
        Tag::Proved(label) if label.is_empty() => "   [proved]".to_owned(),
        Tag::Proved(label) => format!("   [proved: {label}]"),
    };
    rows.last_mut().expect("a formula has a line").push(vec![tag]);
    let rows: Vec<Picture> = rows.into_iter().map(beside).collect();
    let gap = if rows.iter().any(|row| row.len() > 1) { "\n" } else { "" };

    rows.iter()
        .map(|row| indented(&row.join("\n"), INDENT, INDENT))
        .collect::<Vec<String>>()
        .join(gap)
}

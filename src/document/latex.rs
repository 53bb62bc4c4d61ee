//! The document for pdflatex, using only packages from a basic TeX installation.

use super::fit::{self, Piece};
use super::{Block, Document, Equation, Tag};
use crate::language::formula::{Formula, TexDialect};
use crate::language::prose::{Inline, Prose, UNICODE};
use crate::language::syntax::greek_name;

const PREAMBLE: &str = include_str!("preamble.tex");
/// A matrix with more rows than this may be higher than the page.
const TALLEST: usize = 20;
/// A longer word gets places to break.
const LONGEST_WORD: usize = 24;

pub fn write(document: &Document) -> String {
    format!("{PREAMBLE}\n\\begin{{document}}\n{}\n\\end{{document}}\n", blocks(&document.blocks))
}

fn blocks(blocks: &[Block]) -> String {
    // A blank line before a display would add the space of an empty paragraph.
    let gap = |block: &Block| if matches!(block, Block::Equations(_)) { "" } else { "\n" };
    blocks.iter().map(|each| format!("{}{}\n", gap(each), block(each))).collect()
}

fn environment(name: &str, body: &str) -> String {
    format!("\\begin{{{name}}}\n{}\n\\end{{{name}}}", body.trim_matches('\n'))
}

fn block(block: &Block) -> String {
    match block {
        Block::Prose(each) => prose(each),
        Block::Equations(equations) => environment(
            "align*",
            &equations.iter().map(equation).collect::<Vec<String>>().join(" \\\\[0.6ex]\n"),
        ),
        Block::Figure { panels, caption, .. } => format!(
            "\\medskip\\begin{{minipage}}{{\\linewidth}}\\centering\n{}\\par\\smallskip\n\
             {{\\small {}\\par}}\n\\end{{minipage}}\\medskip",
            crate::document::figure::latex::write(panels),
            inline(caption)
        ),
    }
}

fn passage(parts: &[Prose]) -> String {
    parts.iter().map(|each| format!("\n{}\n", prose(each))).collect()
}

fn prose(prose: &Prose) -> String {
    match prose {
        Prose::Heading(1, parts) => format!(r"\section*{{\LARGE {}}}", inline(parts)),
        Prose::Heading(2, parts) => format!(r"\subsection*{{{}}}", inline(parts)),
        Prose::Heading(_, parts) => format!(r"\subsubsection*{{{}}}", inline(parts)),
        Prose::Paragraph(parts) => inline(parts),
        Prose::List { numbered, items } => {
            let body: String = items
                .iter()
                .map(|item| format!("\\item{{}} {}\n", passage(item).trim_matches('\n')))
                .collect();
            environment(
                if *numbered { "enumerate" } else { "itemize" },
                &format!("\\tight\n{body}"),
            )
        }
        Prose::Quote(inner) => environment("quote", &passage(inner)),
        Prose::Code(code) => {
            let line = |line: &str| format!(r"\mbox{{}}{}\par", escaped(line).replace(' ', r"\ "));
            format!(
                "{{\\ttfamily\\small\\parskip=0pt\n{}}}",
                code.lines().map(line).collect::<Vec<String>>().join("\n")
            )
        }
        Prose::Table(rows) => {
            let row = |row: &Vec<Vec<Inline>>| {
                format!(
                    "{{}}{} \\\\",
                    row.iter().map(|cell| inline(cell)).collect::<Vec<String>>().join(" & ")
                )
            };
            let body: String = rows.iter().skip(1).map(|each| row(each) + "\n").collect();
            format!(
                "\\fitted{{\\begin{{tabular}}{{{}}}\n{} \\hline\n{body}\\end{{tabular}}}}",
                "l".repeat(rows[0].len()),
                row(&rows[0])
            )
        }
        Prose::Tex(tex) => format!(r"\hspace*{{\mathindent}}\fitted{{$\displaystyle {tex}$}}"),
    }
}

fn equation(equation: &Equation) -> String {
    let tag = match &equation.tag {
        Tag::None => String::new(),
        Tag::Number(number) => format!(r" \tag{{{number}}}"),
        Tag::Proved(label) => format!(r" \tag*{{\proved{{{}}}}}", escaped(label)),
    };
    let rows: Vec<String> = fit::tex_rows(&equation.formula, TexDialect::Latex, piece);
    // The star forbids a page break, which only a very long formula needs.
    rows.join(if rows.len() <= 4 { " \\\\*\n" } else { " \\\\\n" }) + &tag
}

/// What abbreviating could not make fit is scaled down.
fn piece(piece: &Piece) -> String {
    let tall = matches!(&piece.formula, Formula::Matrix(rows) if rows.len() > TALLEST);
    if tall || fit::width(&piece.formula) > fit::PIECE {
        format!(r"\fitted{{$\displaystyle {{}}{}$}}", piece.tex(TexDialect::Latex))
    } else {
        piece.tex(TexDialect::Latex)
    }
}

fn inline(parts: &[Inline]) -> String {
    let spell = |part: &Inline| match part {
        Inline::Text(text) => escaped(text),
        Inline::Code(code) => format!(r"\texttt{{{}}}", escaped(code)),
        Inline::Emphasis(inner) => format!(r"\emph{{{}}}", inline(inner)),
        Inline::Strong(inner) => format!(r"\textbf{{{}}}", inline(inner)),
        Inline::Link(address, inner) => {
            format!(r"{} (\texttt{{{}}})", inline(inner), escaped(address))
        }
        Inline::Math(formula) => format!("${}$", formula.tex(TexDialect::Latex)),
        Inline::Tex(tex) => format!("${tex}$"),
    };
    parts.iter().map(spell).collect()
}

pub fn escaped(text: &str) -> String {
    let mut tex = String::new();
    let mut word_length: usize = 0;
    for character in text.chars() {
        word_length = if character == ' ' { 0 } else { word_length + 1 };
        if word_length > LONGEST_WORD {
            // The newline keeps input lines within TeX's buffer.
            tex += if word_length.is_multiple_of(LONGEST_WORD) { "\\allowbreak\n" } else { "" };
        }
        if character.is_ascii_alphanumeric() || character == ' ' {
            tex.push(character);
        } else {
            tex += &letter(character);
        }
    }
    tex
}

fn letter(character: char) -> String {
    if let Some(name) = greek_name(character) {
        return format!(r"\ensuremath{{\{name}}}");
    }

    match (character, UNICODE.iter().find(|entry| entry.0 == character)) {
        (_, Some((_, command))) => format!(r"\ensuremath{{{command}}}"),
        ('\\', _) => r"\textbackslash{}".to_owned(),
        ('^', _) => r"\textasciicircum{}".to_owned(),
        ('~', _) => r"\textasciitilde{}".to_owned(),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!(r"\{character}"),
        // The braces stop `<<` and the like from becoming ligatures.
        ('<' | '>' | '`', _) => format!("{character}{{}}"),
        // These Latin letters are the ones that the T1 encoding lacks.
        ('Ħ' | 'ħ' | 'ĸ' | 'Ŀ' | 'ŀ' | 'ŉ' | 'Ŧ' | 'ŧ', _) => code_point(character),
        (
            ' '..='}' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '„' | '…' | '•' | '€' | '™',
            _,
        ) => character.to_string(),
        _ if character.is_whitespace() => " ".to_owned(),
        _ => code_point(character),
    }
}

fn code_point(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

//! The document as a page that needs no script and no network. katex-rs turns the TeX into MathML.

use super::fit::{self, Lead, Piece};
use super::{Block, Document, Equation, Tag};
use crate::base::error::Error;
use crate::base::{escape, limits};
use crate::document::figure::svg;
use crate::language::formula::{Formula, TexDialect};
use crate::language::prose::{self, Inline, Prose};
use base64::Engine;
use katex::{KatexContext, OutputFormat, Settings};

/// New Computer Modern Math. Without a math font, brackets do not stretch.
pub const FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/math.otf"));
const STYLE: &str = include_str!("page.css");
/// Sums and products wider than a phone are cut, so that they can wrap.
const WIDEST_PIECE: usize = 190;

thread_local! {
    static KATEX: (KatexContext, Settings) = (KatexContext::default(), Settings::builder().output(OutputFormat::Mathml).build());
}

/// A page on its own, with the font inside it.
pub fn write(document: &Document) -> Result<String, Error> {
    let font =
        format!("data:font/otf;base64,{}", base64::engine::general_purpose::STANDARD.encode(FONT));
    let style = format!("<style>\n{}</style>", stylesheet(&font));
    Ok(page(&prose::plain(&prose::inline(&document.title)), &style, &blocks(&document.blocks)?))
}

pub fn stylesheet(font_address: &str) -> String {
    format!(
        "{STYLE}@font-face {{ font-family: \"New Computer Modern Math\"; src: \
         url(\"{font_address}\"); }}\n"
    )
}

/// `head` and `body` are markup.
pub fn page(title: &str, head: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta \
         name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link \
         rel=\"icon\" href=\"data:,\">\n<title>{}</title>\n{head}\n</head>\n<body>\n<main>\n\
         {body}</main>\n</body>\n</html>\n",
        escape::html(title)
    )
}

pub fn blocks(blocks: &[Block]) -> Result<String, Error> {
    let equations = blocks.iter().flat_map(|block| {
        if let Block::Equations(equations) = block { &equations[..] } else { &[] }
    });
    let is_too_long = equations
        .scan(0, |size: &mut usize, equation| {
            equation.formula.clone().visit(&mut |part| {
                *size += usize::from(matches!(part, Formula::Name(_) | Formula::Number(_)))
            });
            Some(*size)
        })
        .any(|size| size > limits::HTML_SYMBOLS);
    if is_too_long {
        let what = format!("an HTML page may typeset {} names and numbers", limits::HTML_SYMBOLS);
        return Err(limits::passed(
            what,
            "write it as LaTeX, Markdown or text, or split it into separate derivations",
        ));
    }
    Ok(blocks.iter().map(|each| block(each) + "\n").collect())
}

fn block(block: &Block) -> String {
    match block {
        Block::Prose(each) => prose(each),
        Block::Equations(equations) => {
            equations.iter().map(equation).collect::<Vec<String>>().join("\n")
        }
        // Each panel is a picture of its own, so that they stack on a phone.
        Block::Figure { panels, caption, .. } => format!(
            "<figure>\n{}<figcaption>{}</figcaption>\n</figure>",
            panels.chunks(1).map(svg::write).collect::<String>(),
            inline(caption)
        ),
    }
}

pub fn passage(parts: &[Prose]) -> String {
    parts.iter().map(|each| prose(each) + "\n").collect()
}

fn prose(prose: &Prose) -> String {
    match prose {
        Prose::Heading(level, parts) => format!("<h{level}>{}</h{level}>", inline(parts)),
        Prose::Paragraph(parts) => format!("<p>{}</p>", inline(parts)),
        Prose::List { numbered, items } => {
            let items: String = items
                .iter()
                .map(|item| format!("<li>{}</li>\n", passage(item).trim_end()))
                .collect();
            format!("<{0}>\n{items}</{0}>", if *numbered { "ol" } else { "ul" })
        }
        Prose::Quote(inner) => format!("<blockquote>\n{}</blockquote>", passage(inner)),
        Prose::Code(code) => format!("<pre><code>{}</code></pre>", escape::html(code)),
        Prose::Table(rows) => {
            let row = |(index, row): (usize, &Vec<Vec<Inline>>)| {
                let cells: String = row
                    .iter()
                    .map(|cell| {
                        format!(
                            "<{0}>{1}</{0}>",
                            if index == 0 { "th" } else { "td" },
                            inline(cell)
                        )
                    })
                    .collect();
                format!("<tr>{cells}</tr>\n")
            };
            format!(
                "<div class=\"scrolls\"><table>\n{}</table></div>",
                rows.iter().enumerate().map(row).collect::<String>()
            )
        }
        Prose::Tex(tex) => {
            format!("<div class=\"equation\">{}</div>", math(&format!(r"\displaystyle {tex}")))
        }
    }
}

/// Each piece is an element of its own, so the browser breaks the line to suit the screen.
fn equation(equation: &Equation) -> String {
    let spell = |piece: &Piece| {
        math(&format!(
            r"\displaystyle {}{}",
            if piece.lead == Lead::Nothing { "" } else { "{}" },
            piece.tex(TexDialect::Web)
        ))
    };
    let pieces: String =
        fit::pieces(&equation.formula, WIDEST_PIECE, fit::width).iter().map(spell).collect();

    let tag = match &equation.tag {
        Tag::None => String::new(),
        Tag::Number(number) => format!("<span class=\"tag\">({number})</span>"),
        Tag::Proved(label) => {
            format!("<span class=\"tag proved\" title=\"proved\">{} ✓</span>", escape::html(label))
        }
    };
    format!("<div class=\"equation\">{pieces}{tag}</div>")
}

fn inline(parts: &[Inline]) -> String {
    let spell = |part: &Inline| match part {
        Inline::Text(text) => escape::html(text),
        Inline::Code(code) => format!("<code>{}</code>", escape::html(code)),
        Inline::Emphasis(inner) => format!("<em>{}</em>", inline(inner)),
        Inline::Strong(inner) => format!("<strong>{}</strong>", inline(inner)),
        Inline::Link(address, inner) => {
            format!("<a href=\"{}\">{}</a>", escape::html(address), inline(inner))
        }
        Inline::Math(formula) => math(&formula.tex(TexDialect::Web)),
        Inline::Tex(tex) => math(tex),
    };
    parts.iter().map(spell).collect()
}

fn math(tex: &str) -> String {
    let rendered =
        KATEX.with(|(context, settings)| katex::render_to_string(context, tex, settings));
    rendered.map_or_else(
        |_| format!("<code>{}</code>", escape::html(tex)),
        |mathml| with_tex_spacing(&with_sorted_attributes(&mathml)),
    )
}

/// katex-rs keeps attributes in a hash map, so their order changes from run to run.
fn with_sorted_attributes(mathml: &str) -> String {
    let sorted = |piece: &str| -> Option<String> {
        let (text, tag) = piece.strip_suffix("\">")?.split_once('<')?;
        let (name, attributes) = tag.split_once(' ')?;
        let mut attributes: Vec<&str> = attributes.split("\" ").collect();
        attributes.sort_unstable();
        Some(format!("{text}<{name} {}\">", attributes.join("\" ")))
    };
    mathml
        .split_inclusive('>')
        .map(|piece| sorted(piece).unwrap_or_else(|| piece.to_owned()))
        .collect()
}

/// Browsers space every minus inside a row as a subtraction, and a length's bars as relations. They
/// put no space after `det`, and raise and shrink a prime that the font has raised already.
fn with_tex_spacing(mathml: &str) -> String {
    let mut spaced = String::new();
    for (index, part) in mathml.split("<mo>−</mo>").enumerate() {
        let after_operator = spaced.ends_with("</mo>")
            && !spaced.trim_end_matches("</mo>").ends_with([')', ']', '∣', '′']);
        let unary = after_operator || spaced.ends_with("</mtext>");
        spaced += if index == 0 {
            ""
        } else if unary {
            "<mo form=\"prefix\">−</mo>"
        } else {
            "<mo>−</mo>"
        };
        spaced += part;
    }
    spaced
        .replace("<mo fence=\"true\">∣", "<mo fence=\"true\" lspace=\"0\" rspace=\"0\">∣")
        .replace(">′</mo>", " class=\"prime\">′</mo>")
        .replace("<mi>det</mi><mo>", "<mi>det</mi><mo rspace=\"0.17em\">")
}

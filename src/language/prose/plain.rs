//! Prose without its markup.

use super::Inline;

pub fn plain(parts: &[Inline]) -> String {
    let spell = |part: &Inline| match part {
        Inline::Text(text) => text.clone(),
        Inline::Code(code) => format!("`{code}`"),
        Inline::Emphasis(inner) | Inline::Strong(inner) => plain(inner),
        Inline::Link(address, inner) => format!("{} <{address}>", plain(inner)),
        Inline::Math(formula) => format!("{formula:#}"),
        Inline::Tex(tex) => without_commands(tex),
    };
    parts.iter().map(spell).collect()
}

/// Simple TeX reads well without its backslashes. Anything with structure is left as it is.
fn without_commands(tex: &str) -> String {
    if tex.contains('{') {
        return tex.to_owned();
    }

    let plain = [
        (r"\times", "x"),
        (r"\cdot", "*"),
        (r"\leq", "<="),
        (r"\geq", ">="),
        (r"\le ", "<= "),
        (r"\ge ", ">= "),
        (r"\to ", "-> "),
        (r"\,", " "),
        (r"\", ""),
    ];
    // A backslash also parts its command from a letter before it, as in `\cos\theta`.
    let pieces = tex.split_inclusive('\\').map(|piece| match piece.strip_suffix('\\') {
        Some(before) if before.ends_with(char::is_alphabetic) => format!("{before} \\"),
        _ => piece.to_owned(),
    });
    plain
        .iter()
        .fold(pieces.collect(), |text: String, (command, spelling)| text.replace(command, spelling))
}

//! Typesets a name.

use super::piece::{Opening, Tex, command, joined, opens, raw, separated};
use crate::language::syntax::{GREEK, greek_name};

/// Letters that are safe in any TeX math. Anything else shows as its code point.
pub fn tex_text(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return text.to_owned();
    }
    let spell = |letter: char| match greek_name(letter) {
        Some(name) => format!(r"{{\{name}}}"),
        None if letter.is_ascii_alphanumeric() || ".[],'".contains(letter) => letter.to_string(),
        None if letter == '_' => r"\_".to_owned(),
        None => format!("[{:04X}]", u32::from(letter)),
    };
    text.chars().map(spell).collect()
}

fn is_greek(word: &str) -> bool {
    word.len() > 1 && GREEK.iter().any(|entry| entry.1 == word)
}

pub fn upright(text: &str) -> Tex {
    opens(Opening::Word, &format!(r"\mathrm{{{}}}", tex_text(text)))
}

pub fn verbatim(text: &str) -> Tex {
    opens(Opening::Word, &format!(r"\mathtt{{{}}}", tex_text(&text.replace(' ', ""))))
}

fn word(text: &str) -> Tex {
    match text.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => opens(Opening::Letter, text),
        _ if is_greek(text) => command(text),
        _ if text.chars().count() == 1 || text.bytes().all(|byte| byte.is_ascii_digit()) => {
            raw(&tex_text(text))
        }
        _ => upright(text),
    }
}

/// `M_pp` and `a1` get subscripts, and `theta` its letter.
pub fn name(text: &str) -> Tex {
    match text {
        "_" => return command("ast"),
        "inf" => return command("infty"),
        _ if text.bytes().all(|byte| byte.is_ascii_alphabetic()) => return word(text),
        _ => {}
    }

    if let Some((base, places)) = text.split_once('[') {
        return indexed(base, raw(&tex_places(places)));
    }
    if let Some((file, inner)) = text.rsplit_once('.') {
        return joined([raw("{"), name(inner), raw(r"}^{\,"), upright(file), raw("}")]);
    }
    if let Some(unprimed) = text.strip_suffix('\'') {
        return joined([name(unprimed), raw("'")]);
    }
    if text.split('_').any(str::is_empty) {
        return raw(&format!(r"\mathit{{{}}}", tex_text(text)));
    }

    let mut parts: Vec<&str> = text.split('_').collect();
    let whole = parts.remove(0);
    let mut base = whole.trim_end_matches(|digit: char| digit.is_ascii_digit());
    if base.len() < whole.len() && (base.chars().count() == 1 || is_greek(base)) {
        parts.insert(0, &whole[base.len()..]);
    } else {
        base = whole;
    }

    if parts.is_empty() {
        return word(base);
    }
    joined([word(base), raw("_{"), separated(parts.into_iter().map(word), ","), raw("}")])
}

fn tex_places(places: &str) -> String {
    Vec::from_iter(places.trim_end_matches(']').split(", ").map(tex_text)).join(",")
}

/// An entry is a subscript, which a name that has one already needs brackets for.
pub fn indexed(base: &str, places: Tex) -> Tex {
    let [open, close] = if base.contains(|letter: char| !letter.is_alphabetic() && letter != '\'') {
        ["(", ")"]
    } else {
        ["", ""]
    };
    joined((!open.is_empty()).then(|| raw(open)).into_iter().chain([
        name(base),
        raw(close),
        raw("_{"),
        places,
        raw("}"),
    ]))
}

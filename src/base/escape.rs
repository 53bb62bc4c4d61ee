//! Keeps users' text from becoming markup or code.

pub fn html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Drops what could end a comment, continue it onto the next line, reorder the text around it, or
/// set a Python file's encoding.
pub fn comment(text: &str) -> String {
    let keep = |character: char| match character {
        '\\' => '/',
        '−' | '–' | '—' => '-',
        '‘' | '’' | '“' | '”' | '"' => '\'',
        _ if character.is_ascii_graphic() || character.is_alphanumeric() => character,
        _ => ' ',
    };

    let mut text: String = text.chars().map(keep).collect();
    for (run, broken) in [
        ("??", "? ?"),
        ("--", "- -"),
        ("*/", "* /"),
        ("/*", "/ *"),
        ("coding:", "coding :"),
        ("coding=", "coding ="),
    ] {
        while text.contains(run) {
            text = text.replace(run, broken);
        }
    }
    text
}

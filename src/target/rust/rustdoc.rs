//! A comment as rustdoc reads it.

use crate::target::comment::{Part, marked};

pub fn documentation(parts: Vec<Part>) -> String {
    let part = |part: Part| match part {
        Part::Prose(lines) => marked("///", escaped(&lines)),
        Part::Verbatim(lines) => format!("/// ```text\n{}/// ```\n", marked("///", lines)),
    };
    parts.into_iter().map(part).collect::<Vec<String>>().join("///\n")
}

/// Keeps rustdoc from reading a link, a tag, a list or a doctest into prose.
fn escaped(lines: &[String]) -> Vec<String> {
    let mut in_code = false;
    let line = |line: &String| -> String {
        let mut text = String::new();
        let line = line.replace("``", "''");
        let marker = line.find(|character: char| !character.is_ascii_digit());
        for (index, character) in line.char_indices() {
            in_code ^= character == '`';
            let opens_block = Some(index) == marker
                && if index == 0 {
                    "-+*>#~=|".contains(character)
                } else {
                    ".)".contains(character)
                        && !line[index + 1..].starts_with(|next: char| next != ' ')
                };
            text.extend((opens_block || !in_code && "[]<".contains(character)).then_some('\\'));
            text.push(character);
        }
        text
    };
    lines.iter().map(line).collect()
}

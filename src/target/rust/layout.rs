//! Breaks lines where rustfmt would, with its default settings.

pub const MAX_WIDTH: usize = 100;
const ARRAY_WIDTH: usize = 60;
const SHORT_ELEMENT: usize = 10;

#[derive(Clone)]
pub struct Item {
    pub text: String,
    /// A name or a number, but for a sign or a cast.
    pub is_simple: bool,
    pub is_multiline: bool,
}

impl Item {
    pub fn new(text: String, is_simple: bool) -> Self {
        Self { text, is_simple, is_multiline: false }
    }
}

/// An array, or the arguments of a call, in a statement that is indented by `indent`.
pub fn enclosed([open, close]: [char; 2], items: &[Item], indent: usize) -> Item {
    let joined = Vec::from_iter(items.iter().map(|item| item.text.as_str())).join(", ");
    if joined.len() <= ARRAY_WIDTH && items.iter().all(|item| !item.is_multiline) {
        return Item::new(format!("{open}{joined}{close}"), false);
    }

    let margin = " ".repeat(indent + 4);
    let mut lines: Vec<String> = items.iter().map(|item| format!("{},", item.text)).collect();
    if items.iter().all(|item| item.is_simple && item.text.len() <= SHORT_ELEMENT) {
        lines = filled(lines, MAX_WIDTH - margin.len() - 1);
    }

    let body: String = lines.iter().map(|line| format!("{margin}{line}\n")).collect();
    Item {
        text: format!("{open}\n{body}{}{close}", &margin[4..]),
        is_simple: false,
        is_multiline: true,
    }
}

fn filled(items: Vec<String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + item.len() <= width => *line += &format!(" {item}"),
            _ => lines.push(item),
        }
    }
    lines
}

pub fn binding(pattern: &str, value: &str) -> String {
    let is_long = pattern.len() + value.len() + "    let  = ;".len() > MAX_WIDTH;
    format!("let {pattern} ={}{value};", if is_long { "\n        " } else { " " })
}

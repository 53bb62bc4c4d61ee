//! Spells a formula in the TeX that pdflatex, KaTeX and GitHub all accept.

use super::{Formula, Joint};
use crate::language::syntax::{GREEK, Relation, greek_name};

impl Joint {
    pub fn tex(self) -> &'static str {
        match self {
            Self::Relation(Relation::AtMost) => r"\le",
            Self::Relation(Relation::AtLeast) => r"\ge",
            Self::Relation(Relation::Unequal) => r"\ne",
            Self::Relation(relation) => relation.symbol(),
            Self::Takes => ":",
            Self::Maps => r"\mapsto",
            Self::Approaches => r"\to",
        }
    }
}

/// Letters that are safe in any TeX math. Anything else shows as its code point.
pub fn tex_text(text: &str) -> String {
    let spell = |letter: char| match greek_name(letter) {
        Some(name) => format!(r"{{\{name}}}"),
        None if letter.is_ascii_alphanumeric() || letter == '.' => letter.to_string(),
        None if letter == '_' => r"\_".to_owned(),
        None => format!("[{:04X}]", u32::from(letter)),
    };
    text.chars().map(spell).collect()
}

fn is_greek(word: &str) -> bool {
    word.len() > 1 && GREEK.iter().any(|entry| entry.1 == word)
}

fn word(text: &str, font: &str) -> String {
    match text {
        _ if is_greek(text) => format!(r"\{text}"),
        _ if text.chars().count() == 1 || text.bytes().all(|byte| byte.is_ascii_digit()) => tex_text(text),
        _ => format!(r"\{font}{{{}}}", tex_text(text)),
    }
}

/// `M_pp` and `a1` get subscripts, and `theta` its letter.
pub fn tex_name(name: &str) -> String {
    match name {
        "_" => return r"\ast".to_owned(),
        "inf" => return r"\infty".to_owned(),
        _ if name.len() == 1 => return name.to_owned(),
        _ => {}
    }
    if let Some((file, inner)) = name.split_once('.') {
        return format!(r"{{{}}}^{{\,\mathrm{{{}}}}}", tex_name(inner), tex_text(file));
    }
    if name.split('_').any(str::is_empty) {
        return word(name, "mathit");
    }
    let mut parts: Vec<&str> = name.split('_').collect();
    let whole: &str = parts.remove(0);
    let mut base: &str = whole.trim_end_matches(|digit: char| digit.is_ascii_digit());
    if base.len() < whole.len() && (base.chars().count() == 1 || is_greek(base)) {
        parts.insert(0, &whole[base.len()..]);
    } else {
        base = whole;
    }
    let subscript: Vec<String> = parts.iter().map(|part| word(part, "mathrm")).collect();
    if subscript.is_empty() {
        word(base, "mathrm")
    } else {
        format!("{}_{{{}}}", word(base, "mathrm"), subscript.join(","))
    }
}

/// Appends `next`, with a space if it would otherwise lengthen a command's name.
fn append(tex: &mut String, next: &str) {
    if tex.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).ends_with('\\')
        && next.starts_with(char::is_alphabetic)
    {
        tex.push(' ');
    }
    tex.push_str(next);
}

fn bracketed(inner: &str) -> String {
    let tall: bool = [r"\frac", r"\begin", r"\sqrt"].iter().any(|command| inner.contains(command));
    if tall { format!(r"\left({inner}\right)") } else { format!("({inner})") }
}

fn listed(parts: &[Formula]) -> String {
    parts.iter().map(Formula::tex).collect::<Vec<String>>().join(r",\ ")
}

impl Formula {
    pub fn tex(&self) -> String {
        match self {
            Self::Number(digits) => digits.clone(),
            Self::Name(name) => tex_name(name),
            Self::Negate(inner) => format!("-{}", inner.tex()),
            Self::Sum(terms) => {
                let signed = terms
                    .iter()
                    .map(|(subtracted, term)| format!("{}{}", if *subtracted { "-" } else { "+" }, term.tex()));
                signed.collect::<String>().trim_start_matches('+').to_owned()
            }
            Self::Product(factors) => product(factors),
            Self::Quotient(parts) => {
                format!(r"\frac{{{}}}{{{}}}", parts[0].ungrouped().tex(), parts[1].ungrouped().tex())
            }
            Self::Power(parts) => format!("{}^{{{}}}", parts[0].tex_as_base(), parts[1].ungrouped().tex()),
            Self::Group(inner) => bracketed(&inner.tex()),
            Self::Tuple(parts) => bracketed(&listed(parts)),
            Self::Call(name, arguments) => call(name, arguments),
            Self::Function(name, arguments) => function(name, arguments),
            Self::Matrix(rows) => matrix(rows),
            Self::Index(parts) => format!(
                "{}[{},{}]",
                parts[0].clone().grouped_if(Self::is_operator).tex(),
                parts[1].tex(),
                parts[2].tex()
            ),
            Self::Chain(first, rest) => {
                rest.iter().fold(first.tex(), |tex, (joint, side)| format!("{tex} {} {}", joint.tex(), side.tex()))
            }
        }
    }

    /// Its notation reaches over its neighbours, as a derivative does over all that follows it.
    fn is_operator(&self) -> bool {
        match self {
            Self::Call(name, arguments) if name == "det" => matches!(arguments[..], [Self::Name(_) | Self::Matrix(_)]),
            Self::Call(name, _) => ["diff", "limit", "subst"].contains(&name.as_str()),
            _ => false,
        }
    }

    fn tex_as_base(&self) -> String {
        match self {
            Self::Name(name) if name.contains('.') => bracketed(&self.tex()),
            Self::Name(_) | Self::Number(_) | Self::Group(_) | Self::Matrix(_) | Self::Tuple(_) | Self::Index(_) => {
                self.tex()
            }
            _ => bracketed(&self.tex()),
        }
    }
}

fn product(factors: &[Formula]) -> String {
    let mut tex: String = String::new();
    let mut previous: String = String::new();
    for factor in factors {
        let next: String = if factor.is_operator() { bracketed(&factor.tex()) } else { factor.tex() };
        let is_word = |text: &str| text.contains(r"\mathrm") || text.starts_with(r"\tan");
        if !tex.is_empty() && (next.starts_with(|first: char| first.is_ascii_digit()) || next.starts_with(r"\frac")) {
            tex.push_str(r" \cdot ");
        } else if !tex.is_empty() && (is_word(&previous) || next.starts_with(r"\mathrm")) {
            tex.push_str(r"\,");
        }
        append(&mut tex, &next);
        previous = next;
    }
    tex
}

fn call(name: &str, arguments: &[Formula]) -> String {
    let operand =
        |formula: &Formula| formula.clone().grouped_if(|inner| inner.is_signed() || inner.is_operator()).tex();
    match (name, arguments) {
        ("sqrt", [inner]) => format!(r"\sqrt{{{}}}", inner.tex()),
        ("abs", [inner]) => format!(r"\left\lvert {}\right\rvert", inner.tex()),
        ("inverse", [inner]) => format!("{}^{{-1}}", inner.tex_as_base()),
        ("transpose", [inner]) => format!(r"{}^{{\top}}", inner.tex_as_base()),
        ("det", [inner @ (Formula::Name(_) | Formula::Matrix(_))]) => format!(r"\det {}", inner.tex()),
        ("diff", [inner, by]) => format!(r"\frac{{\partial}}{{\partial {}}}\,{}", by.tex(), operand(inner)),
        ("limit", [inner, approach]) => format!(r"\lim_{{{}}} {}", approach.tex(), operand(inner)),
        ("subst", [inner, changes @ ..]) if changes.len() <= 4 => {
            format!(r"\left.{}\right\rvert_{{{}}}", operand(inner), listed(changes))
        }
        // A slash keeps a half angle from making a fraction three storeys high.
        ("tan", [Formula::Quotient(parts)]) => {
            format!(r"\tan{}", bracketed(&format!("{}/{}", parts[0].tex(), parts[1].tex())))
        }
        ("tan" | "det", _) => format!(r"\{name}{}", bracketed(&listed(arguments))),
        _ => function(name, arguments),
    }
}

fn function(name: &str, arguments: &[Formula]) -> String {
    format!(r"\mathrm{{{}}}{}", tex_text(name), bracketed(&listed(arguments)))
}

fn matrix(rows: &[Vec<Formula>]) -> String {
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().map(Formula::tex).collect::<Vec<String>>().join(" & ")).collect();
    let tall: bool = lines.iter().any(|line| line.contains(r"\frac"));
    format!(r"\begin{{bmatrix}} {} \end{{bmatrix}}", lines.join(if tall { r" \\[0.9ex] " } else { r" \\ " }))
}

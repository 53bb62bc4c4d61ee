//! Spells a formula in the TeX that pdflatex, KaTeX and GitHub all accept.

mod piece;

use super::{Connective, Formula};
use crate::algebra::{Function, Kind};
use crate::language::syntax::{GREEK, Relation, greek_name};
use piece::{Opening, Tex, command, fraction, joined, opens, raw, separated, tall};

impl Connective {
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

fn upright(text: &str) -> Tex {
    opens(Opening::Word, &format!(r"\mathrm{{{}}}", tex_text(text)))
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
fn name(text: &str) -> Tex {
    match text {
        "_" => return command("ast"),
        "inf" => return command("infty"),
        _ if text.len() == 1 => return word(text),
        _ => {}
    }

    if let Some((file, inner)) = text.split_once('.') {
        return joined([raw("{"), name(inner), raw(r"}^{\,"), upright(file), raw("}")]);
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

fn bracketed(inner: Tex) -> Tex {
    let [open, close] = if inner.is_tall { [r"\left(", r"\right)"] } else { ["(", ")"] };
    joined([raw(open), inner, raw(close)])
}

fn listed(parts: &[Formula]) -> Tex {
    separated(parts.iter().map(Formula::typeset), r",\ ")
}

impl Formula {
    pub fn tex(&self) -> String {
        self.typeset().text
    }

    /// After an alignment mark, TeX would space such a minus as a subtraction.
    pub fn tex_opens_with_minus(&self) -> bool {
        self.typeset().opening == Opening::Minus
    }

    fn typeset(&self) -> Tex {
        match self {
            Self::Number(digits) => opens(Opening::Number, digits),
            Self::Name(text) => name(text),
            Self::Negate(inner) => joined([opens(Opening::Minus, "-"), inner.typeset()]),
            Self::Sum(terms) => {
                let sign = |subtracted: bool| {
                    if subtracted { opens(Opening::Minus, "-") } else { raw("+") }
                };
                let signed =
                    terms.iter().flat_map(|(subtracted, term)| [sign(*subtracted), term.typeset()]);
                joined(signed.skip(usize::from(!terms[0].0)))
            }
            Self::Product(factors) => product(factors),
            Self::Quotient(parts) => {
                let [above, below] = parts.each_ref().map(|part| part.ungrouped().typeset());
                joined([fraction(r"\frac{"), above, raw("}{"), below, raw("}")])
            }
            Self::Power(parts) => {
                joined([parts[0].as_base(), raw("^{"), parts[1].ungrouped().typeset(), raw("}")])
            }
            Self::Group(inner) => bracketed(inner.typeset()),
            Self::Tuple(parts) => bracketed(listed(parts)),
            Self::Call(name, arguments) => call(name, arguments),
            Self::Function(name, arguments) => function(name, arguments),
            Self::Matrix(rows) => matrix(rows),
            Self::Index(parts) => joined([
                parts[0].as_factor(),
                raw("["),
                parts[1].typeset(),
                raw(","),
                parts[2].typeset(),
                raw("]"),
            ]),
            Self::Chain(first, rest) => {
                let rest = rest.iter().flat_map(|(connective, side)| {
                    [raw(&format!(" {} ", connective.tex())), side.typeset()]
                });
                joined([first.typeset()].into_iter().chain(rest))
            }
        }
    }

    /// Its notation reaches over its neighbours, as a derivative does over all that follows it.
    fn is_operator(&self) -> bool {
        match self {
            Self::Call(name, arguments) if name == "det" => {
                matches!(arguments[..], [Self::Name(_) | Self::Matrix(_)])
            }
            Self::Call(name, _) => ["diff", "limit", "subst"].contains(&name.as_str()),
            _ => false,
        }
    }

    fn as_factor(&self) -> Tex {
        if self.is_operator() { bracketed(self.typeset()) } else { self.typeset() }
    }

    fn as_operand(&self) -> Tex {
        if self.is_signed() { bracketed(self.typeset()) } else { self.as_factor() }
    }

    fn as_base(&self) -> Tex {
        match self {
            Self::Name(name) if name.contains('.') => bracketed(self.typeset()),
            Self::Name(_)
            | Self::Number(_)
            | Self::Group(_)
            | Self::Matrix(_)
            | Self::Tuple(_)
            | Self::Index(_) => self.typeset(),
            _ => bracketed(self.typeset()),
        }
    }
}

fn product(factors: &[Formula]) -> Tex {
    let mut pieces: Vec<Tex> = Vec::new();
    for next in factors.iter().map(Formula::as_factor) {
        if let Some(previous) = pieces.last() {
            if next.opening == Opening::Number {
                pieces.push(raw(r" \cdot "));
            } else if previous.has_word
                || previous.opening == Opening::Trigonometry
                || next.opening == Opening::Word
            {
                pieces.push(raw(r"\,"));
            }
        }
        pieces.push(next);
    }
    joined(pieces)
}

fn call(name: &str, arguments: &[Formula]) -> Tex {
    let kind =
        Function::CALLABLE.iter().find(|each| each.name() == name).map(|each| each.rules().kind);
    match (name, arguments) {
        (_, [inner]) if kind == Some(Kind::Root) => {
            joined([tall(raw(r"\sqrt{")), inner.typeset(), raw("}")])
        }
        (_, [angle]) if kind.is_some_and(Kind::takes_an_angle) => {
            let angle: Tex = match angle {
                // A slash keeps a half angle from making a fraction three storeys high.
                Formula::Quotient(parts) => separated(parts.iter().map(Formula::typeset), "/"),
                _ => angle.typeset(),
            };
            joined([Tex { opening: Opening::Trigonometry, ..command(name) }, bracketed(angle)])
        }
        ("abs", [inner]) => {
            joined([raw(r"\left\lvert "), inner.typeset(), raw(r"\right"), command("rvert")])
        }
        ("inverse", [inner]) => joined([inner.as_base(), raw("^{-1}")]),
        ("transpose", [inner]) => joined([inner.as_base(), raw(r"^{\top}")]),
        ("det", [inner @ (Formula::Name(_) | Formula::Matrix(_))]) => {
            joined([raw(r"\det "), inner.typeset()])
        }
        ("det", _) => joined([command(name), bracketed(listed(arguments))]),
        ("diff", [inner, by]) => {
            let opening: Tex = fraction(r"\frac{\partial}{\partial ");
            joined([opening, by.typeset(), raw(r"}\,"), inner.as_operand()])
        }
        ("limit", [inner, approach]) => {
            joined([raw(r"\lim_{"), approach.typeset(), raw("} "), inner.as_operand()])
        }
        ("subst", [inner, changes @ ..]) if changes.len() <= 4 => joined([
            raw(r"\left."),
            inner.as_operand(),
            raw(r"\right\rvert_{"),
            listed(changes),
            raw("}"),
        ]),
        _ => function(name, arguments),
    }
}

fn function(name: &str, arguments: &[Formula]) -> Tex {
    joined([upright(name), bracketed(listed(arguments))])
}

fn matrix(rows: &[Vec<Formula>]) -> Tex {
    let lines: Vec<Tex> =
        rows.iter().map(|row| separated(row.iter().map(Formula::typeset), " & ")).collect();
    let has_fractions = lines.iter().any(|line| line.has_fraction);
    let body: Tex = separated(lines, if has_fractions { r" \\[0.9ex] " } else { r" \\ " });
    joined([tall(raw(r"\begin{bmatrix} ")), body, raw(r" \end{bmatrix}")])
}

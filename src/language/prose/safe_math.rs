//! Decides whether an author's `$math$` may reach TeX.
//!
//! TeX can read and write files and redefine itself, so only well-formed uses of listed commands
//! pass. Anything else is shown as the text that it is.

use crate::language::syntax::{GREEK, greek_name};
use std::iter::Peekable;
use std::vec::IntoIter;

const DEEPEST: usize = 20;
const LONGEST: usize = 4_000;

const SYMBOLS: &str = "times cdot div pm mp le leq ge geq ne neq lt gt approx sim simeq equiv \
     propto ll gg to mapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow \
     Leftrightarrow implies iff infty partial nabla in notin subset subseteq cup cap forall \
     exists neg land lor wedge vee oplus otimes circ ast star top bot perp parallel angle \
     prime ell ldots cdots vdots ddots dots quad qquad sum prod int lim min max sup inf det \
     dim ker deg gcd exp log ln sin cos tan cot sec csc arcsin arccos arctan mid varepsilon \
     varphi vartheta emptyset , ; : ! % _ #";
const DELIMITERS: &str = r"( ) [ ] . / \{ \} \| \vert \Vert \lvert \rvert \lVert \rVert \langle \rangle \lfloor \rfloor \lceil \rceil";
const ONE_ARGUMENT: &str = "sqrt mathrm mathit mathbf mathsf mathtt mathcal mathbb boldsymbol \
     hat bar vec tilde dot ddot overline underline";
const TWO_ARGUMENTS: &str = "frac tfrac dfrac binom";
const ENVIRONMENTS: &str = "matrix bmatrix pmatrix vmatrix aligned cases";

/// Characters that people paste, and the command for each.
pub const UNICODE: [(char, &str); 18] = [
    ('−', "-"),
    ('×', r"\times"),
    ('·', r"\cdot"),
    ('⋅', r"\cdot"),
    ('≤', r"\le"),
    ('≥', r"\ge"),
    ('≠', r"\ne"),
    ('≈', r"\approx"),
    ('→', r"\to"),
    ('←', r"\leftarrow"),
    ('↦', r"\mapsto"),
    ('∞', r"\infty"),
    ('±', r"\pm"),
    ('∈', r"\in"),
    ('∂', r"\partial"),
    ('′', r"\prime"),
    ('√', r"\surd"),
    ('✓', r"\checkmark"),
];

fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// The math on one line and in ASCII, if it is safe and will typeset.
pub fn accept(tex: &str) -> Option<String> {
    let spell = |character: char| match (
        greek_name(character),
        UNICODE.iter().find(|entry| entry.0 == character),
    ) {
        (Some(name), _) => format!(r"\{name} "),
        (_, Some((_, command))) => format!("{command} "),
        _ if character.is_whitespace() => " ".to_owned(),
        _ => character.to_string(),
    };

    // A bare bar would end a cell of a Markdown table.
    let ascii = tex
        .trim()
        .chars()
        .map(spell)
        .collect::<String>()
        .replace(r"\|", r"\Vert ")
        .replace('|', r"\vert ")
        .replace(r"\operatorname", r"\mathrm");

    if !ascii.is_ascii() || ascii.is_empty() || ascii.len() > LONGEST || ascii.contains("^^") {
        return None;
    }

    let mut tokens: Vec<&str> = tokens(&ascii);
    tokens.retain(|&token| token != " ");
    let mut checker = Checker { tokens: tokens.into_iter().peekable() };
    checker.sequence(0, None)?;
    checker.tokens.next().is_none().then(|| ascii.clone())
}

/// Accepted math, without the `\\`, `<` and `>` that GitHub's Markdown mangles.
pub fn for_web(tex: &str) -> String {
    let mut is_text = false;
    let spell = |token: &str| {
        is_text = token == r"\text" || is_text && token != "}";
        let command: &str = match token {
            r"\\" => r"\cr",
            "<" => r"\lt",
            ">" => r"\gt",
            _ => return token.to_owned(),
        };
        if is_text { format!(r"}}{command}\text{{") } else { format!("{command} ") }
    };
    tokens(tex).into_iter().map(spell).collect()
}

fn tokens(mut rest: &str) -> Vec<&str> {
    let mut found: Vec<&str> = Vec::new();
    while !rest.is_empty() {
        let length = match rest.strip_prefix('\\') {
            Some(name) => (1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(1))
                .min(rest.len()),
            None => 1,
        };
        found.push(&rest[..length]);
        rest = &rest[length..];
    }
    found
}

struct Checker<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
}

impl Checker<'_> {
    fn expect(&mut self, token: &str) -> Option<()> {
        self.tokens.next_if_eq(&token).map(drop)
    }

    /// Reads up to whatever closes the sequence. `columns` is how many an enclosing environment
    /// has.
    fn sequence(&mut self, depth: usize, columns: Option<usize>) -> Option<()> {
        let (mut raised, mut lowered, mut column): (bool, bool, usize) = (false, false, 1);
        let mut previous = "";
        while let Some(token) =
            self.tokens.next_if(|token| !matches!(*token, "}" | r"\right" | r"\end"))
        {
            match token {
                "'" if raised && previous != "'" => return None,
                "'" => raised = true,
                "^" | "_" => {
                    let taken: &mut bool = if token == "^" { &mut raised } else { &mut lowered };
                    if std::mem::replace(taken, true) && !(token == "^" && previous == "'") {
                        return None;
                    }
                    self.argument(depth)?;
                }
                "&" if column >= columns.unwrap_or(0) => return None,
                "&" => column += 1,
                // A bracket after a line break would be read as a length.
                r"\\" if columns.is_none() || self.tokens.peek() == Some(&"[") => return None,
                r"\\" => column = 1,
                _ => self.atom(token, depth)?,
            }
            if !matches!(token, "'" | "^" | "_") {
                (raised, lowered) = (false, false);
            }
            previous = token;
        }

        Some(())
    }

    fn argument(&mut self, depth: usize) -> Option<()> {
        let token = self.tokens.next()?;
        let name = token.trim_start_matches('\\');
        let single = token.len() == 1
            || GREEK.iter().any(|entry| entry.1 == name)
            || among("top prime infty circ ast perp mathrm text", name);
        single.then(|| self.atom(token, depth + 1))?
    }

    fn word(&mut self) -> Option<String> {
        self.expect("{")?;
        let word: String =
            std::iter::from_fn(|| self.tokens.next_if(|token| is_plain(token))).collect();
        self.expect("}").map(|()| word)
    }

    fn delimiter(&mut self) -> Option<()> {
        self.tokens.next_if(|token| among(DELIMITERS, token)).map(drop)
    }

    fn atom(&mut self, token: &str, depth: usize) -> Option<()> {
        if depth > DEEPEST {
            return None;
        }

        match token.strip_prefix('\\') {
            None if token == "{" => self.sequence(depth + 1, None).and_then(|()| self.expect("}")),
            None => is_plain(token).then_some(()),
            Some("text") => self.word().map(drop),
            Some("big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr") => self.delimiter(),
            Some("left") => {
                self.delimiter()?;
                self.sequence(depth + 1, None)?;
                self.expect(r"\right")?;
                self.delimiter()
            }
            Some("begin") => {
                let name: String = self
                    .word()
                    .filter(|name| among(ENVIRONMENTS, name) && self.tokens.peek() != Some(&"["))?;
                self.sequence(depth + 1, Some(if name == "cases" { 2 } else { 10 }))?;
                self.expect(r"\end")?;
                (self.word()? == name).then_some(())
            }
            Some(name) if among(ONE_ARGUMENT, name) => {
                (self.tokens.peek() != Some(&"[")).then(|| self.argument(depth))?
            }
            Some(name) if among(TWO_ARGUMENTS, name) => {
                self.argument(depth).and_then(|()| self.argument(depth))
            }
            Some(name) => (name == " "
                || among(SYMBOLS, name)
                || among(DELIMITERS, token)
                || GREEK.iter().any(|entry| entry.1 == name))
            .then_some(()),
        }
    }
}

fn is_plain(token: &str) -> bool {
    token.chars().all(|character| {
        character.is_ascii_alphanumeric() || "+-*/=<>()[],.;:!?".contains(character)
    })
}

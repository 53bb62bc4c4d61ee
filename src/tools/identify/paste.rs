//! Finds the 16 numbers of a matrix in whatever a program printed around them.

use crate::base::error::Error;
use crate::base::source::Source;
use crate::base::wording::count;
use std::ops::Range;
use std::sync::Arc;

const ENTRIES: usize = 16;
const MINUS_SIGNS: [char; 5] = ['-', '−', '–', '‐', '‑'];

#[derive(Clone, Debug)]
pub struct Number {
    pub value: f64,
    /// The power of ten of the last digit printed.
    pub last_place: i32,
    /// From the first digit that is not zero.
    pub digits: i32,
    span: Range<usize>,
}

pub fn read(source: &Arc<Source>) -> Result<Vec<Number>, Error> {
    let plain = Scan::of(&source.text, '.');
    let found: Option<Vec<Number>> =
        plain.matrix(&source.text).or_else(|| Scan::of(&source.text, ',').matrix(&source.text));
    found.ok_or_else(|| {
        let error = match plain.groups.len() {
            0 | 1 => Error::input(format!(
                "found {}, and a 4x4 matrix has {ENTRIES}",
                count(plain.numbers.len(), "number")
            )),
            several => Error::input(format!("found {several} matrices")),
        };
        let shown: Option<&Number> = plain.numbers.get(ENTRIES).or(plain.numbers.last());
        let place = source.at(&shown.map_or(0..0, |number| number.span.clone()));
        let label =
            if plain.numbers.len() > ENTRIES { "the 17th number" } else { "the numbers end here" };
        error
            .label(place, label)
            .hint("paste one whole matrix as numbers; for a formula, use `frusta audit`")
    })
}

#[derive(Default)]
struct Scan {
    numbers: Vec<Number>,
    /// The runs of exactly 16 numbers that a pair of brackets encloses.
    groups: Vec<Range<usize>>,
}

impl Scan {
    fn of(text: &str, point: char) -> Self {
        let mut scan = Self::default();
        let mut open: Vec<usize> = Vec::new();

        // The numbers from here on are a label if `:` or `=` comes next, as in `Row 0:` and
        // `m[0][1] =`.
        let mut label: Option<usize> = None;
        let mut labels: Vec<Option<usize>> = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let mut length: usize = first.len_utf8();
            let until = |end: &str| rest.find(end).unwrap_or(rest.len());
            if let Some(mut number) = number(rest, point) {
                length = number.span.end;
                number.span = text.len() - rest.len()..text.len() - rest.len() + length;
                if is_negative_for_accountants(&text[..number.span.start], &text[number.span.end..])
                {
                    number.value = -number.value.abs();
                }
                label = Some(scan.numbers.len());
                scan.numbers.push(number);
            } else {
                match first {
                    '#' => length = until("\n"),
                    // A browser's console ends an array with its length.
                    'l' if rest.starts_with("length: 16") => length = "length: 16".len(),
                    '/' if rest.starts_with("//") => length = until("\n"),
                    '/' if rest.starts_with("/*") => length = until("*/"),
                    '(' | '[' | '{' => {
                        open.push(scan.numbers.len());
                        let (before, is_second_index) =
                            (label.take(), text[..text.len() - rest.len()].ends_with(']'));
                        labels.push(if is_second_index { before } else { None });
                    }
                    ')' | ']' | '}' => {
                        let start = open.pop().unwrap_or(0).min(scan.numbers.len());
                        let group: Range<usize> = start..scan.numbers.len();
                        if group.len() == ENTRIES && scan.groups.last() != Some(&group) {
                            scan.groups.push(group);
                        }
                        label = labels.pop().flatten().or(Some(start));
                    }
                    ':' | '=' => {
                        let start: Option<usize> =
                            label.take().filter(|start| scan.numbers.len() - start <= 2);
                        scan.numbers.truncate(start.unwrap_or(usize::MAX));
                    }
                    ' ' | '\t' => {}
                    _ => {
                        label = None;
                        length = length.max(word_length(rest));
                    }
                }
            }

            rest = &rest[length..];
        }

        scan
    }

    fn matrix(&self, text: &str) -> Option<Vec<Number>> {
        match &self.groups[..] {
            [only] => self.numbers.get(only.clone()).map(<[Number]>::to_vec),
            [] if self.numbers.len() == ENTRIES => Some(self.numbers.clone()),
            // A debugger shows each of GLM's components under its three names.
            [] if self.numbers.len() == 3 * ENTRIES
                && self.numbers.chunks(3).all(|same| same[0].value == same[2].value) =>
            {
                Some(self.numbers.iter().step_by(3).cloned().collect())
            }
            [] => self.without_indices(text),
            _ => None,
        }
    }

    /// A table may number its rows and columns, or give each row's offset in bytes.
    fn without_indices(&self, text: &str) -> Option<Vec<Number>> {
        let lines: Vec<&[Number]> =
            self.numbers.chunk_by(|a, b| !text[a.span.end..b.span.start].contains('\n')).collect();
        let counts_up = |numbers: Vec<&Number>| {
            numbers.iter().all(|number| number.last_place == 0)
                && [1.0, 16.0].iter().any(|&step| {
                    numbers.windows(2).all(|pair| pair[1].value - pair[0].value == step)
                })
        };
        let rows: &[&[Number]] = match lines.split_first()? {
            (header, rows)
                if rows.len() == 4 && (header.len() < 4 || counts_up(header.iter().collect())) =>
            {
                rows
            }
            _ => &lines,
        };
        let width = Some(rows[0].len())
            .filter(|&width| rows.len() == 4 && rows.iter().all(|row| row.len() == width))?;
        let is_index = |column: usize| counts_up(rows.iter().map(|row| &row[column]).collect());

        let first: usize = match width {
            4 => 0,
            5 | 6 if is_index(0) && (width == 5 || is_index(5)) => 1,
            5 if is_index(4) => 0,
            _ => return None,
        };
        Some(rows.iter().flat_map(|row| &row[first..first + 4]).cloned().collect())
    }
}

/// Spreadsheets may write -1 as `(1)` or `1-`.
fn is_negative_for_accountants(before: &str, after: &str) -> bool {
    let is_gap = |character: Option<char>| {
        character.is_none_or(|next| next.is_whitespace() || ",;\"".contains(next))
    };
    let bracketed = before.strip_suffix('(').is_some_and(|rest| is_gap(rest.chars().next_back()))
        && after.starts_with(')');
    bracketed || after.strip_prefix(MINUS_SIGNS).is_some_and(|rest| is_gap(rest.chars().next()))
}

fn word_length(text: &str) -> usize {
    text.find(|character: char| !character.is_alphanumeric() && character != '_')
        .unwrap_or(text.len())
}

/// The number that `text` starts with. Its span starts at 0, and takes in a suffix such as `f` or
/// `_f32`.
fn number(text: &str, point: char) -> Option<Number> {
    let digits_of = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let signed = |text| -> (&str, &str) {
        let text: &str = text;
        text.strip_prefix(MINUS_SIGNS)
            .map_or(("", text.strip_prefix('+').unwrap_or(text)), |rest| ("-", rest))
    };
    let (sign, rest) = signed(text);
    let word: &str = &rest[..word_length(rest.get(..9).unwrap_or(rest))];
    if word.starts_with(char::is_alphabetic)
        && let Ok(value) = word.parse::<f64>()
    {
        return Some(Number {
            value,
            last_place: 0,
            digits: 0,
            span: 0..text.len() - rest.len() + word.len(),
        });
    }

    let (whole, rest) = rest.split_at(digits_of(rest));
    let after_point: Option<&str> = rest
        .strip_prefix(point)
        .filter(|after| point == '.' || !whole.is_empty() && digits_of(after) > 0);
    let (fraction, rest) = after_point.map_or(("", rest), |after| after.split_at(digits_of(after)));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }

    let (exponent, rest): (i32, &str) = match rest.strip_prefix(['e', 'E']).map(signed) {
        Some((sign, after)) if (1..=4).contains(&digits_of(after)) => {
            let (size, rest) = after.split_at(digits_of(after));
            (format!("{sign}{size}").parse().ok()?, rest)
        }
        _ => (0, rest),
    };

    // In `4x4` or `3d` the digit starts a word.
    let suffix: &str = &rest[..word_length(rest)];
    let is_literal = ["", "f", "F", "f32", "f64", "h", "lf", "L"]
        .contains(&suffix.trim_start_matches('_'))
        || suffix == "d" && after_point.is_some();
    if !is_literal {
        return None;
    }

    Some(Number {
        value: format!("{sign}0{whole}.{fraction}e{exponent}").parse().ok()?,
        last_place: exponent - fraction.len() as i32,
        digits: format!("{whole}{fraction}").trim_start_matches('0').len() as i32,
        span: 0..text.len() - rest.len() + suffix.len(),
    })
}

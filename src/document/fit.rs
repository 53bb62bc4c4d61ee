//! Keeps formulas on the page: names the parts that are too wide, and breaks the rest into lines.

use crate::camera::Derivation;
use crate::language::formula::{
    CHANGES_IN_A_ROW, Connective, Context, EQUALS, Formula, TexDialect,
};
use crate::language::syntax::GREEK;
use std::collections::{HashMap, HashSet};

/// Widths are in tenths of an em, and err on the wide side.
pub const LINE: usize = 400;
/// A piece leaves room for the name and the sign before it.
pub const PIECE: usize = 350;
const SENTENCE: usize = 200;
const OPERATOR: usize = 13;

pub fn width(formula: &Formula) -> usize {
    let all =
        |parts: &[Formula], gap: usize| parts.iter().map(|part| width(part) + gap).sum::<usize>();
    match formula {
        Formula::Number(digits) => 5 * digits.len(),
        Formula::Name(key) => name_width(key.as_bytes()),
        Formula::Verbatim(name) => 6 * name.len(),
        Formula::Negate(inner) => 8 + width(inner),
        Formula::Sum(terms) => {
            terms.iter().map(|term| width(&term.1) + OPERATOR).sum::<usize>()
                - if terms[0].0 { 5 } else { OPERATOR }
        }
        Formula::Product(factors) => all(factors, 1),
        Formula::Quotient(parts) => {
            3 + width(parts[0].ungrouped()).max(width(parts[1].ungrouped()))
        }
        Formula::Power(parts) => width(&parts[0]) + width(&parts[1]),
        Formula::Call(name, arguments)
            if ["sqrt", "inverse", "transpose"].contains(&name.as_str()) =>
        {
            11 + all(arguments, 0)
        }
        // The changes are set small, and in rows.
        Formula::Call(name, arguments) if name == "subst" => {
            let rows = arguments[1..].chunks(CHANGES_IN_A_ROW).map(|row| all(row, 0) * 3 / 4);
            15 + width(&arguments[0]) + rows.max().unwrap_or(0)
        }
        Formula::Call(name, arguments) | Formula::Function(name, arguments) => {
            6 * name.len() + 6 + all(arguments, 8)
        }
        Formula::Group(inner) => 10 + width(inner),
        Formula::Tuple(parts) => 7 + all(parts, 8),
        Formula::Matrix(rows) => {
            let column = |index: usize| {
                rows.iter().filter_map(|row| row.get(index)).map(width).max().unwrap_or(0) + 10
            };
            5 + (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(column).sum::<usize>()
        }
        Formula::Index(parts) => all(parts, 4),
        Formula::VectorProduct(_, parts) => all(&parts[..], OPERATOR / 2),
        Formula::Length(inner) => 7 + width(inner),
        Formula::Chain(first, rest) => {
            width(first) + rest.iter().map(|side| width(&side.1) + OPERATOR + 1).sum::<usize>()
        }
    }
}

/// A long sum settles it without being measured.
pub fn is_wider(formula: &Formula, limit: usize) -> bool {
    fn has_long_sum(formula: &Formula, limit: usize) -> bool {
        let any = |parts: &[Formula]| parts.iter().any(|part| has_long_sum(part, limit));
        match formula {
            Formula::Sum(terms) => (terms.len() - 1) * OPERATOR > limit,
            Formula::Negate(inner) | Formula::Group(inner) => has_long_sum(inner, limit),
            Formula::Product(parts) | Formula::Tuple(parts) => any(parts),
            Formula::Quotient(parts) => any(&parts[..]),
            Formula::Chain(_, rest) => rest.iter().any(|side| has_long_sum(&side.1, limit)),
            _ => false,
        }
    }
    has_long_sum(formula, limit) || width(formula) > limit
}

/// The number that opens a key takes no room.
fn name_width(name: &[u8]) -> usize {
    let letters = |part: &[u8]| -> usize {
        let each = part.iter().map(|byte| match byte {
            b'm' | b'w' | b'A'..=b'Z' => 9,
            ..128 => 6,
            _ => 15,
        });
        if part.len() > 1 && GREEK.iter().any(|entry| entry.1.as_bytes() == part) {
            7
        } else {
            each.sum()
        }
    };
    match name.iter().position(|byte| matches!(byte, b'#' | b'[' | b'_')) {
        None => letters(name),
        Some(mark) if name[mark] == b'#' => name_width(&name[mark + 1..]),
        Some(mark) if name[mark] == b'[' => letters(&name[..mark]) + 3 * (name.len() - mark - 1),
        Some(mark) => letters(&name[..mark]) + 2 + name_width(&name[mark + 1..]) * 3 / 4,
    }
}

pub fn fits_in_a_sentence(formula: &Formula) -> bool {
    width(formula) <= SENTENCE
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Nothing,
    Connective(Connective),
    Plus,
    Minus,
    Times,
}

/// A part of a formula that stays on one line, and the sign before it.
#[derive(Clone, Debug)]
pub struct Piece {
    pub lead: Lead,
    pub formula: Formula,
}

impl Piece {
    pub fn tex(&self, dialect: TexDialect) -> String {
        let lead = match self.lead {
            Lead::Nothing => return self.formula.tex(dialect),
            Lead::Connective(connective) => connective.tex(dialect),
            Lead::Plus => "+",
            Lead::Minus => "-",
            Lead::Times => r"\cdot",
        };
        format!("{lead} {}", self.formula.tex(dialect))
    }
}

/// Cuts at every relation, and cuts sums and products that are wider than `widest`.
pub fn pieces(formula: &Formula, widest: usize, measure: fn(&Formula) -> usize) -> Vec<Piece> {
    let mut done: Vec<Piece> = Vec::new();
    let mut pending = vec![(Lead::Nothing, formula.clone())];
    while let Some((lead, formula)) = pending.pop() {
        let wide =
            matches!(formula, Formula::Sum(_) | Formula::Product(_)) && measure(&formula) > widest;
        let mut parts: Vec<(Lead, Formula)> = match formula {
            Formula::Chain(first, rest) => [(lead, *first)]
                .into_iter()
                .chain(
                    rest.into_iter().map(|(connective, side)| (Lead::Connective(connective), side)),
                )
                .collect(),
            Formula::Sum(terms) if wide => terms
                .into_iter()
                .map(|(subtracted, term)| (if subtracted { Lead::Minus } else { Lead::Plus }, term))
                .collect(),
            Formula::Product(factors) if wide => factors
                .into_iter()
                .map(|factor| (Lead::Times, factor.grouped_if(Formula::is_operator)))
                .collect(),
            formula => {
                done.push(Piece { lead, formula });
                continue;
            }
        };
        let (own_lead, first) = parts.remove(0);
        pending.extend(parts.into_iter().rev());
        pending.push((lead, first.negated_if(own_lead == Lead::Minus)));
    }

    done
}

/// Fills lines with pieces. Lines after the first are indented by the first piece, if that is
/// short.
pub fn lines(
    pieces: Vec<Piece>,
    line: usize,
    measure: impl Fn(&Piece) -> usize,
) -> (Vec<Vec<Piece>>, bool) {
    let sizes = Vec::from_iter(pieces.iter().map(measure));
    let hangs = sizes[0] <= line / 4
        && sizes[1..].iter().all(|size| sizes[0] + size <= line)
        && pieces.get(1).is_some_and(|next| matches!(next.lead, Lead::Connective(_)));
    let indent: usize = if hangs { sizes[0] } else { line / 20 };

    let (mut lines, mut used): (Vec<Vec<Piece>>, usize) = (Vec::new(), 0);
    for (piece, size) in pieces.into_iter().zip(sizes) {
        match lines.last_mut() {
            Some(last) if used + size <= line => last.push(piece),
            Some(_) => {
                used = indent;
                lines.push(vec![piece]);
            }
            None => lines.push(vec![piece]),
        }
        used += size;
    }
    (lines, hangs)
}

/// The rows of an `align` environment, each starting at its `&`.
pub fn tex_rows(
    formula: &Formula,
    dialect: TexDialect,
    spell: impl Fn(&Piece) -> String,
) -> Vec<String> {
    let (lines, hangs) =
        lines(pieces(formula, PIECE, width), LINE, |piece| width(&piece.formula) + OPERATOR);
    // GitHub refuses phantoms.
    let indent: String = if lines.len() > 1 && hangs && dialect == TexDialect::Latex {
        format!(r"\hphantom{{{}}} ", lines[0][0].tex(dialect))
    } else {
        r"\quad {}".to_owned()
    };
    let row = |(index, line): (usize, &Vec<Piece>)| {
        let text = line.iter().map(&spell).collect::<Vec<String>>().join(" ");
        // After `&`, TeX would space a leading minus as a subtraction.
        let opening = if text.starts_with('-') { r"\mathopen{}" } else { "" };
        format!("& {}{text}", if index == 0 { opening } else { &indent })
    };
    lines.iter().enumerate().map(row).collect()
}

/// The parts that have been given names so far.
pub struct Abbreviations {
    letter: &'static str,
    /// Each part is in the form that [`Self::sorted`] gives.
    known: HashMap<Formula, Formula>,
    /// The keys of the scalar symbols, which commute with any factor.
    scalars: HashSet<String>,
}

impl Abbreviations {
    pub fn new(derivation: &Derivation, context: &Context) -> Self {
        let letter = ["S", "T", "U", "W", "Sigma", "Omega"]
            .into_iter()
            .find(|letter| !derivation.bindings.iter().any(|each| each.name.starts_with(letter)));
        let scalars = context.declared.values().map(|declared| declared.name.clone()).collect();
        Self { letter: letter.unwrap_or("part"), known: HashMap::new(), scalars }
    }

    /// The same for any order of a formula's terms and scalar factors.
    fn sorted(&self, mut formula: Formula) -> Formula {
        let commutes = |factor: &Formula| {
            let base = if let Formula::Power(parts) = factor { &parts[0] } else { factor };
            matches!(base, Formula::Name(name) if self.scalars.contains(name))
        };
        formula.visit(&mut |part| match part {
            Formula::Sum(terms) => terms.sort(),
            Formula::Product(factors) => {
                factors.sort_by_cached_key(|each| commutes(each).then(|| each.clone()))
            }
            _ => {}
        });
        formula
    }

    /// Makes every piece of the formula fit a line. Returns the definitions that are new.
    pub fn shorten(&mut self, formula: &mut Formula) -> Vec<Formula> {
        let mut definitions: Vec<Formula> = Vec::new();
        self.fit(formula, &mut definitions);
        let mut done: usize = 0;
        while let Some(place) = definitions.get_mut(done) {
            let mut definition = std::mem::replace(place, Formula::Tuple(Vec::new()));
            self.fit(&mut definition, &mut definitions);
            definitions[done] = definition;
            done += 1;
        }
        definitions
    }

    fn fit(&mut self, formula: &mut Formula, definitions: &mut Vec<Formula>) {
        if !is_wider(formula, PIECE) {
            return;
        }
        if matches!(formula, Formula::Chain(..) | Formula::Sum(_) | Formula::Product(_)) {
            return formula.each_child(|part| self.fit(part, definitions));
        }

        let sums: fn(&Formula) -> bool = |part| matches!(part, Formula::Sum(_));
        let roots: fn(&Formula) -> bool = |part| {
            matches!(part, Formula::Sum(_))
                || matches!(part, Formula::Call(name, _) if name == "sqrt")
        };
        let anything: fn(&Formula) -> bool = |part| {
            matches!(part, Formula::Sum(_) | Formula::Product(_) | Formula::Quotient(_))
                || matches!(part, Formula::Number(_)) && is_wider(part, SENTENCE / 2)
        };

        for (wanted, widest) in [
            (roots, 160),
            (roots, 90),
            (roots, 50),
            (anything, 90),
            (sums, 30),
            (anything, 30),
            (anything, 18),
        ] {
            if !is_wider(formula, PIECE) {
                return;
            }
            self.name_parts(formula, &|part| wanted(part) && is_wider(part, widest), definitions);
        }
    }

    fn name_parts(
        &mut self,
        formula: &mut Formula,
        wanted: &dyn Fn(&Formula) -> bool,
        definitions: &mut Vec<Formula>,
    ) {
        formula.each_child(|part| {
            if !wanted(part.ungrouped()) {
                return self.name_parts(part, wanted, definitions);
            }

            let whole = part.ungrouped().clone();
            if let Formula::Sum(terms) = &whole {
                let opposite = terms.iter().map(|(subtracted, term)| (!subtracted, term.clone()));
                if let Some(name) = self.known.get(&self.sorted(Formula::Sum(opposite.collect()))) {
                    *part =
                        name.clone().negated().grouped_if(|_| matches!(part, Formula::Group(_)));
                    return;
                }
            }
            let next = Formula::Name(format!("{}_{}", self.letter, self.known.len() + 1));
            let name = self.known.entry(self.sorted(whole.clone())).or_insert_with(|| {
                definitions.push(next.clone().then(EQUALS, whole));
                next
            });
            *part = name.clone();
        });
    }
}

/// A matrix of scalars that is too wide for the page is shown as the transpose of a tall one.
pub fn upright(matrix: Formula) -> Formula {
    match &matrix {
        Formula::Matrix(rows) if rows[0].len() > rows.len() && width(&matrix) > PIECE => {
            let turned = (0..rows[0].len())
                .map(|column| rows.iter().map(|row| row[column].clone()).collect());
            Formula::Call("transpose".to_owned(), vec![Formula::Matrix(turned.collect())])
        }
        _ => matrix,
    }
}

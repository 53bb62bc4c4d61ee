//! Writes out definitions, conditions, checks and exports, each expanded only where that is
//! clearer.

use super::compose::Composer;
use super::fit::{self, fits_in_a_sentence, upright};
use super::names::split_key;
use super::{Equation, Tag};
use crate::algebra::{Ratio, Scalar, Value};
use crate::language::derivation::{Claim, Export, Form, Image};
use crate::language::formula::{Connective, EQUALS, Formula};
use crate::language::prose::Inline;
use crate::language::syntax::{Condition, Expr, ExprKind, Relation};

const VECTOR_FUNCTIONS: [&str; 4] = ["dot", "cross", "length", "normalize"];
/// A wider entry says less than the formula that it came from. Vectors allow little more than a dot
/// product.
const WIDEST_ENTRY: usize = 2 * fit::LINE;
const WIDEST_VECTOR_ENTRY: usize = 70;
/// An entry with more is not worth writing out only to be measured.
const MOST_TERMS: usize = 400;

fn in_words(claim: &Claim) -> String {
    claim.label.as_deref().unwrap_or("").replace('_', " ")
}

fn mapping([matrix, point]: [Formula; 2], image: Formula) -> Formula {
    matrix.then(Connective::Takes, point).then(Connective::Maps, image)
}

fn joined(left: Formula, (connective, value): (Connective, Formula)) -> Formula {
    if connective == EQUALS {
        left.equals(upright(value))
    } else {
        left.then(connective, upright(value))
    }
}

/// An expansion of plain arithmetic is shown only if it is at most this many times as wide.
const MOST_GROWTH: usize = 2;
/// A formula that is narrower than this counts as this wide, since any short expansion is harmless.
const SHORT: usize = fit::LINE / 8;

/// Whether it is a formula of names and numbers, with nothing for frusta to work out.
fn is_arithmetic(written: &Expr) -> bool {
    let is_plain = |part: &Expr| {
        part.as_name().is_some() || matches!(part.kind, ExprKind::Number(_)) || is_arithmetic(part)
    };
    matches!(
        written.kind,
        ExprKind::Sum(_) | ExprKind::Product(_) | ExprKind::Power(..) | ExprKind::Negate(_)
    ) && written.operands().into_iter().all(is_plain)
}

impl Composer<'_> {
    /// As its author wrote it in the running step.
    pub fn written(&self, written: impl Into<Formula>) -> Formula {
        self.names.keyed(written.into(), &self.reads)
    }

    /// The value, in decimals if its author typed any, after the sign that joins it.
    fn in_full(&self, written: Option<&Expr>, value: &Value) -> (Connective, Formula) {
        if written.is_some_and(|written| self.names.is_decimal(written, &self.reads)) {
            return self.context.in_decimals(value, None);
        }
        (EQUALS, self.context.matrix(value))
    }

    /// The value in full, unless the form that the author wrote says more. A result, such as an
    /// export, is shown whenever it fits the page.
    pub fn expanded(
        &self,
        written: Option<&Expr>,
        value: &Value,
        is_result: bool,
    ) -> Option<(Connective, Formula)> {
        let is_asked = written.is_some_and(|written| written.as_call("simplify").is_some());
        if !is_asked && value.entries().iter().any(|entry| entry.term_count() > MOST_TERMS) {
            return None;
        }

        let (connective, formula) = self.in_full(written, value);
        let widest: usize = match &formula {
            Formula::Matrix(rows) => rows.iter().flatten().map(fit::width).max().unwrap_or(0),
            other => fit::width(other),
        };
        let formula = upright(formula);

        let vars = self.context.symbols.all_in(value.entries());
        let entries =
            Vec::from_iter(vars.into_iter().filter(|&var| self.context.whole(var).is_some()));
        let has_vectors =
            !entries.is_empty() || written.is_some_and(|written| written.calls(&VECTOR_FUNCTIONS));
        // A formula in kept columns would only be repeated for each entry.
        let is_in_columns =
            value.columns() == 1 && entries.iter().any(|&var| self.context.role(var).is_none());
        let is_clearer = match written {
            _ if is_asked || value.entries().iter().all(|entry| entry.as_constant().is_some()) => {
                true
            }
            // Multiplying out plain arithmetic, as in `(1 - c)^5`, tells a reader nothing new.
            Some(written)
                if value.as_scalar().is_some()
                    && is_arithmetic(written)
                    && widest > MOST_GROWTH * fit::width(&written.into()).max(SHORT) =>
            {
                false
            }
            _ if is_result && !is_in_columns && !fit::is_wider(&formula, fit::PIECE) => true,
            Some(written) if has_vectors && value.columns() == 1 => {
                value.rows() == 1 && widest < fit::width(&written.into())
            }
            _ => widest <= if has_vectors { WIDEST_VECTOR_ENTRY } else { WIDEST_ENTRY },
        };
        is_clearer.then_some((connective, formula))
    }

    /// Notes that `name` is about to be written out, which defines it if it is a cited name.
    fn writes_out(&mut self, name: Formula, value: &Value) {
        if let Formula::Name(key) = &name
            && !key.ends_with(']')
        {
            self.names.known.extend(split_key(key).map(|key| key.0));
            self.shown.push((name, value.clone()));
        }
    }

    /// `left = written = value`, without what would not help.
    fn state(&mut self, left: Formula, written: &Expr, factors: &[Value], value: &Value) {
        let (form, is_result) = (self.written(written), matches!(left, Formula::Function(..)));
        // A reader should find an export's value under the name that the export gives.
        let is_repeated = matches!(&form, Formula::Name(key) if
            self.shown.iter().any(|each| each.1 == *value && (!is_result || each.0 == form))
                || split_key(key).is_some_and(|key| self.cited.contains_key(&key.0)));
        let expanded =
            (!is_repeated).then(|| self.expanded(Some(written), value, is_result)).flatten();
        if expanded.is_some() {
            [&left, &form].into_iter().for_each(|name| self.writes_out(name.clone(), value));
        }

        let mut formula = match (form, &written.kind) {
            (Formula::Call(name, parts), _) if name == "image" => {
                mapping([parts[0].clone(), parts[1].clone()], left)
            }
            // Blocks of different widths do not line up, so only their value is shown.
            (_, ExprKind::Matrix(rows)) if rows.iter().any(|row| row.len() != rows[0].len()) => {
                self.writes_out(left.clone(), value);
                return self.show(joined(left, self.in_full(Some(written), value)));
            }
            (form, _) => left.then(EQUALS, form),
        };
        if let Some((mut connective, expanded)) = expanded {
            if !factors.is_empty() && !self.context.holds_entries(value) {
                let (signs, factors): (Vec<Connective>, _) =
                    factors.iter().map(|factor| self.in_full(Some(written), factor)).unzip();
                // Once a factor is rounded, so is all that follows it.
                let sign = signs.into_iter().find(|&sign| sign != EQUALS);
                formula = joined(formula, (sign.unwrap_or(EQUALS), Formula::product(factors)));
                connective = sign.unwrap_or(connective);
            }
            formula = joined(formula, (connective, expanded));
        }
        self.show(formula);
    }

    pub fn define(&mut self, binding: usize, written: &Expr, factors: &[Value], value: &Value) {
        self.names.known.insert(self.names.number(binding));
        self.state(Formula::Name(self.names.key(binding)), written, factors, value);
    }

    /// A `show` statement.
    pub fn write_out(&mut self, written: &Expr, value: &Value, digits: Option<usize>) {
        let exact = || (EQUALS, self.context.matrix(value));
        let in_full = digits.map_or_else(exact, |_| self.context.in_decimals(value, digits));
        self.writes_out(self.written(written), value);
        self.show(joined(self.written(written), in_full));
    }

    pub fn point(&self, coordinates: &[Ratio]) -> Formula {
        match (coordinates, self.context.whole_of(coordinates)) {
            (_, Some(whole)) => Formula::name(&whole.name),
            ([only], _) => self.context.formula(only),
            _ => Formula::Tuple(
                coordinates.iter().map(|coordinate| self.context.formula(coordinate)).collect(),
            ),
        }
    }

    fn target(&self, image: &Image) -> Formula {
        let coordinate = |target: &Option<Scalar>| {
            target
                .as_ref()
                .map_or_else(|| Formula::name("_"), |value| self.context.formula(&value.exact))
        };
        Formula::Tuple(image.target.iter().map(coordinate).collect())
    }

    pub fn require(&mut self, claim: &Claim) {
        let name: Vec<Inline> = match claim.label {
            Some(_) => {
                vec!["The condition ".into(), Inline::Emphasis(vec![in_words(claim).into()])]
            }
            None => vec!["A condition".into()],
        };

        match (&*claim.written, &claim.form) {
            (Condition::Maps(mapping), Form::Maps(image)) => {
                let is_explained = std::mem::replace(&mut self.mapping_explained, true);
                let verb = if is_explained {
                    " gives"
                } else {
                    " multiplies its point by the matrix, divides by the last component, and \
                     compares:"
                };
                self.say([name, vec![verb.into()]]);

                let point =
                    match self.context.whole_of(&image.point.entries()[..image.point.rows() - 1]) {
                        Some(whole) => Formula::Matrix(vec![
                            vec![Formula::name(&whole.name)],
                            vec![Formula::integer(u8::from(!mapping.toward))],
                        ]),
                        None => self.context.matrix(&image.point),
                    };
                let applied = Formula::product(vec![self.written(&mapping.matrix), point]);
                let mut formula = applied.then(EQUALS, self.context.matrix(&image.clip));
                if let Some(landing) = image.landing() {
                    formula = formula
                        .then(Connective::Maps, self.point(&landing))
                        .then(EQUALS, self.target(image));
                }
                self.show(formula);
            }
            (Condition::Compare(chain), Form::Compare(first, rest)) => {
                let written: Formula = self.written(chain);
                let evaluated: Formula =
                    rest.iter().fold(self.context.matrix(first), |left, side| {
                        left.then(EQUALS, self.context.matrix(&side.1))
                    });
                self.say([name, vec![" asks that".into()]]);
                self.show(written.clone());
                if evaluated != written {
                    self.say([vec!["that is,".into()]]);
                    self.show(evaluated);
                }
            }
            _ => unreachable!("a claim has the form of its condition"),
        }
    }

    pub fn check(&mut self, claim: &Claim) {
        let formula: Formula = match (&*claim.written, &claim.form) {
            (Condition::Maps(written), Form::Maps(image)) => {
                // A long point is clearer under the name that its author gave it.
                let briefer = |evaluated: Formula, written: &Expr, has_vectors: bool| {
                    if !has_vectors && fits_in_a_sentence(&evaluated) {
                        evaluated
                    } else {
                        self.written(written)
                    }
                };
                let coordinates: &[Ratio] = &image.point.entries()[..image.point.rows() - 1];
                let mut from: Formula = briefer(
                    self.point(coordinates),
                    &written.from,
                    self.context.holds_entries(&image.point),
                );
                if written.toward {
                    from = Formula::product(vec![Formula::name("inf"), from]);
                }
                mapping(
                    [self.written(&written.matrix), from],
                    briefer(self.target(image), &written.to, false),
                )
            }
            (Condition::Compare(chain), Form::Compare(first, rest)) => match &chain.rest[..] {
                // The value of the left side is what makes an inequality evident.
                [(relation, right)]
                    if *relation != Relation::Equal
                        && first.as_scalar().is_some()
                        && rest[0].1.as_scalar().is_some() =>
                {
                    let value = self.expanded(Some(&chain.first), first, false);
                    let left = value.into_iter().fold(self.written(&chain.first), joined);
                    left.then(Connective::Relation(*relation), self.written(right))
                }
                _ => self.written(chain),
            },
            _ => unreachable!("a claim has the form of its condition"),
        };
        self.show(Equation { formula, tag: Tag::Proved(in_words(claim)) });
    }

    pub fn export(&mut self, export: &Export) {
        self.reads = export.reads.clone();
        let arguments = self
            .context
            .grouped(&export.arguments)
            .into_iter()
            .map(|whole| Formula::Name(whole.name));
        let function = Formula::Function(export.name.clone(), arguments.collect());
        match export.limit {
            Some(far) if self.derivation.convention.is_none() => {
                let approach = Formula::name(self.context.name(far))
                    .then(Connective::Approaches, Formula::name("inf"));
                let limit = Formula::Call(
                    "limit".to_owned(),
                    vec![self.written(&*export.written), approach],
                );
                self.show(joined(function.then(EQUALS, limit), self.in_full(None, &export.value)));
            }
            _ => self.state(function, &export.written, &[], &export.value),
        }
    }
}

//! Writes out definitions, conditions, checks and exports, each expanded only where that is
//! clearer.

use super::compose::Composer;
use super::fit::{self, fits_in_a_sentence, upright};
use super::{Equation, Tag};
use crate::algebra::{Quantity, Ratio, Scalar, Value};
use crate::language::derivation::{Claim, Export, Form, Image};
use crate::language::formula::{Connective, EQUALS, Formula};
use crate::language::prose::Inline;
use crate::language::syntax::{Chain, Condition, Expr, ExprKind, Relation};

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

/// A book has no sign for the image of a point inside a formula, so a page shows the value.
fn has_image(expr: &Expr) -> bool {
    expr.calls(&["image"])
}

/// The matrix and the point, if all that it does is take an image.
fn as_image(expr: &Expr) -> Option<[Formula; 2]> {
    if let Some([inner]) = expr.as_call("simplify") {
        return as_image(&inner.value);
    }
    let [matrix, point] = expr.as_call("image")? else { return None };
    (!has_image(&matrix.value) && !has_image(&point.value))
        .then(|| [(&matrix.value).into(), (&point.value).into()])
}

fn mapping([matrix, point]: [Formula; 2], image: Formula) -> Formula {
    matrix.then(Connective::Takes, point).then(Connective::Maps, image)
}

impl Composer<'_> {
    /// The value in full, unless the form that the author wrote says more.
    pub fn expanded(&self, written: Option<&Expr>, value: &Value) -> Option<Formula> {
        if written.is_none() && value.entries().iter().any(|entry| entry.term_count() > MOST_TERMS)
        {
            return None;
        }

        let formula = self.context.matrix(value);
        let widest: usize = match &formula {
            Formula::Matrix(rows) => rows.iter().flatten().map(fit::width).max().unwrap_or(0),
            other => fit::width(other),
        };

        let has_vectors = self.context.holds_entries(value)
            || written.is_some_and(|written| written.calls(&VECTOR_FUNCTIONS));
        let is_constant = value.entries().iter().all(|entry| entry.as_constant().is_some());
        let is_clearer = match written {
            Some(written) if written.as_call("simplify").is_some() || is_constant => true,
            Some(written) if has_vectors && value.columns() == 1 => {
                value.rows() == 1 && widest < fit::width(&written.into())
            }
            _ => widest <= if has_vectors { WIDEST_VECTOR_ENTRY } else { WIDEST_ENTRY },
        };
        is_clearer.then(|| upright(formula))
    }

    /// `left = written = value`, without what would not help.
    fn stated(&self, left: Formula, written: &Expr, factors: &[Value], value: &Value) -> Formula {
        let in_full = || upright(self.context.matrix(value));
        if let Some(image) = as_image(written) {
            return mapping(image, left).then(EQUALS, in_full());
        }

        // Blocks of different widths do not line up, so only their value is shown.
        if has_image(written)
            || matches!(&written.kind, ExprKind::Matrix(rows) if rows.iter().any(|row| row.len() != rows[0].len()))
        {
            return left.then(EQUALS, in_full());
        }

        let mut formula = left.then(EQUALS, written.into());
        let Some(expanded) = self.expanded(Some(written), value) else { return formula };
        if !factors.is_empty() && !self.context.holds_entries(value) {
            formula = formula.equals(Formula::product(
                factors.iter().map(|factor| self.context.matrix(factor)).collect(),
            ));
        }
        formula.equals(expanded)
    }

    pub fn define(&mut self, name: &str, written: &Expr, factors: &[Value], value: &Value) {
        let name = Formula::name(name);
        let is_renamed = written.as_name().is_some() && value.as_scalar().is_none();
        self.show(if is_renamed {
            name.then(EQUALS, written.into())
        } else {
            self.stated(name, written, factors, value)
        });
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

    fn side(&self, written: &Expr, value: &Value) -> Formula {
        if has_image(written) { self.context.matrix(value) } else { written.into() }
    }

    /// As it was written.
    fn chain(&self, chain: &Chain, first: &Value, rest: &[(Relation, Quantity)]) -> Formula {
        if let (Some(image), [(Relation::Equal, right)]) = (as_image(&chain.first), &chain.rest[..])
        {
            return mapping(image, self.side(right, &rest[0].1));
        }
        chain.rest.iter().zip(rest).fold(
            self.side(&chain.first, first),
            |left, ((relation, written), (_, value))| {
                left.then(Connective::Relation(*relation), self.side(written, value))
            },
        )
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
                let applied =
                    Formula::product(vec![self.side(&mapping.matrix, &image.matrix), point]);
                let mut formula = applied.then(EQUALS, self.context.matrix(&image.clip));
                if let Some(landing) = image.landing() {
                    formula = formula
                        .then(Connective::Maps, self.point(&landing))
                        .then(EQUALS, self.target(image));
                }
                self.show(formula);
            }
            (Condition::Compare(chain), Form::Compare(first, rest)) => {
                let written: Formula = self.chain(chain, first, rest);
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
                    if has_image(written) || !has_vectors && fits_in_a_sentence(&evaluated) {
                        evaluated
                    } else {
                        written.into()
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
                    [self.side(&written.matrix, &image.matrix), from],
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
                    let left = self
                        .expanded(Some(&chain.first), first)
                        .into_iter()
                        .fold(self.side(&chain.first, first), Formula::equals);
                    left.then(Connective::Relation(*relation), self.side(right, &rest[0].1))
                }
                _ => self.chain(chain, first, rest),
            },
            _ => unreachable!("a claim has the form of its condition"),
        };
        self.show(Equation { formula, tag: Tag::Proved(in_words(claim)) });
    }

    pub fn export(&mut self, export: &Export, first: bool) {
        let arguments = self
            .context
            .grouped(&export.arguments)
            .into_iter()
            .map(|whole| Formula::Name(whole.name));
        let function = Formula::Function(export.name.clone(), arguments.collect());
        let written: Formula = (&*export.written).into();

        self.show(match export.limit {
            _ if has_image(&export.written) => {
                function.then(EQUALS, upright(self.context.matrix(&export.value)))
            }
            Some(far) if self.derivation.convention.is_none() => {
                let approach = Formula::name(self.context.name(far))
                    .then(Connective::Approaches, Formula::name("inf"));
                let limit = Formula::Call("limit".to_owned(), vec![written, approach]);
                function.then(EQUALS, limit).equals(upright(self.context.matrix(&export.value)))
            }
            // A name's value is above.
            _ if matches!(written, Formula::Name(_))
                && (!first || self.context.holds_entries(&export.value)) =>
            {
                function.then(EQUALS, written)
            }
            _ => self.stated(function, &export.written, &[], &export.value),
        });
    }
}

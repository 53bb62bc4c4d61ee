//! A condition or a check, with its parts evaluated.

use super::Comparison;
use super::expression::{Evaluator, describe_shape};
use super::substitution::Changes;
use crate::algebra::{Premises, Quantity, Ratio, Reliance, Scalar};
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::count;
use crate::language::formula::Context;
use crate::language::syntax::{Chain, Condition, Expr, ExprKind, Mapping, Relation};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Claim {
    pub label: Option<String>,
    pub required: bool,
    pub written: Rc<Condition>,
    pub place: Place,
    pub form: Form,
    /// What its proof leaves out, beyond the assumptions and the points where it has no value.
    pub provisos: Vec<Comparison>,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// The first side, and each later side with its relation to the one before.
    Compare(Quantity, Vec<(Relation, Quantity)>),
    Maps(Image),
}

#[derive(Clone, Debug)]
pub struct Image {
    pub matrix: Quantity,
    /// Homogeneous: it ends in 1, or in 0 for a direction.
    pub point: Quantity,
    pub clip: Quantity,
    /// `None` leaves a coordinate free.
    pub target: Vec<Option<Scalar>>,
}

impl Image {
    pub fn new(matrix: Quantity, point: Quantity, target: Vec<Option<Scalar>>) -> Self {
        Self {
            clip: matrix.times(&point).expect("the point fits the matrix"),
            matrix,
            point,
            target,
        }
    }

    pub fn last(&self) -> &Ratio {
        &self.clip[(self.clip.rows() - 1, 0)]
    }

    /// The point after the divide. `None` if the last component is zero.
    pub fn landing(&self) -> Option<Vec<Ratio>> {
        self.clip.entries()[..self.target.len()]
            .iter()
            .map(|entry| entry.over(self.last()))
            .collect()
    }
}

/// One scalar comparison that a claim makes.
pub struct Part {
    /// The entry or coordinate, unless the claim is about scalars.
    pub position: Option<(usize, usize)>,
    pub comparison: Comparison,
    /// It compares the squared distance between two columns or matrices with zero.
    pub is_distance: bool,
}

/// Two columns or matrices differ just where the square of their distance is not zero.
fn some_entry_differs(left: Quantity, right: Quantity) -> Comparison {
    let gaps = Quantity::new(1, Quantity::sum(&[(false, left), (true, right)]).scalars().collect());
    let square = gaps.transpose().times(&gaps).expect("the lengths are equal").entry(0, 0);
    Comparison { left: square, relation: Relation::Unequal, right: Ratio::zero().into() }
}

impl Form {
    /// Where the claim has a value, and what that value relies on.
    pub fn premises(&self) -> Premises {
        let of_values: Premises = self.values().into_iter().map(Quantity::premises).collect();
        let Self::Maps(image) = self else { return of_values };
        let of_target = image.target.iter().flatten().map(|each| &each.premises).collect();
        of_values.and(&of_target).and_nonzero(image.last(), Reliance::Definition)
    }

    pub fn parts(&self) -> Vec<Part> {
        let mut parts: Vec<Part> = Vec::new();
        match self {
            Self::Maps(image) => {
                for (row, target) in image.target.iter().enumerate() {
                    let Some(target) = target else { continue };
                    let comparison = Comparison {
                        left: image.clip.entry(row, 0),
                        relation: Relation::Equal,
                        right: target.times(&image.clip.entry(image.target.len(), 0)),
                    };
                    parts.push(Part { position: Some((row, 0)), comparison, is_distance: false });
                }
            }
            Self::Compare(first, rest) => {
                let lefts = [first].into_iter().chain(rest.iter().map(|side| &side.1));
                for (left, (relation, right)) in lefts.zip(rest) {
                    let (rows, columns) = left.shape().max(right.shape());
                    let [left, right] = [left, right].map(|side| match side.shape() {
                        (1, 1) => Quantity::from_fn(rows, columns, |_, _| side.entry(0, 0)),
                        _ => side.clone(),
                    });
                    if *relation == Relation::Unequal && rows * columns > 1 {
                        parts.push(Part {
                            position: None,
                            comparison: some_entry_differs(left, right),
                            is_distance: true,
                        });
                        continue;
                    }
                    for position @ (row, column) in left.positions() {
                        let comparison = Comparison {
                            left: left.entry(row, column),
                            relation: *relation,
                            right: right.entry(row, column),
                        };
                        parts.push(Part {
                            position: (rows * columns > 1).then_some(position),
                            is_distance: false,
                            comparison,
                        });
                    }
                }
            }
        }

        parts
    }

    pub fn values(&self) -> Vec<&Quantity> {
        match self {
            Self::Compare(first, rest) => {
                [first].into_iter().chain(rest.iter().map(|side| &side.1)).collect()
            }
            Self::Maps(image) => vec![&image.point, &image.clip],
        }
    }

    pub fn substituted(&self, changes: &mut Changes, context: &mut Context) -> Result<Self, Error> {
        let mut change = |value: &Quantity| changes.apply(value, context);
        Ok(match self {
            Self::Compare(first, rest) => Self::Compare(
                change(first)?,
                rest.iter()
                    .map(|(relation, side)| Ok((*relation, change(side)?)))
                    .collect::<Result<_, Error>>()?,
            ),
            Self::Maps(image) => {
                let coordinate = |target: &Option<Scalar>| {
                    target.clone().map(|target| Ok(change(&target.into())?.entry(0, 0))).transpose()
                };
                let target: Vec<Option<Scalar>> =
                    image.target.iter().map(coordinate).collect::<Result<_, Error>>()?;
                Self::Maps(Image::new(change(&image.matrix)?, change(&image.point)?, target))
            }
        })
    }
}

impl Claim {
    /// What a message calls it.
    pub fn title(&self) -> String {
        match &self.label {
            Some(label) => format!("`{label}`"),
            None => {
                let line =
                    1 + self.place.source.text[..self.place.span.start].matches('\n').count();
                format!("the {} on line {line}", if self.required { "condition" } else { "check" })
            }
        }
    }
}

impl Evaluator<'_> {
    pub fn form(&mut self, condition: &Condition) -> Result<Form, Error> {
        match condition {
            Condition::Compare(chain) => self.compare(chain),
            Condition::Maps(mapping) => self.mapping(mapping).map(Form::Maps),
        }
    }

    pub fn compare(&mut self, chain: &Chain) -> Result<Form, Error> {
        let first = self.value(&chain.first)?;
        let mut rest: Vec<(Relation, Quantity)> = Vec::new();
        let mut previous: (&Expr, Quantity) = (&chain.first, first.clone());
        for (relation, side) in &chain.rest {
            let value = self.value(side)?;
            let spreads = |value: &Quantity| {
                value
                    .as_scalar()
                    .is_some_and(|scalar| *relation != Relation::Equal || scalar.is_zero())
            };
            if value.shape() != previous.1.shape() && !spreads(&value) && !spreads(&previous.1) {
                return Err(self.mismatch(
                    "these cannot be compared",
                    (&previous.0.span, &previous.1),
                    (&side.span, &value),
                    "both sides need the same shape",
                ));
            }
            rest.push((*relation, value.clone()));
            previous = (side, value);
        }

        Ok(Form::Compare(first, rest))
    }

    fn mapping(&mut self, mapping: &Mapping) -> Result<Image, Error> {
        let matrix = self.value(&mapping.matrix)?;
        if matrix.rows() < 2 || matrix.columns() < 2 {
            return Err(Error::input(format!("{} cannot map a point", describe_shape(&matrix)))
                .at(self.place(&mapping.matrix.span))
                .hint("`maps` takes a matrix of at least 2x2; compare other values with `=`"));
        }

        let from: Vec<Scalar> = self.coordinates(&mapping.from)?;
        let target: Vec<Option<Scalar>> = match &mapping.to.kind {
            ExprKind::Tuple(parts) => parts
                .iter()
                .map(|part| (!part.is_blank()).then(|| self.scalar(part)).transpose())
                .collect::<Result<_, Error>>()?,
            _ if mapping.to.is_blank() => vec![None],
            _ => self.coordinates(&mapping.to)?.into_iter().map(Some).collect(),
        };
        for (point, found, needed) in [
            (&mapping.from, from.len(), matrix.columns() - 1),
            (&mapping.to, target.len(), matrix.rows() - 1),
        ] {
            if found != needed {
                return Err(Error::shape("this point does not fit the matrix")
                    .label(self.place(&point.span), count(found, "coordinate"))
                    .label(self.place(&mapping.matrix.span), describe_shape(&matrix))
                    .hint(format!(
                        "give {}; `maps` appends the 1 and divides by the last component itself",
                        count(needed, "coordinate")
                    )));
            }
        }

        Ok(Image::new(matrix, Quantity::new(1, from).with_row(i32::from(!mapping.toward)), target))
    }

    fn coordinates(&mut self, point: &Expr) -> Result<Vec<Scalar>, Error> {
        let value = self.value(point)?;
        if value.rows() > 1 && value.columns() > 1 {
            return Err(Error::input(format!(
                "expected a point, found {}",
                describe_shape(&value)
            ))
            .at(self.place(&point.span))
            .hint("write a point as `(x, y, z)`"));
        }
        Ok(value.scalars().collect())
    }
}

//! A value in both its forms, canonical and written, and the arithmetic that keeps them in step.

use super::written::{Form, Memo, Written, adjugate, determinant};
use super::{Ratio, Rational, Substitution, Symbols, Value, Var};
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

/// A deeper written form gives way to the canonical one, which bounds every recursion over it.
const DEEPEST_WRITTEN: usize = 256;
/// Cofactors of a larger matrix take too many operations to be worth keeping.
const LARGEST_BY_COFACTORS: usize = 4;

#[derive(Clone, Debug)]
pub struct Scalar {
    pub exact: Ratio,
    pub written: Written,
}

/// How a value was written does not bear on what it equals.
impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Scalar {}

impl From<Ratio> for Scalar {
    fn from(exact: Ratio) -> Self {
        Self { written: Written::canonical(&exact), exact }
    }
}

impl Scalar {
    pub fn symbol(var: Var) -> Self {
        Self { exact: Ratio::var(var), written: Written::new(Form::Symbol(var)) }
    }

    pub fn negated(&self) -> Self {
        Self { exact: -&self.exact, written: self.written.negated() }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { exact: &self.exact * &other.exact, written: self.written.times(&other.written) }
    }
}

/// A matrix of scalars. It reads as its canonical [`Value`].
#[derive(Clone, Debug)]
pub struct Quantity {
    value: Value,
    written: Rc<[Written]>,
}

impl Deref for Quantity {
    type Target = Value;
    fn deref(&self) -> &Value {
        &self.value
    }
}

impl From<Value> for Quantity {
    fn from(value: Value) -> Self {
        Self::with(value, |_, _| None)
    }
}

impl From<Scalar> for Quantity {
    fn from(scalar: Scalar) -> Self {
        Self::new(1, vec![scalar])
    }
}

impl Quantity {
    /// `written` gives the form of the entry at a row and a column, if it has one. A number needs
    /// none.
    pub fn with(value: Value, mut written: impl FnMut(usize, usize) -> Option<Written>) -> Self {
        let zero = Written::number(Rational::zero());
        let form = |(row, column): (usize, usize)| {
            let exact: &Ratio = &value[(row, column)];
            if exact.is_zero() {
                return zero.clone();
            }
            let own: Option<Written> =
                if exact.as_constant().is_none() { written(row, column) } else { None };
            own.filter(|own| own.depth() <= DEEPEST_WRITTEN)
                .unwrap_or_else(|| Written::canonical(exact))
        };
        Self { written: value.positions().map(form).collect(), value }
    }

    /// `entries` runs row by row.
    pub fn new(columns: usize, entries: Vec<Scalar>) -> Self {
        let (exact, written): (Vec<Ratio>, Vec<Written>) =
            entries.into_iter().map(|entry| (entry.exact, entry.written)).unzip();
        Self::with(Value::new(columns, exact), |row, column| {
            Some(written[row * columns + column].clone())
        })
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> Scalar) -> Self {
        Self::new(
            columns,
            (0..rows * columns).map(|index| entry(index / columns, index % columns)).collect(),
        )
    }

    pub fn exact(&self) -> &Value {
        &self.value
    }

    pub fn written(&self, row: usize, column: usize) -> &Written {
        &self.written[row * self.columns() + column]
    }

    pub fn entry(&self, row: usize, column: usize) -> Scalar {
        Scalar { exact: self[(row, column)].clone(), written: self.written(row, column).clone() }
    }

    /// Row by row.
    pub fn scalars(&self) -> impl Iterator<Item = Scalar> + '_ {
        self.positions().map(|(row, column)| self.entry(row, column))
    }

    pub fn negated(&self) -> Self {
        Self::with(self.map(|entry| -entry), |row, column| {
            Some(self.written(row, column).negated())
        })
    }

    pub fn transpose(&self) -> Self {
        Self::with(self.value.transpose(), |row, column| Some(self.written(column, row).clone()))
    }

    /// With one more row, filled with `last`.
    pub fn with_row(&self, last: i32) -> Self {
        Self::with(self.value.with_row(&Ratio::integer(last)), |row, column| {
            Some(self.written(row, column).clone())
        })
    }

    /// Of values of one shape, each with whether it is subtracted.
    pub fn sum(terms: &[(bool, Self)]) -> Self {
        let (rows, columns) = terms[0].1.shape();
        let exact = Value::from_fn(rows, columns, |row, column| {
            let signed = |(negative, term): &(bool, Self)| {
                if *negative { -&term[(row, column)] } else { term[(row, column)].clone() }
            };
            Ratio::sum(&Vec::from_iter(terms.iter().map(signed)))
        });
        Self::with(exact, |row, column| {
            Some(Written::sum(
                terms.iter().map(|(negative, term)| (*negative, term.written(row, column).clone())),
            ))
        })
    }

    /// `None` if the shapes do not fit. A scalar scales any matrix.
    pub fn times(&self, other: &Self) -> Option<Self> {
        Some(Self::with(self.value.times(other)?, |row, column| {
            Some(match (self.shape(), other.shape()) {
                ((1, 1), _) => self.written[0].times(other.written(row, column)),
                (_, (1, 1)) => self.written(row, column).times(&other.written[0]),
                _ => Written::sum((0..self.columns()).map(|inner| {
                    (false, self.written(row, inner).times(other.written(inner, column)))
                })),
            })
        }))
    }

    /// `None` if the divisor is zero.
    pub fn over(&self, divisor: &Scalar) -> Option<Self> {
        let reciprocal: Ratio = divisor.exact.reciprocal()?;
        let exact: Value = self.map(|entry| entry * &reciprocal);
        Some(Self::with(exact, |row, column| {
            Some(self.written(row, column).over(&divisor.written))
        }))
    }

    fn written_determinant(&self) -> Option<Written> {
        (self.rows() <= LARGEST_BY_COFACTORS).then(|| determinant(&self.written, self.rows()))
    }

    /// `None` if the matrix is not square.
    pub fn determinant(&self) -> Option<Self> {
        Some(Self::with(self.value.determinant()?.into(), |_, _| self.written_determinant()))
    }

    /// `None` if the matrix is singular or not square.
    pub fn inverse(&self) -> Option<Self> {
        let (exact, determinant) = (self.value.inverse()?, self.written_determinant());
        Some(Self::with(exact, |row, column| {
            let determinant: &Written = determinant.as_ref()?;
            Some(adjugate(&self.written, self.rows(), row, column).over(determinant))
        }))
    }

    /// With `exact`, which is this value after the changes, for its canonical form.
    pub fn substituted(&self, exact: Value, changes: &Changes, symbols: &Symbols) -> Self {
        let mut memo: Memo<Written> = Memo::default();
        Self::with(exact, |row, column| {
            Some(self.written(row, column).substitute(&changes.written, symbols, &mut memo))
        })
    }
}

/// Values for free variables, in both forms.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub exact: Substitution,
    written: BTreeMap<Var, Written>,
}

impl FromIterator<(Var, Scalar)> for Changes {
    fn from_iter<I: IntoIterator<Item = (Var, Scalar)>>(values: I) -> Self {
        let both =
            values.into_iter().map(|(var, value)| ((var, value.exact), (var, value.written)));
        let (exact, written) = both.unzip();
        Self { exact, written }
    }
}

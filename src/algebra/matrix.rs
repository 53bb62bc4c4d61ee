//! A value of the language: a matrix of rational functions. A scalar is 1x1.

use super::field::Ratios;
use super::minors::Square;
use super::{Ratio, budget};
use numerica::tensors::matrix::Matrix;
use std::ops::Index;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(Rc<Matrix<Ratios>>);

impl Value {
    /// `entries` runs row by row.
    pub fn new(columns: usize, entries: Vec<Ratio>) -> Self {
        budget::spend(entries.len());
        let rows = entries.len() / columns;
        let matrix = Matrix::from_linear(entries, rows as u32, columns as u32, Ratios);
        Self(Rc::new(matrix.expect("the entries fill whole rows")))
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> Ratio) -> Self {
        Self::new(
            columns,
            (0..rows * columns).map(|index| entry(index / columns, index % columns)).collect(),
        )
    }

    pub fn identity(size: usize) -> Self {
        Self(Rc::new(Matrix::identity(size as u32, Ratios)))
    }

    pub fn rows(&self) -> usize {
        self.0.nrows()
    }

    pub fn columns(&self) -> usize {
        self.0.ncols()
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    pub fn entries(&self) -> &[Ratio] {
        self.0.iter().as_slice()
    }

    /// Each row and column, row by row.
    pub fn positions(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let columns = self.columns();
        (0..self.entries().len()).map(move |index| (index / columns, index % columns))
    }

    pub fn as_scalar(&self) -> Option<&Ratio> {
        (self.shape() == (1, 1)).then(|| &self[(0, 0)])
    }

    pub fn column(&self, column: usize) -> Self {
        Self::from_fn(self.rows(), 1, |row, _| self[(row, column)].clone())
    }

    pub fn map(&self, change: impl FnMut(&Ratio) -> Ratio) -> Self {
        Self::new(self.columns(), self.entries().iter().map(change).collect())
    }

    pub fn try_map<E>(&self, change: impl FnMut(&Ratio) -> Result<Ratio, E>) -> Result<Self, E> {
        Ok(Self::new(self.columns(), self.entries().iter().map(change).collect::<Result<_, E>>()?))
    }

    pub fn transpose(&self) -> Self {
        Self(Rc::new(self.0.transpose()))
    }

    /// The matrix with one more row, filled with `last`.
    pub fn with_row(&self, last: &Ratio) -> Self {
        let filler = std::iter::repeat_n(last, self.columns());
        Self::new(self.columns(), self.entries().iter().chain(filler).cloned().collect())
    }

    /// `None` if the shapes do not fit. A scalar scales any matrix.
    pub fn times(&self, other: &Self) -> Option<Self> {
        match (self.as_scalar(), other.as_scalar()) {
            (Some(scalar), _) => Some(other.map(|entry| scalar * entry)),
            (_, Some(scalar)) => Some(self.map(|entry| entry * scalar)),
            _ => (self.columns() == other.rows()).then(|| Self(Rc::new(&*self.0 * &*other.0))),
        }
    }

    /// `None` if the matrix is not square.
    pub fn determinant(&self) -> Option<Ratio> {
        Square::new(self).map_or_else(|| self.0.det().ok(), |square| Some(square.determinant()))
    }

    /// `None` if the matrix is singular or not square.
    pub fn inverse(&self) -> Option<Self> {
        match Square::new(self) {
            Some(square) => square.inverse(),
            None => self.0.inv().ok().map(|inverse| Self(Rc::new(inverse))),
        }
    }
}

impl From<Ratio> for Value {
    fn from(scalar: Ratio) -> Self {
        Self::new(1, vec![scalar])
    }
}

impl Index<(usize, usize)> for Value {
    type Output = Ratio;
    fn index(&self, (row, column): (usize, usize)) -> &Ratio {
        &self.0[(row as u32, column as u32)]
    }
}

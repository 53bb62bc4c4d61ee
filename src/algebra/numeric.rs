//! 4x4 matrices of floats, for the stages that start from numbers.

use crate::algebra::{Ratio, Value, exact, nearest_f64};

/// Row by row.
pub type Matrix = [[f64; 4]; 4];

pub fn matrix(entry: impl Fn(usize, usize) -> f64) -> Matrix {
    std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
}

/// Over the length of the shorter.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn apply(matrix: &Matrix, vector: [f64; 4]) -> [f64; 4] {
    matrix.map(|row| dot(&row, &vector))
}

/// `None` if the matrix is singular or not finite. Exact arithmetic needs no threshold for that.
pub fn inverse(entries: &Matrix) -> Option<Matrix> {
    if !entries.as_flattened().iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let inverse =
        Value::from_fn(4, 4, |row, column| Ratio::from(&exact(entries[row][column]))).inverse()?;
    Some(matrix(|row, column| {
        inverse[(row, column)].as_constant().map_or(f64::NAN, |number| nearest_f64(&number))
    }))
}

//! The QR factorisation of float vectors, by Gram-Schmidt.

use super::numeric::dot;

/// Independent vectors, as an orthonormal basis times an upper triangle.
#[derive(Default)]
pub struct Orthogonalised {
    pub basis: Vec<Vec<f64>>,
    /// Each vector's coordinates in the basis, up to its own.
    triangle: Vec<Vec<f64>>,
}

impl Orthogonalised {
    /// Adds a vector, unless no more than `tolerance` of its length lies outside the span of the
    /// others. The error has the weights that make it from them.
    pub fn push(&mut self, vector: &[f64], tolerance: f64) -> Result<(), Vec<f64>> {
        let (mut rest, mut coordinates) = (vector.to_vec(), vec![0.0; self.basis.len()]);
        // A second pass removes what rounding left in the first.
        for _ in 0..2 {
            for (direction, coordinate) in self.basis.iter().zip(&mut coordinates) {
                let along = dot(direction, &rest);
                rest.iter_mut().zip(direction).for_each(|(entry, unit)| *entry -= along * unit);
                *coordinate += along;
            }
        }

        let length = dot(&rest, &rest).sqrt();
        if length <= tolerance * dot(vector, vector).sqrt() {
            return Err(self.weights(coordinates));
        }
        coordinates.push(length);
        self.triangle.push(coordinates);
        self.basis.push(rest.iter().map(|entry| entry / length).collect());
        Ok(())
    }

    /// Keeps only the first so many vectors.
    pub fn truncate(&mut self, count: usize) {
        self.basis.truncate(count);
        self.triangle.truncate(count);
    }

    /// The weights of the vectors whose sum has these coordinates in the basis.
    pub fn weights(&self, mut coordinates: Vec<f64>) -> Vec<f64> {
        for (index, column) in self.triangle.iter().enumerate().rev() {
            coordinates[index] /= column[index];
            for row in 0..index {
                coordinates[row] -= coordinates[index] * column[row];
            }
        }
        coordinates
    }
}

//! A matrix as it was printed: its entries, and how far each may be from the value that was meant.

use super::paste::Number;
use crate::algebra::numeric::{Matrix, inverse, matrix};

/// A constructor rounds a few times.
const ROUNDING_ULP: f64 = 3.0;
/// Measuring a matrix in f64 loses the last few digits of one that was printed in f64.
const FINEST_EPSILON: f64 = 1e-13;
/// The most digits that it takes to print an f32.
const SINGLE_DIGITS: i32 = 9;

#[derive(Clone, Debug)]
pub struct Printed {
    pub entries: Matrix,
    pub slack: Matrix,
}

impl Printed {
    /// Takes the numbers row by row.
    ///
    /// Many printers drop trailing zeros, so `-1.0` beside `1.7320508` is good to eight digits. The
    /// longest number shows how many decimals or how many digits the printer keeps.
    pub fn new(numbers: &[Number]) -> Self {
        let nonzero = || numbers.iter().filter(|number| number.value != 0.0);
        let finest: i32 = nonzero().map(|number| number.last_place).min().unwrap_or(0);
        let most_digits: i32 = nonzero().map(|number| number.digits).max().unwrap_or(0);
        let are_floats = nonzero().all(|number| f64::from(number.value as f32) == number.value);
        let epsilon: f64 = if most_digits <= SINGLE_DIGITS || are_floats {
            f32::EPSILON.into()
        } else {
            FINEST_EPSILON
        };

        // Short numbers that are all binary fractions, such as 2 and -1.25, were not rounded.
        let unrounded = are_floats && most_digits <= 3;
        let slack = |number: &Number| -> f64 {
            let by_digits: i32 = if number.value == 0.0 {
                finest
            } else {
                number.last_place + number.digits - most_digits
            };
            let printing: f64 =
                if unrounded { 0.0 } else { 0.5 * 10f64.powi(finest.max(by_digits)) };
            printing + ROUNDING_ULP * epsilon * number.value.abs()
        };

        let mut printed = Self {
            entries: matrix(|row, column| numbers[4 * row + column].value),
            slack: matrix(|row, column| slack(&numbers[4 * row + column])),
        };
        printed.clear_residues();
        printed
    }

    /// A product of matrices leaves traces such as 1e-17 where a zero belongs.
    fn clear_residues(&mut self) {
        let scale = self.entries[0][0].abs().min(self.entries[1][1].abs());
        for (row, column) in (0..16)
            .map(|index| (index / 4, index % 4))
            .filter(|&(row, column)| row < 2 || column < 2)
        {
            if self.entries[row][column].abs() < scale * 1e-12 {
                self.entries[row][column] = 0.0;
                self.slack[row][column] = self.slack[row][column].max(scale * 1e-12);
            }
        }
    }

    pub fn loosened(&self, factor: f64) -> Self {
        Self {
            entries: self.entries,
            slack: self.slack.map(|row| row.map(|slack| factor * slack.max(1e-9))),
        }
    }

    /// What a function makes of the entries, and how far their slack could move each result.
    pub fn carried<const N: usize>(
        &self,
        of: impl Fn(&Matrix) -> Option<[f64; N]>,
    ) -> Option<[[f64; N]; 2]> {
        let (best, mut spread) = (of(&self.entries)?, [0.0; N]);
        for index in 0..16 {
            let mut entries: Matrix = self.entries;
            entries.as_flattened_mut()[index] += self.slack.as_flattened()[index];
            for ((total, moved), best) in spread.iter_mut().zip(of(&entries)?).zip(best) {
                *total += (moved - best).abs();
            }
        }
        Some([best, spread])
    }

    pub fn transposed(&self) -> Self {
        Self {
            entries: matrix(|row, column| self.entries[column][row]),
            slack: matrix(|row, column| self.slack[column][row]),
        }
    }

    /// With no far plane, an oblique matrix's depth row has no scale of its own to absorb its
    /// rounding.
    pub fn with_looser_depth_row(&self) -> Self {
        let (mut looser, shared): (Self, f64) =
            (self.clone(), 2.0 * self.slack[2][..3].iter().sum::<f64>());
        looser.slack[2] = std::array::from_fn(|column| {
            self.slack[2][column] + shared * self.entries[2][column].abs().max(1.0)
        });
        looser
    }

    /// Whether these entries, row by row, could have been printed so.
    pub fn allows(&self, entries: &[f64]) -> bool {
        let pairs = self.entries.as_flattened().iter().zip(self.slack.as_flattened());
        pairs.zip(entries).all(|((printed, slack), entry)| (printed - entry).abs() <= *slack)
    }

    /// The inverse with each uncertain entry in turn moved by its slack.
    ///
    /// The last row is exact. So are the zeros, but for the one that reverse-Z makes of a distant
    /// far plane.
    pub fn nudged_inverses(&self) -> Vec<Matrix> {
        let uncertain = (0..12)
            .map(|index| (index / 4, index % 4))
            .filter(|&(row, column)| self.entries[row][column] != 0.0 || (row, column) == (2, 2));
        let nudged = |(row, column): (usize, usize)| {
            let mut entries: Matrix = self.entries;
            entries[row][column] += self.slack[row][column].copysign(entries[row][column]);
            inverse(&entries)
        };
        uncertain.filter_map(nudged).collect()
    }
}

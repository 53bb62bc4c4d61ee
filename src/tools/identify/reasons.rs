//! Why a matrix is no projection.

use super::printed::Printed;
use super::volume::is_parallel;
use crate::algebra::numeric::{self, Matrix, matrix};
use crate::base::wording::figures;

pub fn why_not(printed: &Printed, fits: &dyn Fn(&Printed) -> bool) -> String {
    if let Some(index) = printed.entries.as_flattened().iter().position(|entry| !entry.is_finite())
    {
        return format!(
            "number {} is not finite. That comes of equal bounds, a zero aspect, or an infinite \
             far distance in the finite formula",
            index + 1
        );
    }

    if numeric::inverse(&printed.entries).is_none() {
        return "it is singular, so it flattens space. If small entries were printed as zero, \
             print more digits"
            .to_owned();
    }

    let orders: [Printed; 2] = [printed.clone(), printed.transposed()];
    // Read in the wrong order, many perspectives are some odd multiple of another, so a round one
    // counts first.
    let scales: Vec<f64> =
        orders.iter().filter_map(|printed| fitting_scale(printed, fits)).collect();
    let multiple = |scale: &f64| {
        format!("it is {} times one. Divide every entry by that, and try again", figures(*scale, 7))
    };
    if let Some(round) = scales.iter().find(|scale| figures(**scale, 2) == figures(**scale, 7)) {
        return multiple(round);
    }

    let inverse = numeric::inverse(&printed.entries).map(|entries| Printed {
        entries,
        slack: matrix(|row, column| 1e-4 * entries[row][column].abs()),
    });
    if inverse.is_some_and(|inverse| fits(&with_unit_weight(inverse))) {
        return "it is the inverse of one, from clip space to view space".to_owned();
    }

    let described = orders.iter().find_map(|printed| by_shape(&printed.entries));
    described.map(str::to_owned).or(scales.first().map(multiple)).unwrap_or(
        "in neither storage order does its last row make w the distance ahead, or 1".to_owned(),
    )
}

fn fitting_scale(
    Printed { entries, slack }: &Printed,
    fits: &dyn Fn(&Printed) -> bool,
) -> Option<f64> {
    let scale: f64 = if is_parallel(entries) { entries[3][3] } else { entries[3][2].abs() };
    let scale: f64 = Some(scale).filter(|scale| scale.is_normal())?;
    let scaled = |entries: &Matrix, scale: f64| matrix(|row, column| entries[row][column] / scale);
    fits(&Printed { entries: scaled(entries, scale), slack: scaled(slack, scale.abs()) })
        .then_some(scale)
}

/// Undoes the rounding that inverting left in the last row.
fn with_unit_weight(mut printed: Printed) -> Printed {
    for (row, column) in [(3, 2), (2, 3)] {
        let entry: &mut f64 = &mut printed.entries[row][column];
        if (entry.abs() - 1.0).abs() < 1e-4 {
            *entry = entry.signum();
        }
    }
    printed
}

fn by_shape(entries: &Matrix) -> Option<&'static str> {
    let aligned =
        [(0, 1), (1, 0), (3, 0), (3, 1)].iter().all(|&(row, column)| entries[row][column] == 0.0);
    let from_the_origin = [0, 1, 3].iter().all(|&row| entries[row][3] == 0.0);
    let makes_distance =
        (entries[3][..3].iter().map(|entry| entry * entry).sum::<f64>() - 1.0).abs() < 1e-3;
    Some(match (is_parallel(entries), makes_distance) {
        (true, _) if aligned && entries[0][0] < 0.0 && entries[0][2] == 0.0 => {
            "it is a parallel projection that mirrors left and right"
        }
        (true, _) => {
            "it has no perspective, and it rotates or shears. It may be a view or a model matrix"
        }
        (_, true) if aligned && from_the_origin => {
            "it has the form of a perspective, but no convention puts its near plane ahead of \
             the eye and its far plane beyond. A sign in the depth row may be wrong"
        }
        (_, true) => {
            "it has perspective, but the eye is moved or turned, or the image is skewed. It may \
             be a projection times a view matrix; for other view axes, pass `--convention`"
        }
        _ => return None,
    })
}

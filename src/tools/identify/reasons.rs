//! Why a matrix is no projection.

use super::printed::Printed;
use super::search::Search;
use super::volume::is_parallel;
use crate::algebra::numeric::{self, Matrix, dot};

pub fn why_not(printed: &Printed, search: &Search<'_>) -> String {
    if let Some(index) = printed.entries.as_flattened().iter().position(|entry| !entry.is_finite())
    {
        return format!(
            "number {} is not finite. That comes of equal bounds, a zero aspect, or an infinite \
             far distance in the finite formula",
            index + 1
        );
    }
    let reason: &str = if numeric::inverse(&printed.entries).is_none() {
        "it is singular, so it flattens space. If small entries were printed as zero, print \
         more digits"
    } else if search.is_an_inverse(printed) {
        "it is the inverse of one, from clip space to view space"
    } else {
        let by_shape =
            by_shape(&printed.entries).or_else(|| by_shape(&printed.transposed().entries));
        by_shape.unwrap_or(
            "in neither storage order does its last row make w the distance ahead, or 1. It \
             may hold a model matrix that scales or shears",
        )
    };
    reason.to_owned()
}

fn by_shape(entries: &Matrix) -> Option<&'static str> {
    if is_parallel(entries) {
        return Some(
            "it has no perspective, and it rotates or shears. It may be a view or a model matrix",
        );
    }
    let makes_distance = (dot(&entries[3][..3], &entries[3]) - 1.0).abs() < 1e-3;
    makes_distance.then_some(
        "it has the form of a perspective, but no convention puts its near plane ahead of \
         the eye and its far plane beyond. A sign in the depth row may be wrong",
    )
}

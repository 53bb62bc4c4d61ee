//! Tries the explanations of one matrix, from the plainest on, and puts the likeliest reading
//! first.

use super::families::Families;
use super::printed::Printed;
use super::reading::{Candidate, Reading};
use super::split::{self, Extras};
use super::{Known, Order};
use crate::algebra::numeric::{self, matrix};
use crate::base::wording::figures;
use crate::camera::{Convention, View};

pub struct Search<'a> {
    pub conventions: &'a [Convention],
    pub families: &'a Families,
    pub known: &'a Known,
}

impl Search<'_> {
    pub fn readings(&self, printed: &Printed) -> Vec<Reading> {
        let orders: Vec<(Order, Printed)> = orders(printed);
        let each = |make: &dyn Fn(&Printed, Order) -> Vec<Candidate>| -> Vec<Reading> {
            let candidates = orders.iter().flat_map(|(order, printed)| make(printed, *order));
            candidates
                .flat_map(|candidate| {
                    candidate.readings(self.conventions, self.families, self.known)
                })
                .collect()
        };

        let upright = |mut found: Vec<Reading>| {
            found.retain(|reading| reading.mirrorings == 0);
            found
        };
        let turned = |turns: &[usize]| {
            upright(each(&|printed, order| {
                turns.iter().filter_map(|&count| split::unturned(printed, order, count)).collect()
            }))
        };

        let mut found: Vec<Reading> = self.as_printed(printed);
        if !found.is_empty() && found.iter().all(|reading| reading.mirrorings > 0) {
            found.extend(turned(&[2]));
        }
        if found.is_empty() {
            found = turned(&[1, 3]);
        }

        if found.is_empty() {
            found = upright(each(&split::unscaled));
            drop_odd_scales(&mut found, &orders);
            // Read in the wrong order, many matrices are some odd multiple of a projection.
            if !found
                .iter()
                .any(|reading| reading.extras.scale.is_some_and(|scale| digits(scale) <= 2))
                && self.is_an_inverse(printed)
            {
                return Vec::new();
            }
            if found
                .iter()
                .all(|reading| reading.extras.scale.is_some_and(|scale| digits(scale) > 2))
            {
                found.extend(upright(each(&|printed, order| {
                    Vec::from_iter(split::without_stray_corner(printed, order))
                })));
                found.extend(upright(self.with_views(&orders)));
            }
            drop_odd_scales(&mut found, &orders);
        }

        found.sort_by_key(unlikeliness);
        let order = found.first().map(|reading| reading.order);
        found.retain(|reading| reading.extras.scale.is_none() || Some(reading.order) == order);
        found
    }

    fn as_printed(&self, printed: &Printed) -> Vec<Reading> {
        let candidates = orders(printed)
            .into_iter()
            .filter_map(|(order, printed)| Candidate::new(printed, order, Extras::default()));
        let mut found = Vec::from_iter(
            candidates.flat_map(|each| each.readings(self.conventions, self.families, self.known)),
        );
        let fewest: Option<usize> = found.iter().map(|reading| reading.mirrorings).min();
        found.retain(|reading| Some(reading.mirrorings) == fewest);
        found
    }

    fn with_views(&self, orders: &[(Order, Printed)]) -> Vec<Reading> {
        // OpenCV's axes are a rotation of the right-handed ones, so they add nothing unless asked
        // for.
        let is_opencv = |convention: &Convention| convention.flags.view == Some(View::Opencv);
        let all_are = self.conventions.iter().all(is_opencv);

        let mut found: Vec<Reading> = Vec::new();
        for convention in
            self.conventions.iter().filter(|convention| all_are || !is_opencv(convention))
        {
            for candidate in orders
                .iter()
                .filter_map(|(order, printed)| split::without_view(printed, *order, convention))
            {
                found.extend(candidate.readings(
                    std::slice::from_ref(convention),
                    self.families,
                    self.known,
                ));
            }
        }

        // With a scale, a skew and a tilt all free, any matrix at all could be split.
        found.retain(|reading| !reading.is_tilted || reading.extras.scale.is_none());
        if found.iter().any(|reading| reading.extras.scale.is_none()) {
            found.retain(|reading| reading.extras.scale.is_none());
        }
        found
    }

    pub fn is_an_inverse(&self, printed: &Printed) -> bool {
        numeric::inverse(&printed.entries).is_some_and(|mut entries| {
            // Inverting leaves rounding in the last row.
            for (row, column) in [(3, 2), (2, 3)] {
                let entry: &mut f64 = &mut entries[row][column];
                if (entry.abs() - 1.0).abs() < 1e-4 {
                    *entry = entry.signum();
                }
            }
            let slack = matrix(|row, column| 1e-4 * entries[row][column].abs());
            !self.as_printed(&Printed { entries, slack }).is_empty()
        })
    }
}

/// A w of exactly 1 in one order makes a faulty depth row likelier than a scale in the other.
fn drop_odd_scales(found: &mut Vec<Reading>, orders: &[(Order, Printed)]) {
    if orders.iter().any(|(_, each)| each.entries[3][2].abs() == 1.0 && each.entries[3][3] == 0.0) {
        found.retain(|reading| {
            let mut distances =
                ["near", "far"].into_iter().filter_map(|name| reading.argument(name));
            reading.extras.scale.is_none_or(|scale| figures(scale.abs(), 6) == "1")
                || distances.all(|value| digits(value) <= 2)
        });
    }
}

fn orders(printed: &Printed) -> Vec<(Order, Printed)> {
    match printed.transposed() {
        same if same.entries == printed.entries => vec![(Order::Either, same)],
        transposed => vec![(Order::Rows, printed.clone()), (Order::Columns, transposed)],
    }
}

/// Its significant digits, where a value within a millionth of a round one counts as that.
fn digits(value: f64) -> usize {
    (1..6).find(|&count| figures(value, count) == figures(value, 6)).unwrap_or(6)
}

/// People type round distances, in the usual conventions.
fn unlikeliness(reading: &Reading) -> usize {
    let (flags, extras) = (&reading.convention.flags, &reading.extras);
    let distances = ["near", "far"].map(|name| reading.argument(name).map_or(1, digits));
    let y_is_down = reading.convention.ndc_top.is_negative();
    let oddities: [(bool, usize); 6] = [
        (flags.view == Some(View::Opencv), 1),
        (flags.ndc_y.is_some(), 1),
        (reading.mirrorings > 0 || extras.quarter_turns == 2, 1),
        (extras.pose.is_some(), 8 + usize::from(y_is_down)),
        (extras.scale.is_some(), extras.scale.map_or(0, |scale| 4 * digits(scale))),
        (extras.scale.is_some_and(|scale| scale < 0.0), 2),
    ];
    distances.iter().sum::<usize>()
        + oddities.iter().filter(|each| each.0).map(|each| each.1).sum::<usize>()
}

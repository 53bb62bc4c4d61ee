//! Says which cameras, in which conventions, have a given matrix of numbers.

mod paste;
mod printed;
mod reading;
mod reasons;
mod report;
mod round;
mod volume;

use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::Source;
use crate::camera;
use crate::language::convention::{Convention, Flags};
use printed::Printed;
use reading::{Candidate, Reading};
use std::sync::Arc;

/// What the user knows already.
pub struct Known {
    pub near: Option<f64>,
    pub far: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Rows,
    Columns,
    /// The matrix is its own transpose.
    Either,
}

pub struct Identified {
    readings: Vec<(Order, Reading)>,
    /// Why there are none.
    reason: Option<String>,
}

impl Identified {
    pub fn is_projection(&self) -> bool {
        !self.readings.is_empty()
    }
}

pub fn identify(source: &Arc<Source>, known: &Known, flags: &Flags) -> Result<Identified, Error> {
    let printed = Printed::new(&paste::read(source)?);
    let narrowed: Vec<Convention> = camera::conventions_with(flags)?;
    limits::bounded(|| {
        let mut found: Vec<(Order, Reading)> = readings(&printed, &narrowed, known);
        found.retain(|(_, reading)| reading.agrees_with_known);
        if !found.is_empty() {
            return Ok(Identified { readings: found, reason: None });
        }
        let every: Vec<Convention> = camera::conventions_with(&Flags::default())?;
        let unnarrowed =
            |printed: &Printed| readings(printed, &every, &Known { near: None, far: None });
        let others: Vec<String> =
            unnarrowed(&printed).iter().map(|(_, reading)| reading.distances()).collect();
        let reason = if others.is_empty() {
            format!(
                "This is no projection that frusta knows: {}.",
                reasons::why_not(&printed, &|other| !unnarrowed(other).is_empty())
            )
        } else {
            format!(
                "This is a projection, but no reading agrees with what you gave. It could \
                 be:\n  {}",
                others.join("\n  ")
            )
        };
        Ok(Identified { readings: found, reason: Some(reason) })
    })
}

fn readings(printed: &Printed, conventions: &[Convention], known: &Known) -> Vec<(Order, Reading)> {
    let orders: Vec<(Order, Printed)> = match printed.transposed() {
        same if same.entries == printed.entries => vec![(Order::Either, same)],
        transposed => vec![(Order::Rows, printed.clone()), (Order::Columns, transposed)],
    };

    let mut found: Vec<(Order, Reading)> = Vec::new();
    for (order, printed) in orders {
        let Some(candidate) = Candidate::new(printed) else { continue };
        found.extend(
            conventions
                .iter()
                .filter_map(|convention| Some((order, candidate.read(convention, known)?))),
        );
    }

    // Every upright view is also the mirror image of one in the convention with y the other way.
    let fewest: Option<usize> = found.iter().map(|(_, reading)| reading.mirrorings()).min();
    found.retain(|(_, reading)| Some(reading.mirrorings()) == fewest);
    found
}

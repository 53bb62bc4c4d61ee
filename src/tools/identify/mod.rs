//! Says which cameras, in which conventions, have a given matrix of numbers.

mod arguments;
mod families;
mod intrinsics;
mod json;
mod paste;
mod printed;
mod reading;
mod reasons;
mod report;
mod round;
mod search;
mod split;
mod volume;

use crate::base::error::Error;
use crate::base::limits;
use crate::base::named::named_enum;
use crate::base::source::Source;
use crate::camera::{self, Convention, Flags};
use crate::language::derivation::derive;
use families::Families;
use intrinsics::Intrinsics;
use paste::Number;
use printed::Printed;
use reading::Reading;
use search::Search;
use std::sync::Arc;

/// What the user knows already.
#[derive(Default)]
pub struct Known {
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub viewport: Option<[f64; 2]>,
    pub family: Option<Arc<Source>>,
}

named_enum! {
    pub enum Order {
        Rows = "row-major",
        Columns = "column-major",
        /// The matrix is its own transpose.
        Either = "either",
    }
}

pub struct Identified {
    matrices: Vec<Found>,
    /// The count of those past the limit.
    left_out: usize,
}

/// One matrix of the paste.
struct Found {
    /// Where it starts, and where it comes again.
    lines: Vec<usize>,
    outcome: Outcome,
}

enum Outcome {
    /// The likeliest first.
    Readings(Vec<Reading>),
    Calibration(Order, Intrinsics),
    /// Why there is no reading, and what there would be without what the user gave.
    None(String, Vec<String>),
}

impl Identified {
    pub fn is_projection(&self) -> bool {
        self.matrices.iter().any(|found| !matches!(found.outcome, Outcome::None(..)))
    }
}

pub fn identify(source: &Arc<Source>, known: &Known, flags: &Flags) -> Result<Identified, Error> {
    let (distinct, left_out) = distinct(paste::read(source)?, &source.text);
    let mut conventions: Vec<Convention> = camera::conventions_with(flags)?;
    if let Some(family) = &known.family {
        // The search takes a failure for a convention that the family lacks, so its errors show
        // here.
        match derive(Arc::clone(family), &conventions[0]) {
            Ok(derived) if derived.main_export()?.value.shape() != (4, 4) => {
                return Err(Error::input(format!("`{}` exports no 4x4 matrix", family.name))
                    .hint("export it as `matrix`"));
            }
            Ok(derived) if derived.convention.is_none() => conventions.truncate(1),
            Err(error) if !error.is_refusal() => return Err(error),
            _ => {}
        }
    }

    let families = Families::new(known.family.clone());
    let search = Search { conventions: &conventions, families: &families, known };
    let found = |(numbers, lines): (Vec<Number>, Vec<usize>)| {
        Ok(Found { lines, outcome: outcome(&numbers, &search)? })
    };
    Ok(Identified {
        matrices: distinct.into_iter().map(found).collect::<Result<_, Error>>()?,
        left_out,
    })
}

/// A matrix, and the lines at which it stands.
type Located = (Vec<Number>, Vec<usize>);

/// Each matrix once, with its lines, and the count of those past the limit.
fn distinct(all: Vec<Vec<Number>>, text: &str) -> (Vec<Located>, usize) {
    let breaks: Vec<usize> = text.match_indices('\n').map(|each| each.0).collect();
    let (mut distinct, mut left_out): (Vec<Located>, usize) = Default::default();
    for numbers in all {
        let line = 1 + breaks.partition_point(|&at| at < numbers[0].span.start);
        let is_same = |other: &[Number]| {
            other.iter().map(|each| each.value).eq(numbers.iter().map(|each| each.value))
        };
        match distinct.iter().position(|earlier| is_same(&earlier.0)) {
            Some(index) => distinct[index].1.push(line),
            None if distinct.len() == limits::PASTED_MATRICES => left_out += 1,
            None => distinct.push((numbers, vec![line])),
        }
    }
    (distinct, left_out)
}

fn outcome(numbers: &[Number], search: &Search<'_>) -> Result<Outcome, Error> {
    if numbers.len() != paste::ENTRIES
        && let Some((order, intrinsics)) = Intrinsics::of_calibration(numbers)
    {
        return Ok(Outcome::Calibration(order, intrinsics));
    }
    let printed = Printed::new(numbers);
    let mut found: Vec<Reading> = search.readings(&printed);
    found.retain(|reading| reading.agrees_with_known);
    if !found.is_empty() {
        return Ok(Outcome::Readings(found));
    }

    let built_ins = Families::new(None);
    let families: &Families = if search.families.is_chosen { &built_ins } else { search.families };
    let open = Search {
        conventions: &camera::conventions_with(&Flags::default())?,
        families,
        known: &Known::default(),
    };
    let others: Vec<String> = open.readings(&printed).iter().map(Reading::in_brief).collect();
    Ok(if others.is_empty() {
        Outcome::None(
            format!(
                "This is no projection that frusta knows: {}.",
                reasons::why_not(&printed, &open)
            ),
            others,
        )
    } else {
        Outcome::None(
            "This is a projection, but no reading agrees with what you gave. It could be:"
                .to_owned(),
            others,
        )
    })
}

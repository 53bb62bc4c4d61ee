//! What an audit of code found, as text and as JSON.

use super::extremes::{Accuracy, AtInfinity};
use super::runner::Storage;
use super::survey::Survey;
use super::trial::Trial;
use crate::base::error::Error;
use crate::base::named::Named;
use crate::base::wording::{count, figures, table};
use crate::tools::audit::family::Family;
use crate::tools::audit::numbers;
use crate::tools::audit::pairing::Position;
use crate::tools::audit::report::{Report, fixed_in_words, paragraph, section};
use crate::tools::verify::{Verdict, Worst};
use indexmap::IndexMap;
use serde::Serialize;
use std::collections::BTreeMap;

type Input = IndexMap<String, f64>;

#[derive(Serialize)]
pub struct CodeReport {
    #[serde(flatten)]
    pub audit: Report,
    /// A number or a vector has none.
    storage: Option<Storage>,
    pub recovered: Option<Vec<Vec<String>>>,
    cameras: usize,
    wrong_cameras: usize,
    differences: Vec<Difference>,
    failure: Option<Failure>,
    lost_digits: Vec<Difference>,
    infinite_far: Option<InfiniteFar>,
    accuracy: Option<Rounding>,
    pub calls: usize,
    /// The arguments that were fitted, and not pinned by the user.
    #[serde(skip)]
    fitted: Vec<(String, String)>,
    #[serde(skip)]
    pinned: Vec<(String, String)>,
    /// Some constant is only the least bad one.
    #[serde(skip)]
    pub(super) is_unconfirmed: bool,
    #[serde(skip)]
    is_ambiguous: bool,
    /// What happens at hard inputs, in words.
    #[serde(skip)]
    extremes: String,
}

#[derive(Serialize)]
struct Difference {
    entry: Position,
    input: Input,
    expected: f64,
    found: f64,
}

/// The first of the calls that failed.
#[derive(Serialize)]
struct Failure {
    input: Input,
    reason: String,
    calls: usize,
}

#[derive(Serialize)]
struct InfiniteFar {
    verdict: &'static str,
    reason: Option<String>,
    differences: Vec<Difference>,
}

#[derive(Serialize)]
struct Rounding {
    verdict: &'static str,
    scalar: &'static str,
    samples: usize,
    worst_ulp: f64,
    failed_calls: usize,
}

fn named(names: &[String], values: &[f64]) -> Input {
    names.iter().cloned().zip(values.iter().copied()).collect()
}

/// As `frusta eval` takes them: a column as one, and a matrix as one, row by row.
fn assignments(input: &Input) -> String {
    let mut wholes: IndexMap<&str, BTreeMap<(usize, &str), String>> = IndexMap::new();
    for (name, value) in input {
        let (whole, index) = name.split_once('[').unwrap_or((name, ""));
        wholes.entry(whole).or_default().insert((index.len(), index), figures(*value, 9));
    }
    let joined = wholes
        .into_iter()
        .map(|(name, it)| format!("{name}={}", Vec::from_iter(it.into_values()).join(",")));
    Vec::from_iter(joined).join(" ")
}

/// Those at one input go together.
fn listed(differences: &[Difference]) -> String {
    let mut groups: IndexMap<String, Vec<Vec<String>>> = IndexMap::new();
    for Difference { entry: (row, column), input, expected, found } in differences {
        let differ = |digits: &usize| figures(*found, *digits) != figures(*expected, *digits);
        let digits: usize = (8..17).find(differ).unwrap_or(17);
        groups.entry(assignments(input)).or_default().push(vec![
            format!("[{row}, {column}]"),
            format!("is {}", figures(*found, digits)),
            format!("should be {}", figures(*expected, digits)),
        ]);
    }
    groups
        .iter()
        .map(|(input, rows)| {
            if input.is_empty() {
                table(rows, "  ")
            } else {
                format!("  at {input}\n{}", table(rows, "    "))
            }
        })
        .collect()
}

fn differences(all: &[numbers::Difference], input: impl Fn(&[f64]) -> Input) -> Vec<Difference> {
    let difference = |each: &numbers::Difference| Difference {
        entry: each.position,
        input: input(&each.camera),
        expected: each.expected,
        found: each.found,
    };
    all.iter().map(difference).collect()
}

impl CodeReport {
    pub(super) fn new(audit: Report, survey: &Survey<'_>, trial: &Trial) -> Self {
        let (family, guess) = (survey.family, &trial.guess);
        let input = |camera: &[f64]| {
            let mut input: Input = named(&family.names, camera);
            input.retain(|name, _| family.place(name).is_some_and(|at| survey.runner.is_given(at)));
            input
        };
        let (rows, columns) = family.asked_export().value.shape();
        let pinned: Vec<(String, String)> = family.spelt(&family.pins);
        let fitted = family.spelt(&guess.pins).into_iter().filter(|each| !pinned.contains(each));
        Self {
            storage: (rows.min(columns) > 1).then_some(guess.storage),
            recovered: None,
            cameras: trial.cameras(),
            wrong_cameras: guess.comparison.wrong_runs.len(),
            differences: differences(&guess.comparison.differences, input),
            failure: trial.failures.first().map(|(camera, reason)| Failure {
                input: input(camera),
                reason: reason.clone(),
                calls: trial.failures.len(),
            }),
            lost_digits: differences(&guess.comparison.lost_digits, input),
            infinite_far: None,
            accuracy: None,
            calls: 0,
            fitted: fitted.collect(),
            pinned,
            is_unconfirmed: false,
            is_ambiguous: guess.fit.is_ambiguous,
            extremes: String::new(),
            audit,
        }
    }

    pub(super) fn add_infinite_far(&mut self, found: Option<AtInfinity>, family: &Family<'_>) {
        self.infinite_far = found.map(|found| {
            let (verdict, reason, wrong) = match found {
                AtInfinity::Right => ("right", None, Vec::new()),
                AtInfinity::Unsupported(reason) => ("unsupported", Some(reason), Vec::new()),
                AtInfinity::Wrong(wrong) => ("wrong", None, wrong),
            };
            let differences = differences(&wrong, |camera| named(&family.names, camera));
            InfiniteFar { verdict, reason, differences }
        });
    }

    pub(super) fn add_accuracy(&mut self, accuracy: Result<Accuracy, Error>) {
        let Accuracy { scalar, names, measured, refused } = match accuracy {
            Ok(accuracy) => accuracy,
            Err(error) => {
                let reason: &str = error.message();
                return self
                    .audit
                    .notes
                    .push(format!("At inputs beyond any plausible camera, {reason}."));
            }
        };
        let entries: &[Worst] = &measured.entries;
        let verdict: Verdict = entries.iter().map(|worst| worst.verdict).max().unwrap_or_default();
        let worst = || entries.iter().filter(|worst| worst.verdict == verdict);
        let table: String = listed(&Vec::from_iter(worst().map(|worst| Difference {
            entry: worst.position,
            input: named(&names, &worst.inputs),
            expected: worst.expected,
            found: worst.found,
        })));
        let worst_ulp: f64 = entries.iter().map(|worst| worst.ulp).fold(0.0, f64::max);
        let (samples, failed_calls) = (measured.samples, refused.len());

        let opening = format!(
            "At {samples} hard inputs in {}, most of them beyond any plausible camera,",
            scalar.name()
        );
        self.extremes = match verdict {
            Verdict::Right => {
                let has_terms = entries.iter().any(|worst| worst.against_terms);
                let unit = if has_terms {
                    " of the value, or of its terms where they can cancel"
                } else {
                    ""
                };
                paragraph(&format!("{opening} the worst error is {worst_ulp:.2} ULP{unit}."))
            }
            Verdict::Imprecise => {
                let (lost, all) =
                    worst().map(|it| it.digits_lost(scalar)).max().unwrap_or_default();
                paragraph(&format!(
                    "{opening} it is imprecise, and loses up to {lost} of {all} digits, to rounding or to a clamp:"
                )) + &table
            }
            Verdict::Wrong => {
                paragraph(&format!(
                    "{opening} it is off by more than the formula's own rounding. An epsilon, a clamp or a \
                     short constant would do that, and so would a longer route such as an inverse:"
                )) + &table
            }
        };
        if let Some(first) = refused.first() {
            let (inputs, first) =
                (count(failed_calls, "more hard input"), assignments(&named(&names, first)));
            self.extremes += &paragraph(&format!("The call fails at {inputs}, such as {first}."));
        }
        let (verdict, scalar) = (verdict.name(), scalar.name());
        self.accuracy = Some(Rounding { verdict, scalar, samples, worst_ulp, failed_calls });
    }

    fn opening(&self) -> String {
        let (subject, against, cameras) = (&self.audit.subject, self.audit.against(), self.cameras);
        let mut text: String = match &self.failure {
            Some(_) if self.differences.is_empty() => paragraph(&format!(
                "{subject} fails on some plausible cameras. On the others it agrees with {against}."
            )),
            _ => self
                .audit
                .headline(&format!("it agrees with {against} on {cameras} plausible cameras")),
        };
        if self.infinite_far.as_ref().is_some_and(|each| !each.differences.is_empty()) {
            text += "That holds for a finite far only. At an infinite far it is wrong, as shown below.\n";
        }
        if !self.pinned.is_empty() {
            text += &paragraph(&format!("It is compared at {}.", fixed_in_words(&self.pinned)));
        }
        if !self.fitted.is_empty() {
            let values: String = fixed_in_words(&self.fitted);
            text += &paragraph(&match self.is_unconfirmed {
                false if !self.differences.is_empty() => format!(
                    "It is compared at {values}, the best fit for what the call leaves out. \
                     `--at` pins other values."
                ),
                false if self.is_ambiguous => format!(
                    "The results do not fix all that the call leaves out. One choice is {values}."
                ),
                false => format!("The code fixes what the call leaves out: {values}."),
                true => format!(
                    "No constants for what the call leaves out make it match. It is compared at \
                     {values}; `--at` pins other values."
                ),
            });
        }
        text
    }

    pub fn text(&self) -> String {
        let mut text: String = self.opening();
        if let Some(Failure { input, reason, calls }) = &self.failure {
            let title = format!("It fails on {calls} of {} cameras, such as:", self.cameras);
            text += &section(&title, &format!("  {}\n  {reason}\n", assignments(input)));
        }
        if self.audit.corrections.is_empty() {
            text += &section("Wrong entries, as [row, column] from 0:", &listed(&self.differences));
        }
        // Rounding hides even a plain fault on a few cameras.
        if (1..self.cameras / 2).contains(&self.wrong_cameras) {
            text += &paragraph(&format!(
                "It is wrong on {} of {} cameras. A branch, a clamp or an epsilon would do that, \
                 and so would a small fault that rounding hides on the rest.",
                self.wrong_cameras, self.cameras
            ));
        }
        text += &self.audit.findings();
        if let Some(rows) = self.recovered.as_ref().filter(|_| !self.audit.matches) {
            text += &section("The code computes:", &table(rows, "  "));
        }

        if self.audit.matches {
            let title = "On some plausible cameras it loses digits, though no more than rounding can explain:";
            text += &section(title, &listed(&self.lost_digits));
        }
        text += &match &self.infinite_far {
            Some(InfiniteFar { reason: Some(reason), .. }) => {
                format!("\n{}", paragraph(&format!("It does not take an infinite far: {reason}.")))
            }
            Some(InfiniteFar { differences, .. }) if !differences.is_empty() => {
                section("Wrong entries at an infinite far:", &listed(differences))
            }
            Some(_) => "\nIt is right at an infinite far too.\n".to_owned(),
            None if self.extremes.is_empty() => String::new(),
            None => "\n".to_owned(),
        };
        let storage: &str = match self.storage {
            None => "",
            Some(Storage::ColumnMajor) => {
                "Its numbers are column-major: they run down the columns of M in M * v.\n\
                 That is the same as row-major for v * M.\n"
            }
            Some(Storage::RowMajor) => {
                "Its numbers are row-major: they run along the rows of M in M * v.\n\
                 That is the same as column-major for v * M.\n"
            }
        };
        format!(
            "{text}{}\n{storage}frusta ran your code {}. This is evidence from those runs, and not a proof.\n",
            self.extremes,
            count(self.calls, "time")
        )
    }
}

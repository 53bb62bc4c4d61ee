//! What an audit of code found, as text and as JSON.

use super::numbers::{Comparison, Difference};
use super::{Accuracy, CodeAudit, Finding, Storage};
use crate::base::named::Named;
use crate::base::wording::{count, figures, table};
use crate::camera;
use crate::tools::audit::report::{Report, conventions, paragraph};
use crate::tools::verify::{Verdict, Worst};
use indexmap::IndexMap;
use serde::Serialize;

#[derive(Serialize)]
pub struct CodeReport<'a> {
    #[serde(flatten)]
    audit: Report<'a>,
    storage: Option<Storage>,
    recovered: Option<&'a [Vec<String>]>,
    differences: Vec<Difference>,
    accuracy: Option<Rounding>,
    calls: usize,
}

#[derive(Serialize)]
struct Rounding {
    verdict: &'static str,
    scalar: &'static str,
    samples: usize,
    worst_ulp: f64,
    failed_calls: usize,
}

fn assignments(input: &IndexMap<String, f64>) -> String {
    Vec::from_iter(input.iter().map(|(name, value)| format!("{name}={}", figures(*value, 9))))
        .join(" ")
}

impl Accuracy {
    fn named(&self, values: &[f64]) -> IndexMap<String, f64> {
        self.names.iter().cloned().zip(values.iter().copied()).collect()
    }

    fn with(&self, verdict: Verdict) -> impl Iterator<Item = &Worst> {
        self.measured.entries.iter().filter(move |worst| worst.verdict == verdict)
    }

    fn differences(&self, verdict: Verdict) -> Vec<Difference> {
        let difference = |worst: &Worst| Difference {
            position: worst.position,
            input: self.named(&worst.inputs),
            expected: worst.expected,
            found: worst.found,
        };
        self.with(verdict).map(difference).collect()
    }

    fn worst_ulp(&self) -> f64 {
        self.measured.entries.iter().map(|worst| worst.ulp).fold(0.0, f64::max)
    }

    fn text(&self) -> String {
        let (scalar, samples) = (self.scalar.name(), self.measured.samples);
        let mut text = match self.verdict() {
            Verdict::Right => {
                let has_terms = self.measured.entries.iter().any(|worst| worst.against_terms);
                let unit = if has_terms {
                    " of the value, or of its terms where they can cancel"
                } else {
                    ""
                };
                paragraph(&format!(
                    "Rounding, in {scalar} at {samples} hard inputs: the worst error is {:.2} \
                     ULP{unit}.",
                    self.worst_ulp()
                ))
            }
            Verdict::Imprecise => {
                let (lost, all) = self
                    .with(Verdict::Imprecise)
                    .map(|worst| worst.digits_lost(self.scalar))
                    .max()
                    .unwrap_or_default();
                let listed = listed(&self.differences(Verdict::Imprecise));
                format!(
                    "Rounding, in {scalar} at {samples} hard inputs: it is imprecise, and loses \
                     up to {lost} of {all} digits:\n{listed}"
                )
            }
            Verdict::Wrong => String::new(),
        };
        if let Some(first) = self.refused.first() {
            text += &paragraph(&format!(
                "The call fails at {} in the domain, such as {}.",
                count(self.refused.len(), "input"),
                assignments(&self.named(first))
            ));
        }
        text
    }
}

fn listed(differences: &[Difference]) -> String {
    let row = |Difference { position: (row, column), input, expected, found }: &Difference| {
        vec![
            format!("[{row}, {column}]"),
            format!("is {}", figures(*found, 8)),
            format!("should be {}", figures(*expected, 8)),
            format!("at {}", assignments(input)),
        ]
    };
    table(&Vec::from_iter(differences.iter().map(row)), "  ")
}

impl CodeAudit {
    /// The differences at ordinary inputs, or else those that only the hard ones found.
    fn differences(&self) -> Vec<Difference> {
        match (&self.finding, &self.accuracy) {
            (_, Some(accuracy)) => accuracy.differences(Verdict::Wrong),
            (Finding::Numbers(comparison), None) => comparison.differences.clone(),
            (Finding::Formula(..), None) => Vec::new(),
        }
    }

    /// A formula that holds only at ordinary inputs is not what the code computes.
    fn recovered(&self) -> Option<&[Vec<String>]> {
        match &self.finding {
            Finding::Formula(_, rows) if self.differences().is_empty() => Some(rows),
            _ => None,
        }
    }

    fn verdict(&self) -> String {
        let (subject, differences) = (&self.subject, self.differences());
        let against = camera::with_flags(&self.family, self.convention());
        let opening = match &self.finding {
            _ if self.accuracy.is_some() && !differences.is_empty() => {
                format!(
                    "{subject} agrees with {against} at ordinary inputs, but not everywhere. \
                     Look for an epsilon, a clamp or a branch."
                )
            }
            Finding::Formula(audit, _) => return audit.text(),
            Finding::Numbers(comparison) => match **comparison {
                Comparison { searched: true, ref fits, .. } if differences.is_empty() => {
                    return format!(
                        "{subject} agrees with {} at every input, in {}",
                        self.family,
                        conventions(fits)
                    );
                }
                _ if differences.is_empty() => {
                    return format!("{subject} agrees with {against} at every input.\n");
                }
                Comparison { searched: true, .. } => format!(
                    "{subject} fits {} in no convention. The closest is {against}.",
                    self.family
                ),
                _ => format!("{subject} does not match {against}."),
            },
        };

        format!(
            "{}\nWrong entries, as [row, column] from 0:\n{}",
            paragraph(&opening),
            listed(&differences)
        )
    }

    pub fn text(&self) -> String {
        let storage = match self.storage {
            _ if !self.is_matrix => "",
            Storage::ColumnMajor => {
                "Its numbers are column-major: they run down the columns of M in M * v.\n"
            }
            Storage::RowMajor => {
                "Its numbers are row-major: they run along the rows of M in M * v.\n"
            }
        };

        let formula = match self.recovered() {
            Some(rows) => format!("The code computes:\n{}", table(rows, "  ")),
            None => {
                "No one formula fits the code's results, so its numbers were compared.\n".to_owned()
            }
        };

        let accuracy: String = self.accuracy.iter().map(Accuracy::text).collect();
        let caveat = format!(
            "frusta ran your code {}. This is evidence from those runs, and not a proof.",
            count(self.calls, "time")
        );
        format!("{}\n{formula}{storage}{accuracy}\n{caveat}\n", self.verdict())
    }

    pub fn report(&self) -> CodeReport<'_> {
        let mut audit = match &self.finding {
            Finding::Formula(audit, _) => audit.report(),
            Finding::Numbers(comparison) => Report {
                against: &self.family,
                convention: comparison.convention.as_ref(),
                fits: comparison.fits.iter().map(|fit| fit.flags.words()).collect(),
                ..Report::default()
            },
        };
        audit.matches = self.matches();
        let differences = self.differences();
        if !differences.is_empty() {
            audit.wrong_entries = differences.iter().map(|each| each.position).collect();
            audit.fits.clear();
        }

        let rounding = |accuracy: &Accuracy| Rounding {
            verdict: accuracy.verdict().name(),
            scalar: accuracy.scalar.name(),
            samples: accuracy.measured.samples,
            worst_ulp: accuracy.worst_ulp(),
            failed_calls: accuracy.refused.len(),
        };
        CodeReport {
            audit,
            storage: self.is_matrix.then_some(self.storage),
            recovered: self.recovered(),
            differences,
            accuracy: self.accuracy.as_ref().map(rounding),
            calls: self.calls,
        }
    }
}

//! A derivation's results as JSON, with every expression in the language's own syntax. Also what
//! the JSON of every command shares.

use crate::algebra::{Ratio, nearest_f64};
use crate::camera::{Convention, Derivation};
use crate::language::derivation::{Claim, Comparison, Export};
use crate::language::formula::{Context, Declared};
use crate::language::syntax::Relation;
use indexmap::IndexMap;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use std::collections::BTreeSet;

/// A report, opened by the version of its keys.
#[derive(Serialize)]
pub struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    report: T,
}

pub fn versioned<T: Serialize>(report: T) -> Versioned<T> {
    Versioned { format: 1, report }
}

pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("a report's keys are text") + "\n"
}

/// An argument's value. A matrix is a list of rows.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Numbers {
    Scalar(f64),
    Vector(Vec<f64>),
    Matrix(Vec<Vec<f64>>),
}

/// The rows of a matrix whose entries are given column by column.
pub fn rows_of(entries: &[f64], rows: usize) -> Vec<Vec<f64>> {
    (0..rows).map(|row| entries.iter().copied().skip(row).step_by(rows).collect()).collect()
}

impl Serialize for Convention {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Convention", 10)?;
        let [right, up, ahead] = self.axis_vectors();
        fields.serialize_field("flags", &self.flags.words())?;
        fields.serialize_field("view_right", &right)?;
        fields.serialize_field("view_up", &up)?;
        fields.serialize_field("view_ahead", &ahead)?;
        fields.serialize_field("ndc_near", &nearest_f64(&self.ndc_near))?;
        fields.serialize_field("ndc_far", &nearest_f64(&self.ndc_far))?;
        fields.serialize_field("ndc_top", &nearest_f64(&self.ndc_top))?;
        fields.serialize_field("ndc_right", &nearest_f64(&self.ndc_right))?;
        fields.serialize_field("uv_top", &nearest_f64(&self.uv_top))?;
        fields.serialize_field("infinite_far", &self.infinite_far)?;
        fields.end()
    }
}

#[derive(Serialize)]
struct Report<'a> {
    source: String,
    convention: &'a Option<Convention>,
    symbols: BTreeSet<&'a str>,
    assumptions: Vec<String>,
    solutions: IndexMap<&'a str, String>,
    nonzero: Vec<String>,
    checks: Vec<Check<'a>>,
    exports: IndexMap<&'a str, Function>,
}

#[derive(Serialize)]
struct Check<'a> {
    label: &'a Option<String>,
    status: &'static str,
    /// They are spelt out, so that another prover can be asked about them.
    inequalities: Vec<String>,
    /// It is proved only where these hold too.
    provided: Vec<String>,
}

#[derive(Serialize)]
struct Function {
    params: Vec<String>,
    names: Vec<String>,
    shapes: Vec<[usize; 2]>,
    preconditions: Vec<String>,
    rows: Vec<Vec<String>>,
}

pub fn write(derivation: &Derivation) -> String {
    let context = &derivation.context;
    let text = |value: &Ratio| context.self_contained(value).to_string();
    let symbols = context.declared.values().filter(|each| each.role.is_some());
    let solutions = derivation.solutions.iter();
    let checks = derivation.claims.iter().filter(|claim| !claim.required);
    let exports = derivation.exports.iter();
    pretty(&versioned(Report {
        source: derivation.name(),
        convention: &derivation.convention,
        symbols: symbols.map(whole_name).collect(),
        assumptions: derivation.assumptions.iter().map(|each| comparison(each, context)).collect(),
        solutions: solutions.map(|(var, value)| (context.name(*var), text(value))).collect(),
        nonzero: derivation.provisos.iter().map(text).collect(),
        checks: checks.map(|claim| check(claim, context)).collect(),
        exports: exports.map(|each| (each.name.as_str(), function(each, context))).collect(),
    }))
}

fn whole_name(symbol: &Declared) -> &str {
    symbol.whole.as_ref().map_or(&symbol.name, |whole| &whole.name)
}

fn comparison(comparison: &Comparison, context: &Context) -> String {
    comparison.formula(|side| context.self_contained(side)).to_string()
}

fn check<'a>(claim: &'a Claim, context: &Context) -> Check<'a> {
    let parts =
        claim.form.parts().into_iter().filter(|part| part.comparison.relation != Relation::Equal);
    let inequalities = parts.map(|part| comparison(&part.comparison, context)).collect();
    let provided = claim.provisos.iter().map(|each| comparison(each, context)).collect();
    Check { label: &claim.label, status: "proved", inequalities, provided }
}

fn function(export: &Export, context: &Context) -> Function {
    let arguments = context.grouped(&export.arguments);
    Function {
        params: arguments.iter().map(|each| each.name.clone()).collect(),
        names: arguments.iter().map(|each| each.alias.clone()).collect(),
        shapes: arguments.iter().map(|each| [each.rows, each.columns]).collect(),
        preconditions: export.preconditions.iter().map(|each| comparison(each, context)).collect(),
        rows: spelt_rows(export, context),
    }
}

/// An export's entries in the language's syntax, row by row.
pub fn spelt_rows(export: &Export, context: &Context) -> Vec<Vec<String>> {
    let row =
        |row: &[Ratio]| row.iter().map(|entry| context.self_contained(entry).to_string()).collect();
    export.value.entries().chunks(export.value.columns()).map(row).collect()
}

//! A derivation's results as JSON, with every expression in the language's own syntax.

use crate::algebra::{Ratio, nearest_f64};
use crate::camera::{Convention, Derivation};
use crate::language::derivation::{Claim, Comparison, Export};
use crate::language::formula::{Context, Whole};
use crate::language::syntax::Relation;
use serde_json::{Map, Value as Json, json};
use std::collections::BTreeSet;

pub fn write(derivation: &Derivation) -> String {
    let context = &derivation.context;
    let text = |value: &Ratio| context.self_contained(value).to_string();
    let solutions: Map<String, Json> = derivation
        .solutions
        .iter()
        .map(|(var, value)| (context.name(*var).to_owned(), text(value).into()))
        .collect();

    let exports: Map<String, Json> =
        derivation.exports.iter().map(|each| (each.name.clone(), export(each, context))).collect();
    let checks = derivation.claims.iter().filter(|claim| !claim.required);
    pretty(&json!({
        "format": 1,
        "source": derivation.name(),
        "convention": derivation.convention.as_ref().map(convention),
        "symbols": context.declared.values().filter(|each| each.role.is_some()).map(|each| each.whole.as_ref().map_or(&*each.name, |whole| &whole.name)).collect::<BTreeSet<&str>>(),
        "assumptions": derivation.assumptions.iter().map(|each| comparison(each, context)).collect::<Vec<String>>(),
        "solutions": solutions,
        "nonzero": derivation.provisos.iter().map(text).collect::<Vec<String>>(),
        "checks": checks.map(|claim| check(claim, context)).collect::<Vec<Json>>(),
        "exports": exports,
    }))
}

pub fn pretty(value: &Json) -> String {
    format!("{value:#}\n")
}

fn comparison(comparison: &Comparison, context: &Context) -> String {
    comparison.formula(|side| context.self_contained(side)).to_string()
}

/// The inequalities are spelt out, so that another prover can be asked about them.
fn check(claim: &Claim, context: &Context) -> Json {
    let parts =
        claim.form.parts().into_iter().filter(|part| part.comparison.relation != Relation::Equal);
    let inequalities: Vec<String> =
        parts.map(|part| comparison(&part.comparison, context)).collect();
    json!({"label": claim.label, "status": "proved", "inequalities": inequalities})
}

fn export(export: &Export, context: &Context) -> Json {
    let arguments: Vec<Whole> = context.grouped(&export.arguments);
    let row = |row: &[Ratio]| {
        row.iter().map(|entry| context.self_contained(entry).to_string()).collect::<Vec<String>>()
    };
    let preconditions = export.preconditions.iter().map(|each| comparison(each, context));
    json!({
        "params": Vec::from_iter(arguments.iter().map(|each| &each.name)),
        "names": Vec::from_iter(arguments.iter().map(|each| &each.alias)),
        "shapes": Vec::from_iter(arguments.iter().map(|each| [each.rows, each.columns])),
        "preconditions": preconditions.collect::<Vec<String>>(),
        "rows": export.value.entries().chunks(export.value.columns()).map(row).collect::<Vec<Vec<String>>>(),
    })
}

pub fn convention(convention: &Convention) -> Json {
    let [right, up, ahead] = convention.axis_vectors();
    json!({
        "flags": convention.flags.words(),
        "view_right": right,
        "view_up": up,
        "view_ahead": ahead,
        "ndc_near": nearest_f64(&convention.ndc_near),
        "ndc_far": nearest_f64(&convention.ndc_far),
        "ndc_top": nearest_f64(&convention.ndc_top),
        "ndc_right": nearest_f64(&convention.ndc_right),
        "uv_top": nearest_f64(&convention.uv_top),
        "infinite_far": convention.infinite_far,
    })
}

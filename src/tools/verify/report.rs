//! What `verify` found, as text.

use super::{Checked, Outcome, Settings, Verdict, Worst};
use crate::base::named::Named;
use crate::base::wording::{count, figures, list, number, quoted_list, table, tuple};
use crate::camera::{self, Derivation};
use crate::document::text;
use crate::kernel::{FloatType, Kernel, Op, Parameter};
use crate::language::formula::{EQUALS, Formula};
use crate::target::{Flavor, Style, Vectors};

pub fn describe_style(style: &Style) -> String {
    format!(
        "{}, {}{}{}",
        style.language.name(),
        style.scalar.name(),
        if style.precise { " (precise)" } else { "" },
        if style.vectors == Vectors::Row { ", row vectors" } else { "" }
    )
}

pub fn text(outcome: &Outcome<'_>, settings: &Settings) -> String {
    let derivation = outcome.derivation;
    let conditions = derivation.claims.iter().filter(|claim| claim.required).count();
    let mut report = format!("{}\n\n{}", heading(derivation), result(derivation));
    report += &format!(
        "\n1. Exact algebra: {} met and {} proved.\n",
        count(conditions, "condition"),
        count(derivation.claims.len() - conditions, "check")
    );

    report += "\n2. The generated kernel, turned back into algebra:\n";
    let verdict = |checked: &Checked| match checked.equals_algebra {
        Some(true) => "equals the result",
        Some(false) => "DIFFERS from the result",
        None => "is not proved equal",
    };
    let rows = outcome.functions.iter().map(|checked| {
        vec![checked.kernel.name.clone(), verdict(checked).to_owned(), operations(checked)]
    });
    report += &table(&rows.collect::<Vec<Vec<String>>>(), "   ");

    let subject = settings
        .own_code
        .as_ref()
        .map_or_else(|| "The emitted code".to_owned(), |source| format!("`{}`", source.name));
    report += &format!(
        "\n3. {subject} ({}), run and compared with exact values (seed {}):\n",
        describe_style(&settings.style),
        settings.seed
    );

    report.extend(outcome.functions.iter().map(|checked| accuracy(checked, settings.style.scalar)));
    if outcome.has_cancellation() {
        report += "\n   * Rounded terms can cancel in this entry, so its error is in ULP of the \
             terms' size.\n     They do in a difference, and in a function near its zero or pole, as \
             `log` is near 1.\n";
    }

    if let Some(device) = &outcome.device {
        report += &format!(
            "\n   It ran on {device}. The tolerances are what the shader specifications allow.\n"
        );
    }

    if outcome.functions.iter().any(|checked| checked.measured.unsettled > 0) {
        report += "\n   At an unsettled sample, even the formula as written overflows or loses a \
             sign to rounding.\n   The entries that this touches are not judged there.\n";
    }

    if settings.style.flavor != Flavor::ARRAY {
        report += &match &outcome.library {
            Some(library) => format!("\n   It ran with {library}.\n"),
            None => format!(
                "\n   Cargo could not supply {}, so stand-ins took the place of its types.\n",
                settings.style.flavor.name()
            ),
        };
    }
    format!("{report}\n{}\n", conclusion(outcome, &settings.style))
}

/// One line for each convention.
pub fn summary(outcomes: &[Outcome<'_>], style: &Style) -> String {
    table(
        &outcomes
            .iter()
            .map(|outcome| vec![heading(outcome.derivation), conclusion(outcome, style)])
            .collect::<Vec<Vec<String>>>(),
        "",
    )
}

fn heading(derivation: &Derivation) -> String {
    camera::with_flags(&derivation.name(), derivation.convention.as_ref())
}

fn conclusion(outcome: &Outcome<'_>, style: &Style) -> String {
    let failing = |verdict: Verdict| {
        let functions = outcome.functions.iter().filter(|checked| checked.verdict() == verdict);
        list(functions.map(|checked| {
            let entries = checked.measured.entries.iter().filter(|worst| worst.verdict == verdict);
            let entries: Vec<String> = entries.map(position).collect();
            format!(
                "`{}`{}{}",
                checked.kernel.name,
                if entries.is_empty() { "" } else { " at " },
                entries.join(", ")
            )
        }))
    };

    let mut line = match outcome.verdict() {
        Verdict::Right => {
            let worst = outcome.entries().map(|worst| worst.ulp).fold(0.0, f64::max);
            let unit = if outcome.has_cancellation() {
                " of the value, or of its terms where they can cancel"
            } else {
                ""
            };
            match loss(outcome, style.scalar) {
                Some(loss) => format!(
                    "Verified only against its terms, to {worst:.2} ULP: the formula {loss}"
                ),
                None => format!("Verified: the worst error is {worst:.2} ULP{unit}."),
            }
        }
        Verdict::Imprecise => {
            let failed = outcome.entries().filter(|worst| !worst.holds());
            let (lost, all) =
                failed.map(|worst| worst.digits_lost(style.scalar)).max().unwrap_or_default();
            format!(
                "IMPRECISE: the formula is right, but loses up to {lost} of {all} digits in {}.",
                failing(Verdict::Imprecise)
            )
        }
        Verdict::Wrong => format!(
            "FAILED: the code does not match the mathematics in {}.",
            failing(Verdict::Wrong)
        ),
    };
    line += &unjudged(outcome, style.scalar);
    if style.flavor != Flavor::ARRAY && outcome.library.is_none() {
        line += &format!(" It ran with stand-ins for {}.", style.flavor.name());
    }

    if !outcome.absent.is_empty() {
        line += &format!(
            " Not checked, because the file does not define them: {}.",
            quoted_list(&outcome.absent)
        );
    }
    line
}

/// The worst loss of digits that a better formula would keep.
fn loss(outcome: &Outcome<'_>, scalar: FloatType) -> Option<String> {
    let losses =
        outcome.functions.iter().filter_map(|each| Some((&each.kernel, each.loss.as_ref()?)));
    let (kernel, worst) = losses.max_by(|a, b| a.1.ulp.total_cmp(&b.1.ulp))?;
    let (lost, all) = worst.digits_lost(scalar);
    Some(format!(
        "LOSES {lost} of {all} digits where they cancel: {}{} at {} should be {}, and is {}. \
         Rounding the arguments does not explain that, so another form, such as one that \
         subtracts them first, may keep the digits.",
        kernel.name,
        arguments(kernel, &worst.inputs, scalar),
        position(worst),
        float(worst.expected, scalar),
        float(worst.found, scalar)
    ))
}

/// What the verdict does not cover.
fn unjudged(outcome: &Outcome<'_>, scalar: FloatType) -> String {
    let mut text = format!(
        " {} of {} could not be judged.",
        outcome.total(|each| each.unsettled),
        count(outcome.total(|each| each.samples), "sample")
    );
    let mut firsts = outcome
        .functions
        .iter()
        .filter_map(|checked| Some((&checked.kernel, checked.measured.not_finite.first()?)));
    if let Some((kernel, first)) = firsts.next() {
        text += &format!(
            " At {} of them the code gives NO FINITE NUMBER where there is one: {}{} at [{}, {}] \
             should be {}, and is {}.",
            outcome.total(|each| each.not_finite.len()),
            kernel.name,
            arguments(kernel, &first.inputs, scalar),
            first.position.0,
            first.position.1,
            float(first.expected, scalar),
            float(first.found, scalar)
        );
    }
    text
}

fn float(value: f64, scalar: FloatType) -> String {
    match scalar {
        _ if value.is_nan() => "NaN, or an assertion or the call failed".to_owned(),
        FloatType::F32 => number(value as f32),
        FloatType::F64 => number(value),
    }
}

fn arguments(kernel: &Kernel, inputs: &[f64], scalar: FloatType) -> String {
    let spell = |(_, entries): (&Parameter, &[f64])| match entries {
        [only] => float(*only, scalar),
        _ => tuple(entries, |entry| float(entry, scalar)),
    };
    format!("({})", Vec::from_iter(kernel.arguments(inputs).map(spell)).join(", "))
}

/// The solutions and the main export.
fn result(derivation: &Derivation) -> String {
    let context = &derivation.context;
    let solved = derivation
        .solutions
        .iter()
        .map(|(var, value)| Formula::name(context.name(*var)).then(EQUALS, context.formula(value)));
    let mut lines: String = solved.map(|formula| text::equation(&formula.into())).collect();
    if let Ok(export) = derivation.main_export() {
        lines += if lines.is_empty() { "" } else { "\n" };
        lines += &text::equation(
            &Formula::name(&export.name).then(EQUALS, context.matrix(&export.value)).into(),
        );
    }
    lines
}

pub(super) fn operation_counts(checked: &Checked) -> [(usize, &'static str); 4] {
    let graph = &checked.kernel.graph;
    let needed = graph.needed_by(checked.kernel.entries.iter().copied());
    let tally =
        |counted: fn(&Op) -> bool| needed.iter().filter(|&&node| counted(graph.op(node))).count();
    [
        (tally(|op| matches!(op, Op::Add(..) | Op::Subtract(..) | Op::Negate(_))), "addition"),
        (tally(|op| matches!(op, Op::Multiply(..))), "multiplication"),
        (tally(|op| matches!(op, Op::Divide(..))), "division"),
        (tally(|op| matches!(op, Op::Call(..))), "call"),
    ]
}

fn operations(checked: &Checked) -> String {
    operation_counts(checked)
        .into_iter()
        .filter(|tally| tally.0 > 0)
        .map(|(number, noun)| count(number, noun))
        .collect::<Vec<String>>()
        .join(", ")
}

fn position(worst: &Worst) -> String {
    format!("[{}, {}]", worst.position.0, worst.position.1)
}

fn accuracy(checked: &Checked, scalar: FloatType) -> String {
    let (exact, rounded): (Vec<&Worst>, Vec<&Worst>) =
        checked.measured.entries.iter().partition(|worst| worst.ulp == 0.0 && worst.holds());
    let names: Vec<&str> =
        checked.kernel.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let mut rows: Vec<Vec<String>> = vec![
        ["entry", "ULP", "allowed", &format!("worst at ({})", names.join(", "))]
            .map(str::to_owned)
            .into(),
    ];
    for worst in &rounded {
        let mut detail = arguments(&checked.kernel, &worst.inputs, scalar);
        if !worst.holds() {
            let (lost, all) = worst.digits_lost(scalar);
            let fault = if worst.verdict == Verdict::Wrong {
                "WRONG".to_owned()
            } else {
                format!("LOSES {lost} of {all} digits")
            };
            let [expected, found] = [worst.expected, worst.found].map(|each| float(each, scalar));
            detail += &format!("  {fault}: expected {expected}, found {found}");
        }

        let ulp = if worst.ulp < 1e3 { format!("{:.2}", worst.ulp) } else { figures(worst.ulp, 3) };
        rows.push(vec![
            position(worst),
            ulp + if worst.against_terms { "*" } else { "" },
            figures(worst.tolerance, 3),
            detail,
        ]);
    }

    let listed = if rounded.is_empty() { String::new() } else { table(&rows, "     ") };
    let rest = if exact.is_empty() {
        String::new()
    } else {
        format!("     {} exact in every sample\n", count(exact.len(), "entry"))
    };

    let unsettled = if checked.measured.unsettled == 0 {
        String::new()
    } else {
        format!(", {} of them unsettled", checked.measured.unsettled)
    };
    format!(
        "\n   {}, {}{unsettled}\n{listed}{rest}",
        checked.kernel.name,
        count(checked.measured.samples, "sample")
    )
}

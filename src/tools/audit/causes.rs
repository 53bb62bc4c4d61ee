//! Why a matrix may be wrong. Each cause is a hypothesis, and is reported only once the algebra
//! proves it.

use super::pairing::{Pairing, Position, Subject, differing};
use super::rereading::reread;
use crate::algebra::{Poly, Ratio, Signs, Value, Var};
use crate::base::wording::list;
use std::collections::BTreeSet;

/// With more arguments than this, trying every pair takes too long.
pub const MOST_ARGUMENTS: usize = 12;

#[derive(serde::Serialize)]
pub struct Cause {
    /// Its name in JSON.
    pub kind: &'static str,
    pub text: String,
}

fn cause(kind: &'static str, text: impl Into<String>) -> Option<Cause> {
    Some(Cause { kind, text: text.into() })
}

pub fn find(pairing: &Pairing, others: &[Pairing], subject: &Subject<'_>) -> Vec<Cause> {
    let single = transposed(pairing)
        .or_else(|| other_convention(pairing, others))
        .or_else(|| multiple(pairing));
    let whole: Option<Vec<Cause>> = single.map(|cause| vec![cause]).or_else(|| {
        // One slip is likelier than several.
        reread(pairing, others, subject)
            .filter(|causes| causes.len() == 1 || mixed_conventions(pairing, others).is_none())
    });
    let partial = [
        flipped_signs(pairing),
        mixed_conventions(pairing, others),
        special_case(pairing).or_else(|| only_without_far(pairing)),
    ];

    let explaining: Vec<Cause> = match whole {
        Some(whole) => whole,
        None => partial.into_iter().flatten().collect(),
    };
    explaining.into_iter().chain(singular(pairing)).collect()
}

pub const LAYOUT: &str = "Rows and columns have changed places: frusta's matrices are written row \
     by row, for column vectors.";

fn transposed(pairing: &Pairing) -> Option<Cause> {
    if pairing.differing_transposed != 0 {
        return None;
    }
    cause("transposed", format!("It is the transpose of the right matrix. {LAYOUT}"))
}

fn other_convention(pairing: &Pairing, others: &[Pairing]) -> Option<Cause> {
    let fitting = || others.iter().find(|other| other.differing.is_empty());
    let other: &Pairing =
        fitting().or_else(|| others.iter().find(|other| other.differing_transposed == 0))?;
    let convention = other.convention.as_ref()?;
    let meant = format!(
        "{} ({})",
        list(convention.differences_from(pairing.convention.as_ref()?)),
        convention.flags.words().join(" ")
    );
    if other.differing.is_empty() {
        return cause(
            "other_convention",
            format!("It is the right matrix for another convention: {meant}."),
        );
    }

    cause(
        "transposed_other_convention",
        format!(
            "It is the transpose of the right matrix for another convention: {meant}. {LAYOUT}"
        ),
    )
}

/// The wrong entries are all right for a convention that differs in one choice.
fn mixed_conventions(pairing: &Pairing, others: &[Pairing]) -> Option<Cause> {
    let mut lending = others.iter().filter(|other| {
        pairing.differing.iter().all(|position| !other.differing.contains(position))
    });
    let [choice]: [String; 1] = lending.find_map(|other| {
        other.convention.as_ref()?.differences_from(pairing.convention.as_ref()?).try_into().ok()
    })?;
    let entries =
        if pairing.differing.len() == 1 { "entry is the one" } else { "entries are those" };
    cause(
        "mixed_conventions",
        format!("It mixes two conventions: the wrong {entries} for {choice}."),
    )
}

fn multiple(pairing: &Pairing) -> Option<Cause> {
    let first: Position = pairing.differing[0];
    let scale: Ratio =
        pairing.found[first].over(&pairing.expected[first]).filter(|scale| !scale.is_zero())?;
    let effect: &str = match pairing.context.domain.signs(&scale, &pairing.context.symbols) {
        Signs::POSITIVE => {
            "Points land where they should, but w is scaled, which matters to code that reads it."
        }
        _ => {
            "The divide hides that, but clipping comes first, and discards every point whose w \
             is negative."
        }
    };

    let scaled: Value = pairing.expected.map(|entry| entry * &scale);
    if scaled.shape() != (4, 4) || !differing(&pairing.found, &scaled, &pairing.context).is_empty()
    {
        return None;
    }
    cause("multiple", format!("It is the right matrix times {}. {effect}", pairing.spell(&scale)))
}

fn flipped_signs(pairing: &Pairing) -> Option<Cause> {
    let flipped = |&position: &Position| {
        pairing.is_zero(&(&pairing.found[position] + &pairing.expected[position]))
    };
    let text = match pairing.differing.len() {
        1 => "The sign is flipped.",
        2 => "Both signs are flipped.",
        _ => "Every wrong entry has its sign flipped.",
    };
    if !pairing.differing.iter().all(flipped) {
        return None;
    }
    cause("flipped_signs", text)
}

/// A few simple equations between the arguments, under which every wrong entry is right.
fn special_case(pairing: &Pairing) -> Option<Cause> {
    let differences: Vec<Ratio> =
        pairing.differing.iter().map(|&position| pairing.difference(position)).collect();
    let candidates: Vec<Poly> = simple_factors(&differences, pairing);
    let mut left: Vec<&Poly> = differences.iter().map(Ratio::numerator).collect();
    let mut chosen: Vec<&Poly> = Vec::new();
    while let Some(&first) = left.first() {
        let mends =
            |candidate: &&Poly| left.iter().filter(|poly| poly.divide(candidate).is_some()).count();
        let best: &Poly = candidates
            .iter()
            .rev()
            .filter(|candidate| first.divide(candidate).is_some())
            .max_by_key(mends)?;
        left.retain(|poly| poly.divide(best).is_none());
        chosen.push(best);
    }

    // A view is centred when its x and y rows have lost their offsets.
    let offsets = || {
        pairing
            .expected
            .entries()
            .iter()
            .take(2 * pairing.expected.columns())
            .filter(|entry| !entry.is_zero())
    };

    let centres = |poly: &&Poly| {
        poly.terms().len() > 1 && offsets().any(|entry| entry.numerator().divide(poly).is_some())
    };
    let equations = list(chosen.iter().map(|poly| equation(poly, pairing)));
    if pairing.expected.shape() == (4, 4) && chosen.iter().all(centres) {
        return cause(
            "symmetric_only",
            format!("It is right only for a symmetric frustum: while {equations}."),
        );
    }

    cause(
        "special_case",
        format!("It is right only at {equations}, so a test there hides the fault."),
    )
}

/// Linear factors of the differences that can be zero in the domain, the simplest first.
fn simple_factors(differences: &[Ratio], pairing: &Pairing) -> Vec<Poly> {
    let symbols = &pairing.context.symbols;
    let atoms: BTreeSet<Var> =
        differences.iter().flat_map(|difference| difference.numerator().vars()).collect();
    let atoms: Vec<Poly> = atoms.into_iter().take(MOST_ARGUMENTS).map(Poly::var).collect();

    // `factor` leaves a^2 - 1 and a^2 - b^2 whole, so their factors are offered too.
    let mut candidates: Vec<Poly> = atoms.iter().map(|atom| atom - &Poly::constant(1)).collect();
    for (index, atom) in atoms.iter().enumerate() {
        candidates.extend(atoms[index + 1..].iter().flat_map(|other| [atom + other, atom - other]));
    }

    candidates.extend(
        differences
            .iter()
            .flat_map(|difference| symbols.factor(difference).factors)
            .map(|factor| factor.0),
    );
    candidates.retain(|poly| {
        let separately: usize = poly.vars().into_iter().map(|var| symbols.beneath(var).len()).sum();
        poly.terms().len() <= 3
            && poly.terms().iter().all(|term| term.0.total_degree() <= 1)
            && separately == symbols.free_in([&poly.clone().into()]).len()
            && separately > 0
            && differences.iter().any(|difference| difference.numerator().divide(poly).is_some())
            && pairing.context.domain.signs(&poly.clone().into(), symbols).allows(Signs::ZERO)
    });
    candidates
}

/// `poly = 0`, solved for its first symbol, in the family's names where it has just one.
fn equation(poly: &Poly, pairing: &Pairing) -> String {
    let var = poly.vars()[0];
    let value = Ratio::new(&-&poly.coefficient(var, 0), &poly.coefficient(var, 1))
        .expect("the symbol occurs");
    let name = if poly.vars().len() == 1 {
        pairing.context.aliased(&Ratio::var(var)).to_string()
    } else {
        pairing.spell(&Ratio::var(var))
    };
    format!("{name} = {}", pairing.spell(&value))
}

fn only_without_far(pairing: &Pairing) -> Option<Cause> {
    let far: Var =
        pairing.arguments.iter().copied().find(|&var| pairing.context.alias(var) == "far")?;
    let vanishes = |&position: &Position| {
        pairing
            .context
            .symbols
            .limit(&pairing.difference(position), far)
            .is_some_and(|limit| limit.is_zero())
    };
    if !pairing.differing.iter().all(vanishes) {
        return None;
    }

    cause(
        "infinite_only",
        "It is right only in the limit as far grows without bound, so a distant far plane hides \
         the fault.",
    )
}

fn singular(pairing: &Pairing) -> Option<Cause> {
    let is_singular = |matrix: &Value| {
        matrix.rows() > 1
            && matrix.determinant().is_some_and(|determinant| pairing.is_zero(&determinant))
    };
    if !is_singular(&pairing.found) || is_singular(&pairing.expected) {
        return None;
    }
    cause(
        "singular",
        "It is singular: it flattens space, so different points get the same position and depth.",
    )
}

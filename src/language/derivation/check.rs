//! Proves a claim, or says how it fails.

use super::claim::{Claim, Form, Part};
use super::counterexample::{MOST_TERMS_SHOWN, refutation};
use crate::algebra::{Constraint, Domain, Found, Poly, Ratio, Reliance, Signs, budget};
use crate::base::error::Error;
use crate::base::wording::list;
use crate::language::formula::Context;
use crate::language::syntax::Relation;

/// Past this, the search goes without hints.
const HINT_WORK: u64 = 100_000;

/// Proves the claim wherever it has a value, but for the provisos that it records in the claim.
/// Returns a warning if the claim may be about no point at all.
pub fn prove(claim: &mut Claim, context: &Context) -> Result<Option<Error>, Error> {
    let (symbols, premises) = (&context.symbols, claim.form.premises());
    let defined = context.domain.narrowed(premises.definitions());
    // Where a proviso fails the formulas are not the values, so their divisors excuse no proviso.
    let provisos = context.provisos(&premises);

    if let Some((_, branch)) = provisos.iter().find(|each| each.0 == Reliance::Branch) {
        return Err(Error::refuted(format!("{} is not proved", claim.title()))
            .at(claim.place.clone())
            .note(format!("a value in it relies on {}", context.spelt(branch)))
            .hint(format!("state it above: `assume {}`", context.spelt(branch))));
    }
    claim.provisos = provisos.into_iter().map(|each| each.1).collect();
    let provided = || claim.provisos.iter().map(|proviso| proviso.constraint());

    if let Form::Maps(image) = &claim.form {
        let at_infinity = || {
            let verdict = if claim.required { "has no solution" } else { "is false" };
            Error::refuted(format!("{} {verdict}", claim.title()))
                .label(claim.place.clone(), "the last component is zero")
                .hint("the point goes to infinity, so it maps to no point at all")
        };
        context.require_nonzero(image.last(), at_infinity)?;
    }

    // Every point that the claim is about meets these.
    let mut about = [premises.definitions(), provided().collect()].concat();
    let sides = claim.form.values().into_iter().flat_map(|value| value.entries());
    about.extend(
        symbols.all_in(sides).into_iter().map(|var| Constraint::new(Ratio::var(var), Signs::ANY)),
    );

    let narrowed = defined.narrowed(provided());
    let mut unproved: Option<(Part, bool)> = None;
    for part in claim.form.parts() {
        let wanted = part.comparison.constraint();
        let proves = |domain: &Domain| domain.proves(&wanted, &hints(&part, context), symbols);
        if context.domain.shows_quickly(&wanted, symbols)
            || [&context.domain, &narrowed].into_iter().any(proves)
        {
            continue;
        }
        let opposite = Constraint::new(wanted.value, !wanted.allowed);
        match context.domain.find_point(&[&[opposite], &about[..]].concat(), symbols) {
            Found::Exactly(point) => return Err(refutation(claim, &part, point, context)),
            found => unproved = unproved.or(Some((part, matches!(found, Found::Nearly)))),
        }
    }

    let Some((part, seems_false)) = unproved else {
        return require_witness(claim, &about, context);
    };

    let hint = match part.comparison.relation {
        Relation::Equal => {
            "an identity between functions may be out of reach; try it in smaller steps"
        }
        _ => "`assume` what is missing, or write the claim as a product or as a sum of squares",
    };

    let difference: Ratio = part.comparison.constraint().value;
    let mut error =
        Error::refuted(format!("{} is not proved", claim.title())).at(claim.place.clone());
    if symbols.written_size(&difference) <= MOST_TERMS_SHOWN {
        error = error.note(format!(
            "it needs {} {} 0",
            context.formula(&difference),
            part.comparison.relation.symbol()
        ));
    }
    if seems_false {
        return Err(error
            .note("it seems to fail, but frusta found no such point that meets the assumptions exactly")
            .hint("try it at numbers of your own, with `subst`"));
    }
    Err(error.note("sampling found no counterexample, and sampling never proves").hint(hint))
}

fn hints(part: &Part, context: &Context) -> Vec<Poly> {
    let difference = part.comparison.left.written.minus(&part.comparison.right.written);
    budget::within(HINT_WORK, || difference.hints(&mut context.symbols.clone())).unwrap_or_default()
}

/// Anything at all is true of no points, so a proof counts only beside a point that it is about.
fn require_witness(
    claim: &Claim,
    about: &[Constraint],
    context: &Context,
) -> Result<Option<Error>, Error> {
    let symbols = &context.symbols;
    if about.is_empty() || context.domain.has_sample(about, symbols) {
        return Ok(None);
    }

    let domain = context.domain.narrowed(about.iter().cloned());
    let vars = symbols.free_in(about.iter().map(|each| &each.value));
    let product =
        vars.into_iter().fold(Poly::constant(1), |product, var| &product * &Poly::var(var));
    if domain.is_nowhere_defined(&product.into(), symbols) {
        if !claim.provisos.is_empty() {
            let provisos = list(claim.provisos.iter().map(|proviso| context.spelt(proviso)));
            return Err(Error::refuted(format!("{} is not proved", claim.title()))
                .at(claim.place.clone())
                .note(format!("its values rely on {provisos}, which leaves no point of the domain"))
                .hint("state the claim for those points in another way"));
        }
        return Err(Error::refuted(format!("{} is about no values", claim.title()))
            .at(claim.place.clone())
            .note("wherever the assumptions hold, it is undefined")
            .hint("check the assumptions, and the argument of each `sqrt`"));
    }

    Ok(Some(
        Error::refuted(format!(
            "{} is proved, but sampling found no values that it is about",
            claim.title()
        ))
        .at(claim.place.clone())
        .hint("check that some values meet the assumptions, and that the claim is defined there"),
    ))
}

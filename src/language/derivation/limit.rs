//! Limits at infinity, and what each one relies on.

use crate::algebra::gcd::{content, gcd};
use crate::algebra::{
    Constraint, Found, Poly, Premise, Premises, Quantity, Ratio, Reliance, Scalar, Signs, Var,
    budget,
};
use crate::base::error::Error;
use crate::language::formula::Context;

/// Past this, an entry's limit is kept in its canonical form alone.
const WRITTEN_LIMIT_WORK: u64 = 20_000;

pub struct Limit<'a> {
    pub var: Var,
    /// How the result relies on its denominator where its numerator may vanish too. The true limit
    /// may be finite there.
    pub at_a_pole: Reliance,
    pub context: &'a mut Context,
}

impl Limit<'_> {
    pub fn of(&mut self, value: &Quantity) -> Result<Quantity, Error> {
        value.try_each(|entry| {
            let (exact, mut premises, is_plain) = self.exact(&entry.exact)?;
            for premise in entry.premises.sorted() {
                premises = premises.and(&self.eventually(premise, &exact)?);
            }
            let written = || entry.written.limit(self.var, &mut self.context.symbols);
            let written =
                || if is_plain { budget::within(WRITTEN_LIMIT_WORK, written).ok()? } else { None };
            Ok(Scalar::new(exact, written, premises))
        })
    }

    /// With held values written out. `None` if the variable is inside another function.
    fn exposed(&self, value: &Ratio) -> Option<Ratio> {
        let symbols = &self.context.symbols;
        let value = symbols.release(value, |held| symbols.beneath(held).contains(&self.var))?;
        (!symbols.hides(&value, self.var)).then_some(value)
    }

    /// The degree and the leading coefficient, past those that the assumptions make zero. Those
    /// are added to `premises`.
    fn lead(&self, poly: &Poly, premises: &mut Premises) -> (u32, Poly) {
        let Context { domain, symbols, .. } = &*self.context;
        for degree in (0..=poly.degree(self.var)).rev() {
            let coefficient = poly.coefficient(self.var, degree);
            if !domain.is_zero(&coefficient.clone().into(), symbols) {
                return (degree, coefficient);
            }
            *premises = premises
                .and(&Premise::new(coefficient.into(), Signs::ZERO, Reliance::Branch).into());
        }
        (0, Poly::default())
    }

    /// The limit, its premises, and whether it holds without any equation among the assumptions.
    fn exact(&self, entry: &Ratio) -> Result<(Ratio, Premises, bool), Error> {
        let context = &*self.context;
        let Context { domain, symbols, .. } = context;
        let (spelt, name) = (|| context.formula(entry), context.name(self.var));
        let value = self.exposed(entry).ok_or_else(|| {
            Error::input(format!("cannot take the limit of `{}`", spelt())).hint(format!(
                "`{name}` is inside a function such as `tan` or `sqrt`; take the limit before \
                 applying the function"
            ))
        })?;
        if !symbols.free_in([&value]).contains(&self.var) {
            return Ok((value, Premises::default(), true));
        }

        let mut premises = Premises::default();
        let (above_degree, mut above) = self.lead(value.numerator(), &mut premises);
        let (degree, below) = self.lead(value.denominator(), &mut premises);
        let is_plain = premises.iter().next().is_none();
        if above_degree > degree {
            return Err(self.unbounded(entry, &above.with_positive_lead().into()));
        }
        if above_degree < degree {
            above = Poly::default();
        }
        let undefined = || {
            Error::refuted(format!("`{}` is undefined", spelt()))
                .hint("its denominator is always zero")
        };
        context.require_nonzero(&below.clone().into(), undefined)?;
        let limit = Ratio::new(&above, &below).ok_or_else(undefined)?;

        // Where a factor of the whole denominator is zero, there is no value to take a limit of.
        let whole = content(value.denominator(), self.var);
        let poles = without_factors_of(limit.denominator().clone(), &whole);
        let needed = without_factors_of(below, &(&whole * &poles)).with_positive_lead().into();
        if !domain.is_nonzero(&needed, symbols) {
            let needed = context.formula(&needed);
            return Err(Error::refuted(format!(
                "the limit of `{}` may depend on whether `{needed}` is zero",
                spelt()
            ))
            .hint(format!("state it above: `assume {needed} != 0`")));
        }

        let above = Ratio::from(above);
        let is_infinite_at_poles = !domain.signs(&above, symbols).allows(Signs::ZERO);
        let undefined = limit.denominator().without(&poles).into();
        let at_poles = if is_infinite_at_poles { Reliance::Definition } else { self.at_a_pole };
        let premises = premises
            .and_nonzero(&needed, Reliance::Branch)
            .and_nonzero(&poles.into(), at_poles)
            .and_nonzero(&undefined, Reliance::Definition);
        Ok((limit, premises, is_plain))
    }

    /// The error for a numerator of the higher degree, which leads with `lead`.
    fn unbounded(&self, entry: &Ratio, lead: &Ratio) -> Error {
        let Context { domain, symbols, .. } = &*self.context;
        let (entry, name) = (self.context.formula(entry), self.context.name(self.var));
        let claim = format!("`{entry}` has no finite limit as `{name}` grows without bound");
        let spelt = self.context.formula(lead);
        if domain.is_nonzero(lead, symbols) {
            return Error::refuted(claim)
                .hint(format!("its numerator has the higher degree in `{name}`"));
        }
        match domain.find_point(&[Constraint::new(lead.clone(), Signs::NOT_ZERO)], symbols) {
            Found::Exactly(_) => Error::refuted(format!("where {spelt} != 0, {claim}")),
            _ => Error::refuted(format!("frusta cannot tell whether `{entry}` has a limit")).note(
                format!("its numerator has the higher degree in `{name}`, unless {spelt} = 0"),
            ),
        }
        .hint(format!("if that is so, state it above: `assume {spelt} = 0`"))
    }

    /// A value that is zero where every coefficient of `poly` is, unless the limit has a pole there.
    fn zero_with(&self, poly: &Poly, limit: &Ratio) -> Poly {
        let common = content(poly, self.var);
        let coefficients = poly.without(&common).collect(|var| var == self.var).into_values();
        let coefficients =
            Vec::from_iter(coefficients.map(|each| without_factors_of(each, limit.denominator())));
        let Context { domain, symbols, .. } = &*self.context;
        if coefficients
            .iter()
            .any(|each| !domain.signs(&each.clone().into(), symbols).allows(Signs::ZERO))
        {
            return common;
        }
        &common * &coefficients.iter().fold(Poly::default(), |sum, each| &sum + &(each * each))
    }

    /// What makes a premise hold for every large enough value of the variable.
    fn eventually(&self, premise: &Premise, limit: &Ratio) -> Result<Premises, Error> {
        let Constraint { value, allowed } = &premise.constraint;
        if !self.context.symbols.free_in([value]).contains(&self.var) {
            return Ok(premise.clone().into());
        }

        let lead = |poly: &Poly| poly.coefficient(self.var, poly.degree(self.var));
        let holds_beyond_one = || {
            let Context { domain, symbols, .. } = &*self.context;
            let beyond = Constraint::new(&Ratio::var(self.var) - &Ratio::one(), Signs::POSITIVE);
            domain.narrowed([beyond]).proves(&premise.constraint, &[], symbols)
        };
        let lasting = match (self.exposed(value), premise.reliance) {
            // A polynomial that is not zero has only so many roots.
            (Some(value), Reliance::Definition) if *allowed == Signs::NOT_ZERO => {
                Some(Constraint::new(self.zero_with(value.numerator(), limit).into(), *allowed))
            }
            (_, Reliance::Assumption) => return Ok(Premises::default()),
            (None, Reliance::Definition) if holds_beyond_one() => return Ok(Premises::default()),
            (Some(value), _) => Ratio::new(&lead(value.numerator()), &lead(value.denominator()))
                .map(|lead| Constraint::new(lead, *allowed & Signs::NOT_ZERO)),
            (None, _) => None,
        };
        let lasting = lasting
            .filter(|each| each.allowed != Signs::NONE && !self.context.fails_throughout(each));
        lasting
            .map(|each| Premise::new(each.value, each.allowed, premise.reliance).into())
            .ok_or_else(|| {
                Error::refuted(format!(
                "this value relies on {}, which is not shown to last as `{}` grows without bound",
                self.context.premise_text(premise),
                self.context.name(self.var)
            ))
            .hint("take the limit first, and then solve or normalise")
            })
    }
}

fn without_factors_of(mut poly: Poly, other: &Poly) -> Poly {
    while let Some(common) = Some(gcd(&poly, other)).filter(|common| !common.is_one()) {
        poly = poly.without(&common);
    }
    poly
}

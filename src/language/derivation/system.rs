//! Turns conditions into a linear system.

use super::claim::{Claim, Part};
use crate::algebra::linear::Equation;
use crate::algebra::written::{Affine, Memo};
use crate::algebra::{
    Constraint, Domain, Function, Monomial, Poly, Premise, Premises, Ratio, Reliance, Signs,
    Symbol, Symbols, Var, budget, common_factor,
};
use crate::base::error::Error;
use crate::base::wording::quoted_list;
use crate::language::formula::Context;
use crate::language::syntax::Role;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// With more, a solution keeps only its canonical form.
const MOST_WRITTEN_UNKNOWNS: usize = 16;

#[derive(Default)]
pub struct System {
    pub equations: Vec<Equation>,
    /// The condition that each equation came from.
    pub origins: Vec<Rc<Claim>>,
    /// Each equation as its author wrote it, if it is one whole comparison and plainly linear.
    pub written: Vec<Option<Affine>>,
    /// The free variables whose coefficients were matched.
    pub matched: BTreeSet<Var>,
    pub premises: Premises,
    /// The params at whose special values the matched terms may not be independent.
    pub special: BTreeSet<Var>,
}

impl System {
    pub fn new(
        conditions: &[Rc<Claim>],
        unknowns: &[Var],
        context: &Context,
    ) -> Result<Self, Error> {
        let mut system = Self::default();
        let (sought, mut memo) = (BTreeSet::from_iter(unknowns.iter().copied()), Memo::default());
        for condition in conditions {
            // A solution that makes a divisor zero is no solution.
            let needed = |premise: &Rc<Premise>| match premise.reliance {
                Reliance::Definition
                    if context.has_role(&premise.constraint.value, Role::Unknown) =>
                {
                    Premise { reliance: Reliance::Method, ..Premise::clone(premise) }
                }
                _ => Premise::clone(premise),
            };
            system.premises =
                system.premises.and(&condition.form.premises().iter().map(needed).collect());
            // A condition asks nothing of the points where it has no value.
            let mut definitions = condition.form.premises().definitions();
            definitions.retain(|each| {
                context.has_role(&each.value, Role::Var)
                    && !context.has_role(&each.value, Role::Unknown)
            });
            let defined = context.domain.narrowed(definitions);
            for part in condition.form.parts() {
                let polys = system
                    .coefficients(&part, &defined, &sought, context)
                    .map_err(|error| error.at(condition.place.clone()))?;
                let difference = part.comparison.left.written.minus(&part.comparison.right.written);
                // A matched var is no part of the solution, and dividing by it would give 0/0.
                let mut sides = part
                    .comparison
                    .sides()
                    .into_iter()
                    .chain(part.comparison.left.premises.values())
                    .chain(part.comparison.right.premises.values());
                let has_vars = sides.any(|side| context.has_role(side, Role::Var));
                for poly in &polys {
                    let equation = system.equation(poly, &sought, context);
                    budget::spend(system.equations.len() / 16);
                    if system.equations.contains(&equation) {
                        continue;
                    }

                    let is_whole =
                        polys.len() == 1 && !has_vars && unknowns.len() <= MOST_WRITTEN_UNKNOWNS;
                    let written = is_whole
                        .then(|| Affine::of(&difference, unknowns, &context.symbols, &mut memo));
                    system.written.push(written.flatten().map(|row| row.trimmed(&equation)));
                    system.equations.push(equation);
                    system.origins.push(Rc::clone(condition));
                }
            }
        }

        Ok(system)
    }

    /// The polynomials that must be zero for a comparison to hold for all values of its vars.
    fn coefficients(
        &mut self,
        part: &Part,
        domain: &Domain,
        unknowns: &BTreeSet<Var>,
        context: &Context,
    ) -> Result<Vec<Poly>, Error> {
        let symbols = &context.symbols;
        let varies = |var: Var| context.involves(var, Role::Var);
        let difference: Ratio =
            domain.simplified(&part.comparison.constraint().value, varies, symbols);
        require_linear(&difference, unknowns, context)?;

        let vars: Vec<Var> =
            symbols.free_in([&difference]).into_iter().filter(|&var| varies(var)).collect();
        self.matched.extend(&vars);
        let (products, coefficients): (Vec<Monomial>, Vec<Poly>) =
            difference.numerator().collect(varies).into_iter().rev().unzip();

        // Powers of variables are independent wherever the variables have room to move.
        let is_closed = |var: &Var| {
            let assumptions = domain.assumptions_on(&Ratio::var(*var), symbols);
            assumptions.iter().any(|each| each.allowed.allows(Signs::ZERO))
        };
        let has_functions = difference
            .numerator()
            .vars()
            .into_iter()
            .any(|var| varies(var) && !symbols.is_free(var));
        let is_in_doubt = has_functions || vars.iter().any(is_closed);

        if is_in_doubt {
            self.special.extend(special_params(&difference, has_functions, domain, context));
        }

        if is_in_doubt && !domain.shows_independent(&products, varies, symbols) {
            let spelt = products
                .iter()
                .map(|product| context.formula(&Poly::term(product.clone(), 1.into()).into()));
            return Err(Error::refuted(
                "this condition is not solved: its coefficients cannot be matched",
            )
            .note(format!(
                "{} are not shown to be independent",
                quoted_list(spelt.map(|each| each.to_string()))
            ))
            .hint(
                "write each function of a `var` in one way, or state the condition at \
                     chosen points with `subst`",
            ));
        }

        Ok(coefficients)
    }

    /// `poly = 0` as an equation, less any common factor that cannot be zero.
    fn equation(&mut self, poly: &Poly, unknowns: &BTreeSet<Var>, context: &Context) -> Equation {
        let Context { symbols, domain, .. } = context;
        let mut groups: BTreeMap<Monomial, Poly> = poly.collect(|var| unknowns.contains(&var));
        let constant: Ratio = (-&groups.remove(&Monomial::default()).unwrap_or_default()).into();
        let pairs = groups.into_iter().flat_map(|(monomial, coefficient)| {
            monomial.powers().next().map(|power| (power.0, coefficient.into()))
        });

        let mut equation = Equation { coefficients: pairs.collect(), constant };
        equation.coefficients.retain(|_, coefficient| !domain.is_zero(coefficient, symbols));
        let present: Vec<Var> = poly.vars();
        for part in equation.coefficients.values_mut().chain([&mut equation.constant]) {
            *part = with_kept_names(part, &present, symbols);
        }

        let parts: Vec<Ratio> =
            equation.coefficients.values().chain([&equation.constant]).cloned().collect();
        let common: Ratio = common_factor(&parts);
        if parts.len() > 1
            && domain.signs(&common, symbols).within(Signs::NOT_ZERO)
            && let Some(scale) = common.reciprocal()
        {
            self.premises = self.premises.and_nonzero(&common, Reliance::Method);
            for part in equation.coefficients.values_mut().chain([&mut equation.constant]) {
                *part = &*part * &scale;
            }
        }
        equation
    }
}

/// The params on which the independence of the vars' terms may depend: those inside a function of a
/// var, and those that can move a var's bounds past a jump or shrink its range to a point.
fn special_params(
    difference: &Ratio,
    has_functions: bool,
    domain: &Domain,
    context: &Context,
) -> BTreeSet<Var> {
    let (symbols, varies) = (&context.symbols, |var: &Var| context.involves(*var, Role::Var));
    let terms =
        Vec::from_iter(difference.numerator().vars().into_iter().filter(varies).map(Ratio::var));
    let mut bounds =
        Vec::from_iter(terms.iter().flat_map(|term| domain.assumptions_on(term, symbols).to_vec()));
    bounds.retain(|bound| context.has_role(&bound.value, Role::Var));
    let mut params = symbols.free_in(terms.iter().chain(bounds.iter().map(|bound| &bound.value)));
    params.retain(|var| !varies(var));

    let is_half_space = |bound: &Constraint| {
        let mut products = bound.value.numerator().collect(|var| varies(&var)).into_iter();
        bound.allowed != Signs::ZERO
            && bound.value.vars().into_iter().all(|var| !varies(&var) || symbols.is_free(var))
            && products.all(|(product, slope)| {
                product.is_one() || product.total_degree() == 1 && slope.as_constant().is_some()
            })
    };
    let always_has_room = || {
        let open = bounds
            .iter()
            .map(|bound| Constraint::new(bound.value.clone(), bound.allowed & Signs::NOT_ZERO));
        let needed = domain.instead(open).implied_on(&params, symbols);
        bounds.iter().all(is_half_space)
            && needed.iter().all(|each| domain.proves(each, &[], symbols))
    };
    if !has_functions && always_has_room() { BTreeSet::new() } else { params }
}

/// A factor that spells out one of these kept values takes its name, so that the two can cancel.
fn with_kept_names(value: &Ratio, vars: &[Var], symbols: &Symbols) -> Ratio {
    vars.iter().fold(value.clone(), |value, &var| match symbols.get(var) {
        Symbol::Apply(Function::Hold, inner)
            if inner.numerator().terms().len() > 1
                && inner.denominator().is_one()
                && value.numerator().divide(inner.numerator()).is_some() =>
        {
            &value.over(inner).expect("a sum is not zero") * &Ratio::var(var)
        }
        _ => value,
    })
}

fn require_linear(
    difference: &Ratio,
    unknowns: &BTreeSet<Var>,
    context: &Context,
) -> Result<(), Error> {
    let nonlinear = |why: String, hint: &str| {
        Err(Error::input("this condition is not linear in the unknowns").note(why).hint(hint))
    };
    for var in context.symbols.free_in([difference]).intersection(unknowns).copied() {
        let name = context.name(var);
        if context.symbols.hides(difference, var) {
            return nonlinear(
                format!("`{name}` is inside a function such as `tan` or `sqrt`"),
                "make the function's value the unknown",
            );
        }
    }

    match difference
        .numerator()
        .collect(|var| unknowns.contains(&var))
        .into_keys()
        .find(|monomial| monomial.total_degree() > 1)
    {
        Some(monomial) => {
            let squared = monomial
                .powers()
                .find(|power| power.1 == 2 && difference.numerator().degree(power.0) == 2);
            let hint = match squared {
                Some((var, _)) => &format!(
                    "for a quadratic `a = b`, `roots(a - b, {})` gives both solutions; or make that term an unknown of its own",
                    context.name(var)
                ),
                None => "make that term an unknown of its own, or `solve` for one unknown first",
            };
            let product = context.formula(&Poly::term(monomial, 1.into()).into());
            nonlinear(format!("it has the term `{product}`"), hint)
        }
        None => Ok(()),
    }
}

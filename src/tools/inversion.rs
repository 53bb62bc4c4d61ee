//! Solves a family's entries for its arguments, one at a time. So no family needs a formula in
//! Rust.
//!
//! Each argument is taken from the first entry that is linear in it, or in its tangent. That is
//! only a guess, until the caller has put the solution back.

use crate::algebra::{Function, Ratio, Substitution, Symbol, Symbols, Var, replace};

/// Each takes two cases.
const MOST_SIGNS: usize = 3;

/// One argument, in terms of those that are solved after it, and those that are never solved.
pub struct Step {
    pub argument: Var,
    pub value: Ratio,
    /// The value is the tangent of `slope * argument + offset`.
    pub angle: Option<Angle>,
}

#[derive(Clone)]
pub struct Angle {
    pub slope: Ratio,
    pub offset: Ratio,
}

/// The steps that make `entries` equal `targets`, for each case of the signs in the entries.
pub fn invert(
    entries: &[Ratio],
    targets: &[Ratio],
    arguments: &[Var],
    symbols: &mut Symbols,
) -> Vec<Vec<Step>> {
    let Some(entries) =
        entries.iter().map(|entry| symbols.written_out(entry)).collect::<Option<Vec<Ratio>>>()
    else {
        return Vec::new();
    };
    let present = symbols.all_in(&entries);
    let is = |wanted: Function, var: Var| matches!(symbols.get(var), Symbol::Apply(function, _) if *function == wanted);
    let holds_an_argument =
        |var: Var| arguments.iter().any(|argument| symbols.beneath(var).contains(argument));
    let signs: Vec<Var> = present
        .iter()
        .copied()
        .filter(|&var| is(Function::Sign, var) && holds_an_argument(var))
        .take(MOST_SIGNS)
        .collect();

    let atom = |&argument: &Var| {
        let tangent =
            present.iter().find_map(|&var| Some((var, angle_of(var, argument, symbols)?)));
        tangent.map_or((argument, argument, None), |(var, angle)| (argument, var, Some(angle)))
    };
    let atoms: Vec<(Var, Var, Option<Angle>)> = arguments.iter().map(atom).collect();

    let case = |bits: usize| {
        let sign = |(index, &var): (usize, &Var)| {
            (var, Ratio::integer(if bits >> index & 1 == 0 { 1 } else { -1 }))
        };
        let signs: Substitution = signs.iter().enumerate().map(sign).collect();
        let gaps = entries
            .iter()
            .zip(targets)
            .map(|(entry, target)| Some(&replace(entry, &signs)? - target));
        Some(eliminate(gaps.collect::<Option<_>>()?, &atoms))
    };
    (0..1 << signs.len()).filter_map(case).collect()
}

fn angle_of(tangent: Var, argument: Var, symbols: &Symbols) -> Option<Angle> {
    let Symbol::Apply(Function::Tan, angle) = symbols.get(tangent) else { return None };
    if symbols.beneath(tangent).len() != 1
        || angle.numerator().degree(argument) != 1
        || angle.denominator().degree(argument) != 0
    {
        return None;
    }
    let part = |degree: u32| {
        Ratio::new(&angle.numerator().coefficient(argument, degree), angle.denominator())
    };
    Some(Angle { slope: part(1)?, offset: part(0)? })
}

/// Reducing each quotient on the way drops the solutions that would make a denominator zero.
fn eliminate(mut gaps: Vec<Ratio>, atoms: &[(Var, Var, Option<Angle>)]) -> Vec<Step> {
    let (mut pending, mut steps) = (Vec::from_iter(atoms), Vec::new());
    loop {
        let solved = pending.iter().enumerate().find_map(|(index, &&(_, atom, _))| {
            gaps.iter().filter(|gap| gap.numerator().degree(atom) == 1).find_map(|gap| {
                let [offset, slope] =
                    [0, 1].map(|degree| gap.numerator().coefficient(atom, degree));
                let change: Substitution = [(atom, Ratio::new(&-&offset, &slope)?)].into();
                let rest: Vec<Ratio> =
                    gaps.iter().map(|gap| replace(gap, &change)).collect::<Option<_>>()?;
                Some((index, change[&atom].clone(), rest))
            })
        });
        let Some((index, value, rest)) = solved else { return steps };

        let (argument, _, angle) = pending.remove(index).clone();
        steps.push(Step { argument, value, angle });
        gaps = rest;
    }
}

/// Sizes are best left as they are given, and the distances go last, since the rest scale with
/// them.
pub fn priority(name: &str) -> usize {
    ["far", "near", "width", "height"]
        .iter()
        .position(|&late| late == name)
        .map_or(0, |place| place + 1)
}

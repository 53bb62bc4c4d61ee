//! Writes out a linear system and how it is solved.

use super::compose::{Composer, listed};
use super::{Equation, Tag, fit};
use crate::algebra::linear::{self, Elimination};
use crate::algebra::{Ratio, Signs, Value, Var};
use crate::language::derivation::Solved;
use crate::language::formula::{Connective, EQUALS, Formula, Whole};
use crate::language::prose::Inline;
use crate::language::syntax::Relation;

/// A solution for more unknowns than this is written three to a line, where they are short.
const MOST_SOLUTION_LINES: usize = 4;

/// An equation as it last appeared.
struct Shown {
    number: usize,
    formula: Formula,
}

fn references(numbers: impl IntoIterator<Item = usize>) -> Vec<Inline> {
    listed(numbers.into_iter().map(|number| vec![format!("({number})").into()]).collect())
}

impl Composer<'_> {
    pub fn solve(&mut self, solved: &Solved) {
        let matching: Vec<Inline> = match solved.matched.len() {
            0 => vec![],
            _ => [
                vec![" and matching the coefficients of ".into()],
                self.names(solved.matched.iter().copied()),
            ]
            .concat(),
        };

        let steps: &[Elimination] = &solved.solution.eliminations;
        let is_solved = |equation: &linear::Equation| {
            let mut coefficients = equation.coefficients.values();
            coefficients.len() == 1 && coefficients.all(|each| each.is_one() || (-each).is_one())
        };
        let is_direct = !steps.is_empty() && solved.equations.iter().all(is_solved);
        let system = if is_direct {
            " leaves the solution:"
        } else if solved.equations.len() == 1 {
            " leaves one linear equation:"
        } else {
            " leaves a linear system:"
        };
        self.say([vec!["Clearing denominators".into()], matching, vec![system.into()]]);
        if !is_direct {
            self.eliminate_all(solved);
        }
        self.show_solution(solved);

        if !solved.provisos.is_empty() {
            self.provisos("It holds only where", &solved.provisos);
        }

        if solved.has_detour {
            self.say([vec![
                "Any other divisor above cancels, so the solution does not need it.".into(),
            ]]);
        }

        let completed = solved.completed.iter().filter_map(|(binding, value)| {
            Some((
                Formula::Name(self.names.key(*binding)),
                value,
                self.expanded(None, value, true)?,
            ))
        });
        let completed = Vec::from_iter(completed);
        if !completed.is_empty() {
            self.say([vec!["With these values,".into()]]);
        }
        for (name, value, (connective, formula)) in completed {
            self.shown.push((name.clone(), value.clone()));
            self.show(name.then(connective, formula));
        }
    }

    fn eliminate_all(&mut self, solved: &Solved) {
        let mut shown: Vec<Shown> =
            solved.equations.iter().map(|equation| self.numbered(equation)).collect();
        let steps: &[Elimination] = &solved.solution.eliminations;
        let immediate =
            |step: &Elimination| step.rest.coefficients.is_empty() && step.rewritten.is_empty();

        let mut last_divisors: Vec<&Ratio> = Vec::new();
        for (step, divisors) in steps.iter().zip(&solved.divisors) {
            if immediate(step) {
                last_divisors.extend(divisors);
            } else {
                self.suppose_nonzero(last_divisors.drain(..).chain(divisors));
                self.eliminate(step, &mut shown);
            }
        }

        // The solution's own provisos follow it.
        last_divisors.retain(|&divisor| {
            solved.provisos.iter().all(|proviso| proviso.left.exact != *divisor)
        });
        self.suppose_nonzero(last_divisors.into_iter());

        let mut read_off: Vec<&Elimination> = steps.iter().filter(|step| immediate(step)).collect();
        read_off.sort_by_key(|step| step.unknown);
        let mut closing: Vec<Inline> = Vec::new();
        if !read_off.is_empty() {
            let unknowns: Vec<Inline> = self.names(read_off.iter().map(|step| step.unknown));
            closing = [
                vec!["Read ".into()],
                unknowns,
                vec![" from ".into()],
                references(read_off.iter().map(|step| shown[step.equation].number)),
            ]
            .concat();
            closing.push(
                if steps.iter().all(|step| step.rest.coefficients.is_empty()) {
                    ". "
                } else {
                    ", and substitute back. "
                }
                .into(),
            );
        }

        let opening = if steps.is_empty() {
            "Substitution would swell, so we take Cramer's rule. The solution is"
        } else {
            "The solution is"
        };
        self.say([closing, vec![opening.into()]]);
    }

    /// An unknown column or matrix is written as one, if it fits.
    fn show_solution(&mut self, solved: &Solved) {
        let mut values: Vec<(Formula, Formula)> = Vec::new();
        for Whole { name, rows, columns, vars, .. } in self.context.grouped(&solved.unknowns) {
            let entry = |var: &Var| &solved.solution.values[var];
            let value = Value::from_fn(rows, columns, |row, column| {
                entry(&vars[column * rows + row]).clone()
            });
            let (name, whole) = (Formula::Name(name), self.context.matrix(&value));
            if vars.len() == 1 {
                values.push((name, whole));
            } else if fit::is_wider(&whole, fit::PIECE) {
                values.extend(
                    vars.iter().map(|var| (self.unknown(*var), self.context.formula(entry(var)))),
                );
            } else {
                self.shown.push((name.clone(), value));
                self.show(name.then(EQUALS, whole));
            }
        }

        let is_long = values.len() > MOST_SOLUTION_LINES;
        while !values.is_empty() {
            let group: Vec<(Formula, Formula)> = values.drain(..values.len().min(3)).collect();
            if is_long
                && group.len() > 1
                && !group.iter().any(|each| fit::is_wider(&each.1, fit::PIECE / 4))
            {
                let (unknowns, together) = group.into_iter().unzip();
                self.show(Formula::Tuple(unknowns).then(EQUALS, Formula::Tuple(together)));
            } else {
                group
                    .into_iter()
                    .for_each(|(unknown, value)| self.show(unknown.then(EQUALS, value)));
            }
        }
    }

    fn suppose_nonzero<'a>(&mut self, divisors: impl Iterator<Item = &'a Ratio>) {
        let nonzero = |divisor| {
            self.context
                .formula(divisor)
                .then(Connective::Relation(Relation::Unequal), Formula::integer(0))
        };
        let formulas: Vec<Formula> = divisors.map(nonzero).collect();
        if !formulas.is_empty() {
            self.say_with(vec!["For the steps that follow, suppose".into()], formulas, ".");
        }
    }

    fn eliminate(&mut self, step: &Elimination, shown: &mut [Shown]) {
        let constant =
            (!step.rest.constant.is_zero()).then(|| self.context.formula(&step.rest.constant));
        let moved =
            step.rest.coefficients.iter().map(|(&var, coefficient)| self.term(var, &-coefficient));

        let mut terms: Vec<Formula> = moved.chain(constant).collect();
        terms.sort_by_key(|term| matches!(term, Formula::Negate(_)));
        let solved: Formula = self.unknown(step.unknown).then(EQUALS, Formula::sum(terms));
        let Shown { number, formula } = &shown[step.equation];
        let substitute: String = if *formula == solved {
            format!("Substitute ({number}) in ")
        } else {
            self.say([vec![
                format!("Solve ({number}) for ").into(),
                self.unknown(step.unknown).into(),
                ":".into(),
            ]]);
            self.show(solved);
            "Substitute it in ".to_owned()
        };

        let (spent, live): (Vec<_>, Vec<_>) =
            step.rewritten.iter().partition(|rewritten| rewritten.1.coefficients.is_empty());
        if !live.is_empty() {
            self.say([
                vec![substitute.into()],
                references(live.iter().map(|rewritten| shown[rewritten.0].number)),
                vec![":".into()],
            ]);
            for (index, equation) in live {
                shown[*index] = self.numbered(equation);
            }
        }

        if !spent.is_empty() {
            let ending = if spent.len() == 1 {
                " is redundant: it now holds of itself."
            } else {
                " are redundant: they now hold of themselves."
            };
            self.say([
                vec![if spent.len() == 1 { "Equation " } else { "Equations " }.into()],
                references(spent.iter().map(|rewritten| shown[rewritten.0].number)),
                vec![ending.into()],
            ]);
        }
    }

    fn numbered(&mut self, equation: &linear::Equation) -> Shown {
        let negative = |coefficient: &Ratio| {
            self.context.oriented(coefficient).constant.is_negative()
                || self.context.domain.signs(coefficient, &self.context.symbols) == Signs::NEGATIVE
        };
        let sign =
            Ratio::integer(if equation.coefficients.values().all(negative) { -1 } else { 1 });
        let left = Formula::sum(
            equation
                .coefficients
                .iter()
                .map(|(&var, coefficient)| self.term(var, &(coefficient * &sign)))
                .collect(),
        );

        let formula = left.then(EQUALS, self.context.formula(&(&equation.constant * &sign)));
        self.equations_numbered += 1;
        self.show(Equation { formula: formula.clone(), tag: Tag::Number(self.equations_numbered) });
        Shown { number: self.equations_numbered, formula }
    }

    fn unknown(&self, var: Var) -> Formula {
        Formula::name(self.context.name(var))
    }

    fn term(&self, var: Var, coefficient: &Ratio) -> Formula {
        self.context.formula(coefficient).times(self.unknown(var))
    }
}

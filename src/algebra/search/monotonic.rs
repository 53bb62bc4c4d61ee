//! Compares a function with its neighbours: its other values, and the polynomials that bound it.

use super::{Fact, Search};
use crate::algebra::proof::{Law, curve_points, same_signs};
use crate::algebra::{Function, Poly, Ratio, Var};

/// The number of comparisons grows as the square of this.
const MOST_FUNCTIONS: usize = 8;

/// A point that is shown to lie where its curve rises.
struct OnCurve {
    /// Its function, and its place among that function's points.
    source: (Var, usize),
    curve: Function,
    point: [Ratio; 2],
    margins: Vec<Fact>,
}

impl Search<'_> {
    fn is_monotonic(&self, var: Var) -> bool {
        self.function(var).is_some_and(|function| function.primitive().laws.monotonic.is_some())
    }

    /// The order of each two points of a curve that these functions give.
    fn orderings(&mut self, vars: &[Var]) -> Vec<Fact> {
        let mut points: Vec<OnCurve> = Vec::new();
        for &var in vars {
            let Some((law, own)) = curve_points(var, self.symbols) else { continue };
            for (index, point) in own.into_iter().enumerate() {
                if !points.iter().any(|old| old.curve == law.curve && old.point == point)
                    && let Some(margins) = self.not_negative(&(law.margins)(&point[0]))
                {
                    points.push(OnCurve { source: (var, index), curve: law.curve, point, margins });
                }
            }
        }

        let (mut facts, mut tried): (Vec<Fact>, Vec<Ratio>) = (Vec::new(), Vec::new());
        for (count, first) in points.iter().enumerate() {
            for second in points[..count].iter().filter(|each| each.curve == first.curve) {
                let [run, rise] = [0, 1].map(|axis| &first.point[axis] - &second.point[axis]);
                // An inverse function's value is on the first axis, so its order follows from the second.
                let has_inverse =
                    [first, second].iter().any(|each| self.has_inverse_laws(each.source.0));
                for (known, sought) in
                    [(&run, &rise)].into_iter().chain(has_inverse.then_some((&rise, &run)))
                {
                    // The mirror image of a pair says the same again.
                    if sought.as_constant().is_some() || tried.contains(&-sought) {
                        continue;
                    }
                    tried.push(sought.clone());
                    let mut evidence = [&first.margins[..], &second.margins].concat();
                    evidence.extend(self.value_signs(known));
                    facts.extend(self.law(Law::Rising([first.source, second.source]), &evidence));
                }
            }
        }
        facts
    }

    /// The search that also knows every such comparison. They slow it, so they are a last resort.
    pub(super) fn with_comparisons(&self) -> Option<Self> {
        let vars = self.known.functions.iter().copied().filter(|&var| self.is_monotonic(var));
        let vars: Vec<Var> = vars.rev().take(MOST_FUNCTIONS).collect();
        vars.first()?;

        let mut informed = self.supposing(&Fact::any(&Poly::constant(1)));
        informed.in_part_of_the_work(|search| {
            // The order of two logarithms may decide that of the exponentials that hold them.
            if vars.iter().any(|&var| search.has_inverse_laws(var)) {
                search.orderings(&vars).iter().for_each(|fact| search.admit(fact));
            }
            let mut facts = search.orderings(&vars);
            for &var in &vars {
                let laws = same_signs(var, search.symbols).into_iter().enumerate();
                facts.extend(laws.filter_map(|(index, law)| search.same_sign(var, index, &law)));
            }
            facts.iter().for_each(|fact| search.admit(fact));
        });
        Some(informed)
    }
}

//! Evaluates a `figure` statement to the numbers that its picture is drawn from.

use super::expression::{Evaluator, describe_shape};
use crate::algebra::numeric::{Matrix, matrix};
use crate::algebra::{Interval, Point, Ratio, Value, Var, nearest_f64};
use crate::base::error::Error;
use crate::base::source::Place;
use crate::base::wording::quoted_list;
use crate::language::formula::Formula;
use crate::language::syntax::{Argument, Expr, ExprKind, Link};

const FORM: &str = "the form is `figure section(M, N, n = 1, f = 4)` or `figure depth(P, n = 1, \
     f = 4)`, with the matrices in the order that they act";
const MOST_FACTORS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Section,
    Depth,
}

#[derive(Debug)]
pub struct Illustration {
    pub view: View,
    /// In the order that they act, each as its author wrote it.
    pub factors: Vec<(Formula, Matrix)>,
    /// The example values that the factors depend on.
    pub values: Vec<(Var, Ratio)>,
    pub place: Place,
}

impl Evaluator<'_> {
    pub fn illustration(&mut self, call: &Expr) -> Result<Illustration, Error> {
        let ExprKind::Call(name, arguments, _) = &call.kind else {
            unreachable!("the grammar gives a figure a call")
        };
        let view = match name.text.as_str() {
            "section" => View::Section,
            "depth" => View::Depth,
            other => {
                return Err(Error::input(format!("there is no figure `{other}`"))
                    .at(self.place(&name.span))
                    .hint(FORM));
            }
        };

        let (written, given): (&[Argument], &[Argument]) = arguments
            .split_at(arguments.iter().take_while(|argument| argument.subject.is_none()).count());
        if !(1..=MOST_FACTORS).contains(&written.len())
            || !given.iter().all(|argument| matches!(argument.subject, Some((_, Link::Becomes))))
        {
            return Err(Error::shape(format!(
                "a figure takes 1 to {MOST_FACTORS} matrices, and then values"
            ))
            .hint(FORM));
        }

        let mut values: Vec<(Var, Ratio)> = self.changes(given)?.exact.into_iter().collect();
        let mut point = self.example(&values)?;
        let matrices: Vec<Value> = written
            .iter()
            .map(|argument| Ok(self.value(&argument.value)?.exact().clone()))
            .collect::<Result<_, Error>>()?;
        let needed = self.context.symbols.free_in(matrices.iter().flat_map(Value::entries));
        let missing: Vec<&str> = needed
            .iter()
            .filter(|&&var| point.get(var).is_none())
            .map(|&var| self.context.name(var))
            .collect();

        if let Some(first) = missing.first() {
            return Err(Error::input(format!(
                "this figure has no value for {}",
                quoted_list(&missing)
            ))
            .hint(format!("add an example of each, such as `{first} = 1`")));
        }

        values.retain(|value| needed.contains(&value.0));
        let factor = |(Argument { value: expr, .. }, value): (&Argument, &Value)| {
            let numbers: Matrix = self
                .numbers(value, &mut point)
                .map_err(|error| error.at(self.place(&expr.span)))?;
            Ok((expr.into(), numbers))
        };
        let factors: Vec<(Formula, Matrix)> =
            written.iter().zip(&matrices).map(factor).collect::<Result<_, Error>>()?;
        Ok(Illustration { view, factors, values, place: self.place(&call.span) })
    }

    fn example(&self, values: &[(Var, Ratio)]) -> Result<Point, Error> {
        let (symbols, domain) = (&self.context.symbols, &self.context.domain);
        let number = |(var, value): &(Var, Ratio)| -> Result<(Var, Interval), Error> {
            let number = Point::default().enclose(value, symbols).ok_or_else(|| {
                Error::input(format!("the value of `{}` is not a number", self.context.name(*var)))
                    .hint("a figure draws one example, so its values hold no symbols")
            })?;
            Ok((*var, number))
        };

        let mut point = values.iter().map(number).collect::<Result<_, Error>>()?;
        match domain
            .constraints()
            .iter()
            .find(|each| each.holds_at(&mut point, symbols) == Some(false))
        {
            Some(broken) => Err(Error::input(format!(
                "these values break the assumption on `{}`",
                self.context.formula(&broken.value)
            ))
            .hint("choose an example inside the assumptions; an angle is in radians")),
            None => Ok(point),
        }
    }

    fn numbers(&self, value: &Value, point: &mut Point) -> Result<Matrix, Error> {
        if value.shape() != (4, 4) {
            return Err(Error::input(format!(
                "expected a 4x4 matrix, found {}",
                describe_shape(value)
            ))
            .hint(FORM));
        }

        let entries = value
            .entries()
            .iter()
            .map(|entry| Some(nearest_f64(&point.evaluate(entry, &self.context.symbols)?)));
        let entries: Vec<f64> = entries.collect::<Option<_>>().ok_or_else(|| {
            Error::input("this matrix is undefined at these values").hint("choose another example")
        })?;
        Ok(matrix(|row, column| entries[4 * row + column]))
    }
}

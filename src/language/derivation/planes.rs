//! The Hesse normal form of hyperplanes.

use super::expression::Evaluator;
use super::premises::Reliance;
use crate::algebra::written::Written;
use crate::algebra::{Constraint, Function, Quantity, Ratio, Signs, Value, common_factor};
use crate::base::error::Error;
use crate::language::formula::Context;

impl Evaluator<'_> {
    /// Scales each column by a positive amount, so that all its entries but the last have length 1.
    /// Where those are all zero, the plane lies at infinity and the last entry becomes 1 or -1.
    pub fn unit_planes(&mut self, planes: &Quantity) -> Result<Quantity, Error> {
        let last = planes.rows() - 1;
        if last == 0 {
            return Err(Error::input("a plane needs a normal and an offset")
                .hint("give one plane in each column, such as `(a, b, c, d)`"));
        }

        let (mut entries, mut lengths): (Vec<Ratio>, Vec<Written>) = (Vec::new(), Vec::new());
        for column in 0..planes.columns() {
            entries.extend(self.unit_plane(planes.column(column).entries())?);
            let normal =
                (0..last).map(|row| planes.written(row, column)).filter(|entry| !entry.is_zero());
            lengths.push(Written::sum(normal.map(|entry| (false, entry.pow(2)))));
        }

        Ok(Quantity::with(Value::new(planes.rows(), entries).transpose(), |row, column| {
            let square: &Written = &lengths[column];
            (!square.is_zero())
                .then(|| planes.written(row, column).over(&square.apply(Function::Sqrt)))
        }))
    }

    fn unit_plane(&mut self, plane: &[Ratio]) -> Result<Vec<Ratio>, Error> {
        let (offset, normal) = plane.split_last().expect("a plane has entries");
        // Taking the common factor out first keeps the root small, and often removes it.
        let common: Ratio = common_factor(normal);
        let Some(scale) = common.reciprocal() else {
            return Ok([normal, &[self.sign(offset)]].concat());
        };
        self.require_nonzero(&common)?;
        self.premises.add_nonzero(&common, Reliance::Definition, self.context);
        let direction: Ratio = self.sign(&common);

        let mut reduced: Vec<Ratio> =
            normal.iter().map(|entry| whole(&(entry * &scale), self.context)).collect();
        let square = Ratio::sum(&reduced.iter().map(|entry| entry * entry).collect::<Vec<Ratio>>());
        let length = self
            .context
            .symbols
            .apply(Function::Sqrt, &square)
            .expect("a sum of squares is not negative");
        self.require_nonzero(&length)?;

        let unit: Ratio = direction.over(&length).expect("the normal is not zero");
        reduced.push(offset * &scale);
        Ok(reduced.iter().map(|entry| entry * &unit).collect())
    }

    /// The sign of a value, with `sign` left only on the factors that the assumptions do not
    /// settle.
    fn sign(&mut self, value: &Ratio) -> Ratio {
        let factored = self.context.oriented(value);
        if factored.constant.is_zero() {
            return Ratio::zero();
        }

        let mut product = Ratio::integer(if factored.constant.is_negative() { -1 } else { 1 });
        for (poly, power) in factored.factors {
            let factor = Ratio::from(poly);
            let is_even = power % 2 == 0;
            let signs = self.context.domain.signs(&factor, &self.context.symbols);
            let sign = if signs == Signs::POSITIVE || signs == Signs::NEGATIVE {
                let relied = if is_even { Signs::NOT_ZERO } else { signs };
                self.premises.add(Constraint::new(factor, relied), Reliance::Branch, self.context);
                Ratio::integer(if signs == Signs::POSITIVE { 1 } else { -1 })
            } else if is_even {
                self.premises.add_nonzero(&factor, Reliance::Definition, self.context);
                Ratio::one()
            } else {
                self.context.symbols.apply(Function::Sign, &factor).expect("every value has a sign")
            };
            if !is_even {
                product = &product * &sign;
            }
        }

        product
    }
}

/// Multiplying out the square of a sum would make its terms cancel in floating point.
fn whole(value: &Ratio, context: &mut Context) -> Ratio {
    let factored = context.oriented(value);
    factored.factors.into_iter().fold(
        (&factored.constant).into(),
        |product: Ratio, (poly, power)| {
            let factor: Ratio = match poly.terms().len() {
                1 => poly.into(),
                _ => context
                    .symbols
                    .apply(Function::Hold, &poly.into())
                    .expect("any value can be held"),
            };
            &product * &factor.pow(power).expect("a factor is not zero")
        },
    )
}

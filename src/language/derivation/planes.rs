//! The Hesse normal form of hyperplanes.

use super::expression::Evaluator;
use crate::algebra::written::Written;
use crate::algebra::{
    Function, Premise, Premises, Quantity, Ratio, Reliance, Scalar, Signs, common_factor,
};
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

        let mut entries: Vec<Scalar> = Vec::new();
        for column in 0..planes.columns() {
            let plane = Quantity::from_fn(planes.rows(), 1, |row, _| planes.entry(row, column));
            let mut premises = plane.premises();
            let unit = self.unit_plane(plane.entries(), &mut premises)?;

            let normal =
                (0..last).map(|row| plane.written(row, 0)).filter(|entry| !entry.is_zero());
            let square = Written::sum(normal.map(|entry| (false, entry.pow(2))));
            let length = (!square.is_zero()).then(|| square.apply(Function::Sqrt));
            entries.extend(unit.into_iter().zip(plane.scalars()).map(|(exact, entry)| {
                Scalar::new(exact, || Some(entry.written.over(length.as_ref()?)), premises.clone())
            }));
        }
        Ok(Quantity::new(planes.rows(), entries).transpose())
    }

    fn unit_plane(
        &mut self,
        plane: &[Ratio],
        premises: &mut Premises,
    ) -> Result<Vec<Ratio>, Error> {
        let (offset, normal) = plane.split_last().expect("a plane has entries");
        // Taking the common factor out first keeps the root small, and often removes it.
        let common: Ratio = common_factor(normal);
        let Some(scale) = common.reciprocal() else {
            return Ok([normal, &[self.sign(offset, premises)]].concat());
        };
        self.require_nonzero(&common)?;
        let direction: Ratio = self.sign(&common, premises);

        let mut reduced: Vec<Ratio> =
            normal.iter().map(|entry| whole(&(entry * &scale), self.context)).collect();
        let square = Ratio::sum(&reduced.iter().map(|entry| entry * entry).collect::<Vec<Ratio>>());
        let length = self
            .context
            .symbols
            .apply(Function::Sqrt, &square)
            .expect("a sum of squares is not negative");
        self.require_nonzero(&length)?;
        *premises = premises.and_nonzero(&(&common * &length), Reliance::Definition);

        let unit: Ratio = direction.over(&length).expect("the normal is not zero");
        reduced.push(offset * &scale);
        Ok(reduced.iter().map(|entry| entry * &unit).collect())
    }

    /// The sign of a value, with `sign` left only on the factors that the assumptions do not
    /// settle.
    fn sign(&mut self, value: &Ratio, premises: &mut Premises) -> Ratio {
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
                *premises = premises.and(&Premise::new(factor, relied, Reliance::Branch).into());
                Ratio::integer(if signs == Signs::POSITIVE { 1 } else { -1 })
            } else if is_even {
                *premises = premises.and_nonzero(&factor, Reliance::Definition);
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

//! The Hesse normal form of hyperplanes.

use crate::algebra::{Function, Poly, Ratio, Signs, Value, common_factor};
use crate::error::Error;
use crate::formula::Context;

/// Scales each column by a positive amount, so that all its entries but the last have length 1.
/// Where those are all zero, the plane lies at infinity and the last entry becomes 1 or -1.
pub fn unit_planes(planes: &Value, context: &mut Context) -> Result<Value, Error> {
    if planes.rows() < 2 {
        return Err(Error::input("a plane needs a normal and an offset")
            .hint("give one plane in each column, such as `(a, b, c, d)`"));
    }
    let columns = (0..planes.columns()).flat_map(|column| unit_plane(planes.column(column).entries(), context));
    Ok(Value::new(planes.rows(), columns.collect()).transpose())
}

fn unit_plane(plane: &[Ratio], context: &mut Context) -> Vec<Ratio> {
    let (offset, normal) = plane.split_last().expect("a plane has entries");
    // Taking the common factor out first keeps the root small, and often removes it.
    let common: Ratio = common_factor(normal);
    let Some(scale) = common.reciprocal() else { return [normal, &[sign(offset, context)]].concat() };
    let direction: Ratio = sign(&common, context);
    let mut reduced: Vec<Ratio> = normal.iter().map(|entry| whole(&(entry * &scale), context)).collect();
    let square: Ratio = Ratio::sum(&reduced.iter().map(|entry| entry * entry).collect::<Vec<Ratio>>());
    let length: Ratio = context.symbols.apply(Function::Sqrt, &square).expect("a sum of squares is not negative");
    let unit: Ratio = direction.over(&length).expect("the normal is not zero");
    reduced.push(offset * &scale);
    reduced.iter().map(|entry| entry * &unit).collect()
}

/// Multiplying out the square of a sum would make its terms cancel in floating point.
fn whole(value: &Ratio, context: &mut Context) -> Ratio {
    let factored = context.oriented(value);
    factored.factors.into_iter().fold((&factored.constant).into(), |product: Ratio, (poly, power)| {
        let factor: Ratio = match poly.terms().len() {
            1 => poly.into(),
            _ => context.symbols.apply(Function::Hold, &poly.into()).expect("any value can be held"),
        };
        &product * &factor.pow(power).expect("a factor is not zero")
    })
}

/// The sign of a value, with `sign` left only on the factors that the assumptions do not settle.
fn sign(value: &Ratio, context: &mut Context) -> Ratio {
    let factored = context.oriented(value);
    let mut of = |value: Ratio| match context.domain.signs(&value, &context.symbols) {
        Signs::POSITIVE => Ratio::one(),
        Signs::NEGATIVE => Ratio::integer(-1),
        _ => context.symbols.apply(Function::Sign, &value).expect("every value has a sign"),
    };
    let constant: Ratio = of((&factored.constant).into());
    let odd = factored.factors.into_iter().filter(|(_, power): &(Poly, i32)| power % 2 != 0);
    odd.fold(constant, |product, (poly, _)| &product * &of(poly.into()))
}

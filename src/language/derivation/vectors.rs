//! `dot`, `cross`, `length` and `normalize`.

use super::expression::{Evaluator, describe_shape};
use crate::algebra::{Function, Quantity, Ratio, Scalar};
use crate::base::error::Error;
use crate::language::formula::Operator;
use crate::language::syntax::Expr;

impl Evaluator<'_> {
    /// A row counts as its column.
    pub fn vector(&mut self, expr: &Expr) -> Result<Quantity, Error> {
        let value = self.value(expr)?;
        if value.rows() > 1 && value.columns() > 1 {
            return Err(Error::shape(format!(
                "expected a column, found {}",
                describe_shape(&value)
            ))
            .at(self.place(&expr.span))
            .hint("write one as `(x, y, z)`, or take one with `M[_, 0]`"));
        }
        Ok(if value.columns() > 1 { value.transpose() } else { value }.into_vector())
    }

    fn remembered(
        &mut self,
        name: &'static str,
        operands: &[Quantity],
        result: Quantity,
    ) -> Quantity {
        let operands = operands.iter().map(|operand| operand.exact().clone()).collect();
        self.context.remember(Operator::Call(name), operands, result.exact().clone());
        result.into_vector()
    }

    fn pair(&mut self, a: &Expr, b: &Expr) -> Result<[Quantity; 2], Error> {
        let (left, right) = (self.vector(a)?, self.vector(b)?);
        if left.rows() != right.rows() {
            return Err(self.mismatch(
                "these columns differ in length",
                (&a.span, &left),
                (&b.span, &right),
                "both need the same number of entries",
            ));
        }
        Ok([left, right])
    }

    pub fn dot(&mut self, a: &Expr, b: &Expr) -> Result<Quantity, Error> {
        let [a, b] = self.pair(a, b)?;
        let product = a.transpose().times(&b).expect("the lengths are equal");
        Ok(self.remembered("dot", &[a, b], product))
    }

    pub fn cross(&mut self, a: &Expr, b: &Expr) -> Result<Quantity, Error> {
        let [a, b] = self.pair(a, b)?;
        if a.rows() != 3 {
            return Err(Error::shape(format!(
                "a cross product needs 3 entries, and these have {}",
                a.rows()
            ))
            .hint("in the plane, write `det([a, b])`"));
        }

        let products = |first: usize, second: usize| {
            Quantity::from_fn(3, 1, |row, _| {
                a.entry((row + first) % 3, 0).times(&b.entry((row + second) % 3, 0))
            })
        };
        let product = Quantity::sum(&[(false, products(1, 2)), (true, products(2, 1))]);
        Ok(self.remembered("cross", &[a, b], product))
    }

    fn length_of(&mut self, vector: &Quantity) -> Scalar {
        let square: Scalar =
            vector.transpose().times(vector).expect("the lengths are equal").entry(0, 0);
        let root = square.apply(Function::Sqrt, &mut self.context.symbols);
        // A sum of squares is never negative, so its root needs no premise of its own.
        let length =
            Scalar { premises: square.premises, ..root.expect("a sum of squares is not negative") };
        self.remembered("length", std::slice::from_ref(vector), length.into()).entry(0, 0)
    }

    pub fn length(&mut self, of: &Expr) -> Result<Quantity, Error> {
        let vector = self.vector(of)?;
        Ok(self.length_of(&vector).into())
    }

    /// One division and then products, as the libraries have it.
    pub fn normalize(&mut self, of: &Expr) -> Result<Quantity, Error> {
        let vector = self.vector(of)?;
        let length: Scalar = self.length_of(&vector);
        let reciprocal = self.divide(&Scalar::from(Ratio::one()).into(), &length)?;
        let unit = vector.times(&reciprocal).expect("a scalar scales any matrix");
        Ok(self.remembered("normalize", &[vector], unit))
    }
}

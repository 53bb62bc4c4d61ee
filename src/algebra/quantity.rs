//! A value in both its forms, canonical and written, with the premises under which it holds, and
//! the arithmetic that keeps the three in step.

use super::written::{Form, LARGEST_BY_COFACTORS, Name, Written, adjugate, determinant};
use super::{Function, Kind, Premise, Premises, Ratio, Reliance, Signs, Symbols, Value, Var};
use std::ops::Deref;
use std::rc::Rc;

/// A deeper written form gives way to the canonical one, which bounds every recursion over it.
const DEEPEST_WRITTEN: usize = 256;

/// For `(x^2 - 1)/(x - 1)`, the exact value is `x + 1`, the written one is that quotient, and the
/// premise is that `x - 1` is not zero.
#[derive(Clone, Debug)]
pub struct Scalar {
    pub exact: Ratio,
    pub written: Written,
    pub premises: Premises,
}

/// How a value was reached does not bear on what it equals.
impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Scalar {}

impl From<Ratio> for Scalar {
    fn from(exact: Ratio) -> Self {
        Self { written: Written::canonical(&exact), exact, premises: Premises::default() }
    }
}

impl Scalar {
    /// Without a written form of its own, it is written as the reduced quotient. So is a number.
    pub fn new(
        exact: Ratio,
        written: impl FnOnce() -> Option<Written>,
        premises: Premises,
    ) -> Self {
        let own = if exact.as_constant().is_none() { written() } else { None };
        let own = own.filter(|own| own.depth() <= DEEPEST_WRITTEN);
        Self { written: own.unwrap_or_else(|| Written::canonical(&exact)), exact, premises }
    }

    pub fn symbol(var: Var) -> Self {
        Self::new(Ratio::var(var), || Some(Written::new(Form::Symbol(var))), Premises::default())
    }

    /// The same value, which now holds only where these premises do too.
    pub fn provided(self, premises: &Premises) -> Self {
        Self { premises: self.premises.and(premises), ..self }
    }

    pub fn negated(&self) -> Self {
        Self::new(-&self.exact, || Some(self.written.negated()), self.premises.clone())
    }

    pub fn times(&self, other: &Self) -> Self {
        let premises = self.premises.and(&other.premises);
        Self::new(&self.exact * &other.exact, || Some(self.written.times(&other.written)), premises)
    }

    /// `None` for a negative power of zero.
    pub fn pow(&self, exponent: i32) -> Option<Self> {
        let size = exponent.unsigned_abs();
        let (exact, premises) = (self.exact.pow(exponent.abs())?, self.premises.clone());
        let raised = Self::new(exact, || Some(self.written.pow(size)), premises);
        if exponent >= 0 {
            return Some(raised);
        }
        let premises = self.premises.and(&Premise::in_range(self, Signs::NOT_ZERO).into());
        let written = || Some(Written::number(1).over(&raised.written));
        Some(Self::new(raised.exact.reciprocal()?, written, premises))
    }

    /// `None` where the function is certainly undefined.
    pub fn apply(&self, function: Function, symbols: &mut Symbols) -> Option<Self> {
        Self::call(function, std::slice::from_ref(self), symbols)
    }

    /// As [`Self::apply`], for a function of any number of arguments.
    pub fn call(function: Function, arguments: &[Self], symbols: &mut Symbols) -> Option<Self> {
        let exact = symbols
            .call(function, &Vec::from_iter(arguments.iter().map(|each| each.exact.clone())))?;
        let mut needs = (function.rules().needs)(arguments);
        // No sign of an angle says where its tangent has a pole, so the tangent itself stands here.
        if function.rules().kind == Kind::Tangent {
            needs.push(Premise::new(exact.clone(), Signs::ANY, Reliance::Definition));
        }
        let given: Premises = arguments.iter().map(|each| &each.premises).collect();
        let written = || {
            Some(Written::call(
                function,
                arguments.iter().map(|each| each.written.clone()).collect(),
            ))
        };
        Some(Self::new(exact, written, given.and(&needs.into_iter().collect())))
    }
}

/// A matrix of scalars. It reads as its canonical [`Value`].
#[derive(Clone, Debug)]
pub struct Quantity {
    value: Value,
    /// Row by row.
    entries: Rc<[Scalar]>,
}

impl Deref for Quantity {
    type Target = Value;
    fn deref(&self) -> &Value {
        &self.value
    }
}

impl From<Value> for Quantity {
    fn from(value: Value) -> Self {
        Self { entries: value.entries().iter().cloned().map(Scalar::from).collect(), value }
    }
}

impl From<Scalar> for Quantity {
    fn from(scalar: Scalar) -> Self {
        Self::new(1, vec![scalar])
    }
}

impl Quantity {
    /// `entries` runs row by row.
    pub fn new(columns: usize, entries: Vec<Scalar>) -> Self {
        let value = Value::new(columns, entries.iter().map(|entry| entry.exact.clone()).collect());
        Self { value, entries: entries.into() }
    }

    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Scalar,
    ) -> Self {
        Self::new(
            columns,
            (0..rows * columns).map(|index| entry(index / columns, index % columns)).collect(),
        )
    }

    pub fn exact(&self) -> &Value {
        &self.value
    }

    fn at(&self, row: usize, column: usize) -> &Scalar {
        &self.entries[row * self.columns() + column]
    }

    pub fn written(&self, row: usize, column: usize) -> &Written {
        &self.at(row, column).written
    }

    pub fn entry(&self, row: usize, column: usize) -> Scalar {
        self.at(row, column).clone()
    }

    /// Row by row.
    pub fn scalars(&self) -> impl Iterator<Item = Scalar> + '_ {
        self.entries.iter().cloned()
    }

    /// The premises of all its entries.
    pub fn premises(&self) -> Premises {
        self.entries.iter().map(|entry| &entry.premises).collect()
    }

    pub fn each(&self, change: impl FnMut(&Scalar) -> Scalar) -> Self {
        Self::new(self.columns(), self.entries.iter().map(change).collect())
    }

    pub fn try_each<E>(&self, change: impl FnMut(&Scalar) -> Result<Scalar, E>) -> Result<Self, E> {
        Ok(Self::new(self.columns(), self.entries.iter().map(change).collect::<Result<_, E>>()?))
    }

    /// With the name that code gives its entries.
    pub fn named(&self, name: &str) -> Self {
        let (base, columns) = (Rc::<str>::from(name), self.columns());
        let named = |(index, entry): (usize, Scalar)| {
            let name = Name {
                base: Rc::clone(&base),
                row: (self.entries.len() > 1).then_some(index / columns),
                column: (columns > 1).then_some(index % columns),
            };
            Scalar { written: entry.written.named(name), ..entry }
        };
        Self { value: self.value.clone(), entries: self.scalars().enumerate().map(named).collect() }
    }

    /// Marks a column of two to four entries as one that code may keep whole.
    pub fn into_vector(self) -> Self {
        if !(2..=4).contains(&self.rows()) || self.columns() > 1 {
            return self;
        }
        let whole: Rc<[Written]> = self.entries.iter().map(|entry| entry.written.clone()).collect();
        let marked = |Scalar { exact, written, premises }| {
            Scalar::new(exact, || Some(written.in_vector(Rc::clone(&whole))), premises)
        };
        Self { entries: self.scalars().map(marked).collect(), value: self.value }
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns(), self.rows(), |row, column| self.entry(column, row))
    }

    /// With one more row, filled with `last`.
    pub fn with_row(&self, last: i32) -> Self {
        let filler = std::iter::repeat_n(Scalar::from(Ratio::integer(last)), self.columns());
        Self::new(self.columns(), self.scalars().chain(filler).collect())
    }

    /// The sum of values of one shape, each with whether it is subtracted.
    pub fn sum(terms: &[(bool, Self)]) -> Self {
        let (rows, columns) = terms[0].1.shape();
        Self::from_fn(rows, columns, |row, column| {
            let terms = || terms.iter().map(|(negative, term)| (*negative, term.at(row, column)));
            let signed = terms()
                .map(|(negative, term)| if negative { -&term.exact } else { term.exact.clone() });
            Scalar::new(
                Ratio::sum(&Vec::from_iter(signed)),
                || {
                    Some(Written::sum(
                        terms().map(|(negative, term)| (negative, term.written.clone())),
                    ))
                },
                terms().map(|(_, term)| &term.premises).collect(),
            )
        })
    }

    /// `None` if the shapes do not fit. A scalar scales any matrix.
    pub fn times(&self, other: &Self) -> Option<Self> {
        match (&self.entries[..], &other.entries[..]) {
            ([scalar], _) => return Some(other.each(|entry| scalar.times(entry))),
            (_, [scalar]) => return Some(self.each(|entry| entry.times(scalar))),
            _ => {}
        }

        let product = self.value.times(other)?;
        let of_rows = |matrix: &Self| -> Vec<Premises> {
            let rows = matrix.entries.chunks(matrix.columns());
            rows.map(|row| row.iter().map(|entry| &entry.premises).collect()).collect()
        };
        let (left, right) = (of_rows(self), of_rows(&other.transpose()));
        Some(Self::from_fn(product.rows(), product.columns(), |row, column| {
            let term =
                |inner| (false, self.written(row, inner).times(other.written(inner, column)));
            let written = || Some(Written::sum((0..self.columns()).map(term)));
            Scalar::new(product[(row, column)].clone(), written, left[row].and(&right[column]))
        }))
    }

    /// `None` if the divisor is zero.
    pub fn over(&self, divisor: &Scalar) -> Option<Self> {
        let reciprocal = divisor.exact.reciprocal()?;
        let needed = divisor.premises.and(&Premise::in_range(divisor, Signs::NOT_ZERO).into());
        Some(self.each(|entry| {
            let written = || Some(entry.written.over(&divisor.written));
            Scalar::new(&entry.exact * &reciprocal, written, entry.premises.and(&needed))
        }))
    }

    /// The written entries, if the matrix is small enough for cofactors.
    fn for_cofactors(&self) -> Option<Vec<Written>> {
        (self.rows() <= LARGEST_BY_COFACTORS)
            .then(|| self.scalars().map(|entry| entry.written).collect())
    }

    /// `None` if the matrix is not square.
    pub fn determinant(&self) -> Option<Scalar> {
        let written = || Some(determinant(&self.for_cofactors()?, self.rows()));
        Some(Scalar::new(self.value.determinant()?, written, self.premises()))
    }

    /// `None` if the matrix is singular or not square.
    pub fn inverse(&self) -> Option<Self> {
        let (exact, size, entries) = (self.value.inverse()?, self.rows(), self.for_cofactors());
        let determinant = entries.as_ref().map(|entries| determinant(entries, size));

        // Where a matrix and its reduced inverse both have values, their product is the identity.
        // So these denominators are non-zero just where the determinant is.
        let premises = exact.entries().iter().fold(self.premises(), |all, entry| {
            all.and_nonzero(&entry.denominator().clone().into(), Reliance::Definition)
        });
        Some(Self::from_fn(size, size, |row, column| {
            let written =
                || Some(adjugate(entries.as_ref()?, size, row, column).over(determinant.as_ref()?));
            Scalar::new(exact[(row, column)].clone(), written, premises.clone())
        }))
    }
}

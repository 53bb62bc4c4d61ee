//! The language's functions.

use super::expression::{Evaluator, describe_shape, within_side};
use super::roots::reduced;
use crate::algebra::{Constraint, Function, Quantity, Ratio, Scalar, Value};
use crate::base::error::Error;
use crate::base::wording::{closest, list};
use crate::language::formula::Context;
use crate::language::syntax::{Argument, Expr, ExprKind, Link, Name, corrected};

/// The functions that are not the algebra's own, as they are called.
const FORMS: &[(&str, &str)] = &[
    ("inverse", "inverse(M)"),
    ("transpose", "transpose(M)"),
    ("det", "det(M)"),
    ("trace", "trace(M)"),
    ("identity", "identity(4)"),
    ("diag", "diag(a, b, c)"),
    ("dot", "dot(a, b)"),
    ("cross", "cross(a, b)"),
    ("length", "length(v)"),
    ("normalize", "normalize(v)"),
    ("scale", "scale(x, y, z)"),
    ("translate", "translate(x, y, z)"),
    ("image", "image(M, (x, y, z))"),
    ("unit_planes", "unit_planes(M)"),
    ("diff", "diff(e, z)"),
    ("roots", "roots(e, x)"),
    ("subst", "subst(e, l = -r, b = -t)"),
    ("limit", "limit(e, f -> inf)"),
    ("simplify", "simplify(e)"),
];

/// Names that other languages have, and how to write the same here.
const ELSEWHERE: &[(&str, &str)] = &[
    ("ln logf", "log(x)"),
    ("log10", "log(x)/log(10)"),
    ("log1p", "log(1 + x)"),
    ("exp2", "2^x"),
    ("expm1", "exp(x) - 1"),
    ("pow powf powi power", "x^y"),
    ("sqr square", "x^2"),
    ("cbrt", "x^(1/3)"),
    ("rsqrt inversesqrt inverseSqrt", "1/sqrt(x)"),
    ("hypot", "length((x, y))"),
    ("arctan", "atan(x)"),
    ("arctan2", "atan2(y, x)"),
    ("arcsin", "asin(x)"),
    ("arccos", "acos(x)"),
    ("sine", "sin(x)"),
    ("cosine", "cos(x)"),
    ("cot", "1/tan(x)"),
    ("sec", "1/cos(x)"),
    ("csc", "1/sin(x)"),
    ("sinh", "(exp(x) - exp(-x))/2"),
    ("cosh", "(exp(x) + exp(-x))/2"),
    ("tanh", "1 - 2/(exp(2*x) + 1)"),
    ("radians", "x*pi/180"),
    ("degrees", "x*180/pi"),
    ("mix lerp", "a + t*(b - a)"),
    ("saturate", "clamp(x, 0, 1)"),
    ("clip", "clamp(x, low, high)"),
    ("fabs", "abs(x)"),
    ("fmin minimum", "min(a, b)"),
    ("fmax maximum", "max(a, b)"),
    ("sgn", "sign(x)"),
    ("norm", "length(v)"),
    ("distance", "length(a - b)"),
    ("inv", "inverse(M)"),
    ("determinant", "det(M)"),
    ("tr", "trace(M)"),
];

/// Two functions whose names are this short may differ in just one letter.
const LONGEST_TERSE_NAME: usize = 5;

fn of_scalars() -> impl Iterator<Item = Function> {
    Function::CALLABLE.iter().copied().filter(|&function| function != Function::Pow)
}

/// The function of which `typed` is a misspelling. A terse name must have the very same letters,
/// since `asinh` is no slip for `asin`.
fn misspelt(typed: &str) -> Option<&'static str> {
    let letters = |name: &str| {
        let mut letters = Vec::from_iter(name.to_lowercase().chars());
        letters.sort_unstable();
        letters
    };
    let names = forms().map(|form| form.0);
    closest(
        typed,
        names.filter(|name| name.len() > LONGEST_TERSE_NAME || letters(name) == letters(typed)),
    )
}

/// Each function's name and form.
fn forms() -> impl Iterator<Item = (&'static str, String)> {
    let form = |each: Function| format!("{}({})", each.name(), each.rules().parameters.join(", "));
    let own = FORMS.iter().map(|&(name, form)| (name, form.to_owned()));
    own.chain(of_scalars().map(move |each| (each.name(), form(each))))
}

impl Evaluator<'_> {
    pub fn call(&mut self, name: &Name, arguments: &[Argument]) -> Result<Quantity, Error> {
        let function: &str = &name.text;
        let plain: Vec<&Expr> = arguments
            .iter()
            .take_while(|argument| argument.subject.is_none())
            .map(|argument| &argument.value)
            .collect();
        let linked: &[Argument] = &arguments[plain.len()..];
        let all = |link: Link| {
            linked
                .iter()
                .all(|argument| argument.subject.as_ref().is_some_and(|subject| subject.1 == link))
        };

        match (function, &plain[..], linked) {
            ("inverse", [matrix], []) => self.value(matrix).and_then(|value| self.inverse(&value)),
            ("transpose", [matrix], []) => Ok(self.value(matrix)?.transpose()),
            ("det", [matrix], []) => {
                let value = self.value(matrix)?;
                self.require_square(&value)?;
                Ok(value.determinant().expect("the matrix is square").into())
            }
            ("identity", [size], []) => {
                match usize::try_from(self.integer(size, "a size", "write `identity(4)`")?) {
                    Ok(size) if size > 0 => Ok(Value::identity(within_side(size)?).into()),
                    _ => Err(Error::input("a size must be at least 1").hint("write `identity(4)`")),
                }
            }
            ("trace", [matrix], []) => {
                let value = self.value(matrix)?;
                self.require_square(&value)?;
                let terms =
                    (0..value.rows()).map(|place| (false, value.entry(place, place).into()));
                Ok(Quantity::sum(&Vec::from_iter(terms))
                    .entry(0, 0)
                    .provided(&value.premises())
                    .into())
            }
            ("diag", [_, ..], []) => self.diagonal(&plain),
            ("roots", [of, x], []) if let Some(name) = x.as_name() => {
                self.roots(of, self.symbol(name, &x.span)?)
            }
            ("dot", [a, b], []) => self.dot(a, b),
            ("cross", [a, b], []) => self.cross(a, b),
            ("length", [of], []) => self.length(of),
            ("normalize", [of], []) => self.normalize(of),
            ("scale" | "translate", [_, ..], []) => self.affine(function == "scale", &plain),
            ("image", [matrix, point], []) => self.image(matrix, point),
            ("unit_planes", [matrix], []) => {
                self.value(matrix).and_then(|value| self.unit_planes(&value))
            }
            ("diff", [of, by], [])
                if matches!(
                    by.kind,
                    ExprKind::Name(_)
                        | ExprKind::Index(_)
                        | ExprKind::Tuple(_)
                        | ExprKind::Matrix(_)
                ) =>
            {
                self.derivatives(of, by)
            }
            ("subst", [of], [_, ..]) if all(Link::Becomes) => self.substitute(of, linked),
            ("limit", [of], [approach]) if all(Link::Approaches) => self.limit(of, approach),
            ("simplify", [of], []) => Ok(self.value(of)?.each(reduced)),
            ("min" | "max", [first, rest @ ..], []) if !rest.is_empty() => {
                let known = if function == "min" { Function::Min } else { Function::Max };
                let first = self.scalar(first)?;
                let value = rest.iter().try_fold(first, |value, next| {
                    let next = self.scalar(next)?;
                    self.apply(known, &[value, next])
                });
                Ok(value?.into())
            }
            (_, _, [])
                if let Some(known) = of_scalars().find(|each| each.name() == function)
                    && known.rules().parameters.len() == plain.len() =>
            {
                let arguments = self.scalars(&plain)?;
                Ok(self.apply(known, &arguments)?.into())
            }
            _ => Err(match forms().find(|form| form.0 == function) {
                Some((_, form)) => Error::shape(format!("these arguments do not fit `{function}`"))
                    .hint(format!("the form is `{form}`")),
                None => self.no_such_function(name),
            }),
        }
    }

    /// Whether the language has a function of this name.
    pub fn is_function(&self, name: &str) -> bool {
        forms().any(|form| form.0 == name)
    }

    fn no_such_function(&self, name: &Name) -> Error {
        let place = self.place(&name.span);
        let hint = match misspelt(&name.text) {
            _ if let Some(offered) = self.scope.callables_like(&name.text) => offered,
            _ if self.binding(&name.text).is_some() => {
                format!("to multiply, {}", corrected(&place, &format!("{}*", place.text())))
            }
            _ if let Some((_, form)) =
                ELSEWHERE.iter().find(|each| each.0.split(' ').any(|word| word == name.text)) =>
            {
                format!("write `{form}`")
            }
            Some(similar) => corrected(&place, similar),
            None => format!("the functions are {}", list(forms().map(|form| form.0))),
        };
        Error::input(format!("`{}` is not a function", name.text)).at(place).hint(hint)
    }

    pub fn require_square(&self, value: &Value) -> Result<(), Error> {
        if value.rows() == value.columns() {
            return Ok(());
        }
        Err(Error::input(format!("expected a square matrix, found {}", describe_shape(value)))
            .hint("only a square matrix has a determinant, a trace, an inverse or powers"))
    }

    pub fn inverse(&self, value: &Quantity) -> Result<Quantity, Error> {
        self.require_square(value)?;
        let singular = || {
            Error::refuted("this matrix is singular, so it has no inverse")
                .hint("its determinant is zero for every value of its symbols")
        };
        let inverse = value.inverse().ok_or_else(singular)?;
        for entry in inverse.entries() {
            self.context.require_nonzero(&entry.denominator().clone().into(), singular)?;
        }
        Ok(inverse)
    }

    fn affine(&mut self, scales: bool, arguments: &[&Expr]) -> Result<Quantity, Error> {
        let size = within_side(arguments.len() + 1)?;
        let mut entries: Vec<Scalar> = Quantity::from(Value::identity(size)).scalars().collect();
        for (row, argument) in arguments.iter().enumerate() {
            entries[row * size + if scales { row } else { size - 1 }] = self.scalar(argument)?;
        }
        Ok(Quantity::new(size, entries))
    }

    /// Where a matrix sends each column: append 1, multiply, divide by the last component.
    fn image(&mut self, matrix: &Expr, points: &Expr) -> Result<Quantity, Error> {
        let (left, right) = (self.value(matrix)?, self.value(points)?);
        if left.columns() != right.rows() + 1 || left.rows() < 2 {
            let hint = "a point has one coordinate fewer than the matrix has columns";
            return Err(self.mismatch(
                "this point does not fit the matrix",
                (&matrix.span, &left),
                (&points.span, &right),
                hint,
            ));
        }

        let clip: Quantity = left.times(&right.with_row(1)).expect("the shapes fit");
        let last = clip.rows() - 1;
        let mut images: Vec<Quantity> = Vec::new();
        for column in 0..clip.columns() {
            let point = Quantity::from_fn(last, 1, |row, _| clip.entry(row, column));
            images.push(self.divide(&point, &clip.entry(last, column))?);
        }
        Ok(Quantity::from_fn(last, clip.columns(), |row, column| images[column].entry(row, 0)))
    }

    fn scalars(&mut self, arguments: &[&Expr]) -> Result<Vec<Scalar>, Error> {
        arguments.iter().map(|argument| self.scalar(argument)).collect()
    }

    /// Of several scalars, or of one column.
    fn diagonal(&mut self, arguments: &[&Expr]) -> Result<Quantity, Error> {
        let entries: Vec<Scalar> = match arguments {
            [column] => self.vector(column)?.scalars().collect(),
            _ => self.scalars(arguments)?,
        };
        let size = within_side(entries.len())?;
        Ok(Quantity::from_fn(size, size, |row, column| {
            if row == column { entries[row].clone() } else { Ratio::zero().into() }
        }))
    }

    /// Refuses arguments that are nowhere in the function's range.
    pub fn apply(&mut self, function: Function, arguments: &[Scalar]) -> Result<Scalar, Error> {
        let Context { symbols, domain, .. } = &mut *self.context;
        let undefined =
            || Error::refuted("this value is undefined").hint(function.rules().undefined);
        for need in (function.rules().needs)(arguments) {
            let Constraint { value, allowed } = need.constraint;
            if !domain.signs(&value, symbols).allows(allowed) {
                return Err(undefined());
            }
        }
        Scalar::call(function, arguments, symbols).ok_or_else(undefined)
    }
}

//! The language's functions.

use super::expression::{Evaluator, describe_shape, within_side};
use crate::algebra::{Function, Quantity, Scalar, Signs, Value};
use crate::base::error::Error;
use crate::base::wording::{closest, list};
use crate::language::formula::Context;
use crate::language::syntax::{Argument, Expr, ExprKind, Link, Name, corrected};

/// The functions that are not the algebra's own, as they are called.
const FORMS: &[(&str, &str)] = &[
    ("inverse", "inverse(M)"),
    ("transpose", "transpose(M)"),
    ("det", "det(M)"),
    ("identity", "identity(4)"),
    ("dot", "dot(a, b)"),
    ("cross", "cross(a, b)"),
    ("length", "length(v)"),
    ("normalize", "normalize(v)"),
    ("scale", "scale(x, y, z)"),
    ("translate", "translate(x, y, z)"),
    ("image", "image(M, (x, y, z))"),
    ("unit_planes", "unit_planes(M)"),
    ("diff", "diff(e, z)"),
    ("subst", "subst(e, l = -r, b = -t)"),
    ("limit", "limit(e, f -> inf)"),
    ("simplify", "simplify(e)"),
];

/// Each function's name and form.
fn forms() -> impl Iterator<Item = (&'static str, String)> {
    let of_a_scalar = Function::CALLABLE.iter().map(|function| function.name()).chain(["abs"]);
    let own = FORMS.iter().map(|&(name, form)| (name, form.to_owned()));
    own.chain(of_a_scalar.map(|name| (name, format!("{name}(x)"))))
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
            ("dot", [a, b], []) => self.dot(a, b),
            ("cross", [a, b], []) => self.cross(a, b),
            ("length", [of], []) => self.length(of),
            ("normalize", [of], []) => self.normalize(of),
            ("scale" | "translate", [_, ..], []) => self.affine(function == "scale", &plain),
            ("image", [matrix, point], []) => self.image(matrix, point),
            ("unit_planes", [matrix], []) => {
                self.value(matrix).and_then(|value| self.unit_planes(&value))
            }
            ("diff", [of, by], []) if matches!(by.kind, ExprKind::Name(_) | ExprKind::Index(_)) => {
                self.derivatives(of, by)
            }
            ("subst", [of], [_, ..]) if all(Link::Becomes) => self.substitute(of, linked),
            ("limit", [of], [approach]) if all(Link::Approaches) => self.limit(of, approach),
            ("simplify", [of], []) => Ok(self
                .value(of)?
                .each(|entry| Scalar::from(entry.exact.clone()).provided(&entry.premises))),
            (_, [argument], [])
                if let Some(&known) =
                    Function::CALLABLE.iter().find(|each| each.name() == function) =>
            {
                self.apply(known, argument)
            }
            ("abs", [argument], []) => {
                let value = self.scalar(argument)?;
                Ok(value.times(&self.opaque(Function::Sign, &value)?).into())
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
        let hint = match closest(&name.text, forms().map(|form| form.0)) {
            _ if let Some(offered) = self.scope.callables_like(&name.text) => offered,
            _ if self.binding(&name.text).is_some() => {
                format!("to multiply, {}", corrected(&place, &format!("{}*", place.text())))
            }
            _ if name.text == "cot" => "write `1/tan(x)`".to_owned(),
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
            .hint("only a square matrix has a determinant, an inverse or powers"))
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

    fn opaque(&mut self, function: Function, argument: &Scalar) -> Result<Scalar, Error> {
        let Context { symbols, domain, .. } = &mut *self.context;
        let rules = function.rules();
        let undefined = || Error::refuted("this value is undefined").hint(rules.undefined);
        if rules.laws.argument != Signs::ANY
            && !domain.signs(&argument.exact, symbols).allows(rules.laws.argument)
        {
            return Err(undefined());
        }

        argument.apply(function, symbols).ok_or_else(undefined)
    }

    fn apply(&mut self, function: Function, argument: &Expr) -> Result<Quantity, Error> {
        let argument = self.scalar(argument)?;
        Ok(self.opaque(function, &argument)?.into())
    }
}

//! The language's functions.

use super::expression::{Evaluator, describe_shape, within_side};
use super::planes::unit_planes;
use crate::algebra::{Function, LimitError, Ratio, Signs, Substitution, Value, Var};
use crate::error::Error;
use crate::formula::Context;
use crate::syntax::{Argument, Expr, ExprKind, Link, Name, corrected};
use crate::wording::{closest, list};

/// Each function, as it is called.
const FORMS: [(&str, &str); 15] = [
    ("inverse", "inverse(M)"),
    ("transpose", "transpose(M)"),
    ("det", "det(M)"),
    ("identity", "identity(4)"),
    ("scale", "scale(x, y, z)"),
    ("translate", "translate(x, y, z)"),
    ("image", "image(M, (x, y, z))"),
    ("unit_planes", "unit_planes(M)"),
    ("diff", "diff(e, z)"),
    ("subst", "subst(e, l = -r, b = -t)"),
    ("limit", "limit(e, f -> inf)"),
    ("tan", "tan(x)"),
    ("sqrt", "sqrt(x)"),
    ("sign", "sign(x)"),
    ("abs", "abs(x)"),
];

impl Evaluator<'_> {
    pub fn call(&mut self, name: &Name, arguments: &[Argument]) -> Result<Value, Error> {
        let function: &str = &name.text;
        let form: &str = FORMS.iter().find(|form| form.0 == function).ok_or_else(|| self.no_such_function(name))?.1;
        let plain: Vec<&Expr> = arguments
            .iter()
            .take_while(|argument| argument.subject.is_none())
            .map(|argument| &argument.value)
            .collect();
        let linked: &[Argument] = &arguments[plain.len()..];
        let all = |link: Link| {
            linked.iter().all(|argument| argument.subject.as_ref().is_some_and(|subject| subject.1 == link))
        };
        match (function, &plain[..], linked) {
            ("inverse", [matrix], []) => self.value(matrix).and_then(|value| self.inverse(&value)),
            ("transpose", [matrix], []) => Ok(self.value(matrix)?.transpose()),
            ("det", [matrix], []) => {
                let value: Value = self.value(matrix)?;
                self.require_square(&value)?;
                Ok(value.determinant().expect("the matrix is square").into())
            }
            ("identity", [size], []) => match usize::try_from(self.integer(size, "a size", "write `identity(4)`")?) {
                Ok(size) if size > 0 => Ok(Value::identity(within_side(size)?)),
                _ => Err(Error::input("a size must be at least 1").hint("write `identity(4)`")),
            },
            ("scale" | "translate", [_, ..], []) => self.affine(function == "scale", &plain),
            ("image", [matrix, point], []) => self.image(matrix, point),
            ("unit_planes", [matrix], []) => self.value(matrix).and_then(|value| unit_planes(&value, self.context)),
            ("diff", [of, by @ Expr { kind: ExprKind::Name(name), .. }], []) => {
                let var: Var = self.symbol(name, &by.span)?;
                Ok(self.value(of)?.map(|entry| self.context.symbols.derivative(entry, var)))
            }
            ("subst", [of], [_, ..]) if all(Link::Becomes) => self.substitute(of, linked),
            ("limit", [of], [approach]) if all(Link::Approaches) => self.limit(of, approach),
            ("tan", [argument], []) => self.opaque(Function::Tan, argument),
            ("sqrt", [argument], []) => self.opaque(Function::Sqrt, argument),
            ("sign", [argument], []) => self.opaque(Function::Sign, argument),
            ("abs", [argument], []) => {
                let value: Ratio = self.scalar(argument)?;
                Ok((&value * &self.context.symbols.apply(Function::Sign, &value).expect("every value has a sign"))
                    .into())
            }
            _ => {
                Err(Error::shape(format!("these arguments do not fit `{function}`"))
                    .hint(format!("the form is `{form}`")))
            }
        }
    }

    fn no_such_function(&self, name: &Name) -> Error {
        let place = self.place(&name.span);
        let hint: String = match closest(&name.text, FORMS.map(|form| form.0)) {
            _ if self.scope.get(&name.text).is_some() => {
                format!("to multiply, {}", corrected(&place, &format!("{}*", place.text())))
            }
            _ if ["sin", "cos", "cot", "sinf", "cosf"].contains(&name.text.as_str()) => {
                "only `tan` is built in: write `tan(x)` for sin/cos and `1/tan(x)` for cos/sin, or make a lone sine a \
    `param`"
                    .to_owned()
            }
            Some(similar) => corrected(&place, similar),
            None => format!("the functions are {}", list(FORMS.map(|form| form.0))),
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

    pub fn inverse(&self, value: &Value) -> Result<Value, Error> {
        self.require_square(value)?;
        let defined =
            |entry: &Ratio| !self.context.domain.is_zero(&entry.denominator().clone().into(), &self.context.symbols);
        let inverse: Option<Value> = value.inverse().filter(|inverse| inverse.entries().iter().all(defined));
        inverse.ok_or_else(|| {
            Error::refuted("this matrix is singular, so it has no inverse")
                .hint("its determinant is zero for every value of its symbols")
        })
    }

    fn affine(&mut self, scales: bool, arguments: &[&Expr]) -> Result<Value, Error> {
        let size: usize = within_side(arguments.len() + 1)?;
        let mut entries: Vec<Ratio> = Value::identity(size).entries().to_vec();
        for (row, argument) in arguments.iter().enumerate() {
            entries[row * size + if scales { row } else { size - 1 }] = self.scalar(argument)?;
        }
        Ok(Value::new(size, entries))
    }

    /// Where a matrix sends each column: append 1, multiply, divide by the last component.
    fn image(&mut self, matrix: &Expr, points: &Expr) -> Result<Value, Error> {
        let (left, right) = (self.value(matrix)?, self.value(points)?);
        if left.columns() != right.rows() + 1 || left.rows() < 2 {
            let hint: &str = "a point has one coordinate fewer than the matrix has columns";
            return Err(self.mismatch(
                "this point does not fit the matrix",
                (&matrix.span, &left),
                (&points.span, &right),
                hint,
            ));
        }
        let clip: Value = left.times(&right.with_row(&Ratio::one())).expect("the shapes fit");
        let last: usize = clip.rows() - 1;
        let scales: Vec<Ratio> =
            (0..clip.columns()).map(|column| self.reciprocal(&clip[(last, column)])).collect::<Result<_, Error>>()?;
        Ok(Value::from_fn(last, clip.columns(), |row, column| &clip[(row, column)] * &scales[column]))
    }

    fn subject(&self, argument: &Argument) -> Result<Var, Error> {
        let (name, _) = argument.subject.as_ref().expect("the caller saw the subject");
        self.symbol(&name.text, &name.span)
    }

    pub fn changes(&mut self, arguments: &[Argument]) -> Result<Substitution, Error> {
        let mut changes: Substitution = Substitution::new();
        for argument in arguments {
            let var: Var = self.subject(argument)?;
            if changes.insert(var, self.scalar(&argument.value)?).is_some() {
                let message: String = format!("`{}` is given two values", self.context.name(var));
                return Err(Error::input(message).at(self.place(&argument.value.span)).hint("remove one of them"));
            }
        }
        Ok(changes)
    }

    fn substitute(&mut self, of: &Expr, arguments: &[Argument]) -> Result<Value, Error> {
        let changes: Substitution = self.changes(arguments)?;
        let value: Value = self.value(of)?;
        substitute(&value, &changes, self.context)
    }

    fn limit(&mut self, of: &Expr, approach: &Argument) -> Result<Value, Error> {
        let var: Var = self.subject(approach)?;
        let value: Value = self.value(of)?;
        let is_infinity = |expr: &Expr| expr.as_name() == Some("inf");
        match &approach.value.kind {
            _ if is_infinity(&approach.value) => limit(&value, var, self.context),
            ExprKind::Negate(inner) if is_infinity(inner) => {
                limit(&substitute(&value, &[(var, -&Ratio::var(var))].into(), self.context)?, var, self.context)
            }
            _ => Err(Error::input("a limit is taken at `inf` or `-inf`")
                .at(self.place(&approach.value.span))
                .hint("values are kept reduced, so `subst` gives the limit at a finite point")),
        }
    }

    fn opaque(&mut self, function: Function, argument: &Expr) -> Result<Value, Error> {
        let value: Ratio = self.scalar(argument)?;
        let Context { symbols, domain, .. } = &mut *self.context;
        let imaginary: bool = function == Function::Sqrt && domain.signs(&value, symbols) == Signs::NEGATIVE;
        let hint: &str = if imaginary { "the argument of `sqrt` is negative here" } else { "`tan` has a pole here" };
        let applied: Option<Ratio> = symbols.apply(function, &value).filter(|_| !imaginary);
        applied.map(Value::from).ok_or_else(|| Error::refuted("this value is undefined").hint(hint))
    }
}

pub fn substitute(value: &Value, changes: &Substitution, context: &mut Context) -> Result<Value, Error> {
    value.try_map(|entry| {
        let new: Option<Ratio> = context.symbols.substitute(entry, changes);
        new.filter(|new| !context.domain.is_zero(&new.denominator().clone().into(), &context.symbols)).ok_or_else(
            || {
                Error::refuted(format!("the substitution leaves `{}` undefined", context.formula(entry)))
                    .hint("it makes a denominator zero, or takes `tan` or `sqrt` out of its range")
            },
        )
    })
}

pub fn limit(value: &Value, var: Var, context: &Context) -> Result<Value, Error> {
    value.try_map(|entry| {
        let (limit, needed) = context.symbols.limit(entry, var).map_err(|cause| {
            let (entry, name) = (context.formula(entry), context.name(var));
            match cause {
                LimitError::Unbounded => {
                    Error::refuted(format!("`{entry}` has no finite limit as `{name}` grows without bound"))
                        .hint(format!("its numerator has the higher degree in `{name}`"))
                }
                LimitError::InsideFunction => Error::input(format!("cannot take the limit of `{entry}`")).hint(
                    format!("`{name}` is inside `tan`, `sqrt` or `sign`; take the limit before applying the function"),
                ),
            }
        })?;
        let needed: Ratio = needed.with_positive_lead().into();
        if !context.domain.is_nonzero(&needed, &context.symbols) {
            let (entry, needed) = (context.formula(entry), context.formula(&needed));
            return Err(Error::refuted(format!("the limit of `{entry}` depends on whether `{needed}` is zero"))
                .hint(format!("state it above: `assume {needed} != 0`")));
        }
        Ok(limit)
    })
}

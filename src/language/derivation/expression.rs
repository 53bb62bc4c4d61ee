//! Evaluates an expression to an exact value.

use super::Comparison;
use super::calls::Frame;
use super::scope::{Binding, Scope};
use crate::algebra::{
    Function, Interval, Point, Quantity, Ratio, Rational, Scalar, Symbols, Value, Var, budget,
};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::source::{Place, Source};
use crate::base::wording::{closest, count};
use crate::language::formula::Context;
use crate::language::syntax::{self, Expr, ExprKind, Index, Name, Span, corrected};

pub struct Evaluator<'a> {
    pub scope: &'a Scope,
    pub context: &'a mut Context,
    pub assumptions: &'a [Comparison],
    pub warnings: &'a mut Vec<Error>,
    /// Inside a function's body, the call that is being evaluated.
    pub frame: Option<&'a Frame<'a>>,
}

pub fn describe_shape(value: &Value) -> String {
    match value.shape() {
        (1, 1) => "a scalar".to_owned(),
        (rows, columns) => format!("a {rows}x{columns} matrix"),
    }
}

/// The value of a piece of text with no names in it but `pi`.
pub fn constant(text: &str) -> Result<Interval, Error> {
    let source = Source::new("argument", text);
    let expr = syntax::parse_expression(&source)?;
    let (mut scope, mut context) = (Scope::default(), Context::default());
    scope.enter(source);
    limits::bounded(|| {
        let (context, warnings) = (&mut context, &mut Vec::new());
        let value: Ratio =
            Evaluator { scope: &scope, context, assumptions: &[], warnings, frame: None }
                .scalar(&expr)?
                .exact;
        Point::default()
            .enclose(&value, &context.symbols)
            .ok_or_else(|| Error::input(format!("`{text}` is undefined")))
    })
}

impl Evaluator<'_> {
    pub fn place(&self, span: &Span) -> Place {
        self.frame.map_or(self.scope.source(), |frame| &frame.place.source).at(span)
    }

    pub fn value(&mut self, expr: &Expr) -> Result<Quantity, Error> {
        let value: Result<Quantity, Error> = match &expr.kind {
            ExprKind::Number(number) => Ok(Scalar::from(Ratio::from(&**number)).into()),
            ExprKind::Name(name) => self.read(name, &expr.span),
            ExprKind::Negate(inner) => Ok(self.value(inner)?.each(Scalar::negated)),
            ExprKind::Sum(terms) => self.sum(terms),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Power(base, exponent) => self.power(base, exponent),
            ExprKind::Call(name, arguments, is_defined) => {
                let callee = self.callee(&name.text, arguments.len());
                is_defined.set(callee.is_some());
                match callee {
                    Some(callee) => self.call_defined(name, &callee, arguments),
                    None => self.call(name, arguments),
                }
            }
            ExprKind::Tuple(parts) => self.tuple(parts),
            ExprKind::Matrix(rows) => {
                self.require_rows_apart(rows).and_then(|()| self.matrix(rows))
            }
            ExprKind::Index(parts) => self.index(parts),
        };
        value.map_err(|error| error.at(self.place(&expr.span)))
    }

    pub fn scalar(&mut self, expr: &Expr) -> Result<Scalar, Error> {
        let value = self.value(expr)?;
        value.as_scalar().map(|_| value.entry(0, 0)).ok_or_else(|| {
            Error::shape(format!("expected a scalar, found {}", describe_shape(&value)))
                .at(self.place(&expr.span))
                .hint("take one entry with `M[row, column]`, or undo a matrix with `inverse(M)`")
        })
    }

    pub fn integer(&mut self, expr: &Expr, what: &str, hint: &str) -> Result<i64, Error> {
        let whole: Option<Rational> =
            self.scalar(expr)?.exact.as_constant().filter(Rational::is_integer);
        let whole: Rational = whole.ok_or_else(|| {
            Error::input(format!("{what} must be a whole number"))
                .at(self.place(&expr.span))
                .hint(hint)
        })?;
        Ok(whole.numerator_ref().to_i64().unwrap_or(i64::MAX))
    }

    /// The declared symbol that a name stands for.
    pub fn symbol(&self, name: &str, span: &Span) -> Result<Var, Error> {
        let var = self.lookup(name, span)?.as_scalar().and_then(Ratio::as_var);
        var.filter(|&var| self.context.symbols.is_free(var)).ok_or_else(|| {
            Error::input(format!("`{name}` has a value, so it cannot vary"))
                .at(self.place(span))
                .hint("name a `param`, a `var` or an unsolved `unknown`")
        })
    }

    /// The declared symbols that a name stands for, column by column.
    pub fn symbols(&self, name: &Name) -> Result<Vec<Var>, Error> {
        let value = self.lookup(&name.text, &name.span)?;
        match self.context.whole_of(value.exact().transpose().entries()) {
            Some(whole) if self.context.symbols.is_free(whole.vars[0]) => Ok(whole.vars.clone()),
            _ => Ok(vec![self.symbol(&name.text, &name.span)?]),
        }
    }

    fn read(&mut self, name: &str, span: &Span) -> Result<Quantity, Error> {
        let Some(binding) = self.binding(name) else { return self.lookup(name, span) };
        binding.is_read.set(true);
        budget::spend(binding.value.entries().len());
        Ok(binding.value.clone())
    }

    pub fn lookup(&self, name: &str, span: &Span) -> Result<Quantity, Error> {
        if let Some(Binding { value, .. }) = self.binding(name) {
            budget::spend(value.entries().len());
            return Ok(value.clone());
        }

        let place = self.place(span);
        let by_alias = self
            .context
            .declared
            .values()
            .find(|declared| declared.alias == name)
            .map(|declared| declared.name.as_str());
        let hint: String = match (name, by_alias.or_else(|| closest(name, self.scope.names()))) {
            ("pi", _) => return Ok(Scalar::symbol(Symbols::PI).into()),
            ("_", _) => {
                "`_` stands only for a free coordinate after `to`, or a whole row or column in \
                 an index"
                    .to_owned()
            }
            ("deg", _) => corrected(&place, "pi/180"),
            ("T", _) if place.source.text[..span.start].ends_with('^') => {
                "write `transpose(M)`".to_owned()
            }
            _ if let Some(callee) = self.scope.callable(name) => {
                format!("it is a function: write `{name}({})`", callee.parameters.join(", "))
            }
            _ if name.contains('.') => {
                "the part before the dot names a file that a `use` above has run, and the rest \
                 a name in it"
                    .to_owned()
            }
            ("inf", _) => "`inf` stands only in `limit(e, f -> inf)`".to_owned(),
            _ if name.len() <= 4
                && name.chars().all(|letter| self.binding(&letter.to_string()).is_some()) =>
            {
                corrected(
                    &place,
                    &name.chars().map(String::from).collect::<Vec<String>>().join("*"),
                )
            }
            (_, Some(similar)) => corrected(&place, similar),
            _ => format!(
                "declare it first, with `param {name}`, `var {name}`, `unknown {name}` or \
                 `let {name} = ...`"
            ),
        };
        Err(Error::input(format!("`{name}` is not defined")).at(place).hint(hint))
    }

    pub fn mismatch(
        &self,
        message: &str,
        left: (&Span, &Value),
        right: (&Span, &Value),
        hint: &str,
    ) -> Error {
        Error::shape(message)
            .label(self.place(right.0), describe_shape(right.1))
            .label(self.place(left.0), describe_shape(left.1))
            .hint(hint)
    }

    fn sum(&mut self, terms: &[(bool, Expr)]) -> Result<Quantity, Error> {
        let mut values: Vec<(bool, Quantity)> = Vec::new();
        for (subtracted, term) in terms {
            let value = self.value(term)?;
            budget::spend(4 * value.entries().iter().map(Ratio::term_count).sum::<usize>());
            if let Some((_, first)) =
                values.first().filter(|first| first.1.shape() != value.shape())
            {
                let hint = "both need the same shape; `s*identity(n)` makes a scalar a matrix";
                return Err(self.mismatch(
                    "these cannot be added",
                    (&terms[0].1.span, first),
                    (&term.span, &value),
                    hint,
                ));
            }
            values.push((*subtracted, value));
        }

        Ok(Quantity::sum(&values))
    }

    fn product(&mut self, factors: &[(bool, Expr)]) -> Result<Quantity, Error> {
        let mut product = self.value(&factors[0].1)?;
        let mut span = factors[0].1.span.clone();
        for (divides, factor) in &factors[1..] {
            product = if *divides {
                let divisor = self.scalar(factor)?;
                self.divide(&product, &divisor)
                    .map_err(|error| error.at(self.place(&factor.span)))?
            } else {
                let value = self.value(factor)?;
                product.times(&value).ok_or_else(|| {
                    let hint =
                        "the left needs as many columns as the right has rows; `image(M, p)` \
                         appends the 1 to a point";
                    self.mismatch("these cannot be multiplied", (&span, &product), (&factor.span, &value), hint)
                })?
            };
            span.end = factor.span.end;
        }

        Ok(product)
    }

    pub fn divide(&self, value: &Quantity, divisor: &Scalar) -> Result<Quantity, Error> {
        self.require_nonzero(&divisor.exact)?;
        Ok(value.over(divisor).expect("the divisor is not zero"))
    }

    /// Dividing by a zero in disguise would prove anything.
    pub fn require_nonzero(&self, divisor: &Ratio) -> Result<(), Error> {
        self.context.require_nonzero(divisor, || {
            Error::refuted("division by zero")
                .hint("this divisor is zero for every value of its symbols")
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Quantity, Error> {
        let mut value = self.value(base)?;
        let real = self.scalar(exponent)?;
        let Some(whole) = real.exact.as_constant().filter(Rational::is_integer) else {
            if value.as_scalar().is_none() {
                return Err(Error::input("the exponent of a matrix must be a whole number")
                    .at(self.place(&exponent.span))
                    .hint("only a scalar has real powers"));
            }
            return Ok(self.apply(Function::Pow, &[value.entry(0, 0), real])?.into());
        };
        value = value.each(|entry| entry.clone().provided(&real.premises));
        let power: i64 = whole.numerator_ref().to_i64().unwrap_or(i64::MAX);
        if power.unsigned_abs() > u64::from(budget::MAX_DEGREE) {
            return Err(Error::from(budget::Exceeded::Degree).at(self.place(&exponent.span)));
        }

        if let Some(base) = value.as_scalar() {
            if power < 0 {
                self.require_nonzero(base)?;
            }
            return Ok(value.entry(0, 0).pow(power as i32).expect("the base is not zero").into());
        }

        self.require_square(&value)?;
        if power < 0 {
            value = self.inverse(&value)?;
        }

        let identity = Quantity::from(Value::identity(value.rows()));
        let identity = identity.each(|entry| entry.clone().provided(&value.premises()));
        let times = |product: Quantity, _| product.times(&value).expect("the matrix is square");
        Ok((0..power.abs()).fold(identity, times))
    }

    fn tuple(&mut self, parts: &[Expr]) -> Result<Quantity, Error> {
        within_side(parts.len())?;
        Ok(Quantity::new(
            1,
            parts.iter().map(|part| self.scalar(part)).collect::<Result<_, Error>>()?,
        ))
    }

    /// Two habits from other languages would make one long row without complaint.
    fn require_rows_apart(&self, rows: &[Vec<Expr>]) -> Result<(), Error> {
        let [row] = rows else { return Ok(()) };
        let is_row =
            |block: &Expr| matches!(&block.kind, ExprKind::Matrix(inner) if inner.len() == 1);
        let opens_a_row = |line: &str| {
            line.trim_start().strip_prefix('-').is_some_and(|rest| !rest.starts_with(' '))
        };
        let spans_rows =
            |entry: &Expr| self.place(&entry.span).text().lines().skip(1).any(opens_a_row);
        if row.len() > 1 && (row.iter().all(is_row) || row.iter().any(spans_rows)) {
            return Err(Error::input("this matrix has only one row")
                .hint("put `;` between rows, as in `[a, b; c, d]`"));
        }
        Ok(())
    }

    /// An entry may be a block: blocks in a row share a height, and rows share a width.
    fn matrix(&mut self, rows: &[Vec<Expr>]) -> Result<Quantity, Error> {
        let (mut entries, mut width): (Vec<Scalar>, usize) = (Vec::new(), 0);
        let span_of = |row: &[Expr]| row[0].span.start..row[row.len() - 1].span.end;
        for row in rows {
            within_side(row.len())?;
            let blocks: Vec<Quantity> =
                row.iter().map(|block| self.value(block)).collect::<Result<_, Error>>()?;
            if let Some(odd) = blocks.iter().position(|block| block.rows() != blocks[0].rows()) {
                let hint = "blocks that stand side by side need the same number of rows";
                return Err(self.mismatch(
                    "these blocks differ in height",
                    (&row[0].span, &blocks[0]),
                    (&row[odd].span, &blocks[odd]),
                    hint,
                ));
            }

            let columns: usize = blocks.iter().map(|block| block.columns()).sum();
            if width != 0 && columns != width {
                return Err(Error::shape("the rows of this matrix differ in length")
                    .label(self.place(&span_of(row)), count(columns, "entry"))
                    .label(self.place(&span_of(&rows[0])), count(width, "entry"))
                    .hint("put `,` between entries and `;` between rows"));
            }

            width = within_side(columns)?;
            for line in 0..blocks[0].rows() {
                for block in &blocks {
                    entries.extend((0..block.columns()).map(|column| block.entry(line, column)));
                }
            }

            budget::spend(
                4 * blocks
                    .iter()
                    .flat_map(|block| block.entries())
                    .map(Ratio::term_count)
                    .sum::<usize>(),
            );
            within_side(entries.len() / width)?;
        }

        Ok(Quantity::new(width, entries))
    }

    fn index(&mut self, Index { of, places, selects }: &Index) -> Result<Quantity, Error> {
        let value = self.value(of)?;
        selects.set(selects.get() || value.as_scalar().is_none());
        let mut range = |index: &Expr, size: usize, what: &str| -> Result<Span, Error> {
            if index.is_blank() {
                return Ok(0..size);
            }
            let chosen: i64 =
                self.integer(index, "an index", "rows and columns are numbered from 0")?;
            usize::try_from(chosen)
                .ok()
                .filter(|&chosen| chosen < size)
                .map(|chosen| chosen..chosen + 1)
                .ok_or_else(|| {
                    Error::input(format!("{} has no {what} {chosen}", describe_shape(&value)))
                        .at(self.place(&index.span))
                        .hint(format!("{what}s are numbered from 0 to {}", size - 1))
                })
        };
        let (rows, columns) = match (&places[..], value.shape()) {
            ([row, column], (rows, columns)) => {
                (range(row, rows, "row")?, range(column, columns, "column")?)
            }
            ([only], (rows, 1)) => (range(only, rows, "row")?, 0..1),
            ([only], (1, columns)) => (0..1, range(only, columns, "column")?),
            _ => {
                return Err(Error::shape(format!(
                    "{} needs a row and a column",
                    describe_shape(&value)
                ))
                .hint("write `M[row, column]`; `M[_, 2]` is a column, and `M[2, _]` a row"));
            }
        };
        Ok(Quantity::from_fn(rows.len(), columns.len(), |row, column| {
            value.entry(rows.start + row, columns.start + column)
        }))
    }
}

pub fn within_side(size: usize) -> Result<usize, Error> {
    if size > limits::MATRIX_SIDE {
        return Err(limits::passed(
            format!("a matrix may have {0} rows and {0} columns", limits::MATRIX_SIDE),
            "work on it in blocks",
        ));
    }
    Ok(size)
}

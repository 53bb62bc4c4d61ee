//! `roots`, the two solutions of a quadratic.

use super::expression::Evaluator;
use super::substitution::Changes;
use crate::algebra::written::Written;
use crate::algebra::{
    Constraint, Function, Integer, Monomial, Poly, Premise, Quantity, Ratio, Rational, Reliance,
    Scalar, Signs, Var,
};
use crate::base::error::Error;
use crate::language::syntax::Expr;

impl Evaluator<'_> {
    /// For `a*x^2 + 2*h*x + c`, the exact values are the textbook's `(-h -+ sqrt(h^2 - a*c))/a`.
    pub fn roots(&mut self, of: &Expr, x: Var) -> Result<Quantity, Error> {
        let [a, h, c] = self.quadratic(of, x)?;
        let square =
            Quantity::sum(&[(false, h.times(&h).into()), (true, a.times(&c).into())]).entry(0, 0);
        // Where the two products share terms, those cancel exactly only in the reduced form.
        let is_short = square.exact.term_count()
            <= [&a, &h, &c].map(|each| each.exact.term_count()).iter().sum::<usize>();
        let square = match completed_squares(&square.exact) {
            Some(written) => Scalar::new(square.exact, || Some(written), square.premises),
            None if is_short => reduced(&square),
            None => square,
        };
        let root = self.apply(Function::Sqrt, std::slice::from_ref(&square)).map_err(|_| {
            Error::refuted("this quadratic has no real roots")
                .hint("its discriminant is negative wherever the assumptions hold")
        })?;

        // The sign of `a` decides which root is the smaller.
        let (side, relied) = match self.context.domain.signs(&a.exact, &self.context.symbols) {
            known @ (Signs::POSITIVE | Signs::NEGATIVE) => {
                let side = Ratio::integer(if known == Signs::POSITIVE { 1 } else { -1 });
                (side.into(), Premise::new(a.exact.clone(), known, Reliance::Branch))
            }
            _ => (
                self.apply(Function::Sign, std::slice::from_ref(&a))?,
                Premise::nonzero(&a.exact, Reliance::Method),
            ),
        };
        let is_nonzero = |each: &Scalar| {
            let claim = Constraint::new(each.exact.clone(), Signs::NOT_ZERO);
            self.context.domain.shows_quickly(&claim, &self.context.symbols)
        };
        let may_be_zero_twice = ![&square, &h, &c].into_iter().any(is_nonzero);
        let turned = [&a, &h, &c].map(|each| side.times(each).written);
        let written = without_cancellation(turned, &root.written, may_be_zero_twice);

        let (offset, premises) = (&side.exact * &root.exact, root.premises.and(&relied.into()));
        let entries = [-&offset, offset].into_iter().zip(written).map(|(offset, written)| {
            let exact = (&offset - &h.exact).over(&a.exact).expect("the degree is two");
            Scalar::new(exact, || Some(written), premises.clone())
        });
        Ok(Quantity::new(1, entries.collect()))
    }

    /// The `a`, `h` and `c` of `a*x^2 + 2*h*x + c`. They come from derivatives at zero, which keep
    /// the author's differences and dot products.
    fn quadratic(&mut self, of: &Expr, x: Var) -> Result<[Scalar; 3], Error> {
        let value = self.scalar(of)?;
        let (symbols, name) = (&self.context.symbols, self.context.name(x));
        let refusal =
            Error::input(format!("this is not a quadratic in `{name}`")).at(self.place(&of.span));
        let exposed = symbols.release(&value.exact, |held| symbols.beneath(held).contains(&x));
        let exposed = exposed.filter(|exposed| {
            !symbols.hides(exposed, x)
                && exposed.denominator().degree(x) == 0
                && !symbols.free_in(value.premises.values()).contains(&x)
        });
        match exposed.map(|exposed| exposed.numerator().degree(x)) {
            Some(2) => {}
            Some(1) => {
                return Err(refusal.hint("it is linear, so `require` it to be zero and `solve`"));
            }
            Some(degree) => return Err(refusal.hint(format!("its degree in `{name}` is {degree}"))),
            None => return Err(refusal.hint(format!(
                "`{name}` may not be in a divisor or a function; multiply or square that out first"
            ))),
        }

        let value = Quantity::from(value);
        let slope =
            self.derivative(&value, x).over(&Ratio::integer(2).into()).expect("2 is not zero");
        let lead = self.derivative(&slope, x);
        let mut at_zero = Changes::from_iter([(x, Ratio::zero().into())]);
        let [a, h, c] = [lead, slope, value]
            .map(|each| at_zero.apply(&each, self.context).map(|each| shortened(each.entry(0, 0))));
        let a = a?;
        self.context.require_nonzero(&a.exact, || {
            refusal.hint("the coefficient of its square is always zero")
        })?;
        Ok([a, h?, c?])
    }
}

pub fn reduced(value: &Scalar) -> Scalar {
    Scalar::from(value.exact.clone()).provided(&value.premises)
}

/// The value as a sum of squares, if completing the square in one symbol after another gives one.
/// Rounding cannot make that negative, as it can `a^2 - 2*a*c + c^2 + 4*b^2`.
fn completed_squares(value: &Ratio) -> Option<Written> {
    let (mut rest, mut squares) = (value.clone(), Vec::new());
    while rest.as_constant().is_none() {
        let (above, below) = (rest.numerator(), rest.denominator().as_constant()?);
        let lead = |var: Var| {
            above
                .coefficient(var, 2)
                .as_constant()
                .filter(|lead| !lead.is_negative() && above.degree(var) == 2)
        };
        let (var, lead) = above.vars().into_iter().find_map(|var| Some((var, lead(var)?)))?;
        let offset = Ratio::new(&above.coefficient(var, 1), &Poly::constant(&lead + &lead))?;
        let (scale, base) = (Rational::new(lead, below), &Ratio::var(var) + &offset);
        rest = &rest - &(&Ratio::from(&scale) * &base.pow(2)?);
        squares.push((false, Written::number(scale).times(&Written::canonical(&base).pow(2))));
    }
    let rest = rest.as_constant().filter(|rest| !rest.is_negative())?;
    Some(Written::sum(squares.into_iter().chain([(false, Written::number(rest))])))
}

/// One or two terms are shorter than the derivative that gave them. A difference of two squares is
/// taken as a product, which does not cancel.
fn shortened(coefficient: Scalar) -> Scalar {
    let (above, below) = (coefficient.exact.numerator(), coefficient.exact.denominator());
    let root = |term: &(Monomial, Integer)| Poly::term(term.0.clone(), term.1.abs()).square_root();
    match above.terms() {
        [p, q]
            if p.1.is_negative() != q.1.is_negative()
                && let (Some(p), Some(q)) = (root(p), root(q)) =>
        {
            let gap = if above.terms()[0].1.is_negative() { &q - &p } else { &p - &q };
            let [gap, sum, below] =
                [gap, &p + &q, below.clone()].map(|each| Written::canonical(&each.into()));
            Scalar::new(
                coefficient.exact,
                || Some(gap.times(&sum).over(&below)),
                coefficient.premises,
            )
        }
        [] | [_] | [_, _] => reduced(&coefficient),
        _ => coefficient,
    }
}

/// For a positive `a`. The root nearer to zero is `c/(|h| + root)` but for its sign, and the two add
/// up to `-2*h/a`. So the other follows from it, and no branch is needed.
fn without_cancellation(
    [a, h, c]: [Written; 3],
    root: &Written,
    may_be_zero_twice: bool,
) -> [Written; 2] {
    let size = h.apply(Function::Abs);
    let mut divisor = size.plus(root);
    if may_be_zero_twice {
        // At a double root of zero, `c` is zero too, and this divides it by 1.
        let is_zero = Written::number(1).minus(&divisor.apply(Function::Sign));
        divisor = Written::call(Function::Max, vec![divisor, is_zero]);
    }
    let near = c.over(&divisor);
    [near.minus(&size.plus(&h).over(&a)), size.minus(&h).over(&a).minus(&near)]
}

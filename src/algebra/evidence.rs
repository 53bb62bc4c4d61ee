//! Looks for points of a domain, which are the evidence for a "no".

use super::{
    Constraint, Domain, Floats, Point, Ratio, Rational, Sampler, Signs, Spread, Symbol, Symbols,
    budget,
};

/// The draws of small numbers, which make the counterexamples that are easiest to check.
const SMALL_TRIES: usize = 400;
/// The draws of floats, which reach narrow and distant parts of a domain.
const FLOAT_TRIES: usize = 1_200;
/// The work for one kind of draw. A search stops after four times as much.
const DRAW_WORK: u64 = 400_000;
/// A float is first tried at this many significant digits, and then at all that it has.
const SHORT_DIGITS: usize = 3;

pub enum Found {
    /// It is in the domain exactly, and exact or interval arithmetic shows what was wanted there.
    Exactly(Point),
    /// Floats show it, at a point that only comes near the domain's equations.
    Nearly,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vanishing {
    /// It is proved to be zero wherever it is defined.
    Always,
    /// It is zero at every sample, but that is not proved.
    AtEverySample,
    /// Nothing suggests that it is always zero.
    No,
}

impl Domain {
    pub fn vanishing(&self, value: &Ratio, symbols: &Symbols) -> Vanishing {
        let takes = |allowed| self.has_sample(&[Constraint::new(value.clone(), allowed)], symbols);
        if self.is_zero(value, symbols) {
            Vanishing::Always
        } else if self.may_hide_zero(value, symbols)
            && !takes(Signs::NOT_ZERO)
            && self.seems_zero(value, symbols)
        {
            Vanishing::AtEverySample
        } else {
            Vanishing::No
        }
    }

    /// Whether some sample has the value too close to zero to tell.
    fn seems_zero(&self, value: &Ratio, symbols: &Symbols) -> bool {
        let mut sampler = Sampler::new(self.constraints(), symbols.free_in([value]), symbols, 0);
        let is_zero = |_| {
            let point = sampler.floats(Spread::Moderate, |value| value)?;
            Some(sampler.exactly(&point)?.evaluate(value, symbols)?.is_zero())
        };
        self.work.within(DRAW_WORK, || (0..SMALL_TRIES).find_map(is_zero)) == Some(Some(true))
    }

    /// Whether sampling finds a point at which all of these hold, if only nearly.
    pub fn has_sample(&self, wanted: &[Constraint], symbols: &Symbols) -> bool {
        self.guide_meets(wanted, symbols) || !matches!(self.search(wanted, symbols), Found::Nothing)
    }

    /// A point at which all of these hold, in small numbers if possible.
    pub fn find_point(&self, wanted: &[Constraint], symbols: &Symbols) -> Found {
        // The symbols that the point leaves out need values too.
        let is_inhabited = |each: &Constraint| self.has_sample(std::slice::from_ref(each), symbols);
        match self.search(wanted, symbols) {
            Found::Exactly(_) if !self.constraints().iter().all(is_inhabited) => Found::Nothing,
            found => found,
        }
    }

    fn search(&self, wanted: &[Constraint], symbols: &Symbols) -> Found {
        // A function changes its ways where its argument changes sign, which may be far out.
        let all = symbols.all_in(wanted.iter().map(|each| &each.value));
        let sides = all.into_iter().flat_map(|var| match symbols.get(var) {
            Symbol::Apply(function, argument) if !function.rules().kind.is_smooth_at_zero() => {
                Signs::EACH.map(|sign| vec![Constraint::new(argument.clone(), sign)]).into()
            }
            _ => Vec::new(),
        });

        let mut best = Found::Nothing;
        self.work.within(4 * DRAW_WORK, || {
            for aim in [Vec::new(), wanted.to_vec()].into_iter().chain(sides) {
                let constraints = [self.constraints(), &aim].concat();
                let vars = symbols.free_in(wanted.iter().map(|each| &each.value));
                let sampler = Sampler::new(&constraints, vars, symbols, 0);
                let mut search = Search { sampler, wanted, symbols, is_near: false };
                let point = [Search::small, Search::floats]
                    .into_iter()
                    .find_map(|draw| budget::within(DRAW_WORK, || draw(&mut search)).ok()?);
                match point {
                    Some(point) => return best = Found::Exactly(point),
                    None if search.is_near => best = Found::Nearly,
                    None => {}
                }
            }
        });
        best
    }
}

struct Search<'a> {
    sampler: Sampler<'a>,
    wanted: &'a [Constraint],
    symbols: &'a Symbols,
    /// Floats have shown what is wanted.
    is_near: bool,
}

impl Search<'_> {
    fn small(&mut self) -> Option<Point> {
        (0..SMALL_TRIES).find_map(|_| self.sampler.small().and_then(|point| self.certified(point)))
    }

    fn floats(&mut self) -> Option<Point> {
        let spreads = [Spread::Moderate, Spread::Wide, Spread::Clustered].into_iter().cycle();
        spreads.take(FLOAT_TRIES).find_map(|spread| {
            let mut floats = self.sampler.floats(spread, |value| value)?;
            let mut is_clear = true;
            for each in self.wanted {
                match floats.evaluate(&each.value, self.symbols).sign() {
                    Some(sign) if !sign.within(each.allowed) => return None,
                    sign => is_clear &= sign.is_some(),
                }
            }
            self.is_near |= is_clear;
            [Some(SHORT_DIGITS), None]
                .into_iter()
                .find_map(|digits| self.certified(in_decimals(&floats, digits)?))
        })
    }

    fn certified(&self, mut point: Point) -> Option<Point> {
        let all = || self.wanted.iter().chain(self.sampler.constraints().iter().copied());
        let holds =
            |each: &Constraint, point: &mut Point| each.holds_at(point, self.symbols) == Some(true);
        if !all().all(|each| holds(each, &mut point)) {
            return None;
        }

        // Intervals cannot show that a value is zero. With the coordinates put in, algebra may.
        let is_certain = |each: &Constraint| {
            each.is_certain_at(&mut point, self.symbols)
                || is_certain_by_algebra(each, &point, self.symbols) == Some(true)
        };
        all().all(is_certain).then_some(point)
    }
}

fn is_certain_by_algebra(
    constraint: &Constraint,
    point: &Point,
    symbols: &Symbols,
) -> Option<bool> {
    let coordinate = |var| Some((var, point.exactly(var)?));
    let coordinates =
        symbols.free_in([&constraint.value]).into_iter().map(coordinate).collect::<Option<_>>()?;
    let mut symbols = symbols.clone();
    // Each function must have a value there too, even if it then cancels.
    let mut is_certain = |value: &Ratio, allowed: Signs| {
        let value = symbols.substitute(value, &coordinates)?;
        Some(Constraint::new(value, allowed).is_certain_at(&mut Point::default(), &symbols))
    };
    let mut functions = constraint.value.vars().into_iter().map(Ratio::var);
    Some(
        functions.all(|each| is_certain(&each, Signs::ANY) == Some(true))
            && is_certain(&constraint.value, constraint.allowed)?,
    )
}

/// The point in decimals, which a message can give exactly.
fn in_decimals(point: &Floats, digits: Option<usize>) -> Option<Point> {
    let decimal = |(var, value): (_, f64)| {
        let text = digits
            .map_or_else(|| format!("{value:e}"), |digits| format!("{value:.*e}", digits - 1));
        let (mantissa, exponent) = text.split_once('e')?;
        let places = mantissa.split_once('.').map_or(0, |parts| parts.1.len()) as i64;
        let whole = Rational::from(mantissa.replace('.', "").parse::<i64>().ok()?);
        let exponent = exponent.parse::<i64>().ok()? - places;
        let power = Rational::from(10).pow(exponent.unsigned_abs());
        Some((var, if exponent < 0 { whole / power } else { whole * power }))
    };
    point.assigned().map(decimal).collect()
}

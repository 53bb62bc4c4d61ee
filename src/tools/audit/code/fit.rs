//! Finds a quotient of polynomials, with simple coefficients, that gives some measured values.
//!
//! `y = N/D` makes `N - y D` zero, so the columns of the monomials and of `y` times them are
//! dependent. The first dependence in order of degree is the quotient in its lowest terms.

use crate::algebra::Orthogonalised;
use crate::algebra::numeric::dot;

/// With more, there are too few points to tell a dependence from chance.
const MOST_MONOMIALS: usize = 90;
/// A column depends on the others if no more than this is left of it. f32 leaves about 1e-7.
const DEPENDENT: f64 = 1e-5;
/// A term that does less than this in the dependence is noise.
const NEGLIGIBLE: f64 = 1e-3;
/// How close a coefficient must be to a simple number, and the formula to each fresh value.
const TOLERANCE: f64 = 2e-5;
const LARGEST_DENOMINATOR: i64 = 48;

#[derive(Clone)]
struct Term {
    exponents: Vec<u32>,
    is_below: bool,
}

impl Term {
    fn monomial(&self, point: &[f64]) -> f64 {
        point
            .iter()
            .zip(&self.exponents)
            .map(|(value, &exponent)| value.powi(exponent as i32))
            .product()
    }

    /// Its part in `N - y D`.
    fn at(&self, point: &[f64], value: f64) -> f64 {
        self.monomial(point) * if self.is_below { -value } else { 1.0 }
    }
}

/// Each term, with its coefficient as a numerator and a denominator.
pub struct Quotient(Vec<(Term, [i64; 2])>);

impl Quotient {
    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    pub fn spelt(&self, atoms: &[String]) -> String {
        let side = |is_below: bool| -> String {
            let terms = self.0.iter().filter(|each| each.0.is_below == is_below).map(
                |(term, [above, below])| {
                    let powers = atoms
                        .iter()
                        .zip(&term.exponents)
                        .map(|(atom, exponent)| format!("*{atom}^{exponent}"));
                    format!(" + ({above}/{below}){}", powers.collect::<String>())
                },
            );
            terms.collect()
        };
        format!("(0{})/(0{})", side(false), side(true))
    }

    fn holds_at(&self, point: &[f64], value: f64) -> bool {
        let parts = self
            .0
            .iter()
            .map(|(term, [above, below])| *above as f64 / *below as f64 * term.at(point, value));
        let (sum, size) =
            parts.fold((0.0, 0.0), |(sum, size): (f64, f64), part| (sum + part, size + part.abs()));
        sum.abs() <= TOLERANCE * size
    }
}

/// Every list of exponents with this total.
fn monomials(variables: usize, degree: u32) -> Vec<Vec<u32>> {
    if variables == 0 {
        return if degree == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let with = |first: u32| {
        monomials(variables - 1, degree - first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=degree).flat_map(with).collect()
}

/// One of at most this degree. The last `fresh` points only confirm it.
pub fn quotient(
    points: &[Vec<f64>],
    values: &[f64],
    degree: u32,
    fresh: usize,
) -> Option<Quotient> {
    let variables = points.first()?.len();
    let all: Vec<Vec<u32>> = (0..=degree).flat_map(|degree| monomials(variables, degree)).collect();

    // A product of matrices may leave a trace where a zero belongs.
    if values.iter().all(|value| value.abs() < 1e-12) {
        return Some(Quotient(vec![(Term { exponents: all[0].clone(), is_below: true }, [1, 1])]));
    }

    let fitted = points.len().checked_sub(fresh)?.min(4 * all.len() + 20);
    if all.len() > MOST_MONOMIALS || fitted < 3 * all.len() {
        return None;
    }

    let both = |exponents: Vec<u32>| {
        [false, true].map(|is_below| Term { exponents: exponents.clone(), is_below })
    };
    let terms: Vec<Term> = all.into_iter().flat_map(both).collect();
    let columns: Vec<Vec<f64>> = columns(&terms, &points[..fitted], values);

    let mut weights: Vec<f64> = dependence(&columns)?;

    // Without the terms that noise let in, the rest are known far better.
    let shares: Vec<f64> = weights
        .iter()
        .zip(&columns)
        .map(|(weight, column)| weight.abs() * length(column))
        .collect();

    let largest = shares.iter().copied().fold(0.0, f64::max);
    let kept = terms.into_iter().zip(shares).filter(|each| each.1 > NEGLIGIBLE * largest);
    let terms: Vec<Term> = kept.map(|each| each.0).collect();
    weights = dependence(&self::columns(&terms, &points[..points.len() - fresh], values))?;

    let units = terms.iter().zip(&weights).filter(|each| each.0.is_below).map(|each| *each.1);
    let simple = |unit: f64| {
        terms
            .iter()
            .zip(&weights)
            .map(|(term, weight)| Some((term.clone(), fraction(weight / unit)?)))
            .collect()
    };

    let mut quotients = units.filter_map(simple).map(Quotient);
    quotients.find(|quotient| {
        points.iter().zip(values).all(|(point, &value)| quotient.holds_at(point, value))
    })
}

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// Each point counts alike, however large its values are.
fn columns(terms: &[Term], points: &[Vec<f64>], values: &[f64]) -> Vec<Vec<f64>> {
    let rows: Vec<Vec<f64>> = points
        .iter()
        .zip(values)
        .map(|(point, &value)| terms.iter().map(|term| term.at(point, value)).collect())
        .collect();
    let typical = |index: usize| {
        let mut sizes: Vec<f64> = rows.iter().map(|row| row[index].abs()).collect();
        sizes.sort_by(f64::total_cmp);
        sizes[sizes.len() / 2].max(f64::MIN_POSITIVE)
    };
    let typical: Vec<f64> = (0..terms.len()).map(typical).collect();

    let scales = rows.iter().map(|row| {
        row.iter()
            .zip(&typical)
            .map(|(entry, size)| entry.abs() / size)
            .fold(f64::MIN_POSITIVE, f64::max)
    });
    let scales: Vec<f64> = scales.collect();
    (0..terms.len())
        .map(|index| rows.iter().zip(&scales).map(|(row, scale)| row[index] / scale).collect())
        .collect()
}

/// Weights that make the first few columns sum to zero.
fn dependence(columns: &[Vec<f64>]) -> Option<Vec<f64>> {
    let mut earlier = Orthogonalised::default();
    let mut weights = columns.iter().find_map(|column| earlier.push(column, DEPENDENT).err())?;
    weights.push(-1.0);
    weights.resize(columns.len(), 0.0);
    Some(weights)
}

/// A small fraction or a short decimal, as a person would have typed it.
fn fraction(value: f64) -> Option<[i64; 2]> {
    let denominators = (1..=LARGEST_DENOMINATOR).chain([100, 1_000, 10_000]);
    let mut candidates = denominators.map(|below| [(value * below as f64).round() as i64, below]);
    candidates.find(|&[above, below]| {
        let digits = above.unsigned_abs().to_string();
        digits.trim_end_matches('0').len() <= 4
            && (above as f64 / below as f64 - value).abs() <= TOLERANCE / 4.0 * value.abs()
    })
}

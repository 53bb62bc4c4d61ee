//! Sparse multivariate polynomials over the integers.

use super::budget::{self, Exceeded};
use super::{Integer, Monomial, Var};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

pub type Term = (Monomial, Integer);

/// Terms are in descending order, and no coefficient is zero. Copies share them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Poly(Rc<[Term]>);

thread_local! {
    /// Most denominators are this.
    static ONE: Poly = Poly(Rc::new([(Monomial::default(), Integer::one())]));
}

impl Poly {
    pub fn term(monomial: Monomial, coefficient: Integer) -> Self {
        if coefficient.is_zero() {
            Self::default()
        } else if coefficient.is_one() && monomial.is_one() {
            ONE.with(Self::clone)
        } else {
            Self(Rc::new([(monomial, coefficient)]))
        }
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub fn var(var: Var) -> Self {
        Self::term(Monomial::power(var, 1), Integer::one())
    }

    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        budget::spend(terms.len());
        // The stable sort merges the sorted runs that sums and products arrive in.
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });

        terms.retain(|term| !term.1.is_zero());
        budget::ensure(terms.len() <= budget::MAX_TERMS, Exceeded::Terms);
        Self(terms.into())
    }

    /// The sum of this and `other`, with `signed` applied to the coefficients of `other`.
    fn merged(&self, other: &Self, signed: impl Fn(&Integer) -> Integer) -> Self {
        budget::spend(self.0.len() + other.0.len());
        let mut terms: Vec<Term> = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = self.0.iter().peekable();
        for (monomial, coefficient) in other.terms() {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 > *monomial)).cloned());
            let mut coefficient = signed(coefficient);
            if let Some(alike) = own.next_if(|term| term.0 == *monomial) {
                coefficient += &alike.1;
            }
            if !coefficient.is_zero() {
                terms.push((monomial.clone(), coefficient));
            }
        }
        terms.extend(own.cloned());
        budget::ensure(terms.len() <= budget::MAX_TERMS, Exceeded::Terms);
        Self(terms.into())
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0.to_vec()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(&self.0[..], [(monomial, coefficient)] if monomial.is_one() && coefficient.is_one())
    }

    pub fn as_constant(&self) -> Option<Integer> {
        match &self.0[..] {
            [] => Some(Integer::zero()),
            [(monomial, coefficient)] if monomial.is_one() => Some(coefficient.clone()),
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        match &self.0[..] {
            [(monomial, coefficient)] if coefficient.is_one() && monomial.total_degree() == 1 => {
                monomial.powers().next().map(|power| power.0)
            }
            _ => None,
        }
    }

    pub fn leads_negative(&self) -> bool {
        self.0.first().is_some_and(|term| term.1.is_negative())
    }

    pub fn with_positive_lead(self) -> Self {
        if self.leads_negative() { -&self } else { self }
    }

    /// The variables that occur, in ascending order.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = Vec::new();
        for (var, _) in self.0.iter().flat_map(|term| term.0.powers()) {
            if let Err(place) = vars.binary_search(&var) {
                vars.insert(place, var);
            }
        }
        vars
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.0.iter().map(|term| term.0.degree(var)).max().unwrap_or(0)
    }

    pub fn bits(&self) -> u64 {
        self.0.iter().map(|term| term.1.significant_bits()).max().unwrap_or(0)
    }

    /// The polynomial's coefficients, when it is read as one in the `chosen` variables alone.
    pub fn collect(&self, chosen: impl Fn(Var) -> bool) -> BTreeMap<Monomial, Poly> {
        budget::spend(self.0.len());
        let mut groups: BTreeMap<Monomial, Vec<Term>> = BTreeMap::new();
        for (monomial, coefficient) in self.terms() {
            let rest: Monomial = monomial.keep(|var| !chosen(var));
            groups.entry(monomial.keep(&chosen)).or_default().push((rest, coefficient.clone()));
        }
        groups.into_iter().map(|(monomial, terms)| (monomial, Self(terms.into()))).collect()
    }

    pub fn coefficient(&self, var: Var, degree: u32) -> Self {
        budget::spend(self.0.len());
        let matching = self.0.iter().filter(|term| term.0.degree(var) == degree);
        Self(matching.map(|term| (term.0.keep(|other| other != var), term.1.clone())).collect())
    }

    /// The largest term with a positive coefficient that divides every term.
    pub fn common_term(&self) -> Term {
        let mut monomial: Monomial = self.0.first().map(|term| term.0.clone()).unwrap_or_default();
        let mut coefficient = Integer::zero();
        for term in self.terms() {
            if !monomial.is_one() {
                monomial = monomial.gcd(&term.0);
            }
            if !coefficient.is_one() {
                coefficient = coefficient.gcd(&term.1).abs();
            }
        }
        (monomial, coefficient)
    }

    pub fn derivative(&self, var: Var) -> Self {
        let unit = Monomial::power(var, 1);
        let lowered = |(monomial, coefficient): &Term| {
            Some((monomial.divide(&unit)?, coefficient * &Integer::from(monomial.degree(var))))
        };
        Self(self.0.iter().filter_map(lowered).collect())
    }

    pub fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::constant(1),
            _ => (1..exponent).fold(self.clone(), |product, _| &product * self),
        }
    }

    /// The quotient, if the division leaves no remainder.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let (lead, rest) = divisor.0.split_first()?;
        let by_lead = |monomial: &Monomial, coefficient: &Integer| -> Option<Term> {
            let (quotient, remainder) = coefficient.quot_rem(&lead.1);
            remainder.is_zero().then_some((monomial.divide(&lead.0)?, quotient))
        };
        budget::spend(self.0.len());

        if rest.is_empty() {
            return self
                .0
                .iter()
                .map(|term| by_lead(&term.0, &term.1))
                .collect::<Option<_>>()
                .map(Self);
        }

        if self == divisor {
            return Some(Self::constant(1));
        }

        let Some(last) = self.0.last() else { return Some(Self::default()) };
        let lowest: Monomial = last.0.divide(&rest[rest.len() - 1].0)?;
        let highest_degree: u32 = self.0.iter().map(|term| term.0.total_degree()).max()?;
        let cost = 2 * divisor.0.len() * product_cost(self.bits(), divisor.bits());

        let mut remainder: BTreeMap<Monomial, Integer> = self.0.iter().cloned().collect();
        let mut quotient: Vec<Term> = Vec::new();
        while let Some((monomial, coefficient)) = remainder.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let next: Term = by_lead(&monomial, &coefficient)?;
            if next.0 < lowest || monomial.total_degree() > highest_degree {
                return None;
            }
            budget::spend(cost);
            for term in rest {
                *remainder.entry(term.0.times(&next.0)).or_insert_with(Integer::zero) -=
                    &term.1 * &next.1;
            }
            quotient.push(next);
        }

        Some(Self(quotient.into()))
    }

    /// The polynomial with a positive lead whose square this is, found term by term.
    pub fn square_root(&self) -> Option<Self> {
        let (Some(first), Some(last)) = (self.0.first(), self.0.last()) else {
            return Some(Self::default());
        };
        let (lead, lowest) = (first.0.square_root()?, last.0.square_root()?);
        let mut root = Self::term(lead, first.1.abs().root(2));
        let twice_lead = &root + &root;
        let mut rest = self - &(&root * &root);
        // A root with more terms than its square is too rare to wait for.
        for _ in 0..=self.0.len() {
            let Some(next) = rest.0.first() else { return Some(root) };
            let next = Self::term(next.0.clone(), next.1.clone()).divide(&twice_lead)?;
            if next.0[0].0 < lowest || next.0[0].0 == root.0[0].0 {
                return None;
            }
            rest = &rest - &(&next * &(&(&root + &root) + &next));
            root = &root + &next;
        }
        None
    }

    /// Division by a polynomial that is known to be a factor.
    pub fn without(&self, factor: &Self) -> Self {
        if factor.is_one() {
            self.clone()
        } else {
            self.divide(factor).expect("a factor divides exactly")
        }
    }
}

/// One product of coefficients, in units of a product of machine words.
fn product_cost(left_bits: u64, right_bits: u64) -> usize {
    (1 + (left_bits + right_bits) / 128 + left_bits * right_bits / 200_000) as usize
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.merged(other, Integer::clone)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.merged(other, |coefficient| -coefficient)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(|term| (term.0.clone(), -&term.1)).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        let (short, long) =
            if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        if short.is_one() || long.is_one() {
            return if short.is_one() { long.clone() } else { short.clone() };
        }

        let (short_bits, long_bits) = (short.bits(), long.bits());
        budget::ensure(short_bits + long_bits <= budget::MAX_BITS, Exceeded::Bits);
        let widest =
            |poly: &Poly| poly.0.iter().map(|term| term.0.powers().len()).max().unwrap_or(0);
        let cost: usize = product_cost(short_bits, long_bits) + (widest(short) + widest(long)) / 16;

        let mut terms: Vec<Term> =
            Vec::with_capacity((short.0.len() * long.0.len()).min(budget::MAX_TERMS));
        for left in short.terms() {
            budget::spend(long.0.len() * cost);
            terms.extend(long.0.iter().map(|right| (left.0.times(&right.0), &left.1 * &right.1)));
            if terms.len() > 3 * budget::MAX_TERMS {
                terms = Poly::from_terms(terms).into_terms();
            }
        }
        if short.0.len() == 1 { Poly(terms.into()) } else { Poly::from_terms(terms) }
    }
}

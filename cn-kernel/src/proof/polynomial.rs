//! Polynomials with rational coefficients, in unknowns that stand for natural numbers.

use std::collections::BTreeMap;

/// Past these a polynomial counts as overflowed.
const MOST_TERMS: usize = 300;
const GREATEST_DEGREE: usize = 32;

/// A polynomial, or the mark of an overflow. That mark spreads to whatever is made from it, and
/// nothing can be shown of it or with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// The numerators by their monomials, which are sorted lists of unknowns. None is 0.
    terms: BTreeMap<Vec<usize>, i128>,
    /// Positive, or 0 after an overflow.
    denominator: i128,
}

impl Polynomial {
    const OVERFLOW: Self = Self { terms: BTreeMap::new(), denominator: 0 };

    /// A whole number.
    pub fn constant(value: impl TryInto<i128>) -> Self {
        Self::of([(Vec::new(), value.try_into().ok())], Some(1))
    }

    /// The unknown with this number.
    pub fn unknown(number: usize) -> Self {
        Self::of([(vec![number], Some(1))], Some(1))
    }

    /// Adds up the terms, and cancels. `None` is an overflow.
    fn of(
        terms: impl IntoIterator<Item = (Vec<usize>, Option<i128>)>,
        denominator: Option<i128>,
    ) -> Self {
        let sum = || {
            let mut sums = BTreeMap::<Vec<usize>, i128>::new();
            for (monomial, numerator) in terms {
                let numerator = numerator.filter(|_| monomial.len() <= GREATEST_DEGREE)?;
                let sum = sums.entry(monomial).or_default();
                *sum = sum.checked_add(numerator)?;
            }
            sums.retain(|_, numerator| *numerator != 0);
            let denominator = denominator.filter(|&it| it > 0 && sums.len() <= MOST_TERMS)?;
            let common = gcd(sums.values().copied().chain([denominator]))?;
            for numerator in sums.values_mut() {
                *numerator = numerator.checked_div(common)?;
            }
            Some(Self { terms: sums, denominator: denominator.checked_div(common)? })
        };
        sum().unwrap_or(Self::OVERFLOW)
    }

    /// Each monomial, as a list of unknowns, with its numerator.
    pub fn terms(&self) -> impl Iterator<Item = (&[usize], i128)> {
        self.terms.iter().map(|(monomial, &numerator)| (&monomial[..], numerator))
    }

    /// The common denominator. `None` after an overflow.
    pub fn denominator(&self) -> Option<i128> {
        (self.denominator > 0).then_some(self.denominator)
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Self {
        let terms = [(self, other), (other, self)].into_iter().flat_map(|(own, other)| {
            own.terms().map(|(monomial, it)| (monomial.to_vec(), it.checked_mul(other.denominator)))
        });
        Self::of(terms, self.denominator.checked_mul(other.denominator))
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::constant(-1)))
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let terms = self.terms().flat_map(|(left, a)| {
            other.terms().map(move |(right, b)| {
                let mut monomial = [left, right].concat();
                monomial.sort_unstable();
                (monomial, a.checked_mul(b))
            })
        });
        Self::of(terms, self.denominator.checked_mul(other.denominator))
    }

    /// The quotient by a positive number.
    pub fn divided_by(&self, divisor: i128) -> Self {
        let terms = self.terms().map(|(monomial, it)| (monomial.to_vec(), Some(it)));
        Self::of(terms, self.denominator.checked_mul(divisor))
    }

    /// With `values[i]` put in for unknown i. An unknown without a value counts as an overflow.
    pub fn substituted(&self, values: &[Self]) -> Self {
        let products = self.terms().map(|(monomial, numerator)| {
            monomial.iter().fold(Self::constant(numerator), |product, &unknown| {
                values.get(unknown).map_or(Self::OVERFLOW, |value| product.times(value))
            })
        });
        products.fold(Self::constant(0), |sum, it| sum.plus(&it)).divided_by(self.denominator)
    }

    /// A polynomial that is at least 0 just where this one is not.
    ///
    /// With whole coefficients and whole unknowns, `p < 0` means `p <= -1`.
    pub(super) fn negation(&self) -> Self {
        let whole = self.times(&Self::constant(self.denominator));
        Self::constant(-1).minus(&whole)
    }

    pub(super) fn is_zero(&self) -> bool {
        *self == Self::constant(0)
    }
}

/// The greatest common divisor. That of only zeros is 0.
pub(super) fn gcd(numbers: impl Iterator<Item = i128>) -> Option<i128> {
    let divisor = numbers.map(i128::unsigned_abs).fold(0, |mut a, mut b| {
        while let Some(rest) = u128::checked_rem(a, b) {
            (a, b) = (b, rest);
        }
        a
    });
    divisor.try_into().ok()
}

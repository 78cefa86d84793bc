//! Finds a polynomial that takes given values, by Gaussian elimination on whole numbers.

use cn_kernel::proof::{Polynomial, Value};

use crate::meter::{Budgeted, Meter};

/// The arguments, and the value there.
pub(super) type Point = (Vec<i128>, i128);

/// More monomials than this would fit almost anything.
const MOST_MONOMIALS: usize = 60;

/// The simplest value that fits: linear, linear in two cases, of degree 2, or of degree 3.
pub(super) fn fit_value(
    points: &[Point],
    arity: usize,
    meter: &mut Meter,
) -> Budgeted<Option<Value>> {
    if let Some(linear) = fit(points, arity, 1, meter)? {
        return Ok(Some(Value::Always(linear)));
    }
    let unknowns = || (0..arity).map(Polynomial::unknown);
    let is_zero = unknowns().map(|a| Polynomial::constant(0).minus(&a));
    let is_at_least = unknowns().flat_map(|a| unknowns().map(move |b| a.minus(&b)));
    for guard in is_at_least.filter(|it| it.terms().count() == 2).chain(is_zero) {
        let (inside, outside): (Vec<Point>, Vec<Point>) =
            points.iter().cloned().partition(|it| holds_at(&guard, &it.0));
        if let Some(then) = fit(&inside, arity, 1, meter)?
            && let Some(otherwise) = fit(&outside, arity, 1, meter)?
        {
            return Ok(Some(Value::Split([guard, then, otherwise])));
        }
    }
    for degree in [2, 3] {
        if let Some(polynomial) = fit(points, arity, degree, meter)? {
            return Ok(Some(Value::Always(polynomial)));
        }
    }
    Ok(None)
}

/// Whether a polynomial with small coefficients is at least 0 for these small values.
pub(super) fn holds_at(polynomial: &Polynomial, values: &[i128]) -> bool {
    polynomial.terms().map(|(monomial, factor)| factor * product_at(monomial, values)).sum::<i128>()
        >= 0
}

fn product_at(monomial: &[usize], values: &[i128]) -> i128 {
    monomial.iter().map(|&unknown| values[unknown]).product()
}

/// Those of lower degree come first, and are preferred where the points leave a choice.
fn monomials(arity: usize, degree: usize) -> Vec<Vec<usize>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while next < all.len() && all[next].len() < degree && all.len() <= MOST_MONOMIALS {
        let shorter: Vec<usize> = all[next].clone();
        let last = shorter.last().copied().unwrap_or(0);
        all.extend((last..arity).map(|unknown| [&shorter[..], &[unknown]].concat()));
        next += 1;
    }
    all
}

fn fit(
    points: &[Point],
    arity: usize,
    degree: usize,
    meter: &mut Meter,
) -> Budgeted<Option<Polynomial>> {
    let monomials = monomials(arity, degree);
    if monomials.len() > MOST_MONOMIALS {
        return Ok(None);
    }
    // Each row has a column of its own, in which all other rows have 0.
    let mut solved: Vec<(usize, Vec<i128>)> = Vec::new();
    for (arguments, value) in points {
        meter.spend(monomials.len() * (1 + solved.len() / 2))?;
        let row = monomials.iter().map(|it| product_at(it, arguments)).chain([*value]).collect();
        let Some(row) =
            solved.iter().try_fold(row, |row, (column, other)| cleared(row, other, *column))
        else {
            return Ok(None);
        };
        let Some(column) = row.iter().position(|&it| it != 0) else { continue };
        let others =
            solved.into_iter().map(|(own, other)| Some((own, cleared(other, &row, column)?)));
        let Some(others) = others.collect::<Option<_>>().filter(|_| column < monomials.len())
        else {
            return Ok(None);
        };
        solved = others;
        solved.push((column, row));
    }
    let terms = solved.iter().map(|(column, row)| {
        let coefficient = Polynomial::constant(row[monomials.len()] * row[*column].signum());
        let unknowns = monomials[*column].iter().map(|&it| Polynomial::unknown(it));
        unknowns.fold(coefficient.divided_by(row[*column].abs()), |product, it| product.times(&it))
    });
    Ok(Some(terms.fold(Polynomial::constant(0), |sum, term| sum.plus(&term))))
}

/// `row`, less as much of `other` as leaves 0 in `column`. `None` on an overflow.
fn cleared(mut row: Vec<i128>, other: &[i128], column: usize) -> Option<Vec<i128>> {
    let times = row[column];
    if times == 0 {
        return Some(row);
    }
    let mut common = 0i128;
    for (own, theirs) in row.iter_mut().zip(other) {
        *own = own.checked_mul(other[column])?.checked_sub(theirs.checked_mul(times)?)?;
        let mut rest = own.checked_abs()?;
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
    }
    row.iter_mut().for_each(|it| *it /= common.max(1));
    Some(row)
}

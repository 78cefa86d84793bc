//! Fourier–Motzkin elimination. Each monomial counts as a separate unknown, whole and at least 0.
//!
//! From `x - y >= 0` and `y - x - 1 >= 0`, eliminating `x` leaves `-1 >= 0`. So the two contradict
//! each other. If the elimination overflows or grows too large, nothing is shown.

use std::collections::{BTreeMap, BTreeSet};

use super::polynomial::{Polynomial, gcd};
use super::{Checked, Fuel, Obstacle, require};

const MOST_ROWS: usize = 2000;

/// Says that the constant, plus the sum of each coefficient times its unknown, is at least 0.
type Row = (Vec<i128>, i128);

/// Whether `goal >= 0` wherever all hypotheses are at least 0.
pub(super) fn follows(hypotheses: &[Polynomial], goal: &Polynomial, fuel: Fuel) -> Checked<bool> {
    let is_evident = goal.denominator().is_some() && goal.terms().all(|term| term.1 > 0);
    Ok(is_evident || contradict(&[hypotheses, &[goal.negation()]].concat(), fuel)?)
}

/// Whether the hypotheses cannot all be at least 0.
pub(super) fn contradict(hypotheses: &[Polynomial], fuel: Fuel) -> Checked<bool> {
    let monomials = hypotheses.iter().flat_map(Polynomial::terms).map(|term| term.0);
    let unknowns: BTreeSet<&[usize]> = monomials.filter(|it| !it.is_empty()).collect();
    let rows = hypotheses.iter().map(|hypothesis| {
        let terms: BTreeMap<&[usize], i128> = hypothesis.terms().collect();
        let coefficient = |monomial: &[usize]| terms.get(monomial).copied().unwrap_or(0);
        (unknowns.iter().map(|it| coefficient(it)).collect(), coefficient(&[]))
    });
    require(fuel(hypotheses.len().saturating_mul(unknowns.len())), || Obstacle::OutOfFuel)?;
    let mut rows: Vec<Row> = rows.collect();
    loop {
        require(fuel(rows.len().saturating_mul(unknowns.len().max(1))), || Obstacle::OutOfFuel)?;
        rows = tightened(rows);
        // Unknowns are at least 0, so a negative constant needs a positive coefficient.
        if rows.iter().any(|(all, constant)| *constant < 0 && all.iter().all(|&it| it <= 0)) {
            return Ok(true);
        }
        let new_rows = |unknown: usize| {
            let [lower, upper] =
                [1, -1].map(|sign| rows.iter().filter(|it| it.0[unknown].signum() == sign).count());
            (lower > 0 || upper > 0).then(|| lower.saturating_mul(upper))
        };
        let cheapest = (0..unknowns.len()).filter_map(|it| Some((new_rows(it)?, it))).min();
        match cheapest {
            Some((count, unknown)) if count <= MOST_ROWS => rows = eliminated(&rows, unknown),
            _ => return Ok(false),
        }
    }
}

/// Divides each row by what its coefficients have in common, which may round its constant down.
/// Leaves out rows that always hold, and those that another implies by its constant.
fn tightened(rows: Vec<Row>) -> Vec<Row> {
    let divided = |(coefficients, constant): Row| {
        let common = gcd(coefficients.iter().copied())?.max(1);
        let coefficients: Option<Vec<_>> =
            coefficients.iter().map(|it| it.checked_div(common)).collect();
        Some((coefficients?, constant.checked_div_euclid(common)?))
    };
    let mut least = BTreeMap::<Vec<i128>, i128>::new();
    for (coefficients, constant) in rows.into_iter().filter_map(divided) {
        if constant < 0 || coefficients.iter().any(|&it| it < 0) {
            let known = least.entry(coefficients).or_insert(constant);
            *known = constant.min(*known);
        }
    }
    least.into_iter().collect()
}

/// What the rows imply without the unknown: each upper bound on it is at least 0, and at least each
/// lower bound. A row that overflows is left out.
fn eliminated(rows: &[Row], unknown: usize) -> Vec<Row> {
    let mut implied = Vec::new();
    for upper in rows.iter().filter(|row| row.0[unknown] <= 0) {
        let mut at_zero = upper.clone();
        at_zero.0[unknown] = 0;
        implied.push(at_zero);
        let lowers = rows.iter().filter(|row| row.0[unknown] > 0 && upper.0[unknown] < 0);
        implied.extend(lowers.filter_map(|lower| {
            let (a, b) = (lower.0[unknown], upper.0[unknown].checked_neg()?);
            let combine = |of_upper: &i128, of_lower: &i128| {
                of_upper.checked_mul(a)?.checked_add(of_lower.checked_mul(b)?)
            };
            let coefficients = upper.0.iter().zip(&lower.0).map(|(u, l)| combine(u, l));
            Some((coefficients.collect::<Option<_>>()?, combine(&upper.1, &lower.1)?))
        }));
    }
    implied
}

//! Works out comparisons of plain values, and finds the arguments that meet a claim's
//! preconditions.

use cn_syntax::{Factor, Item, Name, ValueComparison};

use super::arguments::Ground;
use crate::budget::Interrupted;
use crate::meter::Meter;
use crate::syntax::variable;

/// Both sides of a comparison, and whether it holds.
pub(crate) struct Compared {
    pub sides: [u128; 2],
    pub holds: bool,
}

/// `plain_values` are those of its terms, from the left. `None` if a number overflows.
pub(super) fn compare(
    comparison: &ValueComparison,
    mut plain_values: impl Iterator<Item = u64>,
) -> Option<Compared> {
    let mut product = |factors: &[Factor]| {
        let (mut product, mut has_zero) = (Some(1u128), false);
        for factor in factors {
            let value = match factor {
                Factor::Integer(value) => *value,
                Factor::PlainValue(_) => plain_values.next()?,
            };
            has_zero |= value == 0;
            product = product.and_then(|it| it.checked_mul(value.into()));
        }
        if has_zero { Some(0) } else { product }
    };
    let mut sum = |products: &[Vec<Factor>]| {
        products.iter().try_fold(0u128, |sum, factors| sum.checked_add(product(factors)?))
    };
    let [left, right] = [sum(&comparison.left)?, sum(&comparison.right)?];
    let holds = if comparison.equal { left == right } else { left <= right };
    Some(Compared { sides: [left, right], holds })
}

/// Each comparison after a claim's `if`, with the index of the argument in each of its bars.
pub(crate) struct Preconditions<'a>(Vec<(&'a ValueComparison, Vec<usize>)>);

/// Why the arguments that meet the preconditions could not be counted.
pub(crate) enum Uncounted {
    Overflow,
    Interrupted(Interrupted),
}

impl<'a> Preconditions<'a> {
    /// `variables` are the claim's, sorted. The checks have made sure that each bar holds one.
    pub(crate) fn of(item: &'a Item, variables: &[Name]) -> Self {
        let index = |term| variables.binary_search(&variable(item.node(term))?).ok();
        let with_indices = |it: &'a ValueComparison| (it, it.terms().filter_map(index).collect());
        Self(item.preconditions().iter().map(with_indices).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `None` if a number overflows.
    pub(super) fn admit(&self, arguments: &[Ground]) -> Option<bool> {
        for (comparison, indices) in &self.0 {
            if !compare(comparison, indices.iter().map(|&it| arguments[it].plain_value()))?.holds {
                return Some(false);
            }
        }
        Some(true)
    }

    pub(super) fn count_admitted(
        &self,
        all: impl Iterator<Item = Vec<Ground>>,
        meter: &mut Meter,
    ) -> Result<u64, Uncounted> {
        let sums = self.0.iter().flat_map(|(it, _)| [&it.left, &it.right]);
        let factors: usize = sums.flatten().map(Vec::len).sum();
        let mut admitted = 0;
        for arguments in all {
            meter.spend(4 + factors).map_err(Uncounted::Interrupted)?;
            admitted += u64::from(self.admit(&arguments).ok_or(Uncounted::Overflow)?);
        }
        Ok(admitted)
    }
}

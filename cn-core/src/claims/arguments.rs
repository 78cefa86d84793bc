//! The ground arguments of a claim, the smallest first.

use cn_syntax::{Name, Shape, Upto};

use crate::number::{Number, Value};

/// The constructors of one ground number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground {
    length: u32,
    /// A bit for each constructor, the top one highest. It is set for an `ann`.
    anns: u32,
}

impl Ground {
    fn letters(self) -> String {
        (0..self.length)
            .rev()
            .map(|bit| if self.anns >> bit & 1 == 1 { 'a' } else { 's' })
            .collect()
    }

    pub(crate) fn value(self, name: Name) -> Value {
        Value::Number(match self.anns {
            0 => Number::ground(name, Shape::Sucs(self.length)),
            _ => Number::ground_of_letters(name, &self.letters()),
        })
    }

    pub(super) fn plain_value(self) -> u64 {
        (self.length - self.anns.count_ones()).into()
    }

    /// How many numbers have as many sucs and anns as this one, if it is the first of them.
    /// Otherwise 0.
    pub(super) fn size_of_kind(self) -> u64 {
        let (length, anns) = (u64::from(self.length), u64::from(self.anns.count_ones()));
        let has_sucs_on_top = self.anns.trailing_ones() == self.anns.count_ones();
        let orders = (0..anns).fold(1, |orders, placed| orders * (length - placed) / (placed + 1));
        if has_sucs_on_top { orders } else { 0 }
    }

    /// As it is written, such as `x[2]` or `x[sa]`.
    pub(crate) fn source(self, name: Name) -> String {
        match self.anns {
            0 => format!("{name}[{}]", self.length),
            _ => format!("{name}[{}]", self.letters()),
        }
    }
}

/// How many arguments there are, unless that is more than a `u64` holds.
pub(super) fn count_arguments(variables: usize, upto: Upto) -> Option<u64> {
    if variables == 0 {
        return Some(1);
    }
    let lengths = upto.constructors.checked_add(1)?;
    let each =
        if upto.sucs_only { lengths } else { 2u64.checked_pow(lengths.try_into().ok()?)? - 1 };
    each.checked_pow(variables.try_into().ok()?)
}

/// By the total number of constructors, then by the lengths from the left, then sucs before anns.
///
/// The caller must keep to `limits::ARGUMENTS`. With anns, that keeps every total below 32.
pub(super) fn all_arguments(
    variables: usize,
    upto: Upto,
) -> impl Iterator<Item = Vec<Ground>> + Clone + Send {
    let most = upto.constructors as u32;
    let lengths =
        std::iter::successors(Some(vec![0; variables]), move |lengths| next_lengths(lengths, most));
    lengths.flat_map(move |lengths| {
        let choices = if upto.sucs_only { 1 } else { 1u32 << lengths.iter().sum::<u32>() };
        (0..choices).map(move |mut bits| {
            let mut grounds: Vec<Ground> =
                lengths.iter().map(|&length| Ground { length, anns: 0 }).collect();
            if !upto.sucs_only {
                for ground in grounds.iter_mut().rev() {
                    ground.anns = bits & ((1 << ground.length) - 1);
                    bits >>= ground.length;
                }
            }
            grounds
        })
    })
}

fn next_lengths(lengths: &[u32], most: u32) -> Option<Vec<u32>> {
    let mut next = lengths.to_vec();
    let mut to_the_right = 0;
    let grows = (0..lengths.len()).rev().find(|&index| {
        let can_grow = to_the_right > 0 && lengths[index] < most;
        to_the_right += if can_grow { 0 } else { lengths[index] };
        can_grow
    });
    // One length grows at the cost of those to its right, or else the total does.
    let (from, mut left) = match grows {
        Some(index) => {
            next[index] += 1;
            (index + 1, to_the_right - 1)
        }
        None => (0, to_the_right + 1),
    };
    for length in next[from..].iter_mut().rev() {
        *length = left.min(most);
        left -= *length;
    }
    (left == 0).then_some(next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_argument_comes_once_and_smaller_ones_first() {
        for (variables, constructors, sucs_only) in
            [(0, 40, false), (1, 3, false), (3, 2, false), (3, 4, true), (2, 0, false)]
        {
            let upto = Upto { constructors, sucs_only };
            let all: Vec<Vec<Ground>> = all_arguments(variables, upto).collect();
            let written = all.iter().map(|it| {
                it.iter().map(|ground| ground.source(Name::new("x"))).collect::<String>()
            });
            assert_eq!(
                Some(written.collect::<std::collections::BTreeSet<_>>().len() as u64),
                count_arguments(variables, upto)
            );
            assert_eq!(Some(all.len() as u64), count_arguments(variables, upto));
            assert!(all.is_sorted_by_key(|it| it.iter().map(|ground| ground.length).sum::<u32>()));
        }
    }
}

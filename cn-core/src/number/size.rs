//! How large a number is in print. Shared parts are measured once, so this is quick even if the
//! number is huge.

use std::rc::Rc;

use cn_syntax::deeper;
use rustc_hash::FxHashMap;

use super::pool::Pool;
use super::segments::{Rope, RopeShape, Segment};
use super::{Number, Tail};
use crate::algebra::{Condition, Leaf};

/// Upper bounds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub leaves: u64,
    /// Of all exponents together.
    pub letters: u64,
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |a, b| Self {
            leaves: a.leaves.saturating_add(b.leaves),
            letters: a.letters.saturating_add(b.letters),
        })
    }
}

#[inline(always)]
fn of_condition(condition: &Condition) -> Size {
    let of_leaf = |leaf: Leaf| Size { leaves: 1, letters: leaf.word.length().into() };
    match condition {
        Condition::Leaf(leaf) => of_leaf(*leaf),
        _ => condition.leaves().map(|it| of_leaf(it.leaf)).sum(),
    }
}

/// The sizes of shared ropes.
#[derive(Default)]
struct Known(FxHashMap<*const Rope, Size>);

impl Known {
    fn of_pool(&mut self, pool: &Pool) -> Size {
        pool.top
            .iter()
            .map(of_condition)
            .chain(pool.segments.iter().map(|segment| self.of_segment(segment)))
            .sum()
    }

    fn of_segment(&mut self, segment: &Segment) -> Size {
        let (rope, is_shared) = (Rc::as_ptr(&segment.rope), Rc::strong_count(&segment.rope) > 1);
        let known = is_shared.then(|| self.0.get(&rope).copied()).flatten();
        let size = known.unwrap_or_else(|| match &segment.rope.shape {
            RopeShape::Ground(_) => Size { leaves: segment.length as u64, letters: 0 },
            RopeShape::Members(members) => members.iter().map(of_condition).sum(),
            RopeShape::Join(halves) => {
                deeper(|| halves.iter().map(|half| self.of_segment(half)).sum())
            }
        });
        if is_shared && known.is_none() && !matches!(segment.rope.shape, RopeShape::Ground(_)) {
            self.0.insert(rope, size);
        }
        Size {
            letters: size
                .letters
                .saturating_add(size.leaves.saturating_mul(segment.copy.length().into())),
            ..size
        }
    }
}

impl Number {
    /// Without an open tail.
    pub(crate) fn size(&self) -> Size {
        let mut known = Known::default();
        let pools = [&self.sucs].into_iter().chain(self.anns.as_ref().map(|anns| &anns.pool));
        let zero = if let Tail::Zero(zero) = &self.tail { Some(of_condition(zero)) } else { None };
        pools.map(|pool| known.of_pool(pool)).chain(zero).sum()
    }
}

//! A stack of conditions on which sharing, copying and stacking take constant time.
//!
//! The topmost members are a plain vector. Below them lie *segments* of shared ropes, each with a
//! copy exponent that is applied only when a member is taken off. So `x[1000]^0` is one segment
//! with the exponent `0`, and popping it makes `x.1000^0`.

use super::segments::{RopeShape, Segment, Segments};
use crate::algebra::{Condition, Leaf, Symbol, Word};
use crate::meter;
use crate::meter::Metered;

/// Up to this many members are cheaper to move or clone than to share.
const FEW_TO_CLONE: usize = 3;
const FEW_TO_MOVE: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Pool {
    /// The topmost members, which this pool owns. The last is on top.
    pub(crate) top: Metered<Condition>,
    /// The shared members below them. The last segment is on top, and none is empty.
    pub(crate) segments: Segments,
    in_segments: usize,
}

impl Pool {
    /// `members` has the topmost first.
    pub(crate) fn from_top(mut members: Metered<Condition>) -> Self {
        members.reverse();
        Self { top: members, ..Self::default() }
    }

    pub(crate) fn ground(atom: Symbol, count: u32) -> Self {
        let mut pool = Self::default();
        if count > 0 {
            pool.push_segment(Segment::new(RopeShape::Ground(atom), count as usize));
        }
        pool
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.top.len() + self.in_segments
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, condition: impl Into<Condition>) {
        self.top.push(condition);
    }

    #[inline(always)]
    fn push_segment(&mut self, segment: Segment) {
        self.in_segments += segment.length;
        self.segments.push(segment);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Condition> {
        self.top.pop().or_else(|| self.pop_shared())
    }

    #[cold]
    #[inline(never)]
    fn pop_shared(&mut self) -> Option<Condition> {
        loop {
            let segment = self.segments.last.as_ref()?;
            let member = match &segment.rope.shape {
                RopeShape::Members(members) => members[segment.length - 1].raised(segment.copy),
                RopeShape::Ground(atom) => segment.top_atom(*atom).into(),
                RopeShape::Join(_) => {
                    self.split_top_segment();
                    continue;
                }
            };
            self.shorten_top_segment();
            return Some(member);
        }
    }

    #[inline(always)]
    fn shorten_top_segment(&mut self) {
        self.in_segments -= 1;
        match &mut self.segments.last {
            Some(segment) if segment.length > 1 => segment.length -= 1,
            _ => _ = self.segments.pop(),
        }
    }

    /// Takes the topmost member off, if it is a single leaf and can be had at once.
    #[inline(always)]
    pub(super) fn pop_leaf(&mut self) -> Option<Leaf> {
        if let Some(top) = self.top.last() {
            let Condition::Leaf(leaf) = *top else { return None };
            std::mem::forget(self.top.pop());
            return Some(leaf);
        }
        let segment = self.segments.last.as_ref()?;
        let leaf = match &segment.rope.shape {
            RopeShape::Ground(atom) => segment.top_atom(*atom),
            RopeShape::Members(members) => match members[segment.length - 1] {
                Condition::Leaf(leaf) => leaf.raised(segment.copy),
                Condition::Compound(_) => return None,
            },
            RopeShape::Join(_) => return None,
        };
        self.shorten_top_segment();
        Some(leaf)
    }

    #[inline(never)]
    fn split_top_segment(&mut self) {
        meter::work(2);
        let Some(segment) = self.segments.pop() else { return };
        if let RopeShape::Join(halves) = &segment.rope.shape {
            let halves = halves
                .iter()
                .map(|half| Segment { copy: half.copy.then(segment.copy), ..half.clone() });
            halves.for_each(|half| self.segments.push(half));
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.top.truncate(0);
        self.segments = Segments::default();
        self.in_segments = 0;
    }

    /// Throws the topmost `count` members away, without working out their exponents.
    #[inline]
    pub(super) fn skip(&mut self, count: usize) {
        let in_top = count.min(self.top.len());
        self.top.truncate(self.top.len() - in_top);
        let mut left = count - in_top;
        while left > 0
            && let Some(segment) = &mut self.segments.last
        {
            let skipped = left.min(segment.length);
            if skipped == segment.length {
                self.segments.pop();
            } else if matches!(segment.rope.shape, RopeShape::Join(_)) {
                self.split_top_segment();
                continue;
            } else {
                segment.length -= skipped;
            }
            (left, self.in_segments) = (left - skipped, self.in_segments - skipped);
        }
    }

    /// Takes the topmost `count` members off, the top one first.
    pub(super) fn pop_many(&mut self, count: usize) -> Vec<Condition> {
        meter::work(count.min(self.len()));
        let mut members = Vec::with_capacity(count.min(self.len()));
        members.extend(std::iter::from_fn(|| self.pop()).take(count));
        members
    }

    /// The member `index` places below the top.
    pub(super) fn member_mut(&mut self, index: usize) -> &mut Condition {
        if index >= self.top.len() {
            let mut members = self.pop_many(usize::MAX);
            members.reverse();
            self.top = members.into();
        }
        let last = self.top.len() - 1;
        &mut self.top[last - index]
    }

    pub(super) fn push_all(&mut self, mut upper: Self) {
        if self.len() == 0 {
            *self = upper;
        } else if upper.top.len() <= FEW_TO_MOVE && upper.in_segments <= FEW_TO_CLONE {
            let below = self.top.len();
            while let Some(member) = upper.pop_shared() {
                self.top.push(member);
            }
            self.top[below..].reverse();
            self.top.append(&mut upper.top);
        } else {
            self.freeze_top();
            upper.join_segments();
            upper.segments.drain().for_each(|segment| self.push_segment(segment));
            self.top = std::mem::take(&mut upper.top);
        }
    }

    #[cold]
    #[inline(never)]
    fn freeze_top(&mut self) {
        if !self.top.is_empty() {
            let length = self.top.len();
            let members = RopeShape::Members(std::mem::take(&mut self.top));
            self.push_segment(Segment::new(members, length));
        }
    }

    #[cold]
    #[inline(never)]
    fn join_segments(&mut self) {
        if self.segments.are_several() {
            let joined = self.segments.drain().reduce(|lower, upper| {
                let length = lower.length + upper.length;
                Segment::new(RopeShape::Join([lower, upper]), length)
            });
            self.segments.last = joined;
        }
    }

    /// Makes `clone` take constant time.
    #[inline(always)]
    pub(super) fn prepare_to_share(&mut self) {
        if self.top.len() > FEW_TO_CLONE {
            self.freeze_top();
        }
        if self.segments.are_several() {
            self.join_segments();
        }
    }

    /// Makes `empty` a clone of this pool, under an exponent. That is quicker than moving a new
    /// clone into its place.
    #[inline(always)]
    pub(super) fn copy_into(&mut self, empty: &mut Self, exponent: Word) {
        self.prepare_to_share();
        for member in self.top.iter() {
            match member {
                Condition::Leaf(leaf) => empty.top.push(leaf.raised(exponent)),
                compound => empty.top.push(compound.raised(exponent)),
            }
        }
        if let Some(only) = &self.segments.last {
            empty.push_segment(Segment { copy: only.copy.then(exponent), ..only.clone() });
        }
    }

    #[inline(always)]
    pub(crate) fn copy(&mut self, exponent: Word) {
        self.prepare_to_share();
        for member in self.top.iter_mut() {
            member.raise(exponent);
        }
        if let Some(only) = &mut self.segments.last {
            only.copy = only.copy.then(exponent);
        }
    }
}

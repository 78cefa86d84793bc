//! A stack of conditions on which sharing, copying and stacking take constant time.
//!
//! The topmost members are a plain vector. Below them lie *segments* of shared ropes, each with a
//! copy exponent that is applied only when a member is taken off. So `x[1000]^0` is one segment
//! with the exponent `0`, and popping it makes `x.1000^0`.

use std::rc::Rc;

use cn_syntax::deeper;
use smallvec::SmallVec;

use crate::algebra::{Condition, Leaf, Symbol, Word};
use crate::meter;
use crate::meter::{Charge, Metered};

/// Up to this many members are cheaper to move or clone than to share.
const FEW_TO_CLONE: usize = 3;
const FEW_TO_MOVE: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Pool {
    /// The topmost members, which this pool owns. The last is on top.
    pub(crate) top: Metered<Condition>,
    /// The shared members below them. The last segment is on top, and none is empty.
    pub(crate) segments: SmallVec<[Segment; 1]>,
    in_segments: usize,
}

/// The lowest `length` members of a rope, each under the exponent `copy`.
#[derive(Clone)]
pub(crate) struct Segment {
    pub rope: Rc<Rope>,
    pub length: usize,
    pub copy: Word,
}

pub(crate) struct Rope {
    pub shape: RopeShape,
    _charge: Charge<80>,
}

pub(crate) enum RopeShape {
    Members(Metered<Condition>),
    /// The atoms `x.1`, `x.2` and so on.
    Ground(Symbol),
    /// The lower segment and the upper. A segment of a join has all its members.
    Join([Segment; 2]),
}

impl Drop for Rope {
    fn drop(&mut self) {
        if matches!(self.shape, RopeShape::Join(_)) {
            let join = std::mem::replace(&mut self.shape, RopeShape::Members(Metered::default()));
            deeper(|| drop(join));
        }
    }
}

impl Segment {
    fn new(shape: RopeShape, length: usize) -> Self {
        meter::work(4);
        Self {
            rope: Rc::new(Rope { shape, _charge: Charge::default() }),
            length,
            copy: Word::EMPTY,
        }
    }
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

    #[inline]
    pub(crate) fn push(&mut self, condition: Condition) {
        self.top.push(condition);
    }

    #[inline(always)]
    fn push_segment(&mut self, segment: Segment) {
        self.in_segments += segment.length;
        self.segments.push(segment);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Condition> {
        self.pop_with(|member| member)
    }

    #[inline(always)]
    pub(super) fn pop_with<T>(&mut self, take: impl FnOnce(Condition) -> T) -> Option<T> {
        if self.top.is_empty() { self.pop_shared(take) } else { self.top.pop().map(take) }
    }

    #[inline(always)]
    fn pop_shared<T>(&mut self, take: impl FnOnce(Condition) -> T) -> Option<T> {
        loop {
            let segment = self.segments.last_mut()?;
            let taken = match &segment.rope.shape {
                RopeShape::Members(members) => {
                    take(members[segment.length - 1].raised(segment.copy))
                }
                RopeShape::Ground(atom) => take(Condition::Leaf(Leaf {
                    symbol: atom.with_index(segment.length as u32),
                    word: segment.copy,
                })),
                RopeShape::Join(_) => {
                    self.split_top_segment();
                    continue;
                }
            };
            segment.length -= 1;
            self.in_segments -= 1;
            if segment.length == 0 {
                self.segments.pop();
            }
            return Some(taken);
        }
    }

    #[inline(never)]
    fn split_top_segment(&mut self) {
        meter::work(2);
        let Some(segment) = self.segments.pop() else { return };
        if let RopeShape::Join(halves) = &segment.rope.shape {
            let halves = halves
                .iter()
                .map(|half| Segment { copy: half.copy.then(segment.copy), ..half.clone() });
            self.segments.extend(halves);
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
            while upper.pop_shared(|member| self.top.push(member)).is_some() {}
            self.top[below..].reverse();
            self.top.append(&mut upper.top);
        } else {
            self.freeze_top();
            upper.join_segments();
            upper.segments.drain(..).for_each(|segment| self.push_segment(segment));
            self.top = std::mem::take(&mut upper.top);
        }
    }

    fn freeze_top(&mut self) {
        if !self.top.is_empty() {
            let length = self.top.len();
            let members = RopeShape::Members(std::mem::take(&mut self.top));
            self.push_segment(Segment::new(members, length));
        }
    }

    fn join_segments(&mut self) {
        if self.segments.len() > 1 {
            let joined = self.segments.drain(..).reduce(|lower, upper| {
                let length = lower.length + upper.length;
                Segment::new(RopeShape::Join([lower, upper]), length)
            });
            self.segments = joined.into_iter().collect();
        }
    }

    /// Makes `clone` take constant time.
    #[inline(always)]
    pub(super) fn prepare_to_share(&mut self) {
        if self.top.len() > FEW_TO_CLONE {
            self.freeze_top();
        }
        if self.segments.len() > 1 {
            self.join_segments();
        }
    }

    /// Makes `empty` a clone of this pool. That is quicker than moving a new clone into its place.
    #[inline(always)]
    pub(super) fn share_with(&mut self, empty: &mut Self) {
        self.prepare_to_share();
        self.top.iter().for_each(|member| empty.top.push(member.clone()));
        if let Some(only) = self.segments.first() {
            empty.push_segment(only.clone());
        }
    }

    #[inline(always)]
    pub(crate) fn copy(&mut self, exponent: Word) {
        self.prepare_to_share();
        for member in self.top.iter_mut() {
            member.raise(exponent);
        }
        for segment in &mut self.segments {
            segment.copy = segment.copy.then(exponent);
        }
    }
}

//! The shared part of a pool: segments of ropes.

use std::rc::Rc;

use cn_syntax::deeper;

use crate::algebra::{Condition, Leaf, Symbol, Word};
use crate::meter::{self, Charge, Metered};

/// A stack of segments. Nearly always it has at most one, which then takes no allocation and no
/// search.
#[derive(Clone, Default)]
pub(crate) struct Segments {
    pub(super) last: Option<Segment>,
    /// `None` in place of an empty vector.
    #[expect(clippy::box_collection, reason = "it keeps a number small")]
    lower: Option<Box<Vec<Segment>>>,
}

impl Segments {
    #[inline(always)]
    pub(super) fn are_several(&self) -> bool {
        self.lower.is_some()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, segment: Segment) {
        if let Some(below) = self.last.replace(segment) {
            self.push_lower(below);
        }
    }

    #[cold]
    fn push_lower(&mut self, segment: Segment) {
        self.lower.get_or_insert_default().push(segment);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Segment> {
        let below = if self.are_several() { self.pop_lower() } else { None };
        std::mem::replace(&mut self.last, below)
    }

    #[cold]
    fn pop_lower(&mut self) -> Option<Segment> {
        let segment = self.lower.as_mut()?.pop();
        self.lower.take_if(|lower| lower.is_empty());
        segment
    }

    /// From the lowest on.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Segment> {
        self.lower.iter().flat_map(|lower| lower.iter()).chain(&self.last)
    }

    /// Takes them all out, from the lowest on.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = Segment> + use<> {
        self.lower.take().into_iter().flat_map(|lower| *lower).chain(self.last.take())
    }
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
    #[inline(always)]
    pub(super) fn top_atom(&self, atom: Symbol) -> Leaf {
        Leaf { symbol: atom.with_index(self.length as u32), word: self.copy }
    }

    pub(super) fn new(shape: RopeShape, length: usize) -> Self {
        meter::work(4);
        Self {
            rope: Rc::new(Rope { shape, _charge: Charge::default() }),
            length,
            copy: Word::EMPTY,
        }
    }
}

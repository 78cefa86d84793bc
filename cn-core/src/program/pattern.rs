//! What a left side asks of one argument.
//!
//! The exchange laws reorder constructors freely, so only their numbers matter:
//! `(X suc)(Y, Z ann)x` matches every number with at least one suc and one ann, and `(X suc) Y 0`
//! those with exactly one suc and no ann.

use cn_syntax::{Node, NodeKind};

use crate::number::{Number, Tail};
use crate::syntax::spine;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstructorKind {
    Suc,
    Ann,
    Zero,
}

/// The numbers of sucs and of anns.
pub(crate) type Counts = (usize, usize);

/// Matches exactly these constructors if it ends in a zero, and at least these if not.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pattern {
    pub sucs: usize,
    pub anns: usize,
    pub ends_in_zero: bool,
}

impl Pattern {
    pub(crate) fn of(pattern: Node) -> Self {
        let spine = spine(pattern);
        let is_suc = |node: &&Node| matches!(node.kind(), NodeKind::Suc { .. });
        let sucs = spine.constructors.iter().filter(is_suc).count();
        Self {
            sucs,
            anns: spine.constructors.len() - sucs,
            ends_in_zero: spine.bottom.kind() == NodeKind::Zero,
        }
    }

    /// Whether it matches a constructor number with these counts.
    pub(crate) fn fits_counts(self, (sucs, anns): Counts) -> bool {
        if self.ends_in_zero {
            (sucs, anns) == (self.sucs, self.anns)
        } else {
            sucs >= self.sucs && anns >= self.anns
        }
    }

    /// Whether some number matches both patterns.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        let least = (self.sucs.max(other.sucs), self.anns.max(other.anns));
        self.fits_counts(least) && other.fits_counts(least)
    }

    #[inline]
    pub(crate) fn fits(&self, number: &Number) -> bool {
        if self.ends_in_zero {
            self.may_fit(number) && number.ann_count() == self.anns
        } else {
            number.suc_count() >= self.sucs && (self.anns == 0 || number.ann_count() >= self.anns)
        }
    }

    /// Whether it fits, or would if the anns that are too many dropped out as inverse pairs.
    #[inline]
    pub(crate) fn may_fit(&self, number: &Number) -> bool {
        let sucs = number.suc_count();
        let ends_right =
            !self.ends_in_zero || (sucs == self.sucs && matches!(number.tail, Tail::Zero(_)));
        ends_right && sucs >= self.sucs && number.ann_count() >= self.anns
    }
}

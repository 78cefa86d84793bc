use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use cn_syntax::{Name, Sign};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::normal_form::simplify;
use super::packing::Packing;
use super::symbol::Symbol;
use super::word::Word;
use crate::meter;

/// The paper's elementary condition: a symbol under an exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Leaf {
    pub symbol: Symbol,
    pub word: Word,
}

/// A leaf and the number of brackets around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DeepLeaf {
    pub depth: u32,
    pub leaf: Leaf,
}

/// A condition without its outer brackets, as a constructor holds it: the least depth is 0.
///
/// Leaves are a multiset, so that a clash of copies stays visible until the result is checked.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    Leaf(Leaf),
    /// No leaf, which is `I`, or several.
    Compound(Rc<Compound>),
}

pub(crate) struct Compound {
    /// Sorted.
    leaves: SmallVec<[DeepLeaf; 2]>,
    hash: u64,
}

impl Drop for Compound {
    fn drop(&mut self) {
        meter::release(self.bytes());
    }
}

impl PartialEq for Compound {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && *self.leaves == *other.leaves
    }
}

impl Eq for Compound {}

impl Hash for Compound {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

/// A condition with its outer brackets.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Placed {
    pub condition: Condition,
    pub depth: u32,
}

impl Leaf {
    pub(crate) fn bare(symbol: Symbol) -> Self {
        Self { symbol, word: Word::EMPTY }
    }

    #[inline(always)]
    pub(crate) fn raised(self, exponent: Word) -> Self {
        Self { word: self.word.then(exponent), ..self }
    }
}

impl Placed {
    /// The condition of these leaves, as they are.
    pub(crate) fn of(leaves: &mut [DeepLeaf]) -> Self {
        if let [only] = leaves {
            return Self { condition: Condition::Leaf(only.leaf), depth: only.depth };
        }
        meter::work(4 + 2 * leaves.len());
        leaves.sort();
        let depth = leaves.first().map_or(0, |first| first.depth);
        let shifted = leaves.iter().map(|leaf| DeepLeaf { depth: leaf.depth - depth, ..*leaf });
        let mut leaves = SmallVec::<[DeepLeaf; 2]>::new();
        leaves.reserve_exact(shifted.len());
        leaves.extend(shifted);
        let hash = FxBuildHasher.hash_one(&leaves);
        let compound = Compound { leaves, hash };
        meter::allocate(compound.bytes());
        Self { condition: Condition::Compound(Rc::new(compound)), depth }
    }

    /// The number of factors when the leaves are packed into as few brackets as `limit` allows.
    pub(crate) fn size(&self, limit: u32) -> usize {
        Packing::of(&self.condition, limit).size_under(self.depth)
    }
}

impl From<Leaf> for Condition {
    #[inline(always)]
    fn from(leaf: Leaf) -> Self {
        Self::Leaf(leaf)
    }
}

impl From<Leaf> for Placed {
    #[inline(always)]
    fn from(leaf: Leaf) -> Self {
        Self { condition: leaf.into(), depth: 0 }
    }
}

impl From<Condition> for Placed {
    #[inline]
    fn from(condition: Condition) -> Self {
        Self { condition, depth: 0 }
    }
}

impl Condition {
    /// Fills a place that is written before it is read.
    pub(crate) const UNUSED: Self = Self::Leaf(Leaf { symbol: Symbol::UNUSED, word: Word::EMPTY });

    #[inline]
    pub(crate) fn leaves(&self) -> impl Iterator<Item = DeepLeaf> + '_ {
        let (only, several) = match self {
            Self::Leaf(leaf) => (Some(DeepLeaf { depth: 0, leaf: *leaf }), &[][..]),
            Self::Compound(compound) => (None, &*compound.leaves),
        };
        only.into_iter().chain(several.iter().copied())
    }

    pub(crate) fn leaf_count(&self) -> usize {
        match self {
            Self::Leaf(_) => 1,
            Self::Compound(compound) => compound.leaves.len(),
        }
    }

    pub(crate) fn is_neutral(&self) -> bool {
        self.leaf_count() == 0
    }

    /// The leaves by depth, name, number and exponent. They are printed in this order, and a
    /// bracket pattern takes them in it.
    pub(crate) fn leaves_in_natural_order(&self) -> SmallVec<[DeepLeaf; 4]> {
        self.leaves_in_natural_order_under(&[])
    }

    /// The order that they will have with these further letters. In a clash it can differ.
    pub(crate) fn leaves_in_natural_order_under(&self, letters: &[u8]) -> SmallVec<[DeepLeaf; 4]> {
        let mut leaves: SmallVec<[DeepLeaf; 4]> = self.leaves().collect();
        meter::work(8 * leaves.len());
        leaves.sort_by(|a, b| {
            a.depth.cmp(&b.depth).then_with(|| a.leaf.symbol.natural_order(b.leaf.symbol))
        });
        for copies in
            leaves.chunk_by_mut(|a, b| (a.depth, a.leaf.symbol) == (b.depth, b.leaf.symbol))
        {
            if copies.len() > 1 {
                copies.sort_by_cached_key(|copy| {
                    let mut spelled = copy.leaf.word.spelled();
                    spelled.extend_from_slice(letters);
                    spelled
                });
            }
        }
        leaves
    }

    /// The key by which constructors are sorted for printing: by name, with higher numbers on top.
    pub(crate) fn rank(&self) -> Option<(Name, Reverse<u32>, Option<Sign>)> {
        let outermost = self.leaves().take_while(|leaf| leaf.depth == 0);
        let ranks = outermost.map(|leaf| {
            let (name, number) = leaf.leaf.symbol.spelled();
            let (index, sign) = number.unwrap_or_default();
            (name, Reverse(index), sign)
        });
        ranks.min()
    }

    /// The fixed order of conditions. The results of a search show their constructors in it.
    pub(crate) fn natural_order(&self, other: &Self) -> std::cmp::Ordering {
        let spelled = |condition: &Self| -> Vec<_> {
            let leaves = condition.leaves_in_natural_order().into_iter();
            leaves.map(|it| (it.depth, it.leaf.symbol.spelled(), it.leaf.word.spelled())).collect()
        };
        self.rank().cmp(&other.rank()).then_with(|| spelled(self).cmp(&spelled(other)))
    }

    /// The exponent goes onto every leaf. That never lets two leaves of a normal form simplify.
    #[inline(always)]
    pub(crate) fn raised(&self, exponent: Word) -> Self {
        match self {
            Self::Leaf(leaf) => Self::Leaf(leaf.raised(exponent)),
            Self::Compound(compound) => compound.raised(exponent),
        }
    }

    /// Like [`Condition::raised`], in place.
    #[inline(always)]
    pub(crate) fn raise(&mut self, exponent: Word) {
        match self {
            Self::Leaf(leaf) => *leaf = leaf.raised(exponent),
            Self::Compound(compound) => *self = compound.raised(exponent),
        }
    }

    /// With each leaf changed, and nothing simplified.
    pub(crate) fn mapped(&self, change: impl Fn(Leaf) -> Leaf) -> Self {
        match self {
            Self::Leaf(leaf) => Self::Leaf(change(*leaf)),
            Self::Compound(compound) => compound.mapped(change),
        }
    }

    pub(crate) fn normal_form(&self) -> Placed {
        let mut leaves: Vec<DeepLeaf> = self.leaves().collect();
        if simplify(&mut leaves, 0) { Placed::of(&mut leaves) } else { self.clone().into() }
    }

    /// Whether it is in normal form. Only direct reduction makes conditions that are not.
    pub(crate) fn is_normal(&self) -> bool {
        matches!(self, Self::Leaf(_)) || !simplify(&mut self.leaves().collect(), 0)
    }

    /// Whether this is a product of at most `limit` leaves and no bracket, as most are.
    pub(crate) fn fits_one_bracket(&self, limit: u32) -> bool {
        (2..=limit as usize).contains(&self.leaf_count()) && self.leaves().all(|it| it.depth == 0)
    }

    /// The least number of brackets that make this a limited condition of size 1.
    pub(crate) fn brackets_needed(&self, limit: u32) -> u32 {
        match self {
            Self::Leaf(_) => 0,
            Self::Compound(_) if self.fits_one_bracket(limit) => 1,
            Self::Compound(_) => Packing::of(self, limit).brackets_needed(),
        }
    }
}

impl Compound {
    fn bytes(&self) -> usize {
        48 + size_of_val(self) + if self.leaves.spilled() { size_of_val(&*self.leaves) } else { 0 }
    }

    #[cold]
    #[inline(never)]
    fn raised(self: &Rc<Self>, exponent: Word) -> Condition {
        match exponent.is_empty() {
            true => Condition::Compound(self.clone()),
            false => self.mapped(|leaf| leaf.raised(exponent)),
        }
    }

    #[inline(never)]
    fn mapped(&self, change: impl Fn(Leaf) -> Leaf) -> Condition {
        let changed = self.leaves.iter().map(|it| DeepLeaf { leaf: change(it.leaf), ..*it });
        Placed::of(&mut changed.collect::<SmallVec<[DeepLeaf; 8]>>()).condition
    }
}

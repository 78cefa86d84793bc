//! The paper's normal form: the two copies of a leaf cancel or merge.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::condition::{Condition, DeepLeaf, Leaf};
use super::word::{Letter, Word};
use crate::meter;

/// One use of a law. Two leaves cancel, as in `A^0 A^1- = I` and `A^1 A^0- = I`, or they merge, as
/// in `A^0 A^1 = A` and `A^0- A^1- = A^-`.
#[derive(Clone, Copy)]
pub(crate) struct Simplification {
    pub pair: [DeepLeaf; 2],
    /// `None` if they cancel.
    pub merged: Option<DeepLeaf>,
}

/// Brings `leaves[from..]` into normal form, and says whether a law applied.
pub(super) fn simplify(leaves: &mut Vec<DeepLeaf>, from: usize) -> bool {
    let before = leaves.len();
    simplify_with(leaves, from, |_| {});
    leaves.len() < before
}

pub(crate) fn simplify_with(
    leaves: &mut Vec<DeepLeaf>,
    from: usize,
    mut observe: impl FnMut(Simplification),
) {
    let are_copies =
        |a: &DeepLeaf, b: &DeepLeaf| (a.depth, a.leaf.symbol) == (b.depth, b.leaf.symbol);
    meter::work(2 * (leaves.len() - from));
    leaves[from..].sort();
    if !leaves[from..].chunk_by(are_copies).any(share_a_stem) {
        return;
    }
    meter::work(12 * (leaves.len() - from));
    for copies in leaves.split_off(from).chunk_by(are_copies) {
        if let [only] = copies {
            leaves.push(*only);
            continue;
        }
        let with_word = |word| DeepLeaf { leaf: Leaf { word, ..copies[0].leaf }, ..copies[0] };
        let mut normal = Words::default();
        for copy in copies {
            normal.absorb(copy.leaf.word, |pair, merged| {
                observe(Simplification {
                    pair: pair.map(with_word),
                    merged: merged.map(with_word),
                });
            });
        }
        for (word, count) in normal.0 {
            leaves.extend(std::iter::repeat_n(with_word(word), count));
        }
    }
}

/// No law applies to copies of one leaf unless two of them differ only in their last copy.
fn share_a_stem(copies: &[DeepLeaf]) -> bool {
    if copies.len() < 2 {
        return false;
    }
    meter::work(copies.len());
    let mut stems: SmallVec<[Word; 8]> =
        copies.iter().filter_map(|it| Some(it.leaf.word.last_copy()?.0)).collect();
    stems.sort_unstable();
    stems.windows(2).any(|pair| pair[0] == pair[1])
}

/// The exponents of one symbol at one depth, as a multiset in normal form.
#[derive(Default)]
struct Words(BTreeMap<Word, usize>);

impl Words {
    fn absorb(&mut self, mut word: Word, mut observe: impl FnMut([Word; 2], Option<Word>)) {
        while let Some((stem, other_copy, inverted)) = word.last_copy() {
            let signed =
                |word: Word, inverted| if inverted { word.push(Letter::Inverse) } else { word };
            let sibling = stem.push(other_copy);
            let (opposite, alike) = (signed(sibling, !inverted), signed(sibling, inverted));
            if self.remove(opposite) {
                return observe([opposite, word], None);
            }
            if !self.remove(alike) {
                break;
            }
            let merged = signed(stem, inverted);
            observe([alike, word], Some(merged));
            word = merged;
        }
        *self.0.entry(word).or_default() += 1;
    }

    fn remove(&mut self, word: Word) -> bool {
        let count = self.0.get_mut(&word).filter(|count| **count > 0);
        count.map(|count| *count -= 1).is_some()
    }
}

/// Whether `A B^- = I`.
pub(crate) fn are_inverse(plus: &Condition, minus: &Condition) -> bool {
    if let (Condition::Leaf(plus), Condition::Leaf(minus)) = (plus, minus) {
        return plus.symbol == minus.symbol
            && match (plus.word.last_copy(), minus.word.last_copy()) {
                (Some(a), Some(b)) => a.0 == b.0 && a.1 != b.1 && a.2 == b.2,
                _ => false,
            };
    }
    let inverse = Word::EMPTY.push(Letter::Inverse);
    let inverted = minus.leaves().map(|it| DeepLeaf { leaf: it.leaf.raised(inverse), ..it });
    let mut product: Vec<DeepLeaf> = plus.leaves().chain(inverted).collect();
    simplify(&mut product, 0);
    product.is_empty()
}

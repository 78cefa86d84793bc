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
        let mut words = Words::default();
        copies.iter().for_each(|copy| words.add(copy.leaf.word, 1));
        let mut normal = words.simplified(|pair, merged| {
            observe(Simplification { pair: pair.map(with_word), merged: merged.map(with_word) })
        });
        normal.sort_unstable();
        leaves.extend(normal.into_iter().map(with_word));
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

/// The exponents of one symbol at one depth.
#[derive(Default)]
struct Words {
    /// For each stem u, after its length: how often `u0`, `u1`, `u0-` and `u1-` occur.
    by_stem: BTreeMap<(u32, Word), [usize; 4]>,
    /// Those that no law can change any more.
    done: Vec<Word>,
}

impl Words {
    fn add(&mut self, word: Word, times: usize) {
        match word.last_copy() {
            _ if times == 0 => {}
            Some((stem, other_copy, inverted)) => {
                let ending = usize::from(other_copy == Letter::Zero) + 2 * usize::from(inverted);
                self.by_stem.entry((stem.length(), stem)).or_default()[ending] += times;
            }
            None => self.done.extend(std::iter::repeat_n(word, times)),
        }
    }

    /// With unique exponents the order of the laws does not matter. In a clash it does, so it is
    /// fixed: the longest stems go first, and cancelling before merging.
    fn simplified(mut self, mut observe: impl FnMut([Word; 2], Option<Word>)) -> Vec<Word> {
        while let Some(((_, stem), mut counts)) = self.by_stem.pop_last() {
            let [zero, one] = [Letter::Zero, Letter::One].map(|letter| stem.push(letter));
            let inverse = |word: Word| word.push(Letter::Inverse);
            let words = [zero, one, inverse(zero), inverse(one)];
            let laws =
                [(0, 3, None), (1, 2, None), (0, 1, Some(stem)), (2, 3, Some(inverse(stem)))];
            for (first, second, merged) in laws {
                let times = counts[first].min(counts[second]);
                counts[first] -= times;
                counts[second] -= times;
                (0..times).for_each(|_| observe([words[first], words[second]], merged));
                merged.into_iter().for_each(|word| self.add(word, times));
            }
            for (word, count) in words.into_iter().zip(counts) {
                self.done.extend(std::iter::repeat_n(word, count));
            }
        }
        self.done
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

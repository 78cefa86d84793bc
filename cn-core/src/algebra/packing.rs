//! Packs leaves into brackets, from the deepest level up, at most `limit` items to a bracket.

use smallvec::SmallVec;

use super::condition::Condition;
use crate::meter;

#[derive(Clone, Copy, Default)]
struct Level {
    /// Where this level's leaves start, among leaves sorted by depth.
    first_leaf: usize,
    leaves: usize,
    /// The leaves and then the brackets that hold the next level.
    items: usize,
}

pub(crate) struct Packing {
    levels: SmallVec<[Level; 4]>,
    limit: usize,
}

pub(crate) enum Piece {
    Open,
    Close,
    /// By its place among the leaves sorted by depth.
    Leaf(usize),
}

impl Packing {
    pub(crate) fn of(condition: &Condition, limit: u32) -> Self {
        let limit = limit as usize;
        let mut levels = SmallVec::<[Level; 4]>::new();
        for (index, leaf) in condition.leaves().enumerate() {
            let depth = leaf.depth as usize;
            if levels.len() <= depth {
                levels.resize(depth + 1, Level { first_leaf: index, ..Level::default() });
            }
            levels[depth].leaves += 1;
        }
        meter::work(condition.leaf_count() + levels.len());
        let mut below = 0usize;
        for level in levels.iter_mut().rev() {
            level.items = level.leaves + below.div_ceil(limit);
            below = level.items;
        }
        Self { levels, limit }
    }

    /// The sizes under no outer bracket, one, two and so on.
    fn sizes(&self) -> impl Iterator<Item = usize> {
        let bare = self.levels.first().map_or(0, |level| level.items);
        std::iter::successors(Some(bare), |size| Some(size.div_ceil(self.limit)))
    }

    pub(super) fn size_under(&self, brackets: u32) -> usize {
        self.sizes().take(brackets.min(64) as usize + 1).last().unwrap_or(0)
    }

    pub(crate) fn brackets_needed(&self) -> u32 {
        self.sizes().take_while(|&size| size > 1).count() as u32
    }

    /// The condition as it is written under `brackets` outer brackets.
    pub(crate) fn pieces(mut self, brackets: u32) -> impl Iterator<Item = Piece> {
        let outer: SmallVec<[usize; 4]> = self.sizes().skip(1).take(brackets as usize).collect();
        self.levels
            .insert_many(0, outer.iter().rev().map(|&items| Level { items, ..Level::default() }));
        let mut open = SmallVec::<[std::ops::Range<usize>; 4]>::new();
        open.extend(self.levels.first().map(|level| 0..level.items));
        std::iter::from_fn(move || {
            let depth = open.len().checked_sub(1)?;
            let Some(item) = open[depth].next() else {
                open.pop();
                return (depth > 0).then_some(Piece::Close);
            };
            let level = self.levels[depth];
            if item < level.leaves {
                return Some(Piece::Leaf(level.first_leaf + item));
            }
            let start = (item - level.leaves) * self.limit;
            open.push(start..self.levels[depth + 1].items.min(start + self.limit));
            Some(Piece::Open)
        })
    }
}

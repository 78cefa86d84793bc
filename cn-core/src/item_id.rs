//! Names for items that stay the same while the items around them change.

use std::ops::Deref;

use smallvec::SmallVec;

/// Ids are ordered like their items, with room between them for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ItemId(u64);

impl ItemId {
    /// Ids for all the items of a file.
    pub(crate) fn spread(count: usize) -> impl Iterator<Item = Self> {
        let step = u64::MAX / (count as u64 + 1);
        (1..=count as u64).map(move |place| Self(place * step))
    }

    /// Ids for `count` items between two neighbours, unless the room is used up.
    pub(crate) fn between(
        before: Option<Self>,
        after: Option<Self>,
        count: usize,
    ) -> Option<Vec<Self>> {
        // New items mostly come after the last new ones, so most of the gap is left there.
        const WIDEST_STEP: u64 = 1 << 26;
        let (low, high) = (before.map_or(0, |id| id.0), after.map_or(u64::MAX, |id| id.0));
        let step = ((high - low) / (count as u64 + 1)).min(WIDEST_STEP);
        (step > 0).then(|| (1..=count as u64).map(|place| Self(low + place * step)).collect())
    }
}

/// Items in the order of the text.
#[derive(Clone, Default)]
pub(crate) struct ItemSet(SmallVec<[ItemId; 2]>);

impl ItemSet {
    pub(crate) fn set(&mut self, id: ItemId, is_member: bool) {
        match (self.0.binary_search(&id), is_member) {
            (Err(place), true) => self.0.insert(place, id),
            (Ok(place), false) => _ = self.0.remove(place),
            _ => {}
        }
    }
}

impl Deref for ItemSet {
    type Target = [ItemId];

    fn deref(&self) -> &[ItemId] {
        &self.0
    }
}

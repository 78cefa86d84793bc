//! The interned beginnings of long words.
//!
//! They form a tree: each continues another by one chunk. Most have only one continuation, which is
//! then found without hashing, and tends to lie next to it in memory.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::word::Word;
use crate::meter;

const BYTES_PER_WORD: usize = 32;

struct Entry {
    word: Word,
    length: u32,
    /// The id of the first word that has continued this one, or 0.
    first_continuation: u32,
}

pub(super) struct WordTable {
    /// Ids start at 1.
    entries: Vec<Entry>,
    /// The ids of all words that are no first continuation.
    others: FxHashMap<Word, u32>,
}

impl WordTable {
    pub(super) const fn new() -> Self {
        Self { entries: Vec::new(), others: FxHashMap::with_hasher(FxBuildHasher) }
    }

    /// `word` continues the word with the id `before`, or 0 for none, by `letters` letters.
    pub(super) fn intern(&mut self, word: Word, before: u32, letters: u32) -> u32 {
        meter::work(4);
        let next_id = self.entries.len() as u32 + 1;
        let (mut length, mut first) = (letters, None);
        if let Some(index) = before.checked_sub(1) {
            let earlier = &mut self.entries[index as usize];
            if earlier.first_continuation == 0 {
                earlier.first_continuation = next_id;
            }
            (length, first) = (earlier.length + letters, Some(earlier.first_continuation));
        }
        let id = match first {
            Some(id) if id == next_id || self.get(id).0 == word => id,
            _ => *self.others.entry(word).or_insert(next_id),
        };
        if id == next_id {
            meter::allocate(BYTES_PER_WORD);
            self.entries.push(Entry { word, length, first_continuation: 0 });
        }
        id
    }

    /// The word and its length.
    #[inline]
    pub(super) fn get(&self, id: u32) -> (Word, u32) {
        let entry = &self.entries[id as usize - 1];
        (entry.word, entry.length)
    }

    pub(super) fn clear(&mut self) {
        meter::release(self.entries.len() * BYTES_PER_WORD);
        *self = Self::new();
    }
}

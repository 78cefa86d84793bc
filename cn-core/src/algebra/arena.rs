//! The thread's tables of names and long words. A leaf holds only ids into them, so it takes 16
//! bytes and is compared bit by bit.

use std::cell::RefCell;

use cn_syntax::Name;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::word_table::WordTable;
use crate::meter;

const BYTES_PER_ENTRY: usize = 40;

pub(super) struct NameTable(IndexSet<Name, FxBuildHasher>);

impl NameTable {
    /// Ids start at 1.
    pub(super) fn intern(&mut self, name: Name) -> u32 {
        let (index, is_new) = self.0.insert_full(name);
        meter::work(4);
        meter::allocate(if is_new { BYTES_PER_ENTRY } else { 0 });
        index as u32 + 1
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> Name {
        self.0[id as usize - 1]
    }

    fn clear(&mut self) {
        meter::release(self.0.len() * BYTES_PER_ENTRY);
        self.0.clear();
        self.0.shrink_to(64);
    }
}

pub(super) struct Arena {
    pub names: NameTable,
    pub words: WordTable,
    scopes: usize,
}

thread_local! {
    static ARENA: RefCell<Arena> = const {
        RefCell::new(Arena {
            names: NameTable(IndexSet::with_hasher(FxBuildHasher)),
            words: WordTable::new(),
            scopes: 0,
        })
    };
}

#[inline]
pub(super) fn with<T>(use_arena: impl FnOnce(&mut Arena) -> T) -> T {
    ARENA.with_borrow_mut(|arena| {
        debug_assert!(arena.scopes > 0, "symbols and words live only inside `scoped`");
        use_arena(arena)
    })
}

/// Runs `body`, which may make symbols and words. None of them may be part of its result: the
/// tables are emptied when the outermost scope ends.
pub(crate) fn scoped<T>(body: impl FnOnce() -> T) -> T {
    struct Scope;
    impl Drop for Scope {
        fn drop(&mut self) {
            with(|arena| {
                arena.scopes -= 1;
                if arena.scopes == 0 {
                    arena.names.clear();
                    arena.words.clear();
                }
            });
        }
    }
    ARENA.with_borrow_mut(|arena| arena.scopes += 1);
    let _scope = Scope;
    body()
}

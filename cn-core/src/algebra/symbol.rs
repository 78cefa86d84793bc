use std::num::NonZeroU64;
use std::sync::LazyLock;

use cn_syntax::{Atom, Name, Sign};

use super::arena;

/// A variable or an atomic condition. `Ord` is arbitrary; [`Symbol::natural_order`] is for people.
///
/// It packs the name's id, two bits for the kind and 32 for an atom's number into one machine word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(NonZeroU64);

const VARIABLE: u32 = 0;
const UNSIGNED: u32 = 1;
const PLUS: u32 = 2;
const MINUS: u32 = 3;

impl Symbol {
    /// It has no name, so it must never be printed.
    pub(super) const UNUSED: Self = Self(NonZeroU64::MAX);

    fn new(name: Name, kind: u32, index: u32) -> Self {
        let id = arena::with(|arena| arena.names.intern(name));
        Self(
            NonZeroU64::new(u64::from(id << 2 | kind) << 32 | u64::from(index))
                .expect("ids start at 1"),
        )
    }

    pub(crate) fn variable(name: Name) -> Self {
        Self::new(name, VARIABLE, 0)
    }

    pub(crate) fn atom(atom: Atom) -> Self {
        let kind = match atom.sign {
            None => UNSIGNED,
            Some(Sign::Plus) => PLUS,
            Some(Sign::Minus) => MINUS,
        };
        Self::new(atom.name, kind, atom.index)
    }

    /// An atom that no program can write.
    pub(crate) fn placeholder() -> Self {
        static NAME: LazyLock<Name> = LazyLock::new(|| Name::new("#"));
        Self::new(*NAME, UNSIGNED, 0)
    }

    /// The atom with the same name and sign and another number.
    #[inline]
    pub(crate) fn with_index(self, index: u32) -> Self {
        Self(NonZeroU64::new(self.bits() >> 32 << 32 | u64::from(index)).unwrap_or(self.0))
    }

    /// The name, and for an atom its number and sign.
    #[inline]
    pub(crate) fn spelled(self) -> (Name, Option<(u32, Option<Sign>)>) {
        let name = arena::with(|arena| arena.names.get(self.family() >> 2));
        let number = match self.family() & 3 {
            VARIABLE => None,
            UNSIGNED => Some((self.index(), None)),
            PLUS => Some((self.index(), Some(Sign::Plus))),
            _ => Some((self.index(), Some(Sign::Minus))),
        };
        (name, number)
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn natural_order(self, other: Self) -> std::cmp::Ordering {
        if self.family() == other.family() {
            self.cmp(&other)
        } else {
            self.spelled().cmp(&other.spelled())
        }
    }

    /// An id that is the same for all atoms of one name and sign.
    #[inline]
    pub(crate) fn family(self) -> u32 {
        (self.bits() >> 32) as u32
    }

    #[inline]
    pub(crate) fn index(self) -> u32 {
        self.bits() as u32
    }
}

impl std::fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.spelled() {
            (name, None) => name.fmt(formatter),
            (name, Some((index, sign))) => Atom { name, index, sign }.fmt(formatter),
        }
    }
}

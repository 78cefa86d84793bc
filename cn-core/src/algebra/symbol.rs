use std::num::NonZeroU32;

use cn_syntax::{Atom, Name, Sign};

use super::arena;

/// A variable or an atomic condition. `Ord` is arbitrary; [`Symbol::spelled`] has the natural order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol {
    /// The name's id, then two bits for the kind.
    family: NonZeroU32,
    index: u32,
}

const VARIABLE: u32 = 0;
const UNSIGNED: u32 = 1;
const PLUS: u32 = 2;
const MINUS: u32 = 3;

impl Symbol {
    fn new(name: Name, kind: u32, index: u32) -> Self {
        let id = arena::with(|arena| arena.names.intern(name));
        Self { family: NonZeroU32::new(id << 2 | kind).expect("ids start at 1"), index }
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

    /// The atom with the same name and sign and another number.
    #[inline]
    pub(crate) fn with_index(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// The name, and for an atom its number and sign.
    #[inline]
    pub(crate) fn spelled(self) -> (Name, Option<(u32, Option<Sign>)>) {
        let name = arena::with(|arena| arena.names.get(self.family.get() >> 2));
        let number = match self.family.get() & 3 {
            VARIABLE => None,
            UNSIGNED => Some((self.index, None)),
            PLUS => Some((self.index, Some(Sign::Plus))),
            _ => Some((self.index, Some(Sign::Minus))),
        };
        (name, number)
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        u64::from(self.family.get()) << 32 | u64::from(self.index)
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

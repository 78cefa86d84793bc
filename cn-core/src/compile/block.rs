//! A block of operations while it is being compiled, and the slots of its frame.

use cn_syntax::Name;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bytecode::{Binding, Op};
use crate::program::Local;

/// Numbers things in the order of their first use.
pub(crate) struct Slots<T>(pub indexmap::IndexSet<T, FxBuildHasher>);

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: std::hash::Hash + Eq> Slots<T> {
    pub(crate) fn of(&mut self, key: T) -> u32 {
        self.0.insert_full(key).0 as u32
    }
}

/// A number variable that a block can use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NumberVariable {
    OfRule(Name),
    Local(Local),
}

/// The slots of a block's own `where`s come after its other variables. A thunk's are not all known
/// until its end, so until then these slots count from here.
const FIRST_LOCAL: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct Block {
    pub ops: Vec<Op>,
    /// The number of a rule's arguments.
    pub arity: usize,
    /// The slots that matching or a `where` has given.
    pub own: FxHashMap<NumberVariable, u32>,
    /// What a thunk uses of the block around it.
    pub captured: Slots<NumberVariable>,
    pub conditions: Slots<Name>,
    locals: u32,
}

impl Block {
    pub(crate) fn load(&mut self, variable: NumberVariable) {
        let slot = self.own.get(&variable).copied().unwrap_or_else(|| self.captured.of(variable));
        self.ops.push(Op::Share(slot));
    }

    /// Binds the top value to these names, and gives the place of that operation.
    pub(crate) fn bind(&mut self, locals: &[Local]) -> usize {
        let slot = FIRST_LOCAL + self.locals;
        self.own.extend(locals.iter().map(|&local| NumberVariable::Local(local)).zip(slot..));
        self.locals += locals.len() as u32;
        let names = locals.iter().map(|local| local.name).collect();
        self.ops.push(Op::Bind(Box::new(Binding { names, slot, length: 0 })));
        self.ops.len() - 1
    }

    /// Notes that the body of the binding at `place` ends here.
    pub(crate) fn end_binding(&mut self, place: usize) {
        let length = (self.ops.len() - place - 1) as u32;
        if let Op::Bind(binding) = &mut self.ops[place] {
            binding.length = length;
        }
    }

    pub(super) fn into_ops(mut self) -> Vec<Op> {
        if self.locals == 0 {
            return self.ops;
        }
        let others = (self.arity + self.captured.0.len()) as u32;
        for op in &mut self.ops {
            let slot = match op {
                Op::Share(slot) => slot,
                Op::Bind(binding) => &mut binding.slot,
                _ => continue,
            };
            if *slot >= FIRST_LOCAL {
                *slot = *slot - FIRST_LOCAL + others;
            }
        }
        self.ops.insert(0, Op::Reserve(self.locals));
        self.ops
    }
}

//! Keeps the boxes of numbers and thunks that a rule has used up, for the next ones. That is
//! quicker than the allocator.

use std::rc::Rc;

use super::value::{BlockId, Thunk, Value};
use super::{Number, Tail};
use crate::algebra::Condition;

const MOST_KEPT: usize = 1 << 13;
/// A number that has room for more sucs than this is not kept.
const MOST_ROOM: usize = 16;

#[derive(Default)]
pub(crate) struct FreeList {
    /// Each is just a zero with a single leaf.
    #[expect(clippy::vec_box, reason = "the boxes are what is kept")]
    numbers: Vec<Box<Number>>,
    /// Each is empty and has no other owner.
    thunks: Vec<Rc<Thunk>>,
}

impl Clone for FreeList {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl FreeList {
    #[inline(always)]
    pub(crate) fn discard(&mut self, value: Value) {
        match value {
            // Most values have been moved, and forgetting one needs no call.
            moved @ Value::Moved => std::mem::forget(moved),
            Value::Number(number) => self.discard_number(number),
            other => self.discard_other(other),
        }
    }

    #[inline(always)]
    fn discard_number(&mut self, number: Box<Number>) {
        if number.is_bare_tail()
            && matches!(number.tail, Tail::Zero(Condition::Leaf(_)))
            && number.sucs.top.capacity() <= MOST_ROOM
            && self.numbers.len() < self.numbers.capacity()
        {
            self.numbers.push(number);
        } else {
            self.empty_and_keep(number);
        }
    }

    #[inline(never)]
    fn empty_and_keep(&mut self, mut number: Box<Number>) {
        if number.sucs.top.capacity() <= MOST_ROOM && self.numbers.len() < MOST_KEPT {
            number.sucs.clear();
            number.anns = None;
            number.tail = Tail::Zero(Condition::UNUSED);
            self.numbers.push(number);
        }
    }

    #[inline(never)]
    fn discard_other(&mut self, value: Value) {
        if let Value::Thunk(mut thunk) = value
            && let Some(only) = Rc::get_mut(&mut thunk)
        {
            while let Some(value) = only.values.pop() {
                if let Value::Number(number) = value {
                    self.discard_number(number);
                }
            }
            only.conditions.truncate(0);
            self.keep_empty_thunk(thunk);
        }
    }

    #[inline(always)]
    pub(crate) fn keep_empty_thunk(&mut self, thunk: Rc<Thunk>) {
        if self.thunks.len() < MOST_KEPT {
            self.thunks.push(thunk);
        }
    }

    /// A number without constructors, whose tail is still to be set.
    #[inline(always)]
    pub(crate) fn number(&mut self) -> Box<Number> {
        self.numbers.pop().unwrap_or_else(new_number)
    }

    /// A thunk without variables or another owner.
    #[inline(always)]
    pub(crate) fn thunk(&mut self) -> Rc<Thunk> {
        self.thunks.pop().unwrap_or_else(new_thunk)
    }
}

#[cold]
fn new_number() -> Box<Number> {
    Number::new(Tail::Zero(Condition::UNUSED))
}

#[cold]
fn new_thunk() -> Rc<Thunk> {
    let (values, conditions, _charge) = Default::default();
    Rc::new(Thunk { block: BlockId(0), values, conditions, _charge })
}

//! Keeps the boxes of numbers that a rule has used up, for the next copy. That is quicker than the
//! allocator.

use super::value::Value;
use super::{Number, Tail};

const MOST_KEPT: usize = 1024;

#[derive(Default)]
#[expect(clippy::vec_box, reason = "the boxes are what is kept")]
pub(crate) struct FreeList(Vec<Box<Number>>);

impl Clone for FreeList {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl FreeList {
    #[inline(always)]
    pub(crate) fn discard(&mut self, value: Value) {
        match value {
            Value::Number(number) if number.is_worth_reusing() && self.0.len() < MOST_KEPT => {
                self.0.push(number)
            }
            // Most values have been moved, and forgetting one needs no call.
            moved @ Value::Moved => std::mem::forget(moved),
            other => drop(other),
        }
    }

    /// A number without constructors.
    #[inline(always)]
    pub(crate) fn number(&mut self, tail: Tail) -> Box<Number> {
        match self.0.pop() {
            Some(mut number) => {
                number.tail = tail;
                number
            }
            None => Number::new(tail),
        }
    }
}

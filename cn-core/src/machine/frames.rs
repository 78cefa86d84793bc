//! The machine's stacks, and the frames that divide them among the running blocks.

use super::held::Held;
use crate::algebra::Placed;
use crate::meter::{Budgeted, Metered};
use crate::number::{BlockId, FreeList, Pool, Value};

#[derive(Clone, Default)]
pub(crate) struct Machine {
    pub values: Metered<Value>,
    /// The condition variables of each frame.
    pub conditions: Metered<Placed>,
    pub held: Metered<Held>,
    /// The pools of the `Held::Carried`.
    pub(super) carried: Metered<Pool>,
    pub callers: Metered<Frame>,
    pub frame: Frame,
    pub(super) free_list: FreeList,
    /// Set for the one result, which needs no pause at a call whose steps are known beforehand.
    pub(super) may_skip_calls: bool,
}

/// The next operation of a running block, and where its part of each stack starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub next: u32,
    pub values: u32,
    pub conditions: u32,
    pub held: u32,
}

impl Machine {
    pub(crate) fn at(block: BlockId) -> Self {
        Self { frame: Frame { next: block.0, ..Frame::default() }, ..Self::default() }
    }

    pub(crate) fn clear(&mut self) {
        self.values.truncate(0);
        self.conditions.truncate(0);
        self.held.truncate(0);
        self.carried.truncate(0);
        self.callers.truncate(0);
        self.frame = Frame::default();
    }

    #[inline(always)]
    pub(super) fn variable(&mut self, slot: u32) -> &mut Value {
        &mut self.values[(self.frame.values + slot) as usize]
    }

    #[inline(always)]
    pub(super) fn top(&mut self) -> &mut Value {
        self.values.last_mut().expect("compiled code pushes its operands first")
    }

    pub(super) fn pop_values(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    /// Starts a block whose variables are the values from `first` on.
    #[inline(always)]
    pub(crate) fn enter(&mut self, block: BlockId, first: usize, tail: bool) {
        if tail {
            let base = self.frame.values as usize;
            if first > base {
                self.drop_values_between(base, first);
            }
            self.conditions.truncate(self.frame.conditions as usize);
            self.frame.next = block.0;
        } else {
            self.callers.push(self.frame);
            self.frame = Frame {
                next: block.0,
                values: first as u32,
                conditions: self.conditions.len() as u32,
                held: self.held.len() as u32,
            };
        }
    }

    #[inline(always)]
    pub(super) fn drop_values_from(&mut self, length: usize) {
        while self.values.len() > length
            && let Some(value) = self.values.pop()
        {
            self.free_list.discard(value);
        }
    }

    /// The values from `end` on move down to `start`.
    #[inline(always)]
    pub(super) fn drop_values_between(&mut self, start: usize, end: usize) {
        let count = self.values.len() - end;
        for index in 0..count {
            let upper = std::mem::take(&mut self.values[end + index]);
            self.free_list.discard(std::mem::replace(&mut self.values[start + index], upper));
        }
        self.drop_values_from(start + count);
    }

    /// Ends the frame, and gives its result if it was the last.
    #[inline(always)]
    pub(super) fn leave(&mut self) -> Budgeted<Option<Value>> {
        if self.held.len() > self.frame.held as usize {
            self.release_held_on_top()?;
        }
        let result = self.values.pop().unwrap_or_default();
        self.drop_values_from(self.frame.values as usize);
        self.conditions.truncate(self.frame.conditions as usize);
        let Some(caller) = self.callers.pop() else { return Ok(Some(result)) };
        self.frame = caller;
        self.values.push(result);
        Ok(None)
    }
}

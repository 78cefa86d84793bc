//! Makes and starts the arguments that are passed unevaluated.

use std::rc::Rc;

use super::frames::Machine;
use crate::compile::STACKED;
use crate::number::{BlockId, Number, Thunk, Value};
use crate::program::ConstructorKind;

impl Machine {
    #[inline(always)]
    pub(super) fn delay(&mut self, block: BlockId, values: usize, conditions: &[u32]) {
        let mut thunk = self.free_list.thunk();
        let empty = Rc::get_mut(&mut thunk).expect("the free list hands over its thunks");
        empty.block = block;
        for &slot in conditions {
            empty.conditions.push(self.conditions[(self.frame.conditions + slot) as usize].clone());
        }
        let first = self.values.len() - values;
        self.values[first..].iter_mut().for_each(|value| empty.values.push(std::mem::take(value)));
        (0..values).for_each(|_| std::mem::forget(self.values.pop()));
        self.values.push(Value::Thunk(thunk));
    }

    /// Whether the value below the topmost `captured` ones is sucs on a zero, and calls may be
    /// skipped.
    #[inline(always)]
    pub(super) fn can_append(&self, captured: usize) -> bool {
        let upper = self.values[self.values.len() - captured - 1].as_number();
        self.may_skip_calls && upper.is_some_and(Number::is_sucs_on_zero)
    }

    /// Does the work of a call that would carry all sucs of its first argument, and then force its
    /// second. So it needs no thunk. Says how many steps that is.
    #[inline(always)]
    pub(super) fn append(
        &mut self,
        block: BlockId,
        captured: usize,
        conditions: &[u32],
        tail: bool,
    ) -> usize {
        let upper = self.values.len() - captured - 1;
        let (bound, copied) = (self.frame.conditions as usize, self.conditions.len());
        if !tail {
            self.enter(block, upper, false);
        }
        let carried = self.carry(upper, ConstructorKind::Suc);
        self.drop_values_between(self.frame.values as usize, upper + 1);
        // In a tail call, the block's conditions take the places of those that they come from.
        for &slot in conditions {
            self.conditions.push(self.conditions[bound + slot as usize].clone());
        }
        let first = self.frame.conditions as usize;
        (0..conditions.len()).for_each(|index| self.conditions.swap(first + index, copied + index));
        self.conditions.truncate(first + conditions.len());
        self.frame.next = block.0;
        carried + 1
    }

    /// Starts the top value's block, if it is a thunk.
    #[inline(always)]
    pub(super) fn force(&mut self, tail: bool) {
        let is_thunk = |top: &mut Value| matches!(top, Value::Thunk(_));
        let Some(Value::Thunk(mut thunk)) = self.values.pop_if(is_thunk) else { return };
        if tail {
            self.drop_values_from(self.frame.values as usize);
        }
        self.enter(thunk.block, self.values.len(), tail);
        thunk.conditions.iter().for_each(|placed| self.conditions.push(placed.clone()));
        let Some(only) = Rc::get_mut(&mut thunk) else {
            return self.values.extend_from_slice(&thunk.values);
        };
        only.values.iter_mut().for_each(|value| self.values.push(std::mem::take(value)));
        while let Some(moved) = only.values.pop() {
            std::mem::forget(moved);
        }
        only.conditions.truncate(0);
        self.free_list.keep_empty_thunk(thunk);
    }
}

/// The number to add a constructor to. A thunk is not evaluated for that: it is wrapped in one that
/// keeps the constructors as pools.
#[inline(always)]
pub(super) fn constructors_of(value: &mut Value) -> &mut Number {
    if matches!(value, Value::Thunk(_)) {
        constructors_above_thunk(value)
    } else {
        value.number_mut()
    }
}

#[inline(never)]
fn constructors_above_thunk(value: &mut Value) -> &mut Number {
    if !matches!(value, Value::Thunk(thunk) if thunk.block == STACKED) {
        let values = vec![Value::Number(Number::only_constructors()), std::mem::take(value)].into();
        let (conditions, _charge) = Default::default();
        *value = Value::Thunk(Rc::new(Thunk { block: STACKED, values, conditions, _charge }));
    }
    match value {
        Value::Thunk(thunk) => Rc::make_mut(thunk).values[0].number_mut(),
        _ => unreachable!("the value has just been made a thunk"),
    }
}

//! Makes and starts the arguments that are passed unevaluated.

use std::rc::Rc;

use super::frames::Machine;
use crate::compile::STACKED;
use crate::number::{BlockId, Number, Thunk, Value};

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

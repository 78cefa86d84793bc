//! The machine's stacks, and what each operation does to them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::context::Context;
use crate::algebra::{Condition, Formula, Placed};
use crate::compile::{Binding, FunctionId, Op, STACKED};
use crate::meter;
use crate::meter::{Budgeted, Charge, Metered};
use crate::number::{BlockId, FreeList, Number, OpenTerm, Operands, Pool, Tail, Thunk, Value};
use crate::program::ConstructorKind;

#[derive(Clone, Default)]
pub(crate) struct Machine {
    pub values: Metered<Value>,
    /// The condition variables of each frame.
    pub conditions: Metered<Placed>,
    pub held: Metered<Held>,
    /// The pools of the `Held::Carried`.
    carried: Metered<Pool>,
    pub callers: Metered<Frame>,
    pub frame: Frame,
    free_list: FreeList,
}

/// The next operation of a running block, and where its part of each stack starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    pub next: u32,
    pub values: u32,
    pub conditions: u32,
    pub held: u32,
}

/// Constructors that wait for a frame's result.
#[derive(Clone)]
pub(crate) enum Held {
    Suc(Condition),
    Ann(Box<[Condition; 2]>),
    Carried(ConstructorKind),
}

pub(crate) enum Pause {
    Done(Value),
    /// The arguments are the topmost values.
    Call {
        function: FunctionId,
        tail: bool,
    },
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
    pub(crate) fn run(&mut self, context: &mut Context) -> Budgeted<Pause> {
        let ops = &context.code.ops[..];
        loop {
            if let Some(pause) = self.execute(&ops[self.frame.next as usize], context)? {
                return Ok(pause);
            }
        }
    }

    #[inline(always)]
    fn top(&mut self) -> &mut Value {
        self.values.last_mut().expect("compiled code pushes its operands first")
    }

    #[inline(always)]
    pub(crate) fn evaluate(&self, formula: &Formula, context: &mut Context) -> Budgeted<Placed> {
        let bound = &self.conditions[self.frame.conditions as usize..];
        formula.evaluate(bound, &mut context.simplifier, &mut context.meter)
    }

    fn evaluate_both(
        &self,
        [plus, minus]: &[Formula; 2],
        context: &mut Context,
    ) -> Budgeted<[Condition; 2]> {
        context.meter.spend(2)?;
        Ok([self.evaluate(plus, context)?.condition, self.evaluate(minus, context)?.condition])
    }

    /// Executes `op`, which is the next operation.
    #[inline(always)]
    pub(crate) fn execute(&mut self, op: &Op, context: &mut Context) -> Budgeted<Option<Pause>> {
        self.frame.next += 1;
        match op {
            Op::Move(slot) => {
                let value = std::mem::take(&mut self.values[(self.frame.values + slot) as usize]);
                self.values.push(value);
            }
            Op::Share(slot) => {
                let value = self.values[(self.frame.values + slot) as usize]
                    .share_using(&mut self.free_list);
                self.values.push(value);
            }
            Op::Zero(formula) => {
                let zero = Tail::Zero(self.evaluate(formula, context)?.condition);
                self.values.push(Value::Number(self.free_list.number(zero)));
            }
            Op::Suc(formula) => {
                let condition = self.evaluate(formula, context)?.condition;
                constructors_of(self.top()).push_suc(condition);
            }
            Op::HoldSuc(formula) => {
                let condition = self.evaluate(formula, context)?.condition;
                self.held.push(Held::Suc(condition));
            }
            Op::Copy(exponent) => {
                self.top().copy(*exponent, &mut context.simplifier, &mut context.meter)?
            }
            Op::Force { tail } => {
                if matches!(self.top(), Value::Thunk(_)) {
                    self.force(*tail);
                }
            }
            Op::Call { function, tail } => {
                return Ok(Some(Pause::Call { function: *function, tail: *tail }));
            }
            Op::Delay { block, values, conditions } => {
                context.meter.spend(2 + *values as usize + conditions.len())?;
                self.delay(*block, *values as usize, conditions);
            }
            Op::Return => return self.leave(),
            rare => self.execute_rare(rare, context)?,
        }
        Ok(None)
    }

    /// The operations that are kept out of the inner loop.
    #[inline(never)]
    fn execute_rare(&mut self, op: &Op, context: &mut Context) -> Budgeted<()> {
        context.meter.spend(2)?;
        match op {
            Op::Ann(formulas) => {
                let [plus, minus] = self.evaluate_both(formulas, context)?;
                constructors_of(self.top()).push_ann(plus, minus);
            }
            Op::HoldAnn(formulas) => {
                let conditions = self.evaluate_both(formulas, context)?;
                self.held.push(Held::Ann(Box::new(conditions)));
            }
            Op::Condition(formula) => {
                let placed = self.evaluate(formula, context)?;
                self.values.push(Value::Condition(Box::new(placed)));
            }
            Op::Select(index) => {
                let mut tuple = std::mem::take(self.top());
                if tuple.open_tail().is_some() {
                    context.drop_inverse_pairs(&mut tuple)?;
                }
                *self.top() = tuple_selection(*index, tuple);
            }
            Op::Bind(binding) if binding.takes(self.top()) => {
                context.meter.spend(binding.names.len())?;
                let components = self.values.pop().unwrap_or_default().into_components();
                self.fill_slots(binding, components);
            }
            Op::Bind(binding) => {
                let stuck = self.read_where(binding, context)?;
                self.values.push(stuck);
            }
            Op::Let(block) => self.enter(*block, self.values.len(), false),
            _ => self.build(op, context),
        }
        Ok(())
    }

    /// The operations that are no step of reduction, which reading back runs too.
    pub(super) fn build(&mut self, op: &Op, context: &Context) {
        let value = match op {
            Op::Free(index) => context.free[*index as usize].clone(),
            Op::Ground(name, shape) => Value::Number(Number::ground(*name, *shape)),
            Op::Tuple(width) => Value::tuple(self.pop_values(*width as usize)),
            Op::Delay { block, values, conditions } => {
                return self.delay(*block, *values as usize, conditions);
            }
            Op::Reserve(slots) => {
                meter::work(*slots as usize / 4);
                return (0..*slots).for_each(|_| self.values.push(Value::Moved));
            }
            Op::HoldAll => {
                let mut upper = self.values.pop().unwrap_or_default();
                self.hold(ConstructorKind::Suc, upper.number_mut().take_sucs());
                return self.hold(ConstructorKind::Ann, upper.number_mut().take_anns());
            }
            _ => unreachable!("every other operation has its own arm"),
        };
        self.values.push(value);
    }

    pub(super) fn fill_slots(
        &mut self,
        binding: &Binding,
        values: impl IntoIterator<Item = Value>,
    ) {
        let slots = &mut self.values[(self.frame.values + binding.slot) as usize..];
        slots.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    }

    #[inline(always)]
    fn delay(&mut self, block: BlockId, values: usize, conditions: &[u32]) {
        let mut thunk = Thunk {
            block,
            values: SmallVec::new(),
            conditions: SmallVec::new(),
            _charge: Charge::default(),
        };
        for &slot in conditions {
            thunk.conditions.push(self.conditions[(self.frame.conditions + slot) as usize].clone());
        }
        let first = self.values.len() - values;
        for value in &mut self.values[first..] {
            thunk.values.push(std::mem::take(value));
        }
        self.drop_values_from(first);
        self.values.push(Value::Thunk(Rc::new(thunk)));
    }

    pub(super) fn pop_values(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    #[inline(always)]
    fn force(&mut self, tail: bool) {
        let Some(Value::Thunk(mut thunk)) = self.values.pop() else { return };
        let first = self.values.len();
        match Rc::get_mut(&mut thunk) {
            Some(only) => {
                only.values.iter_mut().for_each(|value| self.values.push(std::mem::take(value)));
                while let Some(moved) = only.values.pop() {
                    std::mem::forget(moved);
                }
            }
            None => self.values.extend_from_slice(&thunk.values),
        }
        self.enter(thunk.block, first, tail);
        thunk.conditions.iter().for_each(|placed| self.conditions.push(placed.clone()));
    }

    /// Starts a block whose variables are the values from `first` on.
    #[inline(always)]
    pub(crate) fn enter(&mut self, block: BlockId, first: usize, tail: bool) {
        if tail {
            let base = self.frame.values as usize;
            let count = self.values.len() - first;
            if first > base {
                for index in 0..count {
                    self.values.swap(base + index, first + index);
                }
            }
            self.drop_values_from(base + count);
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
    fn drop_values_from(&mut self, length: usize) {
        while self.values.len() > length {
            self.free_list.discard(self.values.pop().unwrap_or_default());
        }
    }

    #[inline(always)]
    fn leave(&mut self) -> Budgeted<Option<Pause>> {
        let mut result = self.values.pop().unwrap_or_default();
        if self.held.len() > self.frame.held as usize {
            self.release_held(result.number_mut())?;
        }
        self.drop_values_from(self.frame.values as usize);
        self.conditions.truncate(self.frame.conditions as usize);
        let Some(caller) = self.callers.pop() else { return Ok(Some(Pause::Done(result))) };
        self.frame = caller;
        self.values.push(result);
        Ok(None)
    }

    #[inline]
    pub(crate) fn release_held(&mut self, number: &mut Number) -> Budgeted<()> {
        while self.held.len() > self.frame.held as usize {
            self.release_one(number)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn release_one(&mut self, number: &mut Number) -> Budgeted<()> {
        match self.held.pop() {
            Some(Held::Suc(condition)) => number.push_suc(condition),
            Some(Held::Ann(conditions)) => {
                let [plus, minus] = *conditions;
                number.push_ann(plus, minus);
            }
            Some(Held::Carried(ConstructorKind::Ann)) => {
                number.push_anns(self.carried.pop().unwrap_or_default())?
            }
            Some(Held::Carried(_)) => number.push_sucs(self.carried.pop().unwrap_or_default())?,
            None => {}
        }
        Ok(())
    }

    /// Moves every suc or every ann of an argument out of the call, and says how many there were.
    #[inline]
    pub(crate) fn carry(&mut self, argument: usize, constructor: ConstructorKind) -> usize {
        let number = self.values[self.frame.values as usize + argument].number_mut();
        let (count, pool) = match constructor {
            ConstructorKind::Ann => (number.ann_count(), number.take_anns()),
            _ => (number.suc_count(), number.take_sucs()),
        };
        self.hold(constructor, pool);
        count
    }

    /// Holds a whole pool of constructors, to go on top of the frame's result.
    #[inline]
    pub(crate) fn hold(&mut self, constructor: ConstructorKind, pool: Pool) {
        if pool.len() > 0 {
            self.held.push(Held::Carried(constructor));
            self.carried.push(pool);
        }
    }
}

/// The number to add a constructor to. A thunk is not evaluated for that: it is wrapped in one that
/// keeps the constructors as pools.
#[inline(always)]
fn constructors_of(value: &mut Value) -> &mut Number {
    if matches!(value, Value::Thunk(_)) {
        constructors_above_thunk(value)
    } else {
        value.number_mut()
    }
}

#[inline(never)]
fn constructors_above_thunk(value: &mut Value) -> &mut Number {
    if !matches!(value, Value::Thunk(thunk) if thunk.block == STACKED) {
        let values = [Value::Number(Number::only_constructors()), std::mem::take(value)].into();
        let (conditions, _charge) = Default::default();
        *value = Value::Thunk(Rc::new(Thunk { block: STACKED, values, conditions, _charge }));
    }
    match value {
        Value::Thunk(thunk) => Rc::make_mut(thunk).values[0].number_mut(),
        _ => unreachable!("the value has just been made a thunk"),
    }
}

/// A number is a tuple of one, and a stuck term may stand for any tuple.
fn tuple_selection(index: u32, tuple: Value) -> Value {
    let is_stuck = !tuple.is_free_of_calls() && tuple.as_number().is_some_and(Number::is_bare_tail);
    match tuple.components().get((index as usize).wrapping_sub(1)) {
        Some(component) if !is_stuck => component.clone(),
        _ => OpenTerm::Selection(index, Operands::one(tuple)).into(),
    }
}

//! What each operation does to the machine's stacks.

use super::context::Context;
use super::frames::Machine;
use super::held::Held;
use super::thunks::constructors_of;
use crate::algebra::{Condition, Formula, Leaf, Placed};
use crate::compile::{Binding, FunctionId, Op, Operand};
use crate::meter;
use crate::meter::Budgeted;
use crate::number::{Number, OpenTerm, Operands, Tail, Value};
use crate::program::ConstructorKind;

pub(crate) enum Pause {
    Done(Value),
    /// The arguments are the topmost values.
    Call {
        function: FunctionId,
        tail: bool,
    },
}

impl Machine {
    /// The usual cases of the usual operations are here. All else is kept out of this loop.
    #[inline(always)]
    pub(crate) fn run(&mut self, context: &mut Context) -> Budgeted<Pause> {
        let (ops, mut next) = (&context.code.ops[..], self.frame.next as usize);
        loop {
            let op = &ops[next];
            next += 1;
            match op {
                Op::Move(slot) => {
                    let value = std::mem::take(self.variable(*slot));
                    self.values.push(value);
                }
                Op::Operand(operand) => next += self.push_operand(operand, context),
                Op::Zero(formula) => {
                    let mut number = self.free_list.number();
                    match self.leaf(formula) {
                        Some(leaf) => number.set_zero(leaf),
                        None => {
                            number.tail = Tail::Zero(self.evaluate(formula, context)?.condition)
                        }
                    }
                    self.values.push(number);
                }
                Op::Suc(formula) => match (self.leaf(formula), self.values.last_mut()) {
                    (Some(leaf), Some(Value::Number(number))) => number.push_suc(leaf),
                    _ => self.execute_rare(op, context)?,
                },
                Op::HoldSuc(formula) => match self.leaf(formula) {
                    Some(leaf) => self.held.push(leaf),
                    None => self.execute_rare(op, context)?,
                },
                Op::Delay { block, values, conditions, is_appended_to } => {
                    let (values, cost) =
                        (*values as usize, 2 + *values as usize + conditions.len());
                    if *is_appended_to && self.can_append(values) {
                        let is_tail = matches!(ops[next], Op::Call { tail: true, .. });
                        self.frame.next = next as u32 + 1;
                        let steps = self.append(*block, values, conditions, is_tail);
                        context.meter.step(steps, cost + 1)?;
                        next = self.frame.next as usize;
                    } else {
                        context.meter.spend(cost)?;
                        self.delay(*block, values, conditions);
                    }
                }
                &Op::Call { function, tail } => {
                    self.frame.next = next as u32;
                    return Ok(Pause::Call { function, tail });
                }
                Op::Return => {
                    if let Some(result) = self.leave()? {
                        return Ok(Pause::Done(result));
                    }
                    next = self.frame.next as usize;
                }
                Op::Force { tail } => {
                    self.frame.next = next as u32;
                    self.force(*tail);
                    next = self.frame.next as usize;
                }
                rare => {
                    self.frame.next = next as u32;
                    self.execute_rare(rare, context)?;
                    next = self.frame.next as usize;
                }
            }
        }
    }

    /// Says how many of the next operations it has done as well.
    #[inline(always)]
    fn push_operand(&mut self, operand: &Operand, context: &Context) -> usize {
        let variable = &mut self.values[(self.frame.values + operand.slot) as usize];
        let Some(number) = quick_to_copy(variable, context) else {
            self.push_variable(operand);
            return 0;
        };
        let mut number = if operand.is_last_use {
            if operand.has_copy {
                number.copy_sucs_on_zero(operand.exponent);
            }
            let Value::Number(number) = std::mem::take(variable) else {
                unreachable!("it has just been one")
            };
            number
        } else {
            let mut copy = self.free_list.number();
            number.copy_into(&mut copy, operand.exponent);
            copy
        };
        let mut done = usize::from(operand.has_copy);

        if let Some(slot) = operand.suc
            && let Condition::Leaf(leaf) =
                self.conditions[(self.frame.conditions + slot) as usize].condition
        {
            number.push_suc(leaf);
            done += 1;
        }
        self.values.push(number);
        done
    }

    #[cold]
    #[inline(never)]
    fn push_variable(&mut self, operand: &Operand) {
        let variable = self.variable(operand.slot);
        let value = if operand.is_last_use { std::mem::take(variable) } else { variable.share() };
        self.values.push(value);
    }

    /// The condition of a constructor, if it is a single leaf that needs no law.
    #[inline(always)]
    pub(super) fn leaf(&self, formula: &Formula) -> Option<Leaf> {
        match *formula {
            Formula::Bound(slot, word) => {
                match self.conditions[(self.frame.conditions + slot) as usize].condition {
                    Condition::Leaf(leaf) => {
                        Some(if word.is_empty() { leaf } else { leaf.raised(word) })
                    }
                    Condition::Compound(_) => None,
                }
            }
            Formula::Leaf(leaf) => Some(leaf),
            Formula::Steps(_) => None,
        }
    }

    #[cold]
    #[inline(never)]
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

    /// The operations that are kept out of the inner loop.
    #[cold]
    #[inline(never)]
    fn execute_rare(&mut self, op: &Op, context: &mut Context) -> Budgeted<()> {
        context.meter.spend(1)?;
        match op {
            Op::Suc(formula) => {
                let condition = self.evaluate(formula, context)?.condition;
                constructors_of(self.top()).push_suc(condition);
            }
            Op::HoldSuc(formula) => {
                let condition = self.evaluate(formula, context)?.condition;
                self.held.push(condition);
            }

            Op::Copy(exponent) => match quick_to_copy(self.top(), context) {
                Some(number) => number.copy_sucs_on_zero(*exponent),
                None => self.top().copy(*exponent, &mut context.simplifier, &mut context.meter)?,
            },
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
            Op::Delay { block, values, conditions, .. } => {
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
}

/// The number, if there is nothing to simplify or to note before it is copied.
#[inline(always)]
fn quick_to_copy<'a>(value: &'a mut Value, context: &Context) -> Option<&'a mut Number> {
    match value {
        Value::Number(number) if number.is_sucs_on_zero() && !context.simplifier.direct => {
            Some(number)
        }
        _ => None,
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

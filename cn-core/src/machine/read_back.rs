//! Reads the machine's state as a term: what it still has to do is built, not done.

use cn_syntax::deeper;

use super::context::Context;
use super::frames::Machine;
use super::held::Held;
use crate::algebra::Formula;
use crate::compile::{Binding, FunctionId, Op, Operand};
use crate::meter::Budgeted;
use crate::number::{Number, OpenTerm, Operands, Tail, Value};

/// Past the last operation of every block.
const END_OF_BLOCK: u32 = u32::MAX;

/// The term that a value stands for, if it is a thunk.
pub(crate) fn unevaluated(value: Value, context: &mut Context) -> Budgeted<Value> {
    let Value::Thunk(thunk) = value else { return Ok(value) };
    let mut machine = Machine::at(thunk.block);
    machine.values.extend_from_slice(&thunk.values);
    machine.conditions.extend_from_slice(&thunk.conditions);
    deeper(|| machine.read_frame(context))
}

impl Machine {
    /// The whole term.
    pub(crate) fn read_back(mut self, context: &mut Context) -> Budgeted<Value> {
        loop {
            let term = self.read_frame(context)?;
            let Some(caller) = self.callers.pop() else { return Ok(term) };
            self.values.truncate(self.frame.values as usize);
            self.conditions.truncate(self.frame.conditions as usize);
            self.frame = caller;
            self.values.push(term);
        }
    }

    fn read_frame(&mut self, context: &mut Context) -> Budgeted<Value> {
        let mut term = self.read_until(END_OF_BLOCK, context)?;
        context.meter.spend(self.held.len() - self.frame.held as usize)?;
        self.put_held_on(&mut term)?;
        Ok(term)
    }

    /// The term that the operations up to `end` make, with the constructors that they would hold.
    fn read_until(&mut self, end: u32, context: &mut Context) -> Budgeted<Value> {
        let held_before = std::mem::replace(&mut self.frame.held, self.held.len() as u32);
        let ops = &context.code.ops;
        while self.frame.next < end && !matches!(ops[self.frame.next as usize], Op::Return) {
            self.frame.next += 1;
            context.meter.spend(6)?;
            self.read_op(&ops[self.frame.next as usize - 1], context)?;
        }
        let mut term = self.pop_term(context)?;
        self.put_held_on(&mut term)?;
        self.frame.held = held_before;
        Ok(term)
    }

    /// Takes the bound term off the stack, and reads on to the end of the `where`.
    pub(super) fn read_where(
        &mut self,
        binding: &Binding,
        context: &mut Context,
    ) -> Budgeted<Value> {
        let bound = self.pop_term(context)?;
        self.fill_slots(binding, binding.names.iter().map(|&name| OpenTerm::Bound(name).into()));
        let body = deeper(|| self.read_until(self.frame.next + binding.length, context))?;
        Ok(OpenTerm::Where(binding.names.clone(), vec![bound, body].into()).into())
    }

    fn put_held_on(&mut self, term: &mut Value) -> Budgeted<()> {
        if self.held.len() > self.frame.held as usize {
            self.release_held(term.number_mut())
        } else {
            Ok(())
        }
    }

    fn pop_term(&mut self, context: &mut Context) -> Budgeted<Value> {
        unevaluated(self.values.pop().unwrap_or_default(), context)
    }

    fn read_constructor(&self, formulas: &[Formula], context: &mut Context) -> Budgeted<Held> {
        let first = self.evaluate(&formulas[0], context)?.condition;
        Ok(match formulas.get(1) {
            Some(second) => Held::Ann(Box::new([first, self.evaluate(second, context)?.condition])),
            None => Held::Suc(first),
        })
    }

    fn read_op(&mut self, op: &Op, context: &mut Context) -> Budgeted<()> {
        let term = match op {
            Op::Move(slot) | Op::Share(slot) | Op::Operand(Operand { slot, .. }) => {
                self.values[(self.frame.values + slot) as usize].share()
            }
            Op::Condition(formula) => Value::Condition(Box::new(self.evaluate(formula, context)?)),
            Op::Zero(formula) => {
                Value::Number(Number::new(Tail::Zero(self.evaluate(formula, context)?.condition)))
            }
            Op::Suc(_) | Op::Ann(_) => {
                let mut below = self.pop_term(context)?;
                let constructor = self.read_constructor(op.formulas(), context)?;
                self.held.push(constructor);
                self.release_one(below.number_mut())?;
                below
            }
            Op::HoldSuc(_) | Op::HoldAnn(_) => {
                let held = self.read_constructor(op.formulas(), context)?;
                self.held.push(held);
                return Ok(());
            }
            Op::Copy(exponent) => match self.pop_term(context)? {
                Value::Number(mut number)
                    if number.is_bare_tail() && matches!(number.tail, Tail::Open(_)) =>
                {
                    number.copy(*exponent);
                    Value::Number(number)
                }
                operand => OpenTerm::Copy(*exponent, Operands::one(operand)).into(),
            },
            Op::Select(index) => {
                OpenTerm::Selection(*index, Operands::one(self.pop_term(context)?)).into()
            }
            Op::Bind(binding) => self.read_where(binding, context)?,
            Op::Force { .. } => self.pop_term(context)?,
            Op::Let(block) => deeper(|| Self::at(*block).read_frame(context))?,
            Op::Call { function, .. } => self.read_call(*function, context)?,
            _ => {
                self.build(op, context);
                return Ok(());
            }
        };
        self.values.push(term);
        Ok(())
    }

    /// Takes the arguments off the stack and gives the call as a term.
    fn read_call(&mut self, function: FunctionId, context: &mut Context) -> Budgeted<Value> {
        let arguments = self.pop_values(context.code.function(function).arity);
        let arguments =
            arguments.into_iter().map(|it| unevaluated(it, context)).collect::<Budgeted<_>>()?;
        Ok(context.code.call_term(function, arguments))
    }
}

//! Reads the machine's state as a term: what it still has to do is built, not done.

use cn_syntax::deeper;

use super::code::Op;
use super::machine::{Context, Frame, Held, Machine};
use crate::algebra::{Formula, Placed};
use crate::meter::Run;
use crate::number::{Number, Operands, Tail, Term, Value};

/// The term that a value stands for, if it is a thunk.
pub(super) fn unevaluated(value: Value, context: &mut Context) -> Run<Value> {
    let Value::Thunk(thunk) = value else { return Ok(value) };
    let mut machine = Machine::at(thunk.block);
    machine.values.extend_from_slice(&thunk.values);
    machine.conditions.extend_from_slice(&thunk.conditions);
    deeper(|| machine.read_frame(false, context))
}

impl Machine {
    /// The whole term. `mark_frame` marks what the innermost frame still has to do.
    pub(super) fn read_back(mut self, mut mark_frame: bool, context: &mut Context) -> Run<Value> {
        loop {
            let term = self.read_frame(std::mem::take(&mut mark_frame), context)?;
            let Some(caller) = self.callers.pop() else { return Ok(term) };
            self.values.truncate(self.frame.values as usize);
            self.conditions.truncate(self.frame.conditions as usize);
            self.frame = caller;
            self.values.push(term);
        }
    }

    fn read_frame(&mut self, mark: bool, context: &mut Context) -> Run<Value> {
        let frame = self.frame;
        self.frame = Frame { held: self.held.len() as u32, ..frame };
        let code = context.code;
        for op in code.ops[frame.next as usize..].iter().take_while(|op| !matches!(op, Op::Return))
        {
            context.meter.spend(6)?;
            self.read_op(op, context)?;
        }
        let mut term = self.pop_term(context)?;
        self.put_held_on(&mut term)?;
        if mark {
            term = term.marked();
        }
        self.frame = frame;
        context.meter.spend(self.held.len() - frame.held as usize)?;
        self.put_held_on(&mut term)?;
        Ok(term)
    }

    fn put_held_on(&mut self, term: &mut Value) -> Run<()> {
        if self.held.len() > self.frame.held as usize {
            self.release_held(term.number_mut())
        } else {
            Ok(())
        }
    }

    fn pop_term(&mut self, context: &mut Context) -> Run<Value> {
        unevaluated(self.values.pop().unwrap_or_default(), context)
    }

    pub(super) fn substitute(&self, formula: &Formula, context: &mut Context) -> Run<Placed> {
        let bound = &self.conditions[self.frame.conditions as usize..];
        formula.substitute(bound, &mut context.simplifier, &mut context.meter)
    }

    fn read_constructor(&self, formulas: &[Formula], context: &mut Context) -> Run<Held> {
        let first = self.substitute(&formulas[0], context)?.condition;
        Ok(match formulas.get(1) {
            Some(second) => {
                Held::Ann(Box::new([first, self.substitute(second, context)?.condition]))
            }
            None => Held::Suc(first),
        })
    }

    fn read_op(&mut self, op: &Op, context: &mut Context) -> Run<()> {
        let term = match op {
            Op::Move(slot) | Op::Share(slot) => {
                self.values[(self.frame.values + slot) as usize].share()
            }
            Op::Condition(formula) => {
                Value::Condition(Box::new(self.substitute(formula, context)?))
            }
            Op::Zero(formula) => {
                Value::Number(Number::new(Tail::Zero(self.substitute(formula, context)?.condition)))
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
            Op::Copy(exponent) => {
                Term::Copy(*exponent, Operands::one(self.pop_term(context)?)).into()
            }
            Op::Select(index) => {
                Term::Selection(*index, Operands::one(self.pop_term(context)?)).into()
            }
            Op::Force { .. } => self.pop_term(context)?,
            Op::Let(block) => deeper(|| Self::at(*block).read_frame(false, context))?,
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
    pub(super) fn read_call(&mut self, function: u32, context: &mut Context) -> Run<Value> {
        let arguments = self.pop_values(context.code.functions[function as usize].arity);
        let arguments =
            arguments.into_iter().map(|it| unevaluated(it, context)).collect::<Run<_>>()?;
        Ok(context.code.call_term(function, arguments))
    }
}

impl Op {
    /// The conditions that this operation computes.
    pub(super) fn formulas(&self) -> &[Formula] {
        match self {
            Self::Condition(one) | Self::Zero(one) | Self::Suc(one) | Self::HoldSuc(one) => {
                std::slice::from_ref(one)
            }
            Self::Ann(both) | Self::HoldAnn(both) => &**both,
            _ => &[],
        }
    }
}

//! The one result: inverse pairs are dropped before a match, the first rule that matches is used,
//! and a pattern takes the topmost constructor.

use super::context::Context;
use super::interpreter::{Machine, Pause};
use super::matching::Topmost;
use super::read_back::unevaluated;
use super::repetition::times_in_a_row;
use crate::compile::{Carry, CompiledFunction, CompiledRule, FunctionId, Op, RETURN};
use crate::meter::{Budgeted, Metered};
use crate::number::{BlockId, Pool, Value};
use crate::program::ConstructorKind;

/// Fewer steps than this are quicker one by one.
const WORTH_DOING_AT_ONCE: usize = 3;

pub(crate) fn one_result(block: BlockId, context: &mut Context) -> Budgeted<Value> {
    let mut machine = Machine::at(block);
    loop {
        match machine.run(context)? {
            Pause::Call { function, tail } => machine.apply_first_rule(function, tail, context)?,
            Pause::Done(mut result) => {
                context.drop_inverse_pairs(&mut result)?;
                return Ok(result);
            }
        }
    }
}

impl Machine {
    #[inline(always)]
    fn apply_first_rule(
        &mut self,
        id: FunctionId,
        mut tail: bool,
        context: &mut Context,
    ) -> Budgeted<()> {
        let function = context.code.function(id);
        loop {
            let first = self.values.len() - function.arity;
            let arguments = &mut self.values[first..];
            if !context.simplifier.direct {
                for &index in &function.inspected {
                    if let Value::Number(number) = &mut arguments[index] {
                        number.drop_inverse_pairs(&mut context.simplifier, &mut context.meter)?;
                    }
                }
            }
            let Some(rule) = function.rules.iter().find(|rule| rule.fits(arguments)) else {
                return self.get_stuck(id, context);
            };
            if let Some(carry) = rule.carry.filter(|carry| is_worth_carrying(carry, arguments)) {
                self.enter(RETURN, first, tail);
                let steps = self.carry(carry.argument, carry.constructor);
                context.meter.step(steps, 4)?;
                tail = true;
                continue;
            }
            if let Some(argument) = rule.returned_argument {
                let last = arguments.len() - 1;
                arguments.swap(argument, last);
                self.enter(RETURN, first, tail);
                return context.meter.step(1, 1);
            }
            if rule.is_loop
                && rule.carry.is_none_or(|carry| !carry.stays_first)
                && let Some(times) = times_worth_repeating(rule, function, arguments)
            {
                self.enter(RETURN, first, tail);
                self.repeat(rule, times, context)?;
                tail = true;
                continue;
            }
            self.enter(rule.body, first, tail);
            self.bind(rule, &mut Topmost, context)?;
            return context.meter.step(1, rule.cost);
        }
    }

    /// Applies a loop rule several times, and leaves the rest of the arguments in their places.
    #[inline(never)]
    fn repeat(&mut self, rule: &CompiledRule, times: usize, context: &mut Context) -> Budgeted<()> {
        let ops = &context.code.ops[rule.body.0 as usize..];
        let made = &ops
            [..ops.iter().take_while(|op| matches!(op, Op::HoldSuc(_) | Op::HoldAnn(_))).count()];
        let (mut sucs, mut anns) = (Metered::default(), Metered::default());
        for _ in 0..times {
            self.bind(rule, &mut Topmost, context)?;
            for op in made {
                let pool = if matches!(op, Op::HoldSuc(_)) { &mut sucs } else { &mut anns };
                for formula in op.formulas() {
                    pool.push(self.evaluate(formula, context)?.condition);
                }
            }
            self.conditions.truncate(self.frame.conditions as usize);
            context.meter.step(1, rule.cost)?;
        }
        self.hold(ConstructorKind::Suc, Pool::from_top(sucs));
        self.hold(ConstructorKind::Ann, Pool::from_top(anns));
        Ok(())
    }

    /// Replaces the arguments by the stuck call.
    #[inline(never)]
    pub(crate) fn get_stuck(
        &mut self,
        function: FunctionId,
        context: &mut Context,
    ) -> Budgeted<()> {
        let mut arguments = self.pop_values(context.code.function(function).arity);
        for argument in &mut arguments {
            *argument = unevaluated(std::mem::take(argument), context)?;
            context.drop_inverse_pairs(argument)?;
        }
        self.values.push(context.code.call_term(function, arguments));
        context.meter.spend(8)
    }
}

#[inline(always)]
fn is_worth_carrying(carry: &Carry, arguments: &[Value]) -> bool {
    let count = arguments[carry.argument].as_number().map_or(0, |number| match carry.constructor {
        ConstructorKind::Ann => number.ann_count(),
        _ => number.suc_count(),
    });
    carry.stays_first && count >= WORTH_DOING_AT_ONCE
}

#[inline(never)]
fn times_worth_repeating(
    rule: &CompiledRule,
    function: &CompiledFunction,
    arguments: &[Value],
) -> Option<usize> {
    let earlier = function.rules.iter().take_while(|other| !std::ptr::eq(*other, rule));
    times_in_a_row(rule, earlier, function, arguments).filter(|&times| times >= WORTH_DOING_AT_ONCE)
}

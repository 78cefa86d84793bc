//! The one result: inverse pairs are dropped before a match, the first rule that matches is used,
//! and a pattern takes the topmost constructor.

use super::context::Context;
use super::frames::Machine;
use super::interpreter::Pause;
use super::matching::Topmost;
use super::read_back::unevaluated;

use crate::algebra::Condition;
use crate::compile::{CompiledFunction, CompiledRule, FunctionId, RETURN, Returned};
use crate::meter::Budgeted;
use crate::number::{BlockId, Value};

pub(crate) fn one_result(block: BlockId, context: &mut Context) -> Budgeted<Value> {
    let mut machine = Machine { may_skip_calls: !context.simplifier.direct, ..Machine::at(block) };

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
            let rule = match function.table.first_fitting(&function.rules, arguments) {
                Some(rule) => rule,
                None => match first_fitting(function, arguments, context)? {
                    Some(rule) => rule,
                    None => return self.get_stuck(id, context),
                },
            };

            if rule.is_loop {
                if let Some(carry) = rule.carry.filter(|carry| carry.stays_first) {
                    // The constructors need a frame to wait in.
                    if !std::mem::replace(&mut tail, true) {
                        self.enter(RETURN, first, false);
                    }
                    let steps = self.carry(first + carry.argument, carry.constructor);
                    context.meter.step(steps, 2)?;
                    continue;
                }
                if self.repeat_if_worth_it(function, rule, &mut tail, context)? {
                    continue;
                }
            } else if let Some(returned) = &rule.returned
                && !context.simplifier.direct
            {
                self.return_argument(first, returned, tail);
                return context.meter.step(1, 1);
            }
            self.enter(rule.body, first, tail);
            self.bind_topmost(rule, context)?;
            return context.meter.step(1, rule.cost);
        }
    }

    #[inline(always)]
    pub(super) fn bind_topmost(
        &mut self,
        rule: &CompiledRule,
        context: &mut Context,
    ) -> Budgeted<()> {
        match &rule.quick_takes {
            Some(takes) if !context.simplifier.direct => {
                self.bind_quickly(self.frame.values as usize, takes)
            }
            _ => _ = self.bind(rule, &mut Topmost, context)?,
        }
        Ok(())
    }

    /// Replaces the arguments by the rule's result, and makes no frame for that. After a tail call,
    /// the caller's next operation returns.
    #[inline(always)]
    fn return_argument(&mut self, first: usize, returned: &Returned, tail: bool) {
        let bound = self.conditions.len();
        self.bind_quickly(first, &returned.takes);
        let argument = &mut self.values[first + returned.argument];
        match returned.suc.map(|slot| &self.conditions[bound + slot as usize].condition) {
            Some(Condition::Leaf(leaf)) => argument.number_mut().push_suc(*leaf),
            Some(compound) => argument.number_mut().push_suc(compound.clone()),
            None => {}
        }
        let result = std::mem::take(argument);
        self.conditions.truncate(bound);
        self.drop_values_from(first);
        self.values.push(result);
        self.force(tail);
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

/// The first rule that fits once inverse pairs are dropped.
#[cold]
#[inline(never)]
fn first_fitting<'a>(
    function: &'a CompiledFunction,
    arguments: &mut [Value],
    context: &mut Context,
) -> Budgeted<Option<&'a CompiledRule>> {
    if !context.simplifier.direct {
        for &index in &function.inspected {
            if let Value::Number(number) = &mut arguments[index] {
                number.drop_inverse_pairs(&mut context.simplifier, &mut context.meter)?;
            }
        }
    }
    Ok(function.rules.iter().find(|rule| rule.fits(arguments)))
}

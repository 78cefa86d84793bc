//! The one result: inverse pairs are dropped before a match, the first rule that matches is used,
//! and a pattern takes the topmost constructor.

use super::code::{Carry, Constructor, RETURN};
use super::machine::{Context, Machine, Pause};
use super::matching::Topmost;
use crate::meter::Run;
use crate::number::Value;

/// Fewer constructors than this are quicker to carry one by one.
const WORTH_CARRYING_AT_ONCE: usize = 3;

pub(super) fn one_result(block: u32, context: &mut Context) -> Run<Value> {
    let mut machine = Machine::at(block);
    loop {
        match machine.run(context)? {
            Pause::Call { function, tail } => machine.apply_first_rule(function, tail, context)?,
            Pause::Done(mut result) => {
                if !context.simplifier.direct {
                    result.drop_inverse_pairs(&mut context.meter)?;
                }
                return Ok(result);
            }
        }
    }
}

impl Machine {
    #[inline(always)]
    fn apply_first_rule(&mut self, id: u32, mut tail: bool, context: &mut Context) -> Run<()> {
        let function = &context.code.functions[id as usize];
        loop {
            let first = self.values.len() - function.arity;
            let arguments = &mut self.values[first..];
            if !context.simplifier.direct {
                for &index in &function.inspected {
                    if let Value::Number(number) = &mut arguments[index] {
                        number.drop_inverse_pairs(&mut context.meter)?;
                    }
                }
            }
            let Some(rule) = function.rules.iter().find(|rule| rule.fits(arguments)) else {
                return self.get_stuck(id, context);
            };
            if let Some(carry) = rule.carry.filter(|carry| is_worth_it(carry, arguments)) {
                self.enter(RETURN, first, tail);
                let steps = self.carry(carry.argument, carry.constructor);
                context.meter.step(steps, 4)?;
                tail = true;
                continue;
            }
            self.enter(rule.body, first, tail);
            self.bind(rule, &mut Topmost, context)?;
            return context.meter.step(1, rule.cost);
        }
    }

    /// Replaces the arguments by the stuck call.
    #[inline(never)]
    pub(super) fn get_stuck(&mut self, function: u32, context: &mut Context) -> Run<()> {
        let mut arguments = self.pop_values(context.code.functions[function as usize].arity);
        for argument in &mut arguments {
            if !context.simplifier.direct {
                argument.drop_inverse_pairs(&mut context.meter)?;
            }
            *argument = super::read_back::unevaluated(std::mem::take(argument), context)?;
        }
        self.values.push(context.code.call_term(function, arguments));
        context.meter.spend(8)
    }
}

#[inline(always)]
fn is_worth_it(carry: &Carry, arguments: &[Value]) -> bool {
    let count = arguments[carry.argument].as_number().map_or(0, |number| match carry.constructor {
        Constructor::Ann => number.ann_count(),
        _ => number.suc_count(),
    });
    carry.stays_first && count >= WORTH_CARRYING_AT_ONCE
}

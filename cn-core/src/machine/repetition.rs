//! How often a loop rule applies in a row, and those steps at once.

use super::context::Context;
use super::frames::Machine;
use crate::algebra::Condition;
use crate::compile::{CompiledFunction, CompiledRule, Op, RETURN};
use crate::meter::{Budgeted, Metered};
use crate::number::{Number, Pool, Tail, Value};
use crate::program::{ConstructorKind, Pattern};

/// Fewer steps than this are quicker one by one.
const WORTH_DOING_AT_ONCE: usize = 2;

impl Machine {
    /// Applies a loop rule for as long as it is sure to be the first that fits, and says whether it
    /// has. If that takes a frame, what is left is a `tail` call.
    #[inline(never)]
    pub(super) fn repeat_if_worth_it(
        &mut self,
        function: &CompiledFunction,
        rule: &CompiledRule,
        tail: &mut bool,
        context: &mut Context,
    ) -> Budgeted<bool> {
        let first = self.values.len() - function.arity;
        let arguments = &mut self.values[first..];
        let rivals = if rule.has_no_rival { &[][..] } else { &function.rules };
        let earlier = rivals.iter().take_while(|other| !std::ptr::eq(*other, rule));
        let Some(times) = times_in_a_row(rule, earlier, function, arguments) else {
            return Ok(false);
        };
        let ops = &context.code.ops[rule.body.0 as usize..];
        let made =
            ops.iter().take_while(|op| matches!(op, Op::HoldSuc(_) | Op::HoldAnn(_))).count();
        if made == 0 && !context.simplifier.direct {
            for taken in &rule.patterns {
                arguments[taken.argument].number_mut().skip_sucs(times * taken.pattern.sucs);
            }
            context.meter.step(times, rule.cost)?;
        } else if times >= WORTH_DOING_AT_ONCE {
            self.enter(RETURN, first, std::mem::replace(tail, true));
            self.repeat(rule, &ops[..made], times, context)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Applies a loop rule several times, and leaves the rest of the arguments in their places.
    /// `made` are the operations that hold its constructors.
    #[inline(never)]
    fn repeat(
        &mut self,
        rule: &CompiledRule,
        made: &[Op],
        times: usize,
        context: &mut Context,
    ) -> Budgeted<()> {
        let (mut sucs, mut anns) = <(Metered<Condition>, Metered<Condition>)>::default();
        for _ in 0..times {
            self.bind_topmost(rule, context)?;
            for op in made {
                let pool = if matches!(op, Op::HoldSuc(_)) { &mut sucs } else { &mut anns };
                for formula in op.formulas() {
                    match self.leaf(formula) {
                        Some(leaf) => pool.push(leaf),
                        None => pool.push(self.evaluate(formula, context)?.condition),
                    }
                }
            }
            self.conditions.truncate(self.frame.conditions as usize);
            context.meter.step(1, rule.cost)?;
        }
        self.hold(ConstructorKind::Suc, Pool::from_top(sucs));
        self.hold(ConstructorKind::Ann, Pool::from_top(anns));
        Ok(())
    }
}

/// How often a loop rule that fits applies in a row, if none of `rivals` can fit on the way.
pub(crate) fn times_in_a_row<'a>(
    rule: &CompiledRule,
    mut rivals: impl Iterator<Item = &'a CompiledRule>,
    function: &CompiledFunction,
    arguments: &[Value],
) -> Option<usize> {
    if !rule.is_loop || function.inspected.iter().any(|&index| arguments[index].ann_count() > 0) {
        return None;
    }
    let times =
        taken_from(rule, arguments).map(|(taken, number)| number.suc_count() / taken).min()?;
    let could_fit = |argument, pattern: &Pattern, number: &Number| {
        let taken =
            rule.patterns.iter().find(|it| it.argument == argument).map_or(0, |it| it.pattern.sucs);
        let fewest = number.suc_count() - (times - 1) * taken;
        let ends_right = !pattern.ends_in_zero
            || (pattern.sucs >= fewest && matches!(number.tail, Tail::Zero(_)));
        ends_right && pattern.anns == 0 && pattern.sucs <= number.suc_count()
    };
    (!rivals.any(|rival| rival.all_patterns(arguments, could_fit))).then_some(times)
}

/// The arguments that a rule takes sucs from, each with how many.
pub(crate) fn taken_from<'a>(
    rule: &CompiledRule,
    arguments: &'a [Value],
) -> impl Iterator<Item = (usize, &'a Number)> {
    let patterns = rule.patterns.iter().filter(|it| it.pattern.sucs > 0);
    patterns.filter_map(|it| Some((it.pattern.sucs, arguments[it.argument].as_number()?)))
}

//! Ways that the search need not follow, because others come to the same ends.

use crate::algebra::Condition;
use crate::compile::CompiledFunction;
use crate::machine::{taken_from, times_in_a_row};
use crate::number::Value;
use crate::program::{ConstructorKind, Pattern};

/// Conditions of which it is enough to take one in the next step.
///
/// Suppose that a loop rule is the only rule that applies, until it no longer does. Then every way
/// leaves the same number `k` of an argument's sucs. So of any `k + 1` of them, every way takes at
/// least one, and since the rule's applications commute, it may as well take that one first.
pub(super) fn first_to_take(
    function: &CompiledFunction,
    arguments: &[Value],
) -> Option<Vec<Condition>> {
    let rule = function.rules.iter().find(|rule| rule.fits(arguments))?;
    let others = function.rules.iter().filter(|other| !std::ptr::eq(*other, rule));
    let times = times_in_a_row(rule, others, function, arguments)?;
    let left_over =
        taken_from(rule, arguments).map(|(taken, it)| (it.suc_count() - times * taken, it));
    let (left, number) = left_over.min_by_key(|it| it.0)?;
    Some(number.sucs().conditions().take(left + 1).collect())
}

/// An argument whose constructors can only be carried out of the call, whichever is picked and
/// until none is left. All those ways meet again, so one of them is enough.
pub(super) fn only_carried(function: &CompiledFunction, arguments: &[Value]) -> Option<usize> {
    let carries = || {
        let fitting = function.rules.iter().filter(|rule| rule.fits(arguments));
        fitting.filter_map(|rule| rule.carry)
    };
    let argument = carries().next()?.argument;
    let number = arguments[argument].as_number()?;
    let is_carried =
        |constructor| carries().any(|it| (it.argument, it.constructor) == (argument, constructor));
    let all_carried = (number.suc_count() == 0 || is_carried(ConstructorKind::Suc))
        && (number.ann_count() == 0 || is_carried(ConstructorKind::Ann));
    let nothing_else = function.rules.iter().all(|rule| {
        let could_match_on_the_way = rule.all_patterns(arguments, |index, pattern, number| {
            if index != argument {
                return pattern.may_fit(number);
            }
            let takes_some = pattern.sucs + pattern.anns > 0;
            takes_some && Pattern { ends_in_zero: false, ..*pattern }.fits(number)
        });
        !could_match_on_the_way
            || (rule.fits(arguments) && rule.carry.is_some_and(|it| it.argument == argument))
    });
    (all_carried && nothing_else).then_some(argument)
}

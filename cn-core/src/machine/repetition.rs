//! How often a loop rule applies in a row.

use crate::compile::{CompiledFunction, CompiledRule};
use crate::number::{Number, Tail, Value};
use crate::program::Pattern;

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

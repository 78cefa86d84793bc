//! Steps that can be taken together, and ways that the search need not follow because others come
//! to the same ends.

use cn_syntax::{Name, Node, NodeKind};

use super::code::{Constructor, Function, Pattern, Rule};
use crate::algebra::Condition;
use crate::number::{Number, Tail, Value};
use crate::syntax::{Spine, spine};

/// What a rule like `f((X suc)(Y suc)x, y) -> (<X Y> suc) f(x, y)` does: it takes constructors off
/// its arguments, puts constructors on the result, and calls its function with just what is left.
/// Two applications of such a rule commute.
pub(super) struct Peeling<'a> {
    /// By argument.
    pub taken: Vec<(usize, Node<'a>)>,
    pub made: Vec<Node<'a>>,
}

impl<'a> Peeling<'a> {
    pub(super) fn of(function: Name, head: Node<'a>, right: Node<'a>) -> Option<Self> {
        let Spine { constructors: made, bottom: call } = spine(right);
        if call.kind() != NodeKind::Call(function) {
            return None;
        }
        let mut taken = Vec::new();
        for (index, (pattern, argument)) in
            head.children().into_iter().zip(call.children()).enumerate()
        {
            let (Spine { constructors, bottom }, argument) =
                (spine(pattern), argument.without_parentheses());
            let is_bare_zero = constructors.is_empty() && bottom.subtree().len() == 2;
            let is_passed_on =
                bottom.subtree().map(Node::kind).eq(argument.subtree().map(Node::kind));
            if !is_passed_on || (bottom.kind() == NodeKind::Zero && !is_bare_zero) {
                return None;
            }
            taken.extend(constructors.into_iter().map(|constructor| (index, constructor)));
        }
        (!taken.is_empty()).then_some(Self { taken, made })
    }

    /// The argument and the constructor, if the rule only moves one constructor out of the call.
    pub(super) fn carried(&self) -> Option<(usize, Node<'a>)> {
        let (&[(argument, taken)], &[made]) = (&self.taken[..], &self.made[..]) else {
            return None;
        };
        let conditions =
            |node: Node| crate::syntax::conditions_of(node).map(Node::kind).collect::<Vec<_>>();
        let is_plain =
            conditions(made).iter().all(|it| matches!(it, NodeKind::ConditionVariable(_)));
        (is_plain && taken.kind() == made.kind() && conditions(taken) == conditions(made))
            .then_some((argument, taken))
    }
}

/// The argument of a rule like `f((X suc) Y 0) -> (X suc) Y 0`, which need not be taken apart.
pub(super) fn returned_argument(head: Node, right: Node) -> Option<usize> {
    let right = right.without_parentheses();
    let is_plain = |node: Node| {
        matches!(
            node.kind(),
            NodeKind::ConditionVariable(_) | NodeKind::Suc { .. } | NodeKind::Zero
        )
    };
    let is_rebuilt =
        |pattern: &Node| pattern.subtree().map(Node::kind).eq(right.subtree().map(Node::kind));
    head.children().iter().position(is_rebuilt).filter(|_| right.subtree().all(is_plain))
}

/// How often a peeling rule that fits applies in a row, if none of `rivals` can fit on the way.
pub(super) fn times_in_a_row<'a>(
    rule: &Rule,
    mut rivals: impl Iterator<Item = &'a Rule>,
    function: &Function,
    arguments: &[Value],
) -> Option<usize> {
    if !rule.peels || function.inspected.iter().any(|&index| arguments[index].ann_count() > 0) {
        return None;
    }
    let times =
        taken_from(rule, arguments).map(|(taken, number)| number.suc_count() / taken).min()?;
    let could_fit = |pattern: &Pattern, number: &Number| {
        let taken =
            rule.patterns.iter().find(|it| it.argument == pattern.argument).map_or(0, |it| it.sucs);
        let fewest = number.suc_count() - (times - 1) * taken;
        let ends_right =
            !pattern.zero || (pattern.sucs >= fewest && matches!(number.tail, Tail::Zero(_)));
        ends_right && pattern.anns == 0 && pattern.sucs <= number.suc_count()
    };
    (!rivals.any(|rival| rival.all_patterns(arguments, could_fit))).then_some(times)
}

/// The arguments that a rule takes sucs from, each with how many.
fn taken_from<'a>(
    rule: &Rule,
    arguments: &'a [Value],
) -> impl Iterator<Item = (usize, &'a Number)> {
    let patterns = rule.patterns.iter().filter(|it| it.sucs > 0);
    patterns.filter_map(|it| Some((it.sucs, arguments[it.argument].as_number()?)))
}

/// Conditions of which it is enough to take one now. Where a peeling rule is the only one that
/// applies until it no longer does, every way leaves the same number of an argument's sucs. So it
/// takes one of any set that is larger than that, and it can do so first.
pub(super) fn first_to_take(function: &Function, arguments: &[Value]) -> Option<Vec<Condition>> {
    let rule = function.rules.iter().find(|rule| rule.fits(arguments))?;
    let others = function.rules.iter().filter(|other| !std::ptr::eq(*other, rule));
    let times = times_in_a_row(rule, others, function, arguments)?;
    let left_over =
        taken_from(rule, arguments).map(|(taken, it)| (it.suc_count() - times * taken, it));
    let (left, number) = left_over.min_by_key(|it| it.0)?;
    Some(number.sucs().conditions().take(left + 1).collect())
}

/// An argument whose constructors can only be carried out of the call, whatever is picked and until
/// none is left. All those ways meet again, so one of them is enough.
pub(super) fn only_carried(function: &Function, arguments: &[Value]) -> Option<usize> {
    let carries = || {
        let fitting = function.rules.iter().filter(|rule| rule.fits(arguments));
        fitting.filter_map(|rule| rule.carry)
    };
    let argument = carries().next()?.argument;
    let number = arguments[argument].as_number()?;
    let is_carried =
        |constructor| carries().any(|it| (it.argument, it.constructor) == (argument, constructor));
    let all_carried = (number.suc_count() == 0 || is_carried(Constructor::Suc))
        && (number.ann_count() == 0 || is_carried(Constructor::Ann));
    let nothing_else = function.rules.iter().all(|rule| {
        let could_match_on_the_way = rule.all_patterns(arguments, |pattern, number| {
            if pattern.argument != argument {
                return pattern.may_fit(number);
            }
            let takes_some = pattern.sucs + pattern.anns > 0;
            takes_some && Pattern { zero: false, ..*pattern }.fits(number)
        });
        !could_match_on_the_way
            || (rule.fits(arguments) && rule.carry.is_some_and(|it| it.argument == argument))
    });
    (all_carried && nothing_else).then_some(argument)
}

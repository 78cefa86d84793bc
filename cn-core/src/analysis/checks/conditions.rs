//! `condition-size`, `neutral-condition` and `limit-exceeded`.

use cn_syntax::{Node, NodeKind};

use crate::algebra;
use crate::budget::Budget;
use crate::compile::evaluate_condition;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::written_sizes;

pub(super) fn check_conditions(term: Node, limit: u32, found: &mut Vec<Diagnostic>) {
    let is_whole = |node: &Node| {
        node.kind().is_condition() && node.parent().is_none_or(|it| !it.kind().is_condition())
    };
    found.extend(
        term.subtree().filter(is_whole).filter_map(|condition| check_condition(condition, limit)),
    );
}

pub(super) fn check_condition(condition: Node, limit: u32) -> Option<Diagnostic> {
    let sizes = written_sizes(condition);
    let size = *sizes.last()?;
    let on_constructor = condition.parent().is_some_and(|parent| parent.kind().is_constructor());
    if condition.parent().is_some() && size != 1 && !(size == 0 && on_constructor) {
        let help = if size == 0 {
            "use a variable, an atom or a bracket"
        } else {
            "put the product in a bracket, as in `<X Y>`"
        };
        return Some(
            Diagnostic::new(
                Code::ConditionSize,
                condition.span(),
                format!("this condition has size {size}, and must have size 1"),
            )
            .help(help),
        );
    }
    if on_constructor && is_neutral(condition) {
        let neutral = Diagnostic::new(
            Code::NeutralCondition,
            condition.span(),
            "a constructor's condition must not equal `I`",
        );
        return Some(neutral.help("keep a factor that does not cancel"));
    }
    let (part, size) = condition.subtree().zip(sizes).find(|(_, size)| *size > limit as usize)?;
    let exceeded = Diagnostic::new(
        Code::LimitExceeded,
        part.span(),
        format!("this product has size {size}, and the limit is {limit}"),
    );
    Some(exceeded.help(format!(
        "regroup it into brackets of at most {limit} factors, or write `limit {size}`"
    )))
}

fn is_neutral(condition: Node) -> bool {
    let is_symbol =
        |node: &Node| matches!(node.kind(), NodeKind::Atom(_) | NodeKind::ConditionVariable(_));
    condition.subtree().filter(is_symbol).count() != 1
        && algebra::scoped(|| {
            evaluate_condition(condition, Budget::default())
                .is_ok_and(|it| it.condition.is_neutral())
        })
}

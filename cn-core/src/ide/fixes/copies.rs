//! Incomparable exponents for clashing copies.

use cn_syntax::{Node, NodeKind, Span};

use crate::diagnostic::Code;
use crate::ide::edit::Fix;
use crate::ide::item_context::{ItemContext, Replacements};

/// The exponents `0`, `10`, …, `1…1` get ever longer. More copies than this get binary numbers.
const MOST_OF_GROWING_LENGTH: usize = 16;

fn exponent_of_copy(index: usize, copies: usize) -> String {
    if copies > MOST_OF_GROWING_LENGTH {
        format!("{index:0width$b}", width = (copies - 1).ilog2() as usize + 1)
    } else {
        "1".repeat(index) + if index + 1 < copies { "0" } else { "" }
    }
}

/// The innermost letters decide, so it is enough to give each occurrence its own.
pub(super) fn separate_copies(context: &ItemContext, clashing: Span, other: Span) -> Option<Fix> {
    let [clashing, other] = [clashing, other].map(|span| context.item.node_covering(span));
    let (clashing, other) = clashing.zip(other)?;
    let side = clashing.ancestors().last()?;
    let copies: Vec<Node> =
        side.subtree().filter(|it| [clashing.kind(), other.kind()].contains(&it.kind())).collect();
    // With a further `0`, no two of the copies can cancel.
    let mut candidates = ["", "0"].into_iter().map(|outer| with_exponents(context, &copies, outer));
    let sound = candidates.find(|it| context.is_sound(it, Some(Code::CopyClash)))?;
    Some(
        context
            .fix(format!("Give the copies of `{}` incomparable exponents", clashing.text()), sound),
    )
}

/// Replaces the copy letters written right on each occurrence, and keeps an inverse.
fn with_exponents(context: &ItemContext, copies: &[Node], outer: &str) -> Replacements {
    let replace = |(index, copy): (usize, &Node)| {
        let (end, written) = match copy.parent().map(|parent| (parent.span().end, parent.kind())) {
            Some((end, NodeKind::Copy(word) | NodeKind::Raised(word))) => (end, word.as_str()),
            _ => (copy.span().end, ""),
        };
        let inverse = if written.matches('-').count() % 2 == 1 { "-" } else { "" };
        let word = format!("{}{outer}{inverse}", exponent_of_copy(index, copies.len()));
        let next = &context.item.text()[end as usize..];
        let would_join =
            next.starts_with(['0', '1']) || (copy.kind().is_condition() && next.starts_with('-'));
        let exponent = context.spelling.exponent(&word) + if would_join { " " } else { "" };
        (Span { start: copy.span().end, end }, exponent)
    };
    copies.iter().enumerate().map(replace).collect()
}

//! Conditions that are too large: brackets, or a higher limit.

use cn_syntax::{ItemKind, Node, NodeKind, Span};

use crate::diagnostic::Code;
use crate::ide::edit::Fix;
use crate::ide::item_context::ItemContext;
use crate::limits;
use crate::render::source_on_one_line;
use crate::syntax::written_sizes;
use crate::text::shortened;

/// Prefers what keeps every leaf at its depth.
pub(super) fn regroup(context: &ItemContext, span: Span, code: Code) -> Option<Fix> {
    let product = context.item.node_covering(span)?;
    let limit = context.scope.limit as usize;
    let mut factors = Vec::new();
    add_factors(product, &mut factors);
    if factors.len() < 2 {
        return first_sound(context, code, [(span, context.bracket(product.text()))]);
    }
    let mut brackets = packed(context, &factors);
    let mut candidates = Vec::new();
    if let Some(bracket) = product.parent().filter(|it| it.kind() == NodeKind::Bracket) {
        let is_raised = bracket.parent().is_some_and(|it| matches!(it.kind(), NodeKind::Raised(_)));
        let side_by_side = joined(&brackets);
        candidates.push((
            bracket.span(),
            if is_raised { format!("({side_by_side})") } else { side_by_side },
        ));
    }
    while brackets.len() > if code == Code::ConditionSize { 1 } else { limit } {
        brackets = packed(context, &brackets);
    }
    candidates.push((span, joined(&brackets)));
    candidates.push((span, joined(&packed(context, &brackets))));
    first_sound(context, code, candidates)
}

fn first_sound(
    context: &ItemContext,
    code: Code,
    candidates: impl IntoIterator<Item = (Span, String)>,
) -> Option<Fix> {
    let mut candidates = candidates.into_iter().map(|replacement| vec![replacement]);
    let sound = candidates.find(|it| context.is_sound(it, Some(code)))?;
    let verb = if code == Code::ConditionSize { "Bracket the product" } else { "Regroup" };
    Some(context.fix(format!("{verb} as `{}`", shortened(&sound[0].1, 40)), sound))
}

/// As few brackets as hold the factors, each given with its size.
fn packed(context: &ItemContext, factors: &[(String, usize)]) -> Vec<(String, usize)> {
    let (mut rest, mut brackets) = (factors, Vec::new());
    while !rest.is_empty() {
        let mut size = 0;
        let fitting = rest.iter().take_while(|factor| {
            size += factor.1;
            size <= context.scope.limit as usize
        });
        let (inside, later) = rest.split_at(fitting.count().max(1));
        brackets.push((context.bracket(&joined(inside)), 1));
        rest = later;
    }
    brackets
}

pub(super) fn raise_limit(context: &ItemContext, span: Span) -> Option<Fix> {
    let whole = context.item.node_covering(span)?.whole_condition()?;
    let size = written_sizes(whole).into_iter().max().filter(|&it| it as u64 <= limits::LIMIT)?;
    let document = context.scope.document;
    let existing =
        document.entries(&document.index.header).find_map(|entry| match entry.item.kind() {
            ItemKind::Limit(limit) if limit.value == u64::from(context.scope.limit) => {
                Some((limit.span.shifted(entry.start), size.to_string()))
            }
            _ => None,
        });
    let new = || (Span::empty(0), format!("limit {size}{}", context.file().line_break()));
    Some(context.fix_in_file(format!("Raise the limit to {size}"), [existing.unwrap_or_else(new)]))
}

fn joined(factors: &[(String, usize)]) -> String {
    factors.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(" ")
}

/// The factors with their sizes, looking through parentheses.
fn add_factors(product: Node, factors: &mut Vec<(String, usize)>) {
    let mut waiting = vec![product];
    while let Some(node) = waiting.pop() {
        if matches!(node.kind(), NodeKind::Product | NodeKind::Group) {
            waiting.extend(node.children().into_iter().rev());
        } else {
            factors.push((source_on_one_line(node), written_sizes(node).pop().unwrap_or(0)));
        }
    }
}

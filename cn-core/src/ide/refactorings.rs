//! Changes that the author may want where nothing is wrong.

use cn_syntax::{Claim, ItemKind, Keyword, Name, Node, NodeKind, Span, Spelling, respell};
use rustc_hash::FxHashSet;

use super::edit::Fix;
use super::facts::write_facts;
use super::item_context::{ItemContext, Replacements};
use super::normal_form::printed_normal_form;
use super::selection::{as_replacement, selected_node, small_subject};
use crate::analysis::WrittenSymbol;
use crate::answer::{Options, Reduction, Verdict};
use crate::budget::Budget;
use crate::query::{Query, Subject};
use crate::render::source_on_one_line;
use crate::syntax::variable;
use crate::text::shortened;

/// A longer result is not offered as a replacement.
const LONGEST_RESULT: usize = 100_000;

/// The refactorings of a selection. Those that reduce a term get only a small budget.
pub(crate) fn refactorings(context: &ItemContext, selection: Span) -> Vec<Fix> {
    let term = selected_node(context.scope.document, selection).ok().map(|(_, node)| node);
    let term = term.filter(|node| std::ptr::eq(node.item(), context.item));
    let all = [
        replace_by_normal_form(context, context.local(selection)),
        term.and_then(|node| replace_by_result(context, node)),
        assertion(context),
        declaration(context),
        write_facts(context),
    ];
    let spellings =
        [Spelling::Unicode, Spelling::Ascii].map(|it| respell_items(context, selection, it));
    all.into_iter().chain(spellings).flatten().collect()
}

/// Puts a whole file into one spelling, if it is not in it already.
pub(crate) fn respelling(context: &ItemContext, spelling: Spelling) -> Option<Fix> {
    let fix = respell_items(context, Span { start: 0, end: context.file().end() }, spelling)?;
    Some(Fix { title: format!("{} in the whole file", fix.title), ..fix })
}

/// Leaves left sides alone, and offers nothing that changes only spaces or brings an error.
fn replacement(context: &ItemContext, title: &str, node: Node, text: String) -> Option<Fix> {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "");
    let is_on_left = context.item.head().is_some_and(|(_, left)| left.contains(node));
    if is_on_left || squeezed(&text) == squeezed(node.text()) {
        return None;
    }
    let title = format!("{title} `{}`", shortened(&text, 40));
    let replacements = vec![(node.span(), text)];
    context.is_sound(&replacements, None).then(|| context.fix(title, replacements))
}

fn replace_by_normal_form(context: &ItemContext, selection: Span) -> Option<Fix> {
    let whole = context.item.node_covering(selection)?.whole_condition()?;
    let is_on_constructor = whole.parent().is_some_and(|it| it.kind().is_constructor());
    let (_, text) = printed_normal_form(
        whole,
        context.scope.limit,
        context.spelling,
        LONGEST_RESULT,
        is_on_constructor,
    )?;
    replacement(context, "Replace the condition by its normal form", whole, text.whole()?)
}

fn glance_options(context: &ItemContext) -> Options {
    Options {
        budget: Budget::GLANCE,
        notation: context.spelling.into(),
        max_length: LONGEST_RESULT,
        threads: Some(1),
        ..Options::default()
    }
}

fn clean_reduction(context: &ItemContext, subject: &Subject) -> Option<Reduction> {
    let reduction = subject.reduce(&glance_options(context)).ok()?;
    (!reduction.elided && reduction.warnings.is_empty()).then_some(reduction)
}

fn replace_by_result(context: &ItemContext, node: Node) -> Option<Fix> {
    if node.kind().is_condition() || may_be_captured(context, node) {
        return None;
    }
    let subject = small_subject(context.entry.item, node, &context.scope)?;
    let reduction = clean_reduction(context, &subject)
        .filter(|it| it.steps > 0 || it.result != source_on_one_line(node));
    let text = as_replacement(node, &reduction?.result);
    let fix = replacement(context, "Replace the term by its result", node, text)?;
    Some(Fix { title: fix.title + caveat(context, node), ..fix })
}

/// Whether a `let` in the term holds a free variable whose name a `where` outside the term binds.
fn may_be_captured(context: &ItemContext, node: Node) -> bool {
    let outside = context.item.nodes().filter(|it| !node.contains(*it));
    let bound = outside.filter_map(|it| match it.kind() {
        NodeKind::Binder { name, .. } => Some(name),
        _ => None,
    });
    let bound: FxHashSet<Name> = bound.collect();
    if bound.is_empty() || matches!(context.item.kind(), ItemKind::Rule { .. }) {
        return false;
    }
    let named: FxHashSet<Name> = node.subtree().filter_map(variable).collect();
    let lets = named.iter().filter_map(|name| context.scope.document.lets.get(name));
    lets.flat_map(|it| it.occurrences.iter().flatten())
        .any(|it| matches!(it.symbol, WrittenSymbol::Variable(name) if bound.contains(&name)))
}

/// Replacing a term by its one result loses its other results, and treats variables as opaque.
fn caveat(context: &ItemContext, node: Node) -> &'static str {
    let has_variable = node
        .subtree()
        .any(|it| matches!(it.kind(), NodeKind::Variable(_) | NodeKind::Bound { .. }));
    match context.item.kind() {
        ItemKind::Eval(_) => "",
        ItemKind::Claim { claim, .. }
            if !has_variable
                && !matches!(**claim, Claim::Reaches { .. } | Claim::Termination { .. }) =>
        {
            ""
        }
        ItemKind::Rule { .. } => " (may change the function)",
        _ => " (may change an answer)",
    }
}

fn assertion(context: &ItemContext) -> Option<Fix> {
    let ItemKind::Eval(term) = context.item.kind() else { return None };
    let term = context.item.node(*term);
    let subject = small_subject(context.entry.item, term, &context.scope)?;
    let claimed = format!(
        " {} {}",
        context.spelling.symbol("=="),
        clean_reduction(context, &subject)?.result
    );
    let (open, close) = if term.kind() == NodeKind::Where { ("(", ")") } else { ("", "") };
    let mut replacements = vec![
        (context.item.code().next()?.span, Keyword::Assert.to_string()),
        (Span::empty(term.span().start), open.to_owned()),
        (Span::empty(term.span().end), format!("{close}{claimed}")),
    ];
    replacements.retain(|(_, text)| !text.is_empty());
    (context.is_sound(&replacements, None) && passes(context, subject, &replacements)?)
        .then(|| context.fix("Turn into an `#assert` of its result".to_owned(), replacements))
}

/// Whether the claim about `subject` passes. Its variables are opaque in an `#eval`, but in a claim
/// they range over numbers.
fn passes(context: &ItemContext, subject: Subject, replacements: &Replacements) -> Option<bool> {
    let claim = Query::new(subject.definitions, context.changed(replacements)?, context.entry.id)?;
    let answer = claim.answer(&glance_options(context));
    Some(answer.verdict == Verdict::Passed && answer.warnings.is_empty())
}

/// The `fun` line of the item's function, if it has none and its type is known.
pub(super) fn declaration(context: &ItemContext) -> Option<Fix> {
    let (function, _) = context.item.head()?;
    let mut items = context.scope.document.definitions(function).peekable();
    let first = *items.peek()?;
    if items.any(|entry| matches!(entry.item.kind(), ItemKind::Declaration { .. })) {
        return None;
    }
    let line = declaration_line(context, function)?;
    Some(context.fix_in_file(format!("Add `{line}`"), [context.line_above(first, &line)]))
}

/// `fun f : nat -> nat`, if the whole type is known.
pub(super) fn declaration_line(context: &ItemContext, function: Name) -> Option<String> {
    let signature =
        context.scope.signature(function).filter(|it| it.arity.and(it.width).is_some())?;
    Some(format!(
        "fun {} : {}",
        context.spelling.symbol(function.as_str()),
        signature.spelled(context.spelling)
    ))
}

/// Respells the items that a selection has code of, or the one at the cursor.
fn respell_items(context: &ItemContext, selection: Span, spelling: Spelling) -> Option<Fix> {
    let entries = context.scope.document.touching(selection).filter(|entry| {
        let code = entry.span();
        if selection.is_empty() {
            code.touches(selection)
        } else {
            code.start < selection.end && selection.start < code.end
        }
    });
    let edits = entries.flat_map(|entry| {
        respell(entry.item, spelling)
            .into_iter()
            .map(move |(span, text)| (span.shifted(entry.start), text))
    });
    let title = if spelling == Spelling::Ascii { "Use ASCII" } else { "Use the paper's symbols" };
    Some(context.fix_in_file(title.to_owned(), edits)).filter(|fix| !fix.edits.is_empty())
}

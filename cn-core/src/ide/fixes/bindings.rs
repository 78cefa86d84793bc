//! A `where`, a binding or a precondition that has come apart from the item above.

use cn_syntax::{File, ItemKind, Span, TokenKind, replaced};

use crate::ide::edit::Fix;
use crate::ide::item_context::{ItemContext, LONGEST_CHANGED};

/// Indents a broken item, and adds a comma before it if need be, where that makes one of the two.
pub(super) fn join_item_above(context: &ItemContext) -> Option<Fix> {
    context.item.code().find(|token| matches!(token.kind, TokenKind::Defines | TokenKind::Bar))?;
    let above = context.scope.document.at_offset(context.entry.start.checked_sub(1)?)?;
    if above.item.text().len() + context.item.text().len() > LONGEST_CHANGED {
        return None;
    }
    let (both, start) =
        ([above.item.text(), context.item.text()].concat(), context.entry.span().start);
    let is_indented = !context.file().line_at(start).1.is_empty();
    let indent = (!is_indented).then(|| (Span::empty(start - above.start), "  ".to_owned()));
    let comma = (Span::empty(above.item.code().last()?.span.end), ",".to_owned());
    let repairs = [
        (
            "Indent this line, so that it goes on with the item above",
            Vec::from_iter(indent.clone()),
        ),
        ("Put a comma after the binding above", [comma].into_iter().chain(indent).collect()),
    ];
    let (title, replacements) = repairs.into_iter().find(|(_, replacements)| {
        let joined = File::parse(&replaced(&both, replacements.clone()));
        matches!(joined.items(), [only] if !matches!(only.kind(), ItemKind::Broken(_)))
    })?;
    let edits = replacements.into_iter().map(|(span, text)| (span.shifted(above.start), text));
    Some(context.fix_in_file(title.to_owned(), edits))
}

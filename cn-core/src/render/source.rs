//! Source text, quoted on one line.

use cn_syntax::{Item, Node, Span};

use super::{Notation, latex};

/// The code in `span` without its comments and line breaks.
pub(crate) fn code_on_one_line(item: &Item, span: Span) -> String {
    let mut text = String::new();
    let mut end = None;
    for token in item.code().filter(|token| span.covers(token.span)) {
        if end.is_some_and(|end| end < token.span.start) {
            text.push(' ');
        }
        text += item.slice(token.span);
        end = Some(token.span.end);
    }
    text
}

pub(crate) fn source_on_one_line(node: Node) -> String {
    code_on_one_line(node.item(), node.span())
}

pub(crate) fn item_on_one_line(item: &Item, notation: Notation) -> String {
    match notation {
        Notation::Latex => latex::tokens(item, item.span()),
        _ => crate::text::shortened(&code_on_one_line(item, item.span()), 400),
    }
}

//! Source text, quoted on one line.

use cn_syntax::{Item, Node};

use super::{Notation, latex};

pub(crate) fn source_on_one_line(node: Node) -> String {
    node.item().code_on_one_line(node.span())
}

pub(crate) fn item_on_one_line(item: &Item, notation: Notation) -> String {
    match notation {
        Notation::Latex => latex::tokens(item, item.span()),
        _ => crate::text::shortened(&item.code_on_one_line(item.span()), 400),
    }
}

//! Source text, quoted on one line.

use cn_syntax::{Item, Node};

use super::latex;
use super::notation::Notation;
use crate::text::shortened;

pub(crate) fn source_on_one_line(node: Node) -> String {
    node.item().code_on_one_line(node.span())
}

pub(crate) fn item_on_one_line(item: &Item, notation: Notation) -> String {
    match notation {
        Notation::Latex => latex::tokens(item, item.span()),
        _ => shortened(&item.code_on_one_line(item.span()), 400),
    }
}

//! A checked `let`, with the symbols that it brings into the terms that use it.

use std::sync::Arc;

use cn_syntax::{Atom, Item, Name, NodeId, Shape, Span};

use super::item_summary::ResultType;

pub(crate) struct Let {
    pub item: Arc<Item>,
    pub result: Option<ResultType>,
    /// `None` if it has an error.
    pub occurrences: Option<Vec<SymbolUse>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WrittenSymbol {
    Variable(Name),
    Atom(Atom),
    /// A name of a `where`, with its binder.
    Bound(Name, NodeId),
}

#[derive(Clone)]
pub(crate) struct SymbolUse {
    pub symbol: WrittenSymbol,
    /// A ground number is known by its zero's atom, and this shape.
    pub shape: Option<Shape>,
    /// Its copy exponent, innermost letter first.
    pub exponent: String,
    /// How many letters lie inside the innermost call that can copy the symbol.
    pub inside_copier: usize,
    /// Whether this atom is not written, but part of a ground number or a claim's variable.
    pub is_held: bool,
    pub span: Span,
}

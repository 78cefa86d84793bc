//! The `where`s around a cursor. They are read off the tokens, as the item is being typed.

use cn_syntax::{Item, Keyword, Name, Span, TokenKind};

/// What a `where` means for the word at a cursor.
#[derive(Default)]
pub(crate) struct AtCursor {
    /// The bound names that are in scope there.
    pub names: Vec<Name>,
    /// Whether the word is a new name, before the `=` of a binding.
    pub is_naming: bool,
}

/// A pair of parentheses, or the whole item.
#[derive(Default)]
struct Enclosure {
    start: u32,
    /// Where its `where` starts.
    clause: Option<u32>,
    /// The names of the binding that is being read, and whether its `=` is still to come.
    names: Vec<Name>,
    is_naming: bool,
    /// The names in it that a cursor in it sees.
    visible: Vec<Name>,
}

impl Enclosure {
    fn end_binding(&mut self, end: u32, cursor: u32) {
        let names = std::mem::take(&mut self.names);
        if self.clause.is_some_and(|clause| cursor <= clause || end < cursor) {
            self.visible.extend(names.into_iter().filter(|name| !name.is_wildcard()));
        }
    }

    fn close(mut self, end: u32, cursor: u32, found: &mut AtCursor) {
        self.end_binding(end, cursor);
        if (self.start..=end).contains(&cursor) {
            found.names.extend(self.visible);
        }
    }
}

pub(super) fn wheres_at(item: &Item, cursor: u32) -> AtCursor {
    let (mut found, mut inner, mut outer) = (AtCursor::default(), Enclosure::default(), Vec::new());
    for token in item.code() {
        let Span { start, end } = token.span;
        match token.kind {
            TokenKind::Name if inner.is_naming => {
                inner.names.push(Name::new(item.slice(token.span)))
            }
            TokenKind::Defines => inner.is_naming = false,
            _ if inner.is_naming => {}
            TokenKind::OpenParenthesis => outer.push(std::mem::replace(
                &mut inner,
                Enclosure { start: end, ..Enclosure::default() },
            )),
            TokenKind::CloseParenthesis if !outer.is_empty() => {
                std::mem::replace(&mut inner, outer.pop().unwrap_or_default())
                    .close(start, cursor, &mut found)
            }
            TokenKind::Comma if inner.clause.is_some() => {
                inner.end_binding(start, cursor);
                inner.is_naming = true;
            }
            _ if item.keyword(token) == Some(Keyword::Where) => {
                (inner.clause, inner.is_naming) = (Some(start), true)
            }
            _ => {}
        }
        if end <= cursor {
            found.is_naming = inner.is_naming;
        }
    }
    for enclosure in [inner].into_iter().chain(outer.into_iter().rev()) {
        enclosure.close(u32::MAX, cursor, &mut found);
    }
    found
}

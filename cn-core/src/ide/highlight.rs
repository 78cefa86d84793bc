//! What each token is, for colouring. No two overlap, and none spans lines.

use cn_syntax::{File, Name, Span, TokenKind};
use rustc_hash::FxHashSet;

use super::mentions::{Meaning, mentions};
use crate::analysis::let_name;

/// A token, and how to colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub kind: HighlightKind,
    /// Whether the name is defined or bound here.
    pub is_definition: bool,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighlightKind {
    /// Such as `x`.
    NumberVariable,
    /// Such as `X`.
    ConditionVariable,
    /// Also `I`, and the name of a ground number.
    Atom,
    /// `suc`, `ann` or `0`.
    Constructor,
    /// Such as `^01`.
    Exponent,
    /// A function's name or operator.
    Function,
    /// The name of a `let`.
    Let,
    /// Such as `fun` or `#eval`.
    Keyword,
    /// `nat`.
    Type,
}

/// The names and words of the items that touch `span`, in order.
pub fn highlights(file: &File, span: Span) -> Vec<Highlight> {
    let Some((first, last)) = file.index_at(span.start).zip(file.index_at(span.end)) else {
        return Vec::new();
    };
    let lets: FxHashSet<Name> = file.items().iter().filter_map(|item| let_name(item)).collect();
    let mut found = Vec::new();
    for index in first..=last {
        let item = &file.items()[index];
        let mut mentions = mentions(item, |name| lets.contains(&name)).into_iter().peekable();
        for token in item.code() {
            let mention = mentions.next_if(|it| it.span.start == token.span.start);
            let kind = match (token.kind, mention) {
                (TokenKind::ConditionVariable, _) => HighlightKind::ConditionVariable,
                (TokenKind::Atom | TokenKind::Neutral, _) => HighlightKind::Atom,
                (TokenKind::Zero | TokenKind::Suc | TokenKind::Ann, _) => {
                    HighlightKind::Constructor
                }
                (TokenKind::Exponent, _) => HighlightKind::Exponent,
                (TokenKind::Keyword | TokenKind::QueryWord, _) => HighlightKind::Keyword,
                (TokenKind::Nat, _) => HighlightKind::Type,
                (_, Some(mention)) if mention.is_atom => HighlightKind::Atom,
                (_, Some(mention)) if mention.meaning == Meaning::Function => {
                    HighlightKind::Function
                }
                (_, Some(mention)) if mention.meaning == Meaning::Let => HighlightKind::Let,
                (TokenKind::Name, _) => HighlightKind::NumberVariable,
                _ => continue,
            };
            let is_definition = mention.is_some_and(|it| it.is_definition);
            found.push(Highlight {
                span: token.span.shifted(file.start_of(index)),
                kind,
                is_definition,
            });
        }
    }
    found
}

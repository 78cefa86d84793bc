//! What each name of an item stands for. It reads tokens, so half-typed items count.

use cn_syntax::{Item, Keyword, Name, NodeId, NodeKind, Span, TokenKind};
use rustc_hash::FxHashMap;

use crate::analysis::Scope;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Function,
    Let,
    Variable,
    /// A name of a `where`, known by its binder.
    Bound(NodeId),
}

#[derive(Clone, Copy)]
pub(crate) struct Mention {
    pub name: Name,
    pub meaning: Meaning,
    /// Of an atom, only the name.
    pub span: Span,
    pub is_definition: bool,
    /// Whether this is `f.1` or `f[1]`, which mention a function only if there is one of that name.
    pub is_atom: bool,
}

/// Whether the item is a rule, or the start of one.
pub(super) fn is_rule(item: &Item) -> bool {
    item.code()
        .next()
        .is_some_and(|it| !matches!(it.kind, TokenKind::QueryWord | TokenKind::Keyword))
}

pub(super) fn mentions(item: &Item, is_let: impl Fn(Name) -> bool) -> Vec<Mention> {
    let tokens: Vec<_> = item.code().collect();
    let text = |index: usize| tokens.get(index).map_or("", |token| item.slice(token.span));
    let is_rule = is_rule(item);
    let keyword = |index: usize| item.keyword(*tokens.get(index)?);
    let arrow = tokens.iter().position(|it| it.kind == TokenKind::Arrow).unwrap_or(tokens.len());
    // The `f` of `total f`.
    let is_lone_subject = |index: usize| {
        matches!(keyword(index.wrapping_sub(1)), Some(Keyword::Terminates | Keyword::Total))
            && tokens.get(index + 1).is_none_or(|next| next.kind == TokenKind::Keyword)
    };
    let of_wheres = item.nodes().filter_map(|node| match node.kind() {
        NodeKind::Binder { .. } => Some((node.span().start, (node.id(), true))),
        NodeKind::Bound { binder, .. } => Some((node.span().start, (binder, false))),
        _ => None,
    });
    let of_wheres: FxHashMap<u32, (NodeId, bool)> = of_wheres.collect();
    let named = tokens.iter().enumerate().filter(|(index, token)| match token.kind {
        TokenKind::Name | TokenKind::ConditionVariable | TokenKind::Atom => {
            text(index.wrapping_sub(1)) != "["
        }
        TokenKind::Operator => keyword(0) != Some(Keyword::Fun) || *index == 1,
        _ => false,
    });
    let mentions = named.map(|(index, token)| {
        let (before, after) = (keyword(index.wrapping_sub(1)), text(index + 1));
        let written = text(index).split('.').next().unwrap_or_default();
        let name = Name::new(written);
        if let Some(&(binder, is_definition)) = of_wheres.get(&token.span.start) {
            let meaning = Meaning::Bound(binder);
            return Mention { name, meaning, span: token.span, is_definition, is_atom: false };
        }
        let is_atom = token.kind == TokenKind::Atom || after == "[";
        let meaning = match token.kind {
            TokenKind::ConditionVariable => Meaning::Variable,
            _ if is_atom || name.is_operator() || after == "(" => Meaning::Function,
            _ if before.is_some_and(Keyword::precedes_function) => Meaning::Function,
            _ if is_lone_subject(index) => Meaning::Function,
            _ if !is_rule && is_let(name) => Meaning::Let,
            _ => Meaning::Variable,
        };
        let is_definition = !is_atom
            && ((is_rule && index < arrow) || matches!(before, Some(Keyword::Fun | Keyword::Let)));
        let span = Span { end: token.span.start + written.len() as u32, ..token.span };
        Mention { name, meaning, span, is_definition, is_atom }
    });
    mentions.filter(|mention| !mention.name.is_wildcard()).collect()
}

/// The mentions of an item in its scope. An atom `f.1` mentions the function `f`, if there is one.
/// Otherwise, outside a rule, it mentions the variable `f`: a claim replaces that variable by a
/// ground number, which has such atoms.
pub(super) fn mentions_in(item: &Item, scope: &Scope) -> Vec<Mention> {
    let mut all = mentions(item, |name| scope.has_let(name));
    let in_rule = is_rule(item);
    all.retain_mut(|it| {
        if !it.is_atom || scope.function(it.name).is_some() {
            return true;
        }
        it.meaning = Meaning::Variable;
        !in_rule && !it.name.is_operator()
    });
    all
}

/// A quick test that spares most items a closer look.
pub(super) fn may_mention(item: &Item, name: Name) -> bool {
    item.text().contains(name.as_str()) || !item.text().is_ascii()
}

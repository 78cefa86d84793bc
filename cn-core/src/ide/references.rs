//! What a name stands for, and where else it does. It reads tokens, so half-typed items count.

use cn_syntax::{Item, ItemKind, Name, Span, TokenKind};

use crate::Workspace;
use crate::analysis::Scope;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub key: String,
    pub span: Span,
    pub is_definition: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Function,
    Let,
    Variable,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub name: Name,
    pub meaning: Meaning,
    /// Of an atom, only the name.
    pub span: Span,
    pub is_definition: bool,
}

pub(super) fn mentions(item: &Item, scope: &Scope) -> Vec<Mention> {
    let tokens: Vec<_> = item.code().collect();
    let text = |index: usize| tokens.get(index).map_or("", |token| item.slice(token.span));
    let is_rule = tokens
        .first()
        .is_some_and(|it| !matches!(it.kind, TokenKind::QueryWord | TokenKind::Keyword));
    let arrow = tokens.iter().position(|it| it.kind == TokenKind::Arrow).unwrap_or(tokens.len());
    let mentions = tokens.iter().enumerate().filter_map(|(index, token)| {
        let (before, after) = (text(index.wrapping_sub(1)), text(index + 1));
        let written = text(index).split('.').next().unwrap_or_default();
        let name = Name::new(written);
        let is_atom = token.kind == TokenKind::Atom || after == "[";
        let meaning = match token.kind {
            TokenKind::Atom | TokenKind::Name if is_atom => {
                Some(Meaning::Function).filter(|_| scope.functions.contains_key(&name))?
            }
            TokenKind::Operator if text(0) != "fun" || index == 1 => Meaning::Function,
            TokenKind::Name
                if after == "(" || matches!(before, "fun" | "algo" | "direct" | "confluent") =>
            {
                Meaning::Function
            }
            TokenKind::Name if !is_rule && scope.has_let(name) => Meaning::Let,
            TokenKind::Name | TokenKind::ConditionVariable if !name.is_wildcard() => {
                Meaning::Variable
            }
            _ => return None,
        };
        let is_definition =
            !is_atom && ((is_rule && index < arrow) || matches!(before, "fun" | "let"));
        let span = Span { end: token.span.start + written.len() as u32, ..token.span };
        Some(Mention { name, meaning, span, is_definition })
    });
    mentions.collect()
}

impl Workspace {
    /// The name at a cursor, with its item's index. The span counts in the item.
    pub(super) fn mention_at(&self, key: &str, offset: u32) -> Option<(usize, Mention)> {
        let (file, scope) = self.file(key).zip(self.scope(key))?;
        let index = file.index_at(offset)?;
        let (item, cursor) = (&file.items()[index], offset - file.start_of(index));
        let all = mentions(item, scope);
        let token = item.code().find(|it| it.span.start <= cursor && cursor < it.span.end);
        let under =
            all.iter().find(|it| token.is_some_and(|token| token.span.start == it.span.start));
        under
            .or_else(|| all.iter().find(|it| it.span.end == cursor))
            .map(|mention| (index, *mention))
    }

    /// Every mention of the same thing: in the item, the file, or all files that see the function.
    pub(super) fn same_mentions(
        &self,
        key: &str,
        index: usize,
        wanted: Mention,
    ) -> Vec<(String, Mention)> {
        let owner = |key: &str| Some(self.scope(key)?.functions.get(&wanted.name)?.key.clone());
        let is_shared = wanted.meaning == Meaning::Function && owner(key).is_some();
        let keys = self
            .keys()
            .into_iter()
            .filter(|it| it == key || (is_shared && owner(it) == owner(key)));
        let mut found = Vec::new();
        for key in keys {
            let Some((file, scope)) = self.file(&key).zip(self.scope(&key)) else { continue };
            let indices = if wanted.meaning == Meaning::Variable {
                index..index + 1
            } else {
                0..file.items().len()
            };
            for index in indices {
                let all = mentions(&file.items()[index], scope).into_iter();
                let same = all.filter(|it| (it.name, it.meaning) == (wanted.name, wanted.meaning));
                found.extend(same.map(|it| {
                    (key.clone(), Mention { span: it.span.shifted(file.start_of(index)), ..it })
                }));
            }
        }
        found
    }

    /// The uses and definitions of the name at a cursor, in the open files and their imports.
    pub fn references(&self, key: &str, offset: u32) -> Vec<Reference> {
        let Some((index, mention)) = self.mention_at(key, offset) else { return Vec::new() };
        let same = self.same_mentions(key, index, mention).into_iter();
        same.map(|(key, it)| Reference { key, span: it.span, is_definition: it.is_definition })
            .collect()
    }

    /// Where the name at a cursor is first defined, or the file that an `import` names.
    pub fn definition(&self, key: &str, offset: u32) -> Option<Reference> {
        let file = self.file(key)?;
        let index = file.index_at(offset)?;
        if matches!(file.items()[index].kind(), ItemKind::Import(_)) {
            return Some(Reference {
                key: self.imported_by(key, index)?.to_owned(),
                span: Span::empty(0),
                is_definition: true,
            });
        }
        self.references(key, offset).into_iter().find(|it| it.is_definition)
    }
}

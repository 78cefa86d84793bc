//! Where a name is defined, and where else it stands for the same thing.

use cn_syntax::{ItemKind, Span};

use super::mentions::{Meaning, Mention, may_mention, mentions_in};
use super::variable_scope::VariableScope;
use crate::analysis::{FileSet, Scope};

/// A place where a name stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The file.
    pub key: String,
    /// The name.
    pub span: Span,
    /// Whether the name is defined or bound here.
    pub is_definition: bool,
}

/// The name at a cursor. Its span counts in the file.
pub(crate) fn mention_at(scope: &Scope, offset: u32) -> Option<Mention> {
    let entry = scope.document.at_offset(offset)?;
    let cursor = offset - entry.start;
    let all = mentions_in(entry.item, scope);
    let token = entry.item.code().find(|it| it.span.start <= cursor && cursor < it.span.end);
    let under = all.iter().find(|it| token.is_some_and(|token| token.span.start == it.span.start));
    let mention = under.or_else(|| all.iter().find(|it| it.span.end == cursor))?;
    Some(Mention { span: mention.span.shifted(entry.start), ..*mention })
}

/// The files that may mention the same thing as `mention` does in the file `key`. For a function,
/// those are all that see it.
pub(super) fn scopes_sharing<'a>(
    files: &'a FileSet,
    key: &str,
    mention: Mention,
) -> Vec<Scope<'a>> {
    let Some(own) = files.scope(key) else { return Vec::new() };
    let home = |scope: &Scope<'a>| Some(&scope.function(mention.name)?.home.key);
    match home(&own) {
        Some(wanted) if mention.meaning == Meaning::Function => {
            let all = files.keys().into_iter().filter_map(|key| files.scope(&key));
            all.filter(|scope| home(scope) == Some(wanted)).collect()
        }
        _ => vec![own],
    }
}

/// The mentions of the same thing in one file.
pub(super) fn mentions_like(scope: &Scope, wanted: Mention) -> Vec<Reference> {
    let entries = match scope.document.at_offset(wanted.span.start) {
        Some(own) if wanted.meaning == Meaning::Variable => {
            VariableScope::of(own, scope).items_with(wanted.name)
        }
        Some(own) if matches!(wanted.meaning, Meaning::Bound(_)) => vec![own],
        _ => scope.document.all_entries().collect(),
    };
    let mut found = Vec::new();
    for entry in entries.into_iter().filter(|entry| may_mention(entry.item, wanted.name)) {
        let all = mentions_in(entry.item, scope).into_iter();
        let alike = all.filter(|it| (it.name, it.meaning) == (wanted.name, wanted.meaning));
        found.extend(alike.map(|it| Reference {
            key: scope.document.key.to_string(),
            span: it.span.shifted(entry.start),
            is_definition: it.is_definition,
        }));
    }
    found
}

pub(crate) fn references_in_file(scope: &Scope, offset: u32) -> Vec<Reference> {
    mention_at(scope, offset).map(|mention| mentions_like(scope, mention)).unwrap_or_default()
}

pub(crate) fn references(files: &FileSet, key: &str, offset: u32) -> Vec<Reference> {
    let mention = files.scope(key).and_then(|scope| mention_at(&scope, offset));
    let Some(mention) = mention else { return Vec::new() };
    scopes_sharing(files, key, mention).iter().flat_map(|it| mentions_like(it, mention)).collect()
}

pub(crate) fn definition(files: &FileSet, key: &str, offset: u32) -> Option<Reference> {
    let scope = files.scope(key)?;
    let entry = scope.document.at_offset(offset)?;
    let at = |key: &str, span| Reference { key: key.to_owned(), span, is_definition: true };
    if matches!(entry.item.kind(), ItemKind::Import(_) | ItemKind::Library(_)) {
        let target = files.imported_by(key, entry.id)?;
        return entry.span().touches(Span::empty(offset)).then(|| at(target, Span::empty(0)));
    }
    let mention = mention_at(&scope, offset)?;
    if mention.meaning == Meaning::Function {
        let home = scope.function(mention.name)?.home;
        return Some(at(&home.key, home.name_span(mention.name)?));
    }
    mentions_like(&scope, mention).into_iter().find(|it| it.is_definition)
}

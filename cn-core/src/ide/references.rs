//! Where a name is defined, and where else it stands for the same thing.

use cn_syntax::{Item, ItemKind, Name, Span};

use super::mentions::{Meaning, Mention, is_rule, mentions};
use super::variable_scope::VariableScope;
use crate::Workspace;
use crate::analysis::Scope;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub key: String,
    pub span: Span,
    pub is_definition: bool,
}

/// An atom belongs to the function of its name. Without one, outside a rule, it belongs to the variable,
/// which a claim replaces by a ground number with such atoms.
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

impl Workspace {
    /// The name at a cursor. Its span counts in the file.
    pub(super) fn mention_at(&self, key: &str, offset: u32) -> Option<Mention> {
        let site = self.site(key, offset)?;
        let cursor = offset - site.entry.start;
        let all = mentions_in(site.item, &site.scope);
        let token = site.item.code().find(|it| it.span.start <= cursor && cursor < it.span.end);
        let under =
            all.iter().find(|it| token.is_some_and(|token| token.span.start == it.span.start));
        let mention = under.or_else(|| all.iter().find(|it| it.span.end == cursor))?;
        Some(Mention { span: mention.span.shifted(site.entry.start), ..*mention })
    }

    /// The files in which a mention of `key` can have fellows: for a function, all that see it.
    pub(super) fn files_sharing(&self, key: &str, mention: Mention) -> Vec<String> {
        let home = |key: &str| Some(self.scope(key)?.function(mention.name)?.home.key.clone());
        match home(key).filter(|_| mention.meaning == Meaning::Function) {
            Some(own) => {
                self.keys().into_iter().filter(|it| home(it).as_ref() == Some(&own)).collect()
            }
            None => vec![key.to_owned()],
        }
    }

    /// The mentions of the same thing in one file.
    pub(super) fn fellows(&self, key: &str, wanted: Mention) -> Vec<Reference> {
        let Some(scope) = self.scope(key) else { return Vec::new() };
        let entries = match scope.document.at_offset(wanted.span.start) {
            Some(own) if wanted.meaning == Meaning::Variable => {
                VariableScope::of(own, &scope).items_with(wanted.name)
            }
            _ => scope.document.all_entries().collect(),
        };
        let mut found = Vec::new();
        for entry in entries.into_iter().filter(|entry| may_mention(entry.item, wanted.name)) {
            let all = mentions_in(entry.item, &scope).into_iter();
            found.extend(
                all.filter(|it| (it.name, it.meaning) == (wanted.name, wanted.meaning)).map(|it| {
                    Reference {
                        key: key.to_owned(),
                        span: it.span.shifted(entry.start),
                        is_definition: it.is_definition,
                    }
                }),
            );
        }
        found
    }

    /// The uses and definitions of the name at a cursor, in its own file.
    pub fn occurrences(&self, key: &str, offset: u32) -> Vec<Reference> {
        self.mention_at(key, offset).map(|mention| self.fellows(key, mention)).unwrap_or_default()
    }

    /// The same in every file.
    pub fn references(&self, key: &str, offset: u32) -> Vec<Reference> {
        let Some(mention) = self.mention_at(key, offset) else { return Vec::new() };
        self.files_sharing(key, mention).iter().flat_map(|key| self.fellows(key, mention)).collect()
    }

    /// Where the name at a cursor is first defined, or the file that an `import` names.
    pub fn definition(&self, key: &str, offset: u32) -> Option<Reference> {
        let site = self.site(key, offset)?;
        let at =
            |key: &str, span| Some(Reference { key: key.to_owned(), span, is_definition: true });
        if matches!(site.item.kind(), ItemKind::Import(_)) {
            let target = self.imported_by(key, site.entry.id)?;
            return at(target, Span::empty(0))
                .filter(|_| site.entry.span().touches(Span::empty(offset)));
        }
        let mention = self.mention_at(key, offset)?;
        if mention.meaning == Meaning::Function {
            let home = site.scope.function(mention.name)?.home;
            return at(&home.key, home.name_span(mention.name)?);
        }
        self.fellows(key, mention).into_iter().find(|it| it.is_definition)
    }
}

//! Renaming. A name that would change what the program means is refused.

use cn_syntax::{File, Item, ItemKind, Name, NodeKind, Span};

use super::Edit;
use super::mentions::{Meaning, Mention, mentions};
use super::references::may_mention;
use crate::Workspace;

fn is_upper_case(name: Name) -> bool {
    name.as_str().chars().find(|it| it.is_alphabetic()).is_some_and(char::is_uppercase)
}

/// Whether the parser reads `text` as one name of the kind that `old` has.
fn is_name_like(old: Name, text: &str) -> bool {
    let new = Name::new(text);
    if old.is_operator() {
        return new.is_operator() && text.chars().count() == 1;
    }
    let wanted =
        if is_upper_case(old) { NodeKind::ConditionVariable(new) } else { NodeKind::Variable(new) };
    let file = File::parse(&format!("#eval {text}"));
    !new.is_wildcard()
        && file.items().first().is_some_and(|item| item.nodes().map(|it| it.kind()).eq([wanted]))
}

fn is_additive(name: Name) -> bool {
    matches!(name.as_str(), "+" | "-")
}

impl Workspace {
    /// The name that a rename at a cursor would change.
    pub fn renamable(&self, key: &str, offset: u32) -> Option<Span> {
        self.mention_at(key, offset).map(|mention| mention.span)
    }

    /// A function takes its atoms with it, in every file.
    pub fn rename(&self, key: &str, offset: u32, text: &str) -> Result<Vec<Edit>, String> {
        let old = self.mention_at(key, offset).ok_or("there is no name here to rename")?;
        if !is_name_like(old.name, text) {
            let kind = match old.name {
                name if name.is_operator() => "one of the operators `+ - * / %`",
                name if is_upper_case(name) => "an unreserved name with an upper-case initial",
                _ => "an unreserved name with a lower-case initial",
            };
            return Err(format!("`{}` can only become {kind}", old.name));
        }
        let new = Name::new(text);
        if old.name.is_operator() && is_additive(old.name) != is_additive(new) {
            return Err(format!(
                "`{new}` binds differently from `{}`, which would regroup terms",
                old.name
            ));
        }
        let keys = self.files_sharing(key, old);
        if let Some(other) = keys.iter().find(|key| new != old.name && self.is_taken(key, old, new))
        {
            let place = if other == key { "here" } else { &format!("in {other}") };
            return Err(format!("`{new}` is already in use {place}"));
        }
        let references = keys.iter().flat_map(|key| self.fellows(key, old));
        Ok(references
            .map(|it| Edit { key: it.key, span: it.span, text: text.to_owned() })
            .collect())
    }

    fn is_taken(&self, key: &str, old: Mention, new: Name) -> bool {
        let Some(scope) = self.scope(key) else { return false };
        let has = |item: &Item, test: &dyn Fn(&Mention) -> bool| {
            may_mention(item, new)
                && mentions(item, |_| false).iter().any(|it| it.name == new && test(it))
        };
        let is_variable = |it: &Mention| it.meaning != Meaning::Function;
        let is_rule = |item: &Item| matches!(item.kind(), ItemKind::Rule { .. });
        let mut items = scope.document.file.items().iter();
        match old.meaning {
            Meaning::Function => {
                scope.function(new).is_some() || items.any(|it| has(it, &|it| !is_variable(it)))
            }
            Meaning::Let => items.any(|item| !is_rule(item) && has(item, &is_variable)),
            Meaning::Variable => scope.document.at_offset(old.span.start).is_some_and(|entry| {
                // Outside rules, a variable may also meet those of the `let`s, and a ground number's atoms.
                let is_free = |item: &Item| has(item, &|it| is_variable(it) || it.is_atom);
                let mut lets = scope.document.entries(&scope.document.index.lets);
                let uses_let = mentions(entry.item, |it| scope.has_let(it))
                    .iter()
                    .any(|it| it.meaning == Meaning::Let);
                match is_rule(entry.item) {
                    true => has(entry.item, &is_variable),
                    false => {
                        is_free(entry.item)
                            || scope.has_let(new)
                            || (uses_let && lets.any(|it| is_free(it.item)))
                    }
                }
            }),
        }
    }
}

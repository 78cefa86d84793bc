//! Renaming. A name that would collide, or regroup terms, is refused.

use cn_syntax::{File, Item, Name, NodeKind, Span};

use super::Edit;
use super::mentions::{Meaning, Mention, is_rule, mentions};
use super::references::may_mention;
use super::variable_scope::VariableScope;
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

/// An operator for the place `span`, with a space where it could join a neighbour, as in `^0-` or `//`.
fn set_apart(operator: &str, span: Span, file: &File) -> String {
    let Some(index) = file.index_at(span.start) else { return operator.to_owned() };
    let text = file.items()[index].text();
    let [start, end] = [span.start, span.end].map(|it| (it - file.start_of(index)) as usize);
    let joins_before =
        text[..start].ends_with(|it: char| it.is_numeric() || "+-−⁻*×/%".contains(it));
    let joins_after = text[end..].starts_with('/');
    let space = |is_needed| if is_needed { " " } else { "" };
    format!("{}{operator}{}", space(joins_before), space(joins_after))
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
        let edits = references.map(|it| {
            let file = self.file(&it.key).filter(|_| new.is_operator());
            let text = file.map_or_else(|| text.to_owned(), |file| set_apart(text, it.span, file));
            Edit { key: it.key, span: it.span, text }
        });
        Ok(edits.collect())
    }

    fn is_taken(&self, key: &str, old: Mention, new: Name) -> bool {
        let Some(scope) = self.scope(key) else { return false };
        let has = |item: &Item, test: &dyn Fn(&Mention) -> bool| {
            may_mention(item, new)
                && mentions(item, |_| false).iter().any(|it| it.name == new && test(it))
        };
        let is_variable = |it: &Mention| it.meaning != Meaning::Function;
        let mut items = scope.document.file.items().iter();
        // In a claim, a variable has atoms of its name, and those could meet a function's.
        match old.meaning {
            Meaning::Function => {
                scope.function(new).is_some()
                    || items.any(|item| has(item, &|it| !is_variable(it) || !is_rule(item)))
            }
            Meaning::Let => items.any(|item| !is_rule(item) && has(item, &is_variable)),
            Meaning::Variable => scope.document.at_offset(old.span.start).is_some_and(|entry| {
                if is_rule(entry.item) {
                    return has(entry.item, &is_variable);
                }
                scope.has_let(new)
                    || scope.function(new).is_some()
                    || VariableScope::of(entry, &scope).meets(old.name, new)
            }),
        }
    }
}

//! Renaming. A name that would collide, or regroup terms, is refused.

use cn_syntax::{File, Item, Name, NodeKind, Span};

use super::edit::Edit;
use super::mentions::{Meaning, Mention, is_rule, may_mention, mentions};
use super::references::{mention_at, mentions_like, scopes_sharing};
use super::variable_scope::VariableScope;
use crate::analysis::{FileSet, Scope};
use crate::library::LibraryFile;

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

/// An operator for the place `span`, with a space wherever it could join a neighbour, as in `^0-`
/// or `//`.
fn spaced(operator: &str, span: Span, file: &File) -> String {
    let Some(index) = file.index_at(span.start) else { return operator.to_owned() };
    let text = file.items()[index].text();
    let [start, end] = [span.start, span.end].map(|it| (it - file.start_of(index)) as usize);
    let joins_before =
        text[..start].ends_with(|it: char| it.is_numeric() || "+-−⁻*×/%".contains(it));
    let joins_after = text[end..].starts_with('/');
    let space = |is_needed| if is_needed { " " } else { "" };
    format!("{}{operator}{}", space(joins_before), space(joins_after))
}

/// A function takes its atoms with it, in every file.
pub(crate) fn rename(
    files: &FileSet,
    key: &str,
    offset: u32,
    text: &str,
) -> Result<Vec<Edit>, String> {
    let old = files.scope(key).and_then(|scope| mention_at(&scope, offset));
    let old = old.ok_or("there is no name here to rename")?;
    if let Some(refusal) = files.scope(key).and_then(|scope| refusal_in_library(&scope, old)) {
        return Err(refusal);
    }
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
    let scopes = scopes_sharing(files, key, old);
    if let Some(scope) = scopes.iter().find(|scope| new != old.name && is_taken(scope, old, new)) {
        let other = &*scope.document.key;
        let place = if other == key { "here" } else { &format!("in {other}") };
        return Err(format!("`{new}` is already in use {place}"));
    }
    let references = scopes.iter().flat_map(|scope| mentions_like(scope, old));
    let edits = references.map(|it| {
        let text = match files.file(&it.key) {
            Some(file) if new.is_operator() => spaced(text, it.span, file),
            _ => text.to_owned(),
        };
        Edit { key: it.key, span: it.span, text }
    });
    Ok(edits.collect())
}

/// Why the name cannot be renamed, if it stands in the library or is defined there.
pub(crate) fn refusal_in_library(scope: &Scope, mention: Mention) -> Option<String> {
    let home = match scope.function(mention.name) {
        Some(definition) if mention.meaning == Meaning::Function => definition.home,
        _ => scope.document,
    };
    let file = LibraryFile::with_key(&home.key)?;
    Some(format!(
        "`{}` belongs to the library's `{}`, which cannot be changed",
        mention.name, file.name
    ))
}

fn is_taken(scope: &Scope, old: Mention, new: Name) -> bool {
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
        Meaning::Bound(_) => scope.document.at_offset(old.span.start).is_some_and(|entry| {
            has(entry.item, &is_variable) || (!is_rule(entry.item) && scope.has_let(new))
        }),
        Meaning::Variable => scope.document.at_offset(old.span.start).is_some_and(|entry| {
            if is_rule(entry.item) {
                return has(entry.item, &is_variable);
            }
            scope.has_let(new)
                || scope.function(new).is_some()
                || VariableScope::of(entry, scope).meets(old.name, new)
        }),
    }
}

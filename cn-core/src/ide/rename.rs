//! Renaming. A name that would change what the program means is refused.

use cn_syntax::{File, Name, NodeKind, Span};

use super::Edit;
use super::references::{Meaning, Mention, mentions};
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

impl Workspace {
    /// The name that a rename at a cursor would change.
    pub fn renamable(&self, key: &str, offset: u32) -> Option<Span> {
        let (index, mention) = self.mention_at(key, offset)?;
        Some(mention.span.shifted(self.file(key)?.start_of(index)))
    }

    /// A function takes its atoms with it, in the open files and their imports.
    pub fn rename(&self, key: &str, offset: u32, text: &str) -> Result<Vec<Edit>, String> {
        let (index, old) = self.mention_at(key, offset).ok_or("there is no name here to rename")?;
        if !is_name_like(old.name, text) {
            let kind = match old.name {
                name if name.is_operator() => "one of the operators `+ - * / %`",
                name if is_upper_case(name) => "a name with an upper-case initial",
                _ => "a name with a lower-case initial",
            };
            return Err(format!("`{}` can only become {kind} that is not reserved", old.name));
        }
        let new = Name::new(text);
        let same = self.same_mentions(key, index, old);
        let mut keys: Vec<&String> = same.iter().map(|(key, _)| key).collect();
        keys.dedup();
        if new != old.name && keys.iter().any(|key| self.is_taken(key, index, old, new)) {
            return Err(format!("`{new}` is already in use there"));
        }
        let is_additive = |name: Name| matches!(name.as_str(), "+" | "-");
        if old.name.is_operator() && is_additive(old.name) != is_additive(new) {
            return Err(format!(
                "`{new}` binds differently from `{}`, which would regroup terms",
                old.name
            ));
        }
        Ok(same
            .into_iter()
            .map(|(key, it)| Edit { key, span: it.span, text: text.to_owned() })
            .collect())
    }

    fn is_taken(&self, key: &str, index: usize, old: Mention, new: Name) -> bool {
        let Some((file, scope)) = self.file(key).zip(self.scope(key)) else { return false };
        let uses = |item: &cn_syntax::Item| {
            mentions(item, scope).iter().any(|it| it.name == new && it.meaning != Meaning::Function)
        };
        let has_atoms = |item: &cn_syntax::Item| {
            item.nodes().any(|node| match node.kind() {
                NodeKind::Atom(atom) => atom.name == new,
                NodeKind::Ground(name, _) => name == new,
                _ => false,
            })
        };
        let items = file.items();
        match old.meaning {
            Meaning::Function => {
                scope.functions.contains_key(&new) || items.iter().any(|item| has_atoms(item))
            }
            Meaning::Let => items.iter().any(|item| item.head().is_none() && uses(item)),
            Meaning::Variable if items[index].head().is_some() => uses(&items[index]),
            Meaning::Variable => {
                uses(&items[index]) || scope.has_let(new) || has_atoms(&items[index])
            }
        }
    }
}

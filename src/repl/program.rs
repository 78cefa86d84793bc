//! The program at the prompt: the file's items, with what has been typed and removed since.

use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind, Name, NodeKind, Span, lines};

/// A change made at the prompt. All are applied again when the file is reloaded.
#[derive(Clone)]
pub(super) enum Change {
    Add(Arc<Item>),
    /// Adds the item in place of any that it redefines.
    Replace(Arc<Item>),
    Remove(Arc<Item>),
}

#[derive(Clone)]
struct Slot {
    /// `None` once it is removed.
    item: Option<Arc<Item>>,
    is_typed: bool,
    /// How many lines the item had in the file. The slot keeps at least as many, so that messages
    /// give the file's line numbers.
    lines: usize,
}

#[derive(Clone, Default)]
pub(super) struct Program(Vec<Slot>);

/// The nodes of a rule's left side, without parentheses and the names of variables.
fn left_side(item: &Item) -> Option<Vec<NodeKind>> {
    let kinds = item.head()?.1.subtree().filter_map(|node| match node.kind() {
        NodeKind::Parenthesized | NodeKind::Group => None,
        NodeKind::Variable(_) => Some(NodeKind::Variable(Name::new("x"))),
        NodeKind::ConditionVariable(_) => Some(NodeKind::ConditionVariable(Name::new("X"))),
        kind => Some(kind),
    });
    Some(kinds.collect())
}

/// The function or `let` that an item is part of.
pub(super) fn defined_name(item: &Item) -> Option<Name> {
    match item.kind() {
        ItemKind::Let { name, .. } | ItemKind::Declaration { function: name, .. } => {
            Some(name.value)
        }
        _ => item.head().map(|(function, _)| function),
    }
}

pub(super) fn redefines(new: &Item, old: &Item) -> bool {
    use ItemKind::{Declaration, Let, Limit, Rule};
    match (new.kind(), old.kind()) {
        (Limit(_), Limit(_)) => true,
        (Let { .. }, Let { .. }) | (Declaration { .. }, Declaration { .. }) => {
            defined_name(new) == defined_name(old)
        }
        (Rule { .. }, Rule { .. }) => {
            defined_name(new).is_some()
                && defined_name(new) == defined_name(old)
                && left_side(new) == left_side(old)
        }
        _ => false,
    }
}

pub(super) fn source(item: &Item) -> String {
    item.code_on_one_line(item.span())
}

impl Program {
    pub(super) fn of_file(text: &str) -> Self {
        let slot = |item: &Arc<Item>| Slot {
            item: Some(item.clone()),
            is_typed: false,
            lines: lines(item.text()).count(),
        };
        Self(File::parse(text).items().iter().map(slot).collect())
    }

    /// The rules, `fun`s, `let`s, `import`s and `limit`s.
    pub(super) fn definitions(&self) -> impl Iterator<Item = &Arc<Item>> {
        let items = self.0.iter().filter_map(|slot| slot.item.as_ref());
        items.filter(|item| !item.is_query() && *item.kind() != ItemKind::Comments)
    }

    pub(super) fn apply(&mut self, change: &Change) {
        let (mut new, is_gone): (_, &dyn Fn(&Item) -> bool) = match change {
            Change::Add(item) => (Some(item.clone()), &|_| false),
            Change::Replace(item) => (Some(item.clone()), &|old| redefines(item, old)),
            Change::Remove(item) => (None, &|old| source(old) == source(item)),
        };
        // A new rule takes the place of the old one, as the order of a function's rules decides its
        // one result.
        for slot in self.0.iter_mut().filter(|slot| slot.item.as_deref().is_some_and(is_gone)) {
            (slot.item, slot.is_typed) = (new.take(), true);
        }
        self.0.extend(new.map(|item| Slot { item: Some(item), is_typed: true, lines: 0 }));
    }

    /// The whole text, and where each typed item is in it.
    pub(super) fn text(&self) -> (String, Vec<(Span, Arc<Item>)>) {
        let (mut text, mut typed) = (String::new(), Vec::new());
        for slot in &self.0 {
            let own = slot.item.as_ref().map_or("", |item| item.text());
            text += &"\n".repeat(slot.lines.saturating_sub(lines(own).count()));
            let span = Span::new(text.len(), text.len() + own.len());
            if slot.is_typed
                && let Some(item) = &slot.item
            {
                typed.push((span, item.clone()));
            }
            text += own;
            if !own.is_empty() && !own.ends_with('\n') {
                text.push('\n');
            }
        }
        (text, typed)
    }
}

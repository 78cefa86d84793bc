//! How far a variable reaches. A rule keeps its own. A `let` is written out where it is used, so it
//! shares its variables with those queries and `let`s.

use cn_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::{Meaning, Mention, is_rule, mentions_in};
use crate::analysis::{Entry, Scope};

/// An item, and those that a `let` could join it to.
pub(crate) struct VariableScope<'a> {
    /// In the order of the text.
    items: Vec<(Entry<'a>, Vec<Mention>)>,
    own: usize,
    /// The items that define or use each `let`.
    naming: FxHashMap<Name, Vec<usize>>,
}

fn lets(mentions: &[Mention]) -> impl Iterator<Item = &Mention> {
    mentions.iter().filter(|it| it.meaning == Meaning::Let)
}

impl<'a> VariableScope<'a> {
    pub(crate) fn of(own: Entry<'a>, scope: &Scope<'a>) -> Self {
        let mut items = vec![(own, mentions_in(own.item, scope))];
        if lets(&items[0].1).next().is_some() {
            let all = scope.document.all_entries();
            let others = all.filter(|entry| entry.id != own.id && !is_rule(entry.item));
            items.extend(others.map(|entry| (entry, mentions_in(entry.item, scope))));
            items.sort_by_key(|(entry, _)| entry.start);
        }
        let mut naming = FxHashMap::<Name, Vec<usize>>::default();
        for (index, (_, mentions)) in items.iter().enumerate() {
            lets(mentions).for_each(|it| naming.entry(it.name).or_default().push(index));
        }
        Self { own: items.partition_point(|(entry, _)| entry.start < own.start), items, naming }
    }

    /// For each item, whether it is reached from `waiting` through the `let`s that are followed.
    fn reached(&self, mut waiting: Vec<usize>, follows: impl Fn(&Mention) -> bool) -> Vec<bool> {
        let (mut reached, mut naming) = (vec![false; self.items.len()], self.naming.clone());
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut reached[index], true) {
                for followed in lets(&self.items[index].1).filter(|it| follows(it)) {
                    waiting.extend(naming.remove(&followed.name).into_iter().flatten());
                }
            }
        }
        reached
    }

    /// For each item, whether it has a variable or atom of this name when it is written out.
    fn holding(&self, name: Name) -> Vec<bool> {
        let is_it =
            |it: &Mention| it.name == name && (it.meaning == Meaning::Variable || it.is_atom);
        let written = (0..self.items.len()).filter(|&index| self.items[index].1.iter().any(is_it));
        self.reached(written.collect(), |it| it.is_definition)
    }

    fn sharing(&self, variable: Name) -> impl Iterator<Item = usize> {
        let items = self.items.iter().zip(self.holding(variable)).filter(|(_, holds)| *holds);
        let defined =
            items.flat_map(|((_, mentions), _)| lets(mentions)).filter(|it| it.is_definition);
        let joining: FxHashSet<Name> = defined.map(|it| it.name).collect();
        let shares = self.reached(vec![self.own], |it| joining.contains(&it.name));
        (0..self.items.len()).filter(move |&index| shares[index])
    }

    /// The items in which the name stands for the same variable as in the item's own.
    pub(crate) fn items_with(&self, variable: Name) -> Vec<Entry<'a>> {
        self.sharing(variable).map(|index| self.items[index].0).collect()
    }

    /// Whether one of those items has something named `other` as well.
    pub(super) fn meets(&self, variable: Name, other: Name) -> bool {
        let holds_other = self.holding(other);
        let is_bound = |it: &Mention| it.name == other && matches!(it.meaning, Meaning::Bound(_));
        self.sharing(variable)
            .any(|index| holds_other[index] || self.items[index].1.iter().any(is_bound))
    }
}

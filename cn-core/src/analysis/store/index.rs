//! A file's items by what they are and what they name, kept up to date item by item.

use cn_syntax::Name;
use rustc_hash::FxHashMap;

use super::function_summary::IndexedFunction;
use super::item_summary::{ItemRole, ItemSummary};
use crate::item_id::{ItemId, ItemSet};

#[derive(Default)]
pub(crate) struct Index {
    pub functions: FxHashMap<Name, IndexedFunction>,
    /// The items that call a function or make a claim about it.
    users: FxHashMap<Name, ItemSet>,
    /// The `import` and `limit` lines.
    pub header: ItemSet,
    pub lets: ItemSet,
    pub queries: ItemSet,
    /// The rules whose checks ask what their calls can reach.
    pub graph_readers: ItemSet,
    /// How many items make, declare or select from a tuple.
    pub tuples: usize,
}

impl Index {
    /// Enters an item, or takes it out. A function without items stays until the next update.
    pub(crate) fn set(&mut self, id: ItemId, summary: &ItemSummary, is_there: bool) {
        if let Some(function) = summary.defines {
            self.functions.entry(function.value).or_default().items.set(id, is_there);
        }
        for &callee in &summary.calls {
            let users = self.users.entry(callee).or_default();
            users.set(id, is_there);
            if users.is_empty() {
                self.users.remove(&callee);
            }
        }
        match summary.role {
            ItemRole::Header => self.header.set(id, is_there),
            ItemRole::Let => self.lets.set(id, is_there),
            ItemRole::Query => self.queries.set(id, is_there),
            ItemRole::Other => {}
        }
        if summary.reads_graph {
            self.graph_readers.set(id, is_there);
        }
        if summary.has_tuple {
            self.tuples = if is_there { self.tuples + 1 } else { self.tuples - 1 };
        }
    }

    /// Whether only the function's own rules, if any, call it.
    pub(crate) fn is_uncalled(&self, name: Name) -> bool {
        let own = self.functions.get(&name).map_or(&[][..], |function| &function.items);
        self.users
            .get(&name)
            .is_none_or(|users| users.iter().all(|id| own.binary_search(id).is_ok()))
    }

    /// The items that define or use a function.
    pub(crate) fn naming(&self, name: Name) -> impl Iterator<Item = ItemId> {
        let own = self.functions.get(&name).map(|function| &function.items);
        own.into_iter().chain(self.users.get(&name)).flat_map(|items| items.iter().copied())
    }
}

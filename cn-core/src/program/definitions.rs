//! The checked items that a query can reach.

use std::sync::Arc;

use cn_syntax::{Item, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::has_where;

/// The definitions that a term can reach, all free of errors. It is a snapshot: later edits do not
/// change it, so it can be reduced on another thread.
#[derive(Clone, Debug)]
pub(crate) struct Definitions {
    pub limit: u32,
    pub functions: FxHashMap<Name, FunctionSource>,
    pub lets: FxHashMap<Name, Arc<Item>>,
    /// Of all the file's `let`s. A printed `where` must not bind one of them.
    pub let_names: Arc<FxHashSet<Name>>,
}

#[derive(Clone, Debug)]
pub(crate) struct FunctionSource {
    pub arity: u32,
    pub rules: Vec<RuleSource>,
}

#[derive(Clone, Debug)]
pub(crate) struct RuleSource {
    pub item: Arc<Item>,
    pub path: Arc<str>,
    /// From 1.
    pub line: u32,
}

pub(crate) fn same_code(a: &Arc<Item>, b: &Arc<Item>) -> bool {
    Arc::ptr_eq(a, b) || a.slice(a.span()) == b.slice(b.span())
}

impl Definitions {
    pub(crate) fn has_where(&self) -> bool {
        let rules = self.functions.values().flat_map(|it| &it.rules).map(|rule| &rule.item);
        rules.chain(self.lets.values()).any(|item| has_where(item))
    }

    /// Whether both have the same definitions and, if `with_places`, on the same lines.
    pub(crate) fn same_as(&self, other: &Self, with_places: bool) -> bool {
        let same_rule = |(a, b): (&RuleSource, &RuleSource)| {
            same_code(&a.item, &b.item) && (!with_places || (a.line, &a.path) == (b.line, &b.path))
        };
        let same_function = |a: &FunctionSource, b: &FunctionSource| {
            (a.arity, a.rules.len()) == (b.arity, b.rules.len())
                && a.rules.iter().zip(&b.rules).all(same_rule)
        };
        self.limit == other.limit
            && same_entries(&self.functions, &other.functions, same_function)
            && same_entries(&self.lets, &other.lets, same_code)
    }
}

fn same_entries<T>(
    a: &FxHashMap<Name, T>,
    b: &FxHashMap<Name, T>,
    same: impl Fn(&T, &T) -> bool,
) -> bool {
    a.len() == b.len() && a.iter().all(|(name, a)| b.get(name).is_some_and(|b| same(a, b)))
}

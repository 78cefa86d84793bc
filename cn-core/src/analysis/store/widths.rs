//! The result types of a file's functions. A function has the type of its `fun` line, or else that
//! of its first rule that determines one.

use cn_syntax::Name;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::function_summary::FunctionSummary;
use super::item_summary::ResultType;
use crate::program::components;

/// What inference needs to know of the functions that a file calls.
pub(crate) trait Callees {
    /// Whether the file itself defines the function.
    fn is_own(&self, function: Name) -> bool;

    /// The result type of a function that it imports.
    fn imported_width(&self, function: Name) -> Option<u32>;
}

#[derive(Default)]
pub(crate) struct Widths {
    of: FxHashMap<Name, u32>,
    /// Whether some rule differs from its function. Only then does the order of rules matter.
    pub has_conflict: bool,
}

impl Widths {
    pub(crate) fn infer(
        functions: &IndexMap<Name, &FunctionSummary, FxBuildHasher>,
        callees: &impl Callees,
    ) -> Self {
        // Only the rules before the first one with a type of its own can decide.
        let edges = functions.values().map(|summary| {
            let awaited = summary.results.iter().map_while(|result| result.callee());
            awaited.filter_map(|callee| functions.get_index_of(&callee)).collect()
        });
        let mut widths = Self::default();
        let mut waiting_for = FxHashMap::<Name, Vec<usize>>::default();
        for mut waiting in components(&edges.collect::<Vec<_>>()) {
            waiting.reverse();
            while let Some(id) = waiting.pop() {
                let name = functions.keys()[id];
                if widths.of.contains_key(&name) {
                    continue;
                }
                let results = &functions[id].results;
                match results.iter().find_map(|&result| widths.of_result(result, callees)) {
                    Some(width) => {
                        widths.of.insert(name, width);
                        waiting.extend(waiting_for.remove(&name).into_iter().flatten());
                    }
                    None => {
                        let awaited = results.iter().filter_map(|result| result.callee());
                        awaited.for_each(|callee| waiting_for.entry(callee).or_default().push(id));
                    }
                }
            }
        }
        widths.has_conflict =
            functions.iter().any(|(&name, it)| !widths.all_agree(name, &it.results, callees));
        widths
    }

    pub(crate) fn get(&self, function: Name) -> Option<u32> {
        self.of.get(&function).copied()
    }

    fn of_result(&self, result: ResultType, callees: &impl Callees) -> Option<u32> {
        match result {
            ResultType::Width(width) => Some(width),
            ResultType::Of(callee) if callees.is_own(callee) => self.get(callee),
            ResultType::Of(callee) => callees.imported_width(callee),
        }
    }

    fn all_agree(&self, function: Name, results: &[ResultType], callees: &impl Callees) -> bool {
        let mut widths = results.iter().filter_map(|&result| self.of_result(result, callees));
        widths.all(|width| Some(width) == self.get(function))
    }

    /// Whether every type is sure to stay as it is when a function's rules get these results.
    pub(crate) fn survive(
        &self,
        function: Name,
        results: &[ResultType],
        callees: &impl Callees,
    ) -> bool {
        !self.has_conflict
            && results.iter().any(|result| result.callee().is_none())
            && self.all_agree(function, results, callees)
    }

    /// The type of a new function that nothing calls. The outer `None` says that its rules
    /// disagree, and the inner one that none determines a type.
    pub(crate) fn of_uncalled(
        &self,
        results: &[ResultType],
        callees: &impl Callees,
    ) -> Option<Option<u32>> {
        let mut widths = results.iter().filter_map(|&result| self.of_result(result, callees));
        let first = widths.next();
        widths.all(|width| Some(width) == first).then_some(first)
    }

    pub(crate) fn set(&mut self, function: Name, width: Option<u32>) {
        match width {
            Some(width) => self.of.insert(function, width),
            None => self.of.remove(&function),
        };
    }

    /// The functions whose type is not what it was.
    pub(crate) fn changed_since<'a>(&'a self, old: &'a Self) -> impl Iterator<Item = Name> {
        let names = self.of.keys().chain(old.of.keys()).copied();
        names.filter(|&name| self.get(name) != old.get(name))
    }
}

//! The result types of a file's functions: that of `fun`, or else of the first rule that determines it.

use cn_syntax::Name;
use rustc_hash::FxHashMap;

use super::Scope;
use super::components::components;
use super::facts::ResultType;

#[derive(Default)]
pub(super) struct Widths {
    of: FxHashMap<Name, u32>,
    /// Whether some rule differs from its function. Only then does the order of rules matter.
    pub has_conflict: bool,
}

impl Widths {
    pub(super) fn infer(scope: &Scope) -> Self {
        let functions = scope.own_functions();
        // A rule after one with a type of its own cannot be the first that determines it.
        let edges = functions.values().map(|summary| {
            let callees = summary.results.iter().map_while(|result| result.callee());
            callees.filter_map(|callee| functions.get_index_of(&callee)).collect()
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
                match results.iter().find_map(|&result| widths.of_result(result, scope)) {
                    Some(width) => {
                        widths.of.insert(name, width);
                        waiting.extend(waiting_for.remove(&name).into_iter().flatten());
                    }
                    None => {
                        let callees = results.iter().filter_map(|result| result.callee());
                        callees.for_each(|callee| waiting_for.entry(callee).or_default().push(id));
                    }
                }
            }
        }
        widths.has_conflict =
            functions.iter().any(|(&name, it)| !widths.all_agree(name, &it.results, scope));
        widths
    }

    pub(super) fn get(&self, function: Name) -> Option<u32> {
        self.of.get(&function).copied()
    }

    fn of_result(&self, result: ResultType, scope: &Scope) -> Option<u32> {
        match result {
            ResultType::Width(width) => Some(width),
            ResultType::Of(callee) if scope.is_own(callee) => self.get(callee),
            ResultType::Of(callee) => scope.width(callee),
        }
    }

    fn all_agree(&self, function: Name, results: &[ResultType], scope: &Scope) -> bool {
        let mut widths = results.iter().filter_map(|&result| self.of_result(result, scope));
        widths.all(|width| Some(width) == self.get(function))
    }

    /// Whether every type is sure to stay as it is when a function's rules get these results.
    pub(super) fn survive(&self, function: Name, results: &[ResultType], scope: &Scope) -> bool {
        !self.has_conflict
            && results.iter().any(|result| result.callee().is_none())
            && self.all_agree(function, results, scope)
    }

    /// The type of a new function that nothing calls, unless its rules disagree.
    pub(super) fn of_uncalled(&self, results: &[ResultType], scope: &Scope) -> Option<Option<u32>> {
        let mut widths = results.iter().filter_map(|&result| self.of_result(result, scope));
        let first = widths.next();
        widths.all(|width| Some(width) == first).then_some(first)
    }

    pub(super) fn set(&mut self, function: Name, width: Option<u32>) {
        match width {
            Some(width) => self.of.insert(function, width),
            None => self.of.remove(&function),
        };
    }

    /// The functions whose type is not what it was.
    pub(super) fn changed_since<'a>(&'a self, old: &'a Self) -> impl Iterator<Item = Name> {
        let names = self.of.keys().chain(old.of.keys()).copied();
        names.filter(|&name| self.get(name) != old.get(name))
    }
}

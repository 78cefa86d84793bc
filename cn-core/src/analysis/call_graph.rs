//! What a file's functions can reach, for `atom-repeats` and `copied-call`.

use cn_syntax::Name;
use rustc_hash::FxHashMap;

use super::Scope;
use super::components::components;
use super::functions::Summary;

#[derive(Default)]
pub(super) struct CallGraph {
    reaches: FxHashMap<Name, Reach>,
    components: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// Functions that can call each other have the same one, and no call leads to a higher one.
    pub component: usize,
    pub can_copy: bool,
}

impl CallGraph {
    pub(super) fn of(scope: &Scope) -> Self {
        let functions = scope.own_functions();
        let edges = functions.values().map(|summary| {
            summary.callees.iter().filter_map(|callee| functions.get_index_of(callee)).collect()
        });
        let mut graph = Self::default();
        for members in components(&edges.collect::<Vec<_>>()) {
            let can_copy = members
                .iter()
                .any(|&id| graph.copies_below(graph.components, functions[id], scope));
            graph.add(members.iter().map(|&id| functions.keys()[id]), can_copy);
        }
        graph
    }

    /// Adds a component above all others.
    pub(super) fn add(&mut self, members: impl IntoIterator<Item = Name>, can_copy: bool) {
        let reach = Reach { component: self.components, can_copy };
        self.reaches.extend(members.into_iter().map(|name| (name, reach)));
        self.components += 1;
    }

    pub(super) fn remove(&mut self, function: Name) {
        self.reaches.remove(&function);
    }

    pub(super) fn reach(&self, function: Name) -> Option<Reach> {
        self.reaches.get(&function).copied()
    }

    /// Whether a function copies by itself, or by a call that leaves `component`.
    pub(super) fn copies_below(&self, component: usize, function: &Summary, scope: &Scope) -> bool {
        let copies = |&callee: &Name| match self.reach(callee) {
            Some(reach) => reach.component < component && reach.can_copy,
            None => !scope.is_own(callee) && scope.can_copy(callee),
        };
        function.copies || function.callees.iter().any(copies)
    }

    /// Whether the graph is sure to stay as it is when a function changes from `old` to `new`.
    pub(super) fn survives(
        &self,
        function: Name,
        [old, new]: [&Summary; 2],
        scope: &Scope,
    ) -> bool {
        let Some(own) = self.reach(function) else { return false };
        let is_harmless = |&callee: &Name| {
            callee == function || self.reach(callee).is_none_or(|it| it.component < own.component)
        };
        let all_harmless = |these: &Summary, those: &Summary| {
            these
                .callees
                .iter()
                .filter(|it| those.callees.binary_search(it).is_err())
                .all(is_harmless)
        };
        let [copied, copies] = [old, new].map(|it| self.copies_below(own.component, it, scope));
        all_harmless(old, new)
            && all_harmless(new, old)
            && (copied == copies || (copies && own.can_copy))
    }
}

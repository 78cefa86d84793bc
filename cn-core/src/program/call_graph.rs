//! Which functions of a file can call each other, and which can copy their arguments.
//!
//! The graph is kept across edits, so it can tell whether a changed function leaves it as it is.

use cn_syntax::Name;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::components::components;

/// What the graph needs to know of one function's rules.
#[derive(Default, PartialEq)]
pub(crate) struct Calls {
    /// Sorted.
    pub callees: Vec<Name>,
    /// Whether a rule has a copy exponent, `=>` or a bracket pattern.
    pub copies: bool,
}

/// Says whether a function is defined outside the graph's file, and can copy.
pub(crate) type CopiesOutside<'a> = &'a dyn Fn(Name) -> bool;

#[derive(Default)]
pub(crate) struct CallGraph {
    reaches: FxHashMap<Name, Reach>,
    components: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// Functions that can call each other share a component. No call leads to a higher one.
    pub component: usize,
    /// Whether the function, or one that it reaches, copies.
    pub can_copy: bool,
}

impl CallGraph {
    pub(crate) fn of(
        functions: &IndexMap<Name, &Calls, FxBuildHasher>,
        outside: CopiesOutside,
    ) -> Self {
        let edges = functions.values().map(|calls| {
            calls.callees.iter().filter_map(|callee| functions.get_index_of(callee)).collect()
        });
        let mut graph = Self::default();
        for members in components(&edges.collect::<Vec<_>>()) {
            let can_copy = members
                .iter()
                .any(|&id| graph.copies_below(graph.components, functions[id], outside));
            graph.add(members.iter().map(|&id| functions.keys()[id]), can_copy);
        }
        graph
    }

    /// Adds a component above all others.
    pub(crate) fn add(&mut self, members: impl IntoIterator<Item = Name>, can_copy: bool) {
        let reach = Reach { component: self.components, can_copy };
        self.reaches.extend(members.into_iter().map(|name| (name, reach)));
        self.components += 1;
    }

    pub(crate) fn remove(&mut self, function: Name) {
        self.reaches.remove(&function);
    }

    pub(crate) fn reach(&self, function: Name) -> Option<Reach> {
        self.reaches.get(&function).copied()
    }

    /// Whether a function copies by itself, or by a call that leaves `component`.
    pub(crate) fn copies_below(
        &self,
        component: usize,
        function: &Calls,
        outside: CopiesOutside,
    ) -> bool {
        let copies = |&callee: &Name| match self.reach(callee) {
            Some(reach) => reach.component < component && reach.can_copy,
            None => outside(callee),
        };
        function.copies || function.callees.iter().any(copies)
    }

    /// Whether the graph is sure to stay as it is when a function changes from `old` to `new`.
    pub(crate) fn survives(
        &self,
        function: Name,
        [old, new]: [&Calls; 2],
        outside: CopiesOutside,
    ) -> bool {
        let Some(own) = self.reach(function) else { return false };
        // A call that leads down can come or go without making or breaking a cycle.
        let is_harmless = |&callee: &Name| {
            callee == function || self.reach(callee).is_none_or(|it| it.component < own.component)
        };
        let all_harmless = |these: &Calls, those: &Calls| {
            let differing = |callee: &&Name| those.callees.binary_search(callee).is_err();
            these.callees.iter().filter(differing).all(is_harmless)
        };
        let [copied, copies] = [old, new].map(|it| self.copies_below(own.component, it, outside));
        all_harmless(old, new)
            && all_harmless(new, old)
            && (copied == copies || (copies && own.can_copy))
    }
}

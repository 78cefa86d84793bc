//! What a file's functions can reach, for `atom-repeats` and `copied-call`.

use cn_syntax::Name;
use rustc_hash::FxHashMap;

use super::Scope;
use super::components::components;

pub(super) struct CallGraph(FxHashMap<Name, Reach>);

#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// Functions that can call each other have the same one.
    pub component: usize,
    pub can_copy: bool,
}

impl CallGraph {
    pub(super) fn of(scope: &Scope) -> Self {
        let functions = scope.own_functions();
        let edges = functions.values().map(|summary| {
            summary.callees.iter().filter_map(|callee| functions.get_index_of(callee)).collect()
        });
        let mut reaches = FxHashMap::<Name, Reach>::default();
        for (component, members) in components(&edges.collect::<Vec<_>>()).into_iter().enumerate() {
            let copies = |callee: &Name| match functions.get(callee) {
                Some(_) => reaches.get(callee).is_some_and(|it| it.can_copy),
                None => scope.can_copy(*callee),
            };
            let can_copy = members
                .iter()
                .any(|&id| functions[id].copies || functions[id].callees.iter().any(copies));
            let names = members.iter().map(|&id| functions.keys()[id]);
            reaches.extend(names.map(|name| (name, Reach { component, can_copy })));
        }
        Self(reaches)
    }

    pub(super) fn reach(&self, function: Name) -> Option<Reach> {
        self.0.get(&function).copied()
    }
}

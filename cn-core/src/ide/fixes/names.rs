//! Other names for functions, variables and atoms.

use cn_syntax::{Name, NodeKind, Span};
use rustc_hash::FxHashSet;

use crate::ide::site::Site;

/// The few candidates that `name` could be a slip for, the nearest first.
fn nearest(name: Name, candidates: impl Iterator<Item = Name>) -> Vec<String> {
    const LONGEST_COMPARED: usize = 100;
    let (name, most) = (name.as_str(), 1 + name.as_str().chars().count() / 3);
    let comparable = candidates
        .map(Name::as_str)
        .filter(|it| name.len() <= LONGEST_COMPARED && it.len().abs_diff(name.len()) <= 4 * most);
    let scored = comparable.map(|it| (strsim::osa_distance(name, it), it));
    let mut near: Vec<_> = scored.filter(|(distance, _)| *distance <= most).collect();
    near.sort_unstable();
    near.iter().take(8).map(|(_, name)| (*name).to_owned()).collect()
}

impl Site<'_> {
    pub(super) fn nearest_functions(&self, span: Span) -> Vec<String> {
        let name = Name::new(self.item.slice(span));
        // One operator is no slip for another.
        nearest(
            name,
            self.scope.function_names().filter(|it| !it.is_operator() && !name.is_operator()),
        )
    }

    pub(super) fn nearest_variables(&self, span: Span) -> Vec<String> {
        let left = self.item.head().into_iter().flat_map(|(_, left)| left.subtree());
        let bound = left.filter_map(|node| match node.kind() {
            NodeKind::Variable(name) | NodeKind::ConditionVariable(name) => Some(name),
            _ => None,
        });
        nearest(Name::new(self.item.slice(span)), bound.filter(|name| !name.is_wildcard()))
    }

    pub(super) fn fresh_variable(&self, span: Span) -> Option<String> {
        let taken: FxHashSet<Name> =
            self.item.code().map(|it| Name::new(self.item.slice(it.span))).collect();
        let mut names = (1..).map(|number| format!("{}{number}", self.item.slice(span)));
        names.find(|name| !taken.contains(&Name::new(name)))
    }

    pub(super) fn free_atom(&self, span: Span) -> Option<String> {
        self.item.node_covering(span).filter(|node| matches!(node.kind(), NodeKind::Atom(_)))?;
        self.free_atoms(self.item.head()?.0).next()
    }
}

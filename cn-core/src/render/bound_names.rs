//! Chooses the printed names of what a `where` binds, so that the text parses back to the same
//! term.
//!
//! A name gives way to a free variable, a `let` or an outer `where` of the same name: `a` becomes
//! `a'`, and then `a'2`, `a'3` and so on.

use std::rc::Rc;

use cn_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// The free variables and the `let`s that a printed term may stand beside.
pub(crate) type TakenNames = Rc<FxHashSet<Name>>;

#[derive(Clone, Default)]
pub(crate) struct BoundNames {
    taken: Option<TakenNames>,
    in_scope: FxHashSet<Name>,
    /// For each name as it is written, its printed names in scope, the innermost last.
    printed: FxHashMap<Name, Vec<Name>>,
}

impl BoundNames {
    pub(crate) fn avoiding(taken: Option<TakenNames>) -> Self {
        Self { taken, ..Self::default() }
    }

    /// Brings a name into scope, and says how it is printed.
    pub(crate) fn bind(&mut self, name: Name) -> Name {
        if name.is_wildcard() {
            return name;
        }
        let candidate = |primes: usize| match primes {
            0 => name,
            1 => Name::new(&format!("{name}'")),
            _ => Name::new(&format!("{name}'{primes}")),
        };
        let is_free = |it: &Name| {
            !self.in_scope.contains(it) && self.taken.as_ref().is_none_or(|all| !all.contains(it))
        };
        let outer = self.printed.entry(name).or_default();
        let chosen = (outer.len()..).map(candidate).find(is_free).unwrap_or(name);
        outer.push(chosen);
        self.in_scope.insert(chosen);
        chosen
    }

    pub(super) fn unbind(&mut self, name: Name) {
        if let Some(printed) = self.printed.get_mut(&name).and_then(Vec::pop) {
            self.in_scope.remove(&printed);
        }
    }

    pub(crate) fn printed(&self, name: Name) -> Name {
        self.printed.get(&name).and_then(|all| all.last()).copied().unwrap_or(name)
    }
}

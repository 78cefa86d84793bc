//! The symbols that running code can bring into a number. The search must not rename those.

use cn_syntax::Name;
use rustc_hash::FxHashSet;

use crate::number::BlockId;
use crate::program::{Bottom, ConditionTerm, Term};

#[derive(Default)]
pub(crate) struct WrittenNames {
    pub in_rules: FxHashSet<Name>,
    /// A call can bring these in only by evaluating a thunk of the query.
    pub in_query: FxHashSet<Name>,
    /// Those of the query's atoms alone.
    atoms_in_query: FxHashSet<Name>,
    /// All blocks of the query come after those of the rules.
    pub first_block_of_query: Option<BlockId>,
}

impl WrittenNames {
    pub(super) fn add_right_side(&mut self, right: &Term) {
        self.in_rules.extend(atom_names(right));
    }

    pub(super) fn add_side(&mut self, side: &Term) {
        let of_numbers = side.subterms().filter_map(|term| match term.bottom {
            Bottom::Variable(name) | Bottom::Let(name) => Some(name),
            _ => None,
        });
        let of_conditions = side.condition_parts().filter_map(|part| match part {
            ConditionTerm::Variable(name) => Some(*name),
            _ => None,
        });
        self.atoms_in_query.extend(atom_names(side));
        self.in_query.extend(atom_names(side).chain(of_numbers).chain(of_conditions));
    }

    /// Whether a rule or the query has an atom with this name.
    pub(crate) fn has_atom(&self, name: Name) -> bool {
        self.in_rules.contains(&name) || self.atoms_in_query.contains(&name)
    }

    pub(crate) fn is_of_query(&self, block: BlockId) -> bool {
        self.first_block_of_query.is_some_and(|first| block >= first)
    }
}

fn atom_names(term: &Term) -> impl Iterator<Item = Name> {
    let of_grounds = term.subterms().filter_map(|term| match term.bottom {
        Bottom::Ground(name, _) => Some(name),
        _ => None,
    });
    of_grounds.chain(term.condition_parts().filter_map(|part| match part {
        ConditionTerm::Atom(atom) => Some(atom.name),
        _ => None,
    }))
}

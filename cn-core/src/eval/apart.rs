//! A test of the text that spares most results the check for unique copy exponents.
//!
//! Suppose that wherever a term repeats a symbol, the exponents written right on its occurrences
//! are incomparable, and that no rule has an atom. Then the leaves that a run holds at any moment
//! have incomparable exponents, even without those that are still to be put on them: adding letters
//! keeps that, and so do cancelling, merging, a bracket pattern's split and copy expansion. Debug
//! builds check every result all the same.

use cn_syntax::{Name, Node, NodeKind, Sign};

use super::Program;
use crate::syntax::copy_letters;

/// An atom has its number. A ground number has none, and nor has a variable, which may become one.
type Symbol = (Name, Option<(u32, Option<Sign>)>);

/// Whether a right side, or else a term of a query, keeps its copies apart in that way.
pub(super) fn keeps_copies_apart(term: Node, is_right_side: bool, program: &Program) -> bool {
    let mut occurrences = Vec::<(Symbol, String)>::new();
    for node in term.subtree() {
        let symbol = match node.kind() {
            NodeKind::Atom(_) | NodeKind::Ground(..) if is_right_side => return false,
            NodeKind::Variable(name) if !is_right_side && program.lets.contains_key(&name) => {
                return false;
            }
            NodeKind::Variable(name)
            | NodeKind::ConditionVariable(name)
            | NodeKind::Ground(name, _) => (name, None),
            NodeKind::Atom(atom) => (atom.name, Some((atom.index, atom.sign))),
            _ => continue,
        };
        let way = node.ancestors().zip(node.ancestors().skip(1));
        let is_exponent =
            |parent: Node| matches!(parent.kind(), NodeKind::Copy(_) | NodeKind::Raised(_));
        let right_on_it =
            way.take_while(|&(_, parent)| term.contains(parent) && is_exponent(parent));
        occurrences.push((
            symbol,
            right_on_it.flat_map(|(child, parent)| copy_letters(parent, child)).collect(),
        ));
    }
    occurrences.sort_unstable();
    occurrences.windows(2).all(|pair| {
        let [(a, shorter), (b, longer)] = [&pair[0], &pair[1]];
        let may_hold_the_atom = a.0 == b.0 && a.1.is_none() && b.1.is_some();
        !may_hold_the_atom && (a != b || !longer.starts_with(shorter))
    })
}

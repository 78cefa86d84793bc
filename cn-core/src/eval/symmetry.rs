//! Calls that differ only in their symbols have results that differ only in those symbols, since no
//! law or rule can tell one symbol from another. So the search expands one of them for all. Without
//! this, taking n sucs in any order goes through 2^n calls.
//!
//! A symbol that occurs once is renamed together with its exponent: what is made of it can cancel
//! or merge only in letters that come later. Symbols that the call itself may bring in are kept.

use std::hash::BuildHasher;
use std::rc::Rc;

use cn_syntax::{Atom, Name, Node, NodeKind};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::forms::{Form, Forms, Mapping, Part};
use crate::algebra::{Condition, Leaf, Symbol, Word};
use crate::meter::{Meter, Metered, Run};
use crate::syntax::variable;

/// The names of the symbols that running code can bring in.
#[derive(Default)]
pub(super) struct Written {
    in_rules: FxHashSet<Name>,
    /// These come only from a part of the query that has been passed unevaluated.
    in_query: FxHashSet<Name>,
    pub first_block_of_query: u32,
}

fn atom_name(node: Node) -> Option<Name> {
    match node.kind() {
        NodeKind::Atom(Atom { name, .. }) | NodeKind::Ground(name, _) => Some(name),
        _ => None,
    }
}

impl Written {
    pub(super) fn add_right_side(&mut self, right: Node) {
        self.in_rules.extend(right.subtree().filter_map(atom_name));
    }

    pub(super) fn add_side(&mut self, side: Node) {
        self.in_query
            .extend(side.subtree().filter_map(|it| variable(it).or_else(|| atom_name(it))));
    }
}

/// What each placeholder stands for, by its number.
pub(super) struct Renaming {
    placeholder: Symbol,
    leaves: Rc<Metered<Leaf>>,
}

impl Renaming {
    pub(super) fn renamer(&self) -> Mapping<impl Fn(&Condition) -> Condition + use<>> {
        let (family, leaves) = (self.placeholder.family(), self.leaves.clone());
        Mapping::new(move |condition: &Condition| {
            condition.mapped(|leaf| match leaf.symbol.family() == family {
                true => leaves[leaf.symbol.index() as usize].raised(leaf.word),
                false => leaf,
            })
        })
    }
}

struct Occurrence {
    leaf: Leaf,
    place: u64,
    turn: usize,
}

/// The goal with placeholders for its symbols, and the way back. Goals that are alike mostly get
/// the same one. Where they do not, only time is lost.
pub(super) fn representative(
    goal: Form,
    written: &Written,
    forms: &mut Forms,
    meter: &mut Meter,
) -> Run<(Form, Option<Renaming>)> {
    let mut all = renamable(goal, written, forms, meter)?;
    all.sort_unstable_by_key(|it| (it.leaf.symbol, it.turn));
    let symbols = all.chunk_by(|a, b| a.leaf.symbol == b.leaf.symbol).map(|copies| match copies {
        [only] => (only.place, only.turn, only.leaf),
        _ => {
            let places = copies.iter().map(|it| FxBuildHasher.hash_one((it.place, it.leaf.word)));
            (places.fold(0, u64::wrapping_add), copies[0].turn, Leaf::bare(copies[0].leaf.symbol))
        }
    });
    let mut symbols: Vec<_> = symbols.collect();
    symbols.sort_unstable_by_key(|&(places, turn, _)| (places, turn));
    let leaves: Vec<Leaf> = symbols.into_iter().map(|(.., leaf)| leaf).collect();

    let placeholder = Symbol::placeholder();
    let mut numbers: Vec<(Leaf, u32)> = leaves.iter().copied().zip(0..).collect();
    numbers.sort_unstable();
    let rename = |leaf: Leaf| match numbers.binary_search_by_key(&leaf.symbol, |it| it.0.symbol) {
        Ok(index) => {
            let (stands_for, number) = numbers[index];
            let word = if leaf == stands_for { Word::EMPTY } else { leaf.word };
            Leaf { symbol: placeholder.with_index(number), word }
        }
        Err(_) => leaf,
    };
    let renamed =
        forms.mapped(goal, &mut Mapping::new(|it: &Condition| it.mapped(rename)), meter)?;
    let renaming = Renaming { placeholder, leaves: Rc::new(leaves.into()) };
    Ok((renamed, Some(renaming)))
}

fn renamable(
    goal: Form,
    written: &Written,
    forms: &Forms,
    meter: &mut Meter,
) -> Run<Vec<Occurrence>> {
    let (mut all, mut runs_query) = (Vec::new(), false);
    let mut meet = |part: Part| match part {
        Part::ThunkOf(block) => runs_query |= block >= written.first_block_of_query,
        Part::Condition(condition, place) => {
            for it in condition.leaves() {
                let place = FxBuildHasher.hash_one((place, it.depth, condition.leaf_count()));
                all.push(Occurrence { leaf: it.leaf, place, turn: all.len() });
            }
        }
    };
    forms.visit(goal, 0, &mut meet, meter)?;
    meter.spend(8 * all.len())?;
    if runs_query || !written.in_rules.is_empty() {
        all.retain(|it| {
            let (name, _) = it.leaf.symbol.spelled();
            !(written.in_rules.contains(&name) || (runs_query && written.in_query.contains(&name)))
        });
    }
    Ok(all)
}

//! Lets calls that differ only in their symbols share a table.
//!
//! No law or rule can tell one symbol from another. So the results of `f((A suc) Z 0)` are those of
//! `f((B suc) Z 0)`, with `A` for `B`. The search expands `f((#.1 suc) #.0 0)` for both, and
//! renames its answers back. Without this, taking n sucs in any order goes through 2^n calls.
//!
//! A symbol that occurs once is renamed together with its exponent: whatever is made of it can
//! cancel or merge only in letters that are added later. A symbol that the call itself may bring in
//! is not renamed.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::interner::{Interned, Interner, Mapping, Part};
use crate::algebra::{Condition, Leaf, Symbol, Word};
use crate::compile::WrittenNames;
use crate::meter::{Budgeted, Meter, Metered};

/// What each placeholder stands for, by its number.
pub(crate) struct Renaming {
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

struct LeafOccurrence {
    leaf: Leaf,
    /// A hash of where it stands, which is the same for all members of a pool.
    place: u64,
    /// How many occurrences were met before it.
    turn: usize,
}

/// The goal with placeholders for its symbols, and the renaming that undoes that. Goals that differ
/// only in their symbols mostly get the same representative. Where they do not, only time is lost.
pub(super) fn representative(
    goal: Interned,
    written: &WrittenNames,
    interner: &mut Interner,
    meter: &mut Meter,
) -> Budgeted<(Interned, Option<Renaming>)> {
    let mut all = renamable(goal, written, interner, meter)?;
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
        interner.mapped(goal, &mut Mapping::new(|it: &Condition| it.mapped(rename)), meter)?;
    let renaming = Renaming { placeholder, leaves: Rc::new(leaves.into()) };
    Ok((renamed, Some(renaming)))
}

fn renamable(
    goal: Interned,
    written: &WrittenNames,
    interner: &Interner,
    meter: &mut Meter,
) -> Budgeted<Vec<LeafOccurrence>> {
    let (mut all, mut runs_query) = (Vec::new(), false);
    let mut meet = |part: Part| match part {
        Part::ThunkOf(block) => runs_query |= written.is_of_query(block),
        Part::Condition(condition, place) => {
            for it in condition.leaves() {
                let place = FxBuildHasher.hash_one((place, it.depth, condition.leaf_count()));
                all.push(LeafOccurrence { leaf: it.leaf, place, turn: all.len() });
            }
        }
    };
    interner.visit(goal, 0, &mut meet, meter)?;
    meter.spend(8 * all.len())?;
    if runs_query || !written.in_rules.is_empty() {
        all.retain(|it| {
            let (name, _) = it.leaf.symbol.spelled();
            !(written.in_rules.contains(&name) || (runs_query && written.in_query.contains(&name)))
        });
    }
    Ok(all)
}

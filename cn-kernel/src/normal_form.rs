//! The normal form of a condition: its leaves, once no two of them cancel or merge.
//!
//! `<A^0 B^0 B^1> <A^1>^-` has four leaves at depth 1. The copies of `A` cancel and those of `B`
//! merge, which leaves `B` at depth 1.

use std::collections::BTreeSet;

use crate::condition::Letter::{Inverse, One, Zero};
use crate::condition::{Condition, Letter, without_double_inverses};

/// The paper's elementary condition, with the number of brackets around it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Leaf {
    /// A variable or an atom.
    pub symbol: Condition,
    pub depth: usize,
    pub exponent: Vec<Letter>,
}

/// A law `A^first A^second = A^merged`. Without `merged`, the right side is `I`.
pub(crate) struct CopyLaw {
    pub first: &'static [Letter],
    pub second: &'static [Letter],
    pub merged: Option<&'static [Letter]>,
}

pub(crate) const CANCEL: [CopyLaw; 2] = [
    CopyLaw { first: &[Zero], second: &[One, Inverse], merged: None },
    CopyLaw { first: &[One], second: &[Zero, Inverse], merged: None },
];

/// The second follows from the first by `(A B)^- = A^- B^-`.
pub(crate) const MERGE: [CopyLaw; 2] = [
    CopyLaw { first: &[Zero], second: &[One], merged: Some(&[]) },
    CopyLaw { first: &[Zero, Inverse], second: &[One, Inverse], merged: Some(&[Inverse]) },
];

impl Leaf {
    pub(crate) fn raised(&self, exponent: &[Letter]) -> Self {
        let exponent = without_double_inverses(&[&self.exponent, exponent].concat());
        Self { exponent, symbol: self.symbol.clone(), ..*self }
    }
}

/// Works from the inside out, so a product is simplified before it is copied. The result is sorted.
pub(crate) fn normal_form(condition: &Condition) -> Vec<Leaf> {
    let inner = condition.operands().iter().flat_map(normal_form);
    let mut leaves = match condition {
        Condition::Variable(_) | Condition::Atom(_) => {
            vec![Leaf { symbol: condition.clone(), depth: 0, exponent: Vec::new() }]
        }
        Condition::Neutral | Condition::Product(_) => simplified(inner.collect()),
        Condition::Bracket(_) => {
            inner.map(|leaf| Leaf { depth: leaf.depth.strict_add(1), ..leaf }).collect()
        }
        Condition::Raised(_, exponent) => inner.map(|leaf| leaf.raised(exponent)).collect(),
    };
    leaves.sort();
    leaves
}

/// With unique exponents the order of the laws does not matter. Otherwise the longest exponents go
/// first, and cancelling before merging, whatever the order of the leaves.
pub(crate) fn simplified(mut leaves: Vec<Leaf>) -> Vec<Leaf> {
    loop {
        let present: BTreeSet<&Leaf> = leaves.iter().collect();
        let uses = leaves.iter().flat_map(|leaf| {
            CANCEL.iter().chain(&MERGE).filter_map(|law| {
                let exponent = leaf.exponent.strip_suffix(law.first)?.to_vec();
                let whole = Leaf { exponent, ..leaf.clone() };
                present.contains(&whole.raised(law.second)).then_some((whole, law))
            })
        });
        let next = uses.max_by_key(|(whole, law)| (whole.exponent.len(), law.merged.is_none()));
        let Some((whole, law)) = next else { return leaves };
        for gone in [whole.raised(law.first), whole.raised(law.second)] {
            leaves.iter().position(|leaf| *leaf == gone).map(|place| leaves.remove(place));
        }
        leaves.extend(law.merged.map(|exponent| whole.raised(exponent)));
    }
}

/// Whether nothing inside it cancels or merges.
pub(crate) fn is_simplified(condition: &Condition) -> bool {
    normal_form(condition).len() == condition.occurrences()
}

/// The normal form of a constructor's condition, whose outer brackets do not count.
pub(crate) fn lifted(mut leaves: Vec<Leaf>) -> Vec<Leaf> {
    let least = leaves.iter().map(|leaf| leaf.depth).min().unwrap_or(0);
    leaves.iter_mut().for_each(|leaf| leaf.depth = leaf.depth.strict_sub(least));
    leaves
}

/// Whether `A B^- = I`, given the normal forms of `A` and `B`.
pub(crate) fn are_inverse(a: &[Leaf], b: &[Leaf]) -> bool {
    // A leaf of a normal form can only meet one of the other side, so both have the same symbols.
    a.first().map(|leaf| &leaf.symbol) == b.first().map(|leaf| &leaf.symbol) && {
        let inverted = b.iter().map(|leaf| leaf.raised(&[Inverse]));
        simplified(a.iter().cloned().chain(inverted).collect()).is_empty()
    }
}

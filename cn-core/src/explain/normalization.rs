//! The steps from a written condition to its normal form, from the inside out.

use cn_syntax::{Node, NodeId, NodeKind};
use rustc_hash::FxHashMap;

use super::step::Law;
use crate::algebra::{DeepLeaf, Leaf, Simplification, Symbol, Word, simplify_with};
use crate::meter::{Budgeted, Meter};

/// A part of the condition gives way to a product of leaves.
pub(crate) struct Rewrite<'a> {
    pub part: Node<'a>,
    pub leaves: &'a [DeepLeaf],
    pub law: Law,
    /// The two leaves that cancel or merge, if that is the law.
    pub used: Option<Simplification>,
}

/// Hands each rewrite to `record`, also one that does not show in print. If that returns `false`,
/// it stops after the current part of the condition.
pub(crate) fn normalize(
    root: Node,
    meter: &mut Meter,
    mut record: impl FnMut(Rewrite) -> bool,
) -> Budgeted<()> {
    let cost = 16 * root.subtree().len();
    let mut normal = FxHashMap::<NodeId, Vec<DeepLeaf>>::default();
    for part in root.subtree() {
        meter.spend(cost)?;
        let operands = part.children().into_iter().filter_map(|child| normal.remove(&child.id()));
        let (mut leaves, law) = flatten(part, &operands.collect::<Vec<_>>());
        let mut wants_more = record(Rewrite { part, leaves: &leaves, law, used: None });

        let mut simplifications = Vec::new();
        simplify_with(&mut leaves.clone(), 0, |it| simplifications.push(it));
        for used in simplifications {
            meter.spend(cost)?;
            for gone in used.pair {
                leaves.iter().position(|leaf| *leaf == gone).map(|index| leaves.swap_remove(index));
            }
            leaves.extend(used.merged);
            let law = Law::of_simplifications(&[used]);
            wants_more = record(Rewrite { part, leaves: &leaves, law, used: Some(used) });
        }
        if !wants_more {
            break;
        }
        normal.insert(part.id(), leaves);
    }
    Ok(())
}

/// The leaves of a part whose operands are in normal form, and the law that makes them one product.
fn flatten(part: Node, operands: &[Vec<DeepLeaf>]) -> (Vec<DeepLeaf>, Law) {
    let mut leaves = operands.concat();
    let bare = |symbol| DeepLeaf { depth: 0, leaf: Leaf::bare(symbol) };
    let with_brackets = operands.iter().filter(|leaves| leaves.iter().any(|it| it.depth > 0));
    let law = match part.kind() {
        _ if operands.iter().any(Vec::is_empty) => Law::NeutralElement,
        NodeKind::Raised(_) if leaves.len() == 1 && leaves[0].depth == 0 => Law::DoubleInverse,
        NodeKind::Raised(_) => Law::DistributionOfExponents,
        NodeKind::Group => Law::Associativity,
        NodeKind::Bracket => Law::JoiningOfBrackets,
        _ if with_brackets.count() > 1 => Law::JoiningOfBrackets,
        _ => Law::Commutativity,
    };
    match part.kind() {
        NodeKind::ConditionVariable(name) => leaves.push(bare(Symbol::variable(name))),
        NodeKind::Atom(atom) => leaves.push(bare(Symbol::atom(atom))),
        NodeKind::Bracket => leaves.iter_mut().for_each(|it| it.depth += 1),
        NodeKind::Raised(word) => {
            leaves.iter_mut().for_each(|it| it.leaf = it.leaf.raised(Word::of(word)))
        }
        _ => {}
    }
    (leaves, law)
}

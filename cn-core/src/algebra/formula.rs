//! A written condition, compiled. Evaluating it is the paper's interpretation `int`.

use super::condition::{Condition, DeepLeaf, Leaf, Placed};
use super::normal_form::simplify;
use super::word::Word;
use crate::budget::Interrupted;
use crate::limits;
use crate::meter::{Budgeted, Meter};

#[repr(u8)] // A tag of its own is quicker to read.
pub(crate) enum Formula {
    /// A variable of the match, by its slot, under an exponent and no bracket.
    Bound(u32, Word),
    Leaf(Leaf),
    Steps(Box<[FormulaStep]>),
}

pub(crate) enum FormulaStep {
    Bound {
        slot: u32,
        depth: u32,
    },
    Leaf(DeepLeaf),
    /// Starts the operand of the next unpaired `Raise`.
    Begin,
    Raise(Word),
}

/// Simplifies products before they are copied and at the end, unless the reduction is direct. It
/// also notes what makes a run's results doubtful.
#[derive(Default)]
pub(crate) struct Simplifier {
    pub direct: bool,
    /// Whether direct reduction has copied something that would have simplified first.
    pub copied_unsimplified: bool,
    /// Whether direct reduction has matched a condition whose normal form would have been wrapped
    /// or divided in another way.
    pub matched_unsimplified: bool,
    /// Whether copies may clash. If not, no member of a pool has two inverse partners.
    pub may_clash: bool,
    /// The first member that had two inverse partners, and those two.
    pub rival_partners: Option<[Condition; 3]>,
    /// Whether some product has come out as `I`.
    pub made_neutral: bool,
    leaves: Vec<DeepLeaf>,
    begun: Vec<usize>,
}

impl Simplifier {
    pub(crate) fn new(direct: bool, may_clash: bool) -> Self {
        Self { direct, may_clash, ..Self::default() }
    }

    #[inline]
    pub(crate) fn raise(&mut self, condition: &Condition, exponent: Word) -> Condition {
        if self.direct && exponent.copies() && !condition.is_normal() {
            self.copied_unsimplified = true;
        }
        condition.raised(exponent)
    }
}

impl Formula {
    /// `<A^exponent B>`, for the laws of copy expansion.
    pub(crate) fn expansion(a: u32, exponent: Word, b: u32) -> Self {
        let bound = |slot| FormulaStep::Bound { slot, depth: 1 };
        Self::from_steps(vec![FormulaStep::Begin, bound(a), FormulaStep::Raise(exponent), bound(b)])
    }

    pub(crate) fn from_steps(steps: Vec<FormulaStep>) -> Self {
        match steps[..] {
            [FormulaStep::Bound { slot, depth: 0 }] => Self::Bound(slot, Word::EMPTY),
            [
                FormulaStep::Begin,
                FormulaStep::Bound { slot, depth: 0 },
                FormulaStep::Raise(word),
            ] => Self::Bound(slot, word),
            [FormulaStep::Leaf(DeepLeaf { depth: 0, leaf })] => Self::Leaf(leaf),
            _ => Self::Steps(steps.into()),
        }
    }

    /// The variables of the match that it reads.
    pub(crate) fn slots(&self) -> Vec<u32> {
        let of_step = |step: &FormulaStep| match *step {
            FormulaStep::Bound { slot, .. } => Some(slot),
            _ => None,
        };
        match self {
            Self::Bound(slot, _) => vec![*slot],
            Self::Leaf(_) => Vec::new(),
            Self::Steps(steps) => steps.iter().filter_map(of_step).collect(),
        }
    }

    /// The normal form, with `bound` for the variables of the match.
    #[inline]
    pub(crate) fn evaluate(
        &self,
        bound: &[Placed],
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Budgeted<Placed> {
        match self {
            Self::Bound(slot, word) if word.is_empty() => Ok(bound[*slot as usize].clone()),
            Self::Bound(slot, word) => {
                let Placed { condition, depth } = &bound[*slot as usize];
                Ok(Placed { condition: simplifier.raise(condition, *word), depth: *depth })
            }
            Self::Leaf(leaf) => Ok(Condition::Leaf(*leaf).into()),
            Self::Steps(steps) => run(steps, bound, simplifier, meter),
        }
    }
}

#[inline(never)]
fn run(
    steps: &[FormulaStep],
    bound: &[Placed],

    simplifier: &mut Simplifier,
    meter: &mut Meter,
) -> Budgeted<Placed> {
    let Simplifier { direct, copied_unsimplified, made_neutral, leaves, begun, .. } = simplifier;
    leaves.clear();
    begun.clear();
    for step in steps {
        match *step {
            FormulaStep::Leaf(leaf) => leaves.push(leaf),
            FormulaStep::Bound { slot, depth } => {
                let placed = &bound[slot as usize];
                if leaves.len() + placed.condition.leaf_count() > limits::LEAVES {
                    return Err(Interrupted::Leaves);
                }
                let depth = depth + placed.depth;
                leaves.extend(
                    placed.condition.leaves().map(|it| DeepLeaf { depth: it.depth + depth, ..it }),
                );
            }
            FormulaStep::Begin => begun.push(leaves.len()),
            FormulaStep::Raise(word) => {
                let from = begun.pop().unwrap_or(0);
                // Proofs take `(A B)^--` for `A B`. In a clash that is so only if `-` alone is no
                // reason to simplify.
                if leaves.len() - from > 1 && word.copies() {
                    if *direct {
                        *copied_unsimplified |= simplify(&mut leaves[from..].to_vec(), 0);
                    } else {
                        simplify(leaves, from);
                    }
                }
                for leaf in &mut leaves[from..] {
                    leaf.leaf = leaf.leaf.raised(word);
                    meter.spend(1)?;
                }
            }
        }
    }
    if !*direct {
        simplify(leaves, 0);
    }
    *made_neutral |= leaves.is_empty();
    meter.spend(steps.len())?;
    Ok(Placed::of(leaves))
}

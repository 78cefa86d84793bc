//! A written condition, compiled. Evaluating it is the paper's interpretation `int`.

use cn_syntax::{Name, Node, NodeKind, deeper};

use super::{Condition, DeepLeaf, Leaf, Placed, Symbol, Word, simplify};
use crate::meter::{Meter, Run};
use crate::{Interrupted, limits};

#[repr(u8)] // A tag of its own is quicker to read.
pub(crate) enum Formula {
    /// A variable of the match, by its slot, under an exponent and no bracket.
    Bound(u32, Word),
    Leaf(Leaf),
    Steps(Box<[Step]>),
}

pub(crate) enum Step {
    Bound {
        slot: u32,
        depth: u32,
    },
    Leaf(DeepLeaf),
    /// Starts the operand of the next unpaired `Raise`.
    Begin,
    Raise(Word),
}

/// Simplifies products before they are copied and at the end, unless the reduction is direct.
#[derive(Default)]
pub(crate) struct Simplifier {
    pub direct: bool,
    /// Whether direct reduction has copied something that would have simplified first.
    pub copied_unsimplified: bool,
    /// Whether some product has come out as `I`.
    pub made_neutral: bool,
    leaves: Vec<DeepLeaf>,
    begun: Vec<usize>,
}

impl Simplifier {
    pub(crate) fn new(direct: bool) -> Self {
        Self { direct, ..Self::default() }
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
    /// `slot_of` tells the bound variables from the opaque ones.
    pub(crate) fn compile(node: Node, slot_of: &mut impl FnMut(Name) -> Option<u32>) -> Self {
        let mut steps = Vec::new();
        add_steps(node, 0, slot_of, &mut steps);
        Self::from_steps(steps)
    }

    /// `<A^exponent B>`, for the laws of copy expansion.
    pub(crate) fn expansion(a: u32, exponent: Word, b: u32) -> Self {
        let bound = |slot| Step::Bound { slot, depth: 1 };
        Self::from_steps(vec![Step::Begin, bound(a), Step::Raise(exponent), bound(b)])
    }

    /// This condition under one more exponent, as in `(A suc)^1 a`.
    pub(crate) fn raised(self, exponent: Word) -> Self {
        match self {
            Self::Bound(slot, word) => Self::Bound(slot, word.then(exponent)),
            Self::Leaf(leaf) => Self::Leaf(leaf.raised(exponent)),
            Self::Steps(steps) => {
                let steps = [Step::Begin].into_iter().chain(steps).chain([Step::Raise(exponent)]);
                Self::Steps(steps.collect())
            }
        }
    }

    fn from_steps(steps: Vec<Step>) -> Self {
        match steps[..] {
            [Step::Bound { slot, depth: 0 }] => Self::Bound(slot, Word::EMPTY),
            [Step::Begin, Step::Bound { slot, depth: 0 }, Step::Raise(word)] => {
                Self::Bound(slot, word)
            }
            [Step::Leaf(DeepLeaf { depth: 0, leaf })] => Self::Leaf(leaf),
            _ => Self::Steps(steps.into()),
        }
    }

    /// The normal form, with `bound` for the variables of the match.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        bound: &[Placed],
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Run<Placed> {
        match self {
            Self::Bound(slot, word) if word.is_empty() => Ok(bound[*slot as usize].clone()),
            Self::Bound(slot, word) => {
                let Placed { condition, depth } = &bound[*slot as usize];
                Ok(Placed { condition: simplifier.raise(condition, *word), depth: *depth })
            }
            Self::Leaf(leaf) => Ok(Condition::Leaf(*leaf).into()),
            Self::Steps(steps) => run(steps, bound, !simplifier.direct, simplifier, meter),
        }
    }

    /// The condition one step before its normal form: the outermost product is not yet simplified.
    pub(crate) fn substitute(
        &self,
        bound: &[Placed],
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Run<Placed> {
        match self {
            Self::Steps(steps) => run(steps, bound, false, simplifier, meter),
            _ => self.evaluate(bound, simplifier, meter),
        }
    }
}

fn add_steps(
    node: Node,
    depth: u32,
    slot_of: &mut impl FnMut(Name) -> Option<u32>,
    steps: &mut Vec<Step>,
) {
    let leaf = |symbol| Step::Leaf(DeepLeaf { depth, leaf: Leaf::bare(symbol) });
    match node.kind() {
        NodeKind::ConditionVariable(name) => steps.push(match slot_of(name) {
            Some(slot) => Step::Bound { slot, depth },
            None => leaf(Symbol::variable(name)),
        }),
        NodeKind::Atom(atom) => steps.push(leaf(Symbol::atom(atom))),
        NodeKind::Raised(word) => {
            steps.push(Step::Begin);
            deeper(|| add_steps(node.operand(), depth, slot_of, steps));
            steps.push(Step::Raise(Word::parse(word.as_str().as_bytes())));
        }
        kind => {
            let depth = depth + u32::from(kind == NodeKind::Bracket);
            for child in node.children() {
                deeper(|| add_steps(child, depth, slot_of, steps));
            }
        }
    }
}

#[inline(never)]
fn run(
    steps: &[Step],
    bound: &[Placed],
    simplify_at_end: bool,
    simplifier: &mut Simplifier,
    meter: &mut Meter,
) -> Run<Placed> {
    let Simplifier { direct, copied_unsimplified, made_neutral, leaves, begun } = simplifier;
    leaves.clear();
    begun.clear();
    for step in steps {
        match *step {
            Step::Leaf(leaf) => leaves.push(leaf),
            Step::Bound { slot, depth } => {
                let placed = &bound[slot as usize];
                if leaves.len() + placed.condition.leaf_count() > limits::LEAVES {
                    return Err(Interrupted::Leaves);
                }
                let depth = depth + placed.depth;
                leaves.extend(
                    placed.condition.leaves().map(|it| DeepLeaf { depth: it.depth + depth, ..it }),
                );
            }
            Step::Begin => begun.push(leaves.len()),
            Step::Raise(word) => {
                let from = begun.pop().unwrap_or(0);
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
    if simplify_at_end {
        simplify(leaves, 0);
    }
    *made_neutral |= leaves.is_empty();
    meter.spend(steps.len())?;
    Ok(Placed::of(leaves))
}

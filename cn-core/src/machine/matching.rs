//! Matching modulo exchange: takes constructors off the arguments and binds their conditions.

use super::context::Context;
use super::frames::Machine;
use crate::algebra::{Condition, DeepLeaf, Letter, Placed, Word};
use crate::compile::{Alignment, CompiledRule, QuickAction, QuickTake};
use crate::meter::{Budgeted, Metered};
use crate::number::{Number, Role, Tail, Value};
use crate::program::ConstructorKind;

/// Makes the choices of a match.
pub(crate) trait Chooser {
    /// Whether it always chooses 0, and inverse pairs have been dropped when a match starts.
    const IS_TOPMOST: bool = false;

    /// One of `options`, from 0. Always choosing 0 is the way of the one result.
    fn choose(&mut self, options: usize) -> usize;

    /// Is told each condition that a constructor of the pattern has taken.
    fn took(&mut self, _condition: &Condition) {}
}

pub(crate) struct Topmost;

impl Chooser for Topmost {
    const IS_TOPMOST: bool = true;

    #[inline(always)]
    fn choose(&mut self, _options: usize) -> usize {
        0
    }
}

impl Machine {
    /// Binds the variables of the rule whose frame has just been entered. It fails only if anns are
    /// left above a zero pattern that are no inverse pairs.
    #[inline(never)]
    pub(crate) fn bind<C: Chooser>(
        &mut self,
        rule: &CompiledRule,
        chooser: &mut C,
        context: &mut Context,
    ) -> Budgeted<bool> {
        let arguments = &mut self.values[self.frame.values as usize..];
        let bound = &mut self.conditions;
        for take in &rule.takes {
            let Value::Number(number) = &mut arguments[take.argument] else { return Ok(false) };
            match take.constructor {
                ConstructorKind::Suc => {
                    let Some(mut plus) = number.pop_suc() else { return Ok(false) };
                    pick(&mut plus, Role::Plus, number, chooser);
                    bind_condition(plus, take.parts[0], chooser, bound, context)?;
                }
                ConstructorKind::Ann => {
                    let Some((mut plus, mut minus)) = number.pop_ann() else { return Ok(false) };
                    pick(&mut plus, Role::Plus, number, chooser);
                    pick(&mut minus, Role::Minus, number, chooser);
                    bind_condition(plus, take.parts[0], chooser, bound, context)?;
                    bind_condition(minus, take.parts[1], chooser, bound, context)?;
                }
                ConstructorKind::Zero => {
                    if !C::IS_TOPMOST && !context.simplifier.direct {
                        number.drop_inverse_pairs(&mut context.simplifier, &mut context.meter)?;
                    }
                    match &number.tail {
                        Tail::Zero(zero) if number.is_bare_tail() => {
                            bind_condition(zero.clone(), take.parts[0], chooser, bound, context)?;
                        }
                        _ => return Ok(false),
                    }
                }
            }
        }
        if context.simplifier.direct {
            context.simplifier.matched_unsimplified |= self.has_misplaced(rule, context.code.limit);
        }
        if rule.alignment != Alignment::Invisible {
            self.align(rule.alignment, context.code.limit);
        }
        Ok(true)
    }

    /// What [`Machine::bind`] does with [`Topmost`], outside direct reduction. The arguments are
    /// the values from `first` on.
    #[inline(always)]
    pub(super) fn bind_quickly(&mut self, first: usize, takes: &[QuickTake]) {
        let arguments = &mut self.values[first..];
        for take in takes {
            let Value::Number(number) = &mut arguments[take.argument] else { continue };
            match take.action {
                QuickAction::BindSuc => number.move_suc_onto(&mut self.conditions),
                QuickAction::DropSuc => number.skip_suc(),
                QuickAction::BindZero => match &number.tail {
                    Tail::Zero(Condition::Leaf(leaf)) => self.conditions.push(*leaf),
                    Tail::Zero(compound) => self.conditions.push(compound.clone()),
                    Tail::Open(_) => {}
                },
            }
        }
    }

    /// Whether the normal form of a matched condition would stand at another depth on the right
    /// side.
    #[inline(never)]
    fn has_misplaced(&self, rule: &CompiledRule, limit: u32) -> bool {
        let expanding = match self.values.get(self.frame.values as usize) {
            Some(Value::Condition(a)) => Some(&**a),
            _ => None,
        };
        let bound = self.conditions[self.frame.conditions as usize..].iter();
        bound.chain(expanding).filter(|it| !it.condition.is_normal()).any(|it| {
            let normal = it.condition.normal_form();
            let needs = |condition: &Condition| condition.brackets_needed(limit);
            normal.depth > 0
                || (rule.alignment != Alignment::Invisible
                    && (normal.condition.is_neutral()
                        || needs(&normal.condition) != needs(&it.condition)))
        })
    }

    #[inline(never)]
    fn align(&mut self, alignment: Alignment, limit: u32) {
        let bound = &mut self.conditions[self.frame.conditions as usize..];
        match &self.values[self.frame.values as usize] {
            Value::Condition(a) if alignment == Alignment::Expansion => {
                for b in bound {
                    b.depth = a.depth.max(b.condition.brackets_needed(limit));
                }
                self.conditions.push((**a).clone());
            }
            _ => align_together(bound, limit),
        }
    }
}

/// Adds the fewest outer brackets, the same number to all, that give each condition size 1.
pub(crate) fn align_together(bound: &mut [Placed], limit: u32) {
    let lacking =
        bound.iter().map(|it| it.condition.brackets_needed(limit).saturating_sub(it.depth));
    let push = lacking.max().unwrap_or(0);
    bound.iter_mut().for_each(|it| it.depth += push);
}

/// Keeps the topmost condition, which is `taken`, or exchanges it for another member of its pool.
#[inline(always)]
fn pick(taken: &mut Condition, role: Role, rest: &mut Number, chooser: &mut impl Chooser) {
    let others = rest.ann_count() + if role == Role::Plus { rest.suc_count() } else { 0 };
    if let Some(index) = chooser.choose(1 + others).checked_sub(1) {
        rest.exchange(taken, role, index);
    }
}

#[inline(always)]
fn bind_condition(
    condition: Condition,
    parts: u32,
    chooser: &mut impl Chooser,
    bound: &mut Metered<Placed>,
    context: &mut Context,
) -> Budgeted<()> {
    chooser.took(&condition);
    if parts == 1 {
        bound.push(condition);
        return Ok(());
    }
    let parts = parts as usize;
    context.simplifier.matched_unsimplified |= context.simplifier.direct && !condition.is_normal();
    if condition.leaf_count() < parts {
        split(&condition, parts, chooser, bound, context);
    } else {
        deal(&condition, parts, chooser, bound);
    }
    context.meter.spend(parts * (2 + condition.leaf_count()))
}

/// Binds the copies `^0`, `^10`, …, `^1…1`, in the chosen order.
#[inline(never)]
fn split(
    condition: &Condition,
    parts: usize,
    chooser: &mut impl Chooser,
    bound: &mut Metered<Placed>,
    context: &mut Context,
) {
    let ones = std::iter::successors(Some(Word::EMPTY), |word| Some(word.push(Letter::One)));
    let exponents = ones.take(parts).enumerate();
    let mut exponents: smallvec::SmallVec<[Word; 4]> = exponents
        .map(|(index, ones)| if index + 1 < parts { ones.push(Letter::Zero) } else { ones })
        .collect();
    while !exponents.is_empty() {
        let exponent = exponents.remove(chooser.choose(exponents.len()));
        bound.push(context.simplifier.raise(condition, exponent));
    }
}

/// Shares the leaves out, at their depths, among non-empty parts. Always choosing 0 gives one
/// leaf to each part and the rest to the last.
#[inline(never)]
fn deal(
    condition: &Condition,
    parts: usize,
    chooser: &mut impl Chooser,
    bound: &mut Metered<Placed>,
) {
    let leaves = condition.leaves_in_natural_order();
    let mut hands: Vec<Vec<DeepLeaf>> = vec![Vec::new(); parts];
    let mut empty: Vec<usize> = (0..parts).collect();
    for (index, leaf) in leaves.iter().enumerate() {
        let hand = if leaves.len() - index == empty.len() {
            empty[chooser.choose(empty.len())]
        } else {
            (index.min(parts - 1) + chooser.choose(parts)) % parts
        };
        empty.retain(|&it| it != hand);
        hands[hand].push(*leaf);
    }
    hands.iter_mut().for_each(|hand| bound.push(Placed::of(hand)));
}

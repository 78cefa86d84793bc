//! Marks the usual matches, operands and right sides, for which the machine has a quicker way to the same state.

use super::bytecode::{Op, Operand, QuickAction, QuickTake, Returned, Take};
use super::loops::rebuilt_argument;
use crate::algebra::{Formula, Word};
use crate::program::{ConstructorKind, Rule};

/// `ops` are those of the right side. `None` if a pattern has an ann or a bracket.
pub(super) fn quick_takes(takes: &[Take], ops: &[Op]) -> Option<Vec<QuickTake>> {
    let used = ops.iter().flat_map(Op::condition_slots).max().map_or(0, |last| last as usize + 1);
    let quick = takes.iter().enumerate().filter_map(|(slot, take)| {
        let action = match (take.constructor, slot < used) {
            (ConstructorKind::Suc, true) => QuickAction::BindSuc,
            (ConstructorKind::Suc, false) => QuickAction::DropSuc,
            (_, true) => QuickAction::BindZero,
            (_, false) => return None,
        };
        Some(QuickTake { argument: take.argument, action })
    });
    takes.iter().all(|take| take.parts == [1, 0]).then(|| quick.collect())
}

pub(super) fn mark_operands(ops: &mut [Op]) {
    for index in 0..ops.len() {
        let (Op::Move(slot) | Op::Share(slot)) = ops[index] else { continue };
        let is_last_use = matches!(ops[index], Op::Move(_));
        let (exponent, rest) = match &ops[index + 1..] {
            [Op::Copy(exponent), rest @ ..] if !exponent.is_empty() => (*exponent, rest),
            rest => (Word::EMPTY, rest),
        };
        let suc = match rest.first() {
            Some(Op::Suc(Formula::Bound(slot, word))) if word.is_empty() => Some(*slot),
            _ => None,
        };
        if !is_last_use || !exponent.is_empty() || suc.is_some() {
            ops[index] = Op::Operand(Operand { slot, is_last_use, exponent, suc });
        }
    }
}

/// `body` is the right side's block, with its operands marked.
pub(super) fn returned(rule: &Rule, takes: Option<&[QuickTake]>, body: &[Op]) -> Option<Returned> {
    if let Some(argument) = rebuilt_argument(rule) {
        return Some(Returned { argument, takes: Vec::new(), suc: None });
    }
    let (slot, suc) = match *body {
        [Op::Move(slot), Op::Return] | [Op::Move(slot), Op::Force { .. }, Op::Return] => {
            (slot, None)
        }
        [Op::Operand(Operand { slot, suc, .. }), Op::Suc(_), Op::Return] => (slot, Some(suc?)),
        _ => return None,
    };
    Some(Returned { argument: slot as usize, takes: takes?.to_vec(), suc })
}

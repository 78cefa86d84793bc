//! Marks the usual matches, operands, calls and right sides, for which the machine has a quicker
//! way to the same state.

use super::bytecode::{
    Bytecode, CompiledFunction, Op, Operand, QuickAction, QuickTake, Returned, Take,
};
use super::loops::rebuilt_argument;
use crate::algebra::{Formula, Word};
use crate::program::{ConstructorKind, Pattern, Rule};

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
        let has_copy = !exponent.is_empty();
        if !is_last_use || has_copy || suc.is_some() {
            ops[index] = Op::Operand(Operand { slot, is_last_use, has_copy, exponent, suc });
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

pub(super) fn mark_appending(code: &mut Bytecode) {
    let appending = Vec::from_iter(code.functions.iter().map(appends));
    for index in 0..code.ops.len() {
        if let [Op::Delay { is_appended_to, .. }, Op::Call { function, .. }, ..] =
            &mut code.ops[index..]
        {
            *is_appended_to = appending[function.0 as usize];
        }
    }
}

/// Whether sucs on a zero meet only `f((X suc)x, y) -> (X suc) f(x, y)` and `f(_X 0, y) -> y`.
fn appends(function: &CompiledFunction) -> bool {
    if function.arity != 2 || function.inspected != [0] {
        return false;
    }
    let first_rule = |test: fn(Pattern) -> bool| {
        function.rules.iter().find(|rule| rule.patterns.iter().all(|it| test(it.pattern)))
    };
    let on_zero = first_rule(|it| it.fits_counts((0, 0)));
    let on_sucs = first_rule(|it| it.anns == 0 && (it.sucs > 0 || !it.ends_in_zero));
    let returned = on_zero.and_then(|rule| rule.returned.as_ref());
    on_sucs.is_some_and(|rule| rule.carry.is_some())
        && returned.is_some_and(|it| it.argument == 1 && it.suc.is_none())
}

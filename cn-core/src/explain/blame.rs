//! Finds the step that made a result ill-formed, and the step at which two ways part, by writing
//! out their derivations. Each function gives `None` if that takes more than the context's budget.
//!
//! Call them inside `with_kernel_stack`.

use cn_kernel::{Condition, Law, Letter, Operator, Tail, Term};

use super::derivation::derive;

use super::step::{Reason, TypedStep};
use super::way::Guide;
use crate::algebra::{Leaf, leaves_of};
use crate::machine::Context;
use crate::number::{BlockId, Fault};
use crate::program::Program;
use crate::search::{Derivations, Interned, Interner, Results};

/// The step that gave the one result of `block` its fault.
pub(crate) fn blame_in_one_result(
    program: &Program,
    block: BlockId,
    fault: &Fault,
    context: &mut Context,
) -> Option<TypedStep> {
    step_to_blame(program, block, Guide::OneResult, fault, context)
}

/// The step that gave one of all results of `block` its fault.
pub(crate) fn blame_in_search(
    program: &Program,
    block: BlockId,
    (result, fault): (Interned, &Fault),
    interner: &mut Interner,
    context: &mut Context,
) -> Option<TypedStep> {
    let (derivations, [end]) = search_again(block, [result], interner, context)?;
    let choices = derivations.way_to(end, &mut context.meter).ok()?;
    step_to_blame(program, block, Guide::Found(choices.iter(), interner), fault, context)
}

/// The step from which on every term has the fault. If the derivation is too long to be written
/// out, the steps that there are decide.
fn step_to_blame(
    program: &Program,
    block: BlockId,
    guide: Guide,
    fault: &Fault,
    context: &mut Context,
) -> Option<TypedStep> {
    let mut blamed = None;
    let _ = derive(program, block, guide, context, &mut |step, _| {
        if !has_fault(&step.after, fault) {
            blamed = None;
        } else if blamed.is_none() && !has_fault(&step.before, fault) {
            blamed = Some(step);
        }
        Ok(())
    });
    blamed
}

fn has_fault(term: &Term, fault: &Fault) -> bool {
    match fault {
        Fault::Neutral => {
            let numbers =
                term.subterms().into_iter().filter(|it| !matches!(it.tail, Tail::Condition(_)));
            numbers.flat_map(Term::conditions).any(|condition| leaves_of(condition).is_empty())
        }
        Fault::Clash { symbol, .. } => {
            let mut exponents = Vec::new();
            add_occurrences(term, &Leaf::bare(*symbol).plain(), &[], &mut exponents);
            exponents.sort_unstable();
            exponents.windows(2).any(|pair| pair[1].starts_with(&pair[0]))
        }
        Fault::RivalPartners(_) => false,
    }
}

/// Adds the copy exponent of each occurrence of `symbol` in a term that stands under `outer`.
fn add_occurrences(
    term: &Term,
    symbol: &Condition,
    outer: &[Letter],
    found: &mut Vec<Vec<Letter>>,
) {
    let mut waiting: Vec<_> = term.conditions().map(|it| (it, outer.to_vec())).collect();
    while let Some((condition, mut exponent)) = waiting.pop() {
        if let Condition::Raised(_, own) = condition {
            exponent.splice(0..0, own.iter().copied().filter(|&it| it != Letter::Inverse));
        }
        waiting.extend(condition.operands().iter().map(|it| (it, exponent.clone())));
        found.extend((condition == symbol).then_some(exponent));
    }
    match &term.tail {
        Tail::Variable(name) if matches!(symbol, Condition::Variable(it) if it == name) => {
            found.push(outer.to_vec())
        }
        Tail::Operation(Operator::Copy(own), operand) => {
            add_occurrences(&operand[0], symbol, &[own, outer].concat(), found)
        }
        _ => term.operands().iter().for_each(|it| add_occurrences(it, symbol, outer, found)),
    }
}

/// Where the ways to two results part.
pub(crate) struct Fork {
    /// The first step of the first way that the second has not.
    pub parting: TypedStep,
    /// The next step of each that does more than to prepare a match.
    pub branches: [TypedStep; 2],
}

pub(crate) fn find_fork(
    program: &Program,
    block: BlockId,
    results: [Interned; 2],
    interner: &mut Interner,
    context: &mut Context,
) -> Option<Fork> {
    let (derivations, ends) = search_again(block, results, interner, context)?;
    let fork = derivations.fork(ends, &mut context.meter).ok()??;
    let [first, second] = fork.choices.map(|choice| {
        let (choices, mut steps) = ([&fork.common[..], &[choice]].concat(), Vec::new());
        let guide = Guide::Found(choices.iter(), interner);
        let _ = derive(program, block, guide, context, &mut |step, _| {
            steps.push(step);
            Ok(())
        });
        steps
    });
    let common = first.iter().zip(&second).position(|(a, b)| a.after != b.after)?;
    let branch = |steps: &[TypedStep]| {
        let prepares = |step: &&TypedStep| {
            step.is_bookkeeping()
                || matches!(step.reason, Reason::Law(Law::Exchange(_) | Law::Split))
        };
        steps[common..].iter().find(|step| !prepares(step)).cloned()
    };
    Some(Fork { parting: first[common].clone(), branches: [branch(&first)?, branch(&second)?] })
}

/// Searches until `results` are found again, this time keeping the ways to them.
fn search_again<const N: usize>(
    block: BlockId,
    results: [Interned; N],
    interner: &mut Interner,
    context: &mut Context,
) -> Option<(Derivations, [Interned; N])> {
    let has_all = |found: &Results| results.iter().all(|result| found.results.contains_key(result));
    let mut found = Results::until(block, Some(Derivations::default()), has_all, interner, context);
    let ends = has_all(&found).then(|| results.map(|result| found.results[&result]))?;
    Some((found.search.derivations.take()?, ends))
}

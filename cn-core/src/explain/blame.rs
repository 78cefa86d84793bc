//! Finds the step that made a result ill-formed, and the step at which two ways part, by running
//! the ways again. Each function gives `None` if that takes more than the context's budget.

use super::step::TypedStep;
use super::tracer::{Guide, Tracer};
use crate::machine::Context;
use crate::meter::Budgeted;
use crate::number::{BlockId, Fault, Occurrences, Value};
use crate::search::{Choice, Derivations, Interned, Interner, Results};

/// A way that can be run any number of times.
struct Rerun<'a> {
    block: BlockId,
    found: Option<(&'a [Choice], &'a mut Interner)>,
}

impl Rerun<'_> {
    fn tracer(&mut self, wanted: std::ops::Range<usize>) -> Tracer<'_> {
        let guide = match &mut self.found {
            Some((choices, interner)) => Guide::Found(choices.iter(), interner),
            None => Guide::OneResult,
        };
        Tracer::new(self.block, guide, wanted)
    }

    fn length(&mut self, context: &mut Context) -> Budgeted<usize> {
        let mut tracer = self.tracer(usize::MAX..usize::MAX);
        tracer.run(context)?;
        Ok(tracer.count)
    }

    fn step(&mut self, number: usize, context: &mut Context) -> Budgeted<Option<TypedStep>> {
        let mut tracer = self.tracer(number..number + 1);
        tracer.run(context)?;
        Ok(tracer.steps.pop())
    }

    /// A step with the fault after it and not before, found by bisection.
    fn step_to_blame(
        &mut self,
        fault: &Fault,
        context: &mut Context,
    ) -> Budgeted<Option<TypedStep>> {
        let (mut low, mut high) = (0, self.length(context)?);
        let mut blamed = None;
        while low < high {
            let middle = low.midpoint(high);
            let Some(step) = self.step(middle, context)? else { break };
            if has_fault(&step.after, fault, context)? {
                (high, blamed) = (middle, Some(step));
            } else {
                low = middle + 1;
            }
        }
        match blamed {
            Some(step) if !has_fault(&step.before, fault, context)? => Ok(Some(step)),
            _ => Ok(None),
        }
    }
}

fn has_fault(term: &Value, fault: &Fault, context: &mut Context) -> Budgeted<bool> {
    let mut occurrences = Occurrences::of(term, &mut context.meter)?;
    Ok(match fault {
        Fault::Neutral => occurrences.has_neutral(),
        Fault::Clash { symbol, .. } => occurrences.clash(Some(*symbol)).is_some(),
    })
}

/// The step that gave the one result of `block` its fault.
pub(crate) fn blame_in_one_result(
    block: BlockId,
    fault: &Fault,
    context: &mut Context,
) -> Option<TypedStep> {
    Rerun { block, found: None }.step_to_blame(fault, context).ok()?
}

/// The step that gave one of all results of `block` its fault.
pub(crate) fn blame_in_search(
    block: BlockId,
    result: Interned,
    fault: &Fault,
    interner: &mut Interner,
    context: &mut Context,
) -> Option<TypedStep> {
    let (derivations, [end]) = search_again(block, [result], interner, context)?;
    let choices = derivations.way_to(end, &mut context.meter).ok()?;
    Rerun { block, found: Some((&choices, interner)) }.step_to_blame(fault, context).ok()?
}

/// Where the ways to two results part.
pub(crate) struct Fork {
    /// How many steps they have in common.
    pub common: usize,
    /// The next steps of each: its rule, perhaps after an exchange.
    pub branches: [Vec<TypedStep>; 2],
}

pub(crate) fn find_fork(
    block: BlockId,
    results: [Interned; 2],
    interner: &mut Interner,
    context: &mut Context,
) -> Option<Fork> {
    let (derivations, ends) = search_again(block, results, interner, context)?;
    let fork = derivations.fork(ends, &mut context.meter).ok()??;
    let common = Rerun { block, found: Some((&fork.common, interner)) }.length(context).ok()?;
    let mut branch = |choice| {
        let choices = [&fork.common[..], &[choice]].concat();
        let mut rerun = Rerun { block, found: Some((&choices, interner)) };
        let mut tracer = rerun.tracer(common..common + 2);
        tracer.run(context).ok()?;
        Some(tracer.steps)
    };
    let [first, second] = fork.choices;
    Some(Fork { common, branches: [branch(first)?, branch(second)?] })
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

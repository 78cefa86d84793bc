//! Follows a few single ways to their ends.
//!
//! The tables go through all ways side by side, so a large search may be far from its first result
//! when its budget ends. Yet each way alone is short, and its end is a result like any other.

use super::interner::{Interned, Interner};
use crate::budget::Interrupted;
use crate::compile::FunctionId;
use crate::machine::{Chooser, Context, Machine, Pause, one_result};
use crate::meter::{self, Budgeted, Meter};
use crate::number::{BlockId, Value};

const MOST_WAYS: u64 = 32;
/// A search that ends with less work than this takes no samples.
const FIRST_AFTER_WORK: u64 = 1 << 18;
/// The samples take one part in this many of the search's work, and one way as much of theirs.
const PARTS: u64 = 4;

pub(super) struct Samples {
    block: BlockId,
    tried: u64,
    ended: u64,
    work_before: u64,
    due_after_work: u64,
}

impl Samples {
    pub(super) fn of(block: BlockId) -> Self {
        let work_before = Meter::work_of_thread();
        Self { block, tried: 0, ended: 0, work_before, due_after_work: FIRST_AFTER_WORK }
    }

    fn work_of_search(&self) -> u64 {
        Meter::work_of_thread() - self.work_before
    }

    pub(super) fn are_due(&self) -> bool {
        self.work_of_search() >= self.due_after_work
    }

    /// The ends of some more ways. The first of them is the way of the one result.
    pub(super) fn take(
        &mut self,
        interner: &mut Interner,
        context: &mut Context,
    ) -> Budgeted<Vec<Interned>> {
        let so_far = self.work_of_search().max(FIRST_AFTER_WORK);
        self.due_after_work = so_far.saturating_mul(16);
        let (mut ends, allowed) = (Vec::new(), so_far / PARTS);
        let (last, mut wants_one_result) = (Meter::work_of_thread() + allowed, self.ended == 0);
        while self.ended < MOST_WAYS && Meter::work_of_thread() < last {
            let own = context.meter.fresh(allowed / PARTS);
            let of_search = std::mem::replace(&mut context.meter, own);
            let end = match std::mem::take(&mut wants_one_result) {
                true => one_result(self.block, context),
                false => random_way(self.block, fastrand::Rng::with_seed(self.tried), context),
            };
            let end = end.and_then(|end| interner.intern(&end, &mut context.meter));
            context.meter = of_search;
            self.tried += 1;
            match end {
                Ok(end) => {
                    self.ended += 1;
                    ends.push(end);
                }
                Err(Interrupted::Cancelled) => return Err(Interrupted::Cancelled),
                // A way may also fail before it has done any work.
                Err(_) => meter::work((allowed / MOST_WAYS) as usize),
            }
        }
        Ok(ends)
    }
}

impl Chooser for fastrand::Rng {
    fn choose(&mut self, options: usize) -> usize {
        // Unlike `usize`, this gives the same numbers on every machine.
        self.u64(..options as u64) as usize
    }
}

fn random_way(block: BlockId, mut dice: fastrand::Rng, context: &mut Context) -> Budgeted<Value> {
    let mut machine = Machine::at(block);
    loop {
        match machine.run(context)? {
            Pause::Call { function, tail } => {
                apply_any_rule(&mut machine, function, tail, &mut dice, context)?
            }
            Pause::Done(end) => return Ok(end),
        }
    }
}

fn apply_any_rule(
    machine: &mut Machine,
    id: FunctionId,
    tail: bool,
    dice: &mut fastrand::Rng,
    context: &mut Context,
) -> Budgeted<()> {
    let function = context.code.function(id);
    let first = machine.values.len() - function.arity;
    let arguments = &mut machine.values[first..];
    for &index in &function.inspected {
        context.drop_inverse_pairs(&mut arguments[index])?;
    }
    let fitting: Vec<_> = function.rules.iter().filter(|rule| rule.fits(arguments)).collect();
    if fitting.is_empty() {
        return machine.get_stuck(id, context);
    }
    let rule = fitting[dice.choose(fitting.len())];
    machine.enter(rule.body, first, tail);
    machine.bind(rule, dice, context)?;
    context.meter.step(1, 4 + rule.cost)
}

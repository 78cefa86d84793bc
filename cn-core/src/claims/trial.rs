//! Judges a claim for all its arguments. They are judged on all cores but tallied in order, so the
//! answer does not depend on the number of cores.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError, mpsc};

use cn_syntax::Item;

use super::arguments::{Ground, all_arguments};
use super::assertion::Assertion;
use super::judge::{Judge, Judgement, Outcome};
use super::values::Preconditions;
use crate::algebra;
use crate::answer::Options;
use crate::budget::{Budget, Interrupted};
use crate::program::Program;

/// All arguments together may take this many times the budget of one.
const BUDGETS_PER_CLAIM: u64 = 20;
/// A claim that is on course to take more is given up after this many budgets. Until then it may
/// still meet a counterexample.
const BUDGETS_BEFORE_GIVING_UP: u64 = 3;
/// A claim that takes less work than this is not worth a thread.
const WORK_WORTH_THREADS: u64 = 200_000;
/// After one choice of arguments has exhausted its budget, this many later ones share a further
/// budget. One of them may still be a counterexample.
const ARGUMENTS_AFTER_EXHAUSTION: usize = 100;

type Arguments = Vec<Ground>;

/// What the arguments so far have shown.
#[derive(Default)]
pub(crate) struct Tally {
    pub done: u64,
    /// How many were judged. Each may stand for others of its kind.
    judged: u64,
    to_judge: u64,
    work: u64,
    pub vacuous: u64,
    pub unknown: u64,
    pub first_unknown: Option<Arguments>,
    pub first_ill_formed: Option<Arguments>,
    pub counterexample: Option<Arguments>,
    pub interrupted: Option<(Interrupted, Arguments)>,
    /// Whether all arguments together would take too long.
    pub is_too_long: bool,
}

pub(crate) struct Trial<'a> {
    pub program: &'a Program,
    pub item: &'a Item,
    pub assertion: Assertion,
    /// How many choices of arguments meet the preconditions.
    pub total: u64,
    pub options: &'a Options,
    pub judge: Judge<'a>,
    pub preconditions: &'a Preconditions<'a>,
    pub tally: Tally,
}

/// How many choices of arguments this one is judged for.
fn weight(arguments: &[Ground], by_kind: bool) -> u64 {
    if by_kind { arguments.iter().map(|it| it.size_of_kind()).product() } else { 1 }
}

impl Trial<'_> {
    fn count(
        &mut self,
        arguments: Arguments,
        Judgement { outcome, is_ill_formed, work }: Judgement,
    ) -> ControlFlow<()> {
        let stands_for = weight(&arguments, self.judge.goes_by_kind());
        let tally = &mut self.tally;
        (tally.done, tally.judged) = (tally.done + stands_for, tally.judged + 1);
        tally.work += work;
        if let Some(progress) = &self.options.progress {
            progress(tally.done, self.total);
        }
        if is_ill_formed {
            tally.first_ill_formed.get_or_insert_with(|| arguments.clone());
        }
        match outcome {
            Outcome::Holds => {}
            Outcome::Vacuous => tally.vacuous += stands_for,
            Outcome::Unknown(_) => {
                tally.unknown += stands_for;
                tally.first_unknown.get_or_insert(arguments);
            }
            Outcome::Fails(_) => tally.counterexample = Some(arguments),
            Outcome::Interrupted(reason) => tally.interrupted = Some((reason, arguments)),
        }
        let (budget, foreseen) =
            (self.options.budget.work, (tally.work / tally.judged).saturating_mul(tally.to_judge));
        tally.is_too_long = tally.done < self.total
            && tally.work / BUDGETS_BEFORE_GIVING_UP > budget
            && foreseen / BUDGETS_PER_CLAIM > budget;
        let is_over =
            tally.counterexample.is_some() || tally.interrupted.is_some() || tally.is_too_long;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn judge_all(&mut self) {
        let (preconditions, by_kind) = (self.preconditions, self.judge.goes_by_kind());
        let all = all_arguments(self.judge.variables.len(), self.assertion.upto)
            .filter(move |it| weight(it, by_kind) > 0 && preconditions.admit(it) == Some(true));
        self.tally.to_judge = if by_kind { all.clone().count() as u64 } else { self.total };
        let threads = self
            .options
            .threads
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let mut rest = all.clone();
        while let Some(arguments) = rest.next() {
            let judgement = self.judge.judge(&arguments, self.options.budget, self.options);
            if self.count(arguments, judgement).is_break() {
                break;
            }
            if threads > 1
                && self.tally.work > WORK_WORTH_THREADS
                && self.tally.to_judge > self.tally.judged + 1
            {
                self.judge_in_parallel(&mut rest, threads);
                break;
            }
        }
        if self
            .tally
            .interrupted
            .as_ref()
            .is_some_and(|(reason, _)| *reason != Interrupted::Cancelled)
        {
            let budget = self.options.budget;
            let share = Budget { work: budget.work / ARGUMENTS_AFTER_EXHAUSTION as u64, ..budget };
            let mut later = all.skip(self.tally.judged as usize).take(ARGUMENTS_AFTER_EXHAUSTION);
            self.tally.counterexample = later.find(|it| {
                matches!(self.judge.judge(it, share, self.options).outcome, Outcome::Fails(_))
            });
        }
    }

    fn judge_in_parallel(&mut self, rest: impl Iterator<Item = Arguments> + Send, threads: usize) {
        let batch_size = (self.tally.to_judge as usize / (threads * 256)).clamp(1, 64);
        let queue = Mutex::new((0usize, rest));
        let options = &Options { cancel: self.options.cancel.child(), ..self.options.clone() };
        let (program, item, claim) = (self.program, self.item, self.assertion.claim);
        let (sender, receiver) = mpsc::channel();
        let work = |sender: mpsc::Sender<(usize, Vec<(Arguments, Judgement)>)>| {
            let judge = Judge::new(program, item, claim);
            loop {
                let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
                let (number, batch) =
                    (queue.0, queue.1.by_ref().take(batch_size).collect::<Vec<_>>());
                queue.0 += 1;
                drop(queue);
                let (mut judged, mut is_last) = (Vec::new(), batch.is_empty());
                for arguments in batch {
                    let judgement = judge.judge(&arguments, options.budget, options);
                    judged.push((arguments, judgement));
                    is_last =
                        matches!(judgement.outcome, Outcome::Fails(_) | Outcome::Interrupted(_));
                    if is_last {
                        break;
                    }
                }
                if sender.send((number, judged)).is_err() || is_last {
                    return;
                }
            }
        };
        std::thread::scope(|scope| {
            for sender in std::iter::repeat_n(sender, threads) {
                scope.spawn(|| algebra::scoped(|| work(sender)));
            }
            let (mut early, mut next) = (BTreeMap::new(), 0);
            let _ = receiver.into_iter().try_for_each(|(number, judged)| {
                early.insert(number, judged);
                while let Some(judged) = early.remove(&next) {
                    next += 1;
                    judged
                        .into_iter()
                        .try_for_each(|(arguments, judgement)| self.count(arguments, judgement))?;
                }
                ControlFlow::Continue(())
            });
            options.cancel.cancel();
        });
    }
}

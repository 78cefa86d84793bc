//! Decides a claim over all its arguments. They are judged on all cores but tallied in order, so
//! the answer does not depend on the number of cores.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError, mpsc};

use cn_syntax::{Claim, Item, Upto};

use super::arguments::{self, Ground};
use super::judge::{Judge, Judgement, Outcome};
use super::{Answer, Options, Program, Substitution, Verdict, Warning};
use crate::text::count;
use crate::{Budget, Code, Interrupted, algebra, limits};

const DEFAULT_UPTO: Upto = Upto { constructors: 3, sucs_only: false };
/// All arguments together may take this many times the budget of one.
const BUDGETS_PER_CLAIM: u64 = 20;
/// A claim that is on course to take more gets this many, to find a counterexample.
const BUDGETS_BEFORE_GIVING_UP: u64 = 3;
/// A claim that takes less work than this is not worth a thread.
const WORK_WORTH_THREADS: u64 = 200_000;
/// After an argument has exhausted the budget, this many more share one, to find a counterexample.
const ARGUMENTS_AFTER_EXHAUSTION: usize = 100;

type Arguments = Vec<Ground>;

/// A judgement without its explanation, which can cross threads.
type Brief = (Outcome, bool, u64);

fn brief(judgement: &Judgement) -> Brief {
    (judgement.outcome, judgement.is_ill_formed, judgement.work)
}

#[derive(Default)]
struct Tally {
    done: u64,
    work: u64,
    vacuous: u64,
    unknown: u64,
    first_unknown: Option<Arguments>,
    first_ill_formed: Option<Arguments>,
    counterexample: Option<Arguments>,
    interrupted: Option<(Interrupted, Arguments)>,
    is_too_long: bool,
}

struct Trial<'a> {
    program: &'a Program,
    item: &'a Item,
    claim: Claim,
    upto: Upto,
    total: u64,
    options: &'a Options,
    judge: Judge,
    tally: Tally,
}

pub(super) fn decide(
    program: &Program,
    item: &Item,
    claim: Claim,
    upto: Option<Upto>,
    refute: bool,
    options: &Options,
) -> Answer {
    algebra::scoped(|| {
        let (judge, upto) = (Judge::new(program, item, claim), upto.unwrap_or(DEFAULT_UPTO));
        let total = arguments::count(judge.variables.len(), upto)
            .filter(|&total| total <= limits::ARGUMENTS);
        let Some(total) = total else {
            let advice = if upto.sucs_only {
                "lower `upto`"
            } else {
                "lower `upto`, or add `suc` to leave out anns"
            };
            return over_budget(format!(
                "the claim has more arguments than the limit of {}; {advice}",
                limits::ARGUMENTS
            ));
        };
        let mut trial =
            Trial { program, item, claim, upto, total, options, judge, tally: Tally::default() };
        trial.judge_all();
        trial.answer(refute)
    })
}

fn over_budget(reason: String) -> Answer {
    let warning = Warning {
        code: Code::BudgetExceeded,
        message: format!("undecided: {reason}"),
        details: Vec::new(),
    };
    Answer { warnings: vec![warning.clone()], ..Answer::new(Verdict::Undecided, warning.message) }
}

impl Trial<'_> {
    fn count(
        &mut self,
        arguments: Arguments,
        (outcome, is_ill_formed, work): Brief,
    ) -> ControlFlow<()> {
        let tally = &mut self.tally;
        tally.done += 1;
        tally.work += work;
        if let Some(progress) = &self.options.progress {
            progress(tally.done, self.total);
        }
        if is_ill_formed {
            tally.first_ill_formed.get_or_insert_with(|| arguments.clone());
        }
        match outcome {
            Outcome::Holds => {}
            Outcome::Vacuous => tally.vacuous += 1,
            Outcome::Unknown => {
                tally.unknown += 1;
                tally.first_unknown.get_or_insert(arguments);
            }
            Outcome::Fails => tally.counterexample = Some(arguments),
            Outcome::Interrupted(reason) => tally.interrupted = Some((reason, arguments)),
        }
        let (budget, foreseen) =
            (self.options.budget.work, (tally.work / tally.done).saturating_mul(self.total));
        tally.is_too_long = tally.done < self.total
            && tally.work / BUDGETS_BEFORE_GIVING_UP > budget
            && foreseen / BUDGETS_PER_CLAIM > budget;
        let is_over =
            tally.counterexample.is_some() || tally.interrupted.is_some() || tally.is_too_long;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn judge_all(&mut self) {
        let all = arguments::arguments(self.judge.variables.len(), self.upto);
        let threads = self
            .options
            .threads
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let mut rest = all.clone();
        while let Some(arguments) = rest.next() {
            let judgement = self.judge.judge(&arguments, self.options.budget, false, self.options);
            if self.count(arguments, brief(&judgement)).is_break() {
                break;
            }
            if threads > 1
                && self.tally.work > WORK_WORTH_THREADS
                && self.total > self.tally.done + 1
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
            let mut later = all.skip(self.tally.done as usize).take(ARGUMENTS_AFTER_EXHAUSTION);
            self.tally.counterexample = later.find(|it| {
                self.judge.judge(it, share, false, self.options).outcome == Outcome::Fails
            });
        }
    }

    fn judge_in_parallel(&mut self, rest: impl Iterator<Item = Arguments> + Send, threads: usize) {
        let batch_size = (self.total as usize / (threads * 256)).clamp(1, 64);
        let queue = Mutex::new((0usize, rest));
        let options = &Options { cancel: self.options.cancel.child(), ..self.options.clone() };
        let (program, item, claim) = (self.program, self.item, self.claim);
        let (sender, receiver) = mpsc::channel();
        let work = |sender: mpsc::Sender<(usize, Vec<(Arguments, Brief)>)>| {
            let judge = Judge::new(program, item, claim);
            loop {
                let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
                let (number, batch) =
                    (queue.0, queue.1.by_ref().take(batch_size).collect::<Vec<_>>());
                queue.0 += 1;
                drop(queue);
                let (mut judged, mut is_last) = (Vec::new(), batch.is_empty());
                for arguments in batch {
                    let judgement = judge.judge(&arguments, options.budget, false, options);
                    judged.push((arguments, brief(&judgement)));
                    is_last = matches!(judgement.outcome, Outcome::Fails | Outcome::Interrupted(_));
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
                        .try_for_each(|(arguments, brief)| self.count(arguments, brief))?;
                }
                ControlFlow::Continue(())
            });
            options.cancel.cancel();
        });
    }

    fn substitution(&self, arguments: &[Ground]) -> Vec<Substitution> {
        let pairs = self.judge.variables.iter().zip(arguments);
        pairs
            .map(|(name, ground)| Substitution {
                variable: name.to_string(),
                value: ground.source(*name),
            })
            .collect()
    }

    /// " for x = x[1], y = y[0]", or nothing without variables.
    fn place(&self, arguments: &[Ground]) -> String {
        let pairs: Vec<String> = self
            .substitution(arguments)
            .iter()
            .map(|it| format!("{} = {}", it.variable, it.value))
            .collect();
        if pairs.is_empty() { String::new() } else { format!(" for {}", pairs.join(", ")) }
    }

    fn explain(&self, arguments: &[Ground]) -> Judgement {
        self.judge.judge(arguments, self.options.budget, true, self.options)
    }

    fn answer(&self, refute: bool) -> Answer {
        let tally = &self.tally;
        let mut answer = if let Some(arguments) = &tally.counterexample {
            self.failure(arguments, refute)
        } else if let Some((reason, arguments)) = &tally.interrupted {
            Answer {
                lacks_budget: reason.is_for_lack_of_budget(),
                ..over_budget(format!("{reason}{}", self.place(arguments)))
            }
        } else if tally.is_too_long {
            let reason =
                format!("the budget ran out after {} of {} arguments", tally.done, self.total);
            Answer { lacks_budget: true, ..over_budget(reason) }
        } else if let Some(arguments) = &tally.first_unknown {
            self.unknown(arguments)
        } else {
            self.success(refute)
        };
        if let Some(arguments) = &tally.first_ill_formed {
            let place = self.place(arguments);
            answer.warnings.extend(self.explain(arguments).ill_formed.map(|mut warning| {
                warning.message = warning.message.replacen(':', &format!("{place}:"), 1);
                warning
            }));
        }
        answer
    }

    fn failure(&self, arguments: &[Ground], refute: bool) -> Answer {
        let judgement = self.explain(arguments);
        if let Outcome::Interrupted(reason) = judgement.outcome {
            return Answer::interrupted(reason);
        }
        let (verdict, word) =
            if refute { (Verdict::Passed, "refuted") } else { (Verdict::Failed, "fails") };
        Answer {
            counterexample: Some(self.substitution(arguments)),
            details: judgement.details,
            ..Answer::new(verdict, format!("{word}{}: {}", self.place(arguments), judgement.reason))
        }
    }

    fn unknown(&self, arguments: &[Ground]) -> Answer {
        let judgement = self.explain(arguments);
        let mut summary = format!("undecided{}: {}", self.place(arguments), judgement.reason);
        if self.total > 1 {
            summary += &format!(
                "; it holds for {} of {} arguments",
                self.total - self.tally.unknown,
                self.total
            );
        }
        let warning = match judgement.unknown {
            Some(stuck) => {
                let cause = stuck.message.trim_start_matches("stuck: ");
                Warning {
                    message: format!(
                        "undecided{}: {}, as {cause}",
                        self.place(arguments),
                        judgement.reason
                    ),
                    ..stuck
                }
            }
            None => {
                Warning { code: Code::Stuck, message: summary.clone(), details: judgement.details }
            }
        };
        Answer { warnings: vec![warning], ..Answer::new(Verdict::Undecided, summary) }
    }

    fn success(&self, refute: bool) -> Answer {
        let mut summary = if refute { "not refuted: the claim holds" } else { "holds" }.to_owned();
        if !self.judge.variables.is_empty() {
            let size = count(
                self.upto.constructors,
                if self.upto.sucs_only { "suc" } else { "constructor" },
            );
            summary += &format!(" for {} of up to {size}", count(self.total, "argument"));
        }
        match self.tally.vacuous {
            0 => {}
            all if all == self.total => summary += "; none of them has a result",
            some => summary += &format!("; there is no result for {some} of them"),
        }
        Answer {
            arguments: Some(self.total),
            ..Answer::new(if refute { Verdict::Failed } else { Verdict::Passed }, summary)
        }
    }
}

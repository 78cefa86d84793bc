//! Runs the trial of a claim, and sums it up as an answer.

use cn_syntax::{Item, Name, Upto};

use super::arguments::{Ground, all_arguments, count_arguments};
use super::assertion::Assertion;
use super::case::Evidence;
use super::judge::{Judge, Outcome};
use super::objection::{Objection, Side};
use super::trial::{Tally, Trial};
use super::values::{Preconditions, Uncounted};
use crate::answer::{Answer, Options, Stuck, Substitution, Verdict, Warning};
use crate::budget::Interrupted;
use crate::diagnostic::Code;
use crate::meter::Meter;
use crate::program::Program;
use crate::text::count;
use crate::{algebra, limits};

pub(super) fn test(
    program: &Program,
    item: &Item,
    assertion: Assertion,
    options: &Options,
) -> Answer {
    algebra::scoped(|| {
        let judge = Judge::new(program, item, assertion.claim);
        let total = count_arguments(judge.variables.len(), assertion.upto);
        let Some(mut total) = total.filter(|&total| total <= limits::ARGUMENTS) else {
            return too_many_arguments(assertion.upto);
        };
        let preconditions = &Preconditions::of(item, &judge.variables);
        if !preconditions.is_empty() {
            let all = all_arguments(judge.variables.len(), assertion.upto);
            total = match preconditions
                .count_admitted(all, &mut Meter::new(options.budget, &options.cancel))
            {
                Ok(admitted) => admitted,
                Err(reason) => return uncounted(reason),
            };
        }
        let tally = Tally::default();
        let mut trial =
            Trial { program, item, assertion, total, options, judge, preconditions, tally };
        trial.judge_all();
        answer_of(&trial)
    })
}

fn too_many_arguments(upto: Upto) -> Answer {
    let advice = if upto.sucs_only { "" } else { ", or add `suc` to leave out anns" };
    let most = limits::ARGUMENTS;
    over_budget(&format!(
        "the claim has more arguments than the limit of {most}; lower `upto`{advice}"
    ))
}

fn uncounted(reason: Uncounted) -> Answer {
    match reason {
        Uncounted::Overflow => {
            over_budget(&format!("in the precondition, {}", Objection::Overflow))
        }
        Uncounted::Interrupted(Interrupted::Cancelled) => {
            Answer::interrupted(Interrupted::Cancelled)
        }
        Uncounted::Interrupted(_) => Answer {
            lacks_budget: true,
            ..over_budget("the budget ran out while the precondition was tested")
        },
    }
}

fn over_budget(reason: &str) -> Answer {
    Answer::undecided(Code::BudgetExceeded, format!("undecided: {reason}"), Vec::new())
}

fn answer_of(trial: &Trial) -> Answer {
    let tally = &trial.tally;
    let mut answer = if let Some(arguments) = &tally.counterexample {
        objected(trial, arguments)
    } else if let Some((reason, arguments)) = &tally.interrupted {
        Answer {
            lacks_budget: reason.is_for_lack_of_budget(),
            ..over_budget(&format!("{reason}{}", for_arguments(trial, arguments)))
        }
    } else if tally.is_too_long {
        let reason =
            format!("the budget ran out after {} of {} arguments", tally.done, trial.total);
        Answer { lacks_budget: true, ..over_budget(&reason) }
    } else if let Some(arguments) = &tally.first_unknown {
        objected(trial, arguments)
    } else {
        success(trial)
    };
    if let Some(arguments) = &tally.first_ill_formed
        && let Some(ill_formed) = trial.judge.explain(arguments, trial.options).1.ill_formed
    {
        answer.warnings.push(ill_formed.warning(&for_arguments(trial, arguments)));
    }
    answer
}

fn substitution(trial: &Trial, arguments: &[Ground]) -> Vec<Substitution> {
    let pairs = trial.judge.variables.iter().zip(arguments);
    let of_pair = |(&name, ground): (&Name, &Ground)| Substitution {
        variable: name.to_string(),
        value: ground.source(name),
    };
    pairs.map(of_pair).collect()
}

/// " for x = x[1], y = y[0]", or nothing without variables.
fn for_arguments(trial: &Trial, arguments: &[Ground]) -> String {
    let pairs = substitution(trial, arguments).into_iter();
    let pairs: Vec<String> = pairs.map(|it| format!("{} = {}", it.variable, it.value)).collect();
    if pairs.is_empty() { String::new() } else { format!(" for {}", pairs.join(", ")) }
}

/// The answer for arguments on which the claim has failed, or could not be decided.
fn objected(trial: &Trial, arguments: &[Ground]) -> Answer {
    let (outcome, evidence) = trial.judge.explain(arguments, trial.options);
    let place = for_arguments(trial, arguments);
    match outcome {
        Outcome::Fails(objection) => {
            let (verdict, word) = match trial.assertion.is_refutation {
                true => (Verdict::Passed, "refuted"),
                false => (Verdict::Failed, "fails"),
            };
            let remark = evidence.among_others.map_or(String::new(), among_others);
            Answer {
                counterexample: Some(substitution(trial, arguments)),
                details: evidence.details,
                ..Answer::new(verdict, format!("{word}{place}: {objection}{remark}"))
            }
        }
        Outcome::Unknown(objection @ Objection::Overflow) => {
            over_budget(&format!("{objection}{place}"))
        }
        Outcome::Unknown(objection) => {
            unknown(trial, format!("undecided{place}: {objection}"), evidence)
        }
        Outcome::Interrupted(reason) => Answer::interrupted(reason),
        // Only the budget can end the second run differently, by changing which search is cut
        // short.
        Outcome::Holds | Outcome::Vacuous => over_budget(&format!("the budget ran out{place}")),
    }
}

fn among_others(side: Side) -> String {
    let (one, other) =
        if matches!(side, Side::Left) { ("left", "right") } else { ("right", "left") };
    format!(
        ", but the {one} side is among the {other} side's results; `==` compares only one result \
         of each, while `~>` and `algo` look at all"
    )
}

fn unknown(trial: &Trial, headline: String, evidence: Evidence) -> Answer {
    let (total, mut summary) = (trial.total, headline.clone());
    if total > 1 {
        summary += &format!("; it holds for {} of {total} arguments", total - trial.tally.unknown);
    }
    let Some(Stuck { cause, call }) = evidence.stuck else {
        return Answer::undecided(Code::Stuck, summary, evidence.details);
    };
    let warning = Warning::new(Code::Stuck, format!("{headline}, as {cause}"), vec![call]);
    Answer { warnings: vec![warning], ..Answer::new(Verdict::Undecided, summary) }
}

fn success(trial: &Trial) -> Answer {
    let (Assertion { upto, is_refutation, .. }, total) = (trial.assertion, trial.total);
    let (verdict, mut summary) = match is_refutation {
        true if total == 0 => {
            (Verdict::Failed, "not refuted: the claim holds trivially".to_owned())
        }
        true => (Verdict::Failed, "not refuted: the claim holds".to_owned()),
        false => (Verdict::Passed, "holds".to_owned()),
    };
    let size = count(upto.constructors, if upto.sucs_only { "suc" } else { "constructor" });
    let meeting = match total {
        _ if trial.preconditions.is_empty() => "",
        1 => " that meets the precondition",
        _ => " that meet the precondition",
    };
    summary += &match (trial.judge.variables.is_empty(), total) {
        (true, 0) if is_refutation => ", as the precondition is false".to_owned(),
        (false, 0) if is_refutation => {
            format!(", as no argument of up to {size} meets the precondition")
        }
        (true, 0) => ", but only because the precondition is false".to_owned(),
        (true, _) => String::new(),
        (false, 0) => format!(", but no argument of up to {size} meets the precondition"),
        (false, _) => format!(" for {} of up to {size}{meeting}", count(total, "argument")),
    };
    match trial.tally.vacuous {
        0 => {}
        all if all == total => summary += "; none of them has a result",
        some => summary += &format!("; there is no result for {some} of them"),
    }
    Answer { arguments: Some(total), ..Answer::new(verdict, summary) }
}

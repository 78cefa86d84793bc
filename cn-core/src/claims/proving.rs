//! Answers a claim by a proof and a test together.
//!
//! | | With a proof | Without one |
//! |---|---|---|
//! | `#assert` | as its test, but it passes if the budget ran out | as its test |
//! | `#prove` | passes, once a test on the smallest arguments agrees | fails or is undecided |
//! | `#refute` | is not proved | as its test |

use cn_syntax::{Item, Keyword, Span, Upto};

use super::arguments::count_arguments;
use super::assertion::Assertion;
use super::statement::kernel_claim;
use super::verdict::test;
use crate::algebra;
use crate::answer::{Answer, Options, Proof, Verdict, Warning, Wording};
use crate::budget::{Budget, Interrupted};
use crate::diagnostic::{Code, Detail};
use crate::meter::Meter;
use crate::program::{Program, plain_program, with_kernel_stack};
use crate::prove::{Attempt, attempt};

/// The part of the budget's effort that a proof may take. `#assert` has not asked for one.
const SHARE_WHEN_ASKED: u64 = 4;
pub(super) const SHARE_UNASKED: u64 = 20;

/// A proved claim is tested on at most this many arguments, with at most this effort for each.
const SMALLEST_ARGUMENTS: u64 = 64;
const WORK_ON_SMALLEST: u64 = 200_000;

/// Why there is no proof.
pub(crate) enum Unproved {
    Interrupted(Interrupted),
    /// A clause, and the rules that it is about.
    Obstacle(String, Vec<Detail>),
}

impl Unproved {
    pub(crate) fn cause(&self) -> String {
        match self {
            Self::Obstacle(cause, _) => cause.clone(),
            Self::Interrupted(reason) if reason.is_for_lack_of_budget() => {
                "the budget ran out in the search for a proof".to_owned()
            }
            Self::Interrupted(reason) => reason.to_string(),
        }
    }
}

/// A proof, with the number of the claim's variables and the warnings of the smallest arguments.
pub(crate) struct Proved {
    pub proof: Proof,
    variables: usize,
    warnings: Vec<Warning>,
}

pub(crate) fn decide(
    program: &Program,
    item: &Item,
    assertion: Assertion,
    options: &Options,
) -> Answer {
    let unproved = |answer| Answer { proved: Some(false), ..answer };
    let tested = (!assertion.wants_proof).then(|| test(program, item, assertion, options));
    if let Some(answer) = &tested
        && (assertion.is_refutation || disagrees(answer))
    {
        return unproved(answer.clone());
    }
    match (prove(program, item, assertion, options), tested) {
        (Ok(proved), tested) => passed(proved, tested, item, assertion.upto),
        (
            Err(Unproved::Interrupted(reason @ (Interrupted::Cancelled | Interrupted::Refused))),
            _,
        ) => unproved(Answer::interrupted(reason)),
        (Err(_), Some(tested)) => unproved(tested),
        (Err(obstacle), None) => {
            unproved(without_proof(test(program, item, assertion, options), obstacle))
        }
    }
}

/// Whether a test has found what a proof rules out: a counterexample, or a stuck term.
fn disagrees(tested: &Answer) -> bool {
    tested.verdict == Verdict::Failed || tested.warnings.iter().any(|it| it.code == Code::Stuck)
}

/// A proof that the kernel has accepted, and that the smallest arguments bear out.
pub(crate) fn prove(
    program: &Program,
    item: &Item,
    assertion: Assertion,
    options: &Options,
) -> Result<Proved, Unproved> {
    let share = if assertion.wants_proof { SHARE_WHEN_ASKED } else { SHARE_UNASKED };
    let meter = &mut Meter::new(
        options.budget.with_work_at_most(options.budget.work / share),
        &options.cancel,
    );
    let (proof, variables) = with_kernel_stack(|| {
        algebra::scoped(|| {
            let claim =
                &kernel_claim(program, item, assertion, meter).map_err(Unproved::Interrupted)?;
            let plain = &plain_program(program, meter).map_err(Unproved::Interrupted)?;
            let Attempt { proof, outcome } =
                attempt(plain, claim, meter).map_err(Unproved::Interrupted)?;
            let wording =
                Wording { program, plain, claim, proof: &proof, notation: options.notation };
            match outcome {
                Ok(findings) => Ok((
                    Proof { claim: claim_text(item), parts: wording.parts(&findings) },
                    claim.variables.len(),
                )),
                Err(obstacle) => {
                    let (cause, rules) = wording.obstacle(&obstacle);
                    Err(Unproved::Obstacle(cause, rules))
                }
            }
        })
    })?;

    let sizes = (0..=assertion.upto.constructors.min(3))
        .map(|constructors| Upto { constructors, ..assertion.upto });
    let is_small =
        |&upto: &Upto| count_arguments(variables, upto).is_some_and(|it| it <= SMALLEST_ARGUMENTS);
    let upto = sizes.rev().find(is_small).expect("there is one choice of zeros");
    let budget = Budget::default().with_work_at_most(WORK_ON_SMALLEST);
    let brief = Options { budget, threads: Some(1), progress: None, ..options.clone() };
    let mut smallest =
        test(program, item, Assertion { upto, is_refutation: false, ..assertion }, &brief);
    if options.cancel.is_cancelled() {
        return Err(Unproved::Interrupted(Interrupted::Cancelled));
    } else if disagrees(&smallest) {
        return Err(Unproved::Interrupted(Interrupted::Refused));
    }
    smallest.warnings.retain(|it| it.code == Code::IllFormedResult);
    Ok(Proved { proof, variables, warnings: smallest.warnings })
}

fn text_from(item: &Item, start: u32, end: u32) -> String {
    item.code_on_one_line(Span::new(start as usize, end as usize))
}

fn claim_text(item: &Item) -> String {
    text_from(item, item.code().next().map_or(0, |keyword| keyword.span.end), item.span().end)
}

/// Such as " for all numbers without anns with `|y| <= |x|`".
fn scope_of(item: &Item, upto: Upto) -> String {
    let place =
        |keyword| item.code().find(|&it| item.keyword(it) == Some(keyword)).map(|it| it.span);
    let end = place(Keyword::Upto).map_or(item.span().end, |it| it.start);
    let precondition =
        place(Keyword::If).map(|it| format!(" if `{}`", text_from(item, it.end, end)));
    let anns = if upto.sucs_only { " without anns" } else { "" };
    format!(" for all numbers{anns}{}", precondition.map_or(String::new(), |it| format!(",{it}")))
}

fn passed(
    Proved { proof, variables, warnings }: Proved,
    tested: Option<Answer>,
    item: &Item,
    upto: Upto,
) -> Answer {
    let scope = if variables == 0 { String::new() } else { scope_of(item, upto) };
    let answer = match tested {
        Some(tested) if tested.verdict == Verdict::Passed && variables == 0 => tested,
        Some(tested) if tested.verdict == Verdict::Passed => {
            Answer { summary: format!("{}; proved{scope}", tested.summary), ..tested }
        }
        Some(mut tested) => {
            tested.warnings.retain(|it| it.code == Code::IllFormedResult);
            let summary = format!("proved{scope}, though its test is beyond the budget");
            Answer { warnings: tested.warnings, ..Answer::new(Verdict::Passed, summary) }
        }
        None => Answer { warnings, ..Answer::new(Verdict::Passed, format!("proved{scope}")) },
    };
    Answer { proved: Some(true), proof: Some(proof), ..answer }
}

/// The answer of a `#prove` that has only been tested.
fn without_proof(mut tested: Answer, obstacle: Unproved) -> Answer {
    if tested.verdict == Verdict::Failed {
        return tested;
    }
    let message = format!("not proved: {}", obstacle.cause());
    let rules = match obstacle {
        Unproved::Obstacle(_, rules) => rules,
        Unproved::Interrupted(reason) => {
            tested.lacks_budget |= reason.is_for_lack_of_budget();
            Vec::new()
        }
    };
    tested.warnings.insert(0, Warning::new(Code::NotProved, message, rules));
    let link = match (tested.verdict, tested.arguments) {
        (Verdict::Passed, Some(0)) => "and it",
        (Verdict::Passed, _) => "but it",
        _ => "and its test is",
    };
    Answer {
        verdict: Verdict::Undecided,
        summary: format!("not proved, {link} {}", tested.summary),
        ..tested
    }
}

//! Puts typed steps into words.

use cn_syntax::Name;

use super::data::Substitution;
use super::session::Session;
use super::trace::{RulePlace, Step};
use crate::algebra::{Condition, Placed, Simplification};
use crate::diagnostic::Detail;
use crate::explain::{Fork, Law, Reason, TypedStep};
use crate::number::{OpenTerm, Value};
use crate::program::RuleSource;
use crate::render::{BoundNames, Text, item_on_one_line};

const LISTED_EQUATIONS: usize = 8;
/// The length at which a term is elided in a step that a message quotes.
pub(super) const QUOTED_STEP_LENGTH: usize = 400;

impl Step {
    /// A step that needs no rule, equation or substitution.
    pub(crate) fn between(law: Law, before: Text, after: Text) -> Self {
        Self {
            law: law.name(),
            rule: None,
            equations: Vec::new(),
            substitution: Vec::new(),
            before: before.text,
            redex: before.marks,
            term: after.text,
            reduct: after.marks,
        }
    }
}

pub(super) fn print_step(session: Session, step: &TypedStep, max_length: usize) -> Step {
    let printer = || session.printer().at_most(max_length);
    let print = |value: &Value, marked: &[Condition]| {
        let is_marked = |_, _, condition: &Condition| marked.contains(condition);
        session.printer().at_most(max_length).marking(&is_marked).print(value)
    };
    let [marked_before, marked_after]: [&[Condition]; 2] = match &step.reason {
        Reason::Conditions { before, after, .. } => [before, after],
        _ => [&[], &[]],
    };
    let (before, after) = (print(&step.before, marked_before), print(&step.after, marked_after));
    let mut printed = Step::between(step.reason.law(), before, after);
    let substitution = |bindings: &[(Name, Value)]| {
        let printed = bindings.iter().map(|(name, value)| Substitution {
            variable: printer().print(&OpenTerm::Variable(*name).into()).text,
            value: printer().print_in_list(value).text,
        });
        printed.collect()
    };
    match &step.reason {
        Reason::Rule(source, bindings) => {
            printed.rule = Some(rule_place(session, source));
            printed.substitution = substitution(bindings);
        }
        Reason::CopyExpansion(bindings) => printed.substitution = substitution(bindings),
        Reason::Sharing(bindings) => {
            let mut names = BoundNames::avoiding(session.code.taken_names.clone());
            let renamed = bindings.iter().map(|(name, value)| (names.bind(*name), value.clone()));
            printed.substitution = substitution(&renamed.collect::<Vec<_>>());
        }
        Reason::InversionSimplification(pairs) => {
            let listed = pairs.iter().take(LISTED_EQUATIONS);
            printed.equations = listed.map(|pair| printer().inverse_pair(pair)).collect();
        }
        Reason::Conditions { laws, .. } => {
            let listed = laws.iter().take(LISTED_EQUATIONS);
            printed.equations = listed.map(|law| equation(session, law)).collect();
        }
        Reason::Exchange | Reason::Copy | Reason::TupleSelection => {}
    }
    printed
}

pub(super) fn rule_place(session: Session, source: &RuleSource) -> RulePlace {
    let text = item_on_one_line(&source.item, session.options.notation);
    RulePlace { path: source.path.to_string(), line: source.line, text }
}

/// One use of a law, such as `A^0 A^1- = I`.
pub(super) fn equation(session: Session, law: &Simplification) -> String {
    let side = |leaves: &mut [_]| {
        let placed = Placed { depth: 0, ..Placed::of(leaves) };
        session.brief().print(&Value::Condition(Box::new(placed))).text
    };
    format!("{} = {}", side(&mut law.pair.clone()), side(law.merged.clone().as_mut_slice()))
}

/// The term at which two ways part, and what each makes of it.
pub(crate) fn print_fork(session: Session, fork: &Fork) -> Option<Vec<Detail>> {
    let print = |step| print_step(session, step, QUOTED_STEP_LENGTH);
    let first = print(fork.branches[0].first()?);
    let label = format!("the ways part at step {}", fork.common + 1);
    let mut details = vec![Detail { label, term: first.before, marks: first.redex }];
    for (steps, which) in fork.branches.iter().zip(["first", "second"]) {
        let step = print(steps.iter().find(|step| step.reason.law() != Law::Exchange)?);
        let label = format!("to the {which}, by {}", step.reason());
        details.push(Detail { label, term: step.term, marks: step.reduct });
    }
    Some(details)
}

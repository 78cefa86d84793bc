//! Puts typed steps into words.

use cn_kernel::{Condition, Constructor, Exchange, Law, Tail, Term};
use cn_syntax::Name;

use super::data::Substitution;
use super::session::Session;
use super::trace::{RulePlace, Step};
use crate::diagnostic::Detail;
use crate::explain::{Fork, Mark, Reason, TypedStep, term_at};

use crate::render::{BoundNames, Marks, Notation, Text};

const LISTED_EQUATIONS: usize = 8;
/// The length at which a term is elided in a step that a message quotes.
pub(super) const QUOTED_STEP_LENGTH: usize = 400;

/// As a trace names it. Programs read these names in the JSON.
fn name_of(law: Law) -> &'static str {
    match law {
        Law::Commutativity => "commutativity",
        Law::Associativity => "associativity",
        Law::NeutralElement => "neutral element",
        Law::DoubleInverse => "double inverse",
        Law::Distribution => "distribution of exponents",
        Law::Joining => "joining of brackets",
        Law::Cancel => "cancel",
        Law::Merge => "merge",
        Law::Split => "split",
        Law::Wrapping => "wrapping",
        Law::Unwrapping => "unwrapping",
        Law::Exchange(_) => "exchange",
        Law::Copy => "copy",
        Law::TupleSelection => "tuple-selection",
        Law::CopyExpansion => "copy-expansion",
        Law::InversionSimplification => "inversion-simplification",
        Law::Sharing => "sharing",
        _ => "a law of the paper",
    }
}

/// Its number in the paper's list, and its two sides. In those, a letter is a suc, and two are an
/// ann.
fn exchange_law(law: Exchange) -> (u8, [[&'static str; 2]; 2]) {
    match law {
        Exchange::Sucs => (1, [["A", "B"], ["B", "A"]]),
        Exchange::AnnAndSuc => (2, [["AB", "C"], ["C", "AB"]]),
        Exchange::Anns => (3, [["AB", "CD"], ["CD", "AB"]]),
        Exchange::SecondConditions => (4, [["AB", "CD"], ["AD", "CB"]]),
        Exchange::FirstConditions => (5, [["A", "BC"], ["B", "AC"]]),
    }
}

fn side_of_exchange(constructors: [&str; 2]) -> Term {
    let variable = |letter: &str| Condition::Variable(letter.to_owned());
    let constructors = constructors.map(|letters| match letters.split_at(1) {
        (plus, "") => Constructor::Suc(variable(plus)),
        (plus, minus) => Constructor::Ann(variable(plus), variable(minus)),
    });
    Term { constructors: constructors.into(), tail: Tail::Variable("a".to_owned()) }
}

pub(super) fn print_step(session: Session, step: &TypedStep, max_length: usize) -> Step {
    let printer = || session.printer().at_most(max_length);
    let print = |term: &Term, other: &Term, marks: &[Mark]| -> Text {
        printer().print_plain(term, marks_in(term, other, marks))
    };
    let before = print(&step.before, &step.after, &step.redex);
    let after = print(&step.after, &step.before, &step.reduct);
    let equation = |[left, right]: [Term; 2], relation: &str| {
        let [left, right] = [left, right].map(|it| session.brief().print_plain_in_list(&it));
        format!("{left} {relation} {right}")
    };
    let listed = step.equations.iter().take(LISTED_EQUATIONS).cloned();
    let mut printed = Step {
        law: "rule",
        exchange_law: None,
        rule: None,
        equations: listed
            .map(|it| equation(it.map(|it| Tail::Condition(it).into()), "="))
            .collect(),
        substitution: Vec::new(),
        bookkeeping: step.is_bookkeeping(),
        folded: Vec::new(),
        before: before.text,
        redex: before.marks,
        term: after.text,
        reduct: after.marks,
    };
    match &step.reason {
        Reason::Rule(source) => {
            printed.rule = Some(RulePlace::of(source, session.options.notation))
        }
        Reason::Law(law) => printed.law = name_of(*law),
    }
    if let Reason::Law(Law::Exchange(law)) = step.reason {
        let (number, sides) = exchange_law(law);
        let relation = match session.options.notation {
            Notation::Ascii => "==",
            Notation::Unicode => "≃",
            Notation::Latex => r"\simeq",
        };
        printed.exchange_law = Some(number);
        printed.equations.push(equation(sides.map(side_of_exchange), relation));
    }
    let mut bound_names = BoundNames::avoiding(session.code.taken_names.clone());
    for (name, value) in &step.substitution {
        let name = match step.reason {
            Reason::Law(Law::Sharing) => bound_names.bind(Name::new(name)).to_string(),
            _ => name.clone(),
        };
        let variable = printer().print_plain_in_list(&Tail::Variable(name).into());
        printed
            .substitution
            .push(Substitution { variable, value: printer().print_plain_in_list(value) });
    }
    printed
}

/// In a number whole constructors are marked, and in a condition the parts that `other` has not.
fn marks_in(term: &Term, other: &Term, marked: &[Mark]) -> Marks {
    let mut marks = Marks::default();
    match (&term.tail, &other.tail) {
        (Tail::Condition(own), Tail::Condition(other)) => {
            changed_parts(own, other).into_iter().for_each(|part| marks.add_condition(part))
        }
        _ => marked.iter().for_each(|it| marks.add(term_at(term, &it.path), it.places.clone())),
    }
    marks
}

fn changed_parts<'a>(own: &'a Condition, other: &Condition) -> Vec<&'a Condition> {
    fn missing<'a>(these: &'a Condition, those: &Condition) -> Vec<&'a Condition> {
        these.operands().iter().filter(|it| !those.operands().contains(it)).collect()
    }
    let has_same_root = match (own, other) {
        (Condition::Raised(_, a), Condition::Raised(_, b)) => a == b,
        _ => std::mem::discriminant(own) == std::mem::discriminant(other),
    };
    match (&missing(own, other)[..], &missing(other, own)[..]) {
        ([own], [other]) if has_same_root => changed_parts(own, other),
        (parts @ [_, ..], _) if has_same_root => parts.to_vec(),
        _ => vec![own],
    }
}

/// The term at which two ways part, and what each makes of it.
pub(crate) fn print_fork(session: Session, fork: &Fork) -> Vec<Detail> {
    let print = |step: &TypedStep| print_step(session, step, QUOTED_STEP_LENGTH);
    let redex = fork.branches[0].redex.clone();
    let parting = print(&TypedStep { redex, ..fork.parting.clone() });
    let label = format!("the ways part at step {}", fork.parting.number + 1);
    let mut details = vec![Detail { label, term: parting.before, marks: parting.redex }];
    for (step, which) in fork.branches.iter().zip(["first", "second"]) {
        let step = print(step);
        let label = format!("to the {which}, by {}", step.reason());
        details.push(Detail { label, term: step.term, marks: step.reduct });
    }
    details
}

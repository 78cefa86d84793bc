//! A step of a derivation, and the places in a term that it changes.

use std::ops::Range;
use std::rc::Rc;

use cn_kernel::{Condition, Exchange, Law, Tail, Term};

use crate::program::RuleSource;

/// What a step does, with the data that a reader needs to check it.
#[derive(Clone)]
pub(crate) enum Reason {
    Rule(RuleSource),
    Law(Law),
}

#[derive(Clone)]
pub(crate) struct TypedStep {
    /// From 0.
    pub number: usize,
    pub reason: Reason,
    /// What the variables of the rule or law, or the names of a `where`, stand for.
    pub substitution: Vec<(String, Term)>,
    /// The instances of a law of conditions.
    pub equations: Vec<[Condition; 2]>,
    pub before: Rc<Term>,
    pub after: Rc<Term>,
    pub redex: Vec<Mark>,
    pub reduct: Vec<Mark>,
    /// The rule of this step, or else of the latest step that had one.
    pub last_rule: Option<RuleSource>,
}

/// Some constructors of a subterm, by their places. Its tail has the place after the last.
#[derive(Clone)]
pub(crate) struct Mark {
    /// Which operand to take at each level.
    pub path: Vec<usize>,
    pub places: Range<usize>,
}

impl TypedStep {
    /// Whether it only writes the same pools and leaves in another way.
    pub(crate) fn is_bookkeeping(&self) -> bool {
        let Reason::Law(law) = self.reason else { return false };
        let is_on_numbers = !matches!(self.before.tail, Tail::Condition(_));
        is_on_numbers
            && matches!(
                law,
                Law::Commutativity
                    | Law::Associativity
                    | Law::NeutralElement
                    | Law::DoubleInverse
                    | Law::Distribution
                    | Law::Joining
                    | Law::Wrapping
                    | Law::Unwrapping
                    | Law::Exchange(Exchange::Sucs | Exchange::AnnAndSuc | Exchange::Anns)
            )
    }
}

pub(crate) fn term_at<'a>(root: &'a Term, path: &[usize]) -> &'a Term {
    path.iter().fold(root, |term, &index| &term.operands()[index])
}

pub(super) fn term_at_mut<'a>(root: &'a mut Term, path: &[usize]) -> &'a mut Term {
    path.iter().fold(root, |term, &index| match &mut term.tail {
        Tail::Operation(_, operands) => &mut operands[index],
        _ => unreachable!("a path leads through operations"),
    })
}

/// The path to an operand of the term at `path`.
pub(super) fn below(path: &[usize], operand: usize) -> Vec<usize> {
    [path, &[operand]].concat()
}

/// Adds the constructors in which two terms of one shape differ.
pub(super) fn add_differences(terms: [&Term; 2], path: &mut Vec<usize>, marks: &mut Vec<Mark>) {
    let [old, new] = terms;
    let differs = old.constructors.iter().zip(&new.constructors).map(|(a, b)| a != b);
    let differs = differs.chain([old.operands().is_empty() && old.tail != new.tail]);
    let places = differs.enumerate().filter(|it| it.1).map(|(place, _)| place..place + 1);
    marks.extend(places.map(|places| Mark { path: path.clone(), places }));
    for (index, operands) in old.operands().iter().zip(new.operands()).enumerate() {
        path.push(index);
        add_differences(operands.into(), path, marks);
        path.pop();
    }
}

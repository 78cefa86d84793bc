//! The steps of a reduction, and the laws that justify them.

use cn_syntax::Name;

use crate::algebra::{Condition, Simplification};
use crate::number::{OpenTerm, Value};
use crate::program::RuleSource;

/// A law of the paper, or `Rule` for any rule of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Law {
    Rule,
    CopyExpansion,
    Exchange,
    Copy,
    TupleSelection,
    Sharing,
    InversionSimplification,
    Cancel,
    Merge,
    CancelAndMerge,
    NeutralElement,
    DoubleInverse,
    DistributionOfExponents,
    Associativity,
    Commutativity,
    JoiningOfBrackets,
}

impl Law {
    /// As a trace names it. Programs read these names in the JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::CopyExpansion => "copy-expansion",
            Self::Exchange => "exchange",
            Self::Copy => "copy",
            Self::TupleSelection => "tuple-selection",
            Self::Sharing => "sharing",
            Self::InversionSimplification => "inversion-simplification",
            Self::Cancel => "cancel",
            Self::Merge => "merge",
            Self::CancelAndMerge => "cancel and merge",
            Self::NeutralElement => "neutral element",
            Self::DoubleInverse => "double inverse",
            Self::DistributionOfExponents => "distribution of exponents",
            Self::Associativity => "associativity",
            Self::Commutativity => "commutativity",
            Self::JoiningOfBrackets => "joining of brackets",
        }
    }

    pub(super) fn of_simplifications(all: &[Simplification]) -> Self {
        let merges = all.iter().filter(|it| it.merged.is_some()).count();
        match merges {
            0 => Self::Cancel,
            _ if merges == all.len() => Self::Merge,
            _ => Self::CancelAndMerge,
        }
    }

    /// The law between the last term of a trace and the result, where the two differ.
    ///
    /// A trace shows constructors where they were made, and a result has them in their natural
    /// order. Only one other thing is left to the end: joining the exponents in `(v^0)^1`.
    pub(crate) fn of_last_step(copies_before: usize, copies_after: usize) -> Self {
        if copies_before == copies_after { Self::Exchange } else { Self::Copy }
    }
}

/// How many terms inside `value` stand under a copy exponent that has not been carried out.
pub(crate) fn pending_copies(value: &Value) -> usize {
    let (mut waiting, mut copies) = (vec![value], 0);
    while let Some(value) = waiting.pop() {
        for term in value.components().iter().filter_map(Value::open_tail) {
            copies += usize::from(matches!(term, OpenTerm::Copy(..)));
            waiting.extend(term.operands());
        }
    }
    copies
}

/// What a step does, with the data that a reader needs to check it.
pub(crate) enum Reason {
    Rule(RuleSource, Vec<(Name, Value)>),
    CopyExpansion(Vec<(Name, Value)>),
    Exchange,
    Copy,
    TupleSelection,
    /// The results of a bound term are put in for the names of its binding.
    Sharing(Vec<(Name, Value)>),
    InversionSimplification(Vec<[Condition; 2]>),
    /// Leaves cancel or merge in the conditions of one constructor.
    Conditions {
        laws: Vec<Simplification>,
        before: Vec<Condition>,
        after: Vec<Condition>,
    },
}

pub(crate) struct TypedStep {
    /// From 0.
    pub number: usize,
    pub reason: Reason,
    pub before: Value,
    pub after: Value,
    /// The rule of this step, or else of the latest step that had one.
    pub last_rule: Option<RuleSource>,
}

impl Reason {
    pub(crate) fn law(&self) -> Law {
        match self {
            Self::Rule(..) => Law::Rule,
            Self::CopyExpansion(_) => Law::CopyExpansion,
            Self::Exchange => Law::Exchange,
            Self::Copy => Law::Copy,
            Self::TupleSelection => Law::TupleSelection,
            Self::Sharing(_) => Law::Sharing,
            Self::InversionSimplification(_) => Law::InversionSimplification,
            Self::Conditions { laws, .. } => Law::of_simplifications(laws),
        }
    }
}

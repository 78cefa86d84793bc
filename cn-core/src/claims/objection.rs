//! Why a claim does not hold for some arguments.

use std::fmt;

use cn_syntax::Name;

use crate::text::count;

/// Why a claim fails, or cannot be decided.
#[derive(Clone, Copy)]
pub(crate) enum Objection {
    Stuck(Side),
    NormalFormsDiffer,
    SameNormalForm,
    OtherPlainValue {
        found: u64,
        claimed: u64,
    },
    /// The two sides of a comparison of plain values.
    OtherValues([u128; 2]),
    Overflow,
    StuckTarget,
    NotAmong {
        results: usize,
    },
    ExtraResult {
        of: Name,
        other: Name,
        other_has_results: bool,
    },
    SeveralResults,
    NotDirect,
    RepeatedCall,
    StuckWay,
    /// With what direct reduction has done to something that would have simplified first.
    DirectIncomparable(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
    Only,
}

impl fmt::Display for Objection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Stuck(Side::Left) => write!(out, "the left side is stuck"),
            Self::Stuck(Side::Right) => write!(out, "the right side is stuck"),
            Self::Stuck(Side::Only) => write!(out, "the term is stuck"),
            Self::NormalFormsDiffer => write!(out, "the normal forms differ"),
            Self::SameNormalForm => write!(out, "both sides have the same normal form"),
            Self::OtherPlainValue { found, claimed } => {
                write!(out, "the plain value is {found}, not {claimed}")
            }
            Self::OtherValues([left, right]) => {
                write!(out, "the left side is {left}, and the right side is {right}")
            }
            Self::Overflow => write!(out, "a sum or product is past the limit of 2^128 - 1"),
            Self::StuckTarget => {
                write!(out, "the right side is stuck, and a stuck term is no result")
            }
            Self::NotAmong { results } => {
                let results = count(results, "result");
                write!(out, "the right side is not among the left side's {results}")
            }
            Self::ExtraResult { of, other, other_has_results: true } => {
                write!(out, "`{of}` has a result that `{other}` has not")
            }
            Self::ExtraResult { of, other, other_has_results: false } => {
                write!(out, "`{of}` has a result and `{other}` has none")
            }
            Self::SeveralResults => write!(out, "there is more than one result"),
            Self::RepeatedCall => write!(out, "a way never ends, as a call comes back to itself"),
            Self::StuckWay => write!(out, "a way ends stuck"),
            Self::NotDirect => write!(out, "a result is not reached by direct reduction"),
            Self::DirectIncomparable(done) => write!(
                out,
                "a result was not found among the direct results, but direct reduction {done} \
                 something that would have simplified first, so normal forms cannot compare the two"
            ),
        }
    }
}

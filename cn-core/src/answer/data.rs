//! Results, warnings and the answer to a query.

use std::fmt;

use cn_syntax::Span;
use serde::Serialize;

use super::proof::Proof;
use crate::budget::Interrupted;
use crate::diagnostic::{Code, Detail, Diagnostic};

/// The one result of a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reduction {
    /// The result in normal form.
    pub result: String,
    /// Whether part of `result` is left out, so that it does not parse.
    pub elided: bool,
    /// `None` for a condition, and for a result that is stuck or has a free variable.
    pub value: Option<PlainValue>,
    /// How many rules were applied.
    pub steps: u64,
    /// Why the result is stuck or ill-formed, if it is.
    pub warnings: Vec<Warning>,
}

/// The number of sucs, of a constructor number or of each in a tuple.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum PlainValue {
    /// Of one number.
    Number(u64),
    /// Of each component.
    Tuple(Vec<u64>),
}

impl fmt::Display for PlainValue {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(formatter),
            Self::Tuple(values) => {
                let values: Vec<String> = values.iter().map(u64::to_string).collect();
                write!(formatter, "({})", values.join(", "))
            }
        }
    }
}

/// The results of every way of reducing a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AllResults {
    /// The results, sorted. There are fewer than `count` if the options limit them.
    pub results: Vec<String>,
    /// How many results with different normal forms were found.
    pub count: usize,
    /// How many different terms ways ended stuck in.
    pub stuck: usize,
    /// Whether the search went to its end. If not, a warning says why.
    pub complete: bool,
    /// The counts, as a phrase.
    pub summary: String,
    /// Why the search is incomplete, has only stuck ends, or has an ill-formed result.
    pub warnings: Vec<Warning>,
}

/// Something that a reader of an answer has to know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The kind of warning.
    pub code: Code,
    /// One sentence, with code between backticks.
    pub message: String,
    /// The terms that show it.
    pub details: Vec<Detail>,
    /// Whether the summary of its answer says the same.
    #[serde(skip)]
    pub(crate) is_summary: bool,
}

impl Warning {
    pub(crate) fn new(code: Code, message: String, details: Vec<Detail>) -> Self {
        Self { code, message, details, is_summary: false }
    }
}

impl From<Interrupted> for Warning {
    fn from(interrupted: Interrupted) -> Self {
        Self::new(Code::BudgetExceeded, format!("no answer: {interrupted}"), Vec::new())
    }
}

/// How a query has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// An `#assert` holds for all its arguments, a `#prove` is proved, or a `#refute` has a
    /// counterexample.
    Passed,
    /// An `#assert` has a counterexample, or a `#refute` has none.
    Failed,
    /// The budget ran out, a claim's side is stuck, or a `#prove` has neither proof nor
    /// counterexample.
    Undecided,
    /// An `#eval` or `#all` came to its end.
    Evaluated,
}

/// The answer to a query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// How the query has ended.
    pub verdict: Verdict,
    /// One line: the result of an `#eval`, or else a sentence.
    pub summary: String,
    /// The result of an `#eval`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    /// Whether part of `result` is left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub elided: bool,
    /// The plain value of `result`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<PlainValue>,
    /// The results of an `#all`, as in [`AllResults::results`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub results: Option<Vec<String>>,
    /// How many results an `#all` has found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    /// How many different stuck terms it has found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stuck: Option<usize>,
    /// For how many choices of arguments a claim holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arguments: Option<u64>,
    /// The smallest arguments for which a claim fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Vec<Substitution>>,
    /// For a claim, whether it is proved for all its arguments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proved: Option<bool>,
    /// The proof. A workspace does not keep it with a recorded answer, since it cites lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// The terms that show why a claim fails.
    pub details: Vec<Detail>,
    /// What makes the answer incomplete or doubtful.
    pub warnings: Vec<Warning>,
    /// Whether a larger budget could decide more.
    #[serde(skip)]
    pub lacks_budget: bool,
}

impl Answer {
    pub(crate) fn new(verdict: Verdict, summary: String) -> Self {
        Self {
            verdict,
            summary,
            result: None,
            elided: false,
            value: None,
            results: None,
            count: None,
            stuck: None,
            arguments: None,
            counterexample: None,
            proved: None,
            proof: None,
            details: Vec::new(),
            warnings: Vec::new(),
            lacks_budget: false,
        }
    }

    /// An undecided answer whose one warning is its summary too.
    pub(crate) fn undecided(code: Code, summary: String, details: Vec<Detail>) -> Self {
        let warning = Warning { is_summary: true, ..Warning::new(code, summary.clone(), details) };
        Self { warnings: vec![warning], ..Self::new(Verdict::Undecided, summary) }
    }

    /// The answer of a query that the user has stopped.
    pub fn cancelled() -> Self {
        Self { lacks_budget: true, ..Self::new(Verdict::Undecided, "cancelled".to_owned()) }
    }

    /// Whether [`Answer::diagnostics`] gives any.
    pub fn has_diagnostics(&self) -> bool {
        self.verdict == Verdict::Failed || !self.warnings.is_empty()
    }

    /// The failure and the warnings of the query at `span`.
    pub fn diagnostics(&self, span: Span) -> Vec<Diagnostic> {
        let failure = (self.verdict == Verdict::Failed).then_some((
            Code::AssertionFailed,
            &self.summary,
            &self.details,
        ));
        let warnings = self.warnings.iter().map(|it| (it.code, &it.message, &it.details));
        let all = failure.into_iter().chain(warnings);
        all.map(|(code, message, details)| Diagnostic {
            details: details.clone(),
            ..Diagnostic::new(code, span, message)
        })
        .collect()
    }

    pub(crate) fn interrupted(interrupted: Interrupted) -> Self {
        Self {
            warnings: vec![interrupted.into()],
            lacks_budget: interrupted.is_for_lack_of_budget(),
            ..Self::new(Verdict::Undecided, format!("undecided: {interrupted}"))
        }
    }
}

/// A variable, and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Substitution {
    /// Its name.
    pub variable: String,
    /// A term or a condition.
    pub value: String,
}

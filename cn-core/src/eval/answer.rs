//! Answers, as plain data. Terms are printed text, and marks count Unicode characters from 0.

use std::fmt;

use serde::Serialize;

use crate::{Code, Interrupted};

/// The one result of a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reduction {
    pub result: String,
    /// Whether part of `result` is left out, so that it does not parse.
    pub elided: bool,
    pub value: Option<PlainValue>,
    pub steps: u64,
    pub warnings: Vec<Warning>,
}

/// The number of sucs, of a constructor number or of each in a tuple.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum PlainValue {
    Number(u64),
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

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AllResults {
    /// The results, sorted. There are fewer than `count` if the options limit them.
    pub results: Vec<String>,
    pub count: usize,
    /// How many different terms ways ended stuck in.
    pub stuck: usize,
    /// Whether the search went to its end. If not, a warning says why.
    pub complete: bool,
    pub summary: String,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    pub code: Code,
    pub message: String,
    pub details: Vec<Detail>,
}

impl From<Interrupted> for Warning {
    fn from(interrupted: Interrupted) -> Self {
        Self {
            code: Code::BudgetExceeded,
            message: format!("no answer: {interrupted}"),
            details: Vec::new(),
        }
    }
}

/// A term that explains an answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Detail {
    pub label: String,
    pub term: String,
    /// The starts and ends of the parts of `term` to look at.
    pub marks: Vec<[usize; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    Passed,
    Failed,
    Undecided,
    /// An `#eval` or `#all` came to its end.
    Evaluated,
}

/// The answer to a query.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    pub verdict: Verdict,
    /// One line: the result of an `#eval`, or else a sentence.
    pub summary: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub elided: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<PlainValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub results: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stuck: Option<usize>,
    /// For how many arguments a claim holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arguments: Option<u64>,
    /// The smallest arguments for which a claim fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Vec<Substitution>>,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
    /// Whether a larger budget could decide more.
    #[serde(skip)]
    pub lacks_budget: bool,
}

impl Answer {
    pub(super) fn new(verdict: Verdict, summary: String) -> Self {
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
            details: Vec::new(),
            warnings: Vec::new(),
            lacks_budget: false,
        }
    }

    /// The answer of a query that the user has stopped.
    pub fn cancelled() -> Self {
        Self { lacks_budget: true, ..Self::new(Verdict::Undecided, "cancelled".to_owned()) }
    }

    pub(super) fn interrupted(interrupted: Interrupted) -> Self {
        Self {
            warnings: vec![interrupted.into()],
            lacks_budget: interrupted.is_for_lack_of_budget(),
            ..Self::new(Verdict::Undecided, format!("undecided: {interrupted}"))
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Substitution {
    pub variable: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Trace {
    pub start: String,
    pub steps: Vec<Step>,
    /// Whether there are more steps than these.
    pub truncated: bool,
    /// Missing if the reduction did not come to its end. Then a warning says why.
    pub result: Option<String>,
    pub warnings: Vec<Warning>,
}

/// Each term on a line, with the step's justification above it.
impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "   {}", self.start)?;
        for step in &self.steps {
            let relation = if step.rule.is_some() { "->" } else { "==" };
            writeln!(formatter, "       {}\n{relation} {}", step.justification(), step.term)?;
        }
        if self.truncated {
            let shown = self.steps.len();
            writeln!(formatter, "       the steps after the first {shown} are left out")?;
            self.result.iter().try_for_each(|result| writeln!(formatter, "~> {result}"))?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// `rule`, or the name of a law of the paper.
    pub law: &'static str,
    pub rule: Option<RulePlace>,
    /// The equations that a law was used with.
    pub equations: Vec<String>,
    pub substitution: Vec<Substitution>,
    pub before: String,
    /// What changes, in `before`.
    pub redex: Vec<[usize; 2]>,
    /// The term after the step.
    pub term: String,
    /// What has changed, in `term`.
    pub reduct: Vec<[usize; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RulePlace {
    pub path: String,
    /// From 1.
    pub line: u32,
    pub text: String,
}

impl RulePlace {
    /// The file's name and the line.
    pub(crate) fn short(&self) -> String {
        format!("{}:{}", self.path.rsplit(['/', '\\']).next().unwrap_or_default(), self.line)
    }
}

impl Step {
    /// The reason with the substitution or the equations that were used.
    pub fn justification(&self) -> String {
        let substitution =
            self.substitution.iter().map(|it| format!("{} := {}", it.variable, it.value));
        let with: Vec<String> = substitution.chain(self.equations.iter().cloned()).collect();
        let with =
            if with.is_empty() { String::new() } else { format!(", with {}", with.join(", ")) };
        format!("by {}{with}", self.reason())
    }

    /// Such as "the rule at sum.cn:3" or "exchange".
    pub(crate) fn reason(&self) -> String {
        self.rule
            .as_ref()
            .map_or_else(|| self.law.to_owned(), |rule| format!("the rule at {}", rule.short()))
    }
}

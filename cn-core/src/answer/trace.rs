//! The steps of a reduction, as plain data.

use std::fmt;

use serde::Serialize;

use super::data::{Substitution, Warning};
use crate::program::RuleSource;
use crate::render::{Notation, item_on_one_line};

/// The steps from a term to its one result, or from a condition to its normal form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The term before the first step.
    pub start: String,
    /// In their order.
    pub steps: Vec<Step>,
    /// Whether there are more steps than these.
    pub truncated: bool,
    /// Missing if the reduction did not come to its end. Then a warning says why.
    pub result: Option<String>,
    /// Why the result is missing, stuck or ill-formed.
    pub warnings: Vec<Warning>,
}

impl Trace {
    /// The same trace with each bookkeeping step folded into the step after it, which then names
    /// its law. The last step always stays.
    pub fn folded(mut self) -> Self {
        let (last, mut folded) = (self.steps.len().saturating_sub(1), Vec::new());
        for (index, step) in std::mem::take(&mut self.steps).into_iter().enumerate() {
            if !step.bookkeeping || index == last {
                self.steps.push(Step { folded: std::mem::take(&mut folded), ..step });
            } else if !folded.contains(&step.law) {
                folded.push(step.law);
            }
        }
        self
    }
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

/// One use of a rule, or some uses of one law.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// `rule`, or the name of a law of the paper.
    pub law: &'static str,
    /// Which of the five exchange laws it is, from 1 in the order of the paper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exchange_law: Option<u8>,
    /// The rule, if the step applies one.
    pub rule: Option<RulePlace>,
    /// The equations that a law was used with.
    pub equations: Vec<String>,
    /// What the variables of the rule or law stand for.
    pub substitution: Vec<Substitution>,
    /// Whether it only reorders constructors, or regroups and rewrites the same leaves.
    pub bookkeeping: bool,
    /// In a [folded](Trace::folded) trace, the laws that lead to `before`.
    #[serde(skip)]
    pub(crate) folded: Vec<&'static str>,
    /// The term before the step.
    pub before: String,
    /// What changes, in `before`.
    pub redex: Vec<[usize; 2]>,
    /// The term after the step.
    pub term: String,
    /// What has changed, in `term`.
    pub reduct: Vec<[usize; 2]>,
}

/// A rule, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RulePlace {
    /// The key of its file.
    pub path: String,
    /// From 1.
    pub line: u32,
    /// The rule on one line.
    pub text: String,
}

impl RulePlace {
    pub(crate) fn of(source: &RuleSource, notation: Notation) -> Self {
        let text = item_on_one_line(&source.item, notation);
        Self { path: source.path.to_string(), line: source.line, text }
    }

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
        format!("by {}{with}", self.reasons())
    }

    /// Such as "the rule at sum.cn:3" or "exchange law 2".
    pub(crate) fn reason(&self) -> String {
        match (&self.rule, self.exchange_law) {
            (Some(rule), _) => format!("the rule at {}", rule.short()),
            (_, Some(number)) => format!("exchange law {number}"),
            _ => self.law.to_owned(),
        }
    }

    /// The reason, after those of the steps that are folded into this one.
    pub(crate) fn reasons(&self) -> String {
        match &self.folded[..] {
            [] => self.reason(),
            folded => format!("{}, then {}", folded.join(", "), self.reason()),
        }
    }
}

//! How far each query has come, for hints and the gutter.

use cn_syntax::{Item, Keyword, Span};
use serde::Serialize;

use crate::analysis::{Entry, Scope};
use crate::answer::{Answer, Verdict};
use crate::diagnostic::Code;
use crate::text::count;

const MOST_STATUSES: usize = 5000;

/// Where a query stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum QueryStatus {
    /// It has no answer yet.
    Running,
    /// It does not run, since it has or reaches an error.
    Blocked,
    /// It has an answer with this verdict.
    #[serde(untagged)]
    Answered(Verdict),
}

/// A query's status, and one line that tells it.
pub(crate) fn status(entry: Entry, scope: &Scope) -> (QueryStatus, String) {
    let Some(answer) = scope.document.answer(entry.id) else {
        return match scope.document.obstacle(entry.id) {
            Some(reason) => (QueryStatus::Blocked, format!("⊘ not run, as {reason}")),
            None => (QueryStatus::Running, "… running".to_owned()),
        };
    };
    let sign = match answer.verdict {
        Verdict::Passed => '✓',
        Verdict::Failed => '✗',
        Verdict::Undecided => '?',
        Verdict::Evaluated => '⇝',
    };
    let is_stuck =
        answer.result.is_some() && answer.warnings.iter().any(|it| it.code == Code::Stuck);
    let value = match &answer.value {
        Some(value) => format!("{value} "),
        None if is_stuck => "stuck ".to_owned(),
        None => String::new(),
    };
    (QueryStatus::Answered(answer.verdict), format!("{value}{sign} {}", brief(entry.item, answer)))
}

/// The summary of a proved claim also tells of its test and repeats its precondition, which is too
/// long beside the claim.
fn brief(item: &Item, answer: &Answer) -> String {
    let is_proved = answer.proved == Some(true);
    match (item.first_keyword(), answer.arguments) {
        (Some(Keyword::Assert), Some(tested @ 2..)) if is_proved => {
            format!("holds for {}; proved", count(tested, "argument"))
        }
        (Some(Keyword::Assert), None) if is_proved => "proved".to_owned(),
        (Some(Keyword::Prove), _) if is_proved && !item.preconditions().is_empty() => {
            "proved".to_owned()
        }
        _ => answer.summary.clone(),
    }
}

/// The first queries of a file, each with its status.
pub(crate) fn query_statuses(scope: &Scope) -> Vec<(Span, QueryStatus)> {
    let queries = scope.document.queries().take(MOST_STATUSES);
    queries.map(|entry| (entry.span(), status(entry, scope).0)).collect()
}

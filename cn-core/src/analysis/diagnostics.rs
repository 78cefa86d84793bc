//! The diagnostics of a file, with spans that count from its start.

use cn_syntax::Span;

use super::scope::Scope;
use super::store::{Entry, Finding, LabelTarget};
use crate::answer::Answer;
use crate::diagnostic::{Diagnostic, Severity};
use crate::item_id::ItemId;

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Hint];

/// How many hints a file shows if it has more diagnostics than are wanted.
const FEW_HINTS: usize = 60;

fn sorted(diagnostics: impl Iterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = diagnostics.collect();
    all.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    all
}

fn of_answer(entry: Entry, scope: &Scope) -> Vec<Diagnostic> {
    scope.document.answer(entry.id).map(|it| it.diagnostics(entry.span())).unwrap_or_default()
}

/// `start` is the offset of the finding's item.
fn in_file(finding: &Finding, start: u32, scope: &Scope) -> Diagnostic {
    let own = finding.diagnostic.clone().moved(|span| span.shifted(start));
    finding.labels.iter().fold(own, |diagnostic, (target, message)| {
        let found = match target {
            LabelTarget::Item(id, span) => {
                scope.document.entry(*id).map(|entry| (None, span.shifted(entry.start)))
            }
            LabelTarget::Definition(key, name) => {
                scope.imported(key).and_then(|it| Some((Some(&**key), it.name_span(*name)?)))
            }
        };
        found.into_iter().fold(diagnostic, |it, (key, span)| it.label_in(key, span, message))
    })
}

fn of_severity(
    scope: &Scope,
    severity: Severity,
    around: Option<(ItemId, usize)>,
) -> impl Iterator<Item = Diagnostic> {
    scope.document.findings.of_severity(severity, around).flat_map(move |(id, found)| {
        let start = scope.document.entry(id).map_or(0, |entry| entry.start);
        found.iter().map(move |finding| in_file(finding, start, scope))
    })
}

/// The static diagnostics of one item, the worst first.
pub(crate) fn diagnostics_of_item(scope: &Scope, entry: Entry) -> impl Iterator<Item = Diagnostic> {
    scope.document.findings.of_item(entry.id).map(move |it| in_file(it, entry.start, scope))
}

pub(crate) fn static_diagnostics(scope: &Scope) -> Vec<Diagnostic> {
    sorted(SEVERITIES.into_iter().flat_map(|severity| of_severity(scope, severity, None)))
}

pub(crate) fn worst_diagnostics(scope: &Scope, most: usize) -> (Vec<Diagnostic>, bool) {
    let document = scope.document;
    let is_crowded = document.findings.has_more_than(most);
    let has_diagnostics = |id: &&ItemId| document.answer(**id).is_some_and(Answer::has_diagnostics);
    let answered = document.index.queries.iter().filter(has_diagnostics);
    let answered: Vec<Entry> =
        answered.filter_map(|&id| document.entry(id)).take(most.saturating_add(1)).collect();
    let mut all = SEVERITIES.into_iter().flat_map(|severity| {
        let (around, wanted) = if is_crowded && severity == Severity::Hint {
            (document.last_edited.map(|id| (id, FEW_HINTS / 2)), FEW_HINTS)
        } else {
            (None, most)
        };
        let of_answers = answered.iter().flat_map(|&entry| of_answer(entry, scope));
        let of_answers = of_answers.filter(move |it| it.code.severity() == severity);
        of_severity(scope, severity, around).take(wanted).chain(of_answers)
    });
    (sorted(all.by_ref().take(most)), is_crowded || all.next().is_some())
}

pub(crate) fn diagnostics_at(scope: &Scope, span: Span, most: usize) -> Vec<Diagnostic> {
    let entries = scope.document.touching(span);
    let all = entries.flat_map(|it| diagnostics_of_item(scope, it).chain(of_answer(it, scope)));
    sorted(all.filter(|it| it.span.touches(span)).take(most))
}

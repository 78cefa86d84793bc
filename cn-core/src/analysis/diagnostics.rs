//! The diagnostics of a file, with spans that count from its start.

use cn_syntax::Span;

use super::document::Entry;
use super::{Scope, Workspace};
use crate::{Diagnostic, Severity};

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Hint];

const FEW_HINTS: usize = 60;

fn sorted(diagnostics: impl Iterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = diagnostics.collect();
    all.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    all
}

fn of_answer(entry: Entry, scope: &Scope) -> Vec<Diagnostic> {
    scope.document.answer(entry.id).map(|it| it.diagnostics(entry.span())).unwrap_or_default()
}

impl Scope<'_> {
    /// The static diagnostics of one item, the worst first.
    pub(crate) fn diagnostics_of(&self, entry: Entry) -> Vec<Diagnostic> {
        self.document.findings.of_item(entry, self).collect()
    }
}

impl Workspace {
    /// The static diagnostics, in the order of the text.
    pub fn diagnostics(&self, key: &str) -> Vec<Diagnostic> {
        let Some(scope) = self.scope(key) else { return Vec::new() };
        sorted(
            SEVERITIES
                .into_iter()
                .flat_map(|it| scope.document.findings.of_severity(it, None, &scope)),
        )
    }

    /// At most `most` diagnostics, with those of recorded answers, and whether some are left out. Then
    /// errors are chosen first, and of the hints only a few around the last edit.
    pub fn worst_diagnostics(&self, key: &str, most: usize) -> (Vec<Diagnostic>, bool) {
        let Some(scope) = self.scope(key) else { return (Vec::new(), false) };
        let is_crowded = scope.document.findings.has_more_than(most);
        let document = scope.document;
        let answered = document
            .index
            .queries
            .iter()
            .filter(|&&id| document.answer(id).is_some_and(|answer| answer.has_diagnostics()));
        let answered: Vec<Entry> =
            answered.filter_map(|&id| document.entry(id)).take(most.saturating_add(1)).collect();
        let mut all = SEVERITIES.into_iter().flat_map(|severity| {
            let is_thinned = is_crowded && severity == Severity::Hint;
            let around = document.last_edited.filter(|_| is_thinned).map(|id| (id, FEW_HINTS / 2));
            let of_answers = answered.iter().flat_map(|&entry| of_answer(entry, &scope));
            let of_answers = of_answers.filter(move |it| it.code.severity() == severity);
            let found = document.findings.of_severity(severity, around, &scope);
            found.take(if is_thinned { FEW_HINTS } else { most }).chain(of_answers)
        });
        (sorted(all.by_ref().take(most)), is_crowded || all.next().is_some())
    }

    /// The diagnostics that touch `span`, with those of recorded answers.
    pub fn diagnostics_at(&self, key: &str, span: Span, most: usize) -> Vec<Diagnostic> {
        let Some(scope) = self.scope(key) else { return Vec::new() };
        let all = scope.document.touching(span).flat_map(|entry| {
            scope.document.findings.of_item(entry, &scope).chain(of_answer(entry, &scope))
        });
        sorted(all.filter(|it| it.span.touches(span)).take(most))
    }
}

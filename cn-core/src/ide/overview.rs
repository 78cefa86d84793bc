//! What a side panel shows of a whole file, while the cursor is on no term.

use cn_syntax::{ItemKind, Span};

use super::panel::{Panel, Section, Tone, diagnostic_section, row, section};
use super::status::status;
use crate::analysis::{Scope, worst_diagnostics};
use crate::diagnostic::Diagnostic;
use crate::text::{count, shortened};

const MOST_ERRORS: usize = 3;
const MOST_QUERIES: usize = 30;
const LONGEST_ROW: usize = 200;

/// The file's first errors, and its first queries with their answers.
pub(crate) fn overview(scope: &Scope) -> Panel {
    let (document, file) = (scope.document, &scope.document.file);
    let line = |span: Span| file.line_at(span.start).0 + 1;
    let (worst, _) = worst_diagnostics(scope, MOST_ERRORS);
    let errors = worst.into_iter().filter(Diagnostic::is_error);
    let errors = errors.map(|error| {
        let heading = format!("Line {}: {}", line(error.span), error.code.as_str());
        Section { heading, ..diagnostic_section(error) }
    });
    let mut sections: Vec<_> = errors.collect();

    let queries = &document.index.queries;
    let rows = document.entries(queries).take(MOST_QUERIES).map(|entry| {
        let source = shortened(&entry.item.code_on_one_line(entry.item.span()), LONGEST_ROW);
        row(format!("`{source}`"), shortened(&status(entry, scope).1, LONGEST_ROW))
    });
    let advice = "Put the cursor on a term, a condition or a query to look into it.";
    let start = |note: &str, lines: &[&str]| {
        let rows = lines.iter().map(|line| row("", (*line).to_owned())).collect();
        section("To start", Tone::Plain, note.to_owned(), rows)
    };
    sections.push(if !queries.is_empty() {
        let note = match queries.len().saturating_sub(MOST_QUERIES) {
            0 => advice.to_owned(),
            more => format!("{advice} The list leaves out the last {}.", count(more, "answer")),
        };
        section("Answers", Tone::Plain, note, rows.collect())
    } else if file.items().iter().all(|item| *item.kind() == ItemKind::Comments) {
        start(
            "Type a rule, and a query that uses it.",
            &["X 0 + Y 0 -> <X Y> 0", "#eval x[0] + y[0]"],
        )
    } else {
        start(&format!("{advice} A query is answered as you type it."), &["#eval x[2]"])
    });
    Panel::new("This file".to_owned(), sections)
}

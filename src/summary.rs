//! The line that ends `cn check` and `cn run`.

use std::fmt;

use cn_core::{Code, Severity, Verdict};

/// "1 file", "2 files".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[derive(Default)]
pub(crate) struct Summary {
    pub files: usize,
    pub unreadable: usize,
    errors: usize,
    warnings: usize,
    /// `None` if queries do not run.
    pub queries: Option<Queries>,
}

#[derive(Default)]
pub(crate) struct Queries {
    passed: usize,
    failed: usize,
    undecided: usize,
    not_run: usize,
}

impl Summary {
    /// A failed claim is counted among the queries, and not again as an error.
    pub(crate) fn add_diagnostic(&mut self, code: Code) {
        self.errors +=
            usize::from(code.severity() == Severity::Error && code != Code::AssertionFailed);
        self.warnings += usize::from(code.severity() == Severity::Warning);
    }

    /// `None` for a query that did not run.
    pub(crate) fn add_query(&mut self, verdict: Option<Verdict>) {
        let queries = self.queries.get_or_insert_default();
        match verdict {
            None => queries.not_run += 1,
            Some(Verdict::Passed) => queries.passed += 1,
            Some(Verdict::Failed) => queries.failed += 1,
            Some(Verdict::Undecided) => queries.undecided += 1,
            Some(_) => {}
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let if_any = |number: usize, what: &str| {
            if number == 0 { String::new() } else { format!(", {number} {what}") }
        };
        let (files, unreadable) =
            (count(self.files, "file"), if_any(self.unreadable, "unreadable"));
        let (errors, warnings) = (count(self.errors, "error"), count(self.warnings, "warning"));
        write!(formatter, "{files}{unreadable}: {errors}, {warnings}")?;
        let Some(Queries { passed, failed, undecided, not_run }) = self.queries else {
            return Ok(());
        };
        let others = if_any(undecided, "undecided") + &if_any(not_run, "not run");
        write!(formatter, "; {} passed, {failed} failed{others}", count(passed, "claim"))
    }
}

//! `cn check` and `cn run`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cn_core::{Answer, Code, Diagnostic, Options, Query, Severity, Verdict};
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};

use crate::arguments::{Files, Format};
use crate::report::{self, Source, located, merged};
use crate::summary::Summary;
use crate::{Status, fix, inputs, one_line, output};

struct Report<'a> {
    arguments: &'a Files,
    /// Where the report goes.
    print: fn(&str),
    shows_hints: bool,
    shows_proofs: bool,
    status: Status,
    summary: Summary,
    diagnostics: Vec<Value>,
    queries: Vec<Value>,
    skipped: Vec<Value>,
}

pub(crate) fn check(arguments: &Files, fixes: bool) -> Status {
    let mut report = Report::new(arguments, true);
    if fixes && arguments.paths.iter().any(|path| inputs::is_stream(path)) {
        report.print = output::note;
    }
    report.make(fixes, None)
}

pub(crate) fn run(
    arguments: &Files,
    shows_hints: bool,
    shows_proofs: bool,
    mut options: Options,
) -> Status {
    let is_json = arguments.format == Format::Json;
    (options.max_length, options.max_listed) =
        if is_json { (1 << 20, 100_000) } else { (2000, 100) };
    let mut report = Report { shows_proofs, ..Report::new(arguments, shows_hints || is_json) };
    report.summary.queries.get_or_insert_default();
    report.make(false, Some(&options))
}

impl<'a> Report<'a> {
    fn new(arguments: &'a Files, shows_hints: bool) -> Self {
        Self {
            arguments,
            print: output::line,
            shows_hints,
            shows_proofs: false,
            status: Status::Success,
            summary: Summary::default(),
            diagnostics: Vec::new(),
            queries: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// Runs the queries too if there are `options` for them.
    fn make(mut self, fixes: bool, options: Option<&Options>) -> Status {
        let (mut workspace, mut named) = (inputs::workspace(), Vec::<(String, String)>::new());
        let open = if fixes { fix::open_and_fix } else { inputs::open };
        for path in inputs::expand(&self.arguments.paths) {
            match path.and_then(|path| Ok((open(&mut workspace, &path)?, path))) {
                Ok((key, path)) => named.push((key, path.display().to_string())),
                Err(message) => {
                    self.status = output::unusable(message);
                    self.summary.unreadable += 1;
                }
            }
        }
        workspace.update();
        self.summary.files = named.len();
        let imported =
            workspace.keys().into_iter().filter(|key| named.iter().all(|it| it.0 != *key));
        let imported: Vec<_> = imported.map(|key| (key.clone(), inputs::shown(&key))).collect();
        for (index, (key, path)) in imported.iter().chain(&named).enumerate() {
            let Some(file) = workspace.file(key) else { continue };
            let (source, is_named) =
                (Source { path, file, workspace: &workspace }, index >= imported.len());
            let diagnostics = workspace.diagnostics(key);
            diagnostics
                .iter()
                .filter(|it| is_named || it.code.severity() == Severity::Error)
                .for_each(|it| self.diagnostic(source, it));
            if is_named && let Some(options) = options {
                self.run(source, key, options);
            }
        }
        if self.arguments.format == Format::Json {
            let Self { diagnostics, queries, skipped, .. } = &self;
            (self.print)(
                &json!({ "diagnostics": diagnostics, "queries": queries, "skipped": skipped })
                    .to_string(),
            );
        }
        output::note(&self.summary.to_string());
        // Freeing a large analysis would only hold up the exit.
        std::mem::forget(workspace);
        self.status
    }

    fn fail_if(&mut self, has_failed: bool) {
        self.status = self.status.max(if has_failed { Status::Failure } else { Status::Success });
    }

    fn diagnostic(&mut self, source: Source, diagnostic: &Diagnostic) {
        let severity = diagnostic.code.severity();
        self.summary.add_diagnostic(diagnostic.code);
        self.fail_if(
            severity == Severity::Error
                || (severity == Severity::Warning && self.arguments.deny_warnings),
        );
        match self.arguments.format {
            _ if severity == Severity::Hint && !self.shows_hints => {}
            Format::Json => self.diagnostics.push(source.json(diagnostic)),
            // The printed answer already says that the claim failed.
            Format::Text if diagnostic.code == Code::AssertionFailed => {}
            Format::Text => (self.print)(&source.text(diagnostic)),
            Format::Concise => (self.print)(&one_line::concise(source, diagnostic)),
            Format::Github => (self.print)(&one_line::github(source, diagnostic)),
        }
    }

    fn run(&mut self, source: Source, key: &str, options: &Options) {
        for (span, query) in source.workspace.queries(key) {
            // The output is closed and the run has already failed, so more answers would change
            // nothing.
            if output::is_closed() && self.status != Status::Success {
                return;
            }
            let place = located(source.path, source.file, span);
            let heading = format!("{}:{}:", source.path, place["line"]);
            let answered = query.map(|query| (answer_with_progress(&query, options), query));
            match (&answered, self.arguments.format) {
                (Err(reason), Format::Json) => {
                    self.skipped.push(merged(place, json!({ "reason": reason })))
                }
                (Ok((answer, _)), Format::Json) => self.queries.push(merged(place, json!(answer))),
                (Err(reason), Format::Text) => {
                    output::line(&format!("{heading} not run, as {reason}"))
                }
                (Ok((answer, query)), Format::Text) => {
                    output::line(&format!(
                        "{heading} {:.200}\n{}",
                        query.source(),
                        report::answer(answer)
                    ));
                    if let Some(proof) = answer.proof.as_ref().filter(|_| self.shows_proofs) {
                        output::line(&report::proof(proof));
                    }
                }
                (_, Format::Concise | Format::Github) => {}
            }
            self.summary.add_query(answered.as_ref().ok().map(|(answer, _)| answer.verdict));
            if let Ok((answer, _)) = answered {
                self.fail_if(answer.verdict == Verdict::Undecided);
                answer.diagnostics(span).iter().for_each(|it| self.diagnostic(source, it));
            }
        }
    }
}

/// Answers a query. If that takes long, a terminal shows a progress bar.
pub(crate) fn answer_with_progress(query: &Query, options: &Options) -> Answer {
    const PATIENCE: Duration = Duration::from_millis(300);
    output::flush();
    let (started, bar) = (Instant::now(), std::sync::OnceLock::new());
    let mut options = options.clone();
    options.progress = Some(Arc::new(move |done, total| {
        if started.elapsed() > PATIENCE {
            bar.get_or_init(|| ProgressBar::new(total).with_finish(ProgressFinish::AndClear))
                .set_position(done);
        }
    }));
    query.answer(&options)
}

//! `cn check` and `cn run`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cn_core::{Answer, Diagnostic, Options, Query, Severity, Verdict, Workspace};
use cn_lsp::DiskFiles;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};

use crate::arguments::{Files, Format};
use crate::report::{self, Source, located, merged};
use crate::{Status, fix, inputs, output};

struct Report<'a> {
    arguments: &'a Files,
    /// Where the report goes.
    print: fn(&str),
    status: Status,
    diagnostics: Vec<Value>,
    queries: Vec<Value>,
    skipped: Vec<Value>,
}

/// Runs the queries too if there are `options` for them.
pub(crate) fn check(
    arguments: &Files,
    fixes: bool,
    mut options: Option<Options>,
) -> Result<Status, String> {
    let is_filter = fixes && arguments.paths.iter().any(|path| inputs::is_standard_input(path));
    let mut report = Report {
        arguments,
        print: if is_filter { output::note } else { output::line },
        status: Status::Success,
        diagnostics: Vec::new(),
        queries: Vec::new(),
        skipped: Vec::new(),
    };
    let mut workspace = Workspace::new(Box::new(DiskFiles));
    let mut named: Vec<(String, String)> = Vec::new();
    for path in inputs::expand(&arguments.paths)? {
        let open = if fixes { fix::open_and_fix } else { inputs::open };
        match open(&mut workspace, &path) {
            Ok(key) if named.iter().any(|it| it.0 == key) => {}
            Ok(key) => named.push((key, path.display().to_string())),
            Err(message) => report.status = output::unusable(message),
        }
    }
    workspace.update();
    if let Some(options) = &mut options {
        (options.max_length, options.max_listed) =
            if arguments.format == Format::Json { (1 << 20, 100_000) } else { (2000, 100) };
    }
    let imported = workspace.keys().into_iter().filter(|key| named.iter().all(|it| it.0 != *key));
    let imported: Vec<_> = imported.map(|key| (key.clone(), inputs::shown(&key))).collect();
    for (index, (key, path)) in imported.iter().chain(&named).enumerate() {
        let Some(file) = workspace.file(key) else { continue };
        let (source, is_named) =
            (Source { path, file, workspace: &workspace }, index >= imported.len());
        let diagnostics = workspace.diagnostics(key);
        diagnostics
            .iter()
            .filter(|it| is_named || it.code.severity() == Severity::Error)
            .for_each(|it| report.diagnostic(source, it));
        if let Some(options) = options.as_ref().filter(|_| is_named) {
            report.run(source, key, options);
        }
    }
    if arguments.format == Format::Json {
        (report.print)(&json!({ "diagnostics": report.diagnostics, "queries": report.queries, "skipped": report.skipped }).to_string());
    }
    // Freeing a large analysis would only hold up the exit.
    std::mem::forget(workspace);
    Ok(report.status)
}

impl Report<'_> {
    fn fail_if(&mut self, has_failed: bool) {
        self.status = self.status.max(if has_failed { Status::Failure } else { Status::Success });
    }

    fn diagnostic(&mut self, source: Source, diagnostic: &Diagnostic) {
        let severity = diagnostic.code.severity();
        self.fail_if(
            severity == Severity::Error
                || (severity == Severity::Warning && self.arguments.deny_warnings),
        );
        match self.arguments.format {
            Format::Json => self.diagnostics.push(source.json(diagnostic)),
            Format::Text => (self.print)(&source.text(diagnostic)),
        }
    }

    fn run(&mut self, source: Source, key: &str, options: &Options) {
        for (span, query) in source.workspace.queries(key) {
            let place = located(source.path, source.file, span);
            let heading = format!("{}:{}:", source.path, place["line"]);
            match (query, self.arguments.format) {
                (Err(reason), Format::Json) => {
                    self.skipped.push(merged(place, json!({ "reason": reason })))
                }
                (Err(reason), Format::Text) => {
                    output::line(&format!("{heading} not run, as {reason}"))
                }
                (Ok(query), format) => {
                    let answer = answer_with_progress(&query, options);
                    self.fail_if(answer.verdict == Verdict::Undecided);
                    match format {
                        Format::Json => self.queries.push(merged(place, json!(answer))),
                        Format::Text => output::line(&format!(
                            "{heading} {:.200}\n{}",
                            query.source(),
                            report::answer(&answer)
                        )),
                    }
                    answer.diagnostics(span).iter().for_each(|it| self.diagnostic(source, it));
                }
            }
        }
    }
}

/// The bar appears only once a claim has proved long, and only on a terminal.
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

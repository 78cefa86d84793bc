//! Diagnostics and answers, for a terminal and as JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::AnsiColor;
use cn_core::{Answer, Code, Detail, Diagnostic, Proof, Severity, Verdict, Workspace};
use cn_syntax::{File, Span};
use serde_json::{Value, json};

use crate::colour::{IS_COLOURED, painted};
use crate::inputs::shown;
use crate::output;

/// An item of more bytes than this is not quoted. Only its place is given.
const LONGEST_QUOTED: usize = 20_000;

/// The file name shown for text that is typed into `cn repl`.
pub(crate) const PROMPT: &str = "<prompt>";

/// The line and column, from 1.
pub(crate) fn place(file: &File, offset: u32) -> (u32, usize) {
    let (line, before) = file.line_at(offset);
    (line + 1, before.chars().count() + 1)
}

pub(crate) fn located(path: &str, file: &File, span: Span) -> Value {
    let ((line, column), (end_line, end_column)) = (place(file, span.start), place(file, span.end));
    json!({
        "path": path,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    })
}

pub(crate) fn merged(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

/// A text that diagnostics point into.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub path: &'a str,
    pub file: &'a File,
    pub workspace: &'a Workspace,
}

impl Source<'_> {
    fn path_and_file(&self, key: Option<&str>) -> (String, &File) {
        key.and_then(|key| Some((shown(key), self.workspace.file(key)?)))
            .unwrap_or((self.path.to_owned(), self.file))
    }

    pub(crate) fn json(&self, diagnostic: &Diagnostic) -> Value {
        let labels = diagnostic.labels.iter().map(|label| {
            let (path, file) = self.path_and_file(label.key.as_deref());
            merged(located(&path, file, label.span), json!({ "message": label.message }))
        });
        let Diagnostic { code, message, help, details, .. } = diagnostic;
        let rest = json!({
            "severity": code.severity().as_str(),
            "code": code,
            "message": message,
            "help": help,
            "details": details,
            "labels": labels.collect::<Vec<_>>(),
        });
        merged(located(self.path, self.file, diagnostic.span), rest)
    }

    pub(crate) fn text(&self, diagnostic: &Diagnostic) -> String {
        self.text_with_prompt(diagnostic, &[])
    }

    /// The items in the spans `typed` are not in the file, but were typed at the prompt.
    pub(crate) fn text_with_prompt(&self, diagnostic: &Diagnostic, typed: &[Span]) -> String {
        let level = match diagnostic.code.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let mut group = Group::with_title(
            level.primary_title(&diagnostic.message).id(diagnostic.code.as_str()),
        );
        let mut marks = vec![(None, diagnostic.span, None)];
        marks.extend(
            diagnostic
                .labels
                .iter()
                .map(|it| (it.key.as_deref(), it.span, Some(it.message.as_str()))),
        );
        for marks in marks.chunk_by(|a, b| {
            a.0 == b.0 && self.file.index_at(a.1.start) == self.file.index_at(b.1.start)
        }) {
            let (path, file) = self.path_and_file(marks[0].0);
            let item = file
                .index_at(marks[0].1.start)
                .filter(|&index| file.items()[index].text().len() <= LONGEST_QUOTED);
            let Some(index) = item else {
                let (line, column) = place(file, marks[0].1.start);
                group = group.element(Level::NOTE.message(format!("at {path}:{line}:{column}")));
                continue;
            };
            let holds_mark = |it: &&Span| it.range().contains(&(marks[0].1.start as usize));
            let is_own_file = std::ptr::eq(file, self.file);
            let typed = if is_own_file { typed.iter().find(holds_mark) } else { None };
            let (path, origin) = typed.map_or((path, 0), |it| (PROMPT.to_owned(), it.start));
            let start = file.start_of(index).max(origin);
            let line = (file.line_at(start).0 - file.line_at(origin).0) as usize + 1;
            let text = &file.items()[index].text()[(start - file.start_of(index)) as usize..];
            let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
            let local =
                |offset: u32| text.floor_char_boundary(offset.saturating_sub(start) as usize);
            let annotations = marks.iter().map(|(_, span, label)| {
                let kind =
                    if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
                kind.span(local(span.start)..local(span.end)).label(*label)
            });
            let snippet = Snippet::source(text.clone()).path(path).line_start(line);
            group = group.element(snippet.annotations(annotations));
        }
        group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if *IS_COLOURED { Renderer::styled() } else { Renderer::plain() };
        format!("{}{}\n", renderer.render(&[group]), details(&diagnostic.details))
    }
}

/// Shows the errors of every file on standard error, and counts them.
pub(crate) fn note_errors(workspace: &Workspace) -> usize {
    let mut errors = 0;
    for key in workspace.keys() {
        let Some(file) = workspace.file(&key) else { continue };
        let source = Source { path: &shown(&key), file, workspace };
        for error in
            workspace.diagnostics(&key).iter().filter(|it| it.code.severity() == Severity::Error)
        {
            output::note(&source.text(error));
            errors += 1;
        }
    }
    errors
}

/// The details, each on a new line, with the marked parts underlined.
pub(crate) fn details(details: &[Detail]) -> String {
    let width = details.iter().map(|it| it.label.chars().count()).max().unwrap_or(0);
    let lines = details.iter().map(|detail| {
        let mut underline = String::new();
        for &[start, end] in &detail.marks {
            underline +=
                &(" ".repeat(start.saturating_sub(underline.len())) + &"^".repeat(end - start));
        }
        let underline = if underline.is_empty() {
            underline
        } else {
            format!("\n    {:width$}  {underline}", "")
        };
        format!("\n    {:>width$}: {}{underline}", detail.label, detail.term)
    });
    lines.collect()
}

pub(crate) fn answer(answer: &Answer) -> String {
    let value =
        answer.value.as_ref().map_or(String::new(), |value| format!("   // plain value {value}"));
    let listed = answer.results.as_deref().unwrap_or_default();
    let more =
        (answer.count > Some(listed.len())).then(|| "… `cn eval --all` lists them all".to_owned());
    let results: String =
        listed.iter().chain(&more).map(|result| format!("\n    {result}")).collect();
    let mark = match answer.verdict {
        Verdict::Passed => painted("✓ ", AnsiColor::Green),
        Verdict::Failed => {
            painted(&format!("✗ error[{}]: ", Code::AssertionFailed.as_str()), AnsiColor::Red)
        }
        Verdict::Undecided => painted("? ", AnsiColor::Yellow),
        _ => String::new(),
    };
    format!("  {mark}{}{value}{results}{}", answer.summary, details(&answer.details))
}

/// Indented below its answer.
pub(crate) fn proof(proof: &Proof) -> String {
    let lines = proof.to_string();
    lines
        .lines()
        .map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") })
        .collect()
}

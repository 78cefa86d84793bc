//! Publishes diagnostics. They are sent while the state is locked, so none overtakes a newer one.

use cn_core::{Code, Diagnostic, Severity};
use cn_syntax::limits::FILE_BYTES;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{
    self as lsp, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams,
};

use crate::files::path_of;
use crate::state::State;
use crate::transport::Output;

/// The most diagnostics sent for one file. An editor cannot usefully show more.
const MOST_PUBLISHED: usize = 1000;
const LONGEST_MESSAGE: usize = 4000;

/// Sends the diagnostics of one file. A file that is imported but not open shows only its errors,
/// which keep the queries of its importers from running.
pub(crate) fn publish(output: &Output, state: &mut State, key: &str) {
    let document = state.documents.get(key);
    let (mut all, is_cut) = state.workspace.worst_diagnostics(key, MOST_PUBLISHED);
    let is_imported = state.workspace.keys_in_use().contains(key);
    all.retain(|it| document.is_some() || (is_imported && it.code.severity() == Severity::Error));

    let mut diagnostics: Vec<_> = all.into_iter().map(|it| convert(state, key, it)).collect();
    if is_cut && document.is_some() {
        let message = "This file has more diagnostics than are shown. `cn check` lists them all.";
        diagnostics.push(about_the_file(DiagnosticSeverity::INFORMATION, None, message.to_owned()));
    }
    if document.is_some_and(|document| document.is_too_large()) {
        let message = format!(
            "this file is not checked, as it is larger than the limit of {} MB",
            FILE_BYTES >> 20
        );
        diagnostics.push(about_the_file(DiagnosticSeverity::ERROR, Some(Code::Syntax), message));
    }
    if let Some(file) =
        document.filter(|it| it.key_in_library().is_none()).and_then(|it| it.original)
    {
        let message = format!(
            "this copy differs from the library, and `import {}` does not see it\n\
             help: the library is built into `cn`; put your own rules into a file of your own",
            file.name
        );
        diagnostics.push(about_the_file(DiagnosticSeverity::WARNING, None, message));
    }
    let (is_open, version) = (document.is_some(), document.and_then(|it| it.version));
    let uri = if is_open || !diagnostics.is_empty() { state.uri(key) } else { None };
    // The editor keeps diagnostics by URI, and the file may go by another name now.
    if let Some(old) = state.published.remove(key)
        && uri.as_ref().is_none_or(|new| path_of(new) != path_of(&old))
    {
        output.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(old, Vec::new(), None));
    }
    if let Some(uri) = uri {
        state.published.insert(key.to_owned(), uri.clone());
        output.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
            uri,
            diagnostics,
            version,
        ));
    }
}

fn about_the_file(
    severity: DiagnosticSeverity,
    code: Option<Code>,
    message: String,
) -> lsp::Diagnostic {
    lsp::Diagnostic {
        severity: Some(severity),
        code: code.map(|code| NumberOrString::String(code.as_str().to_owned())),
        source: Some("cn".to_owned()),
        message,
        ..lsp::Diagnostic::default()
    }
}

pub(crate) fn convert(state: &State, key: &str, diagnostic: Diagnostic) -> lsp::Diagnostic {
    let mut message = diagnostic.message;
    diagnostic.details.iter().for_each(|it| message.extend(["\n", &it.label, ": ", &it.term]));
    diagnostic.help.iter().for_each(|help| message.extend(["\nhelp: ", help]));
    if message.len() > LONGEST_MESSAGE {
        message.replace_range(message.floor_char_boundary(LONGEST_MESSAGE).., "…");
    }
    let labels = if state.client.related_information { diagnostic.labels } else { Vec::new() };
    let related = labels.into_iter().filter_map(|label| {
        let location = state.location(label.key.as_deref().unwrap_or(key), label.span)?;
        Some(lsp::DiagnosticRelatedInformation { location, message: label.message })
    });
    let severity = match diagnostic.code.severity() {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    lsp::Diagnostic {
        range: state.range(key, diagnostic.span),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..about_the_file(severity, Some(diagnostic.code), message)
    }
}

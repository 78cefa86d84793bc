//! Publishes diagnostics. They are queued while the state is locked, so none overtakes a newer one.

use cn_core::{Diagnostic, Severity};
use tokio::sync::mpsc;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{self as lsp, DiagnosticSeverity, PublishDiagnosticsParams, Uri};

use crate::state::State;

/// More than an editor can show. Errors come first.
const MOST_PUBLISHED: usize = 1000;

#[derive(Clone)]
pub(crate) struct Publisher(mpsc::UnboundedSender<PublishDiagnosticsParams>);

impl Publisher {
    pub(crate) fn new(client: Client) -> Self {
        let (sender, mut receiver) = mpsc::unbounded_channel::<PublishDiagnosticsParams>();
        tokio::spawn(async move {
            while let Some(params) = receiver.recv().await {
                client.publish_diagnostics(params.uri, params.diagnostics, params.version).await;
            }
        });
        Self(sender)
    }

    pub(crate) fn clear(&self, uri: Uri) {
        let _ = self.0.send(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    /// A file that is only imported shows its errors, as they keep its importers' queries from running.
    pub(crate) fn publish(&self, state: &State, key: &str) {
        let Some(uri) = state.uri(key) else { return };
        let document = state.documents.get(key);
        let mut all = state.workspace.diagnostics(key);
        all.retain(|it| document.is_some() || it.code.severity() == Severity::Error);
        all.extend(
            document
                .iter()
                .flat_map(|it| &it.answers)
                .flat_map(|(span, _, answer)| answer.diagnostics(*span)),
        );
        all.sort_by_key(|it| it.code.severity() as u8);
        let diagnostics =
            all.iter().take(MOST_PUBLISHED).map(|it| convert(state, key, it)).collect();
        let _ = self.0.send(PublishDiagnosticsParams::new(
            uri,
            diagnostics,
            document.map(|it| it.version),
        ));
    }
}

pub(crate) fn convert(state: &State, key: &str, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let details = diagnostic.details.iter().map(|it| format!("\n{}: {}", it.label, it.term));
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    let related = diagnostic.labels.iter().filter_map(|label| {
        let location = state.location(label.key.as_deref().unwrap_or(key), label.span)?;
        Some(lsp::DiagnosticRelatedInformation { location, message: label.message.clone() })
    });
    lsp::Diagnostic {
        range: state.range(key, diagnostic.span),
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.as_str().to_owned())),
        source: Some("cn".to_owned()),
        message: [diagnostic.message.clone()].into_iter().chain(details).chain(help).collect(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..lsp::Diagnostic::default()
    }
}

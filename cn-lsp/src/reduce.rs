//! The command `cn.reduce`, and hover: the requests that reduce a term.

use cn_core::{Cancel, Options};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{
    Hover, HoverContents, MarkupContent, MarkupKind, MessageType, Range,
    TextDocumentPositionParams, Uri,
};

use crate::server::Backend;

pub(crate) const REDUCE: &str = "cn.reduce";
const LONGEST_RESULT: usize = 1 << 20;
const LONGEST_MESSAGE: usize = 1000;
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn failed(message: String) -> Error {
    Error { code: REQUEST_FAILED, message: message.into(), data: None }
}

/// Runs `work` on a thread of its own. Cancelling a request drops its future, which raises the flag.
async fn in_background<T: Send + 'static>(
    work: impl FnOnce(Cancel) -> T + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let guard = CancelOnDrop(Cancel::default());
    let cancel = guard.0.clone();
    tokio::task::spawn_blocking(move || work(cancel)).await.map_err(|_| Error::internal_error())
}

impl Backend {
    pub(crate) async fn reduce(&self, argument: &Value) -> Result<Value> {
        let uri = serde_json::from_value::<Uri>(argument["uri"].clone()).ok();
        let range = serde_json::from_value::<Range>(argument["range"].clone()).ok();
        let (uri, range) = uri.zip(range).ok_or_else(|| {
            Error::invalid_params("`cn.reduce` takes one argument, {\"uri\", \"range\"}")
        })?;
        let (range, subject) = self
            .with_state(|state| {
                let (key, selection) = state.span(&uri, range).ok_or("the document is not open")?;
                state
                    .workspace
                    .subject_at(&key, selection)
                    .map(|(span, subject)| (state.range(&key, span), subject))
            })?
            .map_err(failed)?;

        let show = argument["show"] == true;
        let reduced = in_background(move |cancel| {
            let mut options = Options::default();
            (options.cancel, options.max_length) =
                (cancel, if show { LONGEST_MESSAGE } else { LONGEST_RESULT });
            subject.reduce(&options)
        });
        let reduction = reduced.await?.map_err(|reason| failed(format!("no result: {reason}")))?;
        if show {
            let warnings = reduction.warnings.iter().map(|it| format!("\n{}", it.message));
            self.client
                .show_message(
                    MessageType::INFO,
                    reduction.result.clone() + &warnings.collect::<String>(),
                )
                .await;
        }
        let mut answer = json!(reduction);
        answer["range"] = json!(range);
        Ok(answer)
    }

    pub(crate) async fn hover_at(&self, at: TextDocumentPositionParams) -> Result<Option<Hover>> {
        let found = self.with_state(|state| {
            let (key, offset) = state.offset(&at.text_document.uri, at.position)?;
            state.workspace.hover(&key, offset).map(|hover| (state.range(&key, hover.span), hover))
        })?;
        let Some((range, hover)) = found else { return Ok(None) };
        let value = in_background(move |cancel| hover.markdown(&cancel)).await?;
        Ok(Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(range),
        }))
    }
}

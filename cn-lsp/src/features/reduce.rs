//! The command that reduces a selection, and the code action that offers it.

use cn_core::{Interrupted, Options, Reduction};
use serde_json::{Value, from_value, json};
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{
    CodeActionOrCommand, CodeActionParams, Command, Location, MessageType,
};

use crate::shared::{Shared, compute};
use crate::state::State;

pub(crate) const COMMAND: &str = "cn.reduce";
/// A result is elided past this many bytes.
const RESULT_BYTES: usize = 1 << 20;
/// A pop-up shows this many characters of a result.
const SHOWN_CHARACTERS: usize = 1000;
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn action(state: &State, params: &CodeActionParams) -> Option<CodeActionOrCommand> {
    // The action has no kind, so a request for certain kinds, as on saving, does not mean it.
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.is_empty()) {
        return None;
    }
    let uri = &params.text_document.uri;
    let (key, document) = state.document(uri).ok()?;
    state.workspace.subject_at(key, state.columns.span(&document.text, params.range)).ok()?;
    let argument = json!({ "uri": uri, "range": params.range, "show": true });
    Some(Command::new("Reduce".to_owned(), COMMAND.to_owned(), Some(vec![argument])).into())
}

pub(crate) async fn execute(
    shared: &Shared,
    client: &Client,
    arguments: &[Value],
) -> Result<Value> {
    let argument = arguments.first().unwrap_or(&Value::Null);
    let selection: Location = from_value(argument.clone()).map_err(|_| {
        Error::invalid_params(format!("{COMMAND} takes one argument, with `uri` and `range`"))
    })?;
    let (range, subject) = shared.with(|state| {
        let (key, document) = state.document(&selection.uri)?;
        let span = state.columns.span(&document.text, selection.range);
        let (span, subject) = state.workspace.subject_at(key, span).map_err(failure)?;
        Ok((state.columns.range(&document.text, span), subject))
    })?;
    let reduction = compute(move |cancel| {
        let mut options = Options::default();
        options.cancel = cancel;
        options.max_length = RESULT_BYTES;
        subject.reduce(&options)
    });
    let reduction = reduction.await?.map_err(|reason| match reason {
        Interrupted::Cancelled => Error::request_cancelled(),
        _ => failure(format!("no answer: {reason}")),
    })?;
    if argument["show"] == true {
        client.show_message(MessageType::INFO, summary(&reduction)).await;
    }
    let warnings = reduction.warnings.iter();
    let warnings: Vec<_> =
        warnings.map(|it| json!({ "code": it.code, "message": it.message })).collect();
    Ok(json!({
        "result": reduction.result,
        "elided": reduction.elided,
        "value": reduction.value,
        "steps": reduction.steps,
        "warnings": warnings,
        "range": range,
    }))
}

fn failure(message: String) -> Error {
    Error { code: REQUEST_FAILED, message: message.into(), data: None }
}

fn summary(reduction: &Reduction) -> String {
    let mut text: String = reduction.result.chars().take(SHOWN_CHARACTERS).collect();
    if text.len() < reduction.result.len() {
        text.push('…');
    }
    text.extend(reduction.value.iter().map(|value| format!("  (value {value})")));
    text.extend(reduction.warnings.iter().map(|it| format!("\nwarning: {}", it.message)));
    text
}

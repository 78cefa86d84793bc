//! The requests that propose changes: code actions, completion, rename and formatting.

use std::collections::HashMap;

use cn_core::{CompletionKind, Edit};
use cn_syntax::Span;
use serde_json::json;
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, CompletionItem,
    CompletionItemKind, CompletionResponse, CompletionTextEdit, PrepareRenameResponse,
    RenameParams, TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};

use crate::diagnostics::convert;
use crate::reduce::REDUCE;
use crate::state::{State, key_of};

const MOST_FIXED_DIAGNOSTICS: usize = 20;

fn workspace_edit(state: &State, edits: Vec<Edit>) -> WorkspaceEdit {
    let by_file = edits.chunk_by(|a, b| a.key == b.key).filter_map(|edits| {
        let changes =
            edits.iter().map(|it| TextEdit::new(state.range(&it.key, it.span), it.text.clone()));
        Some((state.uri(&edits[0].key)?, changes.collect()))
    });
    WorkspaceEdit::new(by_file.collect::<HashMap<_, _>>())
}

pub(crate) fn code_actions(
    state: &State,
    params: &CodeActionParams,
) -> Option<Vec<CodeActionOrCommand>> {
    let (key, span) = state.span(&params.text_document.uri, params.range)?;
    let mut actions = Vec::new();
    for diagnostic in state
        .workspace
        .diagnostics(&key)
        .iter()
        .filter(|it| it.span.touches(span))
        .take(MOST_FIXED_DIAGNOSTICS)
    {
        actions.extend(state.workspace.fixes(&key, diagnostic).into_iter().map(|fix| CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(state, &key, diagnostic)]),
            edit: Some(workspace_edit(state, fix.edits)),
            ..CodeAction::default()
        }));
    }
    if params.context.only.is_none() && state.workspace.subject_at(&key, span).is_ok() {
        let argument =
            json!({ "uri": params.text_document.uri, "range": params.range, "show": true });
        let command =
            Command::new("Reduce this term".to_owned(), REDUCE.to_owned(), Some(vec![argument]));
        actions.push(CodeAction {
            title: command.title.clone(),
            command: Some(command),
            ..CodeAction::default()
        });
    }
    Some(actions.into_iter().map(CodeActionOrCommand::CodeAction).collect())
}

pub(crate) fn completions(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<CompletionResponse> {
    let (key, offset) = state.offset(&at.text_document.uri, at.position)?;
    let items =
        state.workspace.completions(&key, offset).into_iter().enumerate().map(|(index, it)| {
            CompletionItem {
                kind: Some(match it.kind {
                    CompletionKind::Variable => CompletionItemKind::VARIABLE,
                    CompletionKind::Function => CompletionItemKind::FUNCTION,
                    CompletionKind::Atom => CompletionItemKind::CONSTANT,
                    _ => CompletionItemKind::KEYWORD,
                }),
                sort_text: Some(format!("{index:07}")),
                text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
                    state.range(&key, it.span),
                    it.text.clone(),
                ))),
                label: it.text,
                ..CompletionItem::default()
            }
        });
    Some(CompletionResponse::Array(items.collect()))
}

pub(crate) fn prepare_rename(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (key, offset) = state.offset(&at.text_document.uri, at.position)?;
    Some(PrepareRenameResponse::Range(state.range(&key, state.workspace.renamable(&key, offset)?)))
}

pub(crate) fn rename(state: &State, params: &RenameParams) -> Result<WorkspaceEdit, String> {
    let at = &params.text_document_position;
    let (key, offset) =
        state.offset(&at.text_document.uri, at.position).ok_or("the document is not open")?;
    Ok(workspace_edit(state, state.workspace.rename(&key, offset, &params.new_name)?))
}

pub(crate) fn format(state: &State, uri: &Uri) -> Option<Vec<TextEdit>> {
    let file = state.workspace.file(&key_of(uri))?;
    let formatted = Some(cn_syntax::format(file)).filter(|text| *text != file.text());
    Some(
        formatted
            .map(|text| {
                TextEdit::new(state.units.range(file, Span { start: 0, end: file.end() }), text)
            })
            .into_iter()
            .collect(),
    )
}

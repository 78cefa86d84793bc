use tower_lsp_server::ls_types::notification::ShowMessage;
use tower_lsp_server::ls_types::{
    MessageType, PrepareRenameResponse, RenameParams, ShowMessageParams,
    TextDocumentPositionParams, WorkspaceEdit,
};

use super::edits::workspace_edit;
use crate::server::{Backend, NOT_OPEN};
use crate::state::State;

pub(crate) fn prepare(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (key, offset) = state.offset(at)?;
    Some(PrepareRenameResponse::Range(state.range(&key, state.workspace.renamable(&key, offset)?)))
}

pub(crate) fn rename(
    backend: &Backend,
    params: &RenameParams,
    has_all_files: bool,
) -> Result<WorkspaceEdit, String> {
    let state = backend.lock();
    let (key, offset) = state.offset(&params.text_document_position).ok_or(NOT_OPEN)?;
    let edits = state.workspace.rename(&key, offset, &params.new_name)?;
    if !has_all_files {
        let message =
            "CN: the workspace is too large to search in full, so some uses may keep the old name.";
        backend.output.notify::<ShowMessage>(ShowMessageParams {
            typ: MessageType::WARNING,
            message: message.to_owned(),
        });
    }
    Ok(workspace_edit(&state, &edits))
}

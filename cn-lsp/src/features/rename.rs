use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};

use super::edits::workspace_edit;
use crate::backend::Backend;
use crate::errors::{NOT_OPEN, failed};
use crate::requests::on_project;
use crate::state::State;

pub(crate) fn prepare(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (key, offset) = state.offset(at)?;
    Some(PrepareRenameResponse::Range(state.range(&key, state.workspace.renamable(&key, offset)?)))
}

pub(crate) async fn rename(backend: &Backend, params: RenameParams) -> Result<WorkspaceEdit> {
    let (at, name) = (params.text_document_position, params.new_name);
    let renaming =
        on_project(backend, Some(at.text_document.uri.clone()), move |state, has_all_files| {
            let (key, offset) = state.offset(&at).ok_or_else(|| failed(NOT_OPEN))?;
            let edits = state.workspace.rename(&key, offset, &name).map_err(failed)?;
            Ok((workspace_edit(state, &edits), has_all_files))
        });
    let (edit, has_all_files) = renaming.await.flatten()?;
    if !has_all_files {
        backend.warn(
            "the workspace is too large to search in full, so some uses may keep the old name",
        );
    }
    Ok(edit)
}

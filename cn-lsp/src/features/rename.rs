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
) -> Result<Option<PrepareRenameResponse>> {
    let Some((key, offset)) = state.offset(at) else { return Ok(None) };
    let Some(span) = state.workspace.renamable(&key, offset) else {
        if state.workspace.occurrences(&key, offset).is_empty() {
            return Ok(None);
        }
        // No new name would do here, and the refusal says why.
        return state.workspace.rename(&key, offset, "").map(|_| None).map_err(failed);
    };
    refuse_copy(state, &key)?;
    Ok(Some(PrepareRenameResponse::Range(state.range(&key, span))))
}

/// To the analysis, a copy that was edited or is imported by its path is a file like any other.
fn refuse_copy(state: &State, key: &str) -> Result<()> {
    state.original(key).map_or(Ok(()), |file| {
        Err(failed(format!("the copy of the library's `{}` cannot be changed", file.name)))
    })
}

pub(crate) async fn rename(backend: &Backend, params: RenameParams) -> Result<WorkspaceEdit> {
    let (at, name) = (params.text_document_position, params.new_name);
    let renaming =
        on_project(backend, Some(at.text_document.uri.clone()), move |state, has_all_files| {
            let (key, offset) = state.offset(&at).ok_or_else(|| failed(NOT_OPEN))?;
            let edits = state.workspace.rename(&key, offset, &name).map_err(failed)?;
            edits.iter().try_for_each(|edit| refuse_copy(state, &edit.key))?;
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

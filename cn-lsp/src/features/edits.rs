use cn_core::Edit;
use tower_lsp_server::ls_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use crate::state::State;

pub(super) fn text_edits(state: &State, edits: &[Edit]) -> Vec<TextEdit> {
    edits
        .iter()
        .map(|edit| TextEdit::new(state.range(&edit.key, edit.span), edit.text.clone()))
        .collect()
}

pub(super) fn workspace_edit(state: &State, edits: &[Edit]) -> WorkspaceEdit {
    let files = edits.chunk_by(|a, b| a.key == b.key);
    edit_of_files(
        state,
        files.map(|edits| (edits[0].key.clone(), text_edits(state, edits))).collect(),
    )
}

/// Includes the versions of the documents if the client supports that, so that it refuses an edit
/// made for an older text.
pub(super) fn edit_of_files(state: &State, by_key: Vec<(String, Vec<TextEdit>)>) -> WorkspaceEdit {
    let by_file = by_key.into_iter().filter_map(|(key, edits)| {
        let version = state.documents.get(&key).and_then(|document| document.version);
        Some((state.uri(&key)?, version, edits))
    });
    if !state.client.versioned_edits {
        return WorkspaceEdit::new(by_file.map(|(uri, _, edits)| (uri, edits)).collect());
    }
    let changes = by_file.map(|(uri, version, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(changes.collect())),
        ..WorkspaceEdit::default()
    }
}

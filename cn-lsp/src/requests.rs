//! Where the work of a request runs, and which state it sees.
//!
//! Each function here takes the lock before its first `await`, so a request sees exactly the edits
//! that came before it.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{TextDocumentIdentifier, TextDocumentPositionParams, Uri};

use crate::backend::Backend;
use crate::background::on_a_thread;
use crate::files::path_of;
use crate::project::EditorState;
use crate::state::{Snapshot, State};

/// Runs `work` on an analysis of all sources of the workspace, with the open documents as they are
/// now. Its second argument says whether all sources could be found.
pub(crate) async fn on_project<T: Send + 'static>(
    backend: &Backend,
    asked: Option<Uri>,
    work: impl FnOnce(&State, bool) -> T + Send + 'static,
) -> Result<T> {
    let (editor, project) = (EditorState::of(&backend.lock()), backend.project.clone());
    on_a_thread(move |_| project.run(editor, asked, true, work)).await
}

/// Runs `work` on one document: at once if it is open, and otherwise on its text from the disk.
pub(crate) async fn on_document<T: Send + 'static>(
    backend: &Backend,
    uri: Uri,
    work: impl FnOnce(&State) -> T + Send + 'static,
) -> Result<T> {
    let editor = {
        let state = backend.lock();
        if state.is_open(&uri) || path_of(&uri).is_none() {
            return Ok(work(&state));
        }
        EditorState::of(&state)
    };
    let project = backend.project.clone();
    on_a_thread(move |_| project.run(editor, Some(uri), false, |state, _| work(state))).await
}

/// Runs `feature` on the document of a position, as [`on_document`] does.
pub(crate) async fn at_position<T: Send + 'static>(
    backend: &Backend,
    at: TextDocumentPositionParams,
    feature: fn(&State, &TextDocumentPositionParams) -> T,
) -> Result<T> {
    on_document(backend, at.text_document.uri.clone(), move |state| feature(state, &at)).await
}

/// Runs `work` on a copy of a document, on another thread. This is for work that takes time in
/// proportion to the text, so that typing need not wait for it.
pub(crate) async fn on_snapshot<T: Send + 'static>(
    backend: &Backend,
    document: TextDocumentIdentifier,
    work: impl FnOnce(&Snapshot) -> T + Send + 'static,
) -> Result<Option<T>> {
    let snapshot =
        on_document(backend, document.uri.clone(), move |it| it.snapshot(&document.uri)).await?;
    on_a_thread(move |_| snapshot.as_ref().map(work)).await
}

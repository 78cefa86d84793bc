//! Requests that need files which are not open. Reading and analysing those can take seconds, so
//! they have a second analysis of their own, on another thread, and typing never waits for them.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ropey::Rope;
use tower_lsp_server::ls_types::Uri;

use crate::capabilities::Abilities;
use crate::files::{DiskFiles, NamedFiles, WatchedFiles, library, path_of, sources_near};
use crate::settings::Settings;
use crate::state::{Document, State};

/// The second analysis. It is kept between requests, so that only what has changed is read again.
#[derive(Clone, Default)]
pub(crate) struct Project(Arc<Mutex<Option<State>>>);

/// A copy of the open documents, folders and settings, as they were when a request came.
pub(crate) struct EditorState {
    documents: HashMap<String, Document>,
    folders: Vec<PathBuf>,
    names: NamedFiles,
    client: Abilities,
    settings: Settings,
}

impl EditorState {
    pub(crate) fn of(state: &State) -> Self {
        Self {
            documents: state.documents.clone(),
            folders: state.folders.clone(),
            names: state.files.names.clone(),
            client: state.client,
            settings: state.settings,
        }
    }

    /// Makes the document at `uri` the text of its file, even if it is a second buffer of that
    /// file. If the file is not open, it is read from the disk.
    fn focus_on(&mut self, uri: &Uri) {
        let Some(path) = path_of(uri) else { return };
        let key = self.names.reach(&path);
        let own_key = self.documents.iter().find(|(_, it)| it.uri == *uri).map(|it| it.0.clone());
        let is_open_copy = |it: &Document| it.original.is_some() && it.uri == *uri;
        if self.documents.values().any(|it| is_open_copy(it) && !it.is_second_buffer) {
            return;
        }
        if let Some(document) = own_key.and_then(|it| self.documents.remove(&it)) {
            self.documents.insert(key, Document { is_second_buffer: false, ..document });
        } else if !self.documents.contains_key(&key)
            && let Ok((text, _)) = DiskFiles::load(&path)
        {
            let document = Document::new(uri.clone(), None, Rope::from(text), self.client.units);
            self.documents.insert(document.key_in_library().map_or(key, str::to_owned), document);
        }
    }

    fn bring_up_to_date(mut self, state: &mut State) {
        // A second buffer of a file would count every name in it twice.
        self.documents.retain(|_, document| !document.is_second_buffer);
        for key in state.documents.keys().filter(|key| !self.documents.contains_key(*key)) {
            state.workspace.close(key);
        }
        for (key, document) in &self.documents {
            if state.documents.get(key).is_none_or(|known| known.text.rope != document.text.rope) {
                state.workspace.open(key, &document.analysed_text());
            }
        }
        state.workspace.set_spelling(self.settings.spelling());
        (state.folders, state.client, state.settings) = (self.folders, self.client, self.settings);
        state.set_documents(self.documents);
    }
}

/// Brings in the sources below the workspace's folders and beside the open files, and says whether
/// all could be found.
fn list_sources(state: &mut State) -> bool {
    let open: Vec<PathBuf> = state.documents.values().filter_map(|it| path_of(&it.uri)).collect();
    let beside: BTreeSet<&Path> = open.iter().filter_map(|path| path.parent()).collect();
    let (sources, is_complete) = sources_near(&Vec::from_iter(beside), &state.folders);
    // A copy of the library would count every name in it twice.
    let sources = sources.iter().filter(|path| library::original_of(path).is_none());
    state.workspace.list(sources.map(|path| state.files.names.reach(path)).collect());
    is_complete
}

impl Project {
    /// Brings the analysis up to date, and runs `work` on it. If `lists_sources`, every source of
    /// the workspace is read first, and `work` is told whether all could be found.
    pub(crate) fn run<T>(
        &self,
        mut editor: EditorState,
        asked: Option<Uri>,
        lists_sources: bool,
        work: impl FnOnce(&State, bool) -> T,
    ) -> T {
        // The state is taken out, so after a panic the next request starts afresh.
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = kept
            .take()
            .unwrap_or_else(|| State::new(WatchedFiles::with_names(editor.names.clone())));
        asked.inspect(|uri| editor.focus_on(uri));
        editor.bring_up_to_date(&mut state);
        let is_complete = lists_sources && list_sources(&mut state);
        state.files.changes(state.files.keys()).apply(&mut state.workspace);
        state.workspace.update();
        let result = work(&state, is_complete);
        *kept = Some(state);
        result
    }
}

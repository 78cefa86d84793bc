//! Keeps the files that are not open in step with the disk. Not every client watches files, and
//! none watches an import outside its folders, so the server also looks for itself.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use cn_core::Files;
use walkdir::{DirEntry, WalkDir};

use crate::DiskFiles;
use crate::server::Backend;
use crate::state::State;

const LOOK_EVERY: Duration = Duration::from_secs(1);
/// The search for `.cn` files gives up after this many entries of folders.
const MOST_ENTRIES: usize = 200_000;
const SKIPPED_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// What tells that a file has changed. `None` if it is not there.
type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(key: &str) -> Stamp {
    Path::new(key).metadata().ok().map(|it| (it.modified().ok(), it.len()))
}

/// The disk, with a note of how each file was when it was read.
#[derive(Clone, Default)]
pub(crate) struct WatchedFiles(Arc<Mutex<HashMap<String, Stamp>>>);

impl WatchedFiles {
    fn stamps(&self) -> MutexGuard<'_, HashMap<String, Stamp>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_changed(&self, key: &str) -> bool {
        self.stamps().get(key).is_some_and(|known| *known != stamp(key))
    }
}

impl Files for WatchedFiles {
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String> {
        DiskFiles.resolve(importer, path)
    }

    fn read(&self, key: &str) -> Result<String, String> {
        self.stamps().insert(key.to_owned(), stamp(key));
        DiskFiles.read(key)
    }

    fn list(&self, importer: &str, folder: &str) -> Vec<String> {
        DiskFiles.list(importer, folder)
    }
}

impl State {
    /// Has those of `keys` read again that are not open and have changed.
    pub(crate) fn reload_changed(&mut self, keys: impl IntoIterator<Item = String>) {
        for key in keys {
            if !self.documents.contains_key(&key) && self.files.has_changed(&key) {
                self.workspace.reload(&key);
            }
        }
    }

    /// The `.cn` files below the workspace's folders and beside the open files, and whether that
    /// is all of them.
    fn find_files(&self) -> (BTreeSet<String>, bool) {
        let parents = self
            .documents
            .keys()
            .filter_map(|key| Path::new(key).parent().filter(|it| it.is_absolute()));
        let beside = BTreeSet::from_iter(parents)
            .into_iter()
            .map(|folder| WalkDir::new(folder).max_depth(1));
        let is_searched = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0 || !(name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name))
        };
        let walks = beside.chain(self.folders.iter().map(WalkDir::new));
        let mut entries =
            walks.flat_map(|walk| walk.into_iter().filter_entry(is_searched)).flatten();
        let files = entries
            .by_ref()
            .take(MOST_ENTRIES)
            .filter(|it| it.path().extension().is_some_and(|it| it == "cn"));
        (files.map(|entry| DiskFiles::key(entry.path())).collect(), entries.next().is_none())
    }
}

impl Backend {
    /// Brings in the files that are not open, and says whether all could be found.
    pub(crate) fn list_files(&self) -> bool {
        let (keys, is_complete) = self.lock().find_files();
        self.update(|state| {
            state.reload_changed(keys.iter().cloned().chain(state.workspace.keys()));
            state.workspace.list(keys);
        });
        is_complete
    }

    pub(crate) async fn watch_imports(self) {
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            self.update(|state| state.reload_changed(state.workspace.keys_in_use().clone()));
        }
    }
}

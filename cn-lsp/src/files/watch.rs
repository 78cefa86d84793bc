//! Tells what has changed on the disk. Not every client watches files, and none watches an import
//! outside its folders or the target of a link, so the server also looks for itself.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use cn_core::{Files, Workspace};

use super::{DiskFiles, NamedFiles};

/// A file's time of modification and its length. `None` if it does not exist.
type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(key: &str) -> Stamp {
    Path::new(key).metadata().ok().map(|it| (it.modified().ok(), it.len()))
}

/// The file system, with a record of each file as it was when the analysis read it.
#[derive(Clone, Default)]
pub(crate) struct WatchedFiles {
    pub names: NamedFiles,
    seen: Arc<Mutex<HashMap<String, Seen>>>,
}

#[derive(Clone, Default)]
struct Seen {
    /// `None` if the file was not read.
    stamp: Option<Stamp>,
    /// The key that each of its imports led to.
    imports: HashMap<String, String>,
}

#[derive(Default)]
pub(crate) struct Changes {
    files: Vec<String>,
    has_moved_import: bool,
}

impl Changes {
    pub(crate) fn apply(self, workspace: &mut Workspace) {
        self.files.iter().for_each(|key| workspace.reload(key));
        if self.has_moved_import {
            workspace.resolve_imports_again();
        }
    }
}

impl WatchedFiles {
    /// For another analysis, which reads at its own times but shows the same names.
    pub(crate) fn with_names(names: NamedFiles) -> Self {
        Self { names, ..Self::default() }
    }

    fn seen(&self) -> MutexGuard<'_, HashMap<String, Seen>> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The files that were read, or whose imports were resolved.
    pub(crate) fn keys(&self) -> BTreeSet<String> {
        self.seen().keys().cloned().collect()
    }

    /// This can wait for a slow disk, so it holds no lock meanwhile.
    pub(crate) fn changes(&self, keys: BTreeSet<String>) -> Changes {
        let mut changes = Changes::default();
        for key in keys {
            let Some(seen) = self.seen().get(&key).cloned() else { continue };
            let leads_elsewhere = |(path, target): (&String, &String)| {
                DiskFiles.resolve(&key, path).as_ref() != Ok(target)
            };
            if seen.imports.iter().any(leads_elsewhere) {
                changes.has_moved_import = true;
                // The imports that the file still has are recorded again when they are resolved.
                self.seen().entry(key.clone()).or_default().imports.clear();
            }
            if seen.stamp.is_some_and(|known| known != stamp(&key)) {
                changes.files.push(key);
            }
        }
        changes
    }
}

impl Files for WatchedFiles {
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String> {
        let key = self.names.resolve(importer, path)?;
        let mut seen = self.seen();
        seen.entry(importer.to_owned()).or_default().imports.insert(path.to_owned(), key.clone());
        Ok(key)
    }

    fn read(&self, key: &str) -> Result<String, String> {
        let stamp = Some(stamp(key));
        self.seen().entry(key.to_owned()).or_default().stamp = stamp;
        self.names.read(key)
    }

    fn list(&self, importer: &str, folder: &str) -> Vec<String> {
        self.names.list(importer, folder)
    }
}

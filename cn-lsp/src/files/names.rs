//! From a file's key to the name that the user knows it by.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cn_core::Files;

use super::disk::{DiskFiles, import_path, without_dots};

/// The real file system, with a note of the path by which each file was reached. Clones share it.
#[derive(Clone, Default)]
pub struct NamedFiles(Arc<Mutex<Names>>);

#[derive(Default)]
struct Names {
    /// The workspace's folders, by their keys.
    folders: BTreeMap<String, PathBuf>,
    /// By key: the path that the user gave, or the one along the imports.
    routes: HashMap<String, PathBuf>,
}

impl NamedFiles {
    fn names(&self) -> MutexGuard<'_, Names> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that the user has reached a file by this path, and gives the file's key.
    pub fn reach(&self, path: &Path) -> String {
        let key = DiskFiles::key(path);
        self.note_route(&key, path, true);
        key
    }

    pub(crate) fn set_folders(&self, folders: &[PathBuf]) {
        let folders = folders.iter().map(|it| (DiskFiles::key(it), it.clone())).collect();
        self.names().folders = folders;
    }

    /// The file's place below a folder of the workspace, or else the path by which it was reached.
    pub fn name(&self, key: &str) -> PathBuf {
        let names = self.names();
        let in_folder =
            names.folders.iter().rev().find_map(|(folder, name)| {
                Some(name.join(Path::new(key).strip_prefix(folder).ok()?))
            });
        in_folder.or_else(|| names.routes.get(key).cloned()).unwrap_or_else(|| key.into())
    }

    /// Records `path` as the name of `key`, if it really leads there. It may not: a link can be
    /// pointed elsewhere, and `..` after a link does not undo the link.
    fn note_route(&self, key: &str, path: &Path, replaces: bool) {
        let leads_there = |route: &PathBuf| DiskFiles::key(route) == key;
        let route = without_dots(path);
        let known = self.names().routes.get(key).cloned();
        if known.as_ref() == Some(&route) || (!replaces && known.as_ref().is_some_and(leads_there))
        {
            return;
        }
        match Some(route).filter(leads_there) {
            Some(route) => self.names().routes.insert(key.to_owned(), route),
            None => self.names().routes.remove(key),
        };
    }
}

impl Files for NamedFiles {
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String> {
        let key = DiskFiles.resolve(importer, path)?;
        let folder = self.name(importer).parent().map(Path::to_owned).unwrap_or_default();
        self.note_route(&key, &import_path(&folder, path), false);
        Ok(key)
    }

    fn read(&self, key: &str) -> Result<String, String> {
        DiskFiles.read(key)
    }

    fn list(&self, importer: &str, folder: &str) -> Vec<String> {
        DiskFiles.list(importer, folder)
    }
}

//! A file's key, and its text.

use std::path::{Component, Path, PathBuf};

use cn_core::{Encoding, Files};
use cn_syntax::limits::FILE_BYTES;

use super::uris::without_verbatim_prefix;

const MOST_LISTED: usize = 10_000;

/// The real file system. A file's key is its canonical path.
pub struct DiskFiles;

impl DiskFiles {
    /// The key of the file at `path`. It is the same for every path to one file, even if the file
    /// does not exist yet.
    pub fn key(path: &Path) -> String {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let below_existing = |folder: &Path| {
            let existing = without_verbatim_prefix(&folder.canonicalize().ok()?.to_string_lossy());
            Some(without_dots(&Path::new(&existing).join(path.strip_prefix(folder).ok()?)))
        };
        path.ancestors().find_map(below_existing).unwrap_or(path).to_string_lossy().into_owned()
    }

    /// The text of a regular file and its encoding, or a message that says why it cannot be read.
    pub fn load(path: &Path) -> Result<(String, Encoding), String> {
        let metadata = path.metadata().map_err(|error| error.to_string())?;
        if !metadata.is_file() {
            return Err("it is not a regular file".to_owned());
        }
        if metadata.len() > FILE_BYTES as u64 {
            return Err(format!("it is larger than the limit of {} MB", FILE_BYTES >> 20));
        }
        cn_core::decode(&std::fs::read(path).map_err(|error| error.to_string())?)
    }
}

/// The path without `.` and `..`, as far as its text shows.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match (component, plain.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = plain.pop(),
            (Component::ParentDir, Some(Component::RootDir)) | (Component::CurDir, _) => {}
            _ => plain.push(component),
        }
    }
    plain
}

/// A backslash separates folders on every system, unless a file has one in its name.
pub(crate) fn import_path(folder: &Path, written: &str) -> PathBuf {
    let literal = folder.join(written);
    if written.contains('\\') && !literal.exists() {
        folder.join(written.replace('\\', "/"))
    } else {
        literal
    }
}

impl Files for DiskFiles {
    /// A text that is no file, such as standard input, imports from the current folder.
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String> {
        let folder = Path::new(importer).parent().filter(|folder| folder.is_absolute());
        Ok(Self::key(&import_path(folder.unwrap_or(Path::new(".")), path)))
    }

    fn list(&self, importer: &str, folder: &str) -> Vec<String> {
        let folder = self
            .resolve(importer, if folder.is_empty() { "." } else { folder })
            .unwrap_or_default();
        let entries =
            Path::new(&folder).read_dir().into_iter().flatten().flatten().take(MOST_LISTED);
        let names =
            entries.filter(|entry| entry.path() != Path::new(importer)).filter_map(|entry| {
                let name = entry
                    .file_name()
                    .into_string()
                    .ok()
                    .filter(|it| !it.starts_with('.') && !it.contains('"'))?;
                if entry.path().is_dir() {
                    Some(name + "/")
                } else {
                    name.ends_with(".cn").then_some(name)
                }
            });
        let mut names: Vec<String> = names.collect();
        names.sort_by_cached_key(|name| (name.ends_with('/'), name.clone()));
        names
    }

    fn read(&self, key: &str) -> Result<String, String> {
        Self::load(Path::new(key)).map(|(text, _)| text)
    }
}

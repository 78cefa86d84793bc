use std::path::{Component, Path};

use cn_core::{Encoding, Files};
use cn_syntax::limits::FILE_BYTES;

const MOST_LISTED: usize = 10_000;

/// The real file system. A file's key is its canonical path.
pub struct DiskFiles;

impl DiskFiles {
    /// The same for every path to one file, also if the file does not exist yet.
    pub fn key(path: &Path) -> String {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let below_existing = |folder: &Path| {
            let mut key = folder.canonicalize().ok()?;
            for component in path.strip_prefix(folder).ok()?.components() {
                if component == Component::ParentDir { _ = key.pop() } else { key.push(component) }
            }
            Some(key)
        };
        path.ancestors().find_map(below_existing).unwrap_or(path).to_string_lossy().into_owned()
    }

    /// The text of a regular file, or in words why there is none.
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

impl Files for DiskFiles {
    /// A text that is no file, such as standard input, imports from the current folder.
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String> {
        let folder = Path::new(importer).parent().filter(|folder| folder.is_absolute());
        Ok(Self::key(&folder.unwrap_or(Path::new(".")).join(path)))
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

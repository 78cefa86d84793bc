use std::path::{Path, PathBuf};

use cn_core::{Encoding, Files};
use cn_syntax::limits::FILE_BYTES;

/// The real file system. A file's key is its canonical path.
pub struct DiskFiles;

impl DiskFiles {
    /// The same for every path to one file, also if the file does not exist yet.
    pub fn key(path: &Path) -> String {
        let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        let canonical: Option<PathBuf> = path.canonicalize().ok().or_else(in_folder);
        canonical.as_deref().unwrap_or(path).to_string_lossy().into_owned()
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

    fn read(&self, key: &str) -> Result<String, String> {
        Self::load(Path::new(key)).map(|(text, _)| text)
    }
}

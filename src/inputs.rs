//! The files that the arguments name.

use std::io::Read;
use std::path::{Path, PathBuf};

use cn_core::{Encoding, Workspace};
use cn_lsp::DiskFiles;
use cn_syntax::limits::FILE_BYTES;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Replaces each folder by the `.cn` files below it. Links to folders are not followed.
pub(crate) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let entries = path.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let entries =
            entries.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let is_wanted = |it: &PathBuf| {
            if it.is_dir() { !it.is_symlink() } else { it.extension().is_some_and(|it| it == "cn") }
        };
        let mut inside: Vec<PathBuf> =
            entries.iter().map(|entry| entry.path()).filter(is_wanted).collect();
        inside.sort();
        files.extend(expand(&inside)?);
    }
    Ok(files)
}

pub(crate) fn read(path: &Path) -> Result<(String, Encoding), String> {
    let read_standard_input = || {
        let mut bytes = Vec::new();
        match std::io::stdin().take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(length) if length > FILE_BYTES => {
                Err(format!("it is larger than the limit of {} MB", FILE_BYTES >> 20))
            }
            Ok(_) => cn_core::decode(&bytes),
            Err(error) => Err(error.to_string()),
        }
    };
    let text = if is_standard_input(path) { read_standard_input() } else { DiskFiles::load(path) };
    text.map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

pub(crate) fn key(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { DiskFiles::key(path) }
}

/// Opens a file in the workspace, and gives its key.
pub(crate) fn open(workspace: &mut Workspace, path: &Path) -> Result<String, String> {
    let key = key(path);
    workspace.open(&key, &read(path)?.0);
    Ok(key)
}

/// A key as a path from the current folder, where it lies below that.
pub(crate) fn shown(key: &str) -> String {
    let relative =
        std::env::current_dir().ok().and_then(|folder| Path::new(key).strip_prefix(folder).ok());
    relative.map_or_else(|| key.to_owned(), |path| path.display().to_string())
}

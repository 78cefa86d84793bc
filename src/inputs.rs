//! The files that the arguments name.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cn_core::{Encoding, LibraryFile, Workspace};
use cn_lsp::{DiskFiles, NamedFiles, sources_in};
use cn_syntax::limits::FILE_BYTES;

use crate::output;

static FILES: LazyLock<NamedFiles> = LazyLock::new(NamedFiles::default);

pub(crate) fn workspace() -> Workspace {
    Workspace::new(Box::new(FILES.clone()))
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// Standard input, or a pipe such as `<(…)`: it is read once, and cannot be written back.
pub(crate) fn is_stream(path: &Path) -> bool {
    is_standard_input(path) || path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// Expands `*` and `?`, which Windows shells leave to the program.
fn matching(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|it| it.contains(['*', '?']) && !path.exists());
    let options = glob::MatchOptions { case_sensitive: !cfg!(windows), ..Default::default() };
    let found = pattern.and_then(|it| glob::glob_with(&it.replace('[', "[[]"), options).ok());
    let is_hidden =
        |it: &PathBuf| it.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    let found: Vec<PathBuf> =
        found.into_iter().flatten().flatten().filter(|it| !is_hidden(it)).collect();
    if found.is_empty() { vec![path.to_owned()] } else { found }
}

/// Replaces each folder by its sources, with an error for each part that cannot be read. No file is
/// listed twice. Without any path, the current folder is used.
pub(crate) fn expand(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    let mut files = Vec::new();
    let default = paths.is_empty().then(|| PathBuf::from("."));
    for path in paths.iter().flat_map(|path| matching(path)).chain(default) {
        if !path.is_dir() {
            files.push(Ok(path));
            continue;
        }
        let known = files.len();
        let without_dot = |found: PathBuf| match found.strip_prefix(".") {
            Ok(below) if paths.is_empty() => below.to_owned(),
            _ => found,
        };
        files.extend(sources_in(&path).map(|found| found.map(without_dot)));
        if files.len() == known {
            output::note(&format!(
                "warning: no .cn file found in {}; hidden and git-ignored ones, `target` and \
                 `node_modules` are left out",
                path.display()
            ));
        }
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|file| file.as_ref().ok().is_none_or(|path| seen.insert(DiskFiles::key(path))));
    files
}

fn read_stream(path: &Path) -> Result<(String, Encoding), String> {
    let stream: Box<dyn Read> = if is_standard_input(path) {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(|error| error.to_string())?)
    };
    let mut bytes = Vec::new();
    match stream.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length > FILE_BYTES => {
            Err(format!("it is larger than the limit of {} MB", FILE_BYTES >> 20))
        }
        Ok(_) => cn_core::decode(&bytes),
        Err(error) => Err(error.to_string()),
    }
}

pub(crate) fn read(path: &Path) -> Result<(String, Encoding), String> {
    let text = if is_stream(path) { read_stream(path) } else { DiskFiles::load(path) };
    text.map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

/// A stream's key is no absolute path, so it imports from the current folder.
pub(crate) fn key(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".to_owned()
    } else if is_stream(path) {
        format!("<{}>", path.display().to_string().replace(['/', '\\'], " ").trim_start())
    } else {
        FILES.reach(path)
    }
}

/// Opens a file in the workspace, and gives its key.
pub(crate) fn open(workspace: &mut Workspace, path: &Path) -> Result<String, String> {
    let key = key(path);
    workspace.open(&key, &read(path)?.0);
    Ok(key)
}

/// The name to show for a file. It is relative if the file is below the current folder. A file
/// of the library has no path, and goes by the command that prints it.
pub(crate) fn shown(key: &str) -> String {
    if let Some(file) = LibraryFile::with_key(key) {
        return format!("<cn library {}>", file.name);
    }
    let (name, current) = (FILES.name(key), DiskFiles::key(Path::new(".")));
    name.strip_prefix(current).unwrap_or(&name).display().to_string()
}

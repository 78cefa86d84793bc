//! Which files in a folder are CN sources.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, Error, WalkBuilder};

const SKIPPED_FOLDERS: [&str; 2] = ["node_modules", "target"];
/// An editor's search gives up after this many entries of folders.
const MOST_ENTRIES: usize = 200_000;

fn walk(folder: &Path, depth: Option<usize>) -> ignore::Walk {
    let canonical = folder.canonicalize().unwrap_or_default();
    let is_in_repository = canonical.ancestors().any(|it| it.join(".git").exists());
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_folder = entry.file_type().is_some_and(|it| it.is_dir());
        // Hidden files, such as Emacs's `.#a.cn` and macOS's `._a.cn`, are skipped even if an
        // ignore file includes them with `!`.
        !(name.starts_with('.') || (is_folder && SKIPPED_FOLDERS.contains(&&*name)))
    };
    // Outside a repository, a `.gitignore` above the folder is about something else.
    WalkBuilder::new(folder)
        .require_git(is_in_repository)
        .parents(is_in_repository)
        .git_global(is_in_repository)
        .max_depth(depth)
        .filter_entry(is_wanted)
        .sort_by_file_name(Ord::cmp)
        .build()
}

/// A broken link counts as a source, so that it is reported. A pipe does not, as reading it could
/// block for ever.
fn is_source(entry: &DirEntry) -> bool {
    entry.path().extension().is_some_and(|it| it == "cn")
        && entry.path().metadata().ok().is_none_or(|it| it.is_file())
}

fn describe(error: &Error) -> String {
    match error {
        Error::WithDepth { err, .. } => describe(err),
        Error::WithPath { path, err } => {
            // The walk's own message would name the path a second time.
            let cause = path.read_dir().err().map_or_else(|| err.to_string(), |it| it.to_string());
            format!("cannot read {}: {cause}", path.display())
        }
        other => other.to_string(),
    }
}

/// The `.cn` files below a folder in the order of their names, and why a part could not be read.
///
/// Hidden and git-ignored entries, `node_modules`, `target` and links to folders are left out.
pub fn sources_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, String>> + use<> {
    walk(folder, None).filter_map(|entry| match entry {
        Ok(entry) => is_source(&entry).then(|| Ok(entry.into_path())),
        // A faulty line of an ignore file is no reason to fail.
        Err(error) => error.is_io().then(|| Err(describe(&error))),
    })
}

/// The sources directly in the folders `beside` and at any depth in the folders `below`. Also says
/// whether the search was complete.
pub(crate) fn sources_near(beside: &[&Path], below: &[PathBuf]) -> (Vec<PathBuf>, bool) {
    let shallow = beside.iter().map(|folder| walk(folder, Some(1)));
    let mut entries = shallow.chain(below.iter().map(|it| walk(it, None))).flatten().flatten();
    let sources = entries.by_ref().take(MOST_ENTRIES).filter(is_source);
    (sources.map(DirEntry::into_path).collect(), entries.next().is_none())
}

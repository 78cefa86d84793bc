//! Keeps imports right when the editor renames or moves files and folders.

use std::path::{Path, PathBuf};

use cn_syntax::ItemKind;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{FileRename, RenameFilesParams, TextEdit, WorkspaceEdit};

use super::edits::edit_of_files;
use crate::backend::Backend;
use crate::files::{DiskFiles, import_path, path_of, without_dots};
use crate::requests::on_project;
use crate::state::State;

/// The old and the new path of each moved file or folder.
struct Moves(Vec<[PathBuf; 2]>);

/// The canonical path, except that a final link is not followed: moving a link leaves its target
/// where it is.
fn place_of(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Path::new(&DiskFiles::key(folder)).join(name),
        _ => DiskFiles::key(path).into(),
    }
}

impl Moves {
    fn of(renames: &[FileRename]) -> Self {
        let place = |uri: &String| Some(place_of(&path_of(&uri.parse().ok()?)?));
        Self(
            renames
                .iter()
                .filter_map(|it| Some([place(&it.old_uri)?, place(&it.new_uri)?]))
                .collect(),
        )
    }

    /// `None` if neither this path nor a folder above it moves.
    fn new_place(&self, place: &Path) -> Option<PathBuf> {
        let moved = |[old, new]: &[PathBuf; 2]| Some(new.join(place.strip_prefix(old).ok()?));
        self.0.iter().find_map(moved).map(|path| without_dots(&path))
    }

    /// The new path for the import `written` in the file `importer`. `None` if it needs no change.
    fn new_import(&self, importer: &Path, written: &str) -> Option<String> {
        let (folder, moved_importer) = (importer.parent()?, self.new_place(importer));
        let path = import_path(folder, written);
        // The path as it is written is kept where it can be, with the links in it.
        let is_plain = DiskFiles::key(&without_dots(&path)) == DiskFiles::key(&path);
        let target = if is_plain { without_dots(&path) } else { place_of(&path) };
        let moved_target = self.new_place(&target).or_else(|| self.new_place(&place_of(&path)));
        if moved_target.is_none() && (moved_importer.is_none() || Path::new(written).is_absolute())
        {
            return None;
        }
        let (importer, target) =
            (moved_importer.unwrap_or(importer.into()), moved_target.unwrap_or(target));
        if without_dots(&import_path(importer.parent()?, written)) == target {
            return None;
        }
        let stays_relative = !Path::new(written).is_absolute()
            && target.components().next() == importer.components().next();
        let relative =
            if stays_relative { pathdiff::diff_paths(&target, importer.parent()?) } else { None };
        let separator = if written.contains('\\') && !written.contains('/') { "\\" } else { "/" };
        Some(relative.unwrap_or(target).to_str()?.replace(std::path::MAIN_SEPARATOR, separator))
    }
}

/// The edits of one file, and whether all its imports can be written.
fn edits_in(state: &State, key: &str, moves: &Moves) -> (Vec<TextEdit>, bool) {
    let Some(file) = state.workspace.file(key) else { return (Vec::new(), true) };
    let imports = file.items().iter().enumerate().filter_map(|(index, item)| {
        let ItemKind::Import(path) = item.kind() else { return None };
        Some((
            path.span.shifted(file.start_of(index)),
            moves.new_import(Path::new(key), &path.value)?,
        ))
    });
    let (writable, others): (Vec<_>, Vec<_>) =
        imports.partition(|(_, path)| !path.contains(['"', '\r', '\n']));
    let edits = writable
        .into_iter()
        .map(|(span, path)| TextEdit::new(state.range(key, span), format!("\"{path}\"")));
    (edits.collect(), others.is_empty())
}

pub(crate) async fn will_rename(
    backend: &Backend,
    params: RenameFilesParams,
) -> Result<Option<WorkspaceEdit>> {
    let moving = on_project(backend, None, move |state, mut is_complete| {
        let (moves, mut files) = (Moves::of(&params.files), Vec::new());
        let is_own = |key: &String| Path::new(key).is_absolute() && state.original(key).is_none();
        for key in state.workspace.keys().into_iter().filter(is_own) {
            let (edits, are_all_writable) = edits_in(state, &key, &moves);
            is_complete &= are_all_writable;
            files.extend((!edits.is_empty()).then_some((key, edits)));
        }
        ((!files.is_empty()).then(|| edit_of_files(state, files)), is_complete)
    });
    let (edit, is_complete) = moving.await?;
    if !is_complete {
        backend.warn(
            "some imports may keep the old path, as the workspace is too large to search or the \
             new path has a `\"`",
        );
    }
    Ok(edit)
}

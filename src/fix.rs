//! `cn check --fix`.

use std::path::Path;

use cn_core::Workspace;
use cn_lsp::DiskFiles;

use crate::rewrite::rewrite;
use crate::{inputs, output};

/// Mends a file's spelling, opens the mended text in `workspace`, and gives its key.
pub(crate) fn open_and_fix(workspace: &mut Workspace, path: &Path) -> Result<String, String> {
    let (key, (text, encoding)) = (inputs::key(path), inputs::read(path)?);
    let mut alone = Workspace::new(Box::new(DiskFiles));
    alone.open(&key, &text);
    alone.update();
    let edits = alone.fix_all(&key).map(|fix| fix.edits).unwrap_or_default();
    let items = edits.len();
    let mended =
        cn_syntax::replaced(&text, edits.into_iter().map(|edit| (edit.span, edit.text)).collect());
    if inputs::is_standard_input(path) {
        output::write(&encoding.encode(&mended));
    } else if items > 0 {
        rewrite(path, &encoding.encode(&mended))?;
        let noun = if items == 1 { "item" } else { "items" };
        output::note(&format!("{}: mended the spelling of {items} {noun}", path.display()));
    }
    workspace.open(&key, &mended);
    Ok(key)
}

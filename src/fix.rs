//! `cn check --fix`.

use std::path::Path;

use cn_core::Workspace;

use crate::rewrite::rewrite;
use crate::summary::count;
use crate::{inputs, output};

/// Mends a file's spelling, opens the mended text in `workspace`, and gives its key.
pub(crate) fn open_and_fix(workspace: &mut Workspace, path: &Path) -> Result<String, String> {
    let (key, (text, encoding)) = (inputs::key(path), inputs::read(path)?);
    let mut alone = inputs::workspace();
    alone.open(&key, &text);
    alone.update();
    let edits = alone.fix_all(&key).map(|fix| fix.edits).unwrap_or_default();
    let items = edits.len();
    let mended =
        cn_syntax::replaced(&text, edits.into_iter().map(|edit| (edit.span, edit.text)).collect());
    if inputs::is_stream(path) {
        output::write(&encoding.encode(&mended));
    } else if items > 0 {
        rewrite(path, &encoding.encode(&mended))?;
        output::note(&format!(
            "{}: mended the spelling of {}",
            path.display(),
            count(items, "item")
        ));
    }
    workspace.open(&key, &mended);
    Ok(key)
}

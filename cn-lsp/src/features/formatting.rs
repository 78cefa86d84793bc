use cn_syntax::Span;
use tower_lsp_server::ls_types::{TextEdit, Uri};

use crate::state::State;

pub(crate) fn edits(state: &State, uri: &Uri) -> Option<Vec<TextEdit>> {
    let (key, document) = state.document(uri).ok()?;
    let file = state.workspace.file(key)?;
    let (old, new) = (file.text(), cn_syntax::format(file));
    if old == new {
        return Some(Vec::new());
    }
    // Lines that stay are left out of the edit, so that the cursor and marks on them stay too.
    let before = common(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let (old_rest, new_rest) = (&old[before..], &new[before..]);
    let after = common(old_rest.split_inclusive('\n').rev(), new_rest.split_inclusive('\n').rev());
    let range = state.columns.range(&document.text, Span::new(before, old.len() - after));
    Some(vec![TextEdit::new(range, new[before..new.len() - after].to_owned())])
}

/// The bytes in the lines that both begin with.
fn common<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}

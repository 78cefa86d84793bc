use cn_syntax::Span;
use tower_lsp_server::ls_types::{Range, TextEdit};

use crate::state::Snapshot;

/// Past this many, one edit of the whole text is quicker for the editor.
const MOST_EDITS: usize = 5000;

/// Small edits leave the editor's cursors and marks where they are.
pub(crate) fn format(
    Snapshot { file, text, is_read_only, .. }: &Snapshot,
    range: Option<Range>,
) -> Vec<TextEdit> {
    if *is_read_only {
        return Vec::new();
    }
    let (old, new) = (file.text(), cn_syntax::format(file));
    let edits = match (changed_spaces(&old, &new), range.map(|range| text.span(range))) {
        (Some(edits), None) if edits.len() <= MOST_EDITS => edits,
        (_, None) => vec![(Span::new(0, old.len()), new.as_str())],
        (edits, Some(wanted)) => {
            edits.into_iter().flatten().filter(|edit| edit.0.touches(wanted)).collect()
        }
    };
    edits.into_iter().map(|(span, new)| TextEdit::new(text.range(span), new.to_owned())).collect()
}

/// `None` if the texts differ in more than spaces.
fn changed_spaces<'a>(old: &str, new: &'a str) -> Option<Vec<(Span, &'a str)>> {
    let (mut edits, mut old_rest, mut new_rest) = (Vec::new(), old, new);
    loop {
        let (old_space, old_word) = old_rest.split_at(old_rest.len() - old_rest.trim_start().len());
        let (new_space, new_word) = new_rest.split_at(new_rest.len() - new_rest.trim_start().len());
        if old_space != new_space {
            edits.push((
                Span::new(old.len() - old_rest.len(), old.len() - old_word.len()),
                new_space,
            ));
        }
        let Some(next) = old_word.chars().next() else {
            return new_word.is_empty().then_some(edits);
        };
        old_rest = &old_word[next.len_utf8()..];
        new_rest = new_word.strip_prefix(next)?;
    }
}

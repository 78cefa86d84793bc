//! A text that the editor has open.

use std::ops::Range;

use cn_core::Cancel;
use ropey::Rope;
use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, Uri};

use crate::position::Columns;
use crate::queries::Answered;

pub(crate) struct Document {
    /// As the editor spells it.
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) text: Rope,
    pub(crate) answers: Vec<Answered>,
    /// Raised when the queries that are running no longer belong to the text or its imports.
    pub(crate) run: Cancel,
}

impl Document {
    /// Applies a change, and gives the bytes that it replaced.
    pub(crate) fn apply(
        &mut self,
        change: &TextDocumentContentChangeEvent,
        columns: Columns,
    ) -> Range<usize> {
        let bytes = change.range.map_or(0..self.text.len_bytes(), |range| {
            let span = columns.span(&self.text, range);
            span.start as usize..span.end as usize
        });
        let start = self.text.byte_to_char(bytes.start);
        self.text.remove(start..self.text.byte_to_char(bytes.end));
        self.text.insert(start, &change.text);
        bytes
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.run.cancel();
    }
}

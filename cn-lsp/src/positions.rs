//! Between the protocol's positions and byte offsets.

use cn_syntax::{File, Span};
use ropey::Rope;
use tower_lsp_server::ls_types::{Position, Range};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Units {
    Utf8,
    #[default]
    Utf16,
}

impl Units {
    pub(crate) fn length(self, text: &str) -> u32 {
        (if self == Self::Utf8 { text.len() } else { text.encode_utf16().count() }) as u32
    }

    /// For a file that is not open, and so has no rope.
    pub(crate) fn range(self, file: &File, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, before) = file.line_at(offset);
            Position::new(line, self.length(before))
        });
        Range::new(start, end)
    }
}

/// The text of an open document. A clone is a snapshot, and costs nothing.
#[derive(Clone)]
pub(crate) struct Text {
    pub rope: Rope,
    pub units: Units,
}

impl Text {
    /// A position past the end of its line or of the text means that end.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_bytes();
        };
        let breaks = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|it| matches!(it, '\n' | '\r'))
            .count();
        let (line, column) = (line.slice(..line.len_chars() - breaks), position.character as usize);
        let character = match self.units {
            Units::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Units::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(character)
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        Span::new(start.min(end), start.max(end))
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let (rope, offset) = (&self.rope, (offset as usize).min(self.rope.len_bytes()));
        let line = rope.byte_to_line(offset);
        let start = rope.line_to_byte(line);
        let units_before = |offset| rope.char_to_utf16_cu(rope.byte_to_char(offset));
        let counts_bytes = self.units == Units::Utf8 || rope.len_bytes() == rope.len_chars();
        let column =
            if counts_bytes { offset - start } else { units_before(offset) - units_before(start) };
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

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
    /// A position past the end of its line or of the text means that end.
    pub(crate) fn offset(self, rope: &Rope, position: Position) -> usize {
        let Some(line) = rope.get_line(position.line as usize) else { return rope.len_bytes() };
        let breaks = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|it| matches!(it, '\n' | '\r'))
            .count();
        let (line, column) = (line.slice(..line.len_chars() - breaks), position.character as usize);
        let character = match self {
            Self::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Self::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        rope.line_to_byte(position.line as usize) + line.char_to_byte(character)
    }

    pub(crate) fn span(self, rope: &Rope, range: Range) -> Span {
        let [start, end] = [range.start, range.end].map(|position| self.offset(rope, position));
        Span::new(start.min(end), start.max(end))
    }

    pub(crate) fn range(self, file: &File, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, before) = file.line_at(offset);
            let character =
                if self == Self::Utf8 { before.len() } else { before.encode_utf16().count() };
            Position::new(line, character as u32)
        });
        Range::new(start, end)
    }
}

//! Byte offsets to the protocol's positions, and back.

use cn_syntax::Span;
use ropey::Rope;
use tower_lsp_server::ls_types::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub(crate) enum Columns {
    Utf8,
    #[default]
    Utf16,
}

impl Columns {
    /// A position past the end of its line or of the text means that end.
    pub(crate) fn offset(self, text: &Rope, position: Position) -> usize {
        let (row, column) = (position.line as usize, position.character as usize);
        let Some(line) = text.get_line(row) else { return text.len_bytes() };
        let ending = line.chars_at(line.len_chars()).reversed();
        let ending = ending.take_while(|it| matches!(it, '\n' | '\r')).count();
        let line = line.slice(..line.len_chars() - ending);
        let character = match self {
            Self::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Self::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        text.line_to_byte(row) + line.char_to_byte(character)
    }

    pub(crate) fn span(self, text: &Rope, range: Range) -> Span {
        let (start, end) = (self.offset(text, range.start), self.offset(text, range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(crate) fn range(self, text: &Rope, span: Span) -> Range {
        Range::new(self.position(text, span.start), self.position(text, span.end))
    }

    fn position(self, text: &Rope, offset: u32) -> Position {
        let character = text.byte_to_char((offset as usize).min(text.len_bytes()));
        let row = text.char_to_line(character);
        let before = text.slice(text.line_to_char(row)..character);
        let column = match self {
            Self::Utf8 => before.len_bytes(),
            Self::Utf16 => before.len_utf16_cu(),
        };
        Position::new(row as u32, column as u32)
    }
}

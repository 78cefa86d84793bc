//! Cuts a text into blocks, each of which is parsed on its own. A block starts at each line with
//! code in the first column, other than `)`. It holds one item, or several if the later ones are
//! indented.

/// The lines of `text`, each with its line break: LF, CRLF or CR.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (line, rest) = text.split_at(line_end(text, 0));
        text = rest;
        Some(line)
    })
}

/// The offset just past the first line break at or after `from`.
pub(crate) fn line_end(text: &str, from: usize) -> usize {
    let bytes = &text.as_bytes()[from..];
    match bytes.iter().position(|&byte| byte == b'\n' || byte == b'\r') {
        Some(at) if bytes[at..].starts_with(b"\r\n") => from + at + 2,
        Some(at) => from + at + 1,
        None => text.len(),
    }
}

pub(crate) fn count_line_breaks(text: &str) -> u32 {
    lines(text).filter(|line| line.ends_with(['\n', '\r'])).count() as u32
}

pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// A line that is neither blank nor only a comment.
pub(crate) struct CodeLine<'a> {
    pub start: usize,
    pub end: usize,
    /// In characters.
    pub indentation: usize,
    pub code: &'a str,
}

impl CodeLine<'_> {
    fn starts_block(&self) -> bool {
        self.indentation == 0 && !self.code.starts_with(')')
    }
}

pub(crate) fn code_lines(text: &str) -> impl Iterator<Item = CodeLine<'_>> {
    let mut end = 0;
    lines(text).filter_map(move |line| {
        let start = end;
        end += line.len();
        let code = line.trim_start_matches(is_space);
        let indentation = line[..line.len() - code.len()].chars().count();
        (!code.is_empty() && !code.starts_with("//")).then_some(CodeLine {
            start,
            end,
            indentation,
            code,
        })
    })
}

/// Whether an item with this text is the first of its block.
pub(crate) fn starts_block(item: &str) -> bool {
    code_lines(item).next().is_none_or(|line| line.starts_block())
}

/// Cuts `text` into blocks. Comments and blank lines go with the block below them.
pub(crate) fn blocks(text: &str) -> Vec<&str> {
    let mut blocks = Vec::new();
    let (mut start, mut end) = (0, 0);
    for line in code_lines(text) {
        if line.starts_block() && start < end {
            blocks.push(&text[start..end]);
            start = end;
        }
        end = line.end;
    }
    blocks.extend([&text[start..end], &text[end..]].into_iter().filter(|block| !block.is_empty()));
    blocks
}

/// The end of the broken item at the start of `text`, whose error is at the offset `error`. It ends
/// before the first line after the error that could start an item and is indented no further than
/// the broken item.
pub(crate) fn broken_item_end(text: &str, error: usize) -> usize {
    let mut lines = code_lines(text);
    let Some(first) = lines.next() else { return text.len() };
    let mut end = first.end;
    for line in lines {
        let opens_item = line.code.starts_with(|c: char| c.is_alphabetic() || "(#<⟨_".contains(c));
        if line.start > error && line.indentation <= first.indentation && opens_item {
            break;
        }
        end = line.end;
    }
    end
}

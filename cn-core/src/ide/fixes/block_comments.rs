//! A `/* … */` over several lines, each of which the parser has taken for an item.

use cn_syntax::{Span, lines};

/// The replacement that turns the comment at `start` into `//` lines, if it is closed.
pub(super) fn block_comment(text: &str, start: usize, line_break: &str) -> Option<(Span, String)> {
    let (inside, after) = text[start + "/*".len()..].split_once("*/")?;
    let lines = lines(inside).map(|line| line.trim().trim_start_matches('*').trim_start());
    let lines: Vec<String> = lines.map(|it| format!("// {it}").trim_end().to_owned()).collect();
    let first = lines.iter().position(|line| line != "//").unwrap_or(0);
    let last = lines.iter().rposition(|line| line != "//").map_or(first, |last| last + 1);
    let mut comment = lines[first..last].join(line_break);

    let code = after.trim_start_matches([' ', '\t']);
    if !code.is_empty() && !code.starts_with(['\r', '\n']) {
        comment += line_break;
    }
    Some((Span::new(start, text.len() - code.len()), comment))
}

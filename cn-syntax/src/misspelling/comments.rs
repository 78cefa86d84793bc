//! The comments of other languages.

use super::words::name_length;
use super::{Candidate, Certainty};
use crate::keyword::is_reserved_word;
use crate::{Keyword, Span, Token, layout};

const TITLE: &str = "Write the comment with `//`";

/// The comment that starts at `start`, and where it ends. `before` are the item's words so far.
pub(super) fn at(
    text: &str,
    start: usize,
    before: &[Token],
    follows_another: bool,
) -> Option<(Candidate, usize)> {
    let rest = &text[start..];
    let line = || rest[..layout::line_end(rest, 0)].trim_end_matches(['\r', '\n']);
    let sign = rest.chars().next().filter(|it| "-%*#/".contains(*it))?;
    // A run of `#` is looked at only once, at its start.
    if sign == '#' && text[..start].ends_with(sign) {
        return None;
    }
    // `*.1` is an atom.
    if rest.starts_with("/*") && !rest.starts_with("/*.") {
        return Some(block(start, line()));
    }
    if rest.starts_with("*/") && !rest.starts_with("*//") && !rest.starts_with("*/.") {
        return Some((candidate(start, "*/", Certainty::Never), start + 2));
    }
    let after = rest.trim_start_matches(sign);
    let marker = &rest[..rest.len() - after.len()];
    let starts_line = || text[..start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    let is_comment = match sign {
        '-' => marker.len() >= 2 && (marker.len() > 2 || !after.starts_with('>')),
        '*' => marker.len() >= 3,
        '#' => after.starts_with([' ', '\t', '\r', '\n']) && !opens_query(after),
        '%' if after.starts_with('.') => false,
        '%' => marker.len() >= 2 || before.is_empty() || is_prose(after),
        _ => false,
    };
    if !is_comment {
        return None;
    }
    let (end, words) = (start + line().len(), line()[marker.len()..].trim());
    let first_word = &words[..name_length(words)];
    let is_long_word = words.chars().count() > 2 && words.chars().all(char::is_alphabetic);
    // Looking back at the item's words for each of many comments would take quadratic time.
    let repeats_a_name =
        || follows_another || before.iter().any(|it| &text[it.span.range()] == first_word);
    // After code, the marker may be an operator typed twice, and the rest its operand.
    let certainty = if sign == '#' || words.is_empty() {
        Certainty::Always
    } else if before.is_empty() {
        if is_long_word {
            Certainty::Always
        } else {
            Certainty::UnlessOperand(Span::new(start + marker.len(), end))
        }
    } else if (is_prose(words) && starts_line())
        || ((is_prose(words) || is_long_word) && !repeats_a_name())
    {
        Certainty::IfTheItemParses
    } else {
        Certainty::Never
    };
    let found = candidate(start, marker, certainty);
    let replacement = (found.span, "//".to_owned());
    Some((found.reading(TITLE, vec![replacement]), end))
}

fn candidate(start: usize, marker: &str, certainty: Certainty) -> Candidate {
    let shown = &marker[..marker.len().min(3)];
    let message = format!("`{shown}` does not mark a comment; write `//`");
    Candidate::new(Span::new(start, start + marker.len()), message, certainty)
        .help("a comment runs from `//` to the end of its line")
}

/// A `/* */` comment. One that spans lines gets no fix, since its later lines are other items.
fn block(start: usize, line: &str) -> (Candidate, usize) {
    let (found, line_end) = (candidate(start, "/*", Certainty::Always), start + line.len());
    let Some((inside, code)) = line[2..].split_once("*/") else { return (found, line_end) };
    let comment = format!("// {}", inside.trim_matches([' ', '*']));
    let replacements = if code.trim().is_empty() {
        vec![(Span::new(start, line_end), comment)]
    } else {
        let taken_out = Span::new(start, line_end - code.trim_start().len());
        vec![(taken_out, String::new()), (Span::new(line_end, line_end), format!(" {comment}"))]
    };
    // Code after the comment is looked at only once this fix has been made.
    (found.reading(TITLE, replacements), line_end)
}

/// Whether the text after a `#` starts with a query's word. `# eval x` is a mistyped query, not a
/// comment.
fn opens_query(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let word = &text[..name_length(text)];
    Keyword::ALL.iter().any(|keyword| keyword.as_str().strip_prefix('#') == Some(word))
}

/// Whether the text starts with two words that could not follow each other in a term.
fn is_prose(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let (first, rest) = text.split_at(name_length(text));
    let rest = rest.trim_start_matches([' ', '\t', ':']);
    let second = &rest[..name_length(rest)];
    first.starts_with(char::is_alphabetic)
        && second.starts_with(char::is_alphabetic)
        && (second.starts_with(char::is_lowercase) || first.contains(char::is_lowercase))
        && !is_reserved_word(second)
}

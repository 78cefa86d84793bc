//! Cuts any text into words. The parser's tokens depend on what it expects, so they are of no use
//! past an error.

use unicode_normalization::char::is_combining_mark;

use super::{Candidate, comments, lookalike};
use crate::contextual::settle_kinds;
use crate::keyword::is_reserved_word;
use crate::{Span, Token, TokenKind, layout};

pub(super) const MINUS: [char; 2] = ['-', '−'];
const RAISED: [char; 3] = ['⁰', '¹', '⁻'];

/// The words without comments, and the look-alikes and foreign comments among them. A look-alike
/// has the kind of what it stands for.
pub(super) fn read(text: &str) -> (Vec<Token>, Vec<Candidate>) {
    let (mut words, mut found) = (Vec::<Token>::new(), Vec::new());
    let (mut offset, mut open_brackets) = (0, 0usize);
    let mut has_foreign_comment = false;
    while let Some(skipped) = text[offset..].find(|it| !layout::is_space(it)) {
        let start = offset + skipped;
        let rest = &text[start..];
        if rest.starts_with("//") {
            offset = layout::line_end(text, start);
            continue;
        }
        if let Some((comment, end)) = comments::at(text, start, &words, has_foreign_comment) {
            found.push(comment);
            (offset, has_foreign_comment) = (end, true);
            continue;
        }
        let (kind, length) = if let Some((length, quotes)) = lookalike::string_at(text, start) {
            found.extend(quotes);
            (TokenKind::String, length)
        } else if let Some(alike) = lookalike::at(text, start) {
            found.push(alike.candidate(text));
            let kind = alike.replacement.map_or(TokenKind::Unknown, |it| word(it, None, false).0);
            (kind, alike.span.range().len())
        } else {
            let previous = words.last().map(|it| it.kind);
            word(rest, previous, open_brackets > 0)
        };
        match kind {
            TokenKind::OpenBracket => open_brackets += 1,
            TokenKind::CloseBracket => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        offset = start + length;
        words.push(Token { kind, span: Span::new(start, offset) });
    }
    settle_kinds(text, &mut words);
    (words, found)
}

fn length_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|it| !belongs(it)).unwrap_or(text.len())
}

pub(super) fn name_length(text: &str) -> usize {
    length_of(text, |it| {
        it.is_alphabetic()
            || is_combining_mark(it)
            || matches!(it, '0'..='9' | '₀'..='₉' | '_' | '\'' | '′')
    })
}

/// The length of the `.2+` of an atom, or 0.
fn index_length(text: &str) -> usize {
    let digits = text.strip_prefix('.').map_or(0, |it| length_of(it, |it| it.is_ascii_digit()));
    if digits == 0 {
        return 0;
    }
    let sign = text[1 + digits..].chars().next().filter(|it| "+-−".contains(*it));
    1 + digits + sign.map_or(0, char::len_utf8)
}

/// The kind and the length of the word that starts `text`.
fn word(text: &str, previous: Option<TokenKind>, is_in_bracket: bool) -> (TokenKind, usize) {
    let first = text.chars().next().unwrap_or_default();
    let after_first = &text[first.len_utf8()..];
    match first {
        '0'..='9' => (TokenKind::Integer, length_of(text, |it| it.is_ascii_digit())),
        '#' => (TokenKind::QueryWord, 1 + name_length(after_first)),
        '^' => (TokenKind::Exponent, 1 + exponent_length(after_first, previous, is_in_bracket)),
        _ if RAISED.contains(&first) => {
            (TokenKind::Exponent, length_of(text, |it| RAISED.contains(&it)))
        }
        _ if first.is_alphabetic() || first == '_' => name(text),
        _ => {
            // In `<X Y->` the minus is an inverse, and the `>` closes the bracket.
            let is_pair = |pair: &&str| text.starts_with(pair) && !(is_in_bracket && *pair == "->");
            let pair = ["->", "=>", "==", "!=", "~>", "<="].into_iter().find(is_pair);
            let length = pair.map_or(first.len_utf8(), str::len);
            match (TokenKind::of_symbol(&text[..length]), index_length(&text[length..])) {
                (TokenKind::Operator, index @ 1..) => (TokenKind::Atom, length + index),
                (kind, _) => (kind, length),
            }
        }
    }
}

fn exponent_length(text: &str, previous: Option<TokenKind>, is_in_bracket: bool) -> usize {
    let is_letter = |it| matches!(it, '0' | '1' | '-' | '−');
    if let Some(inside) = text.strip_prefix('{') {
        let letters = length_of(inside, is_letter);
        return if inside[letters..].starts_with('}') { letters + 2 } else { 0 };
    }
    // A number's exponent has no inverse, so `y^0-z` is a subtraction.
    let may_be_number = matches!(
        previous,
        Some(TokenKind::Name | TokenKind::CloseSquare | TokenKind::CloseParenthesis)
    );
    let is_copy = may_be_number && !is_in_bracket && !text.starts_with(MINUS);
    length_of(text, |it| is_letter(it) && !(is_copy && MINUS.contains(&it)))
}

fn name(text: &str) -> (TokenKind, usize) {
    let length = name_length(text);
    let initial = text[..length].chars().find(|it| it.is_alphabetic());
    match (&text[..length], index_length(&text[length..])) {
        ("I", _) => (TokenKind::Neutral, length),
        (word, _) if is_reserved_word(word) => (TokenKind::of_symbol(word), length),
        _ if initial.is_some_and(char::is_uppercase) => (TokenKind::ConditionVariable, length),
        (_, 0) => (TokenKind::Name, length),
        (_, index) => (TokenKind::Atom, length + index),
    }
}

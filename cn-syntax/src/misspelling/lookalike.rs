//! Text pasted from a PDF or from LaTeX that only looks like CN.

use super::{Candidate, Certainty};
use crate::Span;

const CURLY_QUOTES: &str = "“”„‟″«»";

const CHARACTERS: [(&str, &str); 13] = [
    ("‐‑‒–—―﹣－", "-"),
    (CURLY_QUOTES, "\""),
    ("‘’`´", "'"),
    ("\u{2329}\u{3008}‹❬＜", "<"),
    ("\u{232a}\u{3009}›❭＞", ">"),
    ("⟶↦➔➝", "->"),
    ("⟹", "=>"),
    ("≅≈≡", "=="),
    ("⪯⊆⩽≦", "<="),
    ("↝⤳", "~>"),
    ("∗·⋅✕", "*"),
    ("ˆ∧", "^"),
    ("∣│", "|"),
];

const LATEX: [(&str, &str); 24] = [
    ("suc", "suc"),
    ("ann", "ann"),
    ("an", "ann"),
    ("0", "0"),
    ("to", "->"),
    ("re", "->"),
    ("fun", "->"),
    ("rightarrow", "->"),
    ("co", "=>"),
    ("Rightarrow", "=>"),
    ("langle", "<"),
    ("rangle", ">"),
    ("inv", "^-"),
    ("io", "nat"),
    ("iota", "nat"),
    ("pro", "*"),
    ("times", "*"),
    ("sme", "=="),
    ("simeq", "=="),
    ("neq", "!="),
    ("din", "!"),
    ("prec", "<="),
    ("le", "<="),
    ("leq", "<="),
];

pub(super) struct Lookalike {
    pub span: Span,
    pub replacement: Option<&'static str>,
}

pub(super) fn at(text: &str, offset: usize) -> Option<Lookalike> {
    let rest = &text[offset..];
    let first = rest.chars().next()?;
    let (length, replacement) = if first == '\\' {
        let end =
            rest[1..].find(|c: char| !c.is_ascii_alphanumeric()).map_or(rest.len(), |n| n + 1);
        let known = LATEX.iter().find(|(command, _)| *command == &rest[1..end]);
        (end, known.map(|(_, right)| *right))
    } else if rest.starts_with("-->") {
        (3, Some("->"))
    } else {
        let (_, right) = CHARACTERS.iter().find(|(alike, _)| alike.contains(first))?;
        // A dash before `>` is half of an arrow.
        let is_arrow = *right == "-" && rest[first.len_utf8()..].starts_with('>');
        (first.len_utf8() + usize::from(is_arrow), Some(if is_arrow { "->" } else { *right }))
    };
    Some(Lookalike { span: Span::new(offset, offset + length), replacement })
}

/// The length of the string that starts at `offset`, and a candidate for each curly quote of it.
pub(super) fn string_at(text: &str, offset: usize) -> Option<(usize, Vec<Candidate>)> {
    let is_quote = |it: char| it == '"' || CURLY_QUOTES.contains(it);
    let opening = text[offset..].chars().next().filter(|it| is_quote(*it))?;
    let start = offset + opening.len_utf8();
    let ends_string =
        |it: char| matches!(it, '"' | '\r' | '\n') || (opening != '"' && is_quote(it));
    let stop = text[start..].find(ends_string).map_or(text.len(), |length| start + length);
    let closing = text[stop..].chars().next().filter(|it| is_quote(*it));
    let quotes = [Some(offset), closing.and(Some(stop))].into_iter().flatten();
    let curly = quotes.filter_map(|offset| at(text, offset)).map(|it| it.candidate(text));
    Some((stop + closing.map_or(0, char::len_utf8) - offset, curly.collect()))
}

impl Lookalike {
    pub(super) fn candidate(&self, text: &str) -> Candidate {
        let written = &text[self.span.range()];
        let what = match written.chars().next().unwrap_or_default() {
            '\\' => format!("`{}` is LaTeX", &written[..written.len().min(40)]),
            '-' => format!("`{written}` is not a CN symbol"),
            first => format!("`{written}` (U+{:04X}) is not a CN symbol", first as u32),
        };
        let Some(right) = self.replacement else {
            let message = format!(
                "{what}, or an unfinished abbreviation; CN is plain text, as in `(X suc)x`"
            );
            return Candidate::new(self.span, message, Certainty::Never);
        };
        // `X\0` is `X 0`, and not the one name `X0`.
        let would_join = right.starts_with(char::is_alphanumeric)
            && text[..self.span.start as usize]
                .ends_with(|it: char| it.is_alphanumeric() || "_'′".contains(it));
        let spaced = format!("{}{right}", if would_join { " " } else { "" });
        Candidate::new(self.span, format!("{what}; write `{right}`"), Certainty::Always)
            .spelled(right, self.span, &spaced)
    }
}

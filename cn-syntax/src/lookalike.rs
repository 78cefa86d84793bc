//! Text pasted from a PDF or from LaTeX that only looks like CN.

use crate::{Span, SyntaxError};

const CHARACTERS: [(&str, &str); 13] = [
    ("‐‑‒–—―﹣－", "-"),
    ("“”„‟″«»", "\""),
    ("‘’`´", "'"),
    ("\u{2329}\u{3008}‹❬＜", "<"),
    ("\u{232a}\u{3009}›❭＞", ">"),
    ("⟶↦➔➝", "->"),
    ("⟹", "=>"),
    ("≅≈≡", "=="),
    ("≤⪯⊆", "<="),
    ("↝⤳", "~>"),
    ("∗·⋅✕", "*"),
    ("ˆ∧", "^"),
    ("∣│", "|"),
];

const LATEX: [(&str, &str); 22] = [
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
];

/// The error for a look-alike at `offset`, if there is one.
pub(crate) fn at(text: &str, offset: usize) -> Option<SyntaxError> {
    let rest = &text[offset..];
    let first = rest.chars().next()?;
    let (length, what, replacement) = if first == '\\' {
        let end =
            rest[1..].find(|c: char| !c.is_ascii_alphanumeric()).map_or(rest.len(), |n| n + 1);
        let known = LATEX.iter().find(|(command, _)| *command == &rest[1..end]);
        (end, format!("`{}` is LaTeX", &rest[..end.min(40)]), known.map(|(_, right)| *right))
    } else {
        let (_, right) = CHARACTERS.iter().find(|(alike, _)| alike.contains(first))?;
        // A dash before `>` is half of an arrow.
        let is_arrow = *right == "-" && rest[first.len_utf8()..].starts_with('>');
        let length = first.len_utf8() + usize::from(is_arrow);
        let what = format!("`{}` (U+{:04X}) is not a CN symbol", &rest[..length], first as u32);
        (length, what, Some(if is_arrow { "->" } else { *right }))
    };
    let message = match replacement {
        Some(right) => format!("{what}; write `{right}`"),
        None => format!("{what}; CN is plain text, as in `(X suc)x` and `<X Y> 0`"),
    };
    Some(SyntaxError {
        replacement,
        ..SyntaxError::new(Span::new(offset, offset + length), message)
    })
}

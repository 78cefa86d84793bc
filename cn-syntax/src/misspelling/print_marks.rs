//! What the paper prints around a rule: its number, and the square brackets that mark a rule which
//! destroys confluence.

use super::{Candidate, Certainty};
use crate::{Span, Token, TokenKind as T};

/// Takes these marks out of `words`, and adds a candidate for each to `found`.
pub(super) fn strip(text: &str, words: &mut Vec<Token>, found: &mut Vec<Candidate>) {
    let is_rule = words.iter().any(|word| word.kind == T::Arrow)
        && !matches!(words[0].kind, T::QueryWord | T::Keyword);
    // A rule's number is `(7)` or `(2.7)`.
    for length in [3, 5] {
        let Some(last) = words.len().checked_sub(length) else { break };
        let may_start_with_number =
            is_rule && words.get(length).is_some_and(|it| it.kind != T::Operator);
        if let Some(span) = number(text, &words[last..])
            && (last == 0 || (is_rule && follows_a_term(text, &words[..last], span)))
        {
            found.push(as_comment(text, span, vec![(Span::empty(span.start), "// ".to_owned())]));
            words.truncate(last);
        } else if may_start_with_number && let Some(span) = number(text, &words[..length]) {
            let line_break = ["\r\n", "\r"].into_iter().find(|it| text.contains(it));
            let replacements = vec![
                (Span::empty(span.start), "// ".to_owned()),
                (
                    Span { start: span.end, end: words[length].span.start },
                    line_break.unwrap_or("\n").to_owned(),
                ),
            ];
            found.push(as_comment(text, span, replacements));
            words.drain(..length);
        }
    }
    if let [first, second, .., last] = words[..]
        && is_rule
        && (first.kind, last.kind) == (T::OpenSquare, T::CloseSquare)
    {
        let message = "a rule is written without the brackets `[ ]` around it".to_owned();
        let opening = Span { end: second.span.start, ..first.span };
        found.push(
            Candidate::new(first.span, message, Certainty::IfTheItemParses)
                .help(
                    "the paper brackets a rule that destroys confluence; \
                     to leave it out, put `//` before it",
                )
                .reading(
                    "Keep the rule, without its brackets",
                    vec![(opening, String::new()), (last.span, String::new())],
                ),
        );
        words.pop();
        words.remove(0);
    }
}

fn number(text: &str, words: &[Token]) -> Option<Span> {
    let (first, last) = (words.first()?, words.last()?);
    let span = first.span.to(last.span);
    let inside = text[span.range()].strip_prefix('(')?.strip_suffix(')')?;
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    inside.split('.').all(is_digits).then_some(span)
}

/// Whether a whole term ends before the rule's number. In `g (1)` and `(X suc) (1)` none does, and
/// the parentheses hold a numeral.
fn follows_a_term(text: &str, before: &[Token], number: Span) -> bool {
    let [earlier @ .., last] = before else { return false };
    let written = |word: &Token| &text[word.span.range()];
    let is_variable =
        |pair: &[Token]| written(&pair[0]) == written(last) && pair[1].kind != T::OpenParenthesis;
    last.span.end < number.start
        && match last.kind {
            T::Name => earlier.windows(2).any(is_variable),
            T::CloseParenthesis => {
                !earlier.last().is_some_and(|it| matches!(it.kind, T::Suc | T::Ann))
            }
            T::Integer | T::ConditionVariable | T::CloseSquare | T::Exponent => true,
            _ => false,
        }
}

fn as_comment(text: &str, span: Span, replacements: Vec<(Span, String)>) -> Candidate {
    let written = crate::expected::excerpt(&text[span.range()]);
    let message = format!("`{written}` looks like a rule's number; write `// {written}`");
    Candidate::new(span, message, Certainty::IfTheItemParses)
        .reading("Put the rule's number in a comment", replacements)
}

//! The kinds of tokens that depend on their place, in a text that does not parse.
//!
//! In `where(x) where x = y` the first `where` is a name and the second a keyword. The parser knows
//! that from its state, but past an error it has none to go by.

use crate::{Keyword, Token, TokenKind as T};

/// Decides by the token before each `where`, `if` and operator what it is.
pub(crate) fn settle_kinds(text: &str, tokens: &mut [Token]) {
    let (mut previous, mut follows_operand, mut is_in_bars) = (None, false, false);
    let mut is_claim = None;
    for token in tokens.iter_mut().filter(|token| !token.kind.is_comment()) {
        let written = text.get(token.span.range()).unwrap_or_default();
        let keyword = Keyword::named(written);
        let is_claim = *is_claim.get_or_insert(keyword.is_some_and(Keyword::is_claim));
        if let Some(keyword) = keyword.filter(|it| it.is_contextual()) {
            let is_keyword = if keyword.claims_termination() {
                // The scanner has looked ahead, and needs no state for that.
                previous == Some(T::QueryWord) && token.kind == T::Keyword
            } else {
                follows_operand && (is_claim || keyword != Keyword::If)
            };
            token.kind = if is_keyword { T::Keyword } else { T::Name };
        } else if token.kind == T::Operator && previous == Some(T::Bar) && !is_in_bars {
            token.kind = T::Arithmetic;
        }
        is_in_bars ^= token.kind == T::Bar;
        follows_operand = match token.kind {
            T::Exponent => follows_operand,
            T::CloseParenthesis => !matches!(previous, Some(T::Suc | T::Ann)),
            T::Bar => !is_in_bars,
            T::Name | T::Zero | T::Integer | T::CloseSquare => true,
            T::ConditionVariable | T::Atom | T::Neutral | T::CloseBracket => true,
            _ => false,
        };
        previous = Some(token.kind);
    }
}

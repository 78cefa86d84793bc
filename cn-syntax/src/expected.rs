//! Words the message of a syntax error: what the parser expected, and what it found.

use crate::keyword::is_reserved_word;
use crate::misspelling::{self, NUMERALS_HELP};
use crate::tree_sitter_driver::Expected;
use crate::{Keyword, Span, SyntaxError, Token, TokenKind};

pub(crate) const WHERE_HELP: &str = "a `where` goes on with the item above only if its line is \
                                     indented, and opens with `where a =` or `where (a, b) =`";
pub(crate) const BINDING_HELP: &str =
    "a further binding of a `where` follows a comma, and its line is indented";

/// Describes the error of a broken item, whose first unacceptable token starts at `found`.
pub(crate) fn describe(
    text: &str,
    tokens: &[Token],
    found: usize,
    expected: &Expected,
) -> SyntaxError {
    if let Some(error) = misspelling::error_before(text, found) {
        return error;
    }
    let code = || tokens.iter().copied().filter(|token| !token.kind.is_comment());
    let before: Vec<Token> = code().take_while(|token| token.span.end as usize <= found).collect();
    let context = Context::after(text, &before);
    let wanted = context.wanted(expected);
    let unclosed = context.open.last().map(|open| open.token.span);

    let Some(character) = text.get(found..).and_then(|rest| rest.chars().next()) else {
        let span = before.last().map_or(Span::empty(0), |token| token.span);
        let message = format!("expected {wanted} after `{}`", excerpt(&text[span.range()]));
        let help = "finish the item; to go on in the next line, indent that line".to_owned();
        return SyntaxError {
            unclosed,
            help: Some(help),
            is_unfinished: true,
            ..SyntaxError::new(span, message)
        };
    };
    let span = found_span(text, found, character, code());
    let written = &text[span.range()];
    let shown = if character.is_control() || character.escape_debug().len() > 2 {
        format!("the character U+{:04X}", character as u32)
    } else {
        format!("`{}`", excerpt(written))
    };
    let rest = text[span.end as usize..].trim_start();
    let borrowed = context.help_with_local_definition(written, rest, expected);
    let help = borrowed.map(str::to_owned).or_else(|| context.help(written, expected));
    let message = format!("expected {wanted}, found {shown}");
    SyntaxError { unclosed, help, ..SyntaxError::new(span, message) }
}

fn found_span(
    text: &str,
    found: usize,
    first: char,
    mut tokens: impl Iterator<Item = Token>,
) -> Span {
    let after = found + first.len_utf8();
    if first == '#' {
        let word = text[after..].find(|c: char| !c.is_alphanumeric());
        return Span::new(found, word.map_or(text.len(), |length| after + length));
    }
    // Whether recovery reads these as one token depends on the parser's state.
    if "<>!".contains(first) && text[after..].starts_with('=') {
        return Span::new(found, after + 1);
    }
    tokens
        .find(|token| token.span.start as usize == found && token.kind != TokenKind::Unknown)
        .map_or(Span::new(found, after), |token| token.span)
}

pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// For a relation that plain values do not have.
fn help_with_relation(found: &str) -> Option<&'static str> {
    Some(match found {
        "<" => "plain values are compared by `==` or `<=`; write `a + 1 <= b` for `a < b`",
        ">" => "plain values are compared by `==` or `<=`; write `b + 1 <= a` for `a > b`",
        ">=" | "≥" => "plain values are compared by `==` or `<=`; write `b <= a` for `a >= b`",
        "!=" | "≠" => "plain values are compared by `==` or `<=`; write `1 <= a` for `a != 0`",
        _ => return None,
    })
}

struct Open {
    token: Token,
    commas: usize,
    is_call: bool,
    has_where: bool,
}

/// What the tokens before the error say about its place.
struct Context<'a> {
    first: &'a str,
    last: Option<TokenKind>,
    second_last: Option<TokenKind>,
    open: Vec<Open>,
    past_arrow: bool,
    past_relation: bool,
    in_bars: bool,
    /// Whether a comparison of plain values has begun.
    in_values: bool,
    has_if: bool,
    /// Whether the item is a claim that only takes functions.
    is_on_functions: bool,
    /// Whether there is a `where` outside all parentheses.
    has_where: bool,
}

impl<'a> Context<'a> {
    fn after(text: &'a str, tokens: &[Token]) -> Self {
        let mut context = Self {
            first: tokens.first().map_or("", |token| &text[token.span.range()]),
            last: None,
            second_last: None,
            open: Vec::new(),
            past_arrow: false,
            past_relation: false,
            in_bars: false,
            in_values: false,
            has_if: false,
            is_on_functions: false,
            has_where: false,
        };
        for &token in tokens {
            let is = |keyword: Keyword| {
                token.kind == TokenKind::Keyword && &text[token.span.range()] == keyword.as_str()
            };
            let is_if = is(Keyword::If);
            *context.open.last_mut().map_or(&mut context.has_where, |it| &mut it.has_where) |=
                is(Keyword::Where);
            context.past_relation |= is(Keyword::Terminates) || is(Keyword::Total);
            context.has_if |= is_if;
            context.is_on_functions |=
                [Keyword::Algo, Keyword::Direct, Keyword::Confluent].into_iter().any(is);
            context.in_values |= is_if || token.kind == TokenKind::Bar;
            context.past_relation &=
                !(is_if || (token.kind == TokenKind::Comma && context.open.is_empty()));
            match token.kind {
                kind if kind.opens() => {
                    let is_call = context.last == Some(TokenKind::Name);
                    context.open.push(Open { token, commas: 0, is_call, has_where: false });
                }
                kind if kind.closes() => drop(context.open.pop()),
                kind if kind.is_relation() => context.past_relation = true,
                TokenKind::Comma => context.open.iter_mut().last().map_or((), |it| it.commas += 1),
                TokenKind::Arrow => context.past_arrow = true,
                TokenKind::Bar => context.in_bars = !context.in_bars,
                _ => {}
            }
            context.second_last = context.last.replace(token.kind);
        }
        context
    }

    fn first_keyword(&self) -> Option<Keyword> {
        Keyword::named(self.first)
    }

    /// Whether the place is among the bindings of a `where`, and in no parentheses of theirs.
    fn is_in_bindings(&self) -> bool {
        self.open.last().map_or(self.has_where, |open| open.has_where)
    }

    fn wanted(&self, expected: &Expected) -> String {
        let has = |kind| expected.tokens.contains(&kind);
        let whole = match self.last {
            None => Some("a rule, a query such as `#eval`, `fun`, `let`, `import` or `limit`"),
            Some(TokenKind::OpenSquare) => Some("a count, or a shape such as `sas`"),
            _ if has(TokenKind::String) => Some("a path in double quotes, or a library's name"),
            _ if has(TokenKind::Nat) => Some("a type such as `nat`"),
            _ if has(TokenKind::Name) => Some(self.wanted_name(expected)),
            _ if has(TokenKind::ConditionVariable) && !has(TokenKind::Exponent) => {
                Some("a condition")
            }
            _ if has(TokenKind::Integer) && has(TokenKind::Bar) => {
                Some("a whole number, or a plain value such as `|x|`")
            }
            _ if has(TokenKind::Integer) => Some("a whole number"),
            _ if expected.algo => Some("`algo`"),
            // The parser has one state for a bound name, whether it is in a tuple or not.
            _ if has(TokenKind::Defines) => Some(match self.open.last() {
                Some(Open { has_where: false, commas: 0, .. }) => "`,`",
                Some(Open { has_where: false, .. }) => "`,` or `)`",
                _ => "`=`",
            }),
            _ => None,
        };
        whole.map_or_else(|| self.wanted_punctuation(expected), str::to_owned)
    }

    fn wanted_name(&self, expected: &Expected) -> &'static str {
        let has = |kind| expected.tokens.contains(&kind);
        match self.last {
            _ if expected.algo => "a claim such as `a == b`",
            _ if has(TokenKind::Operator) && has(TokenKind::OpenParenthesis) => {
                "a function or a term"
            }
            _ if has(TokenKind::Operator) => "a function",
            _ if !has(TokenKind::OpenParenthesis) => "a name with a lower-case initial",
            _ if !has(TokenKind::ConditionVariable) => "a name, or a tuple of names",
            Some(TokenKind::QueryWord | TokenKind::Equal | TokenKind::Unequal) => {
                "a term or a condition"
            }
            _ => "a term",
        }
    }

    fn wanted_punctuation(&self, expected: &Expected) -> String {
        use TokenKind as T;
        let open = self.open.last();
        let inside = |kind| open.is_some_and(|open| open.token.kind == kind);
        let constructor = |commas| open.is_some_and(|open| !open.is_call && open.commas == commas);
        let parenthesis = inside(T::OpenParenthesis);
        let outside = open.is_none();
        let is_claim = self.first_keyword().is_some_and(Keyword::is_claim);
        let relation = outside && is_claim && !self.past_relation && !self.in_bars;
        let is_rule = !self.first.starts_with('#') && self.first_keyword() != Some(Keyword::Let);
        let options = [
            (T::Suc, "`suc`", parenthesis && constructor(0)),
            (T::Ann, "`ann`", parenthesis && constructor(1)),
            (T::Zero, "`0`", outside || parenthesis),
            (T::Expansion, "`=>`", outside || parenthesis),
            (T::Selection, "`!`", true),
            (T::Comma, "`,`", parenthesis),
            (T::CloseParenthesis, "`)`", parenthesis),
            (T::CloseBracket, "`>`", inside(T::OpenBracket)),
            (T::CloseSquare, "`]`", true),
            (T::Bar, "`|`", outside && self.in_bars),
            (T::Colon, "`:`", true),
            (T::Arrow, "`->`", outside && is_rule && !self.past_arrow),
            (T::Equal, "`==`", relation),
            (T::Unequal, "`!=`", relation),
            (T::Reaches, "`~>`", relation),
            (T::Included, "`<=`", relation),
        ];
        let mut wanted: Vec<&str> = options
            .into_iter()
            .filter(|(kind, _, fits)| *fits && expected.tokens.contains(kind))
            .map(|(_, shown, _)| shown)
            .collect();
        if expected.item_end {
            wanted.push("the end of the item");
        }
        match wanted.split_last() {
            None => "the rest of the item".to_owned(),
            Some((only, [])) => (*only).to_owned(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        }
    }

    fn has_terms(&self) -> bool {
        !matches!(self.first_keyword(), Some(Keyword::Fun | Keyword::Import | Keyword::Limit))
    }

    fn ends_number(&self) -> bool {
        matches!(self.last, Some(TokenKind::Name | TokenKind::CloseSquare))
    }

    /// Whether the last tokens are like `F(`.
    fn is_in_upper_case_call(&self) -> bool {
        (self.second_last, self.last)
            == (Some(TokenKind::ConditionVariable), Some(TokenKind::OpenParenthesis))
    }

    /// For a local definition as other languages write it. `rest` is the text after `found`.
    fn help_with_local_definition(
        &self,
        found: &str,
        rest: &str,
        expected: &Expected,
    ) -> Option<&'static str> {
        let has = |kind| expected.tokens.contains(&kind);
        let starts_name = |text: &str| text.starts_with(|it: char| it.is_lowercase() || it == '_');
        if found == Keyword::Let.as_str()
            && has(TokenKind::ConditionVariable)
            && has(TokenKind::Name)
        {
            let binds = starts_name(rest) || rest.starts_with('(') && rest.contains('=');
            return binds.then_some("a term has no `let … in`; write `t where a = s`");
        }
        let is_after_lone_where =
            self.first_keyword() == Some(Keyword::Where) && self.second_last.is_none();
        let defines_function = if is_after_lone_where {
            starts_name(found) && rest.starts_with('(')
        } else {
            found == "(" && self.is_in_bindings() && has(TokenKind::Defines)
        };
        defines_function.then_some(
            "a `where` names results, and defines no function; give the function a rule of its own",
        )
    }

    /// For a `where`, an `if` or a plain value in the wrong place.
    fn help_with_clause(&self, found: &str, expected: &Expected) -> Option<&'static str> {
        let is_claim = self.first_keyword().is_some_and(Keyword::is_claim);
        let is_in_term = self.open.is_empty() && !self.in_bars;
        Some(match (self.first_keyword(), Keyword::named(found)) {
            (Some(Keyword::Where), _) if !self.past_arrow => WHERE_HELP,
            (Some(Keyword::If), _)
                if found == "|"
                    || self.last == Some(TokenKind::Name)
                        && found.starts_with(|it: char| it.is_ascii_digit()) =>
            {
                "a precondition goes on with the claim above only if its line is indented"
            }
            (Some(Keyword::Import), _)
                if self.last == Some(TokenKind::Library) || self.last == Some(TokenKind::Name) =>
            {
                "the path of a file needs double quotes"
            }
            (_, Some(Keyword::Where)) if self.is_in_bindings() => {
                "one `where` takes several bindings, with commas between them"
            }
            (_, Some(Keyword::Where))
                if self.has_terms() && (is_claim || self.past_arrow || !is_in_term) =>
            {
                "here a `where` needs parentheses of its own, as in `f((a where a = x))`"
            }
            (_, Some(Keyword::If)) if is_claim && self.is_on_functions => {
                "`algo`, `direct` and `confluent` take no precondition: they speak of all arguments"
            }
            (_, Some(Keyword::If)) if is_claim && is_in_term => {
                "`if` follows a complete claim on terms, and comes before `upto`"
            }
            (_, Some(Keyword::If)) if self.has_terms() => {
                "only a claim can have a precondition; a rule chooses by its patterns"
            }
            _ if found == "|" && !is_claim => "a plain value `|t|` can only stand in a claim",
            _ if found == "|"
                && !self.in_bars
                && self.last == Some(TokenKind::OpenParenthesis)
                && self.second_last != Some(TokenKind::Name) =>
            {
                "plain values take no parentheses; multiply them out"
            }
            _ if is_claim
                && is_in_term
                && (self.in_values || self.last == Some(TokenKind::Integer))
                && !self.past_relation
                && help_with_relation(found).is_some() =>
            {
                help_with_relation(found)?
            }
            _ if self.in_values && is_in_term => match found {
                "and" | "&" | "∧" if self.has_if => "a comma separates two preconditions",
                "or" | "∨" if self.has_if => {
                    "all preconditions must hold; make a claim of its own for each case"
                }
                "<" | ">" | ">=" | "≥" | "!=" | "≠" | "<=" | "≤" | "==" | "and" | "&" | "∧"
                    if self.past_relation =>
                {
                    "a comparison has one relation; split it in two"
                }
                "-" | "−" | "/" | "%" | "(" => {
                    "plain values have only `+` and `*`, without parentheses; move a subtrahend \
                     to the other side"
                }
                _ if expected.tokens.contains(&TokenKind::Integer)
                    && found.starts_with(char::is_alphabetic) =>
                {
                    "put a term between bars for its plain value, as in `|x|`"
                }
                _ => return None,
            },
            _ if matches!(found, "<=" | "≤") && is_claim && !self.in_values => {
                "`<=` compares plain values, as in `|a| <= |b|`"
            }
            _ if found == ","
                && self.has_where
                && expected.tokens.contains(&TokenKind::Defines) =>
            {
                "several names stand in parentheses, as in `where (a, b) = t`"
            }
            _ if !self.is_in_bindings() => return None,
            _ if found == "=" && self.last == Some(TokenKind::Defines) => {
                "a binding is written `a = t`, with one `=`"
            }
            _ if expected.tokens.contains(&TokenKind::Comma)
                && !expected.tokens.contains(&TokenKind::Defines)
                && (found == "="
                    || found.starts_with(char::is_lowercase) && !is_reserved_word(found)) =>
            {
                "a comma separates two bindings"
            }
            _ => return None,
        })
    }

    fn help(&self, found: &str, expected: &Expected) -> Option<String> {
        if let Some(help) = self.help_with_clause(found, expected) {
            return Some(help.to_owned());
        }
        let wants_name = expected.tokens.contains(&TokenKind::Name);
        let after_integer = self.last == Some(TokenKind::Integer);
        let help = match found {
            "suc" | "ann" if wants_name => {
                "a constructor needs its condition, as in `(X suc)x` and `(X, Y ann)x`"
            }
            _ if wants_name && is_reserved_word(found) => {
                return Some(format!("`{found}` is a reserved word; choose another name"));
            }
            "=" if self.first.starts_with('#') => "equality is written `==`",
            "=" if (self.second_last, self.last) == (None, Some(TokenKind::Name)) => {
                "write `let a = t`; as a further binding of a `where`, this follows a comma"
            }
            "=" | "=>" if expected.tokens.contains(&TokenKind::Arrow) => {
                "a rule is written `a -> b`"
            }
            _ if after_integer && expected.tokens.contains(&TokenKind::Selection) => NUMERALS_HELP,
            "suc" | "ann" | "0" if self.last == Some(TokenKind::Name) => {
                "a condition variable starts with an upper-case letter, as `X` and `_X` do"
            }
            "^" if self.ends_number() => "a copy exponent holds only `0` and `1`",
            "^" => "an exponent holds only `0`, `1` and `-`",
            _ if found.starts_with('"') && found.len() == 1 => "close the path with `\"`",
            _ if found.starts_with(char::is_lowercase) && self.is_in_upper_case_call() => {
                "a function's name starts with a lower-case letter"
            }
            ")" | "," | "->" | "→" if self.last == Some(TokenKind::ConditionVariable) => {
                "an upper-case name is a condition; \
                 a number variable starts with a lower-case letter"
            }
            _ if found.starts_with(|it| matches!(it, '1'..='9')) && self.has_terms() => {
                NUMERALS_HELP
            }
            _ => return None,
        };
        Some(help.to_owned())
    }
}

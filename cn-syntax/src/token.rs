use crate::{Keyword, Span};

/// A word, symbol or comment of an item. [`Item::slice`](crate::Item::slice) gives its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What sort of token it is.
    pub kind: TokenKind,
    /// Where it is in its item.
    pub span: Span,
}

/// The sorts of token. A symbol's ASCII and Unicode spellings have the same kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A function, a number variable or a `let`.
    Name,
    /// A name with an upper-case initial, such as `X`.
    ConditionVariable,
    /// An atomic condition, such as `x.3`.
    Atom,
    /// `I`, the neutral condition.
    Neutral,
    /// `+`, `-`, `*`, `/` or `%`.
    Operator,
    /// The exponent of a condition or of a number.
    Exponent,
    /// The `0` of `X 0`.
    Zero,
    /// `suc`
    Suc,
    /// `ann`
    Ann,
    /// A [`Keyword`] without a `#`, such as `fun`.
    Keyword,
    /// `#eval`, `#all`, `#assert`, `#refute` or `#prove`.
    QueryWord,
    /// The type `nat`.
    Nat,
    /// The `^` of `nat^2`, or the whole of a superscript.
    Power,
    /// A run of digits, as in `limit 3` or `x[3]`.
    Integer,
    /// The letters of a ground number, as in `x[sas]`.
    Shape,
    /// The path of an `import`, with its quotes.
    String,
    /// `->`
    Arrow,
    /// `=>`
    Expansion,
    /// `!`
    Selection,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `~>`
    Reaches,
    /// `<=`
    Included,
    /// `(`
    OpenParenthesis,
    /// `)`
    CloseParenthesis,
    /// `<`
    OpenBracket,
    /// `>`
    CloseBracket,
    /// `[`
    OpenSquare,
    /// `]`
    CloseSquare,
    /// `,`
    Comma,
    /// `:`
    Colon,
    /// The `=` of a `let`.
    Defines,
    /// `|`
    Bar,
    /// From `//` to the end of the line.
    Comment,
    /// From `///` to the end of the line.
    DocComment,
    /// Text in a broken item that is no token of CN.
    Unknown,
    /// The name in `import arithmetic`.
    Library,
    /// A `+` or `*` between plain values. It names no function.
    Arithmetic,
}

impl TokenKind {
    pub(crate) fn of_symbol(symbol: &str) -> Self {
        match symbol {
            "name" => Self::Name,
            "condition_variable" => Self::ConditionVariable,
            "atom" => Self::Atom,
            "neutral" => Self::Neutral,
            "+" | "-" | "−" | "*" | "×" | "/" | "%" => Self::Operator,
            "exponent" | "copy_exponent" => Self::Exponent,
            "0" => Self::Zero,
            "suc" => Self::Suc,
            "ann" => Self::Ann,
            "nat" | "ι" => Self::Nat,
            "^" | "superscript" => Self::Power,
            "integer" => Self::Integer,
            "library" => Self::Library,
            "arithmetic" => Self::Arithmetic,
            "shape" => Self::Shape,
            "string" => Self::String,
            "->" | "→" => Self::Arrow,
            "=>" | "⇒" => Self::Expansion,
            "!" | "↓" => Self::Selection,
            "==" | "≃" => Self::Equal,
            "!=" | "≠" => Self::Unequal,
            "~>" | "⇝" => Self::Reaches,
            "<=" | "≺" | "≤" => Self::Included,
            "(" => Self::OpenParenthesis,
            ")" => Self::CloseParenthesis,
            "<" | "⟨" => Self::OpenBracket,
            ">" | "⟩" => Self::CloseBracket,
            "[" => Self::OpenSquare,
            "]" => Self::CloseSquare,
            "," => Self::Comma,
            ":" => Self::Colon,
            "=" => Self::Defines,
            "|" => Self::Bar,
            "comment" => Self::Comment,
            "doc_comment" => Self::DocComment,
            _ => match Keyword::named(symbol) {
                Some(keyword) if keyword.starts_query() => Self::QueryWord,
                Some(_) => Self::Keyword,
                None => Self::Unknown,
            },
        }
    }

    pub(crate) fn is_comment(self) -> bool {
        matches!(self, Self::Comment | Self::DocComment)
    }

    pub(crate) fn is_relation(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal | Self::Reaches | Self::Included)
    }

    pub(crate) fn opens(self) -> bool {
        matches!(self, Self::OpenParenthesis | Self::OpenBracket | Self::OpenSquare)
    }

    pub(crate) fn closes(self) -> bool {
        matches!(self, Self::CloseParenthesis | Self::CloseBracket | Self::CloseSquare)
    }
}

use crate::{Keyword, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A function, a number variable or a `let`.
    Name,
    ConditionVariable,
    Atom,
    Neutral,
    Operator,
    /// The exponent of a condition or of a number.
    Exponent,
    Zero,
    Suc,
    Ann,
    Keyword,
    /// `#eval`, `#all`, `#assert` or `#refute`.
    QueryWord,
    Nat,
    /// The `^` of `nat^2`, or the whole of a superscript.
    Power,
    Integer,
    Shape,
    String,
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
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    OpenSquare,
    CloseSquare,
    Comma,
    Colon,
    /// The `=` of a `let`.
    Defines,
    Bar,
    Comment,
    DocComment,
    Unknown,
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
            "shape" => Self::Shape,
            "string" => Self::String,
            "->" | "→" => Self::Arrow,
            "=>" | "⇒" => Self::Expansion,
            "!" | "↓" => Self::Selection,
            "==" | "≃" => Self::Equal,
            "!=" | "≠" => Self::Unequal,
            "~>" | "⇝" => Self::Reaches,
            "<=" | "≺" => Self::Included,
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

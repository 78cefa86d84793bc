//! The two spellings of each symbol.

use crate::name::plain_character;
use crate::{Item, ItemKind, Span, Token, TokenKind};

/// Which of its two forms a symbol is written in. Both mean the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// Symbols such as `->`, `<X>` and `^-`.
    #[default]
    Ascii,
    /// The paper's symbols, such as `→`, `⟨X⟩` and `⁻`.
    Unicode,
}

impl Spelling {
    /// `Unicode` if the item has any of the paper's symbols, and otherwise `Ascii`.
    pub fn of(item: &Item) -> Self {
        let is_name = |kind| {
            matches!(
                kind,
                TokenKind::Name
                    | TokenKind::ConditionVariable
                    | TokenKind::Atom
                    | TokenKind::String
                    | TokenKind::Library
                    | TokenKind::Unknown
            )
        };
        let has_symbol = item.code().any(|it| !is_name(it.kind) && !item.slice(it.span).is_ascii());
        if has_symbol { Self::Unicode } else { Self::Ascii }
    }

    /// This spelling of a symbol that is given in ASCII.
    pub fn symbol(self, ascii: &str) -> &str {
        let known = SYMBOLS.iter().find(|(plain, _)| self == Self::Unicode && *plain == ascii);
        known.map_or(ascii, |(_, unicode)| unicode)
    }

    /// An exponent with the given word over `0`, `1` and `-`.
    pub fn exponent(self, word: &str) -> String {
        let raised = |letter| match letter {
            '0' => '⁰',
            '1' => '¹',
            _ => '⁻',
        };
        match self {
            Self::Ascii => format!("^{word}"),
            Self::Unicode => word.chars().map(raised).collect(),
        }
    }
}

const SYMBOLS: [(&str, &str); 12] = [
    ("->", "→"),
    ("=>", "⇒"),
    ("<", "⟨"),
    (">", "⟩"),
    ("!", "↓"),
    ("==", "≃"),
    ("!=", "≠"),
    ("~>", "⇝"),
    ("<=", "≺"),
    ("-", "−"),
    ("*", "×"),
    ("nat", "ι"),
];

/// The replacements that put an item's symbols into `spelling`. A broken item gets none.
pub fn respell(item: &Item, spelling: Spelling) -> Vec<(Span, String)> {
    if matches!(item.kind(), ItemKind::Broken(_)) {
        return Vec::new();
    }
    let changed = |token: Token| {
        let written = item.slice(token.span);
        let mut new = match (token.kind, spelling) {
            (TokenKind::Included, Spelling::Ascii) => "<=".to_owned(),
            (TokenKind::Included, Spelling::Unicode) if item.values.is_some() => "≤".to_owned(),
            _ => respell_token(token.kind, written, spelling)?,
        };
        // In ASCII the next token could be read as more of the exponent, so `A⁰0` must become
        // `A^0 0`, and `A⁰-.1` must become `A^0 -.1`.
        let would_join = ["0", "1", "-.", "−."]
            .iter()
            .any(|it| item.text()[token.span.end as usize..].starts_with(it));
        if token.kind == TokenKind::Exponent
            && spelling == Spelling::Ascii
            && would_join
            && new != written
        {
            new.push(' ');
        }
        (new != written).then_some((token.span, new))
    };
    item.code().filter_map(changed).collect()
}

fn respell_token(kind: TokenKind, written: &str, spelling: Spelling) -> Option<String> {
    let plain =
        || written.chars().filter(|&c| !"^{}".contains(c)).map(plain_character).collect::<String>();
    match kind {
        TokenKind::Exponent => Some(spelling.exponent(&plain())),
        TokenKind::Power if spelling == Spelling::Ascii => Some(format!("^{}", plain())),
        TokenKind::Name | TokenKind::ConditionVariable | TokenKind::Atom => {
            (spelling == Spelling::Ascii).then(plain)
        }
        _ => {
            let (ascii, _) = SYMBOLS.iter().find(|pair| pair.0 == written || pair.1 == written)?;
            Some(spelling.symbol(ascii).to_owned())
        }
    }
}

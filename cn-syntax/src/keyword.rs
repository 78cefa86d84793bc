//! The one list of keywords. A test keeps it in step with the grammar.

use std::fmt;

/// A word that says what kind of item or claim follows.
///
/// `suc`, `ann`, `I` and `nat` are parts of terms and types, and have their own
/// [`TokenKind`](crate::TokenKind)s instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keyword {
    /// `#eval` asks for one result of a term.
    Eval,
    /// `#all` asks for all results of a term.
    All,
    /// `#assert` says that a claim holds.
    Assert,
    /// `#refute` says that a claim does not hold.
    Refute,
    /// `fun` declares the type of a function.
    Fun,
    /// `let` names a term.
    Let,
    /// `import` brings in another file.
    Import,
    /// `limit` bounds the size of conditions.
    Limit,
    /// `algo` stands for the algorithm of a function, in a claim.
    Algo,
    /// `direct` claims that a function is direct.
    Direct,
    /// `confluent` claims that a function is confluent.
    Confluent,
    /// `upto` bounds the numbers that a claim is tried on.
    Upto,
    /// `where` evaluates a term once, and shares its result.
    Where,
    /// `if` starts the preconditions of a claim.
    If,
    /// `#prove` says that a claim holds for arguments of every size.
    Prove,
    /// `terminates` claims that every way of reducing comes to an end.
    Terminates,
    /// `total` claims that every way of reducing comes to a result.
    Total,
}

impl Keyword {
    /// Every keyword, in the order of the variants.
    pub const ALL: &[Self] = &[
        Self::Eval,
        Self::All,
        Self::Assert,
        Self::Refute,
        Self::Fun,
        Self::Let,
        Self::Import,
        Self::Limit,
        Self::Algo,
        Self::Direct,
        Self::Confluent,
        Self::Upto,
        Self::Where,
        Self::If,
        Self::Prove,
        Self::Terminates,
        Self::Total,
    ];

    /// The keyword as it is written, with its `#` if it has one.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Eval => "#eval",
            Self::All => "#all",
            Self::Assert => "#assert",
            Self::Refute => "#refute",
            Self::Fun => "fun",
            Self::Let => "let",
            Self::Import => "import",
            Self::Limit => "limit",
            Self::Algo => "algo",
            Self::Direct => "direct",
            Self::Confluent => "confluent",
            Self::Upto => "upto",
            Self::Where => "where",
            Self::If => "if",
            Self::Prove => "#prove",
            Self::Terminates => "terminates",
            Self::Total => "total",
        }
    }

    /// The keyword that is written as `word`. So `#eval` is one, and `eval` is not.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.as_str() == word)
    }

    /// Whether this is the first word of an item.
    pub fn starts_item(self) -> bool {
        self.starts_query() || matches!(self, Self::Fun | Self::Let | Self::Import | Self::Limit)
    }

    /// Whether this makes its item a claim: `#assert`, `#refute` or `#prove`.
    pub fn is_claim(self) -> bool {
        matches!(self, Self::Assert | Self::Refute | Self::Prove)
    }

    /// Whether this is the first word of a claim, after `#assert`, `#refute` or `#prove`.
    pub fn starts_claim(self) -> bool {
        matches!(self, Self::Algo | Self::Direct | Self::Confluent) || self.claims_termination()
    }

    /// Whether the next token is always the name of a function.
    pub fn precedes_function(self) -> bool {
        matches!(self, Self::Fun | Self::Algo | Self::Direct | Self::Confluent)
    }

    pub(crate) fn starts_query(self) -> bool {
        matches!(self, Self::Eval | Self::All) || self.is_claim()
    }

    pub(crate) fn claims_termination(self) -> bool {
        matches!(self, Self::Terminates | Self::Total)
    }

    /// Whether this is an ordinary name in all places but one.
    pub(crate) fn is_contextual(self) -> bool {
        !self.is_reserved() && !self.starts_query()
    }

    /// Whether the grammar forbids this as a name. Being a keyword does not imply it.
    fn is_reserved(self) -> bool {
        match self {
            Self::Fun | Self::Let | Self::Import | Self::Limit => true,
            Self::Algo | Self::Direct | Self::Confluent | Self::Upto => true,
            Self::Eval | Self::All | Self::Assert | Self::Refute | Self::Prove => false,
            Self::Where | Self::If | Self::Terminates | Self::Total => false,
        }
    }
}

impl fmt::Display for Keyword {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// Whether `word` looks like a name, but cannot be one.
pub(crate) fn is_reserved_word(word: &str) -> bool {
    matches!(word, "suc" | "ann" | "I") || Keyword::named(word).is_some_and(Keyword::is_reserved)
}

#[cfg(test)]
mod tests {
    use super::{Keyword, is_reserved_word};
    use crate::tree_sitter_driver::LANGUAGE;
    use crate::{File, ItemKind};

    #[test]
    fn the_grammar_has_the_same_keywords() {
        let is_word = |token: &&str| token.contains(|it: char| it.is_ascii_alphabetic());
        let mut in_grammar: Vec<&str> = (0..LANGUAGE.node_kind_count() as u16)
            .filter(|&id| LANGUAGE.node_kind_is_visible(id) && !LANGUAGE.node_kind_is_named(id))
            .filter_map(|id| LANGUAGE.node_kind_for_id(id))
            .filter(is_word)
            .filter(|word| !matches!(*word, "suc" | "ann" | "nat"))
            .collect();
        let mut listed: Vec<&str> = Keyword::ALL.iter().map(|it| it.as_str()).collect();
        in_grammar.sort_unstable();
        listed.sort_unstable();
        assert_eq!(in_grammar, listed);
    }

    #[test]
    fn the_grammar_reserves_the_same_words() {
        let words = Keyword::ALL.iter().map(|it| it.as_str().trim_start_matches('#'));
        for word in words.chain(["suc", "ann", "I", "nat"]) {
            let file = File::parse(&format!("let {word} = x"));
            let is_refused = matches!(file.items()[0].kind(), ItemKind::Broken(_));
            assert_eq!(is_refused, is_reserved_word(word), "{word}");
        }
    }
}

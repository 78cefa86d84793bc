use std::fmt;

use internment::Intern;
use unicode_normalization::UnicodeNormalization;

/// An interned name, operator or exponent word. All its spellings are one `Name`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Intern<String>);

impl Name {
    pub fn new(spelling: &str) -> Self {
        if spelling.is_ascii() {
            Self(Intern::from_ref(spelling))
        } else {
            Self(Intern::new(spelling.nfc().map(plain_character).collect()))
        }
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_ref()
    }

    pub fn is_operator(self) -> bool {
        self.as_str().starts_with(['+', '-', '*', '/', '%'])
    }

    /// Whether this is `_`, which stands for any number.
    pub fn is_wildcard(self) -> bool {
        self.as_str() == "_"
    }
}

pub(crate) fn plain_character(character: char) -> char {
    match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        '⁴'..='⁹' | '⁰' => char::from(b'0' + (character as u32 - '⁰' as u32) as u8),
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        '−' | '⁻' => '-',
        '×' => '*',
        '′' => '\'',
        other => other,
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

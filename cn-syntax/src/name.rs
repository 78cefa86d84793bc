use std::fmt;

use internment::Intern;
use unicode_normalization::UnicodeNormalization;

/// An interned name, operator or exponent word. All its spellings are one `Name`: `x₀` is `x0`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Intern<String>);

impl Name {
    /// The name that `spelling` stands for. Its text is kept until the process ends.
    pub fn new(spelling: &str) -> Self {
        if spelling.is_ascii() {
            Self(Intern::from_ref(spelling))
        } else {
            Self(Intern::new(spelling.nfc().map(plain_character).collect()))
        }
    }

    /// The normal spelling: in Unicode's NFC, with ASCII digits, primes and operators.
    pub fn as_str(self) -> &'static str {
        self.0.as_ref()
    }

    /// Whether this names an infix function, such as `+`.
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

use cn_syntax::{Name, Sign, Spelling};

use super::latex;
use super::latex::latex_name;

/// How terms are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Plain ASCII, which parses back.
    #[default]
    Ascii,
    /// The paper's symbols, which parse back.
    Unicode,
    /// The paper's notation, for math mode.
    Latex,
}

impl From<Spelling> for Notation {
    fn from(spelling: Spelling) -> Self {
        match spelling {
            Spelling::Ascii => Self::Ascii,
            Spelling::Unicode => Self::Unicode,
        }
    }
}

/// The fixed pieces of a notation.
pub(crate) struct Signs {
    pub space: &'static str,
    pub suc: &'static str,
    pub ann: &'static str,
    pub zero: &'static str,
    pub open_bracket: &'static str,
    pub close_bracket: &'static str,
    pub expansion: &'static str,
    pub selection: &'static str,
    pub open_bindings: &'static str,
    pub close_bindings: &'static str,
    pub elision: &'static str,
}

const ASCII: Signs = Signs {
    space: " ",
    suc: " suc)",
    ann: " ann)",
    zero: " 0",
    open_bracket: "<",
    close_bracket: ">",
    expansion: " => ",
    selection: "!",
    open_bindings: " where ",
    close_bindings: "",
    elision: "…",
};

const UNICODE: Signs =
    Signs {
        open_bracket: "⟨", close_bracket: "⟩", expansion: " ⇒ ", selection: "↓", ..ASCII
    };

const LATEX: Signs = Signs {
    space: r"\,",
    suc: r"\,\mathsf{suc})",
    ann: r"\,\mathsf{ann})",
    zero: r"\,\mathsf{0}",
    open_bracket: r"\langle ",
    close_bracket: r"\rangle ",
    expansion: r"{\rightarrow}",
    selection: r"{\downarrow}",
    open_bindings: "[",
    close_bindings: "]",
    elision: r"\dots ",
};

/// Most pieces are a few bytes long, and a copy of a known length needs no call.
#[inline(always)]
pub(super) fn append(text: &mut Vec<u8>, piece: &str) {
    match *piece.as_bytes() {
        [a] => text.push(a),
        [a, b] => text.extend_from_slice(&[a, b]),
        [a, b, c, d, e] => text.extend_from_slice(&[a, b, c, d, e]),
        ref longer => text.extend_from_slice(longer),
    }
}

impl Notation {
    pub(super) fn signs(self) -> &'static Signs {
        match self {
            Self::Ascii => &ASCII,
            Self::Unicode => &UNICODE,
            Self::Latex => &LATEX,
        }
    }

    /// A variable or a function.
    pub(super) fn write_name(self, name: Name, text: &mut Vec<u8>) {
        match self {
            Self::Ascii => text.extend_from_slice(name.as_str().as_bytes()),
            Self::Unicode if name.is_operator() => {
                text.extend_from_slice(Spelling::Unicode.symbol(name.as_str()).as_bytes())
            }
            Self::Unicode => text.extend_from_slice(name.as_str().as_bytes()),
            Self::Latex => text.extend_from_slice(latex_name(name).as_bytes()),
        }
    }

    #[inline(always)]
    pub(super) fn write_atom(self, name: Name, index: u32, sign: Option<Sign>, text: &mut Vec<u8>) {
        if self == Self::Latex {
            return text
                .extend_from_slice(latex::atom(cn_syntax::Atom { name, index, sign }).as_bytes());
        }
        append(text, name.as_str());
        text.push(b'.');
        append(text, itoa::Buffer::new().format(index));
        if let Some(sign) = sign {
            text.push(if sign == Sign::Plus { b'+' } else { b'-' });
        }
    }

    /// Rewrites the ASCII exponent that is at the end of `text`, with its `^` at `start`.
    #[inline]
    pub(super) fn respell_exponent(self, start: usize, text: &mut Vec<u8>) {
        if self == Self::Ascii {
            return;
        }
        let exponent = text.split_off(start);
        let word = String::from_utf8_lossy(&exponent[1..]);
        let respelled = if self == Self::Latex {
            format!("^{{{word}}}")
        } else {
            Spelling::Unicode.exponent(&word)
        };
        text.extend_from_slice(respelled.as_bytes());
    }
}

/// Whether printed text has a gap. No name can hold these signs.
pub(crate) fn is_elided(text: &str) -> bool {
    [Notation::Ascii, Notation::Latex].iter().any(|it| text.contains(it.signs().elision))
}

//! The syntax of CN: a tree-sitter grammar, typed items with spans, and the formatter.
//!
//! Parsing never fails. A [`File`] is a list of [`Item`]s that tile its text, and an item that
//! cannot be read is [`ItemKind::Broken`]. The terms and conditions of an item are [`Node`]s.
//!
//! ```
//! use cn_syntax::{File, ItemKind};
//!
//! let file = File::parse("id(x) -> x\n#eval id(\n#eval id(a[2])\n");
//! let [rule, broken, query] = file.items() else { panic!("three items") };
//! assert!(matches!(rule.kind(), ItemKind::Rule { .. }));
//! assert!(query.is_query());
//!
//! let ItemKind::Broken(error) = broken.kind() else { panic!("a syntax error") };
//! assert_eq!(error.message, "expected a term after `(`");
//! ```

#![warn(missing_docs)]

mod bound_names;
mod contextual;
mod expected;
mod file;
mod format;
mod item;
mod keyword;
mod layout;
pub mod limits;
mod lower;
mod misspelling;
mod name;
mod node;
mod parse;
mod span;
mod spelling;
mod token;
mod tree_sitter_driver;
mod values;

pub use file::{Change, File};
pub use format::format;
pub use item::{Claim, ClaimSubject, Item, ItemKind, Property, SyntaxError, Upto};
pub use keyword::Keyword;
pub use layout::lines;
pub use misspelling::{Misspelling, Reading, misspellings, replaced};
pub use name::Name;
pub use node::{Atom, Node, NodeId, NodeKind, Shape, Sign};
pub use span::{Span, Spanned};
pub use spelling::{Spelling, respell};
pub use token::{Token, TokenKind};
pub use values::{Factor, ValueComparison};

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 2 << 20, level)
}

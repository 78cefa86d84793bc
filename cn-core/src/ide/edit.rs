//! Changes to files.

use cn_syntax::Span;

/// A replacement in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The file.
    pub key: String,
    /// What is replaced.
    pub span: Span,
    /// What replaces it.
    pub text: String,
}

/// A quick fix or a refactoring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// Its name in a menu.
    pub title: String,
    /// In the order of the text. All spans count in the text before any of them is made.
    pub edits: Vec<Edit>,
}

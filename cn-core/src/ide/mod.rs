//! Editor features, as plain data.

mod completion;
mod export;
mod fixes;
mod folding;
mod highlight;
mod hints;
mod hover;
mod lenses;
mod mentions;
mod outline;
mod overview;
mod panel;
mod refactorings;
mod references;
mod rename;
mod reserved_words;
mod selection;
mod signature;
mod site;
mod status;
mod symbols;
mod variable_scope;

use cn_syntax::Span;

pub use completion::{Completion, CompletionKind};
pub use folding::{Fold, FoldKind, enclosing_spans, folds};
pub use highlight::{Highlight, HighlightKind, highlights};
pub use hints::{Hint, HintKind};
pub use hover::{Hover, Markup};
pub use lenses::{Lens, LensKind};
pub use outline::Outline;
pub use panel::{Inspection, Panel, Section};
pub use references::Reference;
pub use selection::Selection;
pub use signature::SignatureHelp;
pub use status::QueryStatus;

/// A replacement in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub key: String,
    pub span: Span,
    pub text: String,
}

/// A quick fix or a refactoring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

//! Editor features, as plain data.

mod completion;
mod fixes;
mod hover;
mod outline;
mod references;
mod rename;
mod selection;

use cn_syntax::Span;
pub use completion::{Completion, CompletionKind};
pub use fixes::Fix;
pub use hover::Hover;
pub use outline::Outline;
pub use references::Reference;

/// A replacement in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub key: String,
    pub span: Span,
    pub text: String,
}

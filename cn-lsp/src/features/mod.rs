//! From the plain data of `cn-core` to the protocol's types.

pub(crate) mod code_actions;
pub(crate) mod completion;
mod edits;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod lenses;
pub(crate) mod moved_files;
pub(crate) mod navigation;
pub(crate) mod rename;
pub(crate) mod semantic_tokens;
pub(crate) mod signature_help;
pub(crate) mod structure;

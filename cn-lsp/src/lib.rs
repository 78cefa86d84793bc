//! The language server of CN.

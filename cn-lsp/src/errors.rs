//! The errors that requests are answered with.

use tower_lsp_server::jsonrpc::{Error, ErrorCode};

pub(crate) const NOT_OPEN: &str = "the document is not open";

/// The protocol's `RequestFailed`.
pub(crate) fn failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}
